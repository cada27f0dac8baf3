"""From duals to a bound: first they rule out arcs, and then each bounds one leaf of the tree."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from invariants.certificate import (
    ArcBranch,
    Combination,
    Graph,
    Leaf,
    Node,
    RowBranch,
    Search,
    VisitAll,
)
from invariants.graphs import Link
from invariants.instance import arc_costs, cost_gcd
from invariants.judge import Judge, show
from invariants.search.arcs import Arcs, Coefficients, cheap_arcs
from invariants.search.loads import Loads
from invariants.search.rows import Limits, check_combination, check_rows, rounded_up


def search_unit(graph: Graph) -> int:
    """The entry of a row that a search counts as 1."""
    return cost_gcd(graph) or 1


def check_search(
    graph: Graph,
    problem: VisitAll,
    search: Search,
    judge: Judge,
    *,
    free: bool = False,
    loads: Loads | None = None,
) -> int:
    """No solution costs fewer units than this. With `free`, every arc is taken to cost 0.

    With `loads`, a solution consists of routes, and the problem must be the visit-once tour.
    """
    judge.observe("search", graph=graph, search=search)
    n = len(graph.rows)
    judge.require("search.vertices", n >= 2, "the instance has only one")
    limits = check_rows(n, problem.once, loads, search.rows, judge)
    judge.observe("rows", lower=tuple(limits.lower))
    branched = _check_shape(graph, search, len(limits.lower), judge)
    if search.fix and not free:
        with judge.step("fix 0", fix=0):
            arcs = _arcs_for_first_fix(graph, problem, search, limits, branched, judge)
    else:
        arcs = _arcs(graph, problem, [range(len(row.costs)) for row in graph.rows], free)
    box = _Box(n, search, arcs, limits, judge)
    for number, dual in enumerate(search.fix):
        with judge.step(f"fix {number}", fix=number):
            if not box.fix(dual, branched):
                return search.target
    return min(search.target, _least_leaf(box, search.tree, branched, judge))


def _check_shape(graph: Graph, search: Search, row_count: int, judge: Judge) -> set[Link]:
    """The arcs on which the tree branches."""
    for number, dual in enumerate(search.fix):
        with judge.step(f"fix {number}", fix=number):
            check_combination(dual, row_count, judge)
    branched, owed = set(), 1  # subtrees that have yet to begin
    for number, node in enumerate(search.tree):
        with judge.step(f"node {number}", node=number):
            judge.require("search.tree", owed > 0, "the tree is complete before this node")
            owed += -1 if isinstance(node, Leaf) else 1
            if isinstance(node, Leaf):
                check_combination(node.dual, row_count, judge)
            elif isinstance(node, RowBranch):
                judge.require("search.branch", node.row < row_count, f"no row {show(node.row)}")
            else:
                arc_costs(graph, [(node.tail, node.head)], "search.branch", judge)
                branched.add((node.tail, node.head))
    judge.equal("search.tree", owed, 0, "the number of missing subtrees")
    return branched


def _arcs_for_first_fix(
    graph: Graph,
    problem: VisitAll,
    search: Search,
    limits: Limits,
    branched: set[Link],
    judge: Judge,
) -> Arcs:
    """All arcs but some that the first fix would drop. In a large graph, that is nearly all.

    Only arcs of negative reduced cost add to its bound, so those alone tell how much room it has.
    """
    n, dual, unit = len(graph.rows), search.fix[0], search_unit(graph)

    def arcs_within(room: int) -> Arcs:
        return _arcs(graph, problem, cheap_arcs(graph, unit, search.rows, dual, room, branched))

    least, _ = _Box(n, search, arcs_within(0), limits, judge).bound(dual)
    return arcs_within(max(0, dual.divisor * (search.target - 1) - least))


def _arcs(
    graph: Graph, problem: VisitAll, chosen: Iterable[Sequence[int]], free: bool = False
) -> Arcs:
    """For each row of the graph, the arcs at the chosen positions in it."""
    n, unit = len(graph.rows), search_unit(graph)
    arcs = Arcs([], [], [], [], [])
    for tail, ((heads, costs), some) in enumerate(zip(graph.rows, chosen, strict=True)):
        count = len(some)
        arcs.tails.extend([tail] * count)
        arcs.heads.extend([i + (i >= tail) if heads is None else heads[i] for i in some])
        arcs.costs.extend([0] * count if free else [costs[i] // unit for i in some])
        arcs.lower.extend([0] * count)
        arcs.upper.extend([1 if problem.once else n] * count)  # some optimal walk keeps to n
        if problem.ends is not None and tail == problem.ends.end:  # one more arc closes a path
            for column, value in zip(arcs, (tail, problem.ends.start, 0, 1, 1), strict=True):
                column.append(value)
    return arcs


class _Box:
    """The intervals of all arcs and rows, inside which x is known to lie."""

    def __init__(self, n: int, search: Search, arcs: Arcs, rows: Limits, judge: Judge) -> None:
        self._n, self._pool, self._judge = n, search.rows, judge
        self.target, self.arcs, self.rows = search.target, arcs, rows
        self._coefficients = Coefficients(n, search.rows, arcs)

    def bound(self, dual: Combination) -> tuple[int, list[int]]:
        """L with divisor · c(x) ≥ L, and the reduced costs. Any multipliers give a true bound."""
        divisor, arcs = dual.divisor, self.arcs
        least = self.rows.least(dual, self._judge)
        prices = zip(arcs.costs, self._coefficients.of(dual), strict=True)
        reduced = [divisor * cost - price for cost, price in prices]
        intervals = zip(reduced, arcs.lower, arcs.upper, strict=True)
        return least + sum([r * (low if r > 0 else up) for r, low, up in intervals]), reduced

    def fix(self, dual: Combination, branched: set[Link]) -> bool:
        """Narrow the arcs' intervals. False if no x below the target is left."""
        least, reduced = self.bound(dual)
        value, room = Fraction(least, dual.divisor), dual.divisor * (self.target - 1) - least
        if room < 0:
            self._judge.observe("fix", value=value, bound=self.target, arcs=0, left=None)
            return False
        intervals = zip(reduced, self.arcs.lower, self.arcs.upper, strict=True)
        upper = [min(up, low + room // r) if r > 0 else up for r, low, up in intervals]
        # An arc that x cannot use is dropped, unless the tree still speaks of it.
        links = zip(upper, self.arcs.tails, self.arcs.heads, strict=True)
        kept = [up > 0 or (tail, head) in branched for up, tail, head in links]
        self.arcs = self.arcs._replace(upper=upper).where(kept)
        self._coefficients = Coefficients(self._n, self._pool, self.arcs)
        bound = rounded_up(least, dual.divisor)
        self._judge.observe("fix", value=value, bound=bound, arcs=sum(kept), left=self.arcs)
        return True


@dataclass
class _Split:
    """A branch above the current node. It narrows lower[place] to upper[place], in place."""

    lower: list[int]
    upper: list[Any]
    place: int
    at: int
    in_first: bool = True
    empty: bool = False  # whether this or an interval above it is empty

    def __post_init__(self) -> None:
        self._whole = self.lower[self.place], self.upper[self.place]

    def enter(self, first: bool, below_empty: bool) -> None:
        low, up = self._whole
        if first:
            up = self.at if up is None else min(up, self.at)
        else:
            low = max(low, self.at + 1)
        self.lower[self.place], self.upper[self.place] = low, up
        self.in_first, self.empty = first, below_empty or (up is not None and low > up)

    def leave(self) -> None:
        self.lower[self.place], self.upper[self.place] = self._whole


def _least_leaf(box: _Box, tree: Sequence[Node], branched: set[Link], judge: Judge) -> int:
    """x lies in one of the leaves, since the two sides of a branch hold every integer."""
    arcs = box.arcs
    links = enumerate(zip(arcs.tails, arcs.heads, strict=True))
    # The arc that closes a path may be parallel to a real one. Only it has the lower limit 1.
    place = {link: e for e, link in links if link in branched and arcs.lower[e] == 0}
    above: list[_Split] = []
    values = []
    for number, node in enumerate(tree):
        if isinstance(node, ArcBranch):
            above.append(_Split(arcs.lower, arcs.upper, place[node.tail, node.head], node.at))
        elif isinstance(node, RowBranch):
            above.append(_Split(box.rows.lower, box.rows.upper, node.row, node.at))
        else:
            with judge.step(f"node {number}", node=number):
                empty = bool(above) and above[-1].empty
                least = None if empty else box.bound(node.dual)[0]
            values.append(box.target if least is None else rounded_up(least, node.dual.divisor))
            value = None if least is None else Fraction(least, node.dual.divisor)
            judge.observe("leaf", number=number, value=value, bound=values[-1])
            while above and not above[-1].in_first:
                above.pop().leave()
        if above:  # into the first side of a new branch, or on to the second side of an old one
            above[-1].enter(not isinstance(node, Leaf), len(above) > 1 and above[-2].empty)
    return min(values)
