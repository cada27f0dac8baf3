"""A rejection for people: what broke, and where, in the names that the user knows."""

from collections.abc import Sequence

from atsp_verified.explain.comparisons import Data
from atsp_verified.explain.evidence import Evidence, Work
from atsp_verified.explain.figures import counted, figure
from invariants import Place, RejectedError
from invariants.certificate import RoutingProof
from invariants.rules import RULES


def entries(evidence: Work, error: RejectedError) -> list[tuple[str, str]]:
    place = error.place
    lines = [("step", error.step), ("rule", error.rule), ("demands", RULES[error.rule])]
    if subject := _subject(place):
        lines.append(("where", subject))
    if evidence.failed is not None:
        lines.append(("that is", f"{evidence.failed} is false, in the input's units"))
    if evidence.failed is None and not (place.vertices or place.arcs):
        lines.append(("found", error.detail))
    else:
        lines.append(
            ("in the file", f"{error.detail} (in the certificate's own numbering and scale)")
        )
    passed = counted(evidence.counts.total() - (error.rule in evidence.counts), "check")
    return [*lines, ("before it", f"{passed} passed"), ("not proved", _claimed(evidence))]


def _claimed(evidence: Work) -> str:
    if not isinstance(evidence, Evidence):
        return "that this is a step of Svensson's algorithm"
    claim = evidence.certificate.claim
    numbers = {"cost": claim.cost, "lower bound": claim.lower_bound, "best bound": claim.best_bound}
    stated = [f"{name} {figure(value)}" for name, value in numbers.items() if value is not None]
    return ", ".join(stated) or "that there is no solution"


def _subject(place: Place) -> str:
    route = "" if place.route is None else f"route {place.route}"
    return "; ".join(filter(None, [route, place.subject]))


def marks(evidence: Work, labels: Sequence[str], place: Place) -> Data:
    """What the map is to mark. The labels must have passed the checker."""
    number = {label: v for v, label in enumerate(labels)}
    data: Data = {
        "vertices": [number[label] for label in place.vertices],
        "arcs": [(number[tail], number[head]) for tail, head in place.arcs],
        "call": place.call,
        "route": place.route,
    }
    proof = evidence.certificate.proof if isinstance(evidence, Evidence) else None
    if place.route is not None and isinstance(proof, RoutingProof) and "split" in place.steps:
        data["split"] = proof.split[place.route - 1].walk  # which is no route of the answer
    return data
