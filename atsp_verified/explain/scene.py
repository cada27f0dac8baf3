"""The graph as the page draws it: the vertices, the answer, the LP's support and the family.

The page numbers vertices as the instance does. A path's new vertex comes after them, and
then the source and the sink of an open path.
"""

from fractions import Fraction
from itertools import pairwise

from atsp_verified.explain.comparisons import Comparison, Data, nearest_data
from atsp_verified.explain.derivation import CallRecord, RoundingRecord
from atsp_verified.explain.evidence import Evidence
from atsp_verified.explain.figures import figure
from atsp_verified.writers import layout
from atsp_verified.writers.answer import added_vertices, answer_of
from atsp_verified.writers.text import printable
from invariants.certificate import PrizeCollecting, Problem, Routing
from invariants.derivation.constants import power
from invariants.derivation.laminar import Laminar
from invariants.family import Region

_CALL_RULES = ("lift.cost", "priced.lift", "call.bound(T2)")
_BACKBONE_RULES = ("backbone.coverage", "backbone.cost", "priced.dearest", "priced.child")


def scene(evidence: Evidence) -> Data:
    """The instance itself must have passed the checker."""
    graph, record = evidence.certificate.instance, evidence.record
    n, answer = len(graph.labels), answer_of(evidence.certificate)
    data: Data = {"n": n, "support": [], "x": [], "fractional": []} | answer._asdict()
    data["amounts"] = _amounts(evidence.certificate.claim.problem)
    data["reduced"] = evidence.stops is not None
    # Where the answer leaves vertices out, the streets show what it passes by.
    data["streets"] = list(layout.streets(graph)) if data["reduced"] or not answer.routes else []
    added = added_vertices(evidence.certificate)
    data["added"] = list(range(n + 1, n + 1 + len(added)))
    if record is not None:
        data |= rounding(evidence.comparisons, record, page_vertices(evidence))

    travelled = [link for route in answer.routes for link in pairwise(route)]
    # Arcs between some stops are whole paths of the instance, and would distort it.
    same_arcs = record is not None and record.graph is graph
    drawn = travelled + (data["support"][: len(data["x"])] if same_arcs else [])
    points = layout.positions(graph, drawn)
    labels = [printable(label) for label in graph.labels]
    if answer.noun == "path":  # the new vertex goes above the picture, between the two ends
        middle = sum(points[answer.roles.get(end, 0)][0] for end in ("start", "end")) / 2
        top = max(y for _, y in points) + 0.12
        points.append((middle, top))
        points += [(middle + (0.15 if name == "sink" else -0.15), top) for name in added]
        labels += ["new", *added]
    return data | {"labels": labels, "points": points, "located": layout.has_coordinates(graph)}


def pair_scene(comparisons: list[Comparison], record: RoundingRecord) -> Data:
    """The pair of a single step, which has no answer."""
    graph, n = record.graph, len(record.graph.labels)
    data = rounding(comparisons, record, [*range(n)])
    labels = [printable(label) for label in graph.labels]
    points = layout.positions(graph, data["support"])
    return data | {"n": n, "added": [], "amounts": {}, "labels": labels, "points": points}


def page_vertices(evidence: Evidence) -> list[int]:
    """For each vertex of the walk's proof, its number on the page."""
    n, added = len(evidence.certificate.instance.labels), added_vertices(evidence.certificate)
    return [*(evidence.stops or range(n)), *range(n + 1, n + 1 + len(added)), n]


def _amounts(problem: Problem) -> dict[int, str]:
    if isinstance(problem, Routing):
        name, amounts = "demand", problem.demands
    elif isinstance(problem, PrizeCollecting):
        name, amounts = "penalty", problem.penalties
    else:
        return {}
    return {v: f"{name} {figure(Fraction(a, problem.denominator))}" for v, a in amounts}


def rounding(comparisons: list[Comparison], record: RoundingRecord, outer: list[int]) -> Data:
    """x, the family and the calls. `outer` gives each vertex its number on the page."""
    lp, laminar = record.lp, record.laminar
    arcs = lp.support if laminar is None else laminar.support
    data: Data = {
        "support": [(outer[tail], outer[head]) for tail, head, _ in arcs],
        "x": [figure(Fraction(arc.flow, lp.flow_unit)) for arc in lp.support],
        "fractional": [arc.flow % lp.flow_unit != 0 for arc in lp.support],
    }
    if laminar is None or record.constants is None:
        return data
    family = laminar.family
    regions = {region: i for i, region in enumerate([*family.blocks, *family.sets])}
    return data | {
        "power": power(record.constants),
        "order": [outer[v] for v in family.order],
        "weights": [_cost(laminar, family.vertex_weights[v]) for v in family.order],
        "sets": [_set(laminar, region, regions) for region in regions],
        "calls": _calls(comparisons, record, laminar, regions, outer),
    }


def _cost(laminar: Laminar, value: int) -> str:
    return figure(Fraction(value, laminar.unit))


def _set(laminar: Laminar, region: Region, regions: dict[Region, int]) -> Data:
    return {
        "start": region.start,
        "stop": region.stop,
        "parent": None if region.parent is None else regions[region.parent],
        "weight": _cost(laminar, region.weight),
        "mass": _cost(laminar, region.mass),
    }


def _calls(
    comparisons: list[Comparison],
    record: RoundingRecord,
    laminar: Laminar,
    regions: dict[Region, int],
    outer: list[int],
) -> list[Data]:
    at_step: dict[tuple[str, ...], list[Comparison]] = {}
    for case in comparisons:
        at_step.setdefault(case.place.steps, []).append(case)

    def backbone_step(call: CallRecord) -> tuple[str, ...]:
        if call.caller is None or call.task is None:
            return (*call.steps[:-1], "backbone")
        caller = record.calls[call.caller]
        return (*caller.steps, f"child {caller.missed.index(call.task.region)}")

    calls = []
    for call in record.calls:
        data: Data = {"caller": call.caller, "set": None}
        if call.task is not None:
            region = call.task.region
            data["set"] = regions[region]
            data["span"] = _cost(laminar, 2 * call.task.half_span)
            data["coverage"] = _cost(laminar, laminar.family.coverage(region, call.task.backbone))
        data |= {
            "missed": [regions[region] for region in call.missed],
            "origin": call.origin,
            "backbone": [outer[v] for v in call.backbone],
            "checks": nearest_data(at_step.get(backbone_step(call), []), *_BACKBONE_RULES)
            + nearest_data(at_step.get(call.steps, []), *_CALL_RULES),
            "run": None if call.run is None else call.run.data(),
        }
        calls.append(data)
    return calls
