"""Exact numbers from text and from Python objects."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice, repeat
from numbers import Rational, Real
from types import NoneType
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.model.instance import MAX_COST_DIGITS, Cost, Ratio, ScaledRow, scaled_row

DECIMAL_MARKS = ("point", "comma")

# What people, spreadsheets, R, pandas and C write for "no arc".
_MISSING = frozenset(
    {"", "-", "--", "–", "—", "inf", "+inf", "infinity", "+infinity", "∞", "1.#inf"}
    | {"null", "none", "nan", "na", "n/a", "#n/a", "<na>"}
)
_GAPS = _MISSING | {"None", "NaN", "NA", "Inf", "INF", "Infinity", "NULL"}  # in their usual case
_TYPOGRAPHIC = str.maketrans("−０１２３４５６７８９．，", "-0123456789.,")
_SCIENTIFIC = re.compile(r"[0-9](?:\.[0-9]{0,99})?[eE][+-]?[0-9]{1,2}")
_POWERS_OF_TEN = [10**power for power in range(100)]
_FRACTION = re.compile(r"([+-]?[0-9]+)/(0*[1-9][0-9]*)")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<group>[{group}'’ \xa0\u202f\u2009])[0-9]{{3}}"
    return re.compile(
        rf"(?=[+-]?[{mark}]?[0-9])(?P<sign>[+-]?)(?P<whole>{grouped}(?:(?P=group)[0-9]{{3}})*|[0-9]*)"
        rf"(?:[{mark}](?P<part>[0-9]*))?(?:[eE](?P<exponent>[+-]?[0-9]+))?"
    )


# Without a known decimal mark it is the point, and a comma is not taken for anything.
_GRAMMARS = {None: _grammar(".", ""), "point": _grammar(".", ","), "comma": _grammar(",", ".")}
_TOO_LONG = 10**MAX_COST_DIGITS
_MAX_LENGTH = 2 * MAX_COST_DIGITS + 10


class Stored(str):
    """The text of a number that its file stores as a number, so that its mark is the point."""

    __slots__ = ()


class NumberError(InputError):
    """A value is not a usable number. The caller knows the place, and adds it."""


def shown(value: object) -> str:
    """A user's value for a message: short, and with control characters escaped."""
    try:
        text = repr(value)
    except ValueError:
        return "a number with thousands of digits"
    return _shortened(text)


def listed(values: Iterable[object], most: int = 8) -> str:
    first = list(islice(values, most + 1))
    return ", ".join(map(shown, first[:most])) + (", ..." if len(first) > most else "")


def _shortened(text: str) -> str:
    return text if len(text) <= 60 else f"{text[:57]}..."


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def fits(text: str, decimal: str) -> bool:
    """Is this a number when written with the given decimal mark?"""
    return _GRAMMARS[decimal].fullmatch(_in_ascii(text)) is not None


def _in_ascii(text: str) -> str:
    return text if text.isascii() else text.translate(_TYPOGRAPHIC)


def is_number(text: str) -> bool:
    return fits(text, "point") or fits(text, "comma") or bool(_FRACTION.fullmatch(text))


def is_text(cell: str) -> bool:
    return not (is_missing(cell) or is_number(cell))


def in_numerical_order(indices: Iterable[str]) -> list[str]:
    """Each once. The default depot and lists of penalties go by the order of the vertices."""
    return sorted(set(indices), key=lambda index: (len(index), index))


def whole_number(text: str, place: str) -> int:
    """A count or a vertex number."""
    if text.isascii() and text.isdigit() and len(text) < 19:
        return int(text)
    number = exact_number(text, place)
    if number.denominator != 1:
        raise InputError(f"{place}: expected a whole number, found {shown(text)}")
    return number.numerator


def exact_number(value: object, place: str) -> Fraction:
    """One finite, non-negative number or numeric string. `place` starts the error message."""
    return number_at(value, place, None)


def number_at(value: object, place: str, decimal: str | None) -> Fraction:
    cost = cost_at(value, place, decimal)
    if cost is None:
        raise InputError(f"{place}: expected a finite number, found {shown(value)}")
    return Fraction(cost)


def cost_at(value: object, place: str, decimal: str | None = None) -> Cost | None:
    """One cost, or None for a missing arc."""
    try:
        ratio = _cost_ratio(value, decimal)
    except NumberError as error:
        raise InputError(f"{place}: {error}") from None
    if ratio is None:
        return None
    return Fraction(*ratio) if ratio[0] % ratio[1] else ratio[0] // ratio[1]


def coordinate(value: object, decimal: str | None = None) -> Fraction | None:
    """A finite number of either sign, or None if this is not one."""
    try:
        ratio = _ratio(value, decimal)
    except NumberError:
        return None
    return ratio and Fraction(*ratio)


