"""Other rules than the paper's."""

from dataclasses import replace
from fractions import Fraction
from math import sqrt

import pytest

import invariants
from atsp_verified import InputError, paper
from atsp_verified.paper import Rules, refutation
from atsp_verified.strategies.built import street
from atsp_verified.strategies.tight import flower, tower


def on(case, rules):
    return paper.initialize(case.pair, case.initialization, rules), case.adversary


def test_all_broken_inequalities_are_reported_and_there_is_no_certificate(tmp_path):
    rules = Rules(skip=["(6)"])
    step = paper.step(*on(flower(2, 1, 1, rules), rules))
    assert [i.rule for i in step.broken] == ["step2.circuit(11)"] * 4 + ["step2.index(10)"]
    assert step.certificate is None and step.after.certificate is None and "what-if" in str(step)
    with pytest.raises(InputError, match="no certificate"):
        step.save(tmp_path / "step.json")
    assert list(tmp_path.iterdir()) == []
    assert invariants.verify_step(step.before.certificate).kind == "state"


def test_a_what_if_that_keeps_the_papers_rules_has_a_certificate():
    rules = Rules(visits=3, threshold="0.9", skip="(6)")
    step = paper.step(*on(flower(2, 2, 1, Rules()), rules))
    assert step.certificate == paper.step(*on(flower(2, 2, 1, Rules()), Rules())).certificate


@pytest.mark.parametrize("visits", [1, 3])
def test_the_bounds_follow_the_number_of_visits(visits):
    rules = paper.best_rules(visits)
    run = paper.run(*on(tower(12, 6, rules), rules))
    (total,) = (i for i in run.inequalities if i.rule == "run.bound(T3)")
    assert not run.broken and total.right == rules.alpha * run.before.pair.lp
    assert visits == 1 or total.left > Fraction(9, 10) * total.right
    assert (run.certificate is None) == (visits == 3)


def test_a_larger_threshold_raises_the_bounds_and_leaves_the_papers_rules():
    pair, rules = street((1, 0, 9, 0))[0], Rules(threshold=4)
    step = paper.step(paper.initialize(pair, rules=rules), [[0, 1], [2, 3]])
    assert step.connectors and not step.broken and step.certificate is None
    assert rules.alpha == Rules().alpha + 3 * (rules.gamma + rules.epsilon)


def test_constants_that_the_paper_does_not_allow_give_no_certificate():
    pair = street((1, 1))[0]
    for rules in (Rules(gamma=2), Rules(gamma=4, epsilon="0.3")):
        assert not rules.as_published and paper.initialize(pair, rules=rules).certificate is None
    assert paper.initialize(pair, rules=Rules(3, "0.1")).certificate.gamma == 3


@pytest.mark.parametrize("visits", [1, 1.5, 2, 3, 4, 100])
def test_the_best_rules_are_within_a_hundredth(visits):
    rules = paper.best_rules(visits)
    assert 0 < rules.alpha - (1 + sqrt(visits)) ** 2 < 0.01
    assert replace(rules, visits=2).as_published


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Rules(gamma=1), "gamma"),
        (lambda: Rules(epsilon=0), "epsilon"),
        (lambda: Rules(epsilon=1), "epsilon"),
        (lambda: Rules(visits=0), "visits"),
        (lambda: Rules(threshold=-1), "threshold"),
        (lambda: Rules(skip=[6]), "skip"),
        (lambda: paper.best_rules(10**6), "exponent"),
        (lambda: paper.refute(Rules(), "(L10)"), r"once\(L10\), ledger.circuits\(L10\); found"),
        (lambda: paper.refute(Rules(), "walk.visits"), "expected one of"),
        (lambda: paper.refute("(6)", "(10)"), "rules"),
    ],
)
def test_unusable_rules(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_10_needs_6(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(refutation, "_EXAMPLES", {4: 400})  # the manual runs the whole search
    found = paper.refute(Rules(skip=["(6)"]), "step2.index(10)")
    assert isinstance(found, paper.Step) and len(found.before.pair.vertices) <= 4
    assert "step2.index(10)" in [i.rule for i in found.broken]
    assert list(tmp_path.iterdir()) == []


def test_the_threshold_cannot_be_lowered_by_1_percent(monkeypatch):
    monkeypatch.setattr(refutation, "_EXAMPLES", {6: 400})
    rules = Rules(threshold=Rules().least_threshold * Fraction(99, 100))
    found = paper.refute(rules, "ledger.circuits-once(L10)")
    assert isinstance(found, paper.Run) and len(found.before.pair.vertices) <= 6
    assert [(i.rule, i.left) for i in found.broken] == [("ledger.circuits-once(L10)", 2)]


def test_nothing_refutes_the_least_threshold(monkeypatch):
    monkeypatch.setattr(refutation, "_EXAMPLES", {6: 100})
    assert (
        paper.refute(Rules(threshold=Rules().least_threshold), "ledger.circuits-once(L10)") is None
    )
