"""What the shape of a dense input suggests for its LP: arcs to begin with, and cuts to try."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, depth_first_order, minimum_spanning_tree

from atsp_verified.graphs.digraph import Digraph, Floats, Indices
from atsp_verified.lp.pricing import Pricer, blocks


def first_arcs(graph: Digraph, costs: Floats) -> tuple[Indices, list[Indices]]:
    """The best arcs at each vertex, and the clusters that these leave unconnected.

    The clusters are then treated as vertices in turn. Otherwise the LP would begin without any
    good arc between them, and pricing would need many rounds to find those.
    """
    arcs = Pricer(graph, costs).first_arcs()
    count, label = connected_components(_matrix(graph, arcs, costs), directed=False)
    if count == 1 or count * count > len(costs):
        return arcs, []
    links = _cheapest_links(graph, costs, label, count)
    coarse = Digraph(count, label[graph.tails[links]], label[graph.heads[links]], links)
    chosen, groups = first_arcs(coarse, costs[links])
    clusters: list[Indices] = [
        np.flatnonzero(np.isin(label, group)) for group in [*range(count), *groups]
    ]
    return np.append(arcs, links[chosen]), clusters


def _cheapest_links(graph: Digraph, costs: Floats, label: Indices, count: int) -> Indices:
    """For each two clusters in order, the first of the cheapest arcs from one to the other."""
    least, links = np.full(count * count, np.inf), np.full(count * count, -1)
    for _, arcs in blocks(graph):
        pairs = label[graph.tails[arcs]] * count + label[graph.heads[arcs]]
        before = least[pairs]
        np.minimum.at(least, pairs, costs[arcs])
        better = np.flatnonzero((costs[arcs] == least[pairs]) & (costs[arcs] < before))
        improved, first = np.unique(pairs[better], return_index=True)
        links[improved] = arcs.start + better[first]
    links[:: count + 1] = -1
    return links[links >= 0]


class TreeCuts:
    """The subtrees of a cheapest spanning tree.

    On a line or a tree these are the cuts that matter, and separation finds two in each round.
    """

    def __init__(self, graph: Digraph, arcs: Indices, costs: Floats) -> None:
        tree = minimum_spanning_tree(_matrix(graph, arcs, costs))
        self._order, parents = depth_first_order(tree, 0, directed=False)
        self._place = np.argsort(self._order)
        sizes = np.ones(graph.n, dtype=np.int64)
        for vertex in self._order[:0:-1].tolist():
            sizes[parents[vertex]] += sizes[vertex]
        self._stops = np.arange(graph.n) + sizes[self._order]

    def violated(self, tails: Indices, heads: Indices, x: Floats) -> list[Indices]:
        """Those that x does not cross at all."""
        used = x > 1e-6
        ends = self._place[tails[used]], self._place[heads[used]]
        low, high = np.arange(len(self._order)), np.arange(len(self._order))
        np.minimum.at(low, np.maximum(*ends), np.minimum(*ends))
        np.maximum.at(high, np.minimum(*ends), np.maximum(*ends))
        return [
            self._order[start:stop]
            for start, stop in enumerate(self._stops.tolist())
            if start and low[start:stop].min() >= start and high[start:stop].max() < stop
        ]


def _matrix(graph: Digraph, arcs: Indices, costs: Floats) -> "csr_array[np.float64]":
    """SciPy may take a zero for a missing arc, so each cost is raised by 1."""
    arcs = np.unique(arcs)
    ends = graph.tails[arcs].astype(np.int32), graph.heads[arcs].astype(np.int32)
    return csr_array((costs[arcs] + 1, ends), shape=(graph.n, graph.n))
