"""Is a table a matrix or an edge list?"""

import re

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.coordinates import located
from atsp_verified.readers.basics.matrices import counts_up, has_filler_diagonal
from atsp_verified.readers.basics.names import is_cost_name, leaning, names_coordinates
from atsp_verified.readers.basics.numbers import CostText, coordinate, is_number, is_text
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.basics.units import measure
from atsp_verified.readers.tables.delimited import SPACES, Line, Table
from atsp_verified.readers.tables.edge_lists import header_position, read_edge_list
from atsp_verified.readers.tables.ends import Columns
from atsp_verified.readers.tables.margins import MAX_TITLE_LINES, trimmed
from atsp_verified.readers.tables.matrix_tables import (
    Layout,
    find_layout,
    read_matrix,
)
from atsp_verified.readers.tables.places import lists_places, read_places
from atsp_verified.readers.tables.shapes import filled_out, unwrapped, without_ids

_NAMED = {"matrix": None, "bare-matrix": False, "named-matrix": True}
TABLE_FORMATS = (*_NAMED, "edges", "places")

_EDGE_ADVICE = "if this is an edge list, say --format edges"


def read_table(table: Table, source: Input, format: str | None) -> Instance:
    if not table.lines:
        raise InputError("there is no data")
    names_columns = source.rows_are_heads is None and (source.tail, source.head) != (None, None)
    table = trimmed(table, source)
    if format == "places" or (format is None and not names_columns and lists_places(table)):
        return read_places(table, source)
    if format == "edges" or (format is None and names_columns and _may_list_arcs(table, source)):
        return read_edge_list(table, source)
    matrix, note = without_ids(filled_out(unwrapped(table), source.two_way))
    matrix = _with_cost_texts(matrix, source)
    layout = find_layout(matrix, _NAMED[format]) if format else _matrix_layout(matrix, source)
    if layout is None:
        return read_edge_list(table, source)
    source.notes += filter(None, [note])
    return located(read_matrix(matrix, layout, source), table, source.decimal)


def _may_list_arcs(table: Table, source: Input) -> bool:
    """Of a matrix, --from and --to would name two vertices, and take their costs for labels."""
    try:
        return not find_layout(_with_cost_texts(table, source)).names_agree
    except InputError:
        return True


def _with_cost_texts(table: Table, source: Input) -> Table:
    """Mark the cells that are costs though they read like words: "4 km", or a word for no arc."""
    sample = [cell for line in table.lines[-10:] for cell in line.cells[1:50]]
    plain = sum(is_number(cell) and bool(cell.strip("0.,")) for cell in sample)
    units = sum(bool(measure(cell)) for cell in sample) > plain
    if not units and source.no_arc is None:
        return table

    def marked(cell: str) -> str:
        is_cost = (units and measure(cell)) or source.marks_no_arc(cell)
        return CostText(cell) if is_cost and is_text(cell) else cell

    # Names such as 2A look like costs too, but stand both in the first column and in a header.
    names = {line.cells[0] for line in table.lines[1:]}
    lines: list[Line] = []
    for line in table.lines:
        if len(names) > 1 and names <= set(line.cells) and not lines[MAX_TITLE_LINES:]:
            rest = table.lines[len(lines) + 1 :]
            lines += [line, *(Line(n, [cells[0], *map(marked, cells[1:])]) for n, cells in rest)]
            break
        lines.append(Line(line.number, list(map(marked, line.cells))))
    return Table(lines, table.delimiter)


def _has_end_columns(table: Table) -> bool:
    """Is there a header in words, and under it two columns that draw on the same labels?"""
    for position, line in enumerate(table.lines[: min(MAX_TITLE_LINES, len(table.lines) - 2)]):
        names = line.cells[: line.extent]
        if len(names) >= table.width and not any(map(is_number, names)):
            below = table.lines[position + 1 :]
            if len({other.cells[0] for other in below}.intersection(names[1:])) > 2:
                return False  # rows that are called like the columns belong to a matrix
            telling = any(is_cost_name(name) or leaning(name) for name in names[1:])
            telling |= counts_up([other.cells[0] for other in below])
            return (telling or len(below) > len(names)) and Columns(names, below).hold_arcs()
    return False


