"""Branch and cut for routing and prize collecting: on which graph each is a search for tours.

In both graphs, vertex 0 is the depot or root, and the listed vertices follow in their order.
proofs_notes/routing.md and proofs_notes/prizes.md show that no solution is lost.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm

from invariants.certificate import Graph, PrizeCollecting, Routing, Row, Search, Vertex, VisitAll
from invariants.codec import misnumbered
from invariants.judge import Judge
from invariants.problems.distances import MAX_STOPS, distances_from
from invariants.search import check_search, search_unit
from invariants.search.loads import Loads


def routing_bound(
    graph: Graph, problem: Routing, search: Search, judge: Judge, *, free: bool = False
) -> Fraction:
    """No routes cost less. With `free`, a positive bound shows that there are none."""
    stops = [problem.depot, *(v for v, _ in problem.demands)]
    loads = Loads([0, *(demand for _, demand in problem.demands)], problem.capacity)
    with judge.step("search"), judge.labelled([graph.labels[v] for v in stops]):
        legs = leg_graph(graph, stops, judge, passing=not problem.once)
        return _bound(legs, search, judge, loads, free)


def prize_bound(graph: Graph, problem: PrizeCollecting, search: Search, judge: Judge) -> Fraction:
    """No walk costs less, together with its penalties."""
    stops = [problem.root, *(v for v, _ in problem.penalties)]
    # In a place, a gate goes by the label of its vertex.
    with judge.step("search"), judge.labelled([graph.labels[v] for v in stops] * 2):
        legs = leg_graph(graph, stops, judge, passing=True)
        return _bound(_with_gates(legs, problem), search, judge, None, False)


def _bound(graph: Graph, search: Search, judge: Judge, loads: Loads | None, free: bool) -> Fraction:
    failure = misnumbered(search, len(graph.rows), "search")
    judge.require("problem.numbering", not failure, failure)
    units = check_search(graph, VisitAll(None, once=True), search, judge, free=free, loads=loads)
    return Fraction(units * search_unit(graph), graph.denominator)


def leg_graph(graph: Graph, stops: Sequence[Vertex], judge: Judge, *, passing: bool) -> Graph:
    """The cheapest way from each stop to each other. Without `passing`, it meets no third one."""
    judge.at_most("stops.limit", len(stops), MAX_STOPS, "the number of stops")
    onward = list(graph.rows)
    for stop in () if passing else stops:
        onward[stop] = Row((), ())
    rows = []
    for source in stops:
        allowed = (*onward[:source], graph.rows[source], *onward[source + 1 :])
        distance = distances_from(replace(graph, rows=allowed), source, stops)
        legs = {i: distance[v] for i, v in enumerate(stops) if v in distance and v != source}
        rows.append(Row(tuple(legs), tuple(legs.values())))
    return Graph(tuple(graph.labels[v] for v in stops), graph.denominator, tuple(rows), None)


def _with_gates(legs: Graph, problem: PrizeCollecting) -> Graph:
    """A tour goes to gate 0 instead of home, and then along the gates to the root.

    Gate v is vertex n + v. Just before it, the tour can pick up the vertex v for its penalty.
    """
    n, denominator = len(legs.rows), lcm(legs.denominator, problem.denominator)
    stretch, rows = denominator // legs.denominator, []
    for v, (heads, costs) in enumerate(legs.rows):
        arcs = {head or n: cost * stretch for head, cost in zip(heads or (), costs, strict=True)}
        rows.append(arcs | {n + v: 0})
    for v, (_, penalty) in enumerate(problem.penalties, start=1):  # the arcs out of gate v − 1
        rows.append({v: penalty * (denominator // problem.denominator), n + v: 0})
    rows.append({0: 0})
    stored = (Row(tuple(sorted(arcs)), tuple(arcs[v] for v in sorted(arcs))) for arcs in rows)
    labels = (*legs.labels, *(f"gate of {label}" for label in legs.labels))
    return Graph(labels, denominator, tuple(stored), None)
