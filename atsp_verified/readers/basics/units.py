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
    if (match := _MEASURE.fullmatch(cell)) and (match[1] or match[3]) and is_number(match[2]):
        unit = (match[1] + match[3]).rstrip(".")
        return match[2], unit.lower().removesuffix("s") if len(unit) > 2 else unit
    return None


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
