"""The numbers around a square block: each row and column is explained, or it is left over."""

from collections.abc import Container
from typing import NamedTuple

from atsp_verified.errors import option
from atsp_verified.readers.basics.matrices import name_key
from atsp_verified.readers.basics.names import is_attribute_name, is_generic_name
from atsp_verified.readers.basics.numbers import is_number, listed, shown
from atsp_verified.readers.tables.cells import Classes, Line, column_name
from atsp_verified.readers.tables.labels import are_codes
from atsp_verified.readers.tables.squares import Square
from atsp_verified.readers.tables.totals import is_mean, is_total, summary_kinds

_MOST = 60  # rows or columns that are looked at; far fewer left over are enough to refuse


class Leftovers(NamedTuple):
    count: int  # type: ignore[assignment]
    objection: str  # empty if all of them stand in titles and footnotes


def leftovers(square: Square, classes: Classes, sure: bool, margins: Container[int]) -> Leftovers:
    """Only a block that its diagonal or its names make `sure` can explain what stands beside it.

    `margins` has the line numbers, and the negated columns from 1, that are known to add up.
    """
    size, table = len(square.lines), square.table
    others = (c for c in square.other_columns[:_MOST] if -1 - c not in margins)
    columns = {c: n for c in others if (n := _in_column(square, c, classes, sure))}
    lines = (line for line in square.other_lines[:_MOST] if line.number not in margins)
    rows = [(line, n) for line in lines if (n := _in_row(square, line, classes, sure))]
    short = [line for line in square.lines if len(line.cells) <= square.columns[-1]]
    short = [] if short and square.triangle else short
    count = sum(columns.values()) + sum(n for _, n in rows) + len(short)
    strays = [line for line, n in rows if not _is_remark(square, line, n, classes)]
    if not (columns or strays or short):
        return Leftovers(count, "")
    long = [line for line in square.lines if any(line.cell(c) for c in columns)]
    if uneven := short or (
        long if len(long) < size and not any(map(square.caption, columns)) else []
    ):
        found = uneven[0].extent - square.columns[0]
        fault = f"expected {size} costs in each of its {size} rows, found {found}"
        return Leftovers(count, f"{table.place(uneven[0])}: the matrix is not square: {fault}")
    if columns:
        fault = f"expected {size} columns for {size} rows, found {size + len(columns)}"
        left = f"the columns {listed(square.caption(c) or column_name(c) for c in columns)}"
    else:
        fault = f"expected {size} rows for {size} columns, found {size + len(strays)}"
        left = f"the numbers from {table.place(strays[0])} on ({shown(strays[0].text)})"
    return Leftovers(
        count,
        f"the matrix is not square, or more stands beside it: {fault}; to read just {square.name} "
        f"and leave out {left}, say {option('cells', square.name)}",
    )


def is_margin(square: Square, line: Line | None, column: int | None) -> set[str]:
    """What this row, or this column, is of the square's: their sums, their means, or nothing."""
    names = {name_key(name): i for i, name in enumerate(square.row_names)}
    own_row = [names.get(name_key(square.caption(c)), i) for i, c in enumerate(square.columns)]
    if line:
        groups = (
            (line.cell(c), [other.cell(c) for other in square.lines], row)
            for c, row in zip(square.columns, own_row, strict=True)
        )
        return summary_kinds(groups)
    own_column = {row: i for i, row in enumerate(own_row)}
    return summary_kinds(
        (other.cell(column or 0), square.row(other), own_column.get(i))
        for i, other in enumerate(square.lines)
    )


def _sums_up(square: Square, line: Line | None, column: int | None, caption: str) -> bool:
    """Costs that are all alike are their own mean, so then the caption has to say so."""
    if not caption or is_total(caption):
        return bool(caption)
    cells = square.row(line) if line else [x.cell(column or 0) for x in square.lines]
    kinds = is_margin(square, line, column) if len(cells) > 1 and not square.triangle else set()
    return "sum" in kinds or bool(kinds and (is_mean(caption) or len(set(cells)) > 3))


def _in_column(square: Square, column: int, classes: Classes, sure: bool) -> int:
    """A matrix that has lost a row must not lose the town, so not every caption explains."""
    cells, caption = [line.cell(column) for line in square.lines], square.caption(column)
    count, labels = classes.numbers(cells), square.label_column
    if not count:  # a name above nothing is a vertex without a row
        lost = column == square.columns[-1] + 1 and not any(cells) and not square.lacks_diagonal
        return int(lost and not is_attribute_name(caption))
    others = square.other_lines[:_MOST]
    others = square.other_lines[:_MOST]
    is_vertex = labels is not None and caption and any(x.cell(labels) == caption for x in others)
    explained = (sure and not is_vertex) and (
        (column < min(labels or 0, square.columns[0]) and not is_number(caption))
        or _is_no_cost(cells, caption, classes)
        or _are_ids(cells, caption, square, list(map(square.row, others[:3])))
        or _sums_up(square, None, column, caption)
    )
    return 0 if explained else count


def _in_row(square: Square, line: Line, classes: Classes, sure: bool) -> int:
    cells, size = square.row(line), len(square.lines) + square.lacks_diagonal
    labels, above = square.label_column, line.number < square.lines[0].number
    caption = line.cell(square.columns[0] - 1 if labels is None else labels)
    is_vertex = bool(caption) and caption in map(square.caption, square.other_columns)
    count = classes.numbers(line.cells[:200]) + is_vertex
    if not count or (above and line.text.split() in ([str(size)], [str(size)] * 2)):
        return 0
    beside = [[x.cell(c) for x in square.lines] for c in square.other_columns[:3]]
    explained = (sure and not is_vertex and caption not in square.row_names) and (
        _is_no_cost(cells, caption, classes)
        or (above and _are_ids(cells, caption, square, beside))
        or _is_parted(square, line, classes)
        or _sums_up(square, line, None, caption)
    )
    return 0 if explained else count


def _is_no_cost(cells: list[str], caption: str, classes: Classes) -> bool:
    """To judge by its caption, or because nearly all its cells are words."""
    words = sum(map(classes.is_word, cells))
    return is_attribute_name(caption) or 4 * classes.numbers(cells) <= words > 0


def _is_parted(square: Square, line: Line, classes: Classes) -> bool:
    """No vertex's row has the header above it, and another row of words below."""
    top, bottom = (square.header or line).number, square.lines[0].number
    between = (x for x in square.other_lines[:_MOST] if top < line.number < x.number < bottom)
    return any(classes.are_words(square.row(other)) for other in between)


def _are_ids(cells: list[str], caption: str, square: Square, opposite: list[list[str]]) -> bool:
    """Under a name of their own, short numbers may be the costs of a vertex, even if they count."""
    if not (square.row_names or square.header):
        return False
    if caption and not is_generic_name(caption):
        return len(cells[0]) > 3 and are_codes(cells, square)
    repeated = cells in (*opposite, square.row_names, square.column_names)
    return are_codes(cells, square) or (repeated and len(set(cells)) == len(cells))


def _is_remark(square: Square, line: Line, numbers: int, classes: Classes) -> bool:
    """A title or a footnote may hold a year or a date."""
    first, last = (square.header or square.lines[0]).number, square.lines[-1].number
    set_apart = line.number < first or line.number > last + 1 or ":" in line.text
    few = numbers < max(2, len(square.lines) / 2)
    return set_apart and few and any(map(classes.is_word, line.cells[:200]))
