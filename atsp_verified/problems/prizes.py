"""Prize collecting: solve its LP, tour the vertices with z ≥ ρ/(ρ + 1), improve the choice."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from atsp_verified import events
from atsp_verified.graphs.digraph import Digraph, Integers, exact_dtype, next_multiple
from atsp_verified.improve.routes.plans import Best, RouteTask
from atsp_verified.improve.routes.schedule import improve_plan
from atsp_verified.lp.prize_lp import solve_prize_lp
from atsp_verified.model.options import Options
from atsp_verified.problems.distances import UNREACHABLE, Distances
from atsp_verified.problems.gates import search_choices
from atsp_verified.problems.stops import solve_stops
from invariants.certificate import Claim, PrizeCollecting, PrizeProof, VisitStops, Walk

# Further thresholds for z, as starts for the search. The last takes all that the LP touches.
_THRESHOLDS = (Fraction(1, 2), Fraction(1), Fraction(1, 4), Fraction(3, 4), Fraction(0))
_MAX_DEFAULT_PENALTIES = 60  # beyond, the default work seldom gets past the prize LP's bound


def solve_prizes(
    network: Distances, labels: Sequence[Hashable], problem: PrizeCollecting, options: Options
) -> tuple[Claim, PrizeProof, bool]:
    # From here on, costs and penalties are integers over one denominator.
    denominator = lcm(network.instance.denominator, problem.denominator)
    stretch = denominator // network.instance.denominator
    penalty = {v: a * (denominator // problem.denominator) for v, a in problem.penalties}
    root, rho = problem.root, options.constants.rho

    def objective(walk: Walk) -> Fraction:
        paid = sum(penalty[v] for v in penalty.keys() - set(walk))
        return Fraction(network.graph.walk_cost(walk) * stretch + paid, denominator)

    terminals = sorted([root, *penalty])
    table, home = network.table(terminals), terminals.index(root)
    with events.stage("prize LP"):
        graph = network.among(terminals)
        graph = Digraph(graph.n, graph.tails, graph.heads, _stretched(graph.costs, stretch))
        lp = solve_prize_lp(graph, home, [penalty.get(v, 0) for v in terminals])
    lp = replace(lp, scale=lp.scale * denominator)
    bound = Fraction(sum(share for cut in lp.cuts for _, share in cut.shares), lp.scale)
    z = {v: Fraction(visit, lp.flow_unit) for v, visit in zip(terminals, lp.visits, strict=True)}
    stops = VisitStops(tuple(v for v in terminals if z[v] >= rho / (rho + 1)), None)
    rounded = solve_stops(network, labels, stops, replace(options, improve=False), root)[1]

    # The search leaves out the vertices that no tour from the root can visit.
    round_trip = np.flatnonzero((table[home] != UNREACHABLE) & (table[:, home] != UNREACHABLE))
    vertices = [root, *(terminals[i] for i in round_trip if i != home)]
    penalties = [penalty.get(v, 0) for v in vertices]
    task = RouteTask(
        _stretched(network.table(vertices), stretch), [0] * len(vertices), 1, penalties
    )
    place = {v: i for i, v in enumerate(vertices)}
    order = [place[v] for v in dict.fromkeys(rounded.walk) if place.get(v)]
    best = Best(task, [order], bound * denominator - sum(penalty.values()) + sum(penalties))
    interrupted = improve_plan(best, options, _selections([z[v] for v in vertices]))
    walk = rounded.walk
    if options.improve:
        walk = network.expanded([root, *(vertices[i] for i in best.plan[0]), root])
    raised = next_multiple(bound * denominator, gcd(graph.cost_step, *penalty.values()))
    search = None
    wanted = not interrupted and options.wants_search(len(penalty) <= _MAX_DEFAULT_PENALTIES)
    if wanted and objective(walk) * denominator > raised and not options.clock.expired():
        listed = [root, *penalty]
        chosen = [listed.index(vertices[i]) for i in best.plan[0]]
        legs = _stretched(network.table(listed), stretch)  # a missing leg stays negative
        found = search_choices(legs, [0, *penalty.values()], chosen, options, denominator)
        walk = network.expanded([root, *(listed[i] for i in found.walk or ()), root])
        if found.bound > raised:
            search, raised = found.search, found.bound
        if objective(walk) * denominator > raised:
            options.clock.expired()
        interrupted = found.interrupted
    proof = PrizeProof(lp, rounded, objective(rounded.walk), walk, search)
    claim = Claim(problem, objective(walk), bound, rho + 1, Fraction(raised, denominator))
    return claim, proof, interrupted


def _stretched(costs: Integers, factor: int) -> Integers:
    dtype = exact_dtype(max(1, int(costs.max(initial=0))) * factor)
    return np.asarray(costs.astype(dtype) * factor)


def _selections(z: list[Fraction]) -> Iterator[list[int]]:
    for threshold in _THRESHOLDS:
        yield [v for v in range(1, len(z)) if z[v] and z[v] >= threshold]
    yield []
