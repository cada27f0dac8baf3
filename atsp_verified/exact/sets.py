"""Vertex sets that little flow leaves: violated ones to add, others to round and to branch on."""

from heapq import heapify, heappop, heappush
from typing import NamedTuple

import numpy as np

from atsp_verified.exact.arcs import Arcs
from atsp_verified.graphs.digraph import Floats, Indices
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
        self.n = n = arcs.n
        used = np.flatnonzero(x > 1e-9)
        u, v, flow = _edges(n, arcs.tails[used], arcs.heads[used], np.rint(x[used] * UNIT))
        border = np.bincount(u, flow, n) + np.bincount(v, flow, n)
        pairs, outflow = np.column_stack([u, v]), (border[u] + border[v] - 2 * flow) / UNIT / 2
        self.pairs: list[list[int]] = pairs[(outflow < 2 - PAIR) & (n > 3)].tolist()
        # Tight vertices joined by whole units form a tight set, and hide no violated one.
        tight = border < 2 * UNIT + _SLIGHT
        self._shrink(pairs[(flow > UNIT - _SLIGHT) & tight[u] & tight[v]].tolist(), u, v, flow)
        self.violated = self._violated() if thorough else []
        self.clusters = self._clusters()
        if with_halves and n > 3:  # pairs that are neighbours about half of the time
            halves = abs(outflow % 1 - 0.5) < 0.25
            found = zip(outflow[halves].tolist(), pairs[halves].tolist(), strict=True)
            self.clusters += [Cluster(out, out - 1, pair) for out, pair in found]
        self.violated += [c.members for c in self.clusters if c.slack < -1e-3]
        self.work: float = 300 + (12 if thorough else 5) * n

    def _shrink(self, joined: list[list[int]], u: Indices, v: Indices, flow: Floats) -> None:
        home = list(range(self.n))
        for one, other in joined:
            home[_find(home, one)] = _find(home, other)
        home = [_find(home, vertex) for vertex in range(self.n)]
        self._members: dict[int, list[int]] = {}
        for vertex, node in enumerate(home):
            self._members.setdefault(node, []).append(vertex)
        node_of = np.array(home)
        u, v, flow = _edges(self.n, node_of[u], node_of[v], flow)
        self._edges: Edges = {node: {} for node in self._members}
        for a, b, amount in zip(u.tolist(), v.tolist(), map(int, flow.tolist()), strict=True):
            self._edges[a][b] = self._edges[b][a] = amount

    def _violated(self) -> list[list[int]]:
        edges = ((u, v, flow) for u, row in self._edges.items() for v, flow in row.items() if u < v)
        loops = [(v, v, 0) for v in self._edges]
        sides = violated_cuts(self.n, [*loops, *edges], 2 * UNIT - 4 * _SLIGHT)
        return [[v for node in side for v in self._members[node]] for side in sides]

    def _clusters(self) -> list[Cluster]:
        """Merge neighbours, always those whose union has the least border beyond its parts'."""
        edges, members = self._edges, self._members
        border = {v: sum(row.values()) for v, row in edges.items()}
        size = {v: len(some) for v, some in members.items()}
        found = [(border[v], members[v]) for v in edges if 1 < size[v] < self.n]
        heap = [
            (min(border[u], border[v]) - 2 * flow >> 10, size[u] + size[v], u, v)
            for u, row in edges.items()
            for v, flow in row.items()
            if u < v
        ]
        heapify(heap)
        while heap and len(edges) > 3:
            _, both, u, v = heappop(heap)
            if u not in edges or v not in edges or both != size[u] + size[v]:
                continue
            u, v = (v, u) if len(edges[u]) > len(edges[v]) else (u, v)
            row = edges[v]
            border[v] = own = border[v] + border[u] - 2 * row.pop(u)
            members[v], size[v] = members[v] + members[u], both
            for w, flow in edges.pop(u).items():
                if w != v:
                    del edges[w][u]
                    row[w] = edges[w][v] = row.get(w, 0) + flow
            found.append((own, members[v]))
            for w, flow in row.items():
                heappush(heap, (min(own, border[w]) - 2 * flow >> 10, both + size[w], v, w))
        return [Cluster(twice / UNIT / 2, twice / UNIT / 2 - 1, some) for twice, some in found]


def _edges(n: int, tails: Indices, heads: Indices, x: Floats) -> tuple[Indices, Indices, Floats]:
    """Each pair of different vertices once, with the flow between them."""
    apart = tails != heads
    keys = (np.minimum(tails, heads) * n + np.maximum(tails, heads))[apart]
    pairs, owners = np.unique(keys, return_inverse=True)
    return *np.divmod(pairs, n), np.bincount(owners, x[apart], len(pairs)).astype(np.float64)


def _find(home: list[int], v: int) -> int:
    while home[v] != v:
        home[v] = home[home[v]]
        v = home[v]
    return v
