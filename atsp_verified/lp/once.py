"""The LP for visiting each vertex exactly once, or the reason why it has no solution."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

import numpy as np

from atsp_verified.errors import InfeasibleError
from atsp_verified.graphs.connectivity import Names, any_order, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph, Integers, exact_dtype
from atsp_verified.lp.cutting_planes import solve_lp
from invariants.certificate import Ends, LpCertificate

Pairs = list[tuple[int, int]]


def solve_once_lp(graph: Digraph, ends: Ends | None, names: Names) -> LpCertificate:
    """The LP with every degree fixed to 1. If it has no solution, an InfeasibleError says why."""
    if graph.is_complete:
        return solve_lp(graph, ends, once=True)
    _require_arcs_at_every_vertex(graph, ends, names.labels)
    require_spanning_walk(graph, ends, names)
    # Made-up arcs complete one tour. An optimum that avoids them is an optimum without them.
    tour = list(pairwise(any_order(graph.n, ends)))
    made_up = sorted(arc for arc in tour if graph.find(*arc) is None)
    for costs, price in (
        (graph.costs, graph.n * graph.largest_cost + 1),
        (np.zeros(len(graph.costs), dtype=np.int64), 1),
    ):
        padded = _with_arcs(graph, costs, made_up, price)
        lp = solve_lp(padded, ends, True, [padded.arc(*arc) for arc in tour])
        support = [(tail, head) for tail, head, _ in lp.support]
        if set(made_up).isdisjoint(support):
            if costs is graph.costs:
                return lp
            return solve_lp(graph, ends, True, [graph.arc(*arc) for arc in support])
    raise InfeasibleError(
        "even the LP relaxation, which may use fractions of arcs, has no solution"
    )


def _require_arcs_at_every_vertex(
    graph: Digraph, ends: Ends | None, labels: Sequence[Hashable]
) -> None:
    start, end = ends or (-1, -1)
    usable = (graph.tails != end) & (graph.heads != start)
    for vertices, others, exempt, verb, other_end in (
        (graph.tails, graph.heads, end, "leaves", "into the start"),
        (graph.heads, graph.tails, start, "enters", "from the end"),
    ):
        for vertex in np.setdiff1d(np.arange(graph.n), vertices[usable]).tolist():
            if vertex != exempt:
                but = f", except the one {other_end}" if len(others[vertices == vertex]) else ""
                raise InfeasibleError(f"no arc {verb} vertex {labels[vertex]!r}{but}")


def _with_arcs(graph: Digraph, costs: Integers, arcs: Pairs, price: int) -> Digraph:
    """The graph with other costs and further arcs, which must be sorted."""
    places = [
        int(graph.first[tail] + np.searchsorted(graph.heads[graph.leaving(tail)], head))
        for tail, head in arcs
    ]
    return Digraph(
        graph.n,
        np.insert(graph.tails, places, [tail for tail, _ in arcs]),
        np.insert(graph.heads, places, [head for _, head in arcs]),
        np.insert(costs.astype(exact_dtype(price)), places, price),
    )
