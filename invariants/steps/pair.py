"""A vertebrate pair that stands alone. No LP and no recursion vouch for it, so all is checked."""

from invariants.certificate import Dual, Graph, LpCertificate, Row, VisitAll
from invariants.derivation.laminar import Laminar, check_connected, check_tight
from invariants.derivation.pair import Pair, flat_pair, missed_sets, quotient
from invariants.family import Family
from invariants.judge import Judge
from invariants.lp import check_primal
from invariants.steps.certificate import StoredPair


def check_pair(stored: StoredPair, judge: Judge) -> Pair:
    """Section 2.1. The nodes of the result are the vertices."""
    with judge.step("pair"):
        laminar, backbone = check_laminar(stored, judge), stored.backbone
        if not backbone:  # as in Graph TSP, x may then pass a weighted vertex more than once
            return flat_pair(laminar, judge)
        check_tight(laminar, judge)
        check_connected(laminar, judge)
        judge.equal("pair.backbone", [*backbone], sorted(set(backbone)), "the backbone")
        (everything,) = laminar.family.blocks
        missed = missed_sets(laminar, everything, backbone)
        first = (v for region in missed[:1] for v in laminar.family.members(region))
        judge.require("pair.backbone", not missed, "it misses a set", vertices=first)
        return quotient(laminar, everything, 0, backbone, {})


def check_laminar(stored: StoredPair, judge: Judge) -> Laminar:
    """x is feasible for LP (1), and the sets are laminar."""
    n = len(stored.labels)
    judge.equal("instance.labels", len(set(stored.labels)), n, "the number of distinct labels")
    loops = [(tail, head) for tail, head, _ in stored.support if tail == head]
    judge.equal("lp.support", loops, [], "the list of loops", arcs=loops)
    family = Family(optimum_of(stored).dual, [n], judge)
    laminar = Laminar(family, stored.support, stored.flow_unit, stored.scale)
    graph = graph_of(stored, laminar)
    check_primal(graph, VisitAll(None, False), optimum_of(stored), judge)
    judge.observe("laminar", laminar=laminar, graph=graph)
    return laminar


def optimum_of(stored: StoredPair) -> LpCertificate:
    """x and y as an answer's certificate has them. They are optimal only if all is tight."""
    n = len(stored.labels)
    dual = Dual(1, (0,) * n, stored.vertex_weights, tuple(range(n)), stored.sets)
    return LpCertificate(stored.flow_unit, stored.support, dual)


def graph_of(stored: StoredPair, laminar: Laminar) -> Graph:
    """The support of x, with its laminar costs."""
    leaving: list[dict[int, int]] = [{} for _ in stored.labels]
    for (tail, head, _), cost in sorted(zip(stored.support, laminar.costs, strict=True)):
        leaving[tail][head] = cost
    rows = tuple(Row(tuple(costs), tuple(costs.values())) for costs in leaving)
    return Graph(stored.labels, stored.scale, rows, None)
