import copy
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array

import atsp_verified
from atsp_verified import (
    InfeasibleError,
    InputError,
    MalformedError,
    RejectedError,
    certify,
    check,
    networkx_method,
    solve,
    solver,
)
from benchmarks.families import stacker_crane

DETOUR = [[0, 1, 9], [1, 0, 1], [8, 1, 0]]
HUGE = 10**30


def test_the_public_names():
    """Released names stay. Add to this list, and never take from it."""
    assert set(atsp_verified.__all__) == {
        *("read", "solve", "certify", "check", "networkx_method"),
        *("Instance", "Solution", "Verdict"),
        *("AtspError", "InputError", "InfeasibleError", "NoSolutionFoundError"),
        *("Progress", "ProvedInfeasibleError", "Explanation", "Leg", "explain"),
        *("CertificateError", "MalformedError", "RejectedError"),
    }


@pytest.mark.parametrize(
    ("costs", "optimum"),
    [
        ([[0]], 0),
        ([[0, 3], [4, 0]], 7),
        ([[0, 0, 0], [0, 0, 0], [0, 0, 0]], 0),
        ([[0, 0.1, 5], [5, 0, 0.2], [0.3, 5, 0]], Fraction(3, 5)),
        ([[0, 1, 999999999], [999999999, 0, 1], [999999999, 999999999, 0]], 1000000001),
        ([[0, HUGE, HUGE], [HUGE + 1, 0, HUGE], [HUGE, HUGE + 1, 0]], 3 * HUGE),
    ],
)
@pytest.mark.parametrize("once", [False, True])
def test_edge_cases_get_their_exact_optimum(costs, optimum, once):
    solution = solve(costs, visit_once=once)
    assert (solution.cost, solution.lower_bound, solution.optimal) == (optimum, optimum, True)
    assert solution.walk[0] == solution.walk[-1] and solution.revisits == 0


def test_parallel_arcs_and_loops_in_a_graph_with_any_labels():
    graph = nx.MultiDiGraph()
    arcs = [((0, 0), "b", 5), ((0, 0), "b", 2), ("b", "b", 1), ("b", 7, 1), (7, (0, 0), 0)]
    graph.add_weighted_edges_from(arcs, weight="minutes")
    solution = solve(graph, weight="minutes", start="b")
    assert (solution.walk, solution.cost) == (["b", 7, (0, 0), "b"], 3)


@pytest.mark.parametrize("form", [copy.deepcopy, np.array, csr_array])
def test_the_input_is_left_alone(form):
    given = form(DETOUR)
    assert solve(given).cost == 4
    assert np.array_equal(csr_array(given).toarray(), DETOUR)


def test_the_guarantee_for_each_kind_of_problem():
    ones, crane = np.ones((5, 5)), stacker_crane(30)
    assert solve(ones).guarantee == Fraction("5.853")
    assert solve(ones, start=0, end=1).guarantee == Fraction("10.706")
    assert solve(crane, improve=False).guarantee == Fraction("14.696")
    assert solve(crane, start=0, end=1, improve=False).guarantee == Fraction("14.696")
    assert solve(crane, alpha=7, improve=False).guarantee == Fraction("15.856")
    assert solve(DETOUR, visit_once=True).guarantee is None


def test_without_improvement_the_answer_is_the_papers():
    plain, improved = (solve(stacker_crane(30), improve=flag) for flag in (False, True))
    assert plain.cost == plain.rounded_cost == improved.rounded_cost > improved.cost


def test_start_rotates_a_tour_and_equal_ends_mean_a_tour():
    for options in ({"start": 2}, {"start": 2, "end": 2}):
        solution = solve(DETOUR, **options)
        assert (solution.walk, solution.cost, solution.revisits) == ([2, 1, 0, 1, 2], 4, 1)


def test_a_path_needs_no_way_back():
    solution = solve({"a": {"b": 1}, "b": {"c": 2, "d": 4}, "c": {"b": 3}}, start="a", end="d")
    assert (solution.walk, solution.cost, solution.lower_bound) == (list("abcbd"), 10, 10)


@pytest.mark.parametrize(
    ("ends", "reason"),
    [
        ({}, "vertex 's' cannot be reached from 'a'"),
        ({"start": "a", "end": "t"}, "vertex 's' cannot be reached from 'a'"),
        ({"start": "s", "end": "t"}, "neither of the vertices '[ab]' and '[ab]'"),
    ],
)
def test_an_impossible_walk_is_refused_with_two_vertices(ends, reason):
    with pytest.raises(InfeasibleError, match=reason):
        solve({"s": {"a": 1, "b": 1}, "a": {"t": 1}, "b": {"t": 1}}, **ends)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": 9}, "start: 9 is not a vertex"),
        ({"start": 0, "end": "x"}, "end: 'x' is not a vertex"),
        ({"end": 1}, "needs a start"),
        ({"seed": -1}, "seed"),
        ({"seed": 1.5}, "seed"),
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
    ],
)
def test_unusable_options_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(DETOUR, **options)


def test_no_time_at_all_still_gives_a_certified_tour():
    for once in (False, True):
        solution = solve(stacker_crane(30), time_limit=0, seed=10**30, visit_once=once)
        assert set(solution.walk) == set(range(30))


