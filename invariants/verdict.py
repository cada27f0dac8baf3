"""What an accepted certificate proves."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Any, NamedTuple

_SHOWN_DIGITS = 7  # of a number that is too long to show exactly
_EXACT_DIGITS = 12
_NUMBERS = ("cost", "lower_bound", "gap", "best_bound", "best_gap", "rounded_cost", "guarantee")


class Steps(NamedTuple):
    """How much of the paper's algorithm a derivation holds. The checker has judged each of these.

    A round computes a subtour cover. A payment is an index that pays for circuits of X or F.
    """

    calls: int
    runs: int
    rounds: int
    restarts: int
    payments: int

    def __str__(self) -> str:
        counts = zip(self._fields, self, strict=True)
        return ", ".join(f"{count} {name[:-1] if count == 1 else name}" for name, count in counts)


@dataclass(frozen=True)
class Verdict:
    """lower_bound ≤ best_bound ≤ optimum ≤ cost, in the input's units; or there is no solution.

    Attributes
    ----------
    problem
        What was solved, in words.
    cost
        The cost of the answer. It and both bounds are None only if the verdict is `infeasible`.
    lower_bound
        The value of the LP, or in routing the radial bound if that is larger. See `lp_optimal`.
    guarantee
        The ratio to `lower_bound` that the derivation was shown to keep, or None if there is none.
    rounded_cost
        The cost of the derivation's own answer, or None.
    optimal
        Whether no solution is cheaper. Then `best_bound` equals `cost`.
    kind
        Which problem it is: "visit-all", "stops", "routing" or "prizes".
    visit_once
        Whether revisits are forbidden. If so, the bounds say nothing about walks with revisits.
    best_bound
        The highest lower bound that is proved, branch and cut included.
    checked
        The numbers of `calls`, `runs`, `rounds`, `restarts` and `payments` in the derivation, or
        None. With no rounds, the guarantee holds although Svensson's algorithm had nothing to do.
    lp_optimal
        False if the certificate leaves out the LP's primal. Then `lower_bound` still holds, but
        comes from a feasible dual, and need not be the LP's value.
    """

    problem: str
    cost: Fraction | None
    lower_bound: Fraction | None
    guarantee: Fraction | None
    rounded_cost: Fraction | None
    optimal: bool
    kind: str = "visit-all"
    visit_once: bool = False
    best_bound: Fraction | None = None
    checked: Steps | None = None
    lp_optimal: bool = True

    def __post_init__(self) -> None:
        if self.best_bound is None:
            object.__setattr__(self, "best_bound", self.cost if self.optimal else self.lower_bound)

    @property
    def infeasible(self) -> bool:
        """Whether the certificate proves that the problem has no solution."""
        return self.cost is None

    @property
    def gap(self) -> Fraction | None:
        """cost / lower_bound − 1; None if infeasible, or if the cost is above a bound ≤ 0."""
        return _gap(self.cost, self.lower_bound)

    @property
    def best_gap(self) -> Fraction | None:
        """As `gap`, but to `best_bound`. It is 0 exactly if the answer is optimal."""
        return _gap(self.cost, self.best_bound)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for `json.dumps`. A number is a string such as "7/2", so it stays exact."""
        numbers = {name: getattr(self, name) for name in _NUMBERS}
        return {name: None if x is None else in_full(x) for name, x in numbers.items()} | {
            "optimal": self.optimal,
            "infeasible": self.infeasible,
            "verified": True,
            "checked": None if self.checked is None else self.checked._asdict(),
            "kind": self.kind,
            "visit_once": self.visit_once,
            "problem": self.problem,
            "lp_optimal": self.lp_optimal,
        }

    def __str__(self) -> str:
        return "\n".join(f"{name:<13}{text}" for name, text in self._lines())

    def _lines(self) -> list[tuple[str, str]]:
        if self.infeasible:
            return [("verdict", "infeasible: no solution exists"), ("problem", self.problem)]
        cost, lower_bound, best_bound = figures(self)
        gap = "unbounded" if self.best_gap is None else f"at most {percent(self.best_gap)}"
        source = "the LP" if self.lp_optimal else "a feasible dual"
        source += " or the radial bound" if self.kind == "routing" else ""
        caveat = "" if self.lp_optimal else "; it need not be the LP's value"
        ratio = "none claimed; only the gap is proved"
        if self.guarantee is not None:
            ratio = f"{at_most(self.guarantee)} times the lower bound"
        return [
            ("cost", at_most(cost)),
            ("best bound", at_least(best_bound)),
            ("proved gap", "none: the answer is optimal" if self.optimal else gap),
            ("lower bound", f"{at_least(lower_bound)}, from {source} alone{caveat}"),
            ("guarantee", ratio),
            *([] if self.checked is None else [("checked", str(self.checked))]),
            ("problem", self.problem),
        ]


class Figures(NamedTuple):
    cost: Fraction
    lower_bound: Fraction
    best_bound: Fraction


def figures(verdict: Verdict) -> Figures:
    """The three numbers that every verdict has, unless it is `infeasible`."""
    if verdict.cost is None or verdict.lower_bound is None or verdict.best_bound is None:
        raise ValueError("a problem without a solution has no cost and no bound")
    return Figures(verdict.cost, verdict.lower_bound, verdict.best_bound)


def _gap(cost: Fraction | None, bound: Fraction | None) -> Fraction | None:
    if cost is None or bound is None:
        return None
    if cost == bound:
        return Fraction(0)
    return cost / bound - 1 if bound > 0 else None


def in_full(value: Fraction) -> str:
    """As `str`, which refuses the thousands of digits that a quotient of two numbers can have."""
    whole = f"{Decimal(value.numerator):f}"
    return whole if value.denominator == 1 else f"{whole}/{Decimal(value.denominator):f}"


def percent(share: Fraction) -> str:
    """Rounded up, so that "at most" stays true."""
    hundredths = ceil(share * 10_000)
    return _decimal(hundredths, 2) + "%" if hundredths < 10**60 else "infinity"


def at_most(value: Fraction) -> str:
    """A short decimal for a cost: exact, or else rounded up and marked so."""
    return _short(value, ceil, "rounded up")


def at_least(value: Fraction) -> str:
    """A short decimal for a lower bound: exact, or else rounded down and marked so."""
    return _short(value, floor, "rounded down")


def _short(value: Fraction, rounded: Callable[[Fraction], int], mark: str) -> str:
    if value.denominator == 1:
        return in_full(value)
    places = 1
    while abs(value) * 10**places < 10 ** (_SHOWN_DIGITS - 1):
        places += 1
    for exact_places in range(1, places + _EXACT_DIGITS - _SHOWN_DIGITS + 1):
        if (units := value * 10**exact_places).denominator == 1:
            return _decimal(int(units), exact_places)
    return f"{_decimal(rounded(value * 10**places), places)} ({mark})"


def exact(value: Fraction) -> str:
    """A number that is not negative: a decimal if that is exact, or else a fraction."""
    if value.denominator == 1:
        return str(value)
    for places in range(1, 31):
        if 10**places % value.denominator == 0:
            return _decimal(int(value * 10**places), places)
    return f"{value} (about {_decimal(round(value * 1000), 3)})"


def _decimal(units: int, places: int) -> str:
    whole, part = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{Decimal(whole):f}.{part:0{places}}"
