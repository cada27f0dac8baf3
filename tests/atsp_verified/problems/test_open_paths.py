"""Paths with a free end, against brute force and through every command."""

import json
from collections import Counter
from fractions import Fraction
from itertools import pairwise, permutations, product
from math import inf
from pathlib import Path
from random import Random

import pytest

from atsp_verified import (
    InfeasibleError,
    InputError,
    ProvedInfeasibleError,
    certify,
    check,
    solve,
)
from atsp_verified.cli import run
from atsp_verified.rounding.constants import DEFAULT
from invariants import RejectedError
from invariants.codec import encode
from tests.invariants.second_checker import is_true_proof

X = None
FOUR = [[0, 4, 7, 8], [6, 0, 3, 5], [7, 7, 0, 2], [5, 9, 6, 0]]
TOWN = str(Path(__file__).parents[3] / "examples" / "town.csv")


def cheapest(costs, start, end, once, stops):
    """Over all orders. With revisits, each leg is a shortest path."""
    n = len(costs)
    leg = {(u, v): inf if costs[u][v] is X else costs[u][v] for u, v in product(range(n), repeat=2)}
    if not once:
        for w, u, v in product(range(n), repeat=3):
            leg[u, v] = min(leg[u, v], leg[u, w] + leg[w, v])
    wanted = {*(range(n) if stops is None else stops), start, end} - {None}
    orders = (o for o in permutations(wanted) if start in (None, o[0]) and end in (None, o[-1]))
    return min(sum(leg[link] for link in pairwise(order)) for order in orders)


def random_question(random):
    n, density = random.randint(1, 7), random.choice([0.3, 0.5, 1])
    values = random.choice([[3], [0], [0, 1], range(20), [10, 15, 35], [Fraction(1, 3), 2]])
    costs = [
        [random.choice(values) if random.random() < density else X for _ in range(n)]
        for _ in range(n)
    ]
    ends = random.choice([{}, {"start": random.randrange(n)}, {"end": random.randrange(n)}])
    stops = random.sample(range(n), random.randint(1, n))
    return costs, ends | random.choice([{}, {"visit_once": True}, {"stops": stops}])


@pytest.mark.parametrize("seed", range(2))
def test_open_paths_against_brute_force(seed):
    random, seen = Random(seed), Counter()
    for _ in range(100):
        costs, asked = random_question(random)
        start, end, once, stops = map(asked.get, ("start", "end", "visit_once", "stops"))
        best = cheapest(costs, start, end, once, stops)
        if best == inf:
            with pytest.raises(ProvedInfeasibleError if once else InfeasibleError) as caught:
                solve(costs, open=True, **asked)
            reason = str(caught.value).partition(". The graph has")[0]  # the rest gives counts
            assert not {"object", "source", "sink", str(len(costs))} & {
                word.strip("<':,") for word in reason.split()
            }
            if once:
                assert check(costs, caught.value.certificate, open=True, **asked).infeasible
                assert is_true_proof(encode(caught.value.certificate))
            seen["refuted" if once else "cut off"] += 1
            continue
        found = solve(costs, open=True, exact=True, **asked)
        assert (found.cost, found.optimal) == (best, True), (costs, asked)
        assert sum(costs[u][v] for u, v in pairwise(found.walk)) == best
        assert start in (None, found.walk[0]) and end in (None, found.walk[-1])
        assert (found.guarantee is None) == bool(once)
        assert check(costs, found.certificate, open=True, strict=True, **asked).optimal
        assert is_true_proof(encode(found.certificate))
        seen["stops" if stops else "once" if once else "revisits"] += 1
    assert len(seen) == 5, seen


@pytest.mark.parametrize("ends", [{}, {"start": 2}, {"end": 2}])
def test_equal_costs_keep_their_better_guarantee(ends):
    random = Random(0)
    for n in range(3, 24, 2):
        arcs = {(v, (v + 1) % n) for v in range(n)} if n % 4 == 1 else set()
        for v in range(1, n):
            other = random.randrange(v)
            arcs |= {(v, other), (other, v)}
        costs = [[5 if (u, v) in arcs else X for v in range(n)] for u in range(n)]
        found = solve(costs, open=True, improve=False, **ends)
        assert found.guarantee == 2 * DEFAULT.alpha - 1
        assert n > 9 or is_true_proof(encode(found.certificate))


