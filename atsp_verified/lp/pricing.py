"""Which arcs the LP should look at: by reduced costs in doubles, and at the end exactly."""

from collections.abc import Callable, Iterable, Iterator
from statistics import median_low
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from atsp_verified.graphs.digraph import Digraph, Floats, Indices, Integers, exact_dtype
from atsp_verified.lp.master import incidence, membership
from invariants.certificate import Dual

_TYPICAL = 16  # HiGHS has absolute tolerances, so a typical useful arc gets about this cost
_CLIP = 1 << 24
_ARCS_PER_VERTEX = 5
_SMALL = 300  # vertices; up to here, plain tables are quicker than SciPy
_BLOCK = 1 << 20  # cells of the matrix that are looked at together


def guide_costs(graph: Digraph) -> Floats:
    """The costs scaled and clipped for HiGHS. They steer the search and decide nothing."""
    unit = 1 << (typical_cost(graph).bit_length() - 1)
    limit = min(graph.largest_cost, unit * _CLIP // _TYPICAL)
    costs = np.zeros(len(graph.costs))
    for _, arcs in blocks(graph):
        costs[arcs] = np.minimum(graph.costs[arcs], limit) / unit * _TYPICAL
    return costs


def typical_cost(graph: Digraph) -> int:
    """The median, over the vertices, of the least positive cost of leaving."""
    rows = (graph.costs[graph.leaving(v)] for v in range(graph.n))
    positive = (row[row > 0] for row in rows)
    return median_low([int(row.min()) for row in positive if len(row)] or [1])


def blocks(graph: Digraph) -> Iterator[tuple[slice, slice]]:
    """Runs of tails, each with its arcs. Temporary arrays for all arcs would double the memory."""
    step = max(1, _BLOCK // graph.n)
    for low in range(0, graph.n, step):
        high = min(graph.n, low + step)
        yield slice(low, high), slice(graph.first[low], graph.first[high])


class Pricer:
    """Picks, for each vertex, the few best arcs that leave it and that enter it."""

    def __init__(self, graph: Digraph, costs: Floats) -> None:
        self._graph = graph
        self._costs = costs

    def first_arcs(self) -> Indices:
        graph = self._graph
        leave, enter = np.full((2, graph.n), np.inf)
        for _, arcs in blocks(graph):
            tails, heads, costs = graph.tails[arcs], graph.heads[arcs], self._costs[arcs]
            np.minimum.at(leave, tails, costs)
            np.minimum.at(enter, heads, costs - leave[tails])
        return self._best_below(np.inf, lambda _, arcs: self._reduced(arcs, leave, enter))

    def improving_arcs(self, duals: Floats, cuts: list[Indices]) -> Indices:
        graph, n = self._graph, self._graph.n
        active = np.flatnonzero(duals[2 * n :] > 0)
        weights = duals[2 * n + active]
        members: Any = (membership if n <= _SMALL else incidence)([cuts[i] for i in active], n)
        members = members.astype(np.float64)
        leave, enter = duals[:n] + members.T @ weights, duals[n : 2 * n]
        cuts_around = members.T * weights if n <= _SMALL else csr_array(members.T.multiply(weights))

        def reduced(tails: slice, arcs: slice) -> Floats:
            # In `leave` an arc pays for every cut around its tail: refund those around its head.
            shared = cuts_around[tails] @ members
            shared = shared if n <= _SMALL else shared.toarray()
            refund: Floats = shared[graph.tails[arcs] - tails.start, graph.heads[arcs]]
            return self._reduced(arcs, leave, enter) + refund

        return self._best_below(-1e-6, reduced)

    def _reduced(self, arcs: slice, leave: Floats, enter: Floats) -> Floats:
        return self._costs[arcs] - leave[self._graph.tails[arcs]] - enter[self._graph.heads[arcs]]

    def _best_below(self, limit: float, reduced: Callable[[slice, slice], Floats]) -> Indices:
        """The best arcs of each block, and then the best of those."""
        noise, found, scores = np.random.default_rng(0), [], []
        for tails, arcs in blocks(self._graph):
            values = reduced(tails, arcs)
            below = np.flatnonzero(values < limit)
            # Without noise, ties would send every vertex to the same few neighbours.
            values += noise.random(len(values), dtype=np.float32) * 1e-7
            found.append(np.unique(self._best(arcs.start + below, values[below])))
            scores.append(values[found[-1] - arcs.start])
        if len(found) == 1:
            return found[0]
        return self._best(np.concatenate(found), np.concatenate(scores))

    def _best(self, arcs: Indices, scores: Floats) -> Indices:
        if len(arcs) <= self._graph.n:
            return arcs
        chosen = [arcs[:0]]
        for ends in (self._graph.tails[arcs], self._graph.heads[arcs]):
            # The narrowest type lets NumPy sort by radix.
            order = np.argsort(ends.astype(np.min_scalar_type(self._graph.n)), kind="stable")
            for group in np.split(order, np.flatnonzero(np.diff(ends[order])) + 1):
                if len(group) > _ARCS_PER_VERTEX:
                    best = np.argpartition(scores[group], _ARCS_PER_VERTEX)[:_ARCS_PER_VERTEX]
                    group = group[best]
                chosen.append(arcs[group])
        return np.concatenate(chosen)


def reduced_cost_rows(graph: Digraph, dual: Dual) -> Iterator[tuple[int, Integers]]:
    """For each vertex, the exact reduced costs of the arcs that leave it, in the dual's scale."""
    size = max(map(abs, dual.potentials)) + max(map(abs, dual.vertex_weights))
    size += sum(s.weight for s in dual.sets)
    dtype = exact_dtype(4 * size + dual.scale * (graph.largest_cost + 1))
    order = np.array(dual.order)
    position = np.argsort(order)
    potentials = np.array(dual.potentials, dtype=dtype)[order]
    depth = np.array(dual.vertex_weights, dtype=dtype)[order]
    changes: list[list[tuple[int, int, int]]] = [[] for _ in range(graph.n + 1)]
    for start, stop, weight in dual.sets:
        depth[start:stop] += weight
        changes[start].append((start, stop, -2 * weight))
        changes[stop].append((start, stop, 2 * weight))
    entering = depth + potentials  # less twice the sets that also hold the current tail
    for i, tail in enumerate(dual.order):
        for start, stop, change in changes[i]:
            entering[start:stop] += change
        row = graph.leaving(tail)
        price = entering[position[graph.heads[row]]] + (depth[i] - potentials[i])
        yield tail, graph.costs[row].astype(dtype) * dual.scale - price


def violated_arcs(graph: Digraph, rows: Iterable[tuple[int, Integers]]) -> Indices:
    """A few arcs of negative exact reduced cost for each vertex that has any."""
    found = [np.zeros(0, dtype=np.int64)]
    for tail, reduced in rows:
        if reduced.min(initial=0) >= 0:
            continue
        negative = np.flatnonzero(reduced < 0)
        worst = negative[np.argsort(reduced[negative], kind="stable")[: 2 * _ARCS_PER_VERTEX]]
        found.append(graph.first[tail] + worst)
    return np.concatenate(found)
