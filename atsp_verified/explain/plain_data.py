"""The checker's work as data for other programs. Exact numbers are strings, such as "7/2"."""

from atsp_verified.explain.bounds import Bound, SearchRecord
from atsp_verified.explain.comparisons import Data
from atsp_verified.explain.evidence import Evidence
from atsp_verified.explain.single_step import StepEvidence
from invariants import Inequality, RejectedError
from invariants.verdict import in_full


def as_data(evidence: Evidence | StepEvidence) -> Data:
    """It begins as the output of `check --json` does."""
    accepted = not isinstance(evidence.outcome, RejectedError)
    search = evidence.search if accepted and isinstance(evidence, Evidence) else None
    return evidence.outcome.to_dict() | {
        "checks": dict(evidence.counts),
        "search": search and _search(search),
        "inequalities": [_inequality(case) for case in evidence.comparisons],
    }


def _inequality(case: Inequality) -> Data:
    return {
        "rule": case.rule,
        "left": in_full(case.left),
        "right": in_full(case.right),
        "strict": case.strict,
        "holds": case.holds,
        "place": case.place.to_dict(),
    }


def _search(record: SearchRecord) -> Data:
    def proved(bound: Bound) -> Data:
        return {"bound": in_full(bound.proved), "cuts": len(record.cuts_of(bound.dual))}

    return {
        "stages": [proved(stage) | {"arcs": stage.arcs} for stage in record.stages],
        "cases": [
            proved(record.leaves[node]) | {"node": node, "conditions": conditions}
            for node, conditions in record.cases()
        ],
    }
