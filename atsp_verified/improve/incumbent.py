"""The best walk so far. Whatever the search proposes is judged here, in exact integers."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property

from atsp_verified import events
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.improve.walks import rotated, uses_only_arcs, without_needless_repeats
from atsp_verified.lp import lp_value
from invariants.certificate import Ends, LpCertificate


class Incumbent:
    def __init__(self, graph: Digraph, lp: LpCertificate, ends: Ends | None, once: bool) -> None:
        self.graph = graph
        self.lp = lp
        self.ends = ends
        self.once = once
        self.walk: list[int] | None = None
        self.cost: int | None = None
        self.on_cost: Callable[[int], None] = lambda cost: None  # hears of each offer that is kept

    @cached_property
    def lp_value(self) -> Fraction:
        return lp_value(self.graph, self.lp)

    @cached_property
    def bound(self) -> int:
        """The LP value, rounded up to a cost that a walk can have."""
        return next_multiple(self.lp_value, self.graph.cost_step)

    @property
    def is_optimal(self) -> bool:
        return self.cost == self.bound

    def keep(self, walk: list[int]) -> None:
        """Take a valid walk just as it is."""
        self.walk, self.cost = walk, self.graph.walk_cost(walk)

    def offer(self, walk: list[int] | None) -> None:
        """Keep a walk unless it is invalid or dearer."""
        if walk is None or not self._is_valid(walk):
            return
        if not self.once:
            walk = without_needless_repeats(self.graph, walk, self.ends)
        cost = self.graph.walk_cost(walk)
        if self.cost is None or (cost, len(walk)) <= (self.cost, len(self.walk or ())):
            self.walk, self.cost = walk if self.ends else rotated(walk, 0), cost
            self.on_cost(cost)
            self.report(cost - self.lp_value)

    def _is_valid(self, walk: list[int]) -> bool:
        n = self.graph.n
        return (
            (walk[0], walk[-1]) == (self.ends or (walk[0], walk[0]))
            and len(set(walk)) == n
            and (not self.once or len(walk) == n + (self.ends is None))
            and uses_only_arcs(self.graph, walk)
        )

    def report(self, gap: Fraction) -> None:
        if 0 <= gap < self.lp_value:
            events.progress(f"{float(gap / self.lp_value):.3%} above the bound")
