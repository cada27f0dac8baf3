"""Capacitated routing: round a tour of the customers, split it, improve the routes, bound them."""

from collections import Counter
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise

import numpy as np

from atsp_verified import events
from atsp_verified.errors import InfeasibleError, InputError, NoSolutionFoundError
from atsp_verified.exact import Demands, Searched, decide, prove_routes
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.graphs.euler import starting_at
from atsp_verified.improve.routes.plans import Best, Plan, RouteTask
from atsp_verified.improve.routes.schedule import improve_plan
from atsp_verified.model.options import Options
from atsp_verified.problems.distances import UNREACHABLE, Distances
from atsp_verified.problems.legs import Legs
from atsp_verified.problems.stops import tour_of_stops
from atsp_verified.readers import GivenRoutes
from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.solver import RefutedError
from invariants.certificate import (
    AnyRoutesProof,
    Claim,
    Route,
    RoutesProof,
    Routing,
    RoutingProof,
    VisitStops,
)
from invariants.verdict import exact

_MAX_DEFAULT_STOPS = 501  # beyond, checking the distances takes longer than all the rest


def solve_routing(
    network: Distances, labels: Sequence[Hashable], problem: Routing, options: Options
) -> tuple[Claim, AnyRoutesProof, bool]:
    routing = _Routing(network, labels, problem, options)
    best = Best(routing.task, optimal_split(routing.task, routing.order), routing.bound)
    split, searched = best.plan, routing.improve_and_search(best)
    routes, cost = routing.routes(best.plan), Fraction(best.cost, routing.denominator)
    if problem.once:
        return *routing.without_ratio(routes, cost, searched), searched.interrupted
    rounded_cost = Fraction(routing.task.cost(split), routing.denominator)
    proof = RoutingProof(routing.tour, routing.routes(split), rounded_cost, routes, searched.search)
    return routing.claim(cost, routing.ratio, searched), proof, searched.interrupted


def certify_routes(
    network: Distances,
    labels: Sequence[Hashable],
    problem: Routing,
    readings: Sequence[GivenRoutes],
    options: Options,
    remarks: list[str],
) -> tuple[Claim, RoutesProof, bool, Fraction]:
    """The proof of the given routes' gap. The last value is the least cost that turned up."""
    routing = _Routing(network, labels, problem, options)
    given = readings[0] if len(readings) == 1 else _borne_out(routing, readings)
    remarks += [f"the routes' numbers are read {given.numbering}"] if given.numbering else []
    plan, routes, cost = routing.driven(given)
    if given.cost is not None and given.cost != cost:
        remarks.append(f"the file states the cost {exact(given.cost)}, which is wrong here")
    best, searched = Best(routing.task, plan, routing.bound), Searched(None, None, 0, False)
    if options.exact is not False:
        searched = routing.improve_and_search(best)
    least = Fraction(best.cost, routing.denominator)
    return *routing.without_ratio(routes, cost, searched), searched.interrupted, least


def _borne_out(routing: "_Routing", readings: Sequence[GivenRoutes]) -> GivenRoutes:
    """Where the numbers can mean different customers, only the stated cost can tell."""
    for given in readings:
        with suppress(InfeasibleError):
            if routing.driven(given)[2] == given.cost:
                return given
    ways = ", or ".join(given.numbering or "as counting the customers" for given in readings)
    raise InputError(
        f"the routes' numbers can be read {ways}; add a line such as 'Cost 229' with their cost"
    )


