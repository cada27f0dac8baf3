"""An exhaustive search for a walk that visits each vertex once, whatever it costs."""

from collections.abc import Callable
from typing import NamedTuple

from atsp_verified.graphs.digraph import Digraph
from invariants.certificate import Ends, LpCertificate

_MAX_WORK = 20_000_000  # arcs looked at


class Backtracked(NamedTuple):
    walk: list[int] | None
    exhausted: bool  # then there is no such walk


def backtrack(
    graph: Digraph, lp: LpCertificate, ends: Ends | None, checkpoint: Callable[[], None]
) -> Backtracked:
    """Branch on an arc at a vertex with fewest choices: first take it, then do without it."""
    arcs = _Arcs(graph, ends)
    flow = {(tail, graph.n + head): amount for tail, head, amount in lp.support}
    decisions: list[tuple[int, int, int]] = []
    while arcs.work < _MAX_WORK:
        checkpoint()
        if not arcs.propagate() or not arcs.is_strongly_connected():
            if not decisions:
                return Backtracked(None, True)
            mark, tail, head = decisions.pop()
            arcs.undo(mark)
            arcs.remove(tail, head)
        elif options := arcs.fewest_options():
            tail, head = max(options, key=lambda arc: flow.get(arc, 0))
            decisions.append((len(arcs.removed), tail, head))
            arcs.take(tail, head)
        else:
            walk = [ends.start if ends else 0]
            for _ in range(graph.n - (ends is not None)):
                walk.append(min(arcs.partners[walk[-1]]) - graph.n)
            return Backtracked(walk, False)
    return Backtracked(None, False)


class _Arcs:
    """The arcs still allowed, as edges between each vertex's exit v and entrance n + v.

    An arc is taken when it is the only one at its exit. A path is closed by an arc from its end.
    """

    def __init__(self, graph: Digraph, ends: Ends | None) -> None:
        self.n = graph.n
        self.partners: list[set[int]] = [set() for _ in range(2 * graph.n)]
        self.removed: list[tuple[int, int]] = []
        self.work = 0
        self._changed = list(range(2 * graph.n))
        for tail, head in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
            self._add(tail, graph.n + head)
        if ends is not None:
            self._add(ends.end, graph.n + ends.start)
            self.take(ends.end, graph.n + ends.start)

    def _add(self, a: int, b: int) -> None:
        self.partners[a].add(b)
        self.partners[b].add(a)

    def remove(self, a: int, b: int) -> None:
        self.partners[a].remove(b)
        self.partners[b].remove(a)
        self.removed.append((a, b))
        self._changed += a, b

    def undo(self, mark: int) -> None:
        self._changed.clear()
        while len(self.removed) > mark:
            self._add(*self.removed.pop())

    def take(self, a: int, b: int) -> None:
        for side, chosen in ((a, b), (b, a)):
            for rival in self.partners[side] - {chosen}:
                self.remove(side, rival)

    def propagate(self) -> bool:
        """Take the arcs that have no alternative. False if a vertex is left without any."""
        while self._changed:
            while self._changed:
                side = self._changed.pop()
                if not self.partners[side]:
                    return False
                if len(self.partners[side]) == 1:
                    self.take(side, min(self.partners[side]))
            self._forbid_subtours()
        return True

    def _forbid_subtours(self) -> None:
        """No path of taken arcs may return to its first vertex while that has a choice."""
        self.work += self.n
        for first in range(self.n):
            if len(self.partners[self.n + first]) > 1:
                last = first
                while len(self.partners[last]) == 1:
                    (entrance,) = self.partners[last]
                    if len(self.partners[entrance]) > 1:
                        break
                    last = entrance - self.n
                if self.n + first in self.partners[last]:
                    self.remove(last, self.n + first)

    def is_strongly_connected(self) -> bool:
        for own, other in ((0, self.n), (self.n, 0)):
            queue, seen = [0], {other}
            for vertex in queue:
                self.work += len(self.partners[own + vertex])
                for side in self.partners[own + vertex] - seen:
                    seen.add(side)
                    queue.append(side - other)
            if len(queue) < self.n:
                return False
        return True

    def fewest_options(self) -> list[tuple[int, int]]:
        """The arcs at an exit or entrance that has a choice, but the least."""
        open_sides = [(len(row), side) for side, row in enumerate(self.partners) if len(row) > 1]
        if not open_sides:
            return []
        side = min(open_sides)[1]
        return sorted((min(side, other), max(side, other)) for other in self.partners[side])
