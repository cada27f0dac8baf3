from collections import Counter
from itertools import pairwise
from threading import Event

import networkx as nx
import pytest

from atsp_verified.errors import InfeasibleError, NoSolutionFoundError
from atsp_verified.exact import driver as exact
from atsp_verified.graphs.connectivity import Names
from atsp_verified.improve import backtracking, driver
from atsp_verified.lp import lp_value
from atsp_verified.lp.once import solve_once_lp
from atsp_verified.model.control import Control
from atsp_verified.problems.walks import Walks
from atsp_verified.solver import Refuted, run
from invariants.certificate import Ends, LpCertificate, VisitAll
from tests.atsp_verified.improve.cases import checked_cost, graph_of, optimum, random_matrix


def visit_once(graph, ends=None, **options):
    """The walk, or the refusal as the user would get it."""
    names, control = Names("abcdefghijklmnopqrstuvwxyz"), Control(exact=False, **options)
    outcome = run(Walks(graph, 1, names, VisitAll(ends, True), 0, control))
    if isinstance(outcome, Refuted):
        raise InfeasibleError(outcome.message)
    return outcome.proof.walk


def undirected(graph):
    return graph_of([[1 if v in graph[u] else None for v in sorted(graph)] for u in sorted(graph)])


NO_HINTS = LpCertificate(1, (), None)
# A generalised Petersen graph: its LP has a solution, yet it has no tour.
NO_TOUR = undirected(
    nx.Graph(
        [(i, (i + 1) % 11) for i in range(11)]
        + [(i, 11 + i) for i in range(11)]
        + [(11 + i, 11 + (i + 2) % 11) for i in range(11)]
    )
)


@pytest.mark.parametrize("ends", [None, Ends(2, 0)])
def test_a_walk_is_found_exactly_when_there_is_one(ends):
    outcomes = Counter()
    for seed in range(80):
        matrix = random_matrix(seed, 3 + seed % 6, "plain" if seed % 3 else "two scales", 0.5)
        graph, best = graph_of(matrix), optimum(matrix, ends, True)
        outcomes[best is None] += 1
        if best is None:
            with pytest.raises(InfeasibleError, match="proved impossible"):
                visit_once(graph, ends)
        else:
            assert lp_value(graph, solve_once_lp(graph, ends, Names(range(graph.n)))) <= best
            assert checked_cost(graph, visit_once(graph, ends), ends, True) == best
    assert min(outcomes[False], outcomes[True]) >= 10


@pytest.mark.parametrize("ends", [None, Ends(2, 0)])
def test_backtracking_alone_decides_correctly(ends):
    outcomes = Counter()
    for seed in range(200):
        matrix = random_matrix(seed, 3 + seed % 8, density=0.4)
        graph = graph_of(matrix)
        walk, exhausted = backtracking.backtrack(graph, NO_HINTS, ends, lambda: False)
        outcomes[exhausted] += 1
        assert exhausted == (optimum(matrix, ends, True) is None)
        assert exhausted or checked_cost(graph, walk, ends, True)
    assert min(outcomes[False], outcomes[True]) >= 20


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (graph_of([[0, 1, 1], [1, 0, 1], [None, None, 0]]), "no arc leaves vertex 'c'"),
        (undirected(nx.Graph([(0, 1), (2, 3)])), "'c' cannot be reached from 'a'"),
        (undirected(nx.star_graph(3)), "even the LP relaxation"),
        (undirected(nx.petersen_graph()), "exhaustive search"),
        (NO_TOUR, "exhaustive search"),
    ],
)
def test_impossible_comes_with_its_reason(graph, reason):
    with pytest.raises(InfeasibleError, match=f"proved impossible: .*{reason}"):
        visit_once(graph)


def test_running_out_of_time_or_work_proves_nothing(monkeypatch):
    with pytest.raises(NoSolutionFoundError, match="none found"):
        visit_once(NO_TOUR, time_limit=0)
    monkeypatch.setattr(backtracking, "_MAX_WORK", 100)
    monkeypatch.setattr(exact, "DEFAULT_WORK", 0)
    with pytest.raises(NoSolutionFoundError, match="none found"):
        visit_once(NO_TOUR)


def test_nothing_is_called_proved_without_a_certificate(monkeypatch):
    monkeypatch.setattr(exact, "DEFAULT_WORK", 0)
    with pytest.raises(InfeasibleError, match=r"exhaustive search.*no certificate") as caught:
        visit_once(NO_TOUR)
    assert "prove" not in str(caught.value)


def test_a_request_to_stop_before_the_first_walk_finds_nothing():
    (stop := Event()).set()
    with pytest.raises(NoSolutionFoundError):
        visit_once(NO_TOUR, stop=stop)


def test_ctrl_c_before_the_first_walk_is_passed_on(monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(driver, "evolve", interrupt)
    with pytest.raises(KeyboardInterrupt):
        visit_once(NO_TOUR)


@pytest.mark.parametrize("search", [False, True])
@pytest.mark.parametrize("ends", [None, Ends(2, 0)])
def test_the_search_finds_a_walk_hidden_among_few_arcs(monkeypatch, ends, search):
    monkeypatch.setattr(driver, "integral_walk", lambda *_: None)
    monkeypatch.setattr(driver, "greedy_walk", lambda *_: None)
    monkeypatch.delattr(Walks, "decide")
    matrix = random_matrix(0, 150, density=0.02)
    hidden = [2, *range(149, 2, -1), 1, 0, 2]
    for u, v in pairwise(hidden):
        matrix[u][v] = 100
    graph = graph_of(matrix)
    assert checked_cost(graph, visit_once(graph, ends, improve=search), ends, True) <= 150 * 100
