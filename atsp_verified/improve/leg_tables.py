"""From lists of vertex pairs to the arrays that the kernels read."""

import numpy as np

from atsp_verified.graphs.digraph import Digraph
from atsp_verified.improve.compiled import Array
from atsp_verified.improve.nearest import MOST_PAIRS, Pairs

_CANDIDATES = 8
_DENSE = 8  # an n × n table may be so many times larger than the input


def cost_rows(
    graph: Digraph, pairs: Pairs, leaving: Array, entering: Array, missing: int
) -> tuple[Array, Array, Array]:
    """The cheapest arc or pair between any two vertices, less their prices, in rows."""
    n = graph.n
    if n * n <= _DENSE * len(graph.costs) or n <= MOST_PAIRS:
        table = np.full((n, n), missing)
        table[graph.tails, graph.heads] = graph.costs
        np.minimum.at(table, (pairs.tails, pairs.heads), pairs.costs)
        present = table < missing
        for prices in (leaving[:, None], entering):
            np.subtract(table, prices, out=table, where=present)
        return np.arange(n + 1) * n, np.zeros(0, dtype=np.int32), table.ravel()
    tails, heads, costs = (
        np.append(*parts)
        for parts in zip((graph.tails, graph.heads, graph.costs), pairs[:3], strict=True)
    )
    kept = _least_of_each(tails.astype(np.int64) * n + heads, costs)
    tails, heads = tails[kept], heads[kept].astype(np.int32)
    costs = np.minimum(costs[kept] - leaving[tails] - entering[heads], missing)
    return np.searchsorted(tails, np.arange(n + 1)), heads, costs


def candidates(n: int, pairs: Pairs) -> tuple[Array, Pairs]:
    """For each port the vertices of least reduced cost, and all pairs that these make."""
    kept = _least_of_each(pairs.tails.astype(np.int64) * n + pairs.heads, pairs.reduced)
    kept = kept[np.argsort(pairs.reduced[kept], kind="stable")]
    near = np.repeat(np.arange(n), 2 * _CANDIDATES).reshape(2 * n, _CANDIDATES)
    chosen = []
    for side, (own, other) in enumerate([(pairs.tails, pairs.heads), (pairs.heads, pairs.tails)]):
        grouped = kept[np.argsort(own[kept], kind="stable")]
        rank = np.arange(len(grouped)) - np.searchsorted(own[grouped], own[grouped])
        best = grouped[rank < _CANDIDATES]
        near[2 * own[best] + side, rank[rank < _CANDIDATES]] = other[best]
        chosen.append(best)
    return near, Pairs(*(column[np.union1d(*chosen)] for column in pairs))


def _least_of_each(keys: Array, values: Array) -> Array:
    """For each key, in order, the place of its least value."""
    order = np.argsort(keys, kind="stable")
    is_first = np.diff(keys[order], prepend=-1) > 0
    least = np.minimum.reduceat(values[order], np.flatnonzero(is_first))
    order = order[values[order] == least[np.cumsum(is_first) - 1]]
    return np.asarray(order[np.diff(keys[order], prepend=-1) > 0])
