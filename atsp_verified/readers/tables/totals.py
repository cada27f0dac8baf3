"""Rows and columns of a matrix that hold the sums or the means of the others."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from atsp_verified.readers.basics.numbers import DECIMAL_MARKS, coordinate
from atsp_verified.readers.basics.units import without_unit

MAX_MARGINS = 3

_Group = tuple[Any, Sequence[Any], int | None]  # a cell, those it may sum up, and their diagonal
_Reading = tuple[str, tuple[bool, ...], str]  # a kind, which cells count, and a decimal mark


def summary_kinds(groups: Iterable[_Group]) -> set[str]:
    """What each cell is of its group throughout: "sum", "mean", "rounded mean", or nothing."""
    readings: set[_Reading] | None = None
    for group in groups:
        found = {reading for mark in DECIMAL_MARKS for reading in _readings(group, mark)}
        readings = found if readings is None else readings & found
        if not readings:
            break
    return {kind for kind, _, _ in readings or ()}


def _readings(group: _Group, mark: str) -> Iterable[_Reading]:
    cell, cells, diagonal = group
    if (value := _number(cell, mark)) is None:
        return
    decimals = re.search(r"[.,](\d+)$", str(without_unit(cell)))
    places = len(decimals[1]) if decimals and value.denominator > 1 else 0
    rounding, noise = Fraction(1, 2 * 10**places), abs(value) / 10**12
    numbers = [_number(other, mark) for other in cells]
    for whole in product((True, False), repeat=2):  # with the diagonal, and with marks such as -1
        terms = [
            x
            for i, x in enumerate(numbers)
            if x is not None and (whole[0] if i == diagonal else whole[1] or x > 0)
        ]
        total = sum(terms, Fraction(0))
        if abs(total - value) <= noise + (len(terms) * rounding if places else 0):
            yield "sum", whole, mark
        if terms and abs(total / len(terms) - value) <= noise:
            yield "mean", whole, mark
        if terms and abs(total / len(terms) - value) <= noise + rounding:
            yield "rounded mean", whole, mark


def _number(cell: Any, mark: str) -> Fraction | None:
    return coordinate(without_unit(cell), mark)


def summary_vertices(rows: Sequence[Sequence[Any]]) -> list[int]:
    """The seeming vertices whose row and column both summarise the rest, as in a pivot table."""
    size = len(rows)
    if size < 3:
        return []
    diagonal = [str(row[i]) for i, row in enumerate(rows)]
    filler, count = Counter(diagonal).most_common(1)[0]
    odd = [i for i, cell in enumerate(diagonal) if cell != filler]
    odd = odd if count > 1 and len(odd) <= MAX_MARGINS else []
    for suspects in filter(None, (odd, [size - 1], [0])):
        body = [i for i in range(size) if i not in suspects]
        if all(_summarises(rows, k, body, suspects == odd) for k in suspects):
            return suspects
    return []


def ends_like_a_margin(rows: Sequence[Sequence[Any]]) -> bool:
    """Does the diagonal end in a cost, as with medians, or with totals that are out of date?"""
    *body, last = range(len(rows))
    if len(body) < 3 or len({str(rows[i][i]) for i in body}) > 1 or rows[0][0] == rows[last][last]:
        return False
    margin = [_value(cell) for i in body for cell in (rows[i][last], rows[last][i])]
    return 0 < min(margin) <= _value(rows[last][last]) <= sum(margin)


def _value(cell: Any) -> Fraction:
    return _number(cell, "comma" if "," in str(cell) else "point") or Fraction(0)


def _summarises(rows: Sequence[Sequence[Any]], k: int, body: list[int], stands_out: bool) -> bool:
    """A few small costs can be sums or means by chance, so the corner has to bear it out."""

    def groups() -> Iterable[_Group]:
        for position, i in enumerate(body):
            yield rows[i][k], [rows[i][j] for j in body], position
            yield rows[k][i], [rows[j][i] for j in body], position

    if not (kinds := summary_kinds(groups())):
        return False
    margin = [rows[k][i] for i in body]
    varied = len(body) > 2 and len({*map(str, margin), *(str(rows[i][k]) for i in body)}) > 3
    corner = _number(rows[k][k], "point") or _number(rows[k][k], "comma")
    if "sum" in kinds:
        grand_total = corner and "sum" in summary_kinds([(rows[k][k], margin, None)])
        return varied or bool(grand_total and (stands_out or len(body) > 2))
    values = list(map(_value, margin))
    if corner and min(values) <= corner <= max(values):
        return stands_out or (varied and "mean" in kinds)
    return stands_out and varied
