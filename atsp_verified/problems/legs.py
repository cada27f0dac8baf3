"""The legs that routes are made of: the cheapest way from each stop to each other one."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from atsp_verified.graphs.digraph import Integers, exact_dtype
from atsp_verified.problems.distances import UNREACHABLE, Distances
from invariants.certificate import Graph, Row, Walk


class Legs:
    """Unless `passing`, a leg meets no third stop. The table is in the order of the stops."""

    def __init__(self, network: Distances, stops: Sequence[int], passing: bool) -> None:
        self._network, self._passing = network, passing
        self._n, self._place = network.graph.n, {v: i for i, v in enumerate(stops)}
        if passing:
            self.table: Integers = network.table(stops)
        else:
            self._network = Distances(_with_dead_ends(network.instance, stops))
            arrivals = range(self._n, self._n + len(stops))
            self.table = self._network.between(stops, arrivals)
            np.fill_diagonal(self.table, 0)

    def walk(self, order: Sequence[int]) -> Walk:
        """The input's vertices on the legs through these stops."""
        walk = [order[0]]
        for tail, head in pairwise(order):
            i, j = self._place[tail], self._place[head]
            arrival = head if self._passing else self._n + j
            walk += [*self._network.leg(tail, arrival, self.table[i, j])[:-1], head]
        return tuple(walk)

    def filled(self) -> Integers:
        """The table, in which a missing leg costs more than any routes without one."""
        if UNREACHABLE not in self.table:
            return self.table
        price = 2 * len(self.table) * int(self.table.max()) + 1
        table = self.table.astype(exact_dtype(price))
        table[table == UNREACHABLE] = price
        return table


def _with_dead_ends(graph: Graph, stops: Sequence[int]) -> Graph:
    """The arcs into the i-th stop lead to the new vertex n + i instead, which no arc leaves."""
    n = len(graph.rows)
    arrival = {v: n + i for i, v in enumerate(stops)}
    rows = []
    for tail, (heads, costs) in enumerate(graph.rows):
        ends = (v for v in range(n) if v != tail) if heads is None else heads
        arcs = sorted(zip((arrival.get(v, v) for v in ends), costs, strict=True))
        rows.append(Row(tuple(v for v, _ in arcs), tuple(cost for _, cost in arcs)))
    labels = (*graph.labels, *(graph.labels[v] for v in stops))
    return Graph(labels, graph.denominator, (*rows, *[Row((), ())] * len(stops)), None)
