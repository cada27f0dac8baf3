"""`initial`, `progress`, `stop` and `target_gap`, and what is left when memory runs out."""

import io
import json
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from random import Random
from threading import Event, Thread

import networkx as nx
import pytest

import atsp_verified as atsp
from atsp_verified import api
from atsp_verified.cli import run
from atsp_verified.fuzz import problem_oracles as brute
from atsp_verified.fuzz.oracles import distances
from benchmarks.families import deliveries, stacker_crane

N = 9
PROBLEMS = {
    "tour": {},
    "once": {"visit_once": True},
    "path": {"start": 2, "end": 5},
    "open": {"open": True},
    "stops": {"stops": [1, 3, 4, 6, 8]},
    "open stops": {"stops": [1, 3, 4, 6, 8], "open": True, "end": 4},
    "prizes": {"penalties": [0, 9, 30, 1, 14, 0, 25, 3, 40], "start": 0},
    "routing": {"demands": [0] + [1] * (N - 1), "capacity": 3},
    "routing once": {"demands": [0] + [1] * (N - 1), "capacity": 3, "visit_once": True},
}
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
EQUAL = [[int(u != v) for v in range(N)] for u in range(N)]
CRANE = stacker_crane(28, 2)


def costs(seed):
    random = Random(seed)
    return [[0 if u == v else random.randint(1, 30) for v in range(N)] for u in range(N)]


def some_answer(problem, seed):
    """Any order. At equal costs, it is optimal."""
    first, last = problem.get("start"), problem.get("end")
    wanted = problem.get("stops", [v for v, p in enumerate(problem.get("penalties", ())) if p])
    order = [v for v in wanted or range(N) if v not in (first, last)]
    Random(seed).shuffle(order)
    if "demands" in problem:
        order.remove(0)
        return [order[:3], order[3:6], order[6:]]
    order = [v for v in (first, *order, last) if v is not None]
    return order if "open" in problem or last is not None else [*order, order[0]]


def answer_of(solution):
    return solution.served or solution.walk


@each_problem
def test_an_initial_answer_stays_unless_one_is_strictly_cheaper(problem):
    for seed in range(2):
        given = some_answer(problem, seed)
        kept, fresh = atsp.solve(EQUAL, initial=given, **problem), atsp.solve(EQUAL, **problem)
        assert answer_of(kept) == given and kept.optimal
        assert (kept.guarantee, kept.rounded_cost) == (fresh.guarantee, fresh.rounded_cost)
        better = atsp.solve(costs(seed), initial=given, **problem)
        assert better.optimal and better.cost < atsp.certify(costs(seed), given, **problem).cost


@each_problem
def test_without_improvement_the_cheaper_of_initial_and_rounded_is_returned(problem):
    best = atsp.solve(costs(3), **problem)
    again = atsp.solve(costs(3), initial=answer_of(best), improve=False, **problem)
    assert (answer_of(again), again.cost) == (answer_of(best), best.cost)


def test_an_initial_tour_that_is_none_is_bad_input_and_no_proof_of_infeasibility():
    with pytest.raises(atsp.InputError, match=r"initial.*misses vertex 2") as caught:
        atsp.solve(EQUAL, initial=[0, 1])
    assert not isinstance(caught.value, atsp.InfeasibleError)


@each_problem
def test_certify_keeps_any_answer_and_bounds_the_optimum(problem):
    given, best = some_answer(problem, 0), atsp.solve(costs(1), **problem)
    for exact in (None, False):
        poor = atsp.certify(costs(1), given, exact=exact, **problem)
        assert answer_of(poor) == given and poor.guarantee is None
        assert poor.lower_bound == best.lower_bound and poor.best_bound <= best.cost < poor.cost
        assert atsp.check(costs(1), poor.certificate_bytes(), **problem) == poor.verdict
    assert "your answer as initial" in " ".join(atsp.certify(costs(1), given, **problem).notes)
    assert atsp.certify(costs(1), answer_of(best), **problem).optimal


