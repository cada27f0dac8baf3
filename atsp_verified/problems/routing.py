"""Capacitated routing: round a tour of the customers, split it, improve the routes, bound them."""

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise

import numpy as np

from atsp_verified.errors import InfeasibleError, InputError
from atsp_verified.exact import Demands, Searched, decide, prove_routes, routes_for
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.graphs.euler import starting_at
from atsp_verified.improve.routes.plans import Best, Plan, RouteTask
from atsp_verified.improve.routes.schedule import improve_plan
from atsp_verified.model.control import Control
from atsp_verified.problems.distances import UNREACHABLE, Distances
from atsp_verified.problems.legs import Legs
from atsp_verified.problems.stops import Stops
from atsp_verified.readers import GivenRoutes
from atsp_verified.solver import Answer, Given, Reduction
from invariants.certificate import (
    AnyRoutesProof,
    Route,
    RoutesProof,
    Routing,
    RoutingProof,
    Search,
    VisitStops,
)
from invariants.verdict import exact

RoutesAnswer = Answer[Plan, tuple[Route, ...]]

_MAX_DEFAULT_STOPS = 501  # beyond, checking the distances takes longer than all the rest


class Deliveries(Reduction[Plan, tuple[Route, ...]]):
    """A plan numbers the depot 0, and the customers from 1."""

    once_each = "customer"

    def __init__(
        self, network: Distances, labels: Sequence[Hashable], problem: Routing, control: Control
    ) -> None:
        super().__init__(problem, labels, network.instance.denominator, control)
        self._routing, self._graph = problem, network.graph
        self._vertices = vertices = [problem.depot, *(v for v, _ in problem.demands)]
        self._place = {v: i for i, v in enumerate(vertices)}
        self.is_affordable = len(vertices) <= _MAX_DEFAULT_STOPS
        amounts = [0, *(demand for _, demand in problem.demands)]
        self._formulation = routes_for(Demands(amounts, problem.capacity))
        self._task = RouteTask(network.table(vertices), amounts, problem.capacity, None)
        _require_round_trips(self._task, [labels[v] for v in vertices])
        self._radial_bound = radial_bound(self._task)
        stops = VisitStops(tuple(sorted(vertices)), None)
        self._tour = Stops(network, labels, stops, problem.depot, control)
        self._legs = Legs(network, vertices, passing=not problem.once)
        if problem.once:
            self._task = replace(self._task, distances=self._legs.filled(), metric=False)

    def read(self, given: Given) -> RoutesAnswer:
        readings = given.routes(self._routing.depot, self._vertices[1:])
        routes = readings[0] if len(readings) == 1 else self._borne_out(readings)
        if routes.numbering:
            self.remarks.append(f"the routes' numbers are read {routes.numbering}")
        answer = self._driven(routes)
        if routes.cost is not None and routes.cost * self.denominator != answer.cost:
            self.remarks.append(
                f"the file states the cost {exact(routes.cost)}, which is wrong here"
            )
        return answer

    def _borne_out(self, readings: Sequence[GivenRoutes]) -> GivenRoutes:
        """Where the numbers can mean different customers, only the stated cost can tell."""
        for given in readings:
            with suppress(InfeasibleError):
                if Fraction(self._driven(given).cost, self.denominator) == given.cost:
                    return given
        ways = ", or ".join(given.numbering or "as counting the customers" for given in readings)
        raise InputError(
            f"the routes' numbers can be read {ways}; add a line such as 'Cost 229' with their cost"
        )

    def _driven(self, given: GivenRoutes) -> RoutesAnswer:
        """Routes that serve the customers in the given order."""
        _require_service(self._routing, given.served, self.labels)
        depot, plan = self._routing.depot, []
        for route in ([self._place[v] for v in some] for some in given.served):
            for tail, head in pairwise([0, *route]):
                if not tail or self._legs.table[tail, head] == UNREACHABLE:  # then by the depot
                    plan.append(list[int]())
                plan[-1].append(head)
        for leg in self._missing_legs(plan):
            start, end = (repr(self.labels[self._vertices[i]]) for i in leg)
            raise InfeasibleError(f"no way leads from {start} to {end} without passing a customer")
        # Published routes take each arc as it is, even if a detour is cheaper. Their cost shows it.
        direct = tuple(Route((depot, *some, depot), tuple(some)) for some in given.served if some)
        with suppress(KeyError):
            total = sum(self._graph.walk_cost(walk) for walk, _ in direct)
            if given.cost == Fraction(total, self.denominator):
                return Answer(total, plan, direct)
        return self._priced(plan)

    def _missing_legs(self, plan: Plan) -> list[tuple[int, int]]:
        legs = (leg for route in plan for leg in pairwise([0, *route, 0]))
        return [leg for leg in legs if self._legs.table[leg] == UNREACHABLE]

    def _priced(self, plan: Plan) -> RoutesAnswer:
        depot, served = self._routing.depot, [[self._vertices[i] for i in some] for some in plan]
        routes = (Route(self._legs.walk([depot, *some, depot]), tuple(some)) for some in served)
        return Answer(self._task.cost(plan), plan, tuple(routes))

    def relax(self) -> None:
        self._tour.relax()
        self.lower_bound = max(self._tour.lower_bound, self._radial_bound)
        self.bound = next_multiple(self.lower_bound, self._tour.graph.cost_step)

    def round(self) -> None:
        self._tour.round()
        stops, self._rounded = sorted(self._vertices), self._tour.answer()
        order = [self._place[stops[i]] for i in dict.fromkeys(self._rounded.reduced)][1:]
        self._split = optimal_split(self._task, order)
        self.start_from(self._split)
        if self._tour.ratio is not None and not self._routing.once:
            self.ratio = self._tour.ratio + 2

    def start_from(self, answer: Plan) -> None:
        self._best = Best(self._task, answer, self.lower_bound)
        self._best.on_cost = lambda _: self.control.report(self.cost)

    @property
    def cost(self) -> int | None:
        return None if self._missing_legs(self._best.plan) else self._best.cost

    def improve(self) -> None:
        improve_plan(self._best, self.control)

    def decide(self) -> Searched:
        found = decide(Digraph.of_table(self._legs.table), self._formulation, self.control)
        if found.search is not None:
            self.obstacle = "the routes would have to reach some customer twice"
        return self._taken(found)

    def search(self) -> Searched:
        self.control.checkpoint()
        legs = Digraph.of_table(self._legs.table)
        walk = [0, *(v for route in self._best.plan for v in (*route, 0))]
        return self._taken(prove_routes(legs, self._formulation, walk, self.control))

    def _taken(self, found: Searched) -> Searched:
        if found.walk is not None:
            self._best.offer(_plan_of(found.walk))
        return found

    def answer(self) -> RoutesAnswer:
        return self._priced(self._best.plan)

    def proof(self, answer: RoutesAnswer, search: Search | None) -> AnyRoutesProof:
        if self.ratio is None:
            return RoutesProof(self._tour.lp, answer.actual, search)
        tour, split = self._tour.walk_proof(self._rounded, None), self._priced(self._split)
        cost = Fraction(split.cost, self.denominator)
        return RoutingProof(tour, split.actual, cost, answer.actual, search)


