"""Vertex sets that little flow leaves: violated ones to add, others to round and to branch on."""

from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from atsp_verified.exact.arcs import Arcs
from atsp_verified.graphs.digraph import Floats
from atsp_verified.lp.separation import Edges, violated_cuts

UNIT = 1 << 30  # a flow of 1
_SLIGHT = UNIT >> 16
PAIR = 0.55  # two vertices with more flow between them may be a tooth of a comb


class Cluster(NamedTuple):
    outflow: float
    slack: float  # by how much that exceeds what every solution needs
    members: list[int]


class Support:
    """The flow x without its directions. A set's border is then twice what leaves it."""

    def __init__(self, arcs: Arcs, x: Floats, thorough: bool, with_halves: bool = False) -> None:
        """Unless `thorough`, which takes maximum flows, a violated set may be missed."""
        self.n = arcs.n
        used = np.flatnonzero(x > 1e-9)
        flows = np.rint(x[used] * UNIT).astype(np.int64).tolist()
        self._edges: Edges = {v: {} for v in range(self.n)}
        for u, v, flow in zip(
            arcs.tails[used].tolist(), arcs.heads[used].tolist(), flows, strict=True
        ):
            self._edges[u][v] = self._edges[v][u] = self._edges[u].get(v, 0) + flow
        self._border = [sum(self._edges[v].values()) for v in range(self.n)]
        self._members = [[v] for v in range(self.n)]
        self.pairs = [
            [u, v]
            for u, row in self._edges.items()
            for v, flow in row.items()
            if u < v
            and self._border[u] + self._border[v] - 2 * flow < (4 - 2 * PAIR) * UNIT
            and self.n > 3
        ]
        halves = self._halves() if with_halves else []
        self._shrink_paths()
        self.violated = self._violated() if thorough else []
        self.clusters = self._clusters() + halves
        self.violated += [c.members for c in self.clusters if c.slack < -1e-3]
        self.work: float = 300 + (12 if thorough else 5) * self.n

    def _halves(self) -> list[Cluster]:
        """Pairs that are neighbours about half of the time, in either order."""
        border, found = self._border, []
        for u, row in self._edges.items() if self.n > 3 else ():
            for v, flow in row.items():
                outflow = (border[u] + border[v] - 2 * flow) / UNIT / 2
                if u < v and 0.25 < outflow % 1 < 0.75:
                    found.append(Cluster(outflow, outflow - 1, [u, v]))
        return found

    def _merge(self, u: int, v: int) -> int:
        edges = self._edges
        if len(edges[u]) > len(edges[v]):
            u, v = v, u
        self._border[v] += self._border[u] - 2 * edges[v].pop(u)
        self._members[v] = self._members[v] + self._members[u]
        for w, flow in edges.pop(u).items():
            if w != v:
                del edges[w][u]
                edges[v][w] = edges[w][v] = edges[v].get(w, 0) + flow
        return v

    def _shrink_paths(self) -> None:
        """Tight sets joined by a whole unit form a tight set, and hide no violated one."""
        home = list(range(self.n))
        tight = [border < 2 * UNIT + _SLIGHT for border in self._border]
        whole = [(u, v) for u, v in self.pairs if self._edges[u][v] > UNIT - _SLIGHT]
        for pair in whole:
            u, v = (_find(home, end) for end in pair)
            both = u != v and tight[u] and tight[v] and len(self._edges) > 2
            if both and min(self._border[u], self._border[v]) > 2 * UNIT - _SLIGHT:
                home[u] = home[v] = self._merge(u, v)

    def _violated(self) -> list[list[int]]:
        edges = ((u, v, flow) for u, row in self._edges.items() for v, flow in row.items() if u < v)
        loops = [(v, v, 0) for v in self._edges]
        sides = violated_cuts(self.n, [*loops, *edges], 2 * UNIT - 4 * _SLIGHT)
        return [[v for node in side for v in self._members[node]] for side in sides]

    def _clusters(self) -> list[Cluster]:
        """Merge neighbours, always those whose union has the least border beyond its parts'."""
        edges, border, members = self._edges, self._border, self._members

        def entry(u: int, v: int) -> tuple[int, int, int, int]:
            growth = min(border[u], border[v]) - 2 * edges[u][v]
            return growth >> 10, len(members[u]) + len(members[v]), u, v

        def cluster(v: int) -> Cluster:
            return Cluster(border[v] / UNIT / 2, border[v] / UNIT / 2 - 1, members[v])

        found = [cluster(v) for v in edges if len(members[v]) > 1]
        heap = [entry(u, v) for u, row in edges.items() for v in row if u < v]
        heapify(heap)
        while heap and len(edges) > 3:
            _, size, u, v = heappop(heap)
            if u in edges and v in edges and size == len(members[u]) + len(members[v]):
                v = self._merge(u, v)
                found.append(cluster(v))
                for w in edges[v]:
                    heappush(heap, entry(v, w))
        return found


def _find(home: list[int], v: int) -> int:
    while home[v] != v:
        home[v] = home[home[v]]
        v = home[v]
    return v
