"""Prize collecting as a tour that visits each vertex once, so that branch and cut can bound it.

The tour goes from the root, vertex 0, through the chosen vertices to gate 0, and then along the
gates 1, 2, … back to the root. Just before gate v, it can pick up the vertex v for its penalty.
"""

from collections.abc import Sequence
from itertools import pairwise, takewhile

import numpy as np

from atsp_verified.exact import Searched, Tours, prove
from atsp_verified.graphs.digraph import Digraph, Integers, exact_dtype
from atsp_verified.lp import solve_lp
from atsp_verified.model.control import Control
from atsp_verified.problems.distances import UNREACHABLE


def search_choices(
    table: Integers, penalties: Sequence[int], chosen: list[int], control: Control
) -> Searched:
    """Its walk is the best order of chosen vertices, without the root."""
    n, graph = len(table), _with_gates(table, penalties)
    tour = [0, *chosen, n]
    for v in range(1, n):
        tour += [n + v] if v in chosen else [v, n + v]
    tour.append(0)
    lp = solve_lp(graph, None, True, [graph.arc(*link) for link in pairwise(tour)])
    found = prove(graph, Tours(None, True), lp, tour, 0, control)  # the checker never sees this LP
    return found._replace(walk=list(takewhile(lambda v: v < n, (found.walk or tour)[1:])))


def _with_gates(table: Integers, penalties: Sequence[int]) -> Digraph:
    n = len(table)
    costs = np.full((2 * n, 2 * n), UNREACHABLE, exact_dtype(max(int(table.max()), *penalties)))
    costs[:n, 1:n], costs[:n, n] = table[:, 1:], table[:, 0]
    for v in range(1, n):
        costs[n + v - 1, v], costs[n + v - 1, n + v], costs[v, n + v] = penalties[v], 0, 0
    costs[-1, 0] = 0
    return Digraph.of_table(costs)
