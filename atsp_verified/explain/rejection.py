"""A rejection for people: what broke, and where, in the names that the user knows."""

from collections.abc import Sequence

from atsp_verified.explain.comparisons import Data
from atsp_verified.explain.evidence import Evidence, Work
from atsp_verified.explain.figures import counted, figure
from invariants import Place, RejectedError
from invariants.certificate import RoutingProof
from invariants.rules import RULES

_MOST_NAMES = 12


def entries(evidence: Work, error: RejectedError) -> list[tuple[str, str]]:
    place = error.place
    lines = [("step", error.step), ("rule", error.rule), ("demands", RULES[error.rule])]
    if subject := _subject(evidence, place):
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


def _subject(evidence: Work, place: Place) -> str:
    """A set that the failing call has contracted is one node, and goes by its name on the page."""
    named, sets = set(place.vertices), {}
    if evidence.record is not None and place.call is not None:
        contracted = evidence.record.contracted(place.call).items()
        sets = {name: members for name, members in contracted if named.issuperset(members)}
    inside = {label for members in sets.values() for label in members}
    vertices = [repr(label) for label in place.vertices if label not in inside]
    nodes = [f"{name} = {{{_some([*map(repr, members)])}}}" for name, members in sets.items()]
    arcs = [f"{tail!r} -> {head!r}" for tail, head in place.arcs]
    parts = [
        place.route is not None and f"route {place.route}",
        place.index is not None and f"index {place.index}",
        _listed("vertex", "vertices", vertices),
        _listed("contracted set", "contracted sets", nodes),
        _listed("arc", "arcs", arcs),
    ]
    return "; ".join(part for part in parts if part)


def _listed(one: str, many: str, names: Sequence[str]) -> str:
    return f"{one if len(names) == 1 else many} {_some(names)}" if names else ""


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more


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
