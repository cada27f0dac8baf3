"""Each result of the paper as a property of its own step. docs/testing.md has the statements.

A property that never meets its premise would pass for nothing, so each test also names the
inequalities that the checker must have decided with a positive left side.
"""

import hypothesis
from hypothesis import given, settings

from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Search
from atsp_verified.fuzz.target import Tally
from tests.properties.fixed import FIXED

RUNS = {"theorem_3", "theorem_8", "proposition_9", "lemma_10"}  # these share their kind of case


def holds(name, examples, *inequalities):
    """On the fixed cases of its kind, on Hypothesis's cases, and on as many of `fuzz`'s.

    Hypothesis steers towards the least margin of each of the inequalities.
    """
    target, tally = TARGETS[name], Tally()
    for fixed in FIXED:
        if fixed.target == name or (name in RUNS and fixed.target == "theorem_3"):
            tally.add(target.run(fixed.case))

    @settings(max_examples=examples)
    @given(target.cases)
    def test(case):
        tally.add(own := target.run(case))
        for rule in inequalities:
            hypothesis.target(-own.margin(rule), label=rule)

    test()
    search = Search(target)
    for number in range(examples):
        search.try_seed(f"{name}/{number}")
        assert search.failure is None, search.failure
    tally.add(search.tally)
    assert [rule for rule in inequalities if not tally.inequalities[rule]] == []


def test_theorem_1():
    holds("theorem_1", 80, "rounding.ratio(T1)", "call.bound(T2)")
    holds("tours", 30, "rounding.ratio(T1)")


def test_theorem_2():
    holds("theorem_2", 80, "call.bound(T2)", "lift.cost", "backbone.cost", "backbone.coverage")


def test_theorem_3():
    holds("theorem_3", 80, "run.bound(T3)", "ledger.bound(14)")


def test_theorem_4():
    holds("theorem_4", 100, "cover.cost(4)", "cover.degree(5)")


def test_theorem_8():
    holds("theorem_8", 50, "step2.slack(9)", "step2.circuit(11)", "step2.index(10)")


def test_lemma_5():
    holds("lemma_5", 50, "restart.costly(6)", "restart.potential(8)")


def test_lemma_6():
    holds("lemma_6", 50, "restart.merged(13)", "restart.potential(8)")


def test_lemma_7():
    holds("lemma_7", 50, "restart.costly(6)", "restart.slack(7)")


def test_lemma_10():
    holds("lemma_10", 50, "ledger.circuits(L10)")


def test_proposition_9():
    holds("proposition_9", 50, "ledger.connectors(P9)", "step3.slack")


def test_section_5_1():
    holds("section_5_1", 30, "ledger.connectors(P9)", "ledger.circuits(L10)")


def test_lp():
    holds("lp", 25, "lp.dual-feasible", "lp.cuts(1)")


def test_laminar():
    holds("laminar", 50)


def test_paths():
    holds("path_rounding", 70, "path.delta", "path.coverage", "path.backbone-cost", "path.bound")
    holds("paths", 30, "rounding.ratio(T1)")


def test_priced_cover():
    holds("priced_cover", 50, "priced.cover(4)", "priced.visits", "cover.degree(5)")


def test_priced_rounding():
    rules = ("priced.rest(T3)", "priced.last-cover(T3)", "priced.child", "priced.lift")
    holds("priced_rounding", 50, *rules, "priced.dearest", "priced.gain")


def test_equal_cost_paths():
    holds("equal_cost_paths", 25, "path.merged", "run.bound(T3)")


def test_visit_once():
    holds("visit_once", 25, "lp.dual-feasible")


def test_open_paths():
    holds("open_paths", 12, "rounding.ratio(T1)")


def test_uncrossing():
    holds("uncrossing", 40)


def test_evolution():
    holds("evolution", 10)


def test_annealing():
    holds("annealing", 10)


def test_branch_and_cut():
    holds("branch_and_cut", 10, "lp.dual-feasible")
