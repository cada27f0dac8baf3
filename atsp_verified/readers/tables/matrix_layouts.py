"""Every way in which a table may hold a matrix: a square block near its top left, and names."""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from atsp_verified.errors import option
from atsp_verified.readers.basics.matrices import counts_up, name_key
from atsp_verified.readers.basics.names import end_columns, is_cost_name, is_generic_name
from atsp_verified.readers.basics.numbers import is_missing, shown
from atsp_verified.readers.tables.arbiter import Evidence, Proposal
from atsp_verified.readers.tables.cells import MAX_TITLE_LINES, SPACES, Classes, Line, Table, rough
from atsp_verified.readers.tables.coordinates import axes_in
from atsp_verified.readers.tables.labels import numbers_as_names, with_any_names, with_same_names
from atsp_verified.readers.tables.leftovers import is_margin, leftovers
from atsp_verified.readers.tables.shapes import relaid
from atsp_verified.readers.tables.squares import Square
from atsp_verified.readers.tables.totals import is_mean, is_total

_MARGINS, _LEADING = 3, 6  # at most so many rows of numbers around a block, and columns before it


def propose_matrices(
    table: Table, classes: Classes, named: bool | None, asked: bool
) -> Iterator[Proposal]:
    """`named` is the user's word on whether there are names; `asked`, that this is a matrix."""
    if len(table.lines) > 20 * len(table.lines[-1].cells) + 200:
        return
    for grid in chain([table], relaid(table, classes)):
        for top, block, is_whole in _blocks(grid, classes, moved=grid is not table):
            above = grid.lines[:top]
            for square, evidence in _named(block, above, is_whole, classes, named):
                yield from _proposals(square, evidence, classes, asked)


def _blocks(table: Table, classes: Classes, moved: bool) -> Iterator[tuple[int, Square, bool]]:
    """Each with its first line, and whether it has all numbers but one row and one column."""
    passed = 0
    for top, first in enumerate(table.lines[:MAX_TITLE_LINES]):
        below = table.lines[top:]
        width = max(len(line.cells) for line in below)
        near = below[: width + 1]
        columns = [c for c in range(width) if not _is_worded(near, c, classes)]
        last = next((i for i, x in enumerate(reversed(below)) if classes.numbers(x.cells[:50])), 0)
        filled = max(line.extent for line in below[:3] + below[-3 - last :])
        skipped = 0
        for left, column in enumerate(columns[: 3 * _LEADING]):
            whole = min(len(below) - last, filled - column)
            largest, corner = min(len(below), len(columns) - left), first.cell(column)
            for size in range(largest, max(whole - _MARGINS, 1) - 1, -1):
                block = Square(table, below[:size], columns[left : left + size], moved=moved)
                goes_on = size < whole and corner and corner == below[size].cell(column + size)
                if not goes_on and _may_hold_costs(block, classes):
                    yield top, block, size >= whole and max(passed, skipped) <= 1
            skipped += any(classes.is_number(line.cell(column)) for line in below[:9])
            if skipped >= _LEADING:
                break
        passed += classes.numbers(first.cells[:50]) > 1 and not classes.are_words(first.cells)
        if passed > _MARGINS:
            return


def _may_hold_costs(block: Square, classes: Classes) -> bool:
    row = block.row(block.lines[0])
    if len(row) > 1:  # one word again and again may mark missing arcs
        return not classes.are_words(row[1:]) or 2 * len(set(row[:50])) <= len(row[:50])
    lines = block.table.lines  # a single vertex is the whole table
    alone = block.lines == lines[-1:] and lines[-1].extent <= len(lines) < 3
    named = row[0] == "0" or is_missing(row[0])
    return alone and (
        len(lines) == 1
        or (named and (lines[0].extent == 1 or not classes.is_number(lines[0].cells[0])))
    )


def _is_worded(lines: list[Line], column: int, classes: Classes) -> bool:
    if not any(classes.is_word(line.cell(column)) for line in lines[:2]):
        return False
    return not any(classes.is_number(line.cell(column)) for line in lines)


def _named(
    block: Square, above: list[Line], is_whole: bool, classes: Classes, named: bool | None
) -> Iterator[tuple[Square, Evidence | None]]:
    """The block with its names, and their evidence if it is not the diagonal's to give."""
    if named is False:
        if is_whole:
            yield block, None
        return
    same = with_same_names(block, above, classes)
    if same and not {*filter(classes.is_word, _edge_cells(block))}.isdisjoint(same.row_names):
        return  # these are the ends of arcs
    fillers = _fit(same or block, classes)
    corner = above[-1].cell(block.columns[0] - 1) if above and block.columns[0] else None
    if named:
        if same or (is_whole and corner is not None):
            forced = replace(block, header=above[-1], label_column=block.columns[0] - 1)
            yield same or forced, Evidence.SAME_NAMES if same else None
    elif corner is not None and _has_one_more_vertex(block, above[-1], classes):
        frame = replace(block, header=above[-1], label_column=block.columns[0] - 1)
        if same and (classes.are_words(same.row_names) or _is_reordered(same, fillers)):
            yield same, Evidence.SAME_NAMES  # if that vertex has a name, it is left over
        elif evidence := numbers_as_names(frame):
            yield frame, evidence
    elif same and (
        classes.are_words(same.row_names) or _has_corner_for_names(same, fillers, classes)
    ):
        yield same, Evidence.SAME_NAMES
    elif (fillers or is_whole) and _has_no_idle_end(block, classes):
        yield with_any_names(block, above, classes, bool(fillers)), None


