"""What people put around a table: empty columns, titles, totals and footnotes."""

from collections.abc import Sequence

from atsp_verified.readers.basics.numbers import is_number, is_text, listed
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.delimited import SPACES, Line, Table

MAX_TITLE_LINES = 30


def is_total(name: str) -> bool:
    return name.casefold().rstrip(":") in ("total", "totals", "grand total", "sum", "summe")


def note_skipped(table: Table, lines: Sequence[Line], source: Reading) -> None:
    if lines:
        numbers = listed(line.number for line in lines)
        texts = listed(line.text for line in lines[:3])
        plural = "s" * (len(lines) > 1)
        source.notes.append(f"{table.line_word}{plural} {numbers} skipped as no data: {texts}")


def trimmed(table: Table, source: Reading) -> Table:
    """The table without footnotes, and without empty columns on its left."""
    lines = list(table.lines)
    if len(lines) > 1 and lines[-1].text == "EOF":
        lines.pop()
    footnotes: list[Line] = []
    while len(lines) > 2 and table.delimiter != SPACES and _is_remark(lines[-1]):
        footnotes.insert(0, lines.pop())
    note_skipped(table, footnotes, source)
    data = [line for line in lines if not _is_lone_text(line)] or lines
    margin = min(next(i for i, cell in enumerate(line.cells) if cell) for line in data)
    # No arc may enter the first vertex of a matrix whose diagonal is empty.
    square = all(len(line.cells) == len(data) and not line.cells[i] for i, line in enumerate(data))
    if margin and not square:
        lines = [
            line if any(line.cells[:margin]) else Line(line.number, line.cells[margin:])
            for line in lines
        ]
    return Table(lines, table.delimiter)


def _is_lone_text(line: Line) -> bool:
    return line.cells.count("") == len(line.cells) - 1 and is_text(line.text)


def _is_remark(line: Line) -> bool:
    """Several words in one cell. An arc typed without its delimiters is none: it has a cost."""
    words = line.text.split()
    return _is_lone_text(line) and (
        ":" in line.text or (len(words) > 2 and not is_number(words[-1]))
    )
