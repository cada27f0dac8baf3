"""Matrices that are not written as a square: wrapped rows, one triangle, or ids beside names."""

import re

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.matrices import has_filler_diagonal
from atsp_verified.readers.basics.numbers import is_number, is_text, listed
from atsp_verified.readers.tables.delimited import Line, Table


def unwrapped(table: Table) -> Table:
    """Full rows, if the table is a number n and then n * n costs."""
    top, lines = table.lines[0], table.lines[1:]
    if top.extent != 1 or not re.fullmatch("[0-9]{1,4}", top.cells[0]):
        return table
    size = int(top.cells[0])
    if size < 2 or size == len(lines) or sum(line.extent for line in lines) != size * size:
        return table
    cells = [(line.number, cell) for line in lines for cell in line.cells[: line.extent]]
    parts = (cells[start : start + size] for start in range(0, len(cells), size))
    rows = [Line(part[0][0], [cell for _, cell in part]) for part in parts]
    if not has_filler_diagonal([row.cells for row in rows]):
        return table
    return Table([top, *rows], table.delimiter)


def filled_out(table: Table, two_way: bool) -> Table:
    """A square with missing arcs, if the table ends in lines that grow or shrink by one cell."""
    named = is_text(table.lines[-1].cells[0])
    lengths = [len(line.cells) - named for line in table.lines]
    lower = lengths[-1] > 1
    size = lengths[-1]
    while not lower and size < len(lengths) and lengths[-size - 1] == size + 1:
        size += 1
    if named and not lower and lengths[-size] == size and is_text(table.lines[-size].cells[-1]):
        size -= 1  # the header
    if size < 3 or lengths[-size:] != list(range(1, size + 1))[:: 1 if lower else -1]:
        return table
    above, lines = table.lines[:-size], table.lines[-size:]
    costs = [line.cells[named:] for line in lines]
    if not has_filler_diagonal(square := _padded(costs, lower)):
        if named or not all(is_number(cell) for row in costs for cell in row):
            return table
        # The diagonal is left out, and with it one vertex's line.
        square = _padded([[], *costs] if lower else [*costs, []], lower)
        lines = [Line(lines[0].number - 1, []), *lines] if lower else [*lines, lines[-1]]
    if not two_way:
        raise InputError("this is one triangle of a matrix; --two-way mirrors it")
    rows = (Line(x.number, x.cells[:named] + row) for x, row in zip(lines, square, strict=True))
    return Table([*above, *rows], table.delimiter)


def _padded(rows: list[list[str]], lower: bool) -> list[list[str]]:
    gaps = (["-"] * (len(rows) - len(row)) for row in rows)
    return [row + gap if lower else gap + row for row, gap in zip(rows, gaps, strict=True)]


def without_ids(table: Table) -> tuple[Table, str | None]:
    """Of an id and a name before each row, keep the name if both or neither head the columns."""
    size = table.width - 2
    above, rows = table.lines[:-size], table.lines[-size:]
    if size < 3 or len(rows) < size or not has_filler_diagonal([row.cells[2:] for row in rows]):
        return table, None
    if any(above[-1].cells[0] in filter(None, line.cells[1:]) for line in above[:-1]):
        return table, None  # a vertex's row, which in a symmetric matrix repeats the first column
    columns = [[row.cell(column) for row in rows] for column in (0, 1)]
    numbered = [all(map(is_number, column)) for column in columns]
    if sum(numbered) != 1 or any(len(set(column)) < size for column in columns):
        return table, None
    ids = numbered.index(True)
    wide = [line for line in above if line.extent > 2]
    if wide and sorted(line.cells[2 : line.extent] for line in wide) != sorted(columns):
        return table, None
    kept = [line for line in table.lines if line.cells[2 : line.extent] != columns[ids]]
    lines = [x if x.extent < 3 else Line(x.number, [x.cells[1 - ids], *x.cells[2:]]) for x in kept]
    return Table(lines, table.delimiter), f"the ids are not used: {listed(columns[ids])}"
