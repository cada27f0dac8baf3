"""Matrices whose cells do not stand in their columns: wrapped rows, and shrinking ones."""

import re
from collections.abc import Iterator

from atsp_verified.readers.tables.cells import Classes, Line, Table


def relaid(table: Table, classes: Classes) -> Iterator[Table]:
    """Copies of the table with each cell in its column, for each of these shapes that fits."""
    lines = table.lines[:-1] if table.lines[-1].text == "EOF" else table.lines
    if len(lines) > 2:
        for moved in (_unwrapped(lines), _right_aligned(lines, classes)):
            if moved:
                yield table.of(moved)


def _unwrapped(lines: list[Line]) -> list[Line] | None:
    """A number n, and then n * n costs."""
    top, rest = lines[0], lines[1:]
    size = int(top.text) if re.fullmatch("[0-9]{1,4}", top.text) else 0
    if size < 2 or size == len(rest) or sum(line.extent for line in rest) != size * size:
        return None
    cells = [(line.number, cell) for line in rest for cell in line.cells[: line.extent]]
    parts = (cells[start : start + size] for start in range(0, len(cells), size))
    return [top, *(Line(part[0][0], [cell for _, cell in part]) for part in parts)]


def _right_aligned(lines: list[Line], classes: Classes) -> list[Line] | None:
    """An upper triangle whose rows all begin in the first column."""
    named = int(classes.is_word(lines[-1].cells[0]))
    size = 0
    while size < len(lines) and lines[-size - 1].extent - named == size + 1:
        if classes.is_word(lines[-size - 1].cells[named + size]):  # the header
            break
        size += 1
    if size < 3:
        return None
    rows = enumerate(lines[-size:])
    moved = (Line(n, [*cells[:named], *[""] * i, *cells[named:]]) for i, (n, cells) in rows)
    return [*lines[:-size], *moved]
