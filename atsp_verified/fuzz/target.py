"""A property with its instances, and the tally of what the accepted ones have exercised."""

from collections import Counter
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, get_type_hints

from hypothesis import strategies as st

from atsp_verified import events
from atsp_verified.paper.refusals import ONCE
from atsp_verified.paper.text import sides
from invariants import Inequality
from invariants.judge import Judge, Number
from invariants.rules import RULES

Alpha = Fraction | None

# Near the limit 3 + 2√2 the exponent p is in the thousands, and for a large α it is 8.
alphas = st.sampled_from([None, None, None, *map(Fraction, ("6", "7", "20", "5.83"))])


class PropertyError(AssertionError):
    """A statement that a property makes beyond the checker's rules is false."""


def expect(holds: bool, statement: str) -> None:
    """Unlike `assert`, this also counts under `python -O`."""
    if not holds:
        raise PropertyError(f"expected that {statement}")


@dataclass
class Tally:
    """`margins` has, for each inequality left ≤ right, the least (right − left) / right seen.

    An inequality counts only where its left side is positive: the other cases test nothing.
    """

    instances: Counter[str] = field(default_factory=Counter)
    branches: Counter[str] = field(default_factory=Counter)
    inequalities: Counter[str] = field(default_factory=Counter)
    margins: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # on one case, so they are not added up

    def margin(self, rule: str) -> float:
        """A rule that was never decided counts as farther from failing than any that was."""
        return self.margins.get(rule, 2.0)

    def narrow(self, rule: str, margin: float) -> None:
        self.margins[rule] = min(margin, self.margins.get(rule, margin))

    def add(self, other: "Tally") -> None:
        self.instances.update(other.instances)
        self.branches.update(other.branches)
        self.inequalities.update(other.inequalities)
        for rule, margin in other.margins.items():
            self.narrow(rule, margin)


class Watcher(Judge):
    """The checker's judge, taking notes."""

    def __init__(self) -> None:
        super().__init__()
        self.tally = Tally()

    def decide(self, inequalities: Iterable[Inequality], own: Container[str] = RULES) -> None:
        """Fail on the first broken one of the property's own rules. All that hold count."""
        for case in inequalities:
            if case.holds:
                self.record(case.rule, case.left, case.right)
            elif case.rule in own:
                twice = f"index {case.place.index} pays twice"
                detail = twice if case.rule in ONCE else f"{sides(case)} is false"
                self.reject(case.rule, detail, case.place)

    def record(self, rule: str, left: Number | None, right: Number | None) -> None:
        if left is not None and right is not None and left.numerator > 0 < right.numerator:
            whole = right.numerator * left.denominator
            room = max(0, whole - left.numerator * right.denominator)
            self.tally.inequalities[rule] += 1
            self.tally.narrow(rule, room / whole)


@dataclass(frozen=True)
class Target:
    """`holds(case, judge)` raises unless the property holds. A case is a dataclass of plain data.

    `share` is the target's number of instances, relative to the others.
    """

    holds: Callable[[Any, Watcher], None]
    cases: st.SearchStrategy[Any]
    share: int

    @property
    def name(self) -> str:
        return self.holds.__name__

    @property
    def case_type(self) -> Any:
        return get_type_hints(self.holds)["case"]

    def run(self, case: object) -> Tally:
        """Only an accepted case returns, so a tally holds no branch that was not accepted."""
        judge, listener = Watcher(), events.Listener()
        with events.listening(listener):
            self.holds(case, judge)
        judge.tally.instances[self.name] = 1
        judge.tally.branches = listener.branches
        return judge.tally
