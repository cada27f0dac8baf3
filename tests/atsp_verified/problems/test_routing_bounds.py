"""Branch and cut for routes and prizes, routes without passing, and other solvers' routes."""

from pathlib import Path
from random import Random

import pytest

import atsp_verified as atsp
from atsp_verified import cli, events
from atsp_verified.fuzz import problem_oracles as brute
from atsp_verified.fuzz.oracles import distances
from atsp_verified.model.control import Control, StopError
from benchmarks.families import deliveries

GROCERIES = Path(__file__).parents[3] / "examples" / "groceries.vrp"
# The way to the customer 2 is cheaper through the customer 1.
LINE = {"instance": [[0, 1, 5], [1, 0, 1], [5, 1, 0]], "demands": [0, 1, 1], "capacity": 1}


def certified(tmp_path, text, **problem):
    (path := tmp_path / "given.sol").write_text(text)
    return atsp.certify(tour=path, **problem or LINE)


def test_the_example_is_proved_optimal_and_keeps_its_guarantee():
    solution = atsp.solve(GROCERIES)
    assert (solution.cost, solution.best_bound, solution.lower_bound) == (229, 229, 166)
    assert solution.cost <= solution.guarantee * solution.lower_bound
    assert atsp.solve(GROCERIES, exact=False).best_bound == 166


@pytest.mark.parametrize("seed", [0, 7])
def test_ten_customers_are_proved_optimal(seed):
    costs, demands, capacity = deliveries(10, 4, seed)
    assert atsp.solve(costs, demands=demands, capacity=capacity).optimal
    assert atsp.solve(costs, demands=[0, *[34] * 10], capacity=100).optimal  # a third stays empty


@pytest.mark.parametrize("stop", [StopError, KeyboardInterrupt])
def test_the_search_may_stop_anywhere(stop, monkeypatch):
    random, left = Random(1), [0]

    def spend(self, work):
        left[0] -= 1
        if left[0] < 0:
            raise stop

    monkeypatch.setattr(Control, "spend", spend)
    for steps in range(0, 24, 2):
        costs = [[random.randint(1, 50) for _ in range(7)] for _ in range(7)]
        demands, left[0] = {v: random.randrange(6) for v in range(1, 7)}, steps
        solution = atsp.solve(costs, demands=demands, capacity=6)
        best = brute.cheapest_routes(distances(costs), 0, demands, 6)
        assert solution.lower_bound <= solution.best_bound <= best == solution.cost


def test_visit_once_forbids_passing_a_customer():
    relaxed, strict = atsp.solve(**LINE), atsp.solve(**LINE, visit_once=True)
    assert (relaxed.cost, strict.cost, strict.optimal, strict.guarantee) == (6, 12, True, None)
    assert strict.verdict.visit_once
    with pytest.raises(atsp.RejectedError, match="visit-once"):
        atsp.check(certificate=strict.certificate, **LINE)


def test_routes_that_must_pass_a_customer_are_proved_impossible():
    ring = [[0, 1, None], [None, 0, 1], [1, None, 0]]
    assert atsp.solve(ring, demands=[0, 1, 1], capacity=2, visit_once=True).cost == 3
    with pytest.raises(atsp.ProvedInfeasibleError, match="reach some customer twice") as caught:
        atsp.solve(ring, demands=[0, 1, 1], capacity=1, visit_once=True)
    assert caught.value.verdict.infeasible


def test_written_routes_are_certified_at_their_cost(tmp_path, capsys):
    path = tmp_path / "out.sol"
    assert cli.run(["solve", str(GROCERIES), "--tour", str(path)]) == 0
    assert path.read_text().startswith("Route #1: ") and path.read_text().endswith("Cost 229\n")
    capsys.readouterr()
    assert cli.run(["certify", str(GROCERIES), str(path)]) == 0
    assert "optimal" in capsys.readouterr().out


@pytest.mark.parametrize(("last", "cost"), [("Cost 12", 12), ("Cost 6", 6), ("", 6), ("Cost 9", 6)])
def test_the_stated_cost_says_whether_the_routes_take_detours(tmp_path, last, cost):
    solution = certified(tmp_path, f"Route #1: 1\r\nRoute #2: 2 \r\n{last}")
    assert (solution.cost, solution.best_bound) == (cost, 6)
    assert any("states the cost" in note for note in solution.notes) == (last == "Cost 9")


