"""Cells that hold the sum or the mean of others."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import fsum

from atsp_verified.readers.basics.numbers import DECIMAL_MARKS
from atsp_verified.readers.basics.units import without_unit
from atsp_verified.readers.tables.cells import rough

_Group = tuple[str, Sequence[str], int | None]  # a cell, those it may sum up, and their diagonal
_Way = tuple[str, tuple[bool, ...], str]  # a kind, which cells count, and a decimal mark


def is_total(name: str) -> bool:
    return name.casefold().rstrip(":") in ("total", "totals", "grand total", "sum", "summe")


def is_mean(name: str) -> bool:
    return name.casefold().rstrip(":.") in ("mean", "average", "avg", "ø", "mittel")


def is_statistic(name: str) -> bool:
    return is_mean(name) or name.casefold() in ("min", "max", "minimum", "maximum", "median")


def summary_kinds(groups: Iterable[_Group]) -> set[str]:
    """What each cell is of its group throughout: "sum", "mean", "rounded mean", or nothing."""
    ways: set[_Way] | None = None
    for group in groups:
        marks = DECIMAL_MARKS if ways is None else {mark for *_, mark in ways}
        found = {way for mark in marks for way in _ways(group, mark)}
        if not (ways := found if ways is None else ways & found):
            break
    return {kind for kind, _, _ in ways or ()}


def _ways(group: _Group, mark: str) -> Iterator[_Way]:
    cell, cells, diagonal = group
    if (value := rough(cell, mark)) is None:
        return
    decimals = re.search(r"[.,](\d{1,99})$", without_unit(cell))
    places = len(decimals[1]) if decimals and value % 1 else 0
    rounding, noise = 0.5 / 10**places, abs(value) / 10**12
    numbers = [(i, x) for i, other in enumerate(cells) if (x := rough(other, mark)) is not None]
    for whole in product((True, False), repeat=2):  # with the diagonal, and with marks such as -1
        terms = [x for i, x in numbers if (whole[0] if i == diagonal else whole[1] or x > 0)]
        total = fsum(terms)
        if abs(total - value) <= noise + (len(terms) * rounding if places else 0):
            yield "sum", whole, mark
        for kind, room in (("mean", noise), ("rounded mean", noise + rounding)):
            if terms and abs(total / len(terms) - value) <= room:
                yield kind, whole, mark
