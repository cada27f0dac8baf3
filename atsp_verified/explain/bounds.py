"""How the lower bound rose beyond the LP: stage by stage, and then case by case."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from atsp_verified.explain.figures import counted
from invariants.certificate import ArcBranch, Combination, Graph, Leaf, RowBranch, Search, SetRow
from invariants.graphs import Link
from invariants.search import search_unit

_MOST_NAMES = 6
_MOST_ARCS = 4000  # more cannot be told apart in a drawing


class Bound(NamedTuple):
    """What one dual proves, in the input's units."""

    dual: Combination
    value: Fraction | None  # of a solution below the target; None if a case contradicts itself
    proved: Fraction  # of any solution: the value rounded up, and at most the target
    arcs: int | None = None  # how many a solution below the target can still use
    links: tuple[Link, ...] = ()  # those arcs, if they are few


class Side(NamedTuple):
    """A set row, by the side of it that is easier to picture."""

    vertices: list[int]
    counts: str  # "exits from" or "entries into"


class SearchRecord:
    """What the checker saw of a search. With `depot`, vertex 0 is the depot of some routes."""

    def __init__(self, graph: Graph, search: Search, *, depot: bool) -> None:
        self.graph, self.search, self._depot = graph, search, depot
        self.unit = Fraction(search_unit(graph), graph.denominator)
        self.target = search.target * self.unit
        self.lower: tuple[int, ...] = ()  # each row's limit
        self.fixes: list[Bound] = []
        self.leaves: dict[int, Bound] = {}  # by node; empty if a fix has left no solution

    def observe(self, event: str, facts: dict[str, Any]) -> None:
        if event == "rows":
            self.lower = facts["lower"]
            return
        value = None if facts["value"] is None else facts["value"] * self.unit
        proved = min(self.target, facts["bound"] * self.unit)
        if event == "fix":
            left, count = facts["left"], facts["arcs"]
            links = zip(left.tails, left.heads, strict=True) if 0 < count <= _MOST_ARCS else ()
            dual = self.search.fix[len(self.fixes)]
            self.fixes.append(Bound(dual, value, proved, count, tuple(links)))
        elif isinstance(leaf := self.search.tree[facts["number"]], Leaf):
            self.leaves[facts["number"]] = Bound(leaf.dual, value, proved)

    @property
    def branches(self) -> bool:
        return len(self.leaves) > 1

    @property
    def stages(self) -> list[Bound]:
        """The bounds before any branching. A tree of one leaf is the last of them."""
        return self.fixes if self.branches else [*self.fixes, *self.leaves.values()]

    def cuts_of(self, dual: Combination) -> list[tuple[int, Fraction]]:
        """The cuts that a dual uses, counted from 0, with their weights in the input's units."""
        first = 2 * len(self.graph.rows)
        return [
            (row - first, multiplier * self.unit / dual.divisor)
            for row, multiplier in zip(dual.rows, dual.multipliers, strict=True)
            if row >= first and multiplier
        ]

    @property
    def cuts(self) -> str:
        sets = sum(isinstance(row, SetRow) for row in self.search.rows)
        kinds = (sets, "set"), (len(self.search.rows) - sets, "rounded sum")
        return " and ".join(counted(*kind) for kind in kinds if kind[0]) or "none is needed"

    @property
    def tree(self) -> str:
        return f"{len(self.leaves)} cases" if self.branches else "no branching is needed"

    def facts(self) -> list[tuple[str, str]]:
        lines = [("cuts", self.cuts)]
        if self._depot:
            lines.append(("vehicles", f"the demands need at least {self.lower[0]}"))
        return [*lines, ("tree", self.tree)]

    def nodes(self) -> Iterator[tuple[int, list[tuple[int, str]]]]:
        """Each node in preorder, with the branches above it and the condition that each sets."""
        waiting: list[list[tuple[int, str]]] = [[]]
        for number, node in enumerate(self.search.tree):
            above = waiting.pop()
            yield number, above
            if not isinstance(node, Leaf):
                waiting += ([*above, (number, side)] for side in reversed(self._split(node)))

    def cases(self) -> Iterator[tuple[int, list[str]]]:
        """Each leaf of a tree that branches, with its conditions."""
        for number, above in self.nodes() if self.branches else ():
            if number in self.leaves:
                yield number, [condition for _, condition in above]

    def side(self, row: SetRow) -> Side:
        """The side without the depot, or else the smaller one."""
        n = len(self.graph.rows)
        if 0 in row.members if self._depot else 2 * len(row.members) > n:
            return Side(sorted(set(range(n)) - set(row.members)), "entries into")
        return Side(list(row.members), "exits from")

    def _split(self, node: ArcBranch | RowBranch) -> tuple[str, str]:
        if isinstance(node, ArcBranch):
            arc = f"the arc from {self.graph.labels[node.tail]} to {self.graph.labels[node.head]}"
            if node.at == 0:
                return f"without {arc}", f"with {arc}"
            count = f"uses of {arc}"
        else:
            count = self._row(node.row)
        return f"{count}: at most {node.at}", f"{count}: at least {node.at + 1}"

    def _row(self, number: int) -> str:
        """What the row counts, in the numbering of `Combination`."""
        n, labels = len(self.graph.rows), self.graph.labels
        if number < n:
            return f"exits from {labels[number]}"
        if number < 2 * n:
            return f"exits less entries at {labels[number - n]}"
        row = self.search.rows[number - 2 * n]
        if not isinstance(row, SetRow):
            return f"the count of cut {number - 2 * n + 1}"
        vertices, counts = self.side(row)
        names = ", ".join(labels[v] for v in vertices[:_MOST_NAMES])
        more = f", ... {len(vertices)} in all" * (len(vertices) > _MOST_NAMES)
        return f"{counts} {{{names}{more}}}"