def test_certify_prices_a_walk_as_it_is_and_joins_a_bare_order():
    line = nx.path_graph(5)
    nx.set_edge_attributes(line, 1, "weight")
    assert atsp.certify(line, [0, 1, 2, 3, 4, 3, 2, 1], stops=[0, 3]).cost == 8
    joined = atsp.certify(line, [3, 0], stops=[0, 3])
    assert joined.walk == [3, 2, 1, 0, 1, 2, 3] and joined.optimal
    assert "cheapest way" in joined.notes[0]
    penalties = {2: 9, 4: 1}
    assert atsp.certify(line, [0], penalties=penalties, start=0).cost == 10
    chosen = atsp.certify(line, [2, 0], penalties=penalties, start=0)
    assert (chosen.walk, chosen.cost, chosen.optimal) == ([0, 1, 2, 1, 0], 5, True)
    with pytest.raises(atsp.InfeasibleError, match="misses stop 3"):
        atsp.certify(line, [0, 1], stops=[0, 3])
    with pytest.raises(atsp.InfeasibleError, match="no arc leads from 1 to 3"):
        atsp.certify(line, [0, 1, 3], stops=[0, 3])
    with pytest.raises(atsp.InfeasibleError, match="misses its start, 0"):
        atsp.certify(line, [1, 2], penalties=penalties, start=0)
    with pytest.raises(atsp.InfeasibleError, match="no way leads from 2 to 0"):
        atsp.certify(nx.DiGraph(nx.path_graph(3).edges), [0, 2], stops=[0, 2])


@each_problem
def test_progress_closes_in_on_the_result_and_does_not_change_it(problem):
    matrix, seen = [[Fraction(cost, 4) for cost in row] for row in costs(2)], []
    solution = atsp.solve(matrix, progress=seen.append, **problem)
    assert solution.certificate == atsp.solve(matrix, **problem).certificate
    assert (seen[0].cost, seen[0].best_bound) == (None, None) and "LP" in seen[0].stage
    for before, after in pairwise(seen):
        assert before.seconds <= after.seconds
        assert before.cost is None or after.cost <= before.cost
        assert before.best_bound is None or after.best_bound >= before.best_bound
    last = seen[-1]
    assert (last.stage, last.cost, last.best_bound) == ("check", solution.cost, solution.best_bound)


def test_an_error_in_the_progress_function_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        atsp.solve(CRANE, progress=lambda now: 1 / (now.stage != "improvement"))


@pytest.mark.parametrize("stage", ["LP", "improvement", "branch and cut"])
def test_a_search_in_a_worker_thread_can_be_watched_and_ended(stage):
    table, demands, capacity = deliveries(25, 6, 1)
    stop, results = Event(), []
    options = {"demands": demands, "capacity": capacity, "exact": True, "stop": stop}

    def watch(now):
        if now.stage == stage:
            stop.set()

    worker = Thread(target=lambda: results.append(atsp.solve(table, progress=watch, **options)))
    worker.start()
    worker.join()
    (solution,) = results
    assert solution.interrupted and not solution.timed_out and not solution.optimal
    assert (solution.cost < solution.rounded_cost) == (stage == "branch and cut")


def test_the_search_ends_at_the_target_gap():
    table, demands, capacity = deliveries(25, 6, 1)
    for problem in ({"instance": CRANE}, {"instance": table, "demands": demands}):
        problem |= {"capacity": capacity} if "demands" in problem else {}
        plain = atsp.solve(**problem, exact=False)
        for target in (10, plain.best_gap / 2):
            solution = atsp.solve(**problem, exact=True, target_gap=target)
            assert solution.best_gap <= target and not solution.interrupted
            assert target < 10 or not solution.optimal
        missed = atsp.solve(**problem, exact=False, target_gap="0 %")
        assert "target gap is not reached" in missed.notes[0]


def test_in_certify_the_target_gap_is_that_of_the_given_tour():
    tour = list(range(len(CRANE)))
    rough, full = atsp.certify(CRANE, tour, exact=False), atsp.certify(CRANE, tour)
    assert atsp.certify(CRANE, tour, target_gap=rough.best_gap).best_bound == rough.best_bound
    assert atsp.certify(CRANE, tour, target_gap=0.5).best_bound == full.cost / (1 + full.best_gap)
    assert full.best_bound > rough.best_bound and full.best_gap > 0.5


