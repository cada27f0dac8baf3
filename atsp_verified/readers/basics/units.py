"""Costs that are written with a unit, such as `4 km` or `$4`, or as a clock time."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.numbers import Stored, coordinate, is_number, shown

_MEASURE = re.compile(
    r"([$€£¥₹]?) ?([-+]?\d(?:[\d.,'’\s]{0,40}\d)?)\s?((?:[^\W\d_]{1,12}\.?|[$€£¥₹])?)"
)
# Python and pandas put whole days in front.
_CLOCK = re.compile(r"(?:(\d{1,9}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(\.\d{1,9})?")
# As Google words a time: "1 hour 5 mins".
_SPANS = re.compile(
    r"(?i)(?:(\d{1,9}) ?(?:d|days?),? ?)?(?:(\d{1,9}) ?(?:h|hrs?|hours?),? ?)?"
    r"(?:(\d{1,9}) ?(?:m|mins?|minutes?))?"
)
_CLOCK_NOTES = {
    "h:mm:ss": "times are read as seconds",
    "h:mm": "times are read in the unit of their last part: 4:30 is 270",
}


def measure(cell: object) -> tuple[str, str] | None:
    """The number and the unit, if the cell has both."""
    if not isinstance(cell, str) or cell.replace(".", "").isdigit():
        return None
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds, fraction = clock.groups("")
        total = (int(days or 0) * 24 + int(hours)) * 60 + int(minutes)
        total = total * 60 + int(seconds) if seconds else total
        return Stored(f"{total}{fraction}"), "h:mm:ss" if seconds else "h:mm"
    if (spans := _SPANS.fullmatch(cell)) and spans.groups().count(None) < 2:
        return _minutes(spans), "min"
    if (match := _MEASURE.fullmatch(cell)) and (match[1] or match[3]) and is_number(match[2]):
        unit = (match[1] + match[3]).rstrip(".")
        return match[2], unit.lower().removesuffix("s") if len(unit) > 2 else unit
    return None


def _minutes(spans: re.Match[str]) -> str:
    days, hours, minutes = map(int, spans.groups("0"))
    return str((days * 24 + hours) * 60 + minutes)


def in_minutes(rows: list[list[str]]) -> list[list[str]]:
    """Where any time is written as "1 hour 5 mins", "2 hours" and "7 m" are minutes too."""
    if not any(measure(cell) for row in rows[:9] for cell in row[:9]):
        return rows
    spans = {
        cell: found for row in rows for cell in row if cell and (found := _SPANS.fullmatch(cell))
    }
    if all(found.groups().count(None) == 2 for found in spans.values()):
        return rows
    return [[f"{_minutes(spans[c])} min" if c in spans else c for c in row] for row in rows]


def without_unit(cell: Any) -> Any:
    return found[0] if (found := measure(cell)) else cell


class OneUnit:
    """Sees to it that all costs of an input have the same unit, or none. Zero needs none."""

    def __init__(self) -> None:
        self.unit: str | None = None
        self._example: object = None

    def check(self, cells: Sequence[Any], place: Callable[[int], str], decimal: str | None) -> None:
        for position, cell in enumerate(cells):
            number, unit = measure(cell) or (cell, "")
            if unit == self.unit or not coordinate(number, decimal):
                continue
            if self.unit is not None:
                raise InputError(
                    f"{place(position)}: {shown(cell)} and {shown(self._example)} are not written "
                    "in the same unit; give every cost the same one, or none"
                )
            self.unit, self._example = unit, cell

    @property
    def notes(self) -> list[str]:
        if not self.unit:
            return []
        return [_CLOCK_NOTES.get(self.unit, f"the costs are in the unit {shown(self.unit)}")]
