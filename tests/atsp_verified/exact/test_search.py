"""The search against dynamic programming, with the checker as the judge of each certificate."""

from math import ceil, gcd, inf
from random import Random

import numpy as np
import pytest

from atsp_verified import events
from atsp_verified.errors import InfeasibleError
from atsp_verified.exact import Searched, Tours, decide, driver, prove, search, tours_for
from atsp_verified.exact.formulation import SymmetricTours
from atsp_verified.exact.gomory import gomory_cuts
from atsp_verified.exact.rows import Pool
from atsp_verified.graphs.connectivity import Names, any_order, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.lp import lp_value, solve_lp
from atsp_verified.model.control import Control, Reason
from atsp_verified.readers.objects import as_instance
from benchmarks.families import roads, stacker_crane, tilted_drilling
from invariants.certificate import Combination, Ends, RoundRow, VisitAll
from invariants.judge import Judge
from invariants.search import check_search
from invariants.search.arcs import Arcs, Coefficients
from tests.atsp_verified.improve.cases import COSTS, checked_cost, optimum, random_matrix, some_walk


class Problem:
    """An instance with its LP and a poor walk."""

    def __init__(self, costs, ends=None, once=False):
        self.instance = as_instance(costs).graph
        self.graph, self.ends, self.once = Digraph.of(self.instance), ends, once
        require_spanning_walk(self.graph, ends, Names(range(self.graph.n)))
        self.lp = solve_lp(self.graph, ends, once)
        self.walk = any_order(self.graph.n, ends) if once else some_walk(self.graph, ends)
        self.unit = gcd(*self.graph.costs.tolist()) or 1
        self.bound = ceil(lp_value(self.graph, self.lp) / self.unit) * self.unit

    def prove(self, exhaustive=True, time_limit=inf):
        self.control = Control(exact=exhaustive, time_limit=time_limit)
        tours = tours_for(self.graph, self.ends, self.once)
        with self.control.stoppable():
            return prove(self.graph, tours, self.lp, self.walk, self.bound, self.control)
        return Searched()

    def checked(self, result):
        """The bound and the cost."""
        unit, bound, walk = self.unit, self.bound, result.walk or self.walk
        cost = checked_cost(self.graph, walk, self.ends, self.once)
        assert result.walk is None or cost < self.graph.walk_cost(self.walk)
        assert walk[0] == self.walk[0]
        if result.search is None:
            assert result.bound == 0
            return bound, cost
        problem = VisitAll(self.ends, self.once)
        assert check_search(self.instance, problem, result.search, Judge()) * unit == result.bound
        assert result.bound > bound
        return result.bound, cost


