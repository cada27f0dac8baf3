"""What the three problems share: a tour on distances, and a chain from its bound to their cost.

A judge that observes gets the whole argument, in order, from three events:

- "distances" (stops, graph): the events of a plain tour follow, and are about this graph;
- "quantity" (name, value): a number in the input's units that the chain refers to by name;
- "link" (rule, name, value, formula, limit): value ≤ limit, where the formula spells the limit.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from invariants.certificate import (
    Amount,
    Ends,
    Graph,
    Vertex,
    VisitAll,
    WalkProof,
)
from invariants.codec import misnumbered
from invariants.instance import granularity
from invariants.judge import Judge
from invariants.problems.distances import distance_graph
from invariants.verdict import Steps
from invariants.walks import Established, check_walk_proof


class StopsTour(NamedTuple):
    """What the proof on the distances among some stops establishes."""

    cost: Fraction
    lp: Fraction
    ratio: Fraction
    rounded_cost: Fraction
    granularity: Fraction  # a cheapest walk through the stops in any order costs a multiple
    best_bound: Fraction = Fraction(0)
    checked: Steps | None = None


def check_walk_on_distances(
    graph: Graph, stops: Sequence[Vertex], ends: Ends | None, proof: WalkProof, judge: Judge
) -> tuple[Established, Graph]:
    """What the proof shows, and the distance graph. The stops must rise, and include the ends."""
    with judge.step("tour of the stops"):
        distances = distance_graph(graph, stops, judge)
        problem = VisitAll(ends and Ends(*map(stops.index, ends)), once=False)
        failure = misnumbered(proof, len(stops), "tour")
        judge.require("stops.numbering", not failure, failure)
        judge.observe("distances", stops=stops, graph=distances)
        with judge.labelled(distances.labels):
            return check_walk_proof(distances, problem, proof, judge), distances


def check_tour_of_stops(
    graph: Graph, stops: Sequence[Vertex], ends: Ends | None, proof: WalkProof, judge: Judge
) -> StopsTour:
    """As `check_walk_on_distances`, where a guarantee is to rest on the tour."""
    proved, distances = check_walk_on_distances(graph, stops, ends, proof, judge)
    cost, lp, best, ratio, rounded, checked, _ = proved
    with judge.step("tour of the stops"):
        judge.require("stops.derivation", ratio is not None, "the tour has no derivation")
    step = granularity(distances)
    tour = StopsTour(cost, lp, Fraction(ratio or 0), Fraction(rounded or 0), step, best, checked)
    quantity("the LP of the stops", lp, judge)
    limit = ("the tour's ratio times the LP of the stops", tour.ratio * lp)
    link("rounding.ratio(T1)", ("the rounded tour", tour.rounded_cost), limit, judge)
    link("walk.no-dearer", ("the tour", cost), ("the rounded tour", tour.rounded_cost), judge)
    return tour


def check_rising(rule: str, vertices: Iterable[Vertex], judge: Judge) -> None:
    for earlier, later in pairwise(vertices):
        failure = f"the vertex {later} is repeated or out of order"
        judge.require(rule, earlier < later, failure, vertices=[later])


def check_terminals(rule: str, home: Vertex, amounts: Sequence[Amount], judge: Judge) -> list[int]:
    """The depot or root, together with the vertices that have a demand or penalty."""
    listed = [v for v, _ in amounts]
    check_rising(rule, listed, judge)
    failure = f"the vertex {home} is listed, but is the start"
    judge.require(rule, home not in listed, failure, vertices=[home])
    return sorted([home, *listed])


def quantity(name: str, value: Fraction, judge: Judge) -> None:
    judge.observe("quantity", name=name, value=value)


def link(rule: str, left: tuple[str, Fraction], right: tuple[str, Fraction], judge: Judge) -> None:
    """One inequality of the chain; each side is a name and a value."""
    (name, value), (formula, limit) = left, right
    judge.at_most(rule, value, limit, f"{name}, against {formula}")
    judge.observe("link", rule=rule, name=name, value=value, formula=formula, limit=limit)
