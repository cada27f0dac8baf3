"""Whether a walk through all vertices exists, and a few arcs that carry one."""

from collections.abc import Hashable, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from atsp_verified.errors import InfeasibleError, option
from atsp_verified.graphs.digraph import Digraph, Indices
from invariants.certificate import Ends


class Names(NamedTuple):
    """How messages speak of the vertices. Those beyond the labels were added, and go unnamed."""

    labels: Sequence[Hashable]
    noun: str = "vertex"


def require_spanning_walk(graph: Digraph, ends: Ends | None, names: Names) -> None:
    """Raise, naming two vertices that show why, unless some walk visits every vertex."""
    if graph.is_complete:
        return
    pattern, (labels, noun) = graph.pattern(), names
    start, end = ends or (0, 0)
    given = [(word, v) for word, v in (("from", start), ("to", end)) if v < len(labels)]
    between = "".join(f" {word} {labels[v]!r}" for word, v in given)
    problem = "no tour" if ends is None else f"no walk{between}"

    def refuse(reason: str) -> InfeasibleError:
        has_arcs = (np.maximum(graph.tails, graph.heads) < len(labels)).any()
        one_way = has_arcs and not (pattern * pattern.T).nnz
        remedy = f"if each holds both ways, say {option('two_way', True)}"
        hint = f" (every arc is one-way: {remedy})" if one_way else ""
        return InfeasibleError(f"{problem} visits every {noun}: {reason}{hint}")

    if (lost := _unreached(pattern, start)) is not None:
        raise refuse(f"vertex {labels[lost]!r} cannot be reached from {labels[start]!r}")
    if (stuck := _unreached(pattern.T.tocsr(), end)) is not None:
        raise refuse(f"vertex {labels[end]!r} cannot be reached from {labels[stuck]!r}")
    rank, links = ordered_components(graph)
    for i in range(int(rank.max())):
        if (i, i + 1) not in links:
            u, v = (labels[int(np.argmax(rank == j))] for j in (i, i + 1))
            raise refuse(f"neither of the vertices {u!r} and {v!r} can be reached from the other")


def spanning_arcs(graph: Digraph, ends: Ends | None) -> list[int]:
    """O(n) arcs on which some walk visits every vertex, given that the graph has such a walk."""
    if graph.is_complete:
        return [graph.arc(u, v) for u, v in pairwise(any_order(graph.n, ends))]
    rank, links = ordered_components(graph)
    arcs = [arc for (i, j), arc in links.items() if j == i + 1]
    # Inside each strong component: trees from and to one vertex, all grown from a common root n.
    inner = rank[graph.tails] == rank[graph.heads]
    tails, heads = graph.tails[inner], graph.heads[inner]
    roots = np.unique(rank, return_index=True)[1]
    arcs += [graph.arc(u, v) for u, v in _search_forest(graph.n, tails, heads, roots)]
    arcs += [graph.arc(v, u) for u, v in _search_forest(graph.n, heads, tails, roots)]
    return arcs


def any_order(n: int, ends: Ends | None) -> list[int]:
    """The vertices in order, as a closed walk or one between the ends."""
    start, end = ends or (0, 0)
    return [start, *(v for v in range(n) if v not in (start, end)), end]


def _unreached(pattern: "csr_array[np.float64]", source: int) -> int | None:
    reached = np.zeros(pattern.shape[0], dtype=bool)
    reached[breadth_first_order(pattern, source, return_predecessors=False)] = True
    return None if reached.all() else int(np.argmin(reached))


def ordered_components(graph: Digraph) -> tuple[Indices, dict[tuple[int, int], int]]:
    """Each vertex's strong component in topological order, and an arc for each linked pair."""
    count, label = connected_components(graph.pattern(), connection="strong")
    between = np.flatnonzero(label[graph.tails] != label[graph.heads])
    pairs = zip(
        label[graph.tails[between]].tolist(), label[graph.heads[between]].tolist(), strict=True
    )
    links = dict(zip(pairs, between.tolist(), strict=True))
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(count), ()))
    for i, j in links:
        sorter.add(j, i)
    rank = np.argsort(list(sorter.static_order()))
    return rank[label], {(int(rank[i]), int(rank[j])): arc for (i, j), arc in links.items()}


def _search_forest(n: int, tails: Indices, heads: Indices, roots: Indices) -> list[tuple[int, int]]:
    rows, columns = np.append(tails, np.full(len(roots), n)), np.append(heads, roots)
    pattern = csr_array((np.ones(len(rows)), (rows, columns)), shape=(n + 1, n + 1))
    parents = breadth_first_order(pattern, n)[1][:n].tolist()
    return [(parent, v) for v, parent in enumerate(parents) if parent != n]
