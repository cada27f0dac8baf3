"""Every way in which a table may hold a matrix: each block with its names, and its evidence."""

from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import chain
from statistics import fmean

from atsp_verified.errors import option
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import end_columns, is_cost_name, is_generic_name
from atsp_verified.readers.tables.arbiter import Evidence, Proposal
from atsp_verified.readers.tables.blocks import blocks, has_no_idle_end
from atsp_verified.readers.tables.cells import SPACES, Classes, Line, Table, rough
from atsp_verified.readers.tables.coordinates import axes_in
from atsp_verified.readers.tables.diagonals import (
    diagonal_of,
    edge_cells,
    ends_like_a_margin,
    fit_of,
    without_margins,
)
from atsp_verified.readers.tables.labels import numbers_as_names, with_any_names, with_same_names
from atsp_verified.readers.tables.leftovers import leftovers
from atsp_verified.readers.tables.shapes import relaid
from atsp_verified.readers.tables.squares import Square
from atsp_verified.readers.tables.totals import is_statistic, is_total


def propose_matrices(
    table: Table, classes: Classes, named: bool | None, asked: bool
) -> Iterator[Proposal]:
    """`named` is the user's word on whether there are names; `asked`, that this is a matrix."""
    if len(table.lines) > 20 * max(len(line.cells) for line in table.lines[-200:]) + 200:
        return
    for grid in chain([table], relaid(table, classes)):
        for top, block, is_whole in blocks(grid, classes, moved=grid is not table):
            above = grid.lines[:top]
            for square, evidence in _named(block, above, is_whole, classes, named):
                yield from _proposals(square, evidence, classes, asked)


def _named(
    block: Square, above: list[Line], is_whole: bool, classes: Classes, named: bool | None
) -> Iterator[tuple[Square, Evidence | None]]:
    """The block with its names, and their evidence if it is not the diagonal's to give."""
    if named is False:
        if is_whole:
            yield block, None
        return
    same = with_same_names(block, above, classes)
    if same and not {*filter(classes.is_word, edge_cells(block))}.isdisjoint(same.row_names):
        return  # these are the ends of arcs
    fillers = fit_of(same or block, classes)
    corner = above[-1].cell(block.columns[0] - 1) if above and block.columns[0] else None
    if named:
        if same or (is_whole and corner is not None):
            forced = replace(block, header=above[-1], label_column=block.columns[0] - 1)
            yield same or forced, Evidence.SAME_NAMES if same else None
    elif corner is not None and _has_one_more_vertex(block, above, classes):
        frame = replace(block, header=above[-1], label_column=block.columns[0] - 1)
        if same and (any(map(classes.is_word, same.row_names)) or _is_reordered(same, fillers)):
            yield same, Evidence.SAME_NAMES  # if that vertex has a name, it is left over
        elif evidence := numbers_as_names(frame):
            yield frame, evidence
    elif same and (
        classes.are_words(same.row_names) or _has_corner_for_names(same, fillers, classes)
    ):
        yield same, Evidence.SAME_NAMES
    elif (fillers or is_whole) and has_no_idle_end(block, classes):
        yield with_any_names(block, above, classes, bool(fillers)), None


def _has_one_more_vertex(block: Square, above: list[Line], classes: Classes) -> bool:
    """May the row above and the column to the left be costs too?"""
    line, column = above[-1], block.columns[0] - 1
    larger = Square(block.table, [line, *block.lines], [column, *block.columns])
    top, left = block.row(line)[:50], [other.cell(column) for other in block.lines[:50]]
    if not classes.numbers(top) or any(map(classes.are_words, (top, left))):
        return False
    corner, header = line.cell(column), larger.row(above[-2]) if len(above) > 1 else []
    is_costs = classes.is_number(corner) or corner in diagonal_of(block)
    is_costs |= bool(header) and all(map(classes.is_word, header))
    return line.extent > len(top) and ((top == left and is_costs) or fit_of(larger, classes) == 1)


def _is_reordered(square: Square, fillers: float) -> bool:
    """Costs would not move a diagonal of fillers to where the names say that it is."""
    return square.row_names != square.column_names and fillers > 0 and len(square.lines) > 2


def _has_corner_for_names(square: Square, fillers: float, classes: Classes) -> bool:
    """Three arcs such as 0 1 2, 1 2 3 and 2 0 4 repeat their first row in their first column."""
    corner = square.caption(square.label_column)
    if classes.is_number(corner):
        return fillers > 0 and len(square.lines) > 2
    return fillers > 0 or len(square.lines) > 2 or square.table.delimiter != SPACES