def test_the_free_ends_are_no_shortcut():
    star = [[0, 1, 1, 1], [1, 0, X, X], [1, X, 0, X], [1, X, X, 0]]
    found = solve(star, open=True)
    assert (found.cost, found.revisits) == (4, 1)


def test_with_both_ends_given_nothing_is_free():
    plain = solve(FOUR, start=1, end=2).certificate
    assert solve(FOUR, start=1, end=2, open=True).certificate == plain


def test_the_stops_come_in_order_with_a_given_end_last():
    assert solve(FOUR, open=True, stops=[3, 0]).stops == [3, 0]
    assert solve(FOUR, open=True, stops=[2], end=0).stops == [2, 0]
    assert solve(FOUR, open=True).stops is None


def test_each_question_has_its_own_certificate():
    questions = [{}, {"start": 0, "end": 3}, {"stops": [0, 3]}]
    questions += [
        {"open": True} | more
        for more in ({}, {"start": 0}, {"end": 3}, {"visit_once": True}, {"stops": [0, 3]})
    ]
    certificates = [solve(FOUR, **asked).certificate for asked in questions]
    for i, j in permutations(range(len(questions)), 2):
        with pytest.raises(RejectedError, match=r"problem\.same"):
            check(FOUR, certificates[i], strict=True, **questions[j])
    with pytest.raises(RejectedError, match="is a tour, but must be a path from any vertex to any"):
        check(FOUR, certificates[0], open=True)


def test_certify_compares_with_all_open_paths():
    assert certify(FOUR, [0, 1, 2, 3], open=True).optimal
    worse = certify(FOUR, [1, 2, 3, 0], open=True, visit_once=True)
    assert (worse.walk, worse.cost, worse.best_bound) == ([1, 2, 3, 0], 10, 9)
    assert certify(FOUR, [1, 2, 3, 0], open=True, start=1).optimal
    assert certify([[0]], [0], open=True).cost == 0


@pytest.mark.parametrize(
    ("walk", "asked", "message"),
    [
        ([0, 1], {}, "misses vertex 2$"),
        ([2, 1, 0], {}, "step 1 of the tour: no arc leads from 2 to 1"),
        ([0, 1, 2], {"start": 1}, "runs from 0 to 2, not from 1 to 2"),
        ([0, 1, 2, 0], {"visit_once": True}, "visits vertex 0 more than once"),
    ],
)
def test_certify_speaks_of_the_given_walk(walk, asked, message):
    with pytest.raises(InfeasibleError, match=message):
        certify([[0, 1, X], [1, 0, 1], [1, X, 0]], walk, open=True, **asked)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({}, "^no walk visits every vertex: neither of the vertices [12] and [12] can"),
        ({"start": 1}, "^no walk from 1 visits every vertex: vertex 0 cannot be reached from 1"),
        ({"end": 1}, "^no walk to 1 visits every vertex: vertex 1 cannot be reached from 2"),
        ({"stops": [1, 2]}, "^no walk visits every stop: neither"),
    ],
)
def test_the_reason_for_having_no_path(asked, message):
    with pytest.raises(InfeasibleError, match=message):
        solve([[0, 1, 1], [X, 0, X], [X, X, 0]], open=True, **asked)


@pytest.mark.parametrize("asked", [{"penalties": {1: 5}}, {"demands": {1: 1}, "capacity": 2}])
def test_the_closed_problems_cannot_be_opened(asked):
    with pytest.raises(InputError, match=r"open=True and \w+ cannot be combined"):
        solve(FOUR, open=True, start=0, **asked)


def test_the_commands(tmp_path, capsys):
    proof, tour = str(tmp_path / "proof.json"), str(tmp_path / "path.tour")
    asked = ["--open", "--start", "Depot", "--json"]
    assert run(["solve", TOWN, *asked, "--certificate", proof, "--tour", tour]) == 0
    solved = json.loads(capsys.readouterr().out)
    assert solved["problem"].startswith("a path from 'Depot' to any vertex that visits each")
    for command in (["certify", TOWN, tour], ["check", TOWN, proof, "--strict"]):
        assert run([*command, *asked]) == 0
        assert json.loads(capsys.readouterr().out)["cost"] == solved["cost"]
    assert run(["check", TOWN, proof]) == 0
    assert "NOT the default problem: this proof is about a path" in capsys.readouterr().out
    assert run(["check", TOWN, proof, "--strict"]) == run(["check", TOWN, proof, "--open"]) == 1
    assert run(["explain", proof]) == 0
    assert "the graph gets a sink" in capsys.readouterr().out
