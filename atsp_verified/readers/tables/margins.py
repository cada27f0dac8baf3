"""What people put around a list: empty columns on its left, and footnotes."""

from typing import NamedTuple

from atsp_verified.readers.basics.numbers import is_number, is_text
from atsp_verified.readers.tables.cells import SPACES, Line, Table


class Trimmed(NamedTuple):
    table: Table
    footnotes: list[Line]
    margin: int  # how many empty columns are gone


def trimmed(table: Table) -> Trimmed:
    lines = list(table.lines)
    if len(lines) > 1 and lines[-1].text == "EOF":
        lines.pop()
    footnotes: list[Line] = []
    while len(lines) > 2 and table.delimiter != SPACES and _is_footnote(lines):
        footnotes.insert(0, lines.pop())
    margin = 0
    if not lines[-1].cells[0]:
        data = [line for line in lines if not _is_lone_text(line)] or lines
        margin = min(next(i for i, cell in enumerate(line.cells) if cell) for line in data)
        lines = [x if any(x.cells[:margin]) else Line(x.number, x.cells[margin:]) for x in lines]
    return Trimmed(table.of(lines), footnotes, margin)


def _is_lone_text(line: Line) -> bool:
    return line.cells.count("") == len(line.cells) - 1 and is_text(line.text)


def _is_footnote(lines: list[Line]) -> bool:
    """An arc that was typed without its delimiters is none: it ends in a cost."""
    above, line = lines[-2:]
    words, filled = line.text.split(), list(filter(None, line.cells))
    if _is_lone_text(line):
        return ":" in line.text or (len(words) > 2 and not is_number(words[-1]))
    set_apart = line.number > above.number + 1 and line.extent < above.extent
    known = (cell in filled for other in lines[:-1] for cell in other.cells)
    return set_apart and all(map(is_text, filled)) and not any(known)