@pytest.mark.parametrize(
    "option",
    [{"target_gap": -1}, {"target_gap": "much"}, {"stop": True}, {"progress": 1}, {"seed": -1}],
)
def test_a_bad_option_is_named_by_its_keyword(option):
    with pytest.raises(atsp.InputError, match=f"^{next(iter(option))}\\b"):
        atsp.solve(EQUAL, **option)


def test_a_search_that_is_too_large_to_check_is_left_out(monkeypatch):
    def verify(certificate):
        if certificate.proof.search is not None:
            raise MemoryError
        return real(certificate)

    real, full = api.verify, atsp.solve(CRANE)
    monkeypatch.setattr(api, "verify", verify)
    solution = atsp.solve(CRANE)
    assert solution.cost == full.cost == full.best_bound > solution.best_bound
    assert "memory ran out" in solution.notes[0]


def test_prizes_are_certified_against_brute_force():
    problem = PROBLEMS["prizes"]
    penalties = dict(enumerate(problem["penalties"]))
    for seed in range(4):
        best = brute.cheapest_choice(distances(costs(seed)), 0, penalties)
        assert atsp.certify(costs(seed), [0, 5, 2], **problem).best_bound == best


def test_certificates_come_in_as_bytes_and_streams():
    solution = atsp.solve(EQUAL)
    for given in (solution.certificate_bytes(), io.BytesIO(solution.certificate_bytes())):
        assert atsp.check(EQUAL, given) == solution.verdict
    with pytest.raises(atsp.InputError, match="found int"):
        atsp.check(EQUAL, 3)


def test_the_flags(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text("a b 1\nb a 1\nb c 1\nc b 1\na c 1\nc a 1\n")
    Path("penalties.txt").write_text("b 5\nc 0.5\n")

    def walk(line, tour):
        Path("tour.txt").write_text(tour.replace(" ", "\n"))
        assert run([*line.split(), "--json"]) == 0
        return " ".join(json.loads(capsys.readouterr().out)["walk"])

    for tour in ("b c a", "b a c"):
        assert walk("solve in.txt --initial tour.txt --target-gap 1%", tour) == f"{tour} b"
    assert walk("certify in.txt tour.txt --stops a,c --target-gap 0", "c a") == "c a c"
    assert walk("certify in.txt tour.txt --penalties penalties.txt --start a", "a b") == "a b a"
    assert run(["solve", "in.txt", "--target-gap", "soon"]) == 2
    assert "--target-gap" in capsys.readouterr().err


def test_networkx_gets_no_repeated_node_from_a_rounding_error():
    line = nx.Graph()
    line.add_weighted_edges_from([(0, 1, 0.9), (1, 2, 1.6), (2, 3, 1.3)])
    table = nx.Graph()
    for u, row in nx.all_pairs_dijkstra_path_length(line):
        table.add_weighted_edges_from((u, v, cost) for v, cost in row.items() if v != u)
    assert atsp.solve(table).revisits
    assert sorted(atsp.networkx_method(table)[1:]) == [0, 1, 2, 3]
    path = nx.approximation.traveling_salesman_problem(
        line, cycle=False, method=atsp.networkx_method
    )
    assert path in ([0, 1, 2, 3], [3, 2, 1, 0])
    assert atsp.networkx_method([[0, 1, 9], [1, 0, 1], [8, 1, 0]]) == [0, 1, 2, 1, 0]
    assert atsp.networkx_method(table, "length") == atsp.networkx_method(table)  # as 3.2 calls it
    with pytest.raises(atsp.InputError, match="length"):
        atsp.networkx_method(line, "length")


@each_problem
def test_a_solution_serves_as_an_answer(problem):
    given = atsp.certify(EQUAL, some_answer(problem, 1), **problem)
    assert answer_of(atsp.certify(EQUAL, given, **problem)) == answer_of(given)
    if given.optimal:
        assert answer_of(atsp.solve(EQUAL, initial=given, **problem)) == answer_of(given)
