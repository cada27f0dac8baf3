"""Chosen stops, routing and prize collecting as properties, against brute force."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import isclose
from typing import Any

from hypothesis import strategies as st

from atsp_verified.errors import InfeasibleError
from atsp_verified.fuzz import problem_oracles as brute
from atsp_verified.fuzz.answers import expect_around_optimum, instance_of, judged
from atsp_verified.fuzz.oracles import Cost, distances, lp_in_doubles
from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.model.control import Control
from atsp_verified.problems.posing import Request
from atsp_verified.strategies import sparse_digraphs
from atsp_verified.strategies.choices import COST_PALETTES, below, chance, constants_of, pick
from atsp_verified.strategies.digraphs import Matrix
from invariants import Verdict
from invariants.verdict import figures

_MAX_VERTICES = 7

Amounts = tuple[tuple[int, Cost], ...]


@dataclass(frozen=True)
class Case:
    costs: Matrix
    start: int
    alpha: Alpha
    improve: bool


@dataclass(frozen=True)
class StopsCase(Case):
    stops: tuple[int, ...]
    end: int


@dataclass(frozen=True)
class RoutingCase(Case):
    demands: Amounts
    capacity: Cost
    once: bool = False


@dataclass(frozen=True)
class PrizeCase(Case):
    penalties: Amounts


def _case(draw: st.DrawFn) -> tuple[Matrix, int, Alpha, bool]:
    """Some graphs lose arcs, so that not every vertex can reach every other."""
    costs = draw(sparse_digraphs(max_vertices=_MAX_VERTICES))
    n = len(costs)
    lost = (
        {link for link in permutations(range(n), 2) if chance(draw, 2)} if chance(draw, 3) else ()
    )
    costs = tuple(
        tuple(None if (u, v) in lost else costs[u][v] for v in range(n)) for u in range(n)
    )
    return costs, below(draw, n), draw(alphas), chance(draw, 5)


def _some_vertices(draw: st.DrawFn, n: int, start: int) -> tuple[int, ...]:
    everyone = chance(draw, 3)
    return tuple(v for v in range(n) if v != start and (everyone or not chance(draw, 3)))


@st.composite
def stops_cases(draw: st.DrawFn) -> StopsCase:
    costs, start, *_ = case = _case(draw)
    end = below(draw, len(costs)) if chance(draw, 5) else start
    return StopsCase(*case, _some_vertices(draw, len(costs), start), end)


@st.composite
def routing_cases(draw: st.DrawFn) -> RoutingCase:
    costs, start, *_ = case = _case(draw)
    palette = pick(draw, COST_PALETTES)
    demands = tuple((v, pick(draw, palette)) for v in _some_vertices(draw, len(costs), start))
    # What some of the customers need exactly: then a capacity that is off by a little shows.
    some = sum(demand for _, demand in demands if chance(draw, 5))
    least = 0 if chance(draw, 1) else max((demand for _, demand in demands), default=0)
    return RoutingCase(*case, demands, max(some, least) or 1, chance(draw, 4))


@st.composite
def prize_cases(draw: st.DrawFn) -> PrizeCase:
    costs, start, *_ = case = _case(draw)
    # Penalties of the size of the costs make for close decisions.
    arcs = [cost for row in costs for cost in row if cost]
    palette = pick(draw, COST_PALETTES) if not arcs or chance(draw, 2) else arcs
    factors = [Fraction(halves, 2) for halves in (2, 4, 6, 1, 3)]
    vertices = _some_vertices(draw, len(costs), start)
    return PrizeCase(*case, tuple((v, pick(draw, palette) * pick(draw, factors)) for v in vertices))


def stops(case: StopsCase, judge: Watcher) -> None:
    """The bound is the LP on the distances among the stops, and the walk is within its ratio."""
    table = distances(case.costs)
    best = brute.cheapest_walk(table, case.start, set(case.stops) - {case.end}, case.end)
    ratio = max(constants_of(case.alpha).rho, Fraction(13), 2 * constants_of(case.alpha).alpha - 1)
    verdict = _solved(case, judge, best, ratio, stops=case.stops, end=case.end)
    if verdict and _is_moderate(case):
        chosen = sorted({case.start, case.end, *case.stops})
        ends = chosen.index(case.start), chosen.index(case.end)
        among = [[table[u][v] for v in chosen] for u in chosen]
        _expect_bound(verdict, lp_in_doubles(among, None if case.start == case.end else ends))


def routing(case: RoutingCase, judge: Watcher) -> None:
    """The bound is max(LP, R), and the routes are within ρ + 2 of it unless they may not pass."""
    table, depot, demands = distances(case.costs), case.start, dict(case.demands)
    legs = brute.legs_without_passing(case.costs, {depot, *demands}) if case.once else table
    best = brute.cheapest_routes(legs, depot, demands, case.capacity)
    ratio = None if case.once else constants_of(case.alpha).rho + 2
    keywords = {"demands": demands, "capacity": case.capacity, "visit_once": case.once}
    verdict = _solved(case, judge, best, ratio, **keywords)
    if verdict and _is_moderate(case):
        trips = (d * (brute.cheapest_walk(table, depot, {v}, depot) or 0) for v, d in case.demands)
        among = [[table[u][v] for v in (depot, *demands)] for u in (depot, *demands)]
        radial = Fraction(sum(trips)) / case.capacity
        _expect_bound(verdict, max(lp_in_doubles(among, None), float(radial)))


def prizes(case: PrizeCase, judge: Watcher) -> None:
    """The bound is the prize LP of the whole graph, and the answer is within ρ + 1 of it."""
    penalties = dict(case.penalties)
    best = brute.cheapest_choice(distances(case.costs), case.start, penalties)
    verdict = _solved(case, judge, best, constants_of(case.alpha).rho + 1, penalties=penalties)
    if verdict and _is_moderate(case, *penalties.values()):
        _expect_bound(verdict, brute.prize_lp_in_doubles(case.costs, case.start, penalties))


def _solved(
    case: Case, judge: Watcher, best: Cost | None, ratio: Fraction | None, **keywords: Any
) -> Verdict | None:
    """The checker's verdict on the solver's answer, or None if there rightly is no answer."""
    control, verdict = Control(constants_of(case.alpha), case.improve), None
    with suppress(InfeasibleError):
        posed = Request(instance_of(case.costs), start=case.start, **keywords).posed()
        verdict = judged(case.costs, *posed, control, judge)
    if verdict is None:
        expect(best is None, "only the infeasible is refused")
        return None
    expect_around_optimum(verdict, best, case.improve)
    if case.improve and _is_moderate(case, *dict(getattr(case, "penalties", ())).values()):
        expect(verdict.optimal, "so small an answer is proved optimal")
    if ratio is None:
        return verdict
    cost, lower_bound, _ = figures(verdict)
    expect(case.improve or verdict.cost == verdict.rounded_cost, "nothing is improved unasked")
    expect(0 < (verdict.guarantee or 0) <= ratio, f"a ratio of at most {ratio} is claimed")
    expect(cost <= ratio * lower_bound, "the answer is within the ratio")
    return verdict


def _is_moderate(case: Case, *others: Cost) -> bool:
    numbers = [*others, *(cost for row in case.costs for cost in row)]
    return all(not number or 0.01 < number < 10**6 for number in numbers)


def _expect_bound(verdict: Verdict, in_doubles: float) -> None:
    close = isclose(figures(verdict).lower_bound, in_doubles, rel_tol=1e-7, abs_tol=1e-6)
    expect(close, f"the bound is {in_doubles}, as SciPy finds with every cut written out")