def _has_one_more_vertex(block: Square, above: Line, classes: Classes) -> bool:
    """Do the row above and the column to the left go on with the costs and with the diagonal?"""
    larger = Square(block.table, [above, *block.lines], [block.columns[0] - 1, *block.columns])
    top, left = block.row(above)[:50], [line.cell(larger.columns[0]) for line in block.lines[:50]]
    if not classes.numbers(top) or any(map(classes.are_words, (top, left))):
        return False
    return above.extent > len(top) and _fit(larger, classes) == 1


def _is_reordered(square: Square, fillers: float) -> bool:
    """Costs would not move a diagonal of fillers to where the names say that it is."""
    return square.row_names != square.column_names and fillers > 0 and len(square.lines) > 2


def _has_corner_for_names(square: Square, fillers: float, classes: Classes) -> bool:
    """Three arcs such as 0 1 2, 1 2 3 and 2 0 4 repeat their first row in their first column."""
    corner = square.caption(square.label_column)
    if classes.is_number(corner):
        return fillers > 0 and len(square.lines) > 2
    return fillers > 0 or len(square.lines) > 2 or square.table.delimiter != SPACES


def _has_no_idle_end(block: Square, classes: Classes) -> bool:
    """A title or a footnote is no vertex, though empty cells lie beside and under it."""
    for line, column in ((block.lines[i], block.columns[i]) for i in (0, -1)):
        row, cells = block.row(line)[:200], [other.cell(column) for other in block.lines]
        if not any(cells) and any(_diagonal(block)):
            return False  # the work of trailing separators
        if not classes.numbers(row) and (any(map(classes.is_word, row)) or not any(cells)):
            return False
    return True


def _own_columns(square: Square) -> Sequence[int]:
    """For each row: the column with its name, or else the one in its position."""
    if square.row_names and square.header and square.row_names != square.column_names:
        called = dict(zip(map(name_key, square.column_names), square.columns, strict=True))
        if sorted(called) == sorted(map(name_key, square.row_names)):
            return [called[name_key(name)] for name in square.row_names]
    return square.columns


def _diagonal(square: Square) -> list[str]:
    return list(map(Line.cell, square.lines, _own_columns(square)))


def _edge_cells(square: Square) -> list[str]:
    """A large block is judged by its corners."""
    size = len(square.lines)
    some = {*range(size)[:8], *range(size)[-8:]}
    return [square.lines[i].cell(square.columns[j]) for i in some for j in some if i != j]


def _fit(square: Square, classes: Classes) -> float:
    """1 for a diagonal of equal fillers, a half for mixed fillers, and 0 for costs."""
    named = square.row_names and square.header
    if not named and len(set(map(Line.cell, square.lines[:9], square.columns))) > 4:
        return 0
    cells = set(_diagonal(square))
    if len(cells) > 4:
        return 0
    values = {rough(cell) for cell in cells if not is_missing(cell)}
    if values <= {0, -1}:
        return (
            1
            if len(cells) == 1 or (len(values) == 1 and all(map(classes.is_number, cells)))
            else 0.5
        )
    if len(cells) > 1:
        return 0
    filler, others = values.pop(), _edge_cells(square)
    if filler is None or (len(square.lines) > 3 and cells.isdisjoint(others)):
        return 1
    return float(all(filler > (rough(cell) or 0) for cell in others))


def _proposals(
    square: Square, evidence: Evidence | None, classes: Classes, asked: bool
) -> Iterator[Proposal]:
    """The square, and the same without those vertices that may be margins of sums or means."""
    size, fit, doubt = len(square.lines), _fit(square, classes), ""
    if evidence is None and not fit and size > 2 and not (square.row_names or square.header):
        lacks = all(map(classes.is_number, _diagonal(square))) and square.triangle != 0
        square = replace(square, lacks_diagonal=lacks)
    for smaller, adds_up in _without_margins(square):
        if adds_up or is_total(square.row_names[-1] if square.row_names else ""):
            gone = {line.number for line in square.lines} | {-1 - c for c in square.columns}
            yield _proposal(smaller, evidence, _fit(smaller, classes), classes, "", gone)
            if adds_up:
                return
        elif not fit and size > 3 and _ends_like_a_margin(square, smaller, classes):
            doubt = (
                f"{shown((square.row_names or range(size))[-1])} looks like a margin, but does not "
                f"hold the sums or the means; say {option('cells', smaller.name)} to leave it out, "
                f"or {option('cells', square.name)} if it is a vertex"
            )
    first = [line.cell(square.columns[0]) for line in square.lines]
    if not (fit or evidence or asked or square.row_names) and size > 3 and counts_up(first):
        doubt = (
            "the first column counts the rows and the diagonal holds costs, so this may be a list "
            f"of places or of arcs; say {option('format', 'matrix')} if it is a matrix"
        )
    yield _proposal(square, evidence, fit, classes, doubt)