class _Routing:
    """A problem with the paper's tour of its stops. A plan numbers the depot 0."""

    def __init__(
        self, network: Distances, labels: Sequence[Hashable], problem: Routing, options: Options
    ) -> None:
        self._problem, self._options = problem, options
        self._graph, self._labels = network.graph, labels
        self._vertices = vertices = [problem.depot, *(v for v, _ in problem.demands)]
        self.place = {v: i for i, v in enumerate(vertices)}
        self.denominator = network.instance.denominator
        amounts = [0, *(demand for _, demand in problem.demands)]
        self._demands = Demands(amounts, problem.capacity)
        self.task = RouteTask(network.table(vertices), amounts, problem.capacity, None)
        _require_round_trips(self.task, [labels[v] for v in vertices])
        stops = VisitStops(tuple(sorted(vertices)), None)
        rounding = Options(DEFAULT if problem.once else options.constants, improve=False)
        plain, self.tour, _ = tour_of_stops(network, labels, stops, rounding, problem.depot)
        self.order = [self.place[stops.stops[i]] for i in dict.fromkeys(self.tour.walk)][1:]
        self.ratio = plain.ratio and plain.ratio + 2
        lp = (plain.lower_bound or Fraction(0)) * self.denominator
        self.bound = max(lp, radial_bound(self.task))
        self._raised = next_multiple(self.bound, network.among(stops.stops).cost_step)
        self._legs = Legs(network, vertices, passing=not problem.once)
        if problem.once:
            self.task = replace(self.task, distances=self._legs.filled(), metric=False)

    def improve_and_search(self, best: Best) -> Searched:
        """Improve in place. The search is returned only if it raises the bound."""
        options = self._options
        if self.missing_legs(best.plan):  # then any routes will do, even with --no-improve
            options = replace(options, improve=True)
        interrupted = improve_plan(best, options)
        if self.missing_legs(best.plan):
            best.offer(self._any_plan(interrupted))
            interrupted = improve_plan(best, self._options)
        options, nothing = self._options, Searched(None, None, 0, interrupted)
        wanted = options.wants_search(len(self._vertices) <= _MAX_DEFAULT_STOPS)
        if interrupted or not wanted or best.cost <= self._raised or options.clock.expired():
            return nothing
        with events.stage("branch and cut"):
            found = prove_routes(
                Digraph.of_table(self._legs.table),
                self._demands,
                [0, *(v for route in best.plan for v in (*route, 0))],
                exhaustive=bool(options.exact),
                deadline=options.clock.deadline,
                denominator=self.denominator,
            )
        best.offer(_plan_of(found.walk) if found.walk else best.plan)
        if found.bound < best.cost:
            options.clock.expired()
        return found if found.bound > self._raised else found._replace(search=None)

    def _any_plan(self, interrupted: bool) -> Plan:
        """Where legs are missing there may be none. Only branch and cut can certify that."""
        if interrupted:
            raise KeyboardInterrupt
        with events.stage("branch and cut"):
            found = decide(
                Digraph.of_table(self._legs.table),
                ends=None,
                exhaustive=bool(self._options.exact),
                deadline=self._options.clock.deadline,
                demands=self._demands,
            )
        if found.walk is not None:
            return _plan_of(found.walk)
        if found.search is not None:
            reason = "some route would have to pass a customer whom it does not serve"
            message = f"visiting each customer exactly once is proved impossible: {reason}"
            raise RefutedError(message, found.search)
        if found.interrupted:
            raise KeyboardInterrupt
        raise NoSolutionFoundError(
            "found no routes that visit each customer exactly once, and no proof that there are "
            "none: --exact without a time limit searches until it has one of the two"
        )

    def driven(self, given: GivenRoutes) -> tuple[Plan, tuple[Route, ...], Fraction]:
        """Routes that serve the customers in the given order, and their cost."""
        _require_service(self._problem, given.served, self._labels)
        depot, plan = self._problem.depot, []
        for route in ([self.place[v] for v in some] for some in given.served):
            for tail, head in pairwise([0, *route]):
                if not tail or self._legs.table[tail, head] == UNREACHABLE:  # then by the depot
                    plan.append(list[int]())
                plan[-1].append(head)
        for leg in self.missing_legs(plan):
            start, end = (repr(self._labels[v]) for v in leg)
            raise InfeasibleError(f"no way leads from {start} to {end} without passing a customer")
        # Published routes take each arc as it is, even if a detour is cheaper. Their cost shows it.
        direct = tuple(Route((depot, *some, depot), tuple(some)) for some in given.served if some)
        with suppress(KeyError):
            total = sum(self._graph.walk_cost(walk) for walk, _ in direct)
            if given.cost == Fraction(total, self.denominator):
                return plan, direct, Fraction(total, self.denominator)
        return plan, self.routes(plan), Fraction(self.task.cost(plan), self.denominator)

    def missing_legs(self, plan: Plan) -> list[tuple[int, int]]:
        legs = (leg for route in plan for leg in pairwise([0, *route, 0]))
        lacking = [leg for leg in legs if self._legs.table[leg] == UNREACHABLE]
        return [(self._vertices[u], self._vertices[v]) for u, v in lacking]

    def routes(self, plan: Plan) -> tuple[Route, ...]:
        depot, served = self._problem.depot, [[self._vertices[i] for i in some] for some in plan]
        return tuple(Route(self._legs.walk([depot, *some, depot]), tuple(some)) for some in served)

    def claim(self, cost: Fraction, ratio: Fraction | None, searched: Searched) -> Claim:
        best_bound = Fraction(max(self._raised, searched.bound), self.denominator)
        return Claim(self._problem, cost, self.bound / self.denominator, ratio, best_bound)

    def without_ratio(
        self, routes: tuple[Route, ...], cost: Fraction, searched: Searched
    ) -> tuple[Claim, RoutesProof]:
        return self.claim(cost, None, searched), RoutesProof(self.tour.lp, routes, searched.search)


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
