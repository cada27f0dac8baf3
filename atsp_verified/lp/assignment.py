"""Where many costs are tied, a cheapest assignment can often be patched into a tour for free.

That tour is then an optimum of the visit-once LP, and the assignment's dual is one without sets.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching

from atsp_verified.graphs.digraph import Digraph, Indices, Integers
from atsp_verified.lp.highs import Mask
from invariants.certificate import Dual, LpCertificate, SupportArc

_SIZES = range(50, 1500)  # below, the LP is as quick; above, the tables would raise the peak memory
_MAX_ROUNDS = 40


def patched_assignment(graph: Digraph) -> LpCertificate | None:
    n = graph.n
    if n not in _SIZES or not graph.is_complete or graph.largest_cost > n:
        return None
    raised = csr_array((graph.costs + 1.0, graph.heads, graph.first.astype(np.int32)), (n, n))
    following = min_weight_full_bipartite_matching(raised)[1]  # SciPy takes 0 for a missing arc
    table = np.full((n, n), n * n, dtype=np.int32)
    table[~np.eye(n, dtype=bool)] = graph.costs
    if (prices := _prices(table, following)) is None:
        return None
    leaving, entering = prices
    if not _patch(table == leaving[:, None] + entering, following):
        return None
    support = tuple(SupportArc(v, head, 1) for v, head in enumerate(following.tolist()))
    potentials, weights = (
        tuple(part.tolist()) for part in (entering - leaving, entering + leaving)
    )
    return LpCertificate(1, support, Dual(2, potentials, weights, tuple(range(n)), ()))


def _prices(table: Integers, following: Indices) -> tuple[Integers, Integers] | None:
    """For leaving and entering: their sum is at most each cost, and equal on the assignment."""
    paid, entering = table[np.arange(len(table)), following], np.zeros(len(table), np.int32)
    for _ in range(_MAX_ROUNDS):  # of Bellman and Ford's method
        leaving = paid - entering[following]
        entering, before = (table - leaving[:, None]).min(axis=0), entering
        if (entering == before).all():
            return leaving, entering
    return None


def _patch(tight: Mask, following: Indices) -> bool:
    """Join the cycles in place, by swapping the successors of two vertices along tight arcs."""
    n = len(following)
    links: Any = csr_array((np.ones(n), following, np.arange(n + 1)), (n, n))
    count, cycle = connected_components(links, directed=False)
    while count > 1:
        before = count
        for u in range(n):
            partners = tight[u, following] & tight[:, following[u]] & (cycle != cycle[u])
            if partners[v := int(partners.argmax())]:
                following[[u, v]] = following[[v, u]]
                cycle[cycle == cycle[v]] = cycle[u]
                count -= 1
        if count == before:
            return False
    return True
