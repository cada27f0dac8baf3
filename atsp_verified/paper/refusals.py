"""The checker's judge for the caller's input and for what-ifs, and its refusals in plain words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Unpack

from atsp_verified.errors import InputError
from atsp_verified.paper.text import sides
from invariants import Inequality, RejectedError
from invariants.judge import Collector
from invariants.place import Where
from invariants.rules import RULES

THEOREM_8 = ("step2.slack(9)", "step2.circuit(11)", "step2.index(10)")
ONCE = ("ledger.connectors-once(P9)", "ledger.circuits-once(L10)")
TOTALS = ("ledger.connectors(P9)", "ledger.circuits(L10)", "ledger.bound(14)", "run.bound(T3)")

# The paper's claims. Nothing in the checker relies on them, so a what-if may go on past them.
CLAIMS = (
    "budget.spread(2)",
    "budget.vertex(3)",
    "initialization.light",
    "cover.cost(4)",
    "cover.degree(5)",
    "restart.costly(6)",
    "restart.slack(7)",
    "restart.merged(13)",
    "restart.potential(8)",
    "step2.no-restart(7)",
    *THEOREM_8,
    "step3.slack",
    "step3.no-more",
    *ONCE,
    *TOTALS,
)


class RuleError(RejectedError, InputError):
    """A pair, initialization or cover of the caller's breaks a rule of the checker.

    It is both an `InputError` and a `RejectedError`, with the `rule` and its `place`.
    """

    def __str__(self) -> str:
        at = f", at {self.place.subject}" if self.place.subject else ""
        detail = f": {self.detail}" if self.detail else ""
        return f"{self.step} breaks the rule {self.rule} ({RULES[self.rule]}){at}{detail}"


class Notary(Collector):
    """Takes down every inequality, and stops only where the checker could not go on."""

    def __init__(self, labels: Sequence[str]) -> None:
        super().__init__(excused=CLAIMS)
        self._labels = labels
        self._payments: Counter[tuple[str, int]] = Counter()

    def require(self, rule: str, holds: bool, failure: str, **where: Unpack[Where]) -> None:
        if rule in ONCE:  # so that paying twice is a broken inequality too: 2 ≤ 1
            self._payments[rule, where["index"]] += 1
            times = Fraction(self._payments[rule, where["index"]])
            where["vertices"] = [*where["vertices"]]
            self.note(Inequality(rule, times, Fraction(1), self.place(**where)))
        super().require(rule, holds, failure, **where)

    def observe(self, event: str, **facts: object) -> None:
        if event == "restart":
            self._payments.clear()

    def take(self) -> tuple[Inequality, ...]:
        """All that was decided since the last time."""
        taken, self.inequalities, self.broken = tuple(self.inequalities), [], []
        return taken

    @contextmanager
    def refusing(self, what: str) -> Iterator[None]:
        """Inside, the first broken rule of any kind is the caller's mistake."""
        try:
            yield
            self.conclude()
        except RejectedError:
            error = self.broken[0]
            # The checker's own detail counts in the certificate's numbers and units.
            false = (sides(i) for i in self.inequalities if i.rule == error.rule and not i.holds)
            detail = next((f"{text} is false" for text in false), "")
            raise RuleError(what, error.rule, detail, error.place) from None
