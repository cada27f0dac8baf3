"""Capacitated routing: a tour of the customers, split into routes at a cost of at most 2R."""

from collections.abc import Sequence
from fractions import Fraction

from invariants.certificate import (
    Ends,
    Graph,
    InfeasibilityProof,
    Route,
    RoutesProof,
    Routing,
    RoutingProof,
    Search,
    VisitAll,
)
from invariants.codec import misnumbered
from invariants.derivation import bounds
from invariants.graphs import miscounted
from invariants.instance import granularity, raised, walk_cost
from invariants.judge import Judge
from invariants.lp import check_lp
from invariants.problems.distances import distance_graph, distances_from, transposed
from invariants.problems.reduction import (
    StopsTour,
    check_terminals,
    check_tour_of_stops,
    link,
    quantity,
)
from invariants.problems.searches import routing_bound
from invariants.walks import Established


def check_routing(graph: Graph, problem: Routing, proof: RoutingProof, judge: Judge) -> Established:
    stops = _stops(problem, judge)
    judge.require("routing.no-ratio", not problem.once, "the proof has a split tour")
    with judge.step("routes"):
        cost = _check_routes(graph, problem, proof.routes, judge)
    tour = check_tour_of_stops(graph, stops, None, proof.tour, judge)
    with judge.step("split"):
        split = _check_routes(graph, problem, proof.split, judge)
        order = [stops[i] for i in dict.fromkeys(proof.tour.walk) if stops[i] != problem.depot]
        served = [v for route in proof.split for v in route.served]
        early = (v for v, due in zip(served, order, strict=False) if v != due)
        judge.equal("routing.order", served, order, "the order of service", vertices=early)
        judge.equal("routing.declared", proof.rounded_cost, split, "the declared cost")
    with judge.step("guarantee"):
        bound, ratio = check_chain(tour, _radial_bound(graph, problem), split, cost, judge)
    best = _best(raised(bound, tour.granularity), graph, problem, proof.search, judge)
    return Established(cost, bound, best, ratio, split, tour.checked)


def check_given_routes(
    graph: Graph, problem: Routing, proof: RoutesProof, judge: Judge
) -> Established:
    """The LP and R bound routes that may pass customers, and so also those that may not."""
    stops = _stops(problem, judge)
    with judge.step("routes"):
        cost = _check_routes(graph, problem, proof.routes, judge)
    with judge.step("LP of the stops"):
        distances = distance_graph(graph, stops, judge)
        failure = misnumbered(proof.lp, len(stops), "lp")
        judge.require("stops.numbering", not failure, failure)
        with judge.labelled(distances.labels):
            lp = check_lp(distances, VisitAll(None, once=False), proof.lp, judge)
    bound = max(lp, radial := _radial_bound(graph, problem))
    quantity("the LP of the stops" if proof.lp.has_primal else "the dual's value", lp, judge)
    quantity("the radial bound R", radial, judge)
    best = _best(raised(bound, granularity(distances)), graph, problem, proof.search, judge)
    return Established(cost, bound, best, lp_optimal=proof.lp.has_primal)


def check_no_routes(
    graph: Graph, problem: Routing, proof: InfeasibilityProof, judge: Judge
) -> None:
    _stops(problem, judge)
    bound = routing_bound(graph, problem, proof.search, judge, free=True)
    judge.below("search.infeasible", 0, bound, "the bound when all arcs are free")


def _stops(problem: Routing, judge: Judge) -> list[int]:
    with judge.step("problem"):
        return check_terminals("routing.customers", problem.depot, problem.demands, judge)


def _best(
    bound: Fraction, graph: Graph, problem: Routing, search: Search | None, judge: Judge
) -> Fraction:
    return bound if search is None else max(bound, routing_bound(graph, problem, search, judge))


def _check_routes(
    graph: Graph, problem: Routing, routes: Sequence[Route], judge: Judge
) -> Fraction:
    """The cost of routes that solve the problem."""
    demand = dict(problem.demands)
    everyone = sorted(v for route in routes for v in route.served)
    about, wrong = "the sorted list of those served", miscounted(everyone, demand)
    judge.equal("routing.served", everyone, list(demand), about, vertices=wrong)
    cost = Fraction(0)
    for number, route in enumerate(routes, start=1):  # as in the summary and in CVRPLIB's files
        with judge.step(f"route {number}", route=number):
            cost += walk_cost(graph, route.walk, Ends(problem.depot, problem.depot), judge)
            _check_service(problem, demand, route, judge)
    return cost


def _check_service(problem: Routing, demand: dict[int, int], route: Route, judge: Judge) -> None:
    walk, served = route
    ahead = iter(walk)  # each search goes on where the last one ended
    missed = [v for v in served if v not in ahead][:1]
    failure = "it does not pass its customers in order"
    judge.require("routing.visits", not missed, failure, vertices=missed)
    if problem.once:
        met, about = tuple(v for v in walk if v in demand), "the list of customers that it reaches"
        judge.equal("routing.once", met, served, about, vertices=miscounted(met, served))
    load, unit = sum(demand[v] for v in served), problem.denominator
    judge.at_most("routing.capacity", load, problem.capacity, "its load", unit, vertices=served)


def _radial_bound(graph: Graph, problem: Routing) -> Fraction:
    """R. The routes have shown that there is a way to each customer, and back."""
    customers = [v for v, _ in problem.demands]
    out = distances_from(graph, problem.depot, customers)
    back = distances_from(transposed(graph), problem.depot, customers)
    weighted = sum(demand * (out[v] + back[v]) for v, demand in problem.demands)
    return Fraction(weighted, problem.capacity * graph.denominator)


def check_chain(
    tour: StopsTour, radial: Fraction, split: Fraction, cost: Fraction, judge: Judge
) -> tuple[Fraction, Fraction]:
    """The lower bound, and the ratio: split ≤ ρ·LP + 2R ≤ (ρ + 2)·max(LP, R)."""
    bound, ratio = max(tour.lp, radial), bounds.routing_ratio(tour.ratio)
    quantity("the radial bound R", radial, judge)
    quantity("the lower bound, the larger of the LP and R", bound, judge)
    rounded = ("the split tour", split)
    limit = ("the tour plus 2R", bounds.split_bound(tour.cost, radial))
    link("routing.split", rounded, limit, judge)
    link("problem.ratio", rounded, ("the guarantee times the lower bound", ratio * bound), judge)
    link("problem.no-dearer", ("the final routes", cost), rounded, judge)
    return bound, ratio