def _proposals(
    square: Square, evidence: Evidence | None, classes: Classes, asked: bool
) -> Iterator[Proposal]:
    """The square, and the same without those vertices that may be margins of sums or means."""
    fit = fit_of(square, classes)
    doubt = "" if evidence or fit else _doubt(square, classes, asked)
    if not (evidence or fit or square.row_names or square.header) and _is_strict(square, classes):
        square = replace(square, lacks_diagonal=True)
    for smaller, adds_up in without_margins(square):
        names = {*square.row_names} - {*smaller.row_names} or {""}
        if adds_up or all(is_total(name) or (fit < 1 and is_statistic(name)) for name in names):
            gone = {line.number for line in square.lines} | {-1 - c for c in square.columns}
            yield _proposal(smaller, evidence, fit_of(smaller, classes), classes, "", gone)
            if adds_up:
                return
        elif not fit and len(square.lines) > 3 and ends_like_a_margin(square, smaller, classes):
            doubt = (
                f"the last row and column look like a margin, but do not hold the sums or the "
                f"means; say {option('cells', smaller.name)} to leave them out, or "
                f"{option('cells', square.name)} if they are a vertex"
            )
    if square.table.delimiter == SPACES and square.row_names and not square.header:
        parts = [square.lines[0].cell(c) for c in square.other_columns if c < square.columns[0]]
        doubt = "names that hold spaces need quotes" if classes.are_words(parts) else doubt
    yield _proposal(square, evidence, fit, classes, doubt)


def _is_strict(square: Square, classes: Classes) -> bool:
    """Is this one triangle, whose longest side is no diagonal but costs?"""
    size = len(square.lines)
    return size > 2 and classes.numbers(diagonal_of(square)) == size and square.triangle != 0


def _doubt(square: Square, classes: Classes, asked: bool) -> str:
    """About a block that is square, but has neither the same names nor a diagonal of fillers."""
    if (square.row_names or square.header) and _is_strict(square, classes):
        return "this triangle lacks its diagonal, and one vertex its name; add a diagonal of zeros"
    first = [line.cell(square.columns[0]) for line in square.lines]
    if asked or len(first) < 3:
        return ""
    sign = "the first column counts the rows" * (len(first) > 3 and counts_up(first))
    if square.row_names:  # a zero in each row would show which column is its own
        zeros = all(not all(map(rough, square.row(line))) for line in square.lines[:9])
        unrelated = square.header and {*square.row_names}.isdisjoint(square.column_names)
        named = not (counts_up(square.row_names) or counts_up(square.column_names))
        sign = "the rows and the columns have other names" * bool(unrelated and named and not zeros)
    return sign and (
        f"{sign} and the diagonal holds costs, so this may be a list of places or of arcs; "
        f"say {option('format', 'matrix')} if it is a matrix"
    )


def _proposal(
    square: Square,
    evidence: Evidence | None,
    fit: float,
    classes: Classes,
    doubt: str,
    margins: Container[int] = (),
) -> Proposal:
    size = len(square.lines) + square.lacks_diagonal
    by_diagonal = not evidence and size > 2 and bool(fit or square.lacks_diagonal)
    sure = by_diagonal or evidence == Evidence.SAME_NAMES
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
        used=round(size * size * fmean(map(bool, edge_cells(square) or [""]))),
        left_over=count,
        objection=objection or doubt,
    )


def _evidence(square: Square, fit: float, classes: Classes) -> Evidence:
    size, names = len(square.lines), square.column_names[:50]
    worded = classes.are_words(names)
    has_words = any(map(classes.is_word, edge_cells(square)))
    if (has_words and not (fit and size > 2)) or (worded and _are_captions(names, fit)):
        return Evidence.NONE
    if size == 2 and square.table.delimiter == SPACES and square.other_columns:
        return Evidence.FITS  # two arcs, such as 0 1 5 and 1 0 6
    if square.lacks_diagonal or (fit and size + worded > 3):
        return Evidence.DIAGONAL
    both_sides = worded and size > 2 and classes.are_words(square.row_names)
    rows = [square.row(line)[:9] for line in square.lines[:9]]
    mirrored = size > 2 and rows == [list(column) for column in zip(*rows, strict=True)]
    return Evidence.SHAPE if fit or both_sides or mirrored else Evidence.FITS


def _are_captions(names: list[str], fit: float) -> bool:
    """Vertices, too, may be called start and end, or x, y and z."""
    if fit and len(names) > 4:
        return False
    axes, costs = axes_in(names), any(map(is_cost_name, names))
    if axes or end_columns(names):
        return not fit or costs or any(map(is_generic_name, names)) or bool(axes and axes.degrees)
    return costs and not fit