def _plan_of(walk: list[int]) -> Plan:
    return [list(route) for away, route in groupby(starting_at(walk, 0), bool) if away]


def _require_service(problem: Routing, served: Plan, labels: Sequence[Hashable]) -> None:
    demand, visits = dict(problem.demands), Counter(v for route in served for v in route)
    for v in (*visits, *demand):
        if v not in demand:
            raise InfeasibleError(f"a route serves {labels[v]!r}, which is no customer")
        if visits[v] != 1:
            often = "more than once" if visits[v] else "by no route"
            raise InfeasibleError(f"the customer {labels[v]!r} is served {often}")
    for number, route in enumerate(served, start=1):
        if (load := sum(demand[v] for v in route)) > problem.capacity:
            found, most = (
                exact(Fraction(a, problem.denominator)) for a in (load, problem.capacity)
            )
            raise InfeasibleError(f"route {number} has the load {found}, above the capacity {most}")


def radial_bound(task: RouteTask) -> Fraction:
    """R: each customer's round trip, weighted by its share of the capacity."""
    weighted = sum(demand * sum(task.legs([v])) for v, demand in enumerate(task.demands))
    return Fraction(weighted, task.capacity)


def optimal_split(task: RouteTask, order: list[int]) -> Plan:
    """The cheapest routes that serve the customers in this order: a shortest path over prefixes."""
    out, back = task.distances[0].tolist(), task.distances[:, 0].tolist()
    legs = task.legs(order)
    cheapest = [(0, 0)]  # for each prefix: its cost, and where its last route begins
    for stop, last in enumerate(order, start=1):
        choices, load, onwards = [], 0, back[last]
        for start in reversed(range(stop)):
            load += task.demands[order[start]]
            if load > task.capacity:
                break
            choices.append((cheapest[start][0] + out[order[start]] + onwards, start))
            onwards += legs[start]
        cheapest.append(min(choices))
    plan, stop = [], len(order)
    while stop:
        start = cheapest[stop][1]
        plan.append(order[start:stop])
        stop = start
    return plan[::-1]


def _require_round_trips(task: RouteTask, labels: Sequence[Hashable]) -> None:
    for distances, way in ((task.distances[0], "from"), (task.distances[:, 0], "back to")):
        for v in np.flatnonzero(distances == UNREACHABLE).tolist():
            raise InfeasibleError(
                f"no route can serve customer {labels[v]!r}: "
                f"there is no way {way} the depot, {labels[0]!r}"
            )
