"""A whole derivation: its constants, its steps, and the walk that they yield."""

from fractions import Fraction
from functools import partial

from invariants.certificate import (
    Derivation,
    Ends,
    EqualCostPath,
    FlatTour,
    Graph,
    LaminarTour,
    LpCertificate,
)
from invariants.derivation import bounds
from invariants.derivation.constants import check_constants
from invariants.derivation.paths import check_path, check_path_backbone
from invariants.derivation.priced.paths import check_gain
from invariants.derivation.priced.recursion import check_priced_call
from invariants.derivation.recursion import check_call
from invariants.derivation.tours import check_tour
from invariants.derivation.variant import Variant
from invariants.graphs import Partition, unbalanced
from invariants.instance import arc_costs
from invariants.judge import Judge
from invariants.verdict import Steps

PAPER = Variant(check_call, check_path_backbone, bounds.path_ratio_floor())


def check_derivation(
    graph: Graph, ends: Ends | None, lp: LpCertificate, derivation: Derivation, judge: Judge
) -> tuple[Fraction, Fraction]:
    """The true cost of the rounded walk, and the ratio that its derivation proves."""
    check_constants(derivation.constants, judge)
    rounding, variant = derivation.rounding, _variant(derivation, judge)
    if isinstance(rounding, FlatTour | LaminarTour):
        judge.require("rounding.kind", ends is None, "a tour is no proof about a path")
        links, ratio = check_tour(graph, lp, derivation, rounding, variant, judge)
    else:
        judge.require("rounding.kind", ends is not None, "a path is no proof about a tour")
        links, ratio = check_path(
            graph, ends or Ends(0, 0), lp, derivation, rounding, variant, judge
        )
    closed = links if ends is None else [*links, (ends.end, ends.start)]
    odd = unbalanced(closed)
    judge.equal("rounding.eulerian", odd, [], "the list of unbalanced vertices", vertices=odd)
    roots = sorted(Partition(links).roots(range(len(graph.rows))))
    judge.equal("rounding.connected", len(roots), 1, "the number of components", vertices=roots)
    cost = Fraction(sum(arc_costs(graph, links, "lp.support", judge)), graph.denominator)
    judge.equal("rounding.declared", derivation.rounded_cost, cost, "the declared cost")
    return cost, ratio


def _variant(derivation: Derivation, judge: Judge) -> Variant:
    if (theta := derivation.constants.theta) is not None:
        return Variant(partial(check_priced_call, theta), check_gain, least_path_ratio=0)
    rounding = derivation.rounding
    calls = () if isinstance(rounding, FlatTour | EqualCostPath) else rounding.calls
    # Reports list each rule that is decided, and a true proof by the paper meets no priced one.
    if any(child.values is not None for call in calls for child in call.children):
        judge.require("priced.values", False, "there are values, but the constants have no theta")
    return PAPER


def count_steps(derivation: Derivation) -> Steps:
    """Of an accepted derivation. The rules let no call or round go unchecked."""
    rounding = derivation.rounding
    if isinstance(rounding, FlatTour | EqualCostPath):
        calls, runs = 0, [rounding.run]
    else:
        calls, runs = len(rounding.calls), [call.run for call in rounding.calls]
    rounds = [round_ for run in runs for round_ in run.rounds]
    restarts = sum(len(round_.restarts) for round_ in rounds)
    payments = sum(len(run.ledger.connectors) + len(run.ledger.circuits) for run in runs)
    return Steps(calls, len(runs), len(rounds), restarts, payments)
