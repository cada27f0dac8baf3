"""The whole solver as properties: from a cost matrix to a certificate, against brute force."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import permutations
from math import isclose

from hypothesis import strategies as st

from atsp_verified.dispatch import reduction_for
from atsp_verified.errors import InfeasibleError
from atsp_verified.fuzz import oracles
from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.lp import solve_lp
from atsp_verified.model.control import Control
from atsp_verified.model.instance import Instance, from_matrix
from atsp_verified.solver import run
from atsp_verified.strategies import path_instances, sparse_digraphs
from atsp_verified.strategies.choices import below, chance, constants_of
from atsp_verified.strategies.digraphs import Matrix
from invariants import Certificate, Verdict
from invariants.certificate import Ends, LpCertificate, Problem, VisitAll
from invariants.claims import judge_decoded
from invariants.codec import decode, encode
from invariants.lp import check_lp
from invariants.verdict import figures

BRUTE_FORCE = 7  # vertices


@dataclass(frozen=True)
class MatrixCase:
    costs: Matrix
    ends: tuple[int, int] | None = None
    alpha: Alpha = None
    improve: bool = False


@st.composite
def matrix_cases(
    draw: st.DrawFn, path: bool, max_vertices: int, equal_costs: bool = False, damage: int = 1
) -> MatrixCase:
    """In `damage` of ten cases an arc is taken out, which may leave no solution."""
    if path:
        drawn = draw(path_instances(max_vertices=max_vertices, equal_costs=equal_costs))
        costs, ends = drawn.costs, (drawn.start, drawn.end)
    else:
        digraphs = sparse_digraphs(max_vertices=max_vertices, equal_costs=chance(draw, 1))
        costs, ends = draw(digraphs), None
    n = len(costs)
    links = [(u, v) for u, v in permutations(range(n), 2) if costs[u][v] is not None]
    if links and chance(draw, damage):
        lost = links[below(draw, len(links))]
        costs = tuple(
            tuple(None if (u, v) == lost else costs[u][v] for v in range(n)) for u in range(n)
        )
    return MatrixCase(costs, ends, draw(alphas), improve=n <= BRUTE_FORCE and chance(draw, 5))


def lp(case: MatrixCase, judge: Watcher) -> None:
    """The bound is the value of the LP with every cut written out, and at most the optimum."""
    graph, ends = instance_of(case.costs).graph, _ends(case)
    solved = solve_lp(Digraph.of(graph), ends)
    bound = check_lp(graph, VisitAll(ends, once=False), solved, judge)
    _expect_optimal_pair(case, solved, bound, graph.denominator)
    if all(not cost or 0.01 < cost < 10**6 for row in case.costs for cost in row):
        in_doubles = oracles.lp_in_doubles(case.costs, case.ends)
        expect(isclose(bound, in_doubles, rel_tol=1e-7, abs_tol=1e-6), "SciPy finds this bound")
    verdict = _solved(case, judge, once=False)
    expect(verdict is not None and verdict.lower_bound == bound, "solve reports this bound")


def tours(case: MatrixCase, judge: Watcher) -> None:
    """A strongly connected digraph gets an accepted tour within ρ, or within α at equal costs."""
    constants = constants_of(case.alpha)
    _expect_ratio(case, judge, constants.alpha if _has_equal_costs(case) else constants.rho)


def paths(case: MatrixCase, judge: Watcher) -> None:
    """If an s–t walk visits every vertex, one within max(ρ, 13) is found and accepted."""
    if _has_equal_costs(case):
        equal_cost_paths(case, judge)
    else:
        _expect_ratio(case, judge, max(constants_of(case.alpha).rho, Fraction(13)))


def equal_cost_paths(case: MatrixCase, judge: Watcher) -> None:
    """At equal costs, that walk is within 2α − 1."""
    _expect_ratio(case, judge, 2 * constants_of(case.alpha).alpha - 1)


def visit_once(case: MatrixCase, judge: Watcher) -> None:
    """Without revisits, a walk is found exactly if there is one, and no ratio is claimed."""
    verdict = _solved(case, judge, once=True)
    expect(verdict is None or verdict.guarantee is None, "no ratio is claimed")


def _expect_ratio(case: MatrixCase, judge: Watcher, ratio: Fraction) -> None:
    if (verdict := _solved(case, judge, once=False)) is not None:
        expect(verdict.guarantee is not None, "a ratio is claimed")
        expect((verdict.guarantee or 0) <= ratio, f"the claimed ratio is at most {ratio}")
        cost, lower_bound, _ = figures(verdict)
        expect(cost <= ratio * lower_bound, "the walk is within the ratio")


def _solved(case: MatrixCase, judge: Watcher, once: bool) -> Verdict | None:
    """The checker's verdict on the solver's answer, or None if there rightly is no answer."""
    small = len(case.costs) <= BRUTE_FORCE
    best = oracles.optimum(case.costs, case.ends, once) if small else None
    control = Control(constants_of(case.alpha), case.improve)
    verdict = judged(case.costs, VisitAll(_ends(case), once), 0, control, judge)
    if verdict is None:
        expect(best is None if small else not _is_walkable(case), "only the infeasible is refused")
    elif small:
        expect_around_optimum(verdict, best, case.improve)
    return verdict


def judged(
    costs: Matrix, problem: Problem, first: int, control: Control, judge: Watcher
) -> Verdict | None:
    """The checker's verdict on the solver's answer. None if it has none; any proof is checked."""
    instance = instance_of(costs)
    try:
        outcome = run(reduction_for(instance, problem, first, control))
    except InfeasibleError:
        return None
    certificate = Certificate(claim=outcome.claim, instance=instance.graph, proof=outcome.proof)
    verdict = judge_decoded(decode(encode(certificate)), instance.graph, judge, problem)
    return None if verdict.infeasible else verdict


def expect_around_optimum(verdict: Verdict, best: oracles.Cost | None, improved: bool) -> None:
    cost, lower_bound, best_bound = figures(verdict)
    in_order = best is not None and lower_bound <= best_bound <= best <= cost
    expect(in_order, f"bound <= {best} <= cost, where {best} is the optimum by brute force")
    if improved or verdict.optimal:
        expect(cost == best, f"the cost is {best}, the optimum by brute force")


def _is_walkable(case: MatrixCase) -> bool:
    """Reachability orders all vertices, with the start first and the end last."""
    table, (start, end) = oracles.distances(case.costs), case.ends or (0, 0)
    return all(
        None not in (table[start][u], table[u][end]) and (table[u][v], table[v][u]) != (None, None)
        for u, v in permutations(range(len(table)), 2)
    )


def _expect_optimal_pair(
    case: MatrixCase, solved: LpCertificate, bound: Fraction, denominator: int
) -> None:
    """Weak duality, exactly, with each cut and each arc's constraint written out."""
    n, dual, (start, end) = len(case.costs), solved.dual, case.ends or (0, 0)
    for cut in oracles.cuts(n, case.ends):
        crossing = sum(flow for u, v, flow in solved.support if (u in cut) != (v in cut))
        expect(crossing >= 2 * solved.flow_unit, f"x crosses {sorted(cut)} twice")
    paid = sum((case.costs[u][v] or 0) * flow for u, v, flow in solved.support)
    expect(paid == bound * solved.flow_unit, "x costs the bound")
    weighted = [({v}, y) for v, y in enumerate(dual.vertex_weights)]
    weighted += [(set(dual.order[s.start : s.stop]), s.weight) for s in dual.sets]
    a, scale = dual.potentials, dual.scale * denominator
    for u, v in permutations(range(n), 2):
        price = a[v] - a[u] + sum(y for cut, y in weighted if (u in cut) != (v in cut))
        cost = case.costs[u][v]
        expect(cost is None or price <= cost * scale, f"the dual is feasible from {u} to {v}")
    value = sum(y * (2 - ((start in cut) != (end in cut))) for cut, y in weighted)
    expect(value + a[end] - a[start] == bound * scale, "the dual is worth the bound")


def instance_of(costs: Matrix) -> Instance:
    return from_matrix(costs, range(len(costs)), "generated")


def _ends(case: MatrixCase) -> Ends | None:
    return None if case.ends is None else Ends(*case.ends)


def _has_equal_costs(case: MatrixCase) -> bool:
    costs = {case.costs[u][v] for u, v in permutations(range(len(case.costs)), 2)}
    return len(costs - {None}) <= 1
