"""Graphs for the tests of the search, and judges that share no code with it."""

from math import inf
from random import Random

import numpy as np

from atsp_verified.graphs.connectivity import Names, any_order
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.improve import Incumbent, improve
from atsp_verified.improve.walks import Router
from atsp_verified.lp import solve_lp
from atsp_verified.lp.once import solve_once_lp
from atsp_verified.model.control import Control
from atsp_verified.model.instance import from_matrix

COSTS = {
    "plain": lambda random: random.randint(1, 100),
    "zeros": lambda random: random.choice([0, 0, 1, 2]),
    "filler": lambda random: random.choice([999_999_999, random.randint(1, 100)]),
    "two scales": lambda random: random.choice([0, 1, 1, 2]) * 10**30 + random.randint(0, 100),
    "three scales": lambda random: sum(random.randint(0, 3) * 10**k for k in (0, 30, 60)),
    "forbidden": lambda random: random.choice([random.randint(1, 100), random.randrange(10**40)]),
    "long": lambda random: random.randrange(10**999),
    "spread": lambda random: 2 ** random.randrange(2000),
}


def graph_of(matrix):
    return Digraph.of(from_matrix(matrix, range(len(matrix)), "matrix").graph)


def random_matrix(seed, n, kind="plain", density=1.0):
    random = Random(seed)
    return [
        [COSTS[kind](random) if random.random() < density else None for _ in range(n)]
        for _ in range(n)
    ]


def closure(matrix):
    """Shortest distances, by Floyd and Warshall."""
    n = len(matrix)
    table = [[0 if u == v else matrix[u][v] for v in range(n)] for u in range(n)]
    for middle in range(n):
        for row in table:
            for v, onward in enumerate(table[middle]):
                if row[middle] is not None and onward is not None:
                    row[v] = min(row[middle] + onward, inf if row[v] is None else row[v])
    return table


def checked_cost(graph, walk, ends, once):
    assert (walk[0], walk[-1]) == (ends or (walk[0], walk[0]))
    assert set(walk) == set(range(graph.n))
    assert not once or len(walk) == graph.n + (ends is None)
    return graph.walk_cost(walk)


def some_walk(graph, ends):
    """A poor walk: the vertices in their order, joined by shortest paths."""
    return Router(graph, np.arange(len(graph.costs))).expanded(any_order(graph.n, ends))


def improved(graph, ends=None, once=False, control=None):
    """The walk that the search finds from a poor one, or with `once` from none."""
    lp = solve_once_lp(graph, ends, Names(range(graph.n))) if once else solve_lp(graph, ends)
    return improved_from(graph, lp, None if once else some_walk(graph, ends), ends, once, control)


def improved_from(graph, lp, walk, ends, once, control=None):
    best, control = Incumbent(graph, lp, ends, once), control or Control()
    if walk is not None:
        best.keep(walk)
    with control.stoppable():
        improve(best, control)
    return best.walk


def optimum(matrix, ends, once):
    """By dynamic programming over all subsets at once; None if there is no walk."""
    table, n = matrix if once else closure(matrix), len(matrix)
    start, *inner, end = any_order(n, ends)
    never = 1 + n * max(cost or 0 for row in table for cost in row)
    costs = [[never if cost is None else cost for cost in row] for row in table]
    costs = np.array(costs, dtype=np.int64 if never < 2**60 else object)
    subsets = np.arange(1 << len(inner))
    sizes = sum(subsets >> i & 1 for i in range(len(inner)))
    least = np.full((len(subsets), n), never, dtype=costs.dtype)
    least[0, start] = 0
    for size in range(1, len(inner) + 1):
        for i, last in enumerate(inner):
            rows = subsets[(sizes == size) & (subsets >> i & 1 > 0)]
            least[rows, last] = (least[rows ^ 1 << i] + costs[:, last]).min(axis=1).clip(max=never)
    cost = int((least[-1] + costs[:, end]).min())
    return cost if cost < never else None
