import re
from functools import cache
from pathlib import Path

import pytest

import invariants
from invariants.codec import decode
from invariants.judge import Judge, RejectedError
from invariants.problems.rules import PROBLEM_RULES
from invariants.rules import RULES
from invariants.steps.rules import STEP_RULES
from tests.invariants.forgeries import FORGERIES
from tests.invariants.second_checker import is_true_proof
from tests.invariants.specimens import rejection, specimen


class Deaf(Judge):
    """Lets some rules pass."""

    def __init__(self, muted):
        super().__init__()
        self.muted = muted

    def reject(self, rule, *what):
        if rule not in self.muted:
            super().reject(rule, *what)


@cache
def forged(forgery):
    return forgery.build()


def refusal(forgery, muted=()):
    if forgery.in_step:
        with pytest.raises(RejectedError) as caught:
            forgery.build(judge=Deaf(muted))
        return caught.value
    given = decode(specimen("gap-only")).instance if forgery.rule == "instance.same" else None
    return rejection(forged(forgery), Deaf(muted), given)


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda f: f"{f.rule}:{f.name}")
def test_forgery_is_rejected_under_its_rule(forgery):
    error = refusal(forgery, forgery.after)
    assert error is not None
    assert error.rule == forgery.rule, error
    assert f"rule {forgery.rule} ({RULES[forgery.rule]})" in str(error)
    assert "\n" not in str(error)
    if forgery.after:
        assert refusal(forgery).rule == forgery.after[0]
    if forgery.alone and not forgery.in_step:
        assert refusal(forgery, [forgery.rule]) is None


def test_the_second_checker_refuses_the_forgeries_too():
    files = [f for f in FORGERIES if not f.in_step and f.rule != "instance.same"]
    assert [forgery.name for forgery in files if is_true_proof(forged(forgery))] == []


def test_every_rule_has_a_forgery():
    assert {forgery.rule for forgery in FORGERIES} == RULES.keys() - {*PROBLEM_RULES, *STEP_RULES}


def test_every_rule_that_the_code_names_is_listed():
    """Or its rejection could not be printed."""
    source = "".join(p.read_text("utf-8") for p in Path(invariants.__file__).parent.rglob("*.py"))
    named = re.findall(r'judge\.(?:require|equal|at_most|below|reject)\(\s*"([^"]+)"', source)
    assert len(named) > 100
    assert set(named) <= RULES.keys()
