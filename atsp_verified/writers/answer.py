"""The answer that a certificate holds, in one shape for all its problems."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple, cast

from invariants.certificate import (
    AnyRoutesProof,
    Certificate,
    InfeasibilityProof,
    OpenPath,
    PrizeCollecting,
    Routing,
    VisitAll,
    VisitStops,
    Walk,
)
from invariants.instance import arc_cost
from invariants.verdict import exact


class Answer(NamedTuple):
    noun: str
    routes: list[Walk]
    stops: Sequence[int]  # the vertices that the problem wants visited
    skipped: list[int]  # those of them that the answer pays to leave out
    roles: dict[str, int]


class Leg(NamedTuple):
    """One arc of an answer, as the first six columns of `--legs` have it.

    Attributes
    ----------
    route
        Which route it belongs to, counted from 1. A tour or a path is route 1.
    leg
        Its number within that route, counted from 1.
    tail, head
        The labels of the vertices that it leads from and to.
    cost
        The cost of the arc.
    total
        The cost of the route up to and including this leg.
    """

    route: int
    leg: int
    tail: Hashable
    head: Hashable
    cost: Fraction
    total: Fraction


class Trip(NamedTuple):
    """One route of an accepted answer, or its only walk."""

    walk: Walk
    totals: list[Fraction]  # the cost of getting to each position of the walk
    halts: list[int]  # the positions at which it stops; elsewhere it only passes through
    load: Fraction | None  # only in routing

    @property
    def cost(self) -> Fraction:
        return self.totals[-1]

    def in_words(self) -> str:
        load = "" if self.load is None else f", load {exact(self.load)}"
        return f"cost {exact(self.cost)}{load}"


def answer_of(certificate: Certificate) -> Answer:
    """The certificate may be a rejected one, whose proof does not even fit its problem."""
    problem, proof = certificate.claim.problem, certificate.proof
    if isinstance(proof, AnyRoutesProof):
        routes = [route.walk for route in proof.routes]
    else:
        routes = [] if isinstance(proof, InfeasibilityProof) or not proof.walk else [proof.walk]
    if isinstance(problem, Routing):
        customers = [vertex for vertex, _ in problem.demands]
        return Answer("routes", routes, customers, [], {"depot": problem.depot})
    if isinstance(problem, PrizeCollecting):
        visited = {vertex for route in routes for vertex in route}
        listed = [vertex for vertex, _ in problem.penalties]
        skipped = [vertex for vertex in listed if vertex not in visited]
        return Answer("tour", routes, listed, skipped, {"root": problem.root})
    everything = range(len(certificate.instance.labels))
    chosen = None if isinstance(problem, VisitAll) else problem.stops
    stops = list(everything if chosen is None else chosen)
    if isinstance(problem, OpenPath):
        chose = {"start": routes[0][0], "end": routes[0][-1]} if routes else {}
        given = {"start": problem.start, "end": problem.end}
        roles = chose | {role: v for role, v in given.items() if v is not None}
        return Answer("path", routes, stops, [], roles)
    if problem.ends is None:
        return Answer("tour", routes, stops, [], {})
    return Answer("path", routes, stops, [], problem.ends._asdict())


def stops_in_order(certificate: Certificate) -> list[int] | None:
    """Chosen stops, in the order in which the accepted walk first reaches them."""
    problem = certificate.claim.problem
    if not isinstance(problem, VisitStops | OpenPath) or problem.stops is None:
        return None
    end = problem.end if isinstance(problem, OpenPath) else problem.ends and problem.ends.end
    last = [] if end is None else [end]  # also if it is passed earlier
    others = set(problem.stops) - set(last)
    (walk,) = answer_of(certificate).routes
    return [*(v for v in dict.fromkeys(walk) if v in others), *last]


def trips_of(certificate: Certificate) -> list[Trip]:
    """The certificate must be an accepted one."""
    graph, problem, proof = certificate.instance, certificate.claim.problem, certificate.proof

    def trip(walk: Walk, halts: list[int], load: Fraction | None) -> Trip:
        costs = (cast(int, arc_cost(graph, *arc)) for arc in pairwise(walk))
        totals = [Fraction(total, graph.denominator) for total in accumulate(costs, initial=0)]
        return Trip(walk, totals, sorted({0, *halts, len(walk) - 1}), load)

    if isinstance(problem, Routing) and isinstance(proof, AnyRoutesProof):
        demand = demands_of(certificate)
        return [
            trip(walk, _in_order(walk, served), sum((demand[v] for v in served), Fraction(0)))
            for walk, served in proof.routes
        ]
    answer = answer_of(certificate)
    return [trip(walk, _first_visits(walk, answer.stops), None) for walk in answer.routes]


def _in_order(walk: Walk, served: Sequence[int]) -> list[int]:
    positions = [0]
    for customer in served:
        positions.append(walk.index(customer, positions[-1]))
    return positions


def _first_visits(walk: Walk, stops: Sequence[int]) -> list[int]:
    """The walk stops at its last vertex in the end, even if it passes there earlier."""
    first = {v: position for position, v in reversed(list(enumerate(walk)))}
    return [first[v] for v in stops if v in first and v != walk[-1]]


def legs_of(trips: Sequence[Trip], labels: Sequence[Hashable]) -> list[Leg]:
    return [
        Leg(route, i, labels[walk[i - 1]], labels[walk[i]], totals[i] - totals[i - 1], totals[i])
        for route, (walk, totals, _, _) in enumerate(trips, start=1)
        for i in range(1, len(walk))
    ]


def demands_of(certificate: Certificate) -> dict[int, Fraction]:
    """For each customer, if the problem has any."""
    problem = certificate.claim.problem
    if not isinstance(problem, Routing):
        return {}
    return {v: Fraction(amount, problem.denominator) for v, amount in problem.demands}


def penalties_paid(certificate: Certificate) -> dict[int, Fraction]:
    """For each vertex with a penalty that the answer skips."""
    problem = certificate.claim.problem
    if not isinstance(problem, PrizeCollecting):
        return {}
    amounts = dict(problem.penalties)
    return {v: Fraction(amounts[v], problem.denominator) for v in answer_of(certificate).skipped}


def added_vertices(certificate: Certificate) -> list[str]:
    """What the proof of an open path adds to the graph, in order."""
    problem = certificate.claim.problem
    if not isinstance(problem, OpenPath):
        return []
    return ["source"] * (problem.start is None) + ["sink"] * (problem.end is None)
