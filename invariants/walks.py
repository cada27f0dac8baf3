"""A walk through every vertex: its cost, the bounds below it, and the rounding above it."""

from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from invariants.certificate import (
    Graph,
    InfeasibilityProof,
    VisitAll,
    WalkProof,
)
from invariants.derivation.rounded import check_derivation, count_steps
from invariants.graphs import miscounted
from invariants.instance import granularity, raised, walk_cost
from invariants.judge import Judge
from invariants.lp import check_lp
from invariants.search import check_search, search_unit
from invariants.verdict import Steps


class Established(NamedTuple):
    """What a proof shows, worked out by the checker without a look at the claim."""

    cost: Fraction
    lower_bound: Fraction
    best_bound: Fraction
    ratio: Fraction | None = None
    rounded_cost: Fraction | None = None
    checked: Steps | None = None
    lp_optimal: bool = True


def check_walk_proof(
    graph: Graph, problem: VisitAll, proof: WalkProof, judge: Judge
) -> Established:
    judge.observe("walk", graph=graph, problem=problem, proof=proof)
    n, ends = len(graph.rows), problem.ends
    with judge.step("walk"):
        _check_ends(problem, judge)
        cost = walk_cost(graph, proof.walk, ends, judge)
        missing = sorted(set(range(n)) - set(proof.walk))
        judge.equal(
            "walk.visits", missing, [], "the list of vertices that it misses", vertices=missing
        )
        if problem.once:
            closing = proof.walk[:1] if ends is None and n > 1 else ()
            again = miscounted(proof.walk, chain(range(n), closing))
            length = n + len(closing)
            judge.equal("walk.once", len(proof.walk), length, "its length", vertices=again)
    with judge.step("LP"):
        bound = check_lp(graph, problem, proof.lp, judge)
    best = raised(bound, granularity(graph))
    if proof.search is not None:
        with judge.step("search"):
            unit = Fraction(search_unit(graph), graph.denominator)
            best = max(best, check_search(graph, problem, proof.search, judge) * unit)
    if proof.derivation is None:
        return Established(cost, bound, best, lp_optimal=proof.lp.has_primal)
    judge.require("rounding.kind", not problem.once, "no ratio holds if revisits are forbidden")
    rounded, ratio = check_derivation(graph, ends, proof.lp, proof.derivation, judge)
    judge.at_most("rounding.ratio(T1)", rounded, ratio * bound, "the rounded cost")
    judge.at_most("walk.no-dearer", cost, rounded, "the cost of the final walk")
    return Established(cost, bound, best, ratio, rounded, count_steps(proof.derivation))


def check_infeasibility(
    graph: Graph, problem: VisitAll, proof: InfeasibilityProof, judge: Judge
) -> None:
    """If all arcs were free, any solution would cost 0."""
    with judge.step("search"):
        _check_ends(problem, judge)
        bound = check_search(graph, problem, proof.search, judge, free=True)
        judge.at_most("search.infeasible", 1, bound, "the bound when all arcs are free")


def _check_ends(problem: VisitAll, judge: Judge) -> None:
    if (ends := problem.ends) is not None:
        judge.require(
            "walk.distinct-ends", ends.start != ends.end, "both ends are the same", vertices=ends
        )
