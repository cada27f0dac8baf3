"""Run the checker, and keep all that it decides and works out on the way."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from atsp_verified.explain.bounds import SearchRecord
from atsp_verified.explain.comparisons import Comparison
from atsp_verified.explain.derivation import RoundingRecord
from invariants import Certificate, Inequality, RejectedError, Verdict
from invariants.certificate import Graph, PrizeCollecting, Routing, Search, VisitAll, WalkProof
from invariants.claims import judge_decoded
from invariants.judge import Judge, Number

_Accepted = TypeVar("_Accepted")


class Part(NamedTuple):
    """A piece of the answer, against what the analysis allows it."""

    name: str
    comparison: Comparison
    limit: str | None = None  # the right side in words


@dataclass(kw_only=True)
class Work:
    """What the checker did on any kind of certificate."""

    counts: Counter[str] = field(default_factory=Counter)  # how often each rule was decided
    comparisons: list[Comparison] = field(default_factory=list)
    record: RoundingRecord | None = None  # None if the checker stopped before a walk's proof

    @property
    def failed(self) -> Comparison | None:
        """The broken rule, if that is an inequality."""
        return next((case for case in self.comparisons[-1:] if not case.holds), None)


class Watcher(Judge):
    def __init__(self, work: Work) -> None:
        super().__init__()
        self.work, self._reported = work, 0

    def watch(self, check: Callable[[Judge], _Accepted]) -> _Accepted | RejectedError:
        """A rejection is an outcome too."""
        try:
            return check(self)
        except RejectedError as rejection:
            if self.work.record is not None:
                self.work.record.fail(rejection, self.work.failed)
            return rejection

    def record(self, rule: str, left: Number | None, right: Number | None) -> None:
        self.work.counts[rule] += 1

    def wants(self, rule: str) -> bool:
        return True

    def note(self, case: Inequality) -> None:
        priced = self.work.record is not None and self.work.record.priced
        shown = Comparison(case.rule, case.left, case.right, case.place, case.strict, priced)
        self.work.comparisons.append(shown)

    def observe(self, event: str, **facts: Any) -> None:
        since = self.work.comparisons[self._reported :]
        self._reported = len(self.work.comparisons)
        self.hear(event, since, facts)

    def hear(self, event: str, since: list[Comparison], facts: dict[str, Any]) -> None:
        """`since` holds the inequalities decided since the event before."""
        if self.work.record is not None:
            self.work.record.observe(event, tuple(self.steps), since, facts)


@dataclass
class Evidence(Work):
    """The work on the certificate of an answer."""

    certificate: Certificate
    outcome: Verdict | RejectedError = field(init=False)
    search: SearchRecord | None = None
    # Only for a problem that reduces to a tour: that tour's vertices, and the way back from it.
    stops: Sequence[int] | None = None
    quantities: list[tuple[str, Fraction]] = field(default_factory=list)
    reduction: list[Part] = field(default_factory=list)


def examine(certificate: Certificate) -> Evidence:
    """The certificate must come from `load` or `decode`."""
    evidence = Evidence(certificate)
    watcher = _AnswerWatcher(evidence)
    evidence.outcome = watcher.watch(lambda judge: judge_decoded(certificate, None, judge))
    return evidence


class _AnswerWatcher(Watcher):
    def __init__(self, evidence: Evidence) -> None:
        super().__init__(evidence)
        self._evidence = evidence

    def hear(self, event: str, since: list[Comparison], facts: dict[str, Any]) -> None:
        evidence = self._evidence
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
        else:
            super().hear(event, since, facts)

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