def _matrix_layout(table: Table, source: Input) -> Layout | None:
    """The matrix in the table, or None if it is an edge list."""
    header = header_position(table)
    last = table.lines[-1]
    if len(table.lines) > table.width + MAX_TITLE_LINES and (header is not None or table.width < 4):
        return None
    try:
        layout = find_layout(table)
    except InputError as error:
        if header is not None or source.weight is not None or _lists_points(table):
            return None
        if table.width > 3:
            if _has_end_columns(table):
                return None
            if sum(is_text(line.cell(1)) for line in table.lines[-3:]) >= min(2, len(table.lines)):
                return None
            advice = f"; {_EDGE_ADVICE} --weight N" * (len(table.lines) > 2 * table.width)
            raise InputError(f"{error}{advice}") from None
        if _is_broken_matrix(table):
            raise InputError(f"{error}; {_EDGE_ADVICE}") from None
        return None
    rows = [line.cells for line in layout.lines]
    if len(rows) == 1 and layout.row_names and is_text(rows[0][0]):
        return None  # "a b" and "b a"
    if layout.names_agree:
        return layout
    if header is not None:
        # Vertices, too, may be called start and end.
        if any(map(is_cost_name, table.lines[header].cells)) or len(rows) < 3:
            return None
        arcs = len(rows) == 3 and _arcs_close_up(rows)
        return layout if has_filler_diagonal(rows) and not arcs else None
    if layout.header and not has_filler_diagonal(rows) and _has_end_columns(table):
        return None
    if all(is_text(line.cell(1)) for line in table.lines[-2:]) and last.extent > 1:
        return None
    if len(rows) > 3 and counts_up([row[0] for row in rows]) and not has_filler_diagonal(rows):
        raise InputError(
            "the first column counts the rows and the diagonal holds costs, so this may be a list "
            "of places or of arcs; say --format matrix if it is a matrix"
        )
    if table.width > 3 or len(table.lines) == 1 == last.extent:
        return layout
    return layout if _small_table_is_matrix(table, layout, source) else None


def _lists_points(table: Table) -> bool:
    return any(names_coordinates(line.cells) for line in table.lines[:3] if is_text(line.cells[0]))


def _is_broken_matrix(table: Table) -> bool:
    """Is a narrow table that is not square more like a matrix than like an edge list?"""
    if table.width == 1 or (not table.lines[0].cells[0] and table.lines[0].extent > 1):
        return True
    rows = [line.cells[: line.extent] for line in table.lines]
    if len(rows) > 1 and all(map(is_text, rows[0])):
        rows = rows[1:]
    if not 1 < len(rows) <= table.width + 1 or any(is_text(c) for row in rows for c in row):
        return False
    if not _could_be_arcs(rows):
        return True
    if table.delimiter == SPACES and _arcs_close_up(rows):
        return False
    return has_filler_diagonal(rows) or (table.delimiter != SPACES and not _arcs_connect(rows))


def _small_table_is_matrix(table: Table, layout: Layout, source: Input) -> bool:
    """Decide between two readings that both fit, or refuse to."""
    numbers = {line.number for line in layout.lines}
    rows = [line.cells[: line.extent] for line in table.lines if line.number in numbers]
    if layout.column_names and is_number(layout.column_names[0]):
        rows = [line.cells[: line.extent] for line in table.lines[-len(rows) - 1 :]]
    if not _could_be_arcs(rows):
        return True
    cells = [line.cells for line in layout.lines]
    if len(cells) == 1 or any(
        is_text(cell) and cell in (row[0] for row in rows) for row in cells for cell in row
    ):
        return len(cells) > 1 and has_filler_diagonal(cells) and not _arcs_close_up(rows)
    as_matrix, as_arcs = has_filler_diagonal(cells), _arcs_close_up(rows)
    if as_matrix == as_arcs:
        words = set(re.findall("[a-z]+", source.name.name))
        as_matrix = not words.isdisjoint({"matrix", "mat"}) or rows == [["0", "1"], ["1", "0"]]
        as_arcs = not words.isdisjoint({"edges", "edgelist", "arcs"}) or source.weight is not None
    matrix = f"a {len(cells)} x {len(cells)} matrix (--format matrix)"
    arcs = f"an edge list of {len(rows)} arcs (--format edges)"
    if as_matrix == as_arcs:
        raise InputError(f"ambiguous: this could be {matrix} or {arcs}")
    source.notes.append(
        f"read as {matrix}, not {arcs}" if as_matrix else f"read as {arcs}, not {matrix}"
    )
    return as_matrix


def _could_be_arcs(rows: list[list[str]]) -> bool:
    """Could the first two cells of each row name vertices?"""

    def is_name(cell: str) -> bool:
        if not is_number(cell):
            return is_text(cell) or measure(cell) is not None
        value = coordinate(cell)
        return value is not None and value >= 0 and value.denominator == 1

    return all(len(row) > 1 and is_name(row[0]) and is_name(row[1]) for row in rows)


def _arcs_close_up(rows: list[list[str]]) -> bool:
    """Read as arcs, do the rows enter and leave every vertex, as a tour needs?"""
    tails, heads = {row[0] for row in rows}, {row[1] for row in rows}
    return tails == heads and all(row[0] != row[1] for row in rows)


def _arcs_connect(rows: list[list[str]]) -> bool:
    """Read as arcs, could the rows hold a walk through all their vertices?"""
    tails, heads = {row[0] for row in rows}, {row[1] for row in rows}
    return len(tails - heads) <= 1 and len(heads - tails) <= 1
