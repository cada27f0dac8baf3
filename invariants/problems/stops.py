"""Chosen stops: a tour or path on the distances among them, expanded into arcs of the instance."""

from collections.abc import Sequence
from fractions import Fraction

from invariants.certificate import Graph, StopsProof, Vertex, VisitStops, Walk
from invariants.instance import walk_cost
from invariants.judge import Judge
from invariants.problems.reduction import (
    StopsTour,
    check_rising,
    check_tour_of_stops,
    check_walk_on_distances,
)
from invariants.walks import Established


def check_stops(
    graph: Graph, problem: VisitStops, proof: StopsProof, gap_only: bool, judge: Judge
) -> Established:
    with judge.step("problem"):
        check_stop_list(problem.stops, problem.ends or (), judge)
    if gap_only and proof.tour.derivation is None:  # someone else's walk may make detours
        cost = _walk_cost(graph, problem, proof.walk, judge)
        proved, _ = check_walk_on_distances(graph, problem.stops, problem.ends, proof.tour, judge)
        return proved._replace(cost=cost)
    tour = check_expanded_tour(graph, problem, proof, judge)
    return Established(
        tour.cost, tour.lp, tour.best_bound, tour.ratio, tour.rounded_cost, tour.checked
    )


def check_stop_list(stops: Sequence[Vertex], ends: Sequence[Vertex], judge: Judge) -> None:
    judge.below("stops.list", 0, len(stops), "the number of stops")
    check_rising("stops.list", stops, judge)
    strays = [end for end in ends if end not in stops]
    judge.equal("stops.ends", strays, [], "the list of ends that are not stops", vertices=strays)


def check_expanded_tour(
    graph: Graph, problem: VisitStops, proof: StopsProof, judge: Judge
) -> StopsTour:
    cost = _walk_cost(graph, problem, proof.walk, judge)
    tour = check_tour_of_stops(graph, problem.stops, problem.ends, proof.tour, judge)
    with judge.step("walk through the stops"):
        judge.equal("stops.expansion", cost, tour.cost, "its cost")
    return tour


def _walk_cost(graph: Graph, problem: VisitStops, walk: Walk, judge: Judge) -> Fraction:
    with judge.step("walk through the stops"):
        cost = walk_cost(graph, walk, problem.ends, judge)
        missed = sorted(set(problem.stops) - set(walk))
        judge.equal("stops.visits", missed, [], "the list of stops that it misses", vertices=missed)
    return cost
