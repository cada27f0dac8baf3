"""True proofs are accepted, by the very inequalities that the second checker works out."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import pytest

from invariants import Verdict, load
from invariants.claims import judge_decoded
from invariants.codec import encode
from invariants.judge import Judge
from tests.invariants.second_checker import inequalities
from tests.invariants.specimens import NAMES, STORED, STORED_NAMES, rejection, specimen

ALPHA, RHO = Fraction("5.853"), Fraction("14.696")

# Files that version 1 of the format has promised to accept. Never regenerate them.
VERDICTS = {
    "equal-cost-path": (45, Fraction(51, 2), 2 * ALPHA - 1, 45, False),
    "flat-tour": (24, 21, ALPHA, 24, False),
    "gap-only": (21, Fraction(39, 2), None, None, True),
    "laminar-path": (19, 19, RHO, 19, True),
    "laminar-path-nested": (152, 147, RHO, 152, False),
    "laminar-tour": (360, Fraction(537, 2), RHO, 360, False),
    "once-path": (41, 40, None, None, False),
    "once-tour": (47, 45, None, None, False),
}


class Listening(Judge):
    def __init__(self):
        super().__init__()
        self.inequalities, self.events = set(), defaultdict(list)

    def at_most(self, rule, left, right, *about, **where):
        self.inequalities.add((rule, "<=", left, right))
        super().at_most(rule, left, right, *about, **where)

    def below(self, rule, left, right, *about, **where):
        self.inequalities.add((rule, "<", left, right))
        super().below(rule, left, right, *about, **where)

    def observe(self, event, **facts):
        self.events[event].append(facts)


def heard(name):
    judge = Listening()
    assert rejection(specimen(name), judge) is None
    return judge


@pytest.mark.parametrize("name", STORED_NAMES)
def test_stored_certificates_stay_accepted(name):
    certificate = load(STORED / f"{name}.json")
    verdict = judge_decoded(certificate, certificate.instance, Judge())
    released = replace(verdict, best_bound=None, checked=None)
    assert released == Verdict(verdict.problem, *VERDICTS[name], visit_once="once" in name)
    assert encode(certificate) == specimen(name)


@pytest.mark.parametrize("name", NAMES)
def test_both_checkers_decide_the_same_inequalities(name):
    expected = inequalities(specimen(name))
    rules = {rule for rule, *_ in expected}
    assert {line for line in heard(name).inequalities if line[0] in rules} == expected


def test_reports_hear_of_each_step():
    counts = {
        name: {event: len(times) for event, times in heard(name).events.items()}
        for name in ("connectors", "restarts", "bare-chain")
    }
    once = dict.fromkeys(["walk", "laminar", "run", "ledger"], 1)
    thrice = dict.fromkeys(["call", "run", "cover", "extension", "ledger"], 3)
    assert counts["connectors"] == once | {"cover": 1, "charge": 3, "connector": 2, "extension": 1}
    assert counts["restarts"] == once | {"cover": 2, "restart": 5}
    assert counts["bare-chain"] == once | thrice


def test_reports_hear_which_nodes_z_holds():
    extensions = heard("rounds").events["extension"]
    assert [sorted(facts["z"]) for facts in extensions] == [[4, 5], [2, 3, 4, 5], list(range(6))]
