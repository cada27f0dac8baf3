"""Every rule is decided here, so that a rejection always names its step, rule and both sides."""

from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import takewhile
from math import log10
from operator import eq
from typing import Any, Unpack

from invariants.place import Inequality, Place, Where, locate
from invariants.rules import RULES

Number = int | Fraction

_SHOWN = 8  # items of a list in a message


class AtspError(Exception):
    """The base of every error that the checker or the solver raises on purpose."""


class CertificateError(AtspError):
    """The certificate proves nothing."""


class MalformedError(CertificateError):
    """It is not a certificate in a known format, or it is past a limit."""


class RejectedError(CertificateError):
    """It is well-formed, but breaks a rule.

    Attributes
    ----------
    step, rule
        The part of the proof, and the name of the rule.
    detail
        What was found, in the certificate's own numbers: there, vertices count from 0.
    place
        Where that is, in the labels of the instance.
    """

    def __init__(self, step: str, rule: str, detail: str, place: Place | None = None) -> None:
        super().__init__(step, rule, detail)
        self.step, self.rule, self.detail = step, rule, detail
        self.place = place or Place(tuple(step.split(" > ")))

    def __str__(self) -> str:
        subject = self.place.subject
        at = f"{self.step} ({subject})" if subject else self.step
        # Beside labels, the detail's positions would be taken for labels too.
        mind = "; in the certificate's own numbers" * bool(self.place.vertices or self.place.arcs)
        return f"at {at}, rule {self.rule} ({RULES[self.rule]}){mind}: {self.detail}"

    def to_dict(self) -> dict[str, Any]:
        """Plain data for `json.dumps`, as `check --json` prints it."""
        reason = {"step": self.step, "rule": self.rule, "detail": self.detail}
        return {"verified": False, **reason, "place": self.place.to_dict()}


class Judge:
    """Stops at the first broken rule. Reports watch it work through `record` and `observe`.

    A rule's place is only worked out if it is asked for, so its vertices and arcs may be lazy.
    """

    def __init__(self) -> None:
        self.steps: list[str] = []
        self._where = Where()
        self._labels: Sequence[str] | None = None

    @contextmanager
    def step(self, name: str, **where: Unpack[Where]) -> Iterator[None]:
        """The rules inside share this place, so its vertices and arcs must not be lazy."""
        outer, self._where = self._where, self._where | where
        self.steps.append(name)
        try:
            yield
        finally:
            self.steps.pop()
            self._where = outer

    @contextmanager
    def labelled(self, labels: Sequence[str]) -> Iterator[None]:
        """Inside, vertex v is the user's labels[v]. Any other vertex is the proof's own."""
        outer, self._labels = self._labels, labels
        try:
            yield
        finally:
            self._labels = outer

    def place(self, **where: Unpack[Where]) -> Place:
        return locate(self.steps, self._where | where, self._labels)

    def require(self, rule: str, holds: bool, failure: str, **where: Unpack[Where]) -> None:
        self.record(rule, None, None)
        if not holds:
            self.reject(rule, failure, self.place(**where))

    def equal(
        self, rule: str, found: object, expected: object, about: str, **where: Unpack[Where]
    ) -> None:
        self.record(rule, None, None)
        if found != expected:
            if isinstance(found, tuple | list) and isinstance(expected, tuple | list):
                alike = len(list(takewhile(bool, map(eq, found, expected))))
                if alike >= _SHOWN:  # or both sides would look the same
                    about += f", after {alike} equal items,"
                    found, expected = found[alike:], expected[alike:]
            detail = f"{about} is {show(found)}, but must be {show(expected)}"
            self.reject(rule, detail, self.place(**where))

    def at_most(
        self,
        rule: str,
        left: Number,
        right: Number,
        about: str,
        unit: Number = 1,
        **where: Unpack[Where],
    ) -> None:
        """If the sides are scaled, `unit` is what stands for 1."""
        self._compare(rule, left, right, unit, False, about, where)

    def below(
        self,
        rule: str,
        left: Number,
        right: Number,
        about: str,
        unit: Number = 1,
        **where: Unpack[Where],
    ) -> None:
        self._compare(rule, left, right, unit, True, about, where)

    def _compare(
        self,
        rule: str,
        left: Number,
        right: Number,
        unit: Number,
        strict: bool,
        about: str,
        where: Where,
    ) -> None:
        self.record(rule, left, right)
        holds = left < right if strict else left <= right
        if holds and not self.wants(rule):
            return
        place = self.place(**where)
        self.note(Inequality(rule, Fraction(left, unit), Fraction(right, unit), place, strict))
        if not holds:
            sign = "<" if strict else "<="
            self.reject(rule, f"{about}: {show(left)} {sign} {show(right)} is false", place)

    def reject(self, rule: str, detail: str, place: Place | None = None) -> None:
        place = place or self.place()
        raise RejectedError(place.step, rule, detail, place)

    def conclude(self) -> None:
        """Called before any verdict is given. It raises if a rule was broken and passed over."""

    def record(self, rule: str, left: Number | None, right: Number | None) -> None:
        """A rule is about to be decided; an inequality comes with its two sides."""

    def wants(self, rule: str) -> bool:
        """Whether `note` is to hear of this inequality even if it holds."""
        return False

    def note(self, inequality: Inequality) -> None:
        """An inequality that is wanted, or broken, with its place."""

    def observe(self, event: str, **facts: object) -> None:
        """The checker has worked something out that a report may want to show."""


class Collector(Judge):
    """Keeps every inequality. For a what-if, it goes on past the rules that are `excused`.

    These end up in `broken`, and then there is no verdict. Excuse no rule that guards an index or
    a limit: what follows it relies on it.
    """

    def __init__(self, excused: Container[str] = ()) -> None:
        super().__init__()
        self.inequalities: list[Inequality] = []
        self.broken: list[RejectedError] = []
        self._excused = excused

    def wants(self, rule: str) -> bool:
        return True

    def note(self, inequality: Inequality) -> None:
        self.inequalities.append(inequality)

    def reject(self, rule: str, detail: str, place: Place | None = None) -> None:
        try:
            super().reject(rule, detail, place)
        except RejectedError as error:
            self.broken.append(error)
            if rule not in self._excused:
                raise

    def conclude(self) -> None:
        if self.broken:
            raise self.broken[0]


def show(value: object) -> str:
    """One short line, even for numbers that Python would refuse to print."""
    if isinstance(value, tuple | list):
        more = ", ..." if len(value) > _SHOWN else ""
        return f"[{', '.join(map(show, value[:_SHOWN]))}{more}]"
    if isinstance(value, Number) and max(abs(value.numerator), value.denominator) > 10**60:
        exponent, digits = divmod(log10(abs(value.numerator)) - log10(value.denominator), 1)
        return f"about {'-' * (value < 0)}{10**digits:.6f}e{exponent:.0f}"
    return str(value)
