"""As `oracles`, for the further problems. A table holds distances, and None where there is none."""

from collections.abc import Collection, Iterator, Mapping
from itertools import combinations, pairwise, permutations

from scipy.optimize import linprog

from atsp_verified.fuzz.oracles import Cost, Costs, distances


def cheapest_walk(table: Costs, start: int, stops: Collection[int], end: int) -> Cost | None:
    orders = ((start, *order, end) for order in permutations(stops))
    walks = ([table[u][v] for u, v in pairwise(order)] for order in orders)
    return min((sum(leg or 0 for leg in legs) for legs in walks if None not in legs), default=None)


def legs_without_passing(costs: Costs, stops: Collection[int]) -> Costs:
    """The distances if a way may begin at a stop, but not go on from one."""
    nowhere = [None] * len(costs)
    return [
        distances([nowhere if v in stops and v != u else row for v, row in enumerate(costs)])[u]
        for u in range(len(costs))
    ]


def cheapest_routes(
    table: Costs, depot: int, demands: Mapping[int, Cost], capacity: Cost
) -> Cost | None:
    """Try every company for the first customer, and serve the others in the same way."""
    if not demands:
        return 0
    first, *others = demands
    totals = []
    for company in _subsets(others):
        route = first, *company
        if sum(demands[v] for v in route) <= capacity:
            own = cheapest_walk(table, depot, route, depot)
            left = {v: demands[v] for v in others if v not in company}
            rest = cheapest_routes(table, depot, left, capacity)
            totals += [] if own is None or rest is None else [own + rest]
    return min(totals, default=None)


def cheapest_choice(table: Costs, root: int, penalties: Mapping[int, Cost]) -> Cost:
    return min(
        travel + sum(penalty for v, penalty in penalties.items() if v not in chosen)
        for chosen in _subsets(penalties)
        if (travel := cheapest_walk(table, root, chosen, root)) is not None
    )


def prize_lp_in_doubles(costs: Costs, root: int, penalties: Mapping[int, Cost]) -> float:
    """The prize LP on all arcs of the input, given to SciPy with every constraint written out."""
    vertices = range(len(costs))
    arcs = [(u, v) for u, v in permutations(vertices, 2) if costs[u][v] is not None]
    cuts = [
        [-float(u in cut and w not in cut) for u, w in arcs] + [float(w == v) for w in vertices]
        for cut in _subsets([v for v in vertices if v != root])
        for v in cut
    ]
    result = linprog(
        [float(costs[u][v] or 0) for u, v in arcs]
        + [-float(penalties.get(v, 0)) for v in vertices],
        A_ub=cuts or None,
        b_ub=[0.0] * len(cuts) or None,
        A_eq=[[float((u == w) - (v == w)) for u, v in arcs] + [0.0] * len(costs) for w in vertices],
        b_eq=[0.0] * len(costs),
        bounds=[(0, None)] * len(arcs) + [(0, 1)] * len(costs),
    )
    if result.fun is None:
        raise ArithmeticError(f"SciPy did not solve the LP: {result.message}")
    return float(result.fun + sum(penalties.values()))


def _subsets(vertices: Collection[int]) -> Iterator[tuple[int, ...]]:
    for count in range(len(vertices) + 1):
        yield from combinations(vertices, count)
