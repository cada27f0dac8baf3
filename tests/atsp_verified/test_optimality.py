"""Branch and cut as users meet it, against brute force."""

import json
import pickle
from fractions import Fraction
from itertools import count
from pathlib import Path
from random import Random

import networkx as nx
import pytest

import atsp_verified as atsp
from atsp_verified.cli import run
from atsp_verified.fuzz import oracles
from atsp_verified.improve.backtracking import Backtracked
from atsp_verified.model.control import Control, StopError
from atsp_verified.problems import walks
from invariants.codec import decode, encode
from tests.invariants.changes import alternatives, nodes, replaced
from tests.invariants.second_checker import is_true_proof, restated

DELIVERIES = Path(__file__).parents[2] / "examples" / "deliveries.csv"
KINDS = {
    "tour": {},
    "path": {"start": 0, "end": 4},
    "once-tour": {"visit_once": True},
    "once-path": {"start": 0, "end": 4, "visit_once": True},
    "stops": {"stops": [0, 1, 2, 3, 4, 5, 7]},
    "stops-path": {"stops": [1, 2, 3, 5, 7], "start": 0, "end": 4},
}


def prism(seed, n=8):
    """Two cheap rings, joined by cheaper rungs. The LP often falls short on these."""
    random = Random(seed)
    unit = random.choice([1, 1, 3, Fraction(1, 7), 10**20 + 1])
    costs = [[random.choice([None, 40, 60, 90]) for _ in range(n)] for _ in range(n)]
    order = random.sample(range(n), n)
    rings = [order[:3], order[3:6]]
    cheap = [(ring[i], ring[i - 1], 12) for ring in rings for i in range(3)]
    for i in range(3):
        rung = [rings[0][i], *order[6 + i :: 3], rings[1][i]]
        cheap += [(rung[j], rung[j + 1], 1) for j in range(len(rung) - 1)]
    for u, v, cost in cheap:
        costs[u][v], costs[v][u] = cost + random.randrange(4), cost + random.randrange(4)
    return [[None if cost is None else cost * unit for cost in row] for row in costs]


def optimum(costs, start=None, end=None, visit_once=False, stops=None):
    ends = None if end is None else (start, end)
    if stops is None:
        return oracles.optimum(costs, ends, visit_once)
    stops = sorted({*stops, *(ends or ())})
    closure = nx.floyd_warshall(
        nx.DiGraph(
            [
                (u, v, {"weight": c})
                for u, row in enumerate(costs)
                for v, c in enumerate(row)
                if c and u != v
            ]
        )
    )
    among = [[closure[u][v] for v in stops] for u in stops]
    return oracles.optimum(among, ends and tuple(map(stops.index, ends)), False)


def feasible(kind, seeds):
    for seed in seeds:
        if (best := optimum(costs := prism(seed), **KINDS[kind])) is not None:
            yield costs, best


@pytest.fixture
def without_improvement(monkeypatch):
    """Or the search would always start from an optimal walk, and a false bound could hide."""
    real = walks.improve
    monkeypatch.setattr(walks, "improve", lambda best, _: real(best, Control(improve=False)))


@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_found_and_proved(kind, without_improvement):
    searches = 0
    for costs, best in feasible(kind, range(25)):
        solution = atsp.solve(costs, exact=True, **KINDS[kind])
        assert solution.lower_bound <= solution.best_bound == best == solution.cost
        assert solution.optimal and solution.best_gap == 0
        searches += solution.best_bound - solution.lower_bound > min(filter(None, costs[0])) / 4
        if "stops" not in kind:
            assert is_true_proof(encode(solution.certificate))
    assert searches or "path" in kind