def cost_row(
    cells: Sequence[Any],
    place: Callable[[int], str],
    decimal: str | None = None,
    advice: Callable[[Any], str] = lambda cell: "",
) -> ScaledRow:
    """A row of costs. Should one be unusable, `place` names its position and `advice` a remedy."""
    if (row := _plain_row(cells, "," if decimal == "comma" else ".")) is not None:
        return row
    ratios: list[Ratio | None] = []
    try:
        for cell in cells:
            ratios.append(_cost_ratio(cell, decimal))
    except NumberError as error:
        raise InputError(f"{place(len(ratios))}: {error}{advice(cells[len(ratios)])}") from None
    return scaled_row(ratios)


def _plain_row(cells: Sequence[Any], mark: str) -> ScaledRow | None:
    """The usual row, several times quicker than cell by cell. None if any cell is unusual."""
    kinds = set(map(type, cells))
    if kinds == {int}:
        return ScaledRow(1, cells) if min(cells) >= 0 else None
    if not kinds <= {str, Stored, int, float, NoneType}:
        return None
    try:
        texts = cells if kinds <= {str, Stored} else list(map(str, cells))
        if (row := _plain_decimals(texts, mark)) is not None:
            return row
        if (row := _plain_decimals([text for text in texts if text not in _GAPS], mark)) is None:
            return None
    except ValueError:  # two marks in one number, or thousands of digits
        return None
    filled = iter(row.cells)
    return ScaledRow(row.denominator, [None if text in _GAPS else next(filled) for text in texts])


def _plain_decimals(texts: Sequence[str], mark: str) -> ScaledRow | None:
    joined = "".join(texts)
    if not (all(texts) and joined.isascii() and joined.replace(mark, "").encode().isdigit()):
        return None
    if mark not in joined:
        return ScaledRow(1, list(map(int, texts)))
    spaced = " ".join(texts)
    places = 0
    while longer := re.search(rf"[{mark}]([0-9]{{{places + 1},}})", spaced):
        places = len(longer[1])
        if places >= len(_POWERS_OF_TEN):
            return None
    if mark in texts:
        return None
    parts = map(str.partition, texts, repeat(mark))
    return ScaledRow(10**places, [int(whole + part.ljust(places, "0")) for whole, _, part in parts])


def _cost_ratio(value: object, decimal: str | None) -> Ratio | None:
    ratio = _ratio(value, decimal)
    if ratio and ratio[0] < 0:
        raise NumberError(f"{_shortened(str(value).strip())} is negative")
    return ratio


def _ratio(value: object, decimal: str | None) -> Ratio | None:
    if isinstance(value, str):
        return _text_ratio(value, decimal)
    if value is None:
        return None
    if isinstance(value, float):
        return _text_ratio(float.__repr__(value), None)
    if isinstance(value, Rational) and not isinstance(value, bool):
        ratio = int(value.numerator), int(value.denominator)
        if max(abs(ratio[0]), ratio[1]) >= _TOO_LONG:
            raise NumberError(f"the number has more than {MAX_COST_DIGITS:,} digits")
        return ratio
    if isinstance(value, Decimal | Real) and not isinstance(value, bool):
        # NumPy's narrow floats print their own shortest form; float() would add noise to it.
        return _text_ratio(str(value), None)
    raise NumberError(f"expected a number, found {shown(value)}")


def _text_ratio(text: str, decimal: str | None) -> Ratio | None:
    if isinstance(text, Stored):
        decimal = None
    whole, _, part = text.partition("," if decimal == "comma" else ".")
    digits = whole + part
    if digits.isdigit() and digits.isascii() and len(digits) < len(_POWERS_OF_TEN):
        return int(digits), _POWERS_OF_TEN[len(part)]
    if decimal != "comma" and _SCIENTIFIC.fullmatch(text):
        return Decimal(text).as_integer_ratio()
    text = _in_ascii(text.strip())
    if is_missing(text):
        return None
    if len(text) > _MAX_LENGTH:
        raise NumberError(f"{shown(text)} is longer than a number of {MAX_COST_DIGITS:,} digits")
    if match := _GRAMMARS[decimal].fullmatch(text):
        return _decimal_ratio(match)
    if match := _FRACTION.fullmatch(text):
        return _ratio(Fraction(int(match[1]), int(match[2])), None)
    if text.lower() in ("-inf", "-infinity"):
        raise NumberError(f"{text} is negative")
    if is_number(text):
        raise NumberError(f"{shown(text)} is not written with a decimal {decimal or 'point'}")
    raise NumberError(f"expected a number, found {shown(text)}")


def _decimal_ratio(match: re.Match[str]) -> Ratio:
    whole = match["whole"].replace(match["group"], "") if match["group"] else match["whole"]
    part = (match["part"] or "").rstrip("0")
    digits = (whole + part).lstrip("0")
    if not digits:
        return 0, 1
    power = int(match["exponent"] or 0) - len(part)
    if max(len(digits) + power, 1 - power) > MAX_COST_DIGITS:
        raise NumberError(f"{shown(match[0])} needs more than {MAX_COST_DIGITS:,} digits")
    return Decimal(f"{match['sign']}{digits}e{power}").as_integer_ratio()
