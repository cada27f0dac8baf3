"""Exact distances among some vertices, and walks on input arcs that attain them."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from atsp_verified import events
from atsp_verified.errors import InputError
from atsp_verified.graphs.digraph import Digraph, Integers, exact_dtype
from atsp_verified.graphs.shortest import Adjacency, settle, shortest_path
from invariants.certificate import Graph
from invariants.problems.distances import MAX_STOPS

UNREACHABLE = -1


class Distances:
    """The input graph. It remembers the distances that it has worked out last."""

    def __init__(self, instance: Graph) -> None:
        self.instance = instance
        self.graph = Digraph.of(instance)
        self._longest = self.graph.n * self.graph.largest_cost
        self._place: dict[int, int] = {}
        self._table: Integers = np.zeros((0, 0), dtype=np.int64)

    def table(self, stops: Sequence[int]) -> Integers:
        """The distance from each stop to each, or UNREACHABLE."""
        if not self._place.keys() >= set(stops):
            if len(stops) > MAX_STOPS:
                raise InputError(
                    f"expected at most {MAX_STOPS:,} stops, customers or vertices with a penalty, "
                    f"the start included, found {len(stops):,}"
                )
            self._table = self.between(stops, stops)
            self._place = {v: i for i, v in enumerate(stops)}
        places = [self._place[v] for v in stops]
        return self._table[np.ix_(places, places)]

    def between(self, sources: Sequence[int], targets: Sequence[int]) -> Integers:
        table = np.zeros((len(sources), len(targets)), exact_dtype(self._longest))
        with events.stage("distances"):
            for i, row in enumerate(self._rows(sources, targets)):
                table[i] = row
        return table

    def among(self, stops: Sequence[int]) -> Digraph:
        """The graph that a certificate means by the distances among these rising stops."""
        if len(stops) == self.graph.n:
            return self.graph
        return Digraph.of_table(self.table(stops))

    def expanded(self, order: Sequence[int]) -> tuple[int, ...]:
        """A cheapest walk through vertices of the table, in this order."""
        walk = [order[0]]
        for tail, head in pairwise(order):
            walk += self.leg(tail, head, self._table[self._place[tail], self._place[head]])
        return tuple(walk)

    def leg(self, tail: int, head: int, distance: int) -> list[int]:
        """The vertices of a shortest path after the tail. A direct arc wins a tie."""
        if (arc := self.graph.find(tail, head)) is not None and self.graph.costs[arc] == distance:
            return [head]
        return self._path(tail, head, distance)

    def _rows(self, sources: Sequence[int], ends: Sequence[int]) -> Iterator[list[int] | Integers]:
        targets = np.array(ends)
        for done, source in enumerate(sources):
            events.progress(f"from {done} of {len(sources)} stops")
            if self._doubles is None:
                found = {v: d for d, v in settle(self._leaving, source, range(self.graph.n), {})}
                yield [found.get(v, UNREACHABLE) for v in ends]
            else:
                row = dijkstra(self._doubles, indices=[source])[0, targets]
                yield np.where(np.isinf(row), UNREACHABLE, row).astype(np.int64)

    def _path(self, tail: int, head: int, distance: int) -> list[int]:
        """Its vertices after the tail."""
        if self._doubles is None:
            arcs = shortest_path(self._leaving, tail, head, range(self.graph.n))
            return [int(self.graph.heads[arc]) for arc in arcs]
        _, (before,) = dijkstra(self._doubles, True, [tail], True, limit=distance)
        path = []
        while head != tail:
            path.append(head)
            head = int(before[head])
        return path[::-1]

    @cached_property
    def _doubles(self) -> "csr_array[np.float64] | None":
        """For SciPy, if every sum is exact. Built this way, it keeps the arcs of cost zero."""
        if self._longest >= 1 << 53:
            return None
        graph = self.graph
        entries = graph.costs.astype(np.float64), graph.heads, graph.first.astype(np.int32)
        return csr_array(entries, shape=(graph.n, graph.n))

    @cached_property
    def _leaving(self) -> Adjacency:
        graph = self.graph
        columns = graph.heads.tolist(), graph.costs.tolist(), range(len(graph.heads))
        arcs = list(zip(*columns, strict=True))
        return [arcs[graph.leaving(v)] for v in range(graph.n)]
