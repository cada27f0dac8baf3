"""Small tables for `print`."""

from collections.abc import Hashable, Iterable, Sequence
from decimal import ROUND_DOWN, Context, Decimal, Inexact
from fractions import Fraction
from typing import Any

from atsp_verified.writers.text import printable
from invariants import Inequality

_DIGITS = 6
_MOST_ROWS = 40
_MOST_NAMES = 24


class Brief:
    """Hypothesis would list every field of a dataclass, the private ones too, for pages on end."""

    def _instance(self) -> object:
        """Without its x and y, a counterexample would be of no use."""
        return self

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        instance = self._instance()
        printer.text(str(self) if instance is self else f"{self!r} of {instance}")


def figure(value: Fraction, digits: int = _DIGITS) -> str:
    """Exact, or else cut off and marked with dots."""
    if value.denominator == 1 and abs(value) < 10**15:
        return str(value)
    context = Context(prec=digits, rounding=ROUND_DOWN)
    quotient = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    mantissa, e, exponent = f"{quotient:g}".partition("e")
    return f"{mantissa}{'...' * context.flags[Inexact]}{e}{exponent}"


def power_sum(bases: Iterable[Fraction], p: int) -> str:
    """Roughly, since the exact number can have millions of digits."""
    context = Context(prec=30, Emax=10**9, Emin=-(10**9))
    total = Decimal(0)
    for base in bases:
        total = context.add(total, context.power(context.divide(*base.as_integer_ratio()), p))
    return f"about {total:.4e}" if total else "0"


def sides(inequality: Inequality) -> str:
    """With as many digits as it takes to tell them apart."""
    left, right, digits = inequality.left, inequality.right, _DIGITS
    while left != right and digits < 50 and figure(left, digits) == figure(right, digits):
        digits *= 2
    return f"{figure(left, digits)} {'<' if inequality.strict else '<='} {figure(right, digits)}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun if count == 1 else 'vertices' if noun == 'vertex' else noun + 's'}"


def name(vertex: Hashable) -> str:
    """A contracted set has the names of its vertices."""
    if isinstance(vertex, frozenset):
        return f"{{{names(sorted(map(name, vertex)), ',')}}}"
    return printable(str(vertex))


def names(vertices: Sequence[Hashable], separator: str = " ") -> str:
    more = ["..."] * (len(vertices) > _MOST_NAMES)
    return separator.join([*map(name, vertices[:_MOST_NAMES]), *more])


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> list[str]:
    cells = [[*map(str, row)] for row in [header, *rows[:_MOST_ROWS]]]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = [f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in cells]
    more = [f"  and {len(rows) - _MOST_ROWS} more"] if len(rows) > _MOST_ROWS else []
    return lines + more if rows else []


def inequality_table(inequalities: Iterable[Inequality], by_index: bool = True) -> list[str]:
    """For each rule and index, the case with the least room. Broken ones come first."""
    groups: dict[tuple[str, int | None], list[Inequality]] = {}
    for case in inequalities:
        groups.setdefault((case.rule, case.place.index if by_index else None), []).append(case)
    nearest = [min(cases, key=_room) for cases in groups.values()]
    rows = [_row(case, by_index) for case in sorted(nearest, key=lambda case: case.holds)]
    return table(("rule", "index" if by_index else "part", "nearest case", "at"), rows)


def _room(case: Inequality) -> tuple[bool, bool, Fraction]:
    """0 ≤ 0 says nothing, so it comes last."""
    larger = max(abs(case.left), abs(case.right))
    return case.holds, not larger, (case.right - case.left) / (larger or 1)


def _row(case: Inequality, by_index: bool) -> tuple[object, ...]:
    place = case.place
    along = [tail for tail, _ in place.arcs] if len(place.arcs) > 1 else [*sum(place.arcs, ())]
    where = (place.index or "") if by_index else " > ".join(place.steps)
    return (
        case.rule,
        where,
        sides(case) + " is FALSE" * (not case.holds),
        names(along or place.vertices),
    )
