from collections import Counter
from fractions import Fraction

import pytest

from atsp_verified.explain import overview
from atsp_verified.explain.comparisons import LAMINAR_SIDES, Comparison, nearest
from atsp_verified.explain.page import page_data
from atsp_verified.explain.plain_data import as_data
from atsp_verified.explain.plain_text import report
from invariants.claims import judge_decoded
from invariants.codec import decode
from invariants.judge import Judge
from invariants.rules import RULES
from tests.atsp_verified.explain.cases import LATER_FORMATS, NAMES, document, evidence_of, forgeries
from tests.invariants import specimens


class Counting(Judge):
    def __init__(self):
        super().__init__()
        self.counts = Counter()

    def record(self, rule, left, right):
        self.counts[rule] += 1


@pytest.mark.parametrize("name", [*NAMES, *specimens.NAMES, *LATER_FORMATS])
def test_the_verdict_and_the_tally_are_the_checkers(name):
    judge, evidence = Counting(), evidence_of(name)
    assert evidence.outcome == judge_decoded(decode(document(name)), None, judge)
    assert {rule: checks for rule, checks, _ in overview.tallies(evidence)} == judge.counts
    assert all(case.data()["holds"] for case in evidence.comparisons)
    values = [level.value for level in overview.chain(evidence.outcome, evidence.search)]
    assert values == sorted(values)
    assert report(evidence).endswith(f" of {len(judge.counts)} rules; none failed.")


@pytest.mark.parametrize("forgery", forgeries(), ids=lambda forgery: forgery.rule)
def test_a_rejection_is_the_checkers(forgery):
    expected, evidence = specimens.rejection(forgery.build()), evidence_of(forgery.build())
    assert evidence.outcome.args == expected.args
    assert evidence.failed is None or not evidence.failed.data()["holds"]
    shown = page_data(evidence)
    assert (shown["rejection"]["step"], shown["rejection"]["rule"]) == expected.args[:2]
    assert "verdict" not in shown and as_data(evidence)["place"] == expected.place.to_dict()
    assert "ACCEPTED" not in report(evidence)


_SCALED = {"scale", "potentials", "vertex_weights", "half_span", "half_spans", "delta", "cost"}
_SCALED |= {"slack", "budget", "last_cover", "flow_unit", "visits"}


def in_other_integers(value, key=None):
    """The same proof, with every scaled integer and its unit tripled."""
    if isinstance(value, dict):
        result = {name: in_other_integers(item, name) for name, item in value.items()}
        if "last_cover" in value:
            result["initialization"] *= 3
            for account in ("connectors", "circuits"):
                result[account] = in_other_integers(value[account], "charges")
        return result
    if key in ("sets", "support", "charges", "shares"):
        return [[*row[:-1], 3 * row[-1]] for row in value]
    if key == "cuts":
        return [[members, in_other_integers(shares, "shares")] for members, shares in value]
    if isinstance(value, list):
        return [in_other_integers(item, key) for item in value]
    if key in _SCALED:
        return 3 * value if isinstance(value, int) else str(3 * Fraction(value))
    return value


@pytest.mark.parametrize(
    "name", [*NAMES, "equal-cost-path", "dissolution", "once-tour", "format-2/given-routes"]
)
def test_no_figure_depends_on_the_scale_of_the_certificate(name):
    tripled = document(name)
    tripled["proof"] = in_other_integers(tripled["proof"])
    assert tripled != document(name)
    assert page_data(evidence_of(tripled)) == page_data(evidence_of(name))


def test_costs_are_in_the_inputs_units():
    tenth = document("lecture")
    tenth["instance"]["denominator"] *= 10
    claim, derivation = tenth["claim"], tenth["proof"]["derivation"]
    for holder, key in ((claim, "cost"), (claim, "lower_bound"), (derivation, "rounded_cost")):
        holder[key] = str(Fraction(holder[key]) / 10)
    pairs = zip(evidence_of("lecture").comparisons, evidence_of(tenth).comparisons, strict=True)
    for whole, small in pairs:
        if whole.rule in LAMINAR_SIDES or whole.rule == "lp.dual-feasible":
            assert (small.left, small.right) == (whole.left / 10, whole.right / 10)


def test_the_parts_add_up_to_the_rounded_tour():
    evidence = evidence_of("lecture")
    backbone, call, whole = (part.comparison for part in overview.parts(evidence))
    assert backbone.left + call.left == whole.left == evidence.outcome.rounded_cost
    assert backbone.right + call.right <= whole.right


def test_a_reduction_shows_its_own_chain():
    evidence = evidence_of("routing")
    rules = [part.comparison.rule for part in overview.parts(evidence)]
    assert rules[-3:] == ["routing.split", "problem.ratio", "problem.no-dearer"]
    assert nearest(evidence.comparisons)["routing.capacity"].right == Fraction(3, 2)
    assert "the radial bound R: " in report(evidence)


def test_a_priced_proof_is_shown_in_prices():
    evidence = evidence_of("priced-connector")
    assert "priced; 4 passages through contracted sets, 3 with an excess" in report(evidence)
    connector = nearest(evidence.comparisons)["step3.slack"]
    assert (connector.data()["symbols"][0], connector.left) == ("price(C)", 2 + 120 + 50)
    assert "theta" not in report(evidence_of("lecture"))


def test_the_nearest_case_has_the_least_room_and_is_not_empty():
    def case(left, right):
        return Comparison("step3.slack", Fraction(left), Fraction(right))

    assert nearest([case(1, 3), case(0, 0), case(90, 100), case(0, 1)]) == {
        "step3.slack": case(90, 100)
    }
    assert case(90, 100).room == Fraction(1, 10)


def test_the_sides_are_those_of_existing_rules():
    assert set(LAMINAR_SIDES) <= set(RULES)