def _without_margins(square: Square) -> Iterator[tuple[Square, bool]]:
    """Each with whether what it leaves out adds up. Equal costs are their own mean by chance."""
    size, own = len(square.lines), _own_columns(square)
    if size < 3 or square.lacks_diagonal:
        return
    diagonal = [rough(cell) or 0 for cell in _diagonal(square)]
    filler, count = Counter(diagonal).most_common(1)[0]
    odd = [i for i, value in enumerate(diagonal) if value != filler]
    stands_out = count > 1 and 0 < len(odd) <= _MARGINS
    for suspects in [odd] if stands_out else [[size - 1], [0]]:
        lines, columns = [square.lines[i] for i in suspects], [own[i] for i in suspects]
        kept = [column for column in square.columns if column not in columns]
        rows = [line for i, line in enumerate(square.lines) if i not in suspects]
        smaller = replace(square, lines=rows, columns=kept)
        kinds = [is_margin(smaller, line, None) for line in lines]
        kinds += [is_margin(smaller, None, column) for column in columns if all(kinds)]
        margin = {cell for line in lines for cell in smaller.row(line)}
        margin |= {line.cell(column) for line in rows for column in columns}
        name = square.row_names[suspects[0]] if square.row_names else ""
        named = is_total(name) or is_mean(name)
        blank = not lines[0].cell(columns[0]) and any(_diagonal(smaller))
        exact = size > 4 and all(k - {"rounded mean"} for k in kinds)
        telling = len(margin) > 3 and (blank or exact)
        yield smaller, all(kinds) and (stands_out or named or telling)


def _ends_like_a_margin(square: Square, smaller: Square, classes: Classes) -> bool:
    """Does the diagonal end in a cost, as with medians, or with totals that are out of date?"""
    if smaller.lines != square.lines[:-1] or not _fit(smaller, classes):
        return False
    row = [rough(cell) or 0 for cell in smaller.row(square.lines[-1])]
    return 0 < min(row) <= (rough(_diagonal(square)[-1]) or 0) <= 2 * sum(row)


def _proposal(
    square: Square,
    evidence: Evidence | None,
    fit: float,
    classes: Classes,
    doubt: str,
    margins: Container[int] = (),
) -> Proposal:
    size = len(square.lines) + square.lacks_diagonal
    sure = evidence == Evidence.SAME_NAMES or (size > 2 and bool(fit or square.lacks_diagonal))
    count, objection = leftovers(square, classes, sure, margins)
    by_numbers = bool(square.header and square.row_names) and square.row_names[0].isdigit()
    choice = option("cells", square.name)
    if by_numbers or not (square.header or square.row_names or square.other_lines):
        choice = option("format", "named-matrix" if by_numbers else "bare-matrix")
    names = " with numbers as names" * by_numbers
    return Proposal(
        "matrix",
        f"a {size} x {size} matrix{names}",
        choice,
        square.read,
        evidence or _evidence(square, fit, classes),
        fit,
        used=size * size,
        left_over=count,
        objection=objection or doubt,
    )


def _evidence(square: Square, fit: float, classes: Classes) -> Evidence:
    size, names = len(square.lines), square.column_names[:50]
    worded = classes.are_words(names)
    has_words = any(map(classes.is_word, _edge_cells(square)))
    if (has_words and not (fit and size > 2)) or (worded and _are_captions(names, fit)):
        return Evidence.NONE
    if size == 2 and square.table.delimiter == SPACES and square.other_columns:
        return Evidence.FITS  # two arcs, such as 0 1 5 and 1 0 6
    if square.lacks_diagonal or (fit and size + worded > 3):
        return Evidence.DIAGONAL
    both_sides = worded and size > 2 and classes.are_words(square.row_names)
    return Evidence.SHAPE if fit or both_sides else Evidence.FITS


def _are_captions(names: list[str], fit: float) -> bool:
    """Vertices, too, may be called start and end, or x, y and z."""
    axes, costs = axes_in(names), any(map(is_cost_name, names))
    if axes or end_columns(names):
        return not fit or costs or any(map(is_generic_name, names)) or bool(axes and axes.degrees)
    return costs and not fit
