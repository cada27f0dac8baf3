import subprocess
import sys
from itertools import count
from pathlib import Path

import numpy as np
import pytest

from atsp_verified import events
from atsp_verified.graphs.connectivity import any_order
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.improve import driver, evolution, tiny
from atsp_verified.lp import lp_value, solve_lp
from atsp_verified.model import control
from atsp_verified.model.control import Control, Reason
from benchmarks import families
from invariants.certificate import Ends
from tests.atsp_verified.improve.cases import (
    COSTS,
    checked_cost,
    closure,
    graph_of,
    improved,
    improved_from,
    optimum,
    random_matrix,
    some_walk,
)

MODES = pytest.mark.parametrize(
    ("ends", "once"), [(None, False), (None, True), (Ends(3, 1), False), (Ends(3, 1), True)]
)
CRANE = graph_of(families.stacker_crane(100).tolist())  # no tour reaches its bound


@pytest.fixture
def no_shortcuts(monkeypatch):
    """Leave everything to the compiled search, though small LPs are often integral."""
    monkeypatch.setattr(driver, "integral_walk", lambda *_: None)
    monkeypatch.setattr(driver, "greedy_walk", lambda *_: None)


def assert_optimal(matrix, ends, once):
    graph = graph_of(matrix)
    walk = improved(graph, ends, once)
    assert checked_cost(graph, walk, ends, once) == optimum(matrix, ends, once)


@MODES
@pytest.mark.parametrize("n", [4, 7, tiny.MAX_VERTICES])
def test_tiny_instances_are_solved_exactly(no_shortcuts, n, ends, once):
    assert_optimal(random_matrix(n, n, "two scales"), ends, once)


@pytest.mark.parametrize(("matrix", "walk"), [([[0]], [0]), ([[0, 2], [0, 0]], [0, 1, 0])])
@pytest.mark.parametrize("once", [False, True])
def test_one_and_two_vertices(matrix, walk, once):
    assert improved(graph_of(matrix), once=once) == walk


@MODES
@pytest.mark.parametrize("kind", COSTS)
def test_the_search_finds_the_optimum_for_costs_of_any_size(no_shortcuts, kind, ends, once):
    assert_optimal(random_matrix(1, 13, kind), ends, once)


@MODES
@pytest.mark.parametrize("density", [0.4, 0.7])
def test_missing_arcs(no_shortcuts, density, ends, once):
    assert_optimal(random_matrix(2, 14, density=density), ends, once)


@MODES
@pytest.mark.parametrize("tilt", [0, 7])
def test_symmetric_costs_with_or_without_a_slope(no_shortcuts, tilt, ends, once):
    half = random_matrix(3, 15)
    matrix = [[half[u][v] + half[v][u] + tilt * (15 + u - v) for v in range(15)] for u in range(15)]
    assert_optimal(matrix, ends, once)


@MODES
def test_a_huge_cost_that_every_walk_pays_hides_nothing(no_shortcuts, ends, once):
    matrix = random_matrix(4, 13)
    for vertex, toll in ((0, 3**70), (5, 7**41), (8, 11**29)):
        matrix[vertex] = [cost + toll for cost in matrix[vertex]]
    assert_optimal(matrix, ends, once)


