"""For each vertex, the vertices whose distance from it has the least reduced cost."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from atsp_verified.graphs.digraph import Digraph, Floats
from atsp_verified.improve.compiled import Array, kernel
from invariants.certificate import Dual

MOST_PAIRS, _FEWEST_PAIRS = 128, 16  # for each tail
_WORK = 1 << 25  # arcs to look at, between those limits
_UNSEEN = 1 << 62


class Pairs(NamedTuple):
    tails: Array
    heads: Array
    costs: Array
    reduced: Array


class _Arcs(NamedTuple):
    n: int
    first: Array
    heads: Array
    costs: Array


def nearest_pairs(
    graph: Digraph, dual: Dual, once: bool, checkpoint: Callable[[], None], hurried: bool = False
) -> tuple[Pairs, Array]:
    """The best pairs for each tail, and the arcs of their paths. With `once`, single arcs."""
    n = graph.n
    count = min(MOST_PAIRS, max(_FEWEST_PAIRS, _WORK // len(graph.costs)))
    count = max(_FEWEST_PAIRS, count // 4) if hurried else count
    heads = graph.heads.astype(np.int32, copy=False)
    arcs = _Arcs(n, graph.first.astype(np.int64), heads, graph.costs)
    on_paths = np.zeros(len(graph.costs), dtype=np.bool_)
    distance, last_arc, seen = np.full((3, n), _UNSEEN)
    noise = np.random.default_rng(0).random(2 * n) / 1024  # or ties favour the same few heads
    rows = []
    for tail, prices in _price_rows(dual, noise):
        checkpoint()
        settled, reached = _settle(arcs, prices, tail, count, once, distance, last_arc, seen)
        heads = seen[1:settled].astype(np.int32)
        on_paths[last_arc[heads]] = True
        costs = distance[heads]
        rows.append((np.full_like(heads, tail), heads, costs, costs - prices[heads]))
        distance[seen[:reached]] = _UNSEEN
    return Pairs(*map(np.concatenate, zip(*rows, strict=True))), np.flatnonzero(on_paths)


def _price_rows(dual: Dual, noise: Floats) -> Iterator[tuple[int, Floats]]:
    """For each tail, what the dual charges for going to each head, be there an arc or not."""
    order = np.array(dual.order)
    leaving, entering = vertex_prices(dual)
    changes: list[list[tuple[Array, float]]] = [[] for _ in range(len(order) + 1)]
    for start, stop, weight in dual.sets:
        members, price = order[start:stop], weight / dual.scale
        leaving[members] += price
        entering[members] += price
        # While the tail is inside the set, heads inside it pay neither of these two.
        changes[start].append((members, -2 * price))
        changes[stop].append((members, 2 * price))
    for tail, changed in zip(dual.order, changes, strict=False):
        for members, change in changed:
            entering[members] += change
        yield tail, entering + leaving[tail] + noise[tail : tail + len(order)]


def vertex_prices(dual: Dual) -> tuple[Floats, Floats]:
    """What the dual charges for leaving and for entering each vertex, apart from the sets."""
    pairs = list(zip(dual.vertex_weights, dual.potentials, strict=True))
    return (
        np.array([(weight - potential) / dual.scale for weight, potential in pairs]),
        np.array([(weight + potential) / dual.scale for weight, potential in pairs]),
    )


@kernel
def _settle(
    arcs: _Arcs,
    prices: Array,
    source: int,
    count: int,
    once: bool,
    distance: Array,
    last_arc: Array,
    seen: Array,
) -> tuple[int, int]:
    """Dijkstra's algorithm in the order of distance less price, for `count` steps.

    The dual is feasible and its prices obey the triangle inequality, so that key never falls
    along a path. `seen` gets the settled vertices, then the others reached; both counts return.
    """
    _, first, heads, costs = arcs
    seen[0], distance[source] = source, 0
    settled = reached = 1
    while settled <= count:
        tail = seen[settled - 1]
        if tail == source or not once:
            for arc in range(first[tail], first[tail + 1]):
                head, through = heads[arc], distance[tail] + costs[arc]
                if through < distance[head]:
                    if distance[head] == _UNSEEN:
                        seen[reached] = head
                        reached += 1
                    distance[head], last_arc[head] = through, arc
        if settled == reached:
            break
        best, least = settled, np.inf
        for i in range(settled, reached):
            key = distance[seen[i]] - prices[seen[i]]
            if key < least:
                best, least = i, key
        seen[settled], seen[best] = seen[best], seen[settled]
        settled += 1
    return settled, reached
