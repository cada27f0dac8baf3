"""Run the checker, and keep all that it decides and works out on the way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from atsp_verified.explain.bounds import SearchRecord
from atsp_verified.explain.comparisons import Comparison, problem_units, walk_units
from atsp_verified.explain.derivation import RoundingRecord
from invariants import Certificate, Inequality, RejectedError, Verdict
from invariants.certificate import Graph, PrizeCollecting, Routing, Search
from invariants.claims import judge_decoded
from invariants.judge import Judge, Number


class Part(NamedTuple):
    """A piece of the answer, against what the analysis allows it."""

    name: str
    comparison: Comparison
    limit: str | None = None  # the right side in words


@dataclass
class Evidence:
    certificate: Certificate
    outcome: Verdict | RejectedError = field(init=False)
    counts: Counter[str] = field(default_factory=Counter)  # how often each rule was decided
    comparisons: list[Comparison] = field(default_factory=list)
    failed: Comparison | None = None  # the broken rule, if that is an inequality
    units: dict[str, int] = field(default_factory=dict)  # of the rules on scaled integers
    record: RoundingRecord | None = None  # None if the checker stopped before a walk's proof
    search: SearchRecord | None = None
    # Only for a problem that reduces to a tour: that tour's vertices, and the way back from it.
    stops: Sequence[int] | None = None
    quantities: list[tuple[str, Fraction]] = field(default_factory=list)
    reduction: list[Part] = field(default_factory=list)


def examine(certificate: Certificate) -> Evidence:
    """The certificate must come from `load` or `decode`. A rejection is evidence too."""
    evidence = Evidence(certificate, units=problem_units(certificate))
    watcher = _Watcher(evidence)
    try:
        evidence.outcome = judge_decoded(certificate, None, watcher)
    except RejectedError as rejection:
        evidence.outcome = rejection
        if watcher.latest is not None and watcher.latest.rule == rejection.rule:
            evidence.failed = watcher.latest
        if evidence.record is not None:
            evidence.record.fail(rejection, evidence.failed)
    return evidence


class _Watcher(Judge):
    def __init__(self, evidence: Evidence) -> None:
        super().__init__()
        self.latest: Comparison | None = None  # None after a rule that is no inequality
        self._evidence = evidence
        self._sides = Fraction(0), Fraction(0)
        self._reported = 0

    def record(self, rule: str, left: Number | None, right: Number | None) -> None:
        self._evidence.counts[rule] += 1
        self.latest = None
        if left is not None and right is not None:
            unit = self._evidence.units.get(rule, 1)
            self._sides = Fraction(left, unit), Fraction(right, unit)

    def wants(self, rule: str) -> bool:
        return True

    def note(self, case: Inequality) -> None:
        priced = self._evidence.record is not None and self._evidence.record.priced
        self.latest = Comparison(case.rule, *self._sides, case.place, case.strict, priced)
        self._evidence.comparisons.append(self.latest)

    def observe(self, event: str, **facts: Any) -> None:
        evidence = self._evidence
        since = evidence.comparisons[self._reported :]
        if event == "run":
            since = [_over(facts["start"].budgets.denominator, case) for case in since]
            evidence.comparisons[self._reported :] = since
        self._reported = len(evidence.comparisons)
        if event == "distances":
            evidence.stops = facts["stops"]
        elif event == "quantity":
            evidence.quantities.append((facts["name"], facts["value"]))
        elif event == "link":
            evidence.reduction.append(Part(facts["name"], since[-1], facts["formula"]))
        elif event == "walk":
            evidence.units |= walk_units(facts["graph"], facts["proof"])
            evidence.record = RoundingRecord(facts["graph"], facts["problem"].ends, facts["proof"])
        elif event == "search":
            self._begin_search(facts["graph"], facts["search"])
        elif event in ("rows", "fix", "leaf"):
            if evidence.search is not None:
                evidence.search.observe(event, facts)
        elif evidence.record is not None:
            evidence.record.observe(event, tuple(self.steps), since, facts)

    def _begin_search(self, graph: Graph, search: Search) -> None:
        """One for the inner tour of routes or prizes bounds only that tour, and is left out."""
        evidence = self._evidence
        problem, walk = evidence.certificate.claim.problem, evidence.record
        if isinstance(problem, Routing | PrizeCollecting) and walk and walk.graph is graph:
            return
        evidence.search = SearchRecord(graph, search, depot=isinstance(problem, Routing))


def _over(denominator: int, case: Comparison) -> Comparison:
    """The checker decides (3) on numerators, whose denominator we learn only afterwards."""
    if case.rule != "budget.vertex(3)":
        return case
    return replace(case, left=case.left / denominator, right=case.right / denominator)
