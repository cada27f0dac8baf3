"""The square blocks near the top left of a table that could hold the costs of a matrix."""

from collections.abc import Iterator

from atsp_verified.readers.basics.numbers import is_missing
from atsp_verified.readers.tables.cells import MAX_TITLE_LINES, Classes, Line, Table
from atsp_verified.readers.tables.diagonals import MAX_MARGINS, diagonal_of
from atsp_verified.readers.tables.squares import Square

_LEADING = 6  # at most so many columns of numbers stand before a block


def blocks(table: Table, classes: Classes, moved: bool) -> Iterator[tuple[int, Square, bool]]:
    """Each with its first line, and whether it has all numbers but one row and one column."""
    passed = 0
    for top, first in enumerate(table.lines[:MAX_TITLE_LINES]):
        below = table.lines[top:]
        # The last column of a triangle without its diagonal is empty, as its first row is.
        only_a_name = first.extent == 1 and classes.is_word(first.cells[0])
        width = max(len(line.cells) for line in below) + only_a_name
        near = below[: width + 1]
        columns = [c for c in range(width) if not _is_worded(near, c, classes)]
        last = next((i for i, x in enumerate(reversed(below)) if classes.numbers(x.cells[:50])), 0)
        filled = max(line.extent for line in below[:3] + below[-3 - last :])
        skipped = 0
        margin = min(next(c for c, cell in enumerate(x.cells) if cell) for x in below[:9])
        columns = [column for column in columns if column >= margin - 1]
        for left, column in enumerate(columns[: 3 * _LEADING]):
            whole = min(len(below) - last, filled - column)
            largest, corner = min(len(below), len(columns) - left), first.cell(column)
            for size in range(largest, max(whole - MAX_MARGINS, 1) - 1, -1):
                block = Square(table, below[:size], columns[left : left + size], moved=moved)
                goes_on = size < whole and corner and corner == below[size].cell(column + size)
                if not goes_on and _may_hold_costs(block, classes):
                    yield top, block, size >= whole and max(passed, skipped) <= 1
            skipped += any(classes.is_number(line.cell(column)) for line in below[:9])
            if skipped >= _LEADING:
                break
        passed += classes.numbers(first.cells[:50]) > 1 and not classes.are_words(first.cells)
        if passed > MAX_MARGINS:
            return


def _may_hold_costs(block: Square, classes: Classes) -> bool:
    row = block.row(block.lines[0])
    if len(row) > 1:  # one word again and again may mark missing arcs
        return not classes.are_words(row[1:]) or len({*filter(classes.is_word, row[1:50])}) < 2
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
    if any(classes.is_number(line.cell(column)) for line in lines):
        return False
    if len(lines) > 2 and sum(bool(line.cell(column)) for line in lines) == 1:
        return False  # the first column of an upper triangle
    words, left, right = ({x.cell(column + i) for x in lines[:50]} - {""} for i in (0, -1, 1))
    return len(words) > 1 or words.isdisjoint(left | right)  # or it marks a triangle's diagonal


def has_no_idle_end(block: Square, classes: Classes) -> bool:
    """A title or a footnote is no vertex, though empty cells lie beside and under it."""
    for line, column in ((block.lines[i], block.columns[i]) for i in (0, -1)):
        row, cells = block.row(line)[:200], [other.cell(column) for other in block.lines]
        if not any(cells) and any(diagonal_of(block)):
            return False  # the work of trailing separators
        words = [cell for cell in row if classes.is_word(cell)]
        on_diagonal = words == [line.cell(column)] and classes.numbers(cells)
        if not (classes.numbers(row) or on_diagonal) and (words or not any(cells)):
            return False
    return True
