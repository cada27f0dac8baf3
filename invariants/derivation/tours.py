"""Theorem 1: the rounding of a tour."""

from fractions import Fraction

from invariants.certificate import Derivation, FlatTour, Graph, LaminarTour, LpCertificate
from invariants.derivation.laminar import Laminar, check_connected, check_prices, check_tight
from invariants.derivation.pair import flat_pair
from invariants.derivation.recursion import Task, check_calls, check_fresh_backbone
from invariants.derivation.svensson import check_run
from invariants.derivation.variant import Variant
from invariants.family import Family
from invariants.graphs import Link
from invariants.judge import Judge


def check_tour(
    graph: Graph,
    lp: LpCertificate,
    derivation: Derivation,
    tour: FlatTour | LaminarTour,
    variant: Variant,
    judge: Judge,
) -> tuple[list[Link], Fraction]:
    """The arcs of the rounded tour, and the ratio that its derivation proves."""
    constants, unit = derivation.constants, derivation.laminar.scale * graph.denominator
    with judge.step("laminar instance"):
        family = Family(derivation.laminar, [len(graph.rows)], judge)
        laminar = Laminar(family, lp.support, lp.flow_unit, unit)
        check_prices(graph, derivation.laminar, laminar, len(lp.support), judge)
        if isinstance(tour, LaminarTour):
            check_tight(laminar, judge)
            check_connected(laminar, judge)
        judge.observe("laminar", laminar=laminar)
    if isinstance(tour, FlatTour):
        check_run(flat_pair(laminar, judge), constants, tour.run, judge)
        return laminar.links(tour.run.arcs), constants.alpha
    task = Task(family.blocks[0], tour.half_span, frozenset(tour.backbone))
    with judge.step("backbone"):
        arcs = check_fresh_backbone(laminar, task.region, task.half_span, tour.backbone, judge)
    arcs += check_calls(laminar, constants, [task], tour.calls, variant.check_call, judge)
    return laminar.links(arcs), constants.rho
