"""The one grid that text, sheets, frames and JSON rows become, and the class of each cell."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.numbers import (
    coordinate,
    is_missing,
    is_number,
    is_text,
    listed,
)
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.units import measure, without_unit

MAX_TITLE_LINES = 30
SPACES = " "

_CELL = r"\$?([A-Z]{1,4})\$?([1-9]\d{0,6})"


class Line(NamedTuple):
    number: int  # of its row, as a spreadsheet would show it
    cells: list[str]

    @property
    def extent(self) -> int:
        """The number of cells up to the last one that is filled."""
        extent = len(self.cells)
        while extent and not self.cells[extent - 1]:
            extent -= 1
        return extent

    def cell(self, column: int) -> str:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass
class Table:
    """Lines of stripped cells, none of them all empty."""

    lines: list[Line]
    delimiter: str | None = None  # None where the cells do not come from text
    line_word: str = "row"  # "line" where each row is a line of a text

    def place(self, line: Line) -> str:
        return f"{self.line_word} {line.number}"

    def of(self, lines: list[Line]) -> "Table":
        return Table(lines, self.delimiter, self.line_word)

    @cached_property
    def width(self) -> int:
        """Measured on the lower half, out of the reach of titles."""
        return max(line.extent for line in self.lines[len(self.lines) // 2 :])

    def note_skipped(self, lines: Sequence[Line], reading: Reading) -> None:
        if lines:
            numbers, plural = listed(line.number for line in lines), "s" * (len(lines) > 1)
            texts = listed(line.text for line in lines[:3])
            reading.notes.append(f"{self.line_word}{plural} {numbers} skipped as no data: {texts}")


class Classes:
    """Each cell of a table is a number, a word, or else a filler. Each text is classed once."""

    def __init__(self, table: Table, reading: Reading) -> None:
        last = table.lines[-10:]
        sample = {cell for x in last for cell in x.cells[1:50]} - {x.cells[0] for x in last}
        units = Counter(found[1] for cell in sample if (found := measure(cell)))
        plain = sum(is_number(cell) and bool(cell.strip("0.,")) for cell in sample)
        # Among plain numbers, 2A is a name and not two amperes.
        has_unit = 2 * max(units.values(), default=0) > plain or reading.format == "edges"
        self.is_number = cache(lambda cell: is_number(without_unit(cell) if has_unit else cell))
        self.is_word = cache(
            lambda cell: is_text(cell) and not (self.is_number(cell) or reading.marks_no_arc(cell))
        )

    def numbers(self, cells: Sequence[str]) -> int:
        return sum(map(self.is_number, cells))

    def are_words(self, cells: Sequence[str]) -> bool:
        """Mostly: a town may be called 1770, and a country NA."""
        some = cells[:50]
        return sum(map(self.is_word, some)) >= max(self.numbers(some), len(some) / 2, 1)


def rough(cell: str, mark: str | None = None) -> float | None:
    """A number for telling a table's parts apart. No cost is ever read this way."""
    if len(cell) < 20 and cell.isascii() and cell.replace(".", "", mark != "comma").isdigit():
        return float(cell)
    if is_missing(cell):
        return None
    value = coordinate(without_unit(cell), mark or ("comma" if "," in cell else "point"))
    return None if value is None else float(value if abs(value) < 10**300 else 10**300)


def column_name(column: int) -> str:
    """A, B, ..., Z, AA for 0, 1, ..., 25, 26."""
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def block_name(lines: Sequence[Line], columns: Sequence[int]) -> str:
    first, last = column_name(min(columns)), column_name(max(columns))
    return f"{first}{lines[0].number}:{last}{lines[-1].number}"


def block_called(name: str) -> tuple[range, range]:
    """The row numbers and the columns of a block such as B2:F6."""
    if not (match := re.fullmatch(f"{_CELL}:{_CELL}", name.upper().replace(" ", ""))):
        raise InputError(f"{option('cells', name)} names no block; write it like B2:F6")

    def column(letters: str) -> int:
        return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters))) - 1

    left, right = sorted((column(match[1]), column(match[3])))
    top, bottom = sorted((int(match[2]), int(match[4])))
    return range(top, bottom + 1), range(left, right + 1)
