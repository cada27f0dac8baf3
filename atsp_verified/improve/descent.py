"""A good tour from any fractional x in about a millisecond, and without a compiler."""

import numpy as np

from atsp_verified.graphs.digraph import Digraph, Floats, Indices
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.improve.nearest import vertex_prices
from atsp_verified.improve.walks import greedy_walk

_DEAR_LEGS = 48  # at which a move may begin
_FIRST_STEPS = 64  # that are completed to moves
_LARGEST = 10**200


class Descent:
    """Follows x greedily, and exchanges neighbouring segments while that helps."""

    @staticmethod
    def suits(graph: Digraph) -> bool:
        """It needs a table of all costs, in doubles."""
        return graph.n * graph.n <= 2 * len(graph.costs) and graph.largest_cost < _LARGEST

    def __init__(self, best: Incumbent) -> None:
        graph, self._best = best.graph, best
        self._table = np.full((graph.n, graph.n), float(graph.n * graph.largest_cost))
        self._table[graph.tails, graph.heads] = graph.costs
        # Every tour pays these prices. Without them, single legs compare fairly.
        leaving, entering = vertex_prices(best.lp.dual)
        self._table -= leaving[:, None]
        self._table -= entering

    def offer(self, tails: Indices, heads: Indices, x: Floats) -> int:
        """Offer the tour that these flows suggest, and say how much work that was."""
        best, order = self._best, np.argsort(-x, kind="stable")
        links = zip(tails[order].tolist(), heads[order].tolist(), strict=True)
        if (walk := greedy_walk(best.graph, links, best.ends)) is None:
            return 10 * best.graph.n
        tour, moves = np.array(walk), 0
        while moves < len(walk) and (move := _best_move(self._table, tour)):
            a, b, c = move
            tour[a + 1 : c + 1] = np.append(tour[b + 1 : c + 1], tour[a + 1 : b + 1])
            moves += 1
        best.offer(tour.tolist())
        return (moves + 3) * (60 + best.graph.n)


def _best_move(table: Floats, walk: Indices) -> list[int] | None:
    """Three steps of the walk, each of which is to lead to the head of the next."""
    tails, heads = walk[:-1], walk[1:]
    paid, count = table[tails, heads], len(tails)
    dear = np.argsort(-paid, kind="stable")[:_DEAR_LEGS]
    first = (table[tails[dear]][:, heads] - paid[dear, None]).ravel()
    steps = np.flatnonzero(first < 0)
    steps = steps[np.argsort(first[steps], kind="stable")[:_FIRST_STEPS]]
    if not len(steps):
        return None
    a, b = dear[steps // count, None], steps[:, None] % count
    change = table[tails[b], heads] + table[tails, heads[a]] - paid + (first[steps, None] - paid[b])
    change[(np.arange(count) - a) % count <= (b - a) % count] = 0
    i, c = divmod(int(change.argmin()), count)
    gains = change[i, c] < 1e-9 * first[steps[i]]  # more than rounding errors do
    return sorted([int(a[i, 0]), int(b[i, 0]), c]) if gains else None
