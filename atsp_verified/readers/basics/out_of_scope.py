"""Constraints that people ask for and that no problem here has. Ignoring one would mislead."""

import re
from collections.abc import Iterable

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import shown

_WINDOWS = "time windows are not supported"
_PRECEDENCE = "precedence, or pickup before delivery, is not supported"
_FLEET = "a fleet size is not supported: routing uses as many vehicles as is cheapest"

OPTIONS = {
    "time_windows": _WINDOWS,
    **dict.fromkeys(("precedence", "pickups_deliveries"), _PRECEDENCE),
    **dict.fromkeys(("vehicles", "num_vehicles", "fleet_size", "salesmen"), _FLEET),
}
_COLUMNS = {
    r"\b(time ?windows?|tw|earliest|latest|deadline|ready ?time|due ?(time|date))\b": _WINDOWS,
    r"\bwindow (start|end|open|close|from|to)\b|^(ready|due)$": _WINDOWS,
    r"\b(precedences?|precedes|predecessors?|(visit|must be) (before|after))\b": _PRECEDENCE,
}


def refuse_option(name: str, spelled: str) -> None:
    if name in OPTIONS:
        raise InputError(f"{spelled}: {OPTIONS[name]}")


def refuse_columns(names: Iterable[str]) -> None:
    """For a table with a line for each place or customer."""
    for name in names:
        for pattern, reason in _COLUMNS.items():
            if re.search(pattern, " ".join(words_of(name))):
                raise InputError(
                    f"the column {shown(name)}: {reason}; remove or rename it to solve the problem "
                    "without them"
                )