def test_a_path_through_a_chain_of_components():
    matrix = random_matrix(5, 15)
    matrix = [
        [matrix[u][v] if 0 <= v // 5 - u // 5 <= 1 else None for v in range(15)] for u in range(15)
    ]
    assert_optimal(matrix, Ends(0, 14), False)


@pytest.mark.parametrize("search", [False, True])
@pytest.mark.parametrize("ends", [None, Ends(3, 1)])
@pytest.mark.parametrize("kind", ["plain", "zeros"])
def test_no_vertex_repeats_under_the_triangle_inequality(kind, ends, search):
    graph = graph_of(closure(random_matrix(6, 20, kind, density=0.3)))
    walk = some_walk(graph, None)[:-1] * 2
    walk = [3, *walk[4:], 3, 0, 1] if ends else [*walk, 0]
    result = improved_from(graph, solve_lp(graph, ends), walk, ends, False, Control(improve=search))
    assert checked_cost(graph, result, ends, once=True) <= graph.walk_cost(walk)


@pytest.mark.parametrize("ends", [None, Ends(3, 1)])
@pytest.mark.parametrize("undirected", [False, True])
def test_roads_come_close_to_the_bound(ends, undirected):
    roads = families.roads(200)
    arcs = (roads.maximum(roads.T) if undirected else roads).sorted_indices().tocoo()
    graph = Digraph(200, arcs.row, arcs.col, arcs.data)
    cost = checked_cost(graph, improved(graph, ends), ends, False)
    assert cost <= 1.03 * lp_value(graph, solve_lp(graph, ends))


def test_a_large_matrix_without_the_triangle_inequality(no_shortcuts):
    costs = np.random.default_rng(0).integers(1, 1000, (140, 140)) ** 3
    graph = graph_of(np.minimum(costs, costs.T).tolist())
    walk = improved(graph)
    assert len(walk) > graph.n + 1
    assert checked_cost(graph, walk, None, False) <= 1.03 * lp_value(graph, solve_lp(graph))


def test_the_seed_decides_the_walk(no_shortcuts):
    graph = graph_of((families.stacker_crane(40) // 20_000).tolist())
    first, again, other = (improved(graph, control=Control(seed=seed)) for seed in (-1, -1, 2**70))
    assert first == again != other


def test_without_search_the_walk_stays():
    walk, lp = any_order(CRANE.n, None), solve_lp(CRANE, once=True)
    assert improved_from(CRANE, lp, walk, None, True, Control(improve=False)) == walk


@pytest.mark.parametrize("once", [False, True])
def test_a_deadline_in_the_past_leaves_one_local_search(no_shortcuts, monkeypatch, once):
    monkeypatch.delattr(evolution, "cross")
    result = improved(CRANE, once=once, control=(limit := Control(time_limit=0)))
    assert checked_cost(CRANE, result, None, once) < 1.1 * lp_value(CRANE, solve_lp(CRANE))
    assert limit.reason is Reason.TIME


def test_a_deadline_keeps_what_the_search_found(no_shortcuts, monkeypatch):
    monkeypatch.setattr(control, "monotonic", count().__next__)
    monkeypatch.setattr(evolution, "_hurry", lambda *_: None)
    listener = events.Listener()
    with events.listening(listener):
        result = improved(CRANE, control=Control(time_limit=CRANE.n + 7))
    assert listener.branches["improve.out-of-time"] == 1
    assert CRANE.walk_cost(result) < 1.1 * lp_value(CRANE, solve_lp(CRANE))


def test_ctrl_c_keeps_what_the_search_found(no_shortcuts, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(evolution, "cross", interrupt)
    walk = improved(CRANE, control=(stopped := Control()))
    assert stopped.interrupted
    assert checked_cost(CRANE, walk, None, False) < 1.1 * lp_value(CRANE, solve_lp(CRANE))


@pytest.mark.parametrize("factor", [1, 1000])
def test_the_search_stops_at_the_bound_rounded_up_to_the_gcd(no_shortcuts, factor):
    for seed in count():
        graph = graph_of((families.stacker_crane(30, seed) // 5000 * factor).tolist())
        if (bound := lp_value(graph, solve_lp(graph, once=True)) / factor).denominator > 1:
            break
    listener = events.Listener()
    with events.listening(listener):
        walk = improved(graph, once=True)
    assert bound < graph.walk_cost(walk) / factor < bound + 1
    assert "improve.full-population" not in listener.branches


def test_small_instances_and_integral_solutions_do_not_load_numba():
    script = (
        "import sys\n"
        "from tests.atsp_verified.improve.cases import graph_of, improved, random_matrix\n"
        "ring = [[1 if v == (u + 7) % 40 else 9 for v in range(40)] for u in range(40)]\n"
        "assert graph_of(ring).walk_cost(improved(graph_of(ring))) == 40\n"
        "from atsp_verified import solve\n"
        "from benchmarks.families import stacker_crane\n"
        "assert not solve(stacker_crane(30), exact=False).optimal\n"
        "assert solve(stacker_crane(30), demands=[0] + [1] * 29, capacity=7).gap > 0.01\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=Path(__file__).parents[3])
