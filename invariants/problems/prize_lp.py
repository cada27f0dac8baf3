"""The prize LP: a feasible dual bounds every answer, and a primal of equal value makes it exact.

Minimise c·x + Σ π_v(1 − z_v) over circulations x and 0 ≤ z ≤ 1, with x(δ⁺(U)) ≥ z_v whenever
v ∈ U and the root is not in U.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from invariants.certificate import Graph, PrizeLp, Vertex
from invariants.graphs import augmenting_path
from invariants.instance import arc_costs, heads_of
from invariants.judge import Judge
from invariants.problems.reduction import check_rising


class Relaxed(NamedTuple):
    """The two parts of the LP's value."""

    travel: Fraction
    penalties: Fraction

    @property
    def value(self) -> Fraction:
        return self.travel + self.penalties


def check_prize_lp(
    graph: Graph, root: Vertex, penalties: Sequence[Fraction], lp: PrizeLp, judge: Judge
) -> Relaxed:
    n = len(graph.rows)
    judge.equal("prizes.numbering", len(lp.visits), n, "the number of visits")
    judge.equal("prizes.numbering", len(lp.potentials), n, "the number of potentials")
    named = [v for arc in lp.support for v in (arc.tail, arc.head)]
    named += [v for cut in lp.cuts for v in cut.members]
    judge.below("prizes.numbering", max(named, default=0), n, "the largest vertex")
    lower = _check_shares(root, penalties, lp, judge)
    _check_arcs(graph, lp, judge)
    travel = _check_circulation(graph, lp, judge)
    _check_visits(root, lp, judge)
    unpaid = (p * (lp.flow_unit - z) for p, z in zip(penalties, lp.visits, strict=True))
    primal = Relaxed(travel, sum(unpaid, Fraction(0)) / lp.flow_unit)
    judge.equal("prizes.optimal", primal.value, lower, "the value of x and z")
    return primal


def _check_shares(
    root: Vertex, penalties: Sequence[Fraction], lp: PrizeLp, judge: Judge
) -> Fraction:
    """The value of the dual."""
    total = [0] * len(penalties)
    for members, shares in lp.cuts:
        check_rising("prizes.dual-cuts", members, judge)
        judge.require(
            "prizes.dual-cuts", root not in members, "a set holds the root", vertices=members
        )
        strays = sorted({v for v, _ in shares} - set(members))
        about = "the list of payers outside their set"
        judge.equal("prizes.dual-cuts", strays, [], about, vertices=strays)
        for v, share in shares:
            total[v] += share
    for v, penalty in enumerate(penalties):
        paid = Fraction(total[v], lp.scale)
        judge.at_most("prizes.dual-penalty", paid, penalty, f"the shares of {v}", vertices=[v])
    return Fraction(sum(total), lp.scale)


def _check_arcs(graph: Graph, lp: PrizeLp, judge: Judge) -> None:
    """a_head − a_tail, plus the shares of the sets that an arc leaves, is at most its cost."""
    around: list[list[tuple[tuple[Vertex, ...], int]]] = [[] for _ in graph.rows]
    for members, shares in lp.cuts:
        weighted = members, sum(share for _, share in shares)
        for v in members:
            around[v].append(weighted)
    for tail, row in enumerate(graph.rows):
        # A head pays for every set around the tail, except those that it is in as well.
        at_tail = sum(weight for _, weight in around[tail]) - lp.potentials[tail]
        prices = [at_tail + potential for potential in lp.potentials]
        for members, weight in around[tail]:
            for v in members:
                prices[v] -= weight
        arcs = zip(heads_of(graph, tail), row.costs, strict=True)
        rooms = [(c * lp.scale - prices[head] * graph.denominator, head, c) for head, c in arcs]
        if rooms:  # only the tightest arc of each row needs to go before the judge
            _, head, cost = min(rooms)
            sides = prices[head] * graph.denominator, cost * lp.scale
            about, unit = f"the arc from {tail} to {head}", lp.scale * graph.denominator
            judge.at_most("prizes.dual-feasible", *sides, about, unit, arcs=[(tail, head)])


def _check_circulation(graph: Graph, lp: PrizeLp, judge: Judge) -> Fraction:
    """c·x"""
    links = [(tail, head) for tail, head, _ in lp.support]
    for earlier, later in pairwise(links):
        failure = f"{later} is repeated or out of order"
        judge.require("prizes.support", earlier < later, failure, arcs=[later])
    costs = arc_costs(graph, links, "prizes.support", judge)
    surplus = [0] * len(graph.rows)
    for tail, head, flow in lp.support:
        surplus[tail] -= flow
        surplus[head] += flow
    leaks = [v for v, difference in enumerate(surplus) if difference]
    judge.equal("prizes.circulation", leaks, [], "the list of unbalanced vertices", vertices=leaks)
    total = sum(cost * arc.flow for cost, arc in zip(costs, lp.support, strict=True))
    return Fraction(total, lp.flow_unit * graph.denominator)


def _check_visits(root: Vertex, lp: PrizeLp, judge: Judge) -> None:
    """Take the vertices by falling z, and send z_v from each to the root and the earlier ones.

    A set's strongest constraint is that of its first vertex, whose flow must leave the set.
    Earlier flows start and end outside the set, so they leave its residual outflow as it is.
    """
    unit, most = lp.flow_unit, lp.visits.index(max(lp.visits))
    judge.equal("prizes.visits", lp.visits[root], unit, "the visit of the root", vertices=[root])
    judge.at_most(
        "prizes.visits", lp.visits[most], unit, "the largest visit", unit, vertices=[most]
    )
    residual: list[Counter[int]] = [Counter() for _ in lp.visits]
    for tail, head, flow in lp.support:
        residual[tail][head] = flow
    earlier = {root}
    for v in sorted(set(range(len(lp.visits))) - earlier, key=lambda v: -lp.visits[v]):
        sent = 0
        while sent < lp.visits[v] and (path := augmenting_path(residual, v, earlier)):
            amount = min(residual[tail][head] for tail, head in path)
            for tail, head in path:
                residual[tail][head] -= amount
                residual[head][tail] += amount
            sent += amount
        about = f"the visit of {v}, against a cut"
        judge.at_most("prizes.cuts", lp.visits[v], sent, about, unit, vertices=[v])
        earlier.add(v)