def test_routes_may_be_lists_of_labels():
    assert atsp.certify(tour=[[0, 2, 0], [1]], **LINE, visit_once=True).served == [[2], [1]]


@pytest.mark.parametrize(
    ("depot", "numbers", "served", "noted"),
    [(0, "2 1", [2, 1], False), (2, "2 1", [1, 0], False), (2, "1 0", [1, 0], True)],
)
def test_the_numbers_count_the_customers_unless_they_cannot(
    tmp_path, depot, numbers, served, noted
):
    problem = LINE | {"depot": depot, "demands": [0, 0, 0]}
    solution = certified(tmp_path, f"Route #1: {numbers}", **problem)
    assert (solution.served, any("numbers are read" in note for note in solution.notes)) == (
        [served],
        noted,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #1: 1", "customer 2 is served by no route"),
        ("Route #1: 1\nRoute #2: 2\nRoute #3: 2", "more than once"),
        ("Route #1: 1 2", "load 2, above the capacity 1"),
        ("Route #1: 1\nRoute #2: 3", "from 1 to 2"),
        ("Route #1: 1\nRoute #2: x", "line 2"),
        ("Route #1: 1\nRoute #2 2", "line 2"),
        ("Route #1: 1\n2", "line 2"),
        ("Route #1: 1\nRoute #2: 2\nCost 12 (optimal)", "line 3"),
        ("Route #1: 1\nRoute #2: 2\nTotal cost: 12", "line 3"),
        ("Route #1: 1\nRoute #2: 2\nVehicle 3: 1", "line 3"),
        ("Cost 3\nCost 4", "a second cost"),
        ("Cost 3", "expected a CVRPLIB solution"),
    ],
)
def test_faulty_routes_are_refused_with_the_cause(tmp_path, text, message):
    with pytest.raises((atsp.InputError, atsp.InfeasibleError), match=message):
        certified(tmp_path, text)


def test_only_the_stated_cost_decides_between_labels_and_counting(tmp_path):
    (arcs := tmp_path / "arcs.csv").write_text(
        "from,to,cost\n0,2,1\n2,1,1\n1,0,1\n0,1,5\n1,2,5\n2,0,5"
    )
    problem = {"instance": arcs, "demands": {"1": 1, "2": 1}, "capacity": 2, "visit_once": True}
    for cost, order in ((15, "12"), (3, "21")):
        solution = certified(tmp_path, f"Route #1: 1 2\nCost {cost}", **problem)
        assert (solution.cost, "".join(map(str, solution.served[0]))) == (cost, order)
    for last in ("", "Cost 9"):
        with pytest.raises(atsp.InputError, match="as labels"):
            certified(tmp_path, f"Route #1: 1 2\n{last}", **problem)


def test_a_given_route_may_pass_the_depot_and_other_lines_get_a_note(tmp_path):
    star = {"instance": [[0, 1, 1], [1, 0, None], [1, None, 0]], "demands": [0, 1, 1]}
    text = "# mine\nRoutes: 1\nRoute #1: 1 2\nTime 0.3"
    solution = certified(tmp_path, text, **star, capacity=2, visit_once=True)
    assert (solution.cost, sum("skipped" in note for note in solution.instance.notes)) == (4, 2)


def test_prize_collecting_is_proved_optimal_where_its_lp_leaves_a_gap():
    random, gaps = Random(0), 0
    for _ in range(25):
        costs = [[random.randint(1, 30) for _ in range(9)] for _ in range(9)]
        solution = atsp.solve(costs, start=0, penalties=[random.randint(2, 30) for _ in range(9)])
        assert solution.optimal
        gaps += solution.certificate.proof.search is not None
    assert gaps


def test_ten_customers_that_just_fail_to_pack_need_few_nodes():
    """The loads would fit into four vehicles, but the demands do not."""

    class Nodes(events.Listener):
        count = 0

        def on_progress(self, text):
            self.count += text.endswith("nodes")

    equal = [[int(u != v) for v in range(11)] for u in range(11)]
    with events.listening(nodes := Nodes()):
        solution = atsp.solve(
            equal, demands=[0, 39, 26, 24, 41, 50, 55, 26, 42, 47, 40], capacity=100
        )
    assert solution.optimal and len(solution.routes) == 5 and nodes.count < 500
