"""With one of the paper's constants made too good, `fuzz` finds a counterexample.

Each row gives the checker a better formula, and leaves the solver as it is. docs/tightness.md says
why some constants must be far too good before that shows.
"""

from fractions import Fraction

import pytest

from atsp_verified import paper
from atsp_verified.fuzz import campaign
from atsp_verified.strategies.tight import ring_road
from invariants.derivation import bounds
from invariants.judge import Judge


def times(percent):
    return lambda real: lambda *arguments: real(*arguments) * Fraction(percent, 100)


def argument_times(place, percent):
    def change(real):
        def formula(*arguments):
            changed = list(arguments)
            changed[place] *= Fraction(percent, 100)
            return real(*changed)

        return formula

    return change


FORMULAS = {
    "2 LP in (4)": ("cover_bound", argument_times(0, 99), "theorem_4", "cover.cost(4)"),
    "ε in (9)": ("better_slack", argument_times(0, 10), "theorem_8", "step2.slack(9)"),
    "the factor in (10)": ("index_factor", times(99), "theorem_8", "step2.index(10)"),
    "the factor in (11)": ("circuit_factor", times(99), "theorem_8", "step2.circuit(11)"),
    "ε/2 in (13)": ("merged_slack", argument_times(0, 300), "lemma_6", "restart.merged(13)"),
    "κ in Theorem 3": ("vertebrate_bound", argument_times(1, 99), "theorem_3", "run.bound(T3)"),
    "η in Theorem 3": ("vertebrate_bound", argument_times(2, 97), "theorem_3", "run.bound(T3)"),
    "the bound of Theorem 2": ("call_bound", times(45), "theorem_2", "call.bound(T2)"),
    "the bound for paths": ("path_bound", times(25), "path_rounding", "path.bound"),
    "2R in routing": ("split_bound", argument_times(1, 75), "routing", "routing.split"),
}

# These constants are part of a rule, and have no formula: the rule's right side shrinks.
RIGHT_SIDES = {
    "2 in (5)": (99, "theorem_4", "cover.degree(5)"),
    "Proposition 9": (92, "proposition_9", "ledger.connectors(P9)"),
    "Lemma 10": (99, "lemma_10", "ledger.circuits(L10)"),
    "(14)": (97, "theorem_3", "ledger.bound(14)"),
    "α in Theorem 3": (97, "theorem_3", "run.bound(T3)"),
    "the ratio of Theorem 1": (20, "theorem_1", "rounding.ratio(T1)"),
    "Δ ≤ LP": (99, "paths", "path.delta"),
}


@pytest.fixture(autouse=True)
def unshrunk(monkeypatch):
    monkeypatch.setattr(campaign, "_shrunk", lambda failure, seed: failure)


def expect_refutation(target, rule, monkeypatch):
    failure = campaign.run_campaign([target], 0, examples=2000, seconds=None, jobs=1).failure
    assert failure is not None and f"rule {rule}" in failure.reason
    monkeypatch.undo()
    assert campaign.replay(target, failure.case).failure is None


@pytest.mark.parametrize("constant", FORMULAS)
def test_a_better_formula_is_refuted(constant, monkeypatch):
    name, change, target, rule = FORMULAS[constant]
    monkeypatch.setattr(bounds, name, change(getattr(bounds, name)))
    expect_refutation(target, rule, monkeypatch)


@pytest.mark.parametrize("constant", RIGHT_SIDES)
def test_a_smaller_right_side_is_refuted(constant, monkeypatch):
    (percent, target, tightened), real = RIGHT_SIDES[constant], Judge.at_most

    def at_most(self, rule, left, right, *about, **where):
        share = Fraction(percent if rule == tightened else 100, 100)
        real(self, rule, left, right * share, *about, **where)

    monkeypatch.setattr(Judge, "at_most", at_most)
    expect_refutation(target, tightened, monkeypatch)


def test_lemma_10_needs_the_lower_limit_on_gamma():
    """With γ 1% below 2/(1 − ε), an index pays twice; at the limit, it does not."""

    def broken(gamma):
        rules = paper.Rules(gamma)
        case = ring_road((2000, 999, 1000, 1, 4000, 1), [(1, 3, 5), (2, 3, 5)], rules)
        run = paper.run(paper.initialize(case.pair, rules=rules), case.adversary)
        return [inequality.rule for inequality in run.broken]

    least = bounds.least_gamma(paper.Rules().epsilon)
    assert broken(least) == []
    assert broken(least * Fraction(99, 100)) == ["ledger.circuits-once(L10)"]
