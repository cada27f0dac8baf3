"""Run the checker, and keep all that it decides and works out on the way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from atsp_verified.explain.bounds import SearchRecord
from atsp_verified.explain.comparisons import Comparison
from atsp_verified.explain.derivation import RoundingRecord
from invariants import Certificate, Inequality, RejectedError, Verdict
from invariants.certificate import Graph, PrizeCollecting, Routing, Search, VisitAll, WalkProof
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
    record: RoundingRecord | None = None  # None if the checker stopped before a walk's proof
    search: SearchRecord | None = None
    # Only for a problem that reduces to a tour: that tour's vertices, and the way back from it.
    stops: Sequence[int] | None = None
    quantities: list[tuple[str, Fraction]] = field(default_factory=list)
    reduction: list[Part] = field(default_factory=list)

    @property
    def failed(self) -> Comparison | None:
        """The broken rule, if that is an inequality."""
        return next((case for case in self.comparisons[-1:] if not case.holds), None)


def examine(certificate: Certificate) -> Evidence:
    """The certificate must come from `load` or `decode`. A rejection is evidence too."""
    evidence = Evidence(certificate)
    try:
        evidence.outcome = judge_decoded(certificate, None, _Watcher(evidence))
    except RejectedError as rejection:
        evidence.outcome = rejection
        if evidence.record is not None:
            evidence.record.fail(rejection, evidence.failed)
    return evidence


class _Watcher(Judge):
    def __init__(self, evidence: Evidence) -> None:
        super().__init__()
        self._evidence = evidence
        self._reported = 0

    def record(self, rule: str, left: Number | None, right: Number | None) -> None:
        self._evidence.counts[rule] += 1

    def wants(self, rule: str) -> bool:
        return True

    def note(self, case: Inequality) -> None:
        priced = self._evidence.record is not None and self._evidence.record.priced
        shown = Comparison(case.rule, case.left, case.right, case.place, case.strict, priced)
        self._evidence.comparisons.append(shown)

    def observe(self, event: str, **facts: Any) -> None:
        evidence = self._evidence
        since = evidence.comparisons[self._reported :]
        self._reported = len(evidence.comparisons)
        if event == "distances":
            evidence.stops = facts["stops"]
        elif event == "quantity":
            evidence.quantities.append((facts["name"], facts["value"]))
        elif event == "link":
            evidence.reduction.append(Part(facts["name"], since[-1], facts["formula"]))
        elif event == "walk":
            evidence.record = _record_of(facts["graph"], facts["problem"], facts["proof"])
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


def _record_of(graph: Graph, problem: VisitAll, proof: WalkProof) -> RoundingRecord:
    if (derivation := proof.derivation) is None:
        return RoundingRecord(graph, problem.ends, proof.lp, None, None)
    return RoundingRecord(graph, problem.ends, proof.lp, derivation.constants, derivation.rounding)