def near_symmetric(seed, n):
    """Such costs leave a gap above the LP more often than independent ones."""
    random = Random(seed)
    matrix = random_matrix(seed, n)
    return [
        [matrix[min(u, v)][max(u, v)] + random.randrange(8) for v in range(n)] for u in range(n)
    ]


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize("ends", [None, Ends(1, 0)])
@pytest.mark.parametrize("kind", COSTS)
def test_a_poor_walk_becomes_a_proved_optimum(kind, ends, once):
    for seed in range(7):
        matrix = random_matrix(seed, 2 + 4 * seed // 3, kind)
        problem, best = Problem(matrix, ends, once), optimum(matrix, ends, once)
        assert problem.checked(problem.prove()) == (best, best)


@pytest.mark.parametrize("ends", [None, Ends(1, 0)])
def test_walks_on_sparse_graphs(ends):
    solved = 0
    for seed in range(60):
        matrix = random_matrix(seed, 12, density=0.3)
        try:
            problem = Problem(matrix, ends)
        except InfeasibleError:
            continue
        solved += 1
        assert problem.checked(problem.prove()) == (optimum(matrix, ends, False),) * 2
    assert solved > 20


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize("ends", [None, Ends(1, 0)])
def test_the_tree_alone_suffices(monkeypatch, ends, once):
    monkeypatch.setattr(Tours, "separators", ())
    branched = 0
    for seed in range(15):
        matrix = near_symmetric(seed, 13)
        problem = Problem(matrix, ends, once)
        result = problem.prove()
        assert problem.checked(result) == (optimum(matrix, ends, once),) * 2
        branched += result.search is not None and len(result.search.tree) > 1
    assert branched


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize(
    "lengthen",
    [
        lambda cost, random: 6 * cost,
        lambda cost, random: 10**40 + cost,
        lambda cost, random: cost * 10**18 + random.randrange(3),
        lambda cost, random: cost * 10**900 + random.randrange(10**900),
    ],
    ids=["common divisor", "offset", "near ties", "long"],
)
def test_long_costs_are_proved_to_the_last_digit(lengthen, once):
    for seed in range(6):
        random = Random(seed)
        matrix = [[lengthen(cost, random) for cost in row] for row in near_symmetric(seed, 11)]
        problem = Problem(matrix, None, once)
        assert problem.checked(problem.prove()) == (optimum(matrix, None, once),) * 2


@pytest.mark.parametrize("once", [False, True])
def test_gomory_cuts_alone_are_valid(monkeypatch, once):
    monkeypatch.setattr(Tours, "separators", (gomory_cuts,))
    rounded = 0
    for seed in range(15):
        matrix = near_symmetric(seed, 13)
        problem = Problem(matrix, None, once)
        result = problem.prove()
        assert problem.checked(result) == (optimum(matrix, None, once),) * 2
        rounded += bool(result.search) and any(isinstance(r, RoundRow) for r in result.search.rows)
    assert rounded


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize("ends", [None, Ends(1, 0)])
def test_symmetric_costs_with_heights(ends, once):
    for seed in range(8):
        half = random_matrix(seed, 12, "long" if seed == 7 else "plain")
        matrix = [[half[u][v] + half[v][u] + 12 + u - v for v in range(12)] for u in range(12)]
        problem = Problem(matrix, ends, once)
        assert isinstance(tours_for(problem.graph, ends, once), SymmetricTours)
        assert problem.checked(problem.prove()) == (optimum(matrix, ends, once),) * 2


def test_symmetric_parity_cuts_price_each_triangle_alike_both_ways(monkeypatch):
    monkeypatch.setattr(SymmetricTours, "separators", SymmetricTours.separators[1:])
    n, problem = 50, Problem(tilted_drilling(50), None, True)
    rows, graph = problem.prove().search.rows, problem.graph
    arcs = Arcs(graph.tails.tolist(), graph.heads.tolist(), [], [], [])
    coefficients = Coefficients(n, rows, arcs)
    rounded = [2 * n + i for i, row in enumerate(rows) if isinstance(row, RoundRow)]
    for row in rounded:
        values = np.array(coefficients.of(Combination(1, (row,), (1,))))
        assert Digraph(n, graph.tails, graph.heads, values).slopes is not None
    assert rounded


def test_costs_that_are_all_zero_need_no_search():
    problem = Problem([[0] * 4] * 4)
    assert problem.prove() == Searched()


@pytest.fixture(scope="module", params=["matrix", "roads"])
def larger(request):
    problem = Problem(stacker_crane(70, 1) if request.param == "matrix" else roads(150, 2))
    bound, cost = problem.checked(problem.prove())
    assert bound == cost
    return problem, cost


def test_bounded_work_gives_a_valid_bound_and_the_same_one_again(larger, monkeypatch):
    problem, best = larger
    bounds = set()
    for work in (1, 10_000, 30_000, 100_000):
        monkeypatch.setattr(driver, "DEFAULT_WORK", work)
        result = problem.prove(exhaustive=False)
        bound, cost = problem.checked(result)
        assert bound <= best <= cost
        assert result == problem.prove(exhaustive=False)
        bounds.add(bound)
    assert len(bounds) > 1


def test_ctrl_c_keeps_what_was_proved(larger):
    problem, best = larger

    class Impatient(events.Listener):
        patience = 4

        def on_progress(self, text):
            self.patience -= 1
            if not self.patience:
                raise KeyboardInterrupt

    with events.listening(Impatient()):
        result = problem.prove()
    assert problem.control.reason is Reason.CTRL_C and result.search is not None
    bound, cost = problem.checked(result)
    assert bound <= best <= cost


def test_a_deadline_that_has_passed_skips_the_search(larger):
    problem, _ = larger
    assert problem.prove(time_limit=0) == Searched()


def test_the_search_stops_before_the_certificate_is_too_large(larger, monkeypatch):
    problem, best = larger
    monkeypatch.setattr(driver, "_MAX_ROOM", 1000)
    with events.listening(listener := events.Listener()):
        bound, cost = problem.checked(problem.prove())
    assert listener.branches["exact.too-large"] and bound <= best <= cost


def test_rows_that_nothing_uses_are_dropped(monkeypatch):
    monkeypatch.setattr(search, "_LOOSE_BYTES", 0)
    monkeypatch.setattr(search, "_STALL_ROUNDS", 1)
    monkeypatch.setattr(search, "_STALL_SHARE", 1)
    dropped, keep_only = [], Pool.keep_only

    def counting(pool, rows):
        before = len(pool.definitions)
        keep_only(pool, rows)
        dropped.append(before - len(pool.definitions))

    monkeypatch.setattr(Pool, "keep_only", counting)
    problem = Problem(stacker_crane(70, 1))
    bound, cost = problem.checked(problem.prove())
    assert bound == cost and sum(dropped) > 0


def test_a_target_that_was_set_low_is_raised(larger, monkeypatch):
    problem, best = larger
    monkeypatch.setattr(driver, "_FEW_ARCS", 1)
    monkeypatch.setattr(driver, "_ARCS_PER_VERTEX", 1)
    assert problem.checked(problem.prove()) == (best, best)


def decided(matrix, ends=None, exhaustive=True, time_limit=inf):
    """Whether there is a walk that visits each vertex once; None if that stays open."""
    instance = as_instance(matrix).graph
    graph = Digraph.of(instance)
    result = decide(graph, Tours(ends, True), Control(exact=exhaustive, time_limit=time_limit))
    if result.walk is not None:
        assert result.search is None
        checked_cost(graph, result.walk, ends, True)
        return True
    if result.search is None:
        return None
    assert check_search(instance, VisitAll(ends, True), result.search, Judge(), free=True) == 1
    assert result.bound == result.search.target == 1
    return False


def undirected(n, edges):
    matrix = [[None] * n for _ in range(n)]
    for u, v in edges:
        matrix[u][v] = matrix[v][u] = 1
    return matrix


def petersen(n):
    """GP(n, 2) has a Hamiltonian cycle unless n is 5 modulo 6 (Alspach)."""
    rims = [((i, (i + 1) % n), (i, n + i), (n + i, n + (i + 2) % n)) for i in range(n)]
    return undirected(2 * n, [edge for three in rims for edge in three])


@pytest.mark.parametrize("ends", [None, Ends(1, 0)])
def test_decisions_agree_with_dynamic_programming(ends):
    answers = []
    for seed in range(150):
        matrix = random_matrix(seed, 2 + seed % 10, density=0.2 + seed % 4 / 10)
        answers.append(decided(matrix, ends))
        assert answers[-1] == (optimum(matrix, ends, True) is not None)
    assert 20 < sum(answers) < 130


@pytest.mark.parametrize("n", [5, 7, 11, 12])
def test_generalized_petersen_graphs(n):
    assert decided(petersen(n), exhaustive=False) == (n % 6 != 5)


def test_plain_reasons_need_neither_work_nor_time(monkeypatch):
    monkeypatch.setattr(driver, "DEFAULT_WORK", 0)
    limits = {"exhaustive": False, "time_limit": 0}
    unbalanced = undirected(41, [(u, v) for u in range(20) for v in range(20, 41)])
    bow_tie = undirected(7, [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (4, 5), (5, 6), (6, 0)])
    for matrix in (undirected(3, []), undirected(3, [(0, 1)]), unbalanced, bow_tie):
        assert decided(matrix, **limits) is False
    assert decided(petersen(11), **limits) is None
