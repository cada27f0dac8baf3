"""Prize collecting: visit the vertices with z ≥ ρ/(ρ + 1), and pay for the others."""

from fractions import Fraction
from math import gcd

from invariants.certificate import (
    Ends,
    Graph,
    PrizeCollecting,
    PrizeProof,
    StopsProof,
    VisitStops,
    Walk,
)
from invariants.derivation import bounds
from invariants.derivation.constants import check_constants
from invariants.instance import granularity, raised, walk_cost
from invariants.judge import Judge
from invariants.problems.distances import distance_graph
from invariants.problems.prize_lp import Relaxed, check_prize_lp
from invariants.problems.reduction import StopsTour, check_terminals, link, quantity
from invariants.problems.searches import prize_bound
from invariants.problems.stops import check_expanded_tour
from invariants.walks import Established


def check_prizes(
    graph: Graph, problem: PrizeCollecting, proof: PrizeProof, gap_only: bool, judge: Judge
) -> Established:
    root = problem.root
    with judge.step("problem"):
        terminals = check_terminals("prizes.list", root, problem.penalties, judge)
    with judge.step("walk"):
        travel = walk_cost(graph, proof.walk, Ends(root, root), judge)
        cost = travel + _penalties_paid(problem, proof.walk)
    with judge.step("prize LP"):
        distances = distance_graph(graph, terminals, judge)
        amount = dict(problem.penalties)
        penalties = [Fraction(amount.get(v, 0), problem.denominator) for v in terminals]
        with judge.labelled(distances.labels):
            lp = check_prize_lp(distances, terminals.index(root), penalties, proof.lp, judge)
    step = _common_step(
        granularity(distances), Fraction(gcd(*amount.values()), problem.denominator)
    )
    proved = Established(cost, lp.value, raised(lp.value, step))
    if proof.rounded is None:
        with judge.step("guarantee"):
            judge.require("stops.derivation", gap_only, "before format 3, there must be a tour")
            judge.equal("prizes.declared", proof.rounded_cost, None, "the declared cost")
    else:
        with judge.step("threshold"):
            rho = _check_rho(proof.rounded, judge)
            least = bounds.prize_threshold(rho) * proof.lp.flow_unit
            stops = tuple(v for v, z in zip(terminals, proof.lp.visits, strict=True) if z >= least)
        tour = check_expanded_tour(graph, VisitStops(stops, None), proof.rounded, judge)
        with judge.step("guarantee"):
            paid = _penalties_paid(problem, proof.rounded.walk)
            rounded = tour.cost + paid
            judge.equal("prizes.declared", proof.rounded_cost, rounded, "the declared cost")
            ratio = check_chain(lp, rho, tour, paid, cost, judge)
        proved = proved._replace(ratio=ratio, rounded_cost=rounded, checked=tour.checked)
    if proof.search is None:
        return proved
    searched = prize_bound(graph, problem, proof.search, judge)
    return proved._replace(best_bound=max(proved.best_bound, searched))


def _penalties_paid(problem: PrizeCollecting, walk: Walk) -> Fraction:
    visited = set(walk)
    return Fraction(sum(a for v, a in problem.penalties if v not in visited), problem.denominator)


def _check_rho(rounded: StopsProof, judge: Judge) -> Fraction:
    """The ratio that holds for every tour: it fixes the stops, so it must be known before them."""
    derivation = rounded.tour.derivation
    rho = Fraction(0)
    if derivation is not None:
        check_constants(derivation.constants, judge)
        rho = derivation.constants.rho
    judge.require("stops.derivation", derivation is not None, "the tour has no derivation")
    return rho


def check_chain(
    lp: Relaxed, rho: Fraction, tour: StopsTour, paid: Fraction, cost: Fraction, judge: Judge
) -> Fraction:
    """The ratio. Splitting off is a theorem, but no verdict rests on it: its result is checked."""
    ratio, threshold = bounds.prize_ratio(rho), bounds.prize_threshold(rho)
    quantity("the LP's travel", lp.travel, judge)
    quantity("the LP's penalties", lp.penalties, judge)
    quantity("the lower bound, their sum", lp.value, judge)
    limit = ("the LP's travel over the threshold rho/(rho + 1)", lp.travel / threshold)
    link("prizes.splitting-off", ("the LP of the stops", tour.lp), limit, judge)
    limit = ("rho + 1 times the LP's penalties", ratio * lp.penalties)
    link("prizes.skipped", ("the penalties of the tour", paid), limit, judge)
    rounded = ("the tour with its penalties", tour.cost + paid)
    link("problem.ratio", rounded, ("the guarantee times the lower bound", ratio * lp.value), judge)
    link("problem.no-dearer", ("the final walk with its penalties", cost), rounded, judge)
    return ratio


def _common_step(a: Fraction, b: Fraction) -> Fraction:
    """The largest number of which both are multiples."""
    common = gcd(a.numerator * b.denominator, b.numerator * a.denominator)
    return Fraction(common, a.denominator * b.denominator)
