"""The constants and tests of the algorithm, which a what-if may change."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import SupportsFloat

from atsp_verified.errors import InputError
from atsp_verified.readers import exact_number, shown
from atsp_verified.rounding.constants import DEFAULT, best_gamma
from invariants.derivation import bounds
from invariants.derivation.constants import AS_PUBLISHED, MAX_POWER, WhatIf

Number = SupportsFloat | str  # such as 3, 0.1, Fraction(1, 3) or "1/3"

_TESTS = ("(6)", "(7)")
_TOLERANCE = Fraction(9, 1000)


@dataclass(frozen=True, init=False)
class Rules:
    """The paper's rules, or what if they were different?

    Attributes
    ----------
    gamma, epsilon
        γ and ε. They need not meet the paper's conditions, but γ(1 − ε) must exceed 1.
    visits
        The 2 in (5). The bounds of (10), Lemma 10, (14) and Theorem 3 follow it.
    threshold
        The share of its index's slack that an X circuit may cost, as in section 5.1.
    skip
        The tests that Step 2 leaves out: "(6)", "(7)" or both.

    Examples
    --------
    >>> round(float(Rules().alpha), 3), round(float(Rules(visits=3).alpha), 3)
    (5.853, 7.569)
    """

    gamma: Fraction
    epsilon: Fraction
    visits: int | Fraction
    threshold: Fraction
    skip: tuple[str, ...]

    def __init__(
        self,
        gamma: Number = DEFAULT.gamma,
        epsilon: Number = DEFAULT.epsilon,
        visits: Number = bounds.VISITS,
        threshold: Number = 1,
        skip: Iterable[str] = (),
    ) -> None:
        self.__dict__.update(
            gamma=exact_number(gamma, "gamma"),
            epsilon=exact_number(epsilon, "epsilon"),
            visits=_visits(visits),
            threshold=exact_number(threshold, "threshold"),
            skip=_tests(skip),
        )
        if not Fraction(2, MAX_POWER) <= self.epsilon < 1:
            least = Fraction(2, MAX_POWER)
            raise InputError(f"epsilon: expected {least} <= epsilon < 1, found {shown(epsilon)}")
        if self.gamma * (1 - self.epsilon) <= 1:
            raise InputError("gamma: (6) and (10) mean nothing unless gamma * (1 - epsilon) > 1")

    @property
    def alpha(self) -> Fraction:
        """The least α that the paper's analysis gives for these rules, if its lemmas still hold."""
        return bounds.least_alpha(self.gamma, self.epsilon, self.visits, self.threshold)

    @property
    def p(self) -> int:
        """The exponent in Φ."""
        return ceil(2 / self.epsilon)

    @property
    def least_threshold(self) -> Fraction:
        """The least threshold for which the proof of Lemma 10 works: 1/(γ(1 − ε) − 1)."""
        return bounds.circuit_factor(self.gamma, self.epsilon) - 1

    @property
    def as_published(self) -> bool:
        """Whether the paper allows these rules. It leaves some room for γ and ε."""
        admissible = self.gamma >= bounds.least_gamma(self.epsilon)
        return admissible and self.epsilon <= bounds.MAX_EPSILON and what_if(self) == AS_PUBLISHED


def what_if(rules: Rules) -> WhatIf:
    return WhatIf(rules.visits, rules.threshold, rules.skip)


def _visits(given: Number) -> int | Fraction:
    visits = exact_number(given, "visits")
    if visits < 1:
        raise InputError(f"visits: expected a number of at least 1, found {shown(given)}")
    return int(visits) if visits.denominator == 1 else visits


def _tests(given: Iterable[str]) -> tuple[str, ...]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for name in names:
        if name not in _TESTS:
            raise InputError(f"skip: expected '(6)' or '(7)', found {shown(name)}")
    return tuple(name for name in _TESTS if name in names)


def best_rules(visits: Number = bounds.VISITS) -> Rules:
    """Rational γ and ε whose `alpha` is within 0.01 of the best for this number in (5).

    The best is (1 + √visits)², at γ = 1 + √visits as ε tends to 0. No choice reaches it.

    Returns
    -------
    Rules
        With the largest ε of the form 2/p that comes so near.

    Examples
    --------
    >>> round(float(best_rules(visits=1).alpha), 2)
    4.01

    References
    ----------
    The end of the paper's section 4. docs/audit.md has the proof of the formula.
    """
    count = _visits(visits)

    def rules_for(p: int) -> Rules:
        return Rules(best_gamma(Fraction(2, p), count), Fraction(2, p), count)

    def is_near(p: int) -> bool:
        twice_the_root = rules_for(p).alpha - _TOLERANCE - 1 - count
        return twice_the_root <= 0 or twice_the_root**2 <= 4 * count

    powers = range(8, MAX_POWER + 1)  # ε ≤ 1/4
    place = bisect_left(powers, True, key=is_near)
    if place == len(powers):
        raise InputError(f"visits: {shown(visits)} would need an exponent p above {MAX_POWER:,}")
    return rules_for(powers[place])
