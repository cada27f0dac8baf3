"""The compiled searches as properties.

`solve` judges whatever these propose and silently drops what is invalid, so a fault in them would
show only as a poorer answer. Here every proposal must be valid.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise
from random import Random

import numpy as np
from hypothesis import strategies as st

from atsp_verified.fuzz.oracles import distances
from atsp_verified.fuzz.target import Watcher, expect
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.improve import tiny
from atsp_verified.improve.compiled import MOST_INTERPRETED
from atsp_verified.improve.crossover import order_of
from atsp_verified.improve.evolution import generations
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.improve.model import Model
from atsp_verified.improve.routes import subsets
from atsp_verified.improve.routes.annealing import anneal_plan
from atsp_verified.improve.routes.plans import Best, Plan, RouteTask
from atsp_verified.lp import solve_lp
from atsp_verified.model.instance import from_matrix
from atsp_verified.rounding import round_lp
from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.strategies import path_instances, sparse_digraphs
from atsp_verified.strategies.choices import WEIGHT_PALETTES, below, chance, pick
from atsp_verified.strategies.digraphs import Matrix
from invariants.certificate import Ends

_COMPILED = MOST_INTERPRETED + 1  # vertices, at the least
_SPREAD = 5
_POPULATION, _PROPOSALS = 5, 40
_STEPS = 600


@dataclass(frozen=True)
class EvolutionCase:
    """With `once`, a missing arc is filled in at a high cost, so that a solution exists."""

    costs: Matrix
    ends: tuple[int, int] | None
    once: bool
    seed: int


@dataclass(frozen=True)
class AnnealingCase:
    """Vertex 0 is home. The amounts are demands, or penalties if there is no capacity."""

    costs: Matrix
    amounts: tuple[int, ...]
    capacity: int | None
    seed: int


def _sizes(draw: st.DrawFn, interpreted: int) -> tuple[int, int]:
    """Most cases are compiled. The others are just too large for the recursion over subsets."""
    fewest = _COMPILED if chance(draw, 8) else interpreted
    return fewest, fewest + _SPREAD


def _lengthened(draw: st.DrawFn, costs: Matrix) -> Matrix:
    """Some get costs near the limit of 64 bits, where compiled sums would overflow unnoticed."""
    largest = max(cost or 0 for row in costs for cost in row)
    if not largest or not chance(draw, 4):
        return costs
    factor, noise = (1 << 48 + below(draw, 20)) // largest + 1, Random(below(draw, 100))
    return tuple(
        tuple(None if cost is None else cost * factor + noise.getrandbits(40) for cost in row)
        for row in costs
    )


@st.composite
def evolution_cases(draw: st.DrawFn) -> EvolutionCase:
    """Some are symmetric."""
    sizes, ends = _sizes(draw, tiny.MAX_VERTICES + 1), None
    if chance(draw, 4):
        path = draw(path_instances(min_vertices=sizes[0], max_vertices=sizes[1]))
        costs, ends = path.costs, (path.start, path.end)
    else:
        costs = draw(sparse_digraphs(min_vertices=sizes[0], max_vertices=sizes[1]))
    costs = _lengthened(draw, costs)
    if chance(draw, 3):
        costs = tuple(
            tuple(min({cost, costs[v][u]} - {None}, default=None) for v, cost in enumerate(row))  # type: ignore[type-var]
            for u, row in enumerate(costs)
        )
    return EvolutionCase(costs, ends, chance(draw, 3), below(draw, 100))


@st.composite
def annealing_cases(draw: st.DrawFn) -> AnnealingCase:
    fewest, most = _sizes(draw, subsets.MAX_SIZE + 1)
    costs = _lengthened(draw, draw(sparse_digraphs(min_vertices=fewest, max_vertices=most)))
    palette = pick(draw, WEIGHT_PALETTES)
    amounts = (0, *(pick(draw, palette) for _ in costs[1:]))
    # What some of the customers need exactly: then a capacity that is off by a little shows.
    capacity = max(1, *amounts, sum(amount for amount in amounts if chance(draw, 3)))
    return AnnealingCase(costs, amounts, None if chance(draw, 4) else capacity, below(draw, 100))


def evolution(case: EvolutionCase, judge: Watcher) -> None:
    """Local search and crossover make only whole tours, and keep count of their lengths."""
    costs, n = case.costs, len(case.costs)
    if case.once:
        filler = n * max(cost or 1 for row in costs for cost in row)
        costs = tuple(tuple(filler if cost is None else cost for cost in row) for row in costs)
    graph = Digraph.of(from_matrix(costs, range(n), "generated").graph)
    ends = case.ends and Ends(*case.ends)
    best = Incumbent(graph, solve_lp(graph, ends, case.once), ends, case.once)
    if not case.once:  # as in `solve`, where the rounded walk bounds the weights
        best.keep(round_lp(graph, 1, best.lp, ends, DEFAULT).walk)
    model = Model(best, lambda: None)
    legs, lengths = model.legs, []

    def leg(tail: int, head: int) -> int:
        row = slice(legs.first[tail], legs.first[tail + 1])
        heads = range(n) if row.stop - row.start == n else legs.heads[row].tolist()
        if head in heads:
            return int(legs.costs[row][heads.index(head)])
        between = legs.between_hubs[legs.hub[tail], legs.hub[head]]
        return min(int(legs.to_hub[tail]) + int(between) + int(legs.from_hub[head]), legs.missing)

    proposals = generations(model, _POPULATION, None, np.random.default_rng(case.seed))
    for length, mates in islice(proposals, _PROPOSALS):
        order = order_of(mates).tolist()
        expect(mates[mates].tolist() == list(range(2 * n)), "the ports are linked in pairs")
        expect(sorted(order) == list(range(n)), "the tour has each vertex once")
        paid = sum(leg(*link) for link in pairwise([*order, order[0]]))
        expect(length == paid, "the length that the search keeps is the sum of the tour's legs")
        lengths.append(length)
    expect(len(lengths) > _POPULATION, "tours were crossed")


class _Watched(Best):
    """Judges each proposal before it is kept or dropped."""

    def offer(self, plan: Plan) -> None:
        task, served = self.task, sorted(v for route in plan for v in route)
        customers = set(range(1, task.size))
        expect(served == sorted(customers.intersection(served)), "no customer is served twice")
        if task.penalties is None:
            expect(len(served) == len(customers), "every customer is served")
            loads = [sum(task.demands[v] for v in route) for route in plan]
            expect(max(loads) <= task.capacity, "every route is within the capacity")
        within_rounding = task.cost(plan) <= self.cost * (1 + Fraction(1, 10**9))
        expect(within_rounding, "the best plan is no dearer than the first")
        super().offer(plan)


def annealing(case: AnnealingCase, judge: Watcher) -> None:
    """Ruin and recreate proposes only feasible plans, and none that is dearer than its start."""
    n, amounts = len(case.costs), list(case.amounts)
    unit = from_matrix(case.costs, range(n), "generated").graph.denominator
    rows = [[int(unit * (distance or 0)) for distance in row] for row in distances(case.costs)]
    table = np.array(rows, dtype=object if max(map(max, rows)) >> 62 else np.int64)
    if case.capacity is None:
        task, plan = RouteTask(table, [0] * n, 1, amounts), [list(range(1, n))]
    else:
        task, plan = RouteTask(table, amounts, case.capacity, None), [[v] for v in range(1, n)]
    best, random = _Watched(task, plan, Fraction(0)), Random(case.seed)
    for heat in (10, 0.5):
        if not best.is_optimal:
            anneal_plan(best, _STEPS, heat, random, lambda: None)
