"""LP (1): a feasible dual bounds every walk, and a primal of equal value shows it is the LP's."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from invariants.certificate import Dual, Graph, LpCertificate, Vertex, VisitAll
from invariants.family import Family
from invariants.graphs import least_outflow
from invariants.instance import arc_costs, heads_of
from invariants.judge import Judge


def check_lp(graph: Graph, problem: VisitAll, lp: LpCertificate, judge: Judge) -> Fraction:
    """The dual's value, in the input's units. With a primal, that is the value of the LP."""
    lower = check_dual(graph, problem, lp.dual, judge)
    if lp.has_primal:
        upper = check_primal(graph, problem, lp, judge)
        judge.equal("lp.optimal", upper, lower, "the cost of x")
    return lower


def check_dual(graph: Graph, problem: VisitAll, dual: Dual, judge: Judge) -> Fraction:
    """A lower bound on the cost of every solution."""
    n, unit, weights = len(graph.rows), dual.scale * graph.denominator, dual.vertex_weights
    family = Family(dual, [n], judge)
    if n == 1:  # the only singleton is no cut
        judge.equal("lp.dual-cuts", weights[0], 0, "the weight of the only vertex", vertices=[0])
    if not problem.once:
        v = weights.index(min(weights))
        judge.at_most("lp.dual-sign", 0, weights[v], "the least vertex weight", unit, vertices=[v])
    for tail, prices in _prices(family, dual):
        heads, costs = heads_of(graph, tail), graph.rows[tail].costs
        at_tail = family.home[tail].depth + weights[tail] - dual.potentials[tail]
        room = [cost * dual.scale - prices[head] for head, cost in zip(heads, costs, strict=True)]
        if room:  # only the tightest arc of each row needs to go before the judge
            i = room.index(min(room))
            price, cost = at_tail + prices[heads[i]], costs[i] * dual.scale
            about = f"the arc from {tail} to {heads[i]}"
            judge.at_most("lp.dual-feasible", price, cost, about, unit, arcs=[(tail, heads[i])])
    value = family.blocks[0].mass
    if problem.ends is not None:
        start, end = problem.ends
        for vertex in problem.ends:
            free = family.home[vertex].parent is None
            failure = f"a set holds the end {vertex} of the path"
            judge.require("lp.dual-cuts", free, failure, vertices=[vertex])
        # A path need cross the singleton of an end only once.
        value -= weights[start] + weights[end]
        value += dual.potentials[end] - dual.potentials[start]
    return Fraction(value, unit)


def _prices(family: Family, dual: Dual) -> Iterator[tuple[Vertex, list[int]]]:
    """For each tail, and each head: a + y around the head, less twice the y around both.

    Adding y around the tail, and taking off its a, gives the left side of the arc's constraint.
    """
    prices = [
        dual.potentials[v] + dual.vertex_weights[v] + family.home[v].depth
        for v in range(len(dual.order))
    ]
    changes: list[list[tuple[int, int, int]]] = [[] for _ in range(len(dual.order) + 1)]
    for start, stop, weight in dual.sets:
        changes[start].append((start, stop, -2 * weight))
        changes[stop].append((start, stop, 2 * weight))
    for position, tail in enumerate(dual.order):
        for start, stop, change in changes[position]:
            for vertex in dual.order[start:stop]:
                prices[vertex] += change
        yield tail, prices


def check_primal(graph: Graph, problem: VisitAll, lp: LpCertificate, judge: Judge) -> Fraction:
    """The cost of a feasible x."""
    n, unit = len(graph.rows), lp.flow_unit
    links = [(tail, head) for tail, head, _ in lp.support]
    for earlier, later in pairwise(links):
        failure = f"the arc {later} is repeated or out of order"
        judge.require("lp.support", earlier < later, failure, arcs=[later])
    costs = arc_costs(graph, links, "lp.support", judge)
    circulation: list[tuple[int, int, int]] = list(lp.support)
    if problem.ends is not None:
        circulation.append((problem.ends.end, problem.ends.start, unit))
    inflow, outflow = [0] * n, [0] * n
    for tail, head, flow in circulation:
        outflow[tail] += flow
        inflow[head] += flow
    for v in range(n):
        judge.equal("lp.circulation", outflow[v], inflow[v], f"the flow out of {v}", vertices=[v])
        if problem.once and n > 1:
            judge.equal("lp.degree", outflow[v], unit, f"the flow out of {v}", vertices=[v])
    least, side = least_outflow(n, circulation, unit)
    judge.at_most("lp.cuts(1)", 2, Fraction(2 * least, unit), "the minimum cut", vertices=side)
    total = sum(cost * arc.flow for cost, arc in zip(costs, lp.support, strict=True))
    return Fraction(total, unit * graph.denominator)
