"""Find the matrix in a table: its titles, its row and column names, and its cells."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import (
    check_distinct,
    counts_up,
    has_filler_diagonal,
    match_names,
    not_square,
    note_diagonal,
    order_by_zeros,
    read_cells,
    without_totals,
)
from atsp_verified.readers.basics.numbers import is_missing, is_number, is_text, listed
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.tables.axes import rows_are_heads
from atsp_verified.readers.tables.delimited import SPACES, Line, Table
from atsp_verified.readers.tables.extras import only_costs
from atsp_verified.readers.tables.margins import MAX_TITLE_LINES, is_total, note_skipped
from atsp_verified.readers.tables.totals import summary_kinds


@dataclass
class Layout:
    """Where a square matrix lies in a table."""

    skipped: list[Line]
    column_names: list[str] | None
    row_names: list[str] | None
    lines: list[Line]  # their cells are the costs, and nothing else
    note: str | None = None
    header: Line | None = None

    @property
    def names_agree(self) -> bool:
        rows, columns = self.row_names or [], self.column_names or []
        return bool(rows) and sorted(map(str.casefold, rows)) == sorted(map(str.casefold, columns))


def find_layout(table: Table, named: bool | None = None) -> Layout:
    """`named` says that the first row and column are names, or are not; None: see for ourselves."""
    start = _first_numbers(table)
    skipped, lines = table.lines[:start], table.lines[start:]
    counts = [str(len(lines) - 1)] * (2 if len(lines) > 4 and lines[0].extent == 2 else 1)
    if len(lines) > 1 and lines[0].cells[: lines[0].extent] == counts:  # of rows, and of columns
        skipped.append(lines.pop(0))
    totals = [lines.pop()] if len(lines) > 1 and is_total(lines[-1].cells[0]) else []
    header = _worded_header(table, skipped, lines) if named is not False else None
    if not header and named is not False and _lists_a_column(lines[0], lines[1:]):
        header = lines.pop(0)
    note = None
    if header:
        skipped = [line for line in skipped if line is not header]
        if len(lines) > 2 and _is_units_row(lines[0]):
            skipped.append(lines.pop(0))
        header, lines, note = only_costs(header, lines)
    elif len(lines) > 1 and (named or (named is None and _top_is_names(lines))):
        header, lines = lines[0], lines[1:]
        note = "the first row is read as names; --format bare-matrix reads it as costs"
    elif named is None and len(lines) > 1 and _top_repeats_left(lines):
        note = "the first row and column are read as costs; --format named-matrix: as names"
    if header and header.extent > len(lines) and is_total(header.cells[header.extent - 1]):
        last = max(line.extent for line in (header, *lines)) - 1
        _check_totals(table, totals, lines, last)
        lines = [Line(number, cells[:last]) for number, cells in lines]
        header = Line(header.number, header.cells[: header.extent - 1])
        note = "the last column is skipped as totals"
    has_row_names = named or (named is None and _left_is_names(lines, header))
    row_names = [line.cells[0] for line in lines] if has_row_names else None
    if has_row_names:
        lines = [Line(line.number, line.cells[1:]) for line in lines]
    column_names = header and _column_names(header, lines, row_names, table)
    if header and column_names and row_names and not named:
        _check_numbers_as_names(table, header, column_names, row_names)
    return Layout(skipped + totals, column_names, row_names, _squared(table, lines), note, header)


def _is_units_row(line: Line) -> bool:
    """A nameless row of dashes, under a header."""
    return not line.cells[0] and all(cell == "-" for cell in line.cells[1 : line.extent])


def _lists_a_column(top: Line, below: list[Line]) -> bool:
    """Is this a header of ids, such as `id,name,1,2,3` or `,1,2,All`?"""
    if is_number(top.cells[0]):
        return False
    titles = set(top.cells[1 : top.extent])
    for column in range(3):
        ids = {line.cell(column) for line in below}
        shared, strays = ids & titles, ids ^ titles
        worded = all(map(is_text, strays)) and any(map(is_text, ids | titles))
        if len(shared) > 1 and len(ids) == len(below) and worded:
            return True
    return False


def _check_totals(table: Table, totals: list[Line], lines: list[Line], last: int) -> None:
    """A place, too, can be called Total. Then its diagonal is like the others."""
    corner = totals[0].cell(last) if totals else ""
    if corner and corner == lines[-1].cell(last - 1):
        groups = ((line.cell(last), line.cells[1:last], i) for i, line in enumerate(lines))
        if not summary_kinds(groups):
            raise InputError(
                f"{table.place(totals[0])}: {listed(totals[0].cells[:1])} does not hold the sums "
                "of the costs; remove its row and column, or rename them if it is a vertex"
            )


def _check_numbers_as_names(
    table: Table, header: Line, columns: list[str], rows: list[str]
) -> None:
    """A matrix that lacks a row must not pass for a smaller one, named by its first costs."""
    doubtful = all(map(is_number, rows)) and not counts_up(rows) and set(rows).isdisjoint(columns)
    if doubtful and header.cells[0] and header.extent > len(rows):
        raise InputError(
            f"the matrix is not square: expected {header.extent} rows under {table.place(header)}, "
            f"found {len(rows)}; if the first column holds names, say --format named-matrix"
        )


def _first_numbers(table: Table) -> int:
    """The position of the first line that is neither a title nor a header in words."""
    width = table.width
    for position, line in enumerate(table.lines[:MAX_TITLE_LINES]):
        filled = [cell for cell in line.cells[:50] if cell]
        texts = sum(map(is_text, filled[1:]))
        if is_text(filled[0]):
            named_above = position and filled[0] in table.lines[position - 1].cells[1:]
            short = line.extent < min(width, 3) or (len(filled) == 1 and not line.cells[0])
            spaced_title = table.delimiter == SPACES and texts and line.extent != width
            if not named_above and (short or spaced_title or 2 * texts >= max(len(filled), 2)):
                continue
        elif 2 * texts > len(filled):
            continue
        return position
    raise InputError("expected a matrix, but found no row of numbers")


def _worded_header(table: Table, above: list[Line], lines: list[Line]) -> Line | None:
    """The last line above the numbers that has a name for each column."""
    width = max(line.extent for line in lines)
    for line in reversed(above[-2:]):
        filled = len(line.cells) - line.cells.count("")
        if table.delimiter == SPACES:
            if filled == width or (filled == width - 1 and (len(lines) < width or _named(lines))):
                return line
        elif filled >= max(width - 2, 2) or (filled == len(lines) and len(line.cells) > 1):
            return line
    return None


def _named(lines: Sequence[Line]) -> bool:
    """Do most of these lines start with a word?"""
    return 2 * sum(is_text(line.cells[0]) for line in lines) > len(lines)


def _top_repeats_left(lines: list[Line]) -> bool:
    top, left = lines[0].cells[1 : lines[0].extent], [line.cells[0] for line in lines[1:]]
    distinct = len(set(top)) == len(top) and all(cell.isdigit() for cell in top)
    return distinct and not is_number(lines[0].cells[0]) and sorted(top) == sorted(left)


def _top_is_names(lines: list[Line]) -> bool:
    """Is a first line of numbers a header?"""
    top, below = lines[0].cells[: lines[0].extent], lines[1:]
    corner, inner = top[0], [line.cells[1:] for line in below]
    left = [line.cells[0] for line in below]
    if sorted(top) == sorted(set(left)) and max(line.extent for line in below) == len(top) + 1:
        return len(top) > 2 or has_filler_diagonal(inner)  # no corner, as R writes it
    if len(top) == len(below) and counts_up(top):  # no corner
        return has_filler_diagonal([line.cells for line in below]) or _left_is_names(below, None)
    if _named(below) and corner != below[0].cell(1):
        return len(top) == len(lines) and (not corner or counts_up(top[1:]))
    if is_number(corner):
        return False
    if is_text(corner) and corner != below[0].cell(1):
        # Unless they name the rows too, these numbers are costs beside a remark on the diagonal.
        shared = len(set(top[1:]).intersection(left))
        return len(top) == len(lines) and (counts_up(top[1:]) or 2 * shared > len(left))
    if any(row[i : i + 1] != [corner] for i, row in enumerate(inner) if i < len(row)):
        return _top_repeats_left(lines) or (not corner and len(top) > 2 and counts_up(top[1:]))
    # The corner looks like the rest of the diagonal. In a symmetric matrix of costs the first row
    # repeats the first column, as names would; in an asymmetric one that would be strange.
    if not _top_repeats_left(lines):
        return False
    if counts_up(top[1:]) and (top[1] == "0" or len(below) > 3):
        return True
    diagonal = [line.cell(top.index(line.cells[0])) for line in below]  # if these are names
    if len(below) < 3 or not all(cell == corner or is_missing(cell) for cell in diagonal):
        return False
    return any(
        below[i].cell(j + 1) != below[j].cell(i + 1) for i in range(len(below)) for j in range(i)
    )


def _left_is_names(lines: list[Line], header: Line | None) -> bool:
    if _named(lines) and lines[0].cells[0] not in (line.cell(1) for line in lines[1:2]):
        return len(lines) > 1 or lines[0].extent > 1 or header is not None
    if header:
        return max(line.extent for line in (header, *lines)) > len(lines) and (
            header.extent == len(lines) or not header.cells[0] or _has_corner(header, lines)
        )
    return (
        max(line.extent for line in lines) == len(lines) + 1 > 2
        and counts_up([line.cells[0] for line in lines])
        and has_filler_diagonal([line.cells[1:] for line in lines])
    )


def _has_corner(header: Line, lines: list[Line]) -> bool:
    """Under A,B,C, two rows of three numbers are a matrix that lacks a row, not named rows."""
    left = [line.cells[0] for line in lines]
    if not set(left).isdisjoint(header.cells[1:]):
        return True
    return has_filler_diagonal([line.cells[1:] for line in lines]) and len(set(left)) == len(left)


def _column_names(
    header: Line, lines: list[Line], rows: list[str] | None, table: Table
) -> list[str]:
    names = header.cells[: header.extent]
    cornerless = len(names) == len(lines) == max(line.extent for line in lines) and names[0]
    if rows and not cornerless:
        names = names[1:]
    if len(names) != len(lines):
        strays = [
            name for name in (*names, *(rows or ())) if (name in names) != (name in (rows or ()))
        ]
        which = f"; only a row or only a column has {listed(strays)}" * (len(strays) < len(names))
        raise InputError(
            f"the matrix is not square: expected {len(names)} rows for the {len(names)} column "
            f"names in {table.place(header)}, found {len(lines)}{which if strays else ''}"
        )
    return names


def _squared(table: Table, lines: list[Line]) -> list[Line]:
    size = len(lines)
    extents = {line.extent for line in lines}
    # An empty last column is the work of trailing separators, unless the diagonal is empty too.
    too_narrow = max(extents) < size and any(line.cell(i) for i, line in enumerate(lines))
    if too_narrow or (len(extents) == 1 and max(extents) > size):
        raise not_square(size, max(extents))
    for line in lines:
        if len(line.cells) < size or line.extent > size:
            raise InputError(
                f"{table.place(line)}: the matrix is not square: expected {size} costs in each of "
                f"its {size} rows, found {min(len(line.cells), max(line.extent, size))}"
            )
    return [line if len(line.cells) == size else Line(line[0], line[1][:size]) for line in lines]


def read_matrix(table: Table, layout: Layout, source: Input) -> Instance:
    note_skipped(table, layout.skipped, source)
    rows, columns = layout.row_names, layout.column_names
    source.settle("format", "matrix", "named-matrix" if rows or columns else "bare-matrix")
    if layout.note:
        source.notes.append(layout.note)
    order = None
    labels: Sequence[Hashable] = rows or columns or range(len(layout.lines))
    cells: Sequence[Sequence[str]] = [line.cells for line in layout.lines]
    if rows and columns:
        labels, order = match_names(rows, columns, source.notes, cells)
    elif rows or columns:
        check_distinct(labels, "rows" if rows else "columns")
        source.notes.append(f"the vertices are named by the first {'column' if rows else 'row'}")
        with suppress(InputError):  # then the note on the diagonal has to do
            order = order_by_zeros(cells)
        if order:
            source.notes.append("rows and columns are matched by the one zero in each row")
            labels = [labels[column] for column in order] if columns else labels
    if order:
        cells = [[row[column] for column in order] for row in cells]
    cells, kept = without_totals(cells, labels, source.notes)
    labels = [labels[i] for i in kept]
    if labels[0] == "0" and counts_up(labels):  # as pandas writes a matrix without names
        labels = range(len(labels))
    note_diagonal(cells, source.notes)
    settle_decimal_mark(layout.lines, source, table.delimiter)
    word = "line" if table.delimiter else "sheet row"
    places = [f"{word} {layout.lines[i].number}" for i in kept]
    turned = False
    if layout.header and rows and source.rows_are_heads is None:
        corner = "" if layout.header.cells[0] in (columns or ()) else layout.header.cells[0]
        turned = rows_are_heads(corner, layout.header.number, layout.skipped, cells)
    return read_cells(cells, labels, "matrix", source, places=places, rows_are_heads=turned)
