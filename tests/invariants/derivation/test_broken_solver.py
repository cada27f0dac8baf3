"""Break the solver on purpose. A fault does no harm on most instances, so each test tries many."""

from collections import Counter
from itertools import pairwise
from random import Random

import pytest

import atsp_verified
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.problems import walks
from atsp_verified.rounding.cover import crossing, subtour_cover
from atsp_verified.rounding.pair import Pair as SolverPair
from atsp_verified.rounding.svensson import extension, run
from invariants import RejectedError, verify
from invariants.derivation.cover import check_cover
from invariants.derivation.pair import Pair
from invariants.judge import Judge
from tests.invariants.second_checker.examiner import components
from tests.invariants.sketches import Sketch
from tests.invariants.solving import rounded


def first_rejection(attempt, seeds):
    """The rule that first refuses an attempt, and the seed of that attempt."""
    for seed in seeds:
        try:
            attempt(Random(seed))
        except RejectedError as error:
            return error.rule, seed
    return None, None


def assert_caught(attempt, rules, monkeypatch):
    rule, seed = first_rejection(attempt, range(3000))
    assert rule in rules
    monkeypatch.undo()
    attempt(Random(seed))


def round_three_tours(random, n=30):
    tours = [(0, *random.sample(range(1, n), n - 1), 0) for _ in range(3)]
    verify(rounded(Sketch(random.choices([1, 2, 3], k=n), walks=tours)))


def cover_a_random_h(random, n=20, tours=4):
    """x is the average of some tours and their reversals, H consists of circuits of two arcs."""
    flows = Counter()
    for _ in range(tours):
        tour = [0, *random.sample(range(1, n), n - 1), 0]
        flows.update([*pairwise(tour), *pairwise(tour[::-1])])
    y, ends = random.choices([1, 5, 25], k=n), dict(enumerate(flows))
    costs, x = {arc: y[u] + y[v] for arc, (u, v) in ends.items()}, dict(enumerate(flows.values()))
    joined = random.sample([link for link in flows if 0 not in link], n // 2)
    h = [arc for arc, link in ends.items() if link in joined or link[::-1] in joined]
    parts = sorted(map(sorted, components(range(1, n), joined)))
    own = SolverPair(y, [0] * n, frozenset([0]), None, 2 * tours)
    for arc, link in ends.items():
        own.add_arc(arc, *link, costs[arc], x[arc])
    free = dict(enumerate(y[1:], start=1))
    pair = Pair(free, frozenset([0]), ends, costs, frozenset(ends), x, 2 * tours)
    check_cover(pair, h, subtour_cover(own, parts), Judge())


def test_skipping_the_restart_test(monkeypatch):
    monkeypatch.setattr(run, "try_restart", lambda *arguments: None)
    assert_caught(round_three_tours, {"step2.slack(9)", "step2.circuit(11)"}, monkeypatch)


def test_dropping_the_anchor_rule(monkeypatch):
    monkeypatch.setattr(crossing, "find_anchor", lambda *arguments: None)
    assert_caught(cover_a_random_h, {"cover.degree(5)"}, monkeypatch)


def test_spending_a_budget_twice(monkeypatch):
    honest = extension.cheap_circuit
    monkeypatch.setattr(extension, "cheap_circuit", lambda pair, z, cap: honest(pair, z, 2 * cap))
    assert_caught(round_three_tours, {"step3.slack"}, monkeypatch)


def test_a_dual_that_is_feasible_only_on_the_support(monkeypatch):
    """The LP is solved on the dear way round a triangle, which would "prove" a bound of 27."""
    honest = walks.solve_lp

    def on_dear_arcs(graph, ends):
        dear = graph.costs > 1
        return honest(Digraph(graph.n, graph.tails[dear], graph.heads[dear], graph.costs[dear]))

    monkeypatch.setattr(walks, "solve_lp", on_dear_arcs)
    with pytest.raises(RuntimeError, match=r"refused.*lp\.dual-feasible"):
        atsp_verified.solve([[0, 9, 1], [1, 0, 9], [9, 1, 0]], improve=False)