@pytest.mark.parametrize("name", ["proof.json", "proof.json.gz"])
def test_certificates_are_reproducible_and_tied_to_their_instance(tmp_path, name):
    costs, contents = stacker_crane(30), []
    for _ in range(2):
        solution = solve(costs, seed=3)
        solution.save_certificate(tmp_path / name)
        contents.append((tmp_path / name).read_bytes())
    assert contents[0] == contents[1]
    assert contents[0].startswith(b"\x1f\x8b" if name.endswith(".gz") else b"{")
    assert check(costs, tmp_path / name) == check(costs, solution.certificate) == solution.verdict
    costs[3, 4] += 1
    with pytest.raises(RejectedError, match=r"instance\.same"):
        check(costs, tmp_path / name)
    with pytest.raises(MalformedError):
        check(costs, tmp_path / "absent.json")


def test_a_false_claim_of_the_solver_never_reaches_the_user(monkeypatch):
    honest = solver.Claim
    monkeypatch.setattr(solver, "Claim", lambda *a: replace(honest(*a), cost=Fraction(1)))
    with pytest.raises(RuntimeError, match=r"claim\.cost"):
        solve(DETOUR)


def test_certify_proves_the_gap_of_a_given_tour():
    for tour in ([0, 1, 2], [0, 1, 2, 0], np.array([1, 2, 0]), iter("012")):
        solution = certify(DETOUR, tour)
        assert (solution.cost, solution.lower_bound, solution.gap) == (10, 4, Fraction(3, 2))
        assert (solution.guarantee, solution.rounded_cost, solution.optimal) == (None, None, False)
    assert certify(DETOUR, [0, 1, 2], visit_once=True).optimal
    assert certify(DETOUR, [0, 1, 2], start=0, end=2).cost == 2
    assert certify([[0]], [0]).cost == certify([[0]], [0, 0]).cost == 0


@pytest.mark.parametrize(
    ("tour", "options", "reason"),
    [
        ([0, 1], {}, "misses vertex 2"),
        ([0, 2, 1], {}, "no arc leads from 0 to 2"),
        ([0, 1, 2, 5], {}, "5 is not a vertex"),
        ([0, 1, 2, 1], {"visit_once": True}, "visits vertex 1 more than once"),
        ([0, 1, 2], {"start": 0, "end": 1}, "runs from 0 to 2, not from 0 to 1"),
    ],
)
def test_certify_names_what_is_wrong_with_a_tour(tour, options, reason):
    with pytest.raises(InfeasibleError, match=reason):
        certify([[0, 1, None], [1, 0, 1], [8, 1, 0]], tour, **options)


@pytest.mark.parametrize("labels", ["abc", [2, 3, 1], [0, 1, 2]])
def test_a_saved_tour_reads_back_with_its_revisits(tmp_path, labels):
    costs = {labels[u]: dict(zip(labels, row, strict=True)) for u, row in enumerate(DETOUR)}
    solution = solve(costs)
    solution.save_tour(tmp_path / "best.tour")
    assert certify(costs, tmp_path / "best.tour").walk == solution.walk


@pytest.mark.parametrize("directed", [False, True])
def test_as_the_method_of_networkx(directed):
    graph = nx.cycle_graph(8, nx.DiGraph if directed else nx.Graph)
    graph.add_edge(0, 4)
    nx.set_edge_attributes(graph, 0.5, "weight")
    tour = nx.approximation.traveling_salesman_problem(graph, method=networkx_method)
    assert (len(tour), set(tour), tour[0]) == (9, set(graph), tour[-1])
    assert all(graph.has_edge(*arc) for arc in pairwise(tour))


def test_the_repr_leads_with_the_result():
    assert repr(solve(DETOUR)) == "<Solution: cost 4, lower bound 4, optimal, 3 vertices>"
    assert "gap <= 150.00%" in repr(certify(DETOUR, [0, 1, 2]))


def test_lengths_are_not_taken_for_unit_costs_in_silence():
    graph = nx.cycle_graph(3, nx.DiGraph)
    nx.set_edge_attributes(graph, 6, "length")
    with pytest.raises(InputError, match="'length'"):
        solve(graph)
    assert (solve(graph, weight="length").cost, solve(graph, weight="weight").cost) == (18, 3)


def test_edge_triples_are_not_taken_for_a_matrix():
    for edges in ([(0, 1, 5), (1, 2, 6), (2, 0, 7)], [("a", "b", 1), ("b", "a", 2)]):
        with pytest.raises(InputError, match="tail, head, cost"):
            solve(edges)
    assert solve([(0, 1, 5), (1, 0, 6), (2, 1, 0)]).cost == 7


def test_a_table_with_one_triangle_is_told_that_arcs_are_one_way():
    with pytest.raises(InfeasibleError, match="one-way"):
        solve([[0, 1, 2], [None, 0, 3], [None, None, 0]])


def test_certify_reads_concordes_layout_and_rotates_to_the_start(tmp_path):
    (tmp_path / "best.sol").write_text("3\n0 2 1\n")
    costs = {u + 1: dict(enumerate(row, start=1)) for u, row in enumerate(DETOUR)}
    assert certify(costs, tmp_path / "best.sol").walk == [1, 3, 2, 1]
    assert certify(costs, tmp_path / "best.sol", start=2).walk == [2, 1, 3, 2]