@pytest.mark.parametrize("stop", [StopError, KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize("kind", KINDS)
def test_a_search_may_stop_anywhere(kind, stop, without_improvement, monkeypatch):
    random, spend = Random(0), Control.spend
    for costs, best in feasible(kind, range(15)):
        steps, last = count(), random.randrange(12)

        def spend_or_stop(self, *work, steps=steps, last=last):
            if next(steps) >= last:
                raise stop
            spend(self, *work)

        monkeypatch.setattr(Control, "spend", spend_or_stop)
        solution = atsp.solve(costs, **KINDS[kind])
        assert solution.lower_bound <= solution.best_bound <= best <= solution.cost
        assert solution.interrupted == (stop is KeyboardInterrupt and next(steps) > last)


@pytest.mark.parametrize("kind", ["tour", "path", "once-tour", "once-path"])
def test_an_altered_search_never_proves_too_much(kind):
    """The target is doubled, so that only the duals keep the bound down."""
    random, accepted = Random(0), 0
    for costs, best in feasible(kind, range(40)):
        document = encode(atsp.solve(costs, **KINDS[kind]).certificate)
        if document["proof"]["search"] is None:
            continue
        document["proof"]["search"]["target"] *= 2
        places = list(nodes(document["proof"]["search"], ("proof", "search")))
        for path, value in random.choices(places, k=10):
            changed = replaced(document, path, random.choice([*alternatives(value), value]))
            try:
                decode(changed)
                verdict = atsp.check(costs, decode(restated(json.loads(json.dumps(changed)))))
            except atsp.CertificateError:
                continue
            accepted += 1
            assert verdict.best_bound <= best
    assert accepted >= 5


def test_the_search_is_skipped_on_request_and_reproducible_otherwise():
    proved = atsp.solve(DELIVERIES)
    assert (proved.lower_bound, proved.best_bound) == (Fraction("85.2"), Fraction("85.3"))
    assert (proved.optimal, proved.gap, proved.best_gap) == (True, Fraction(1, 852), 0)
    assert atsp.solve(DELIVERIES).certificate == proved.certificate
    for options in ({"exact": False}, {"improve": False}, {"time_limit": 0}):
        assert atsp.solve(DELIVERIES, **options).best_bound == Fraction("85.2")


def test_certify_proves_a_tour_optimal_or_says_that_it_met_a_cheaper_one():
    best = atsp.solve(DELIVERIES).walk
    assert atsp.certify(DELIVERIES, best).optimal and not atsp.certify(DELIVERIES, best).notes
    assert not atsp.certify(DELIVERIES, best, exact=False).optimal
    poor = atsp.certify(DELIVERIES, best[::-1])
    assert (poor.walk, poor.best_bound, poor.optimal) == (best[::-1], Fraction("85.3"), False)
    assert "cheaper" in poor.notes[0] and "85.3" in poor.notes[0]


@pytest.mark.parametrize(
    "graph",
    [nx.empty_graph(2), nx.star_graph(3), nx.path_graph(5), nx.petersen_graph()],
    ids=["no arcs", "star", "path", "Petersen"],
)
def test_impossible_comes_with_a_certificate(graph, tmp_path):
    with pytest.raises(atsp.InfeasibleError, match="proved impossible") as caught:
        atsp.solve(graph, visit_once=True, exact=False)
    error = pickle.loads(pickle.dumps(caught.value))
    error.save_certificate(tmp_path / "proof.json")
    assert atsp.check(graph, tmp_path / "proof.json", visit_once=True) == error.verdict
    assert error.verdict.infeasible and str(error) == str(caught.value)
    with pytest.raises(atsp.RejectedError, match=r"problem\.same"):
        atsp.check(graph, error.certificate, strict=True)


def test_branch_and_cut_decides_where_backtracking_gives_up(monkeypatch):
    monkeypatch.setattr(walks, "improve", lambda *_: None)
    monkeypatch.setattr(walks, "backtrack", lambda *_: Backtracked(None, False))
    assert atsp.solve(nx.dodecahedral_graph(), visit_once=True).cost == 20
    with pytest.raises(atsp.ProvedInfeasibleError, match="branch and cut ruled out"):
        atsp.solve(nx.petersen_graph(), visit_once=True)
    with pytest.raises(atsp.NoSolutionFoundError, match="no certificate: exact=True"):
        atsp.solve(nx.petersen_graph(), visit_once=True, time_limit=0)


def test_the_commands_on_an_infeasible_input(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("star.txt").write_text("a b 1\nb a 1\na c 1\nc a 1\n")
    assert (
        run(["solve", "star.txt", "--visit-once", "--certificate", "p", "--tour", "t", "--json"])
        == 1
    )
    printed, errors = capsys.readouterr()
    assert "proved impossible" in errors and not Path("t").exists()
    assert [json.loads(printed)[key] for key in ("infeasible", "cost")] == [True, None]
    for line in ("check star.txt p", "check star.txt p --visit-once", "explain p --html page"):
        assert run(line.split()) == 0
        assert "infeasible" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"improve": False}, "cannot be combined"),
        ({"exact": "yes"}, "True, False or None"),
    ],
)
def test_exact_is_refused_where_it_would_be_ignored(options, message):
    with pytest.raises(atsp.InputError, match=message):
        atsp.solve([[0, 1], [1, 0]], **{"exact": True} | options)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"visit_once": True, "alpha": 6}, "alpha"),
        ({"improve": False, "seed": 1}, "seed"),
        ({"improve": False, "time_limit": 9}, "time limit"),
    ],
)
def test_an_argument_without_effect_gets_a_note(options, name):
    (note,) = atsp.solve([[0, 1], [1, 0]], **options).notes
    assert name in note and "no effect" in note
