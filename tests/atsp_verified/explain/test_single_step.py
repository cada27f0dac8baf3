"""Saved steps of `atsp_verified.paper`, as text, as data and in a real browser."""

import json
from fractions import Fraction
from functools import cache

import pytest

import atsp_verified
from atsp_verified import paper
from atsp_verified.cli import run
from atsp_verified.explain.single_step import examine_step
from invariants import verify_step
from invariants.codec import encode
from invariants.judge import Collector
from invariants.steps.certificate import decode_step
from invariants.steps.verdict import judge_step
from tests.atsp_verified.explain.browsing import EXPLORE, arcs_drawn, dots_drawn, headings, press

KINDS = ["state", "cover", "restart", "extension", "run"]


@cache
def made():
    """Each kind of step. The cover and the restart come after an earlier round."""
    x = {(u, v): Fraction(1, 4) for u in "abcde" for v in "abcde" if u != v}
    pair = paper.pair(x, y=dict.fromkeys("abcde", 1))
    state = paper.initialize(pair, [["a", "b", "c", "d"]])
    anchored = paper.initialize(paper.pair(x, y=dict.fromkeys("abcde", 1), backbone=["a"]))
    earlier = paper.step(paper.initialize(pair), cover=[["a", "b"], ["c", "d", "e"]]).after
    return {
        "state": state,
        "cover": paper.cover(earlier),
        "restart": paper.step(earlier, cover=[["a", "c", "b", "d", "e"]]),
        "extension": paper.step(state, cover=[["a", "b", "e"]]),
        "run": paper.run(anchored),
    }


def forged(kind):
    return encode(made()[kind].certificate)


def test_a_result_of_paper_stands_for_its_certificate():
    assert [atsp_verified.explain(made()[kind]).step_verdict.kind for kind in KINDS] == KINDS
    assert atsp_verified.explain(paper.tour(paper.laminar([[0, 1], [2, 0]]))).verdict.cost == 3
    careless = paper.initialize(made()["state"].pair, [[*"ab"]], paper.Rules(skip=["(6)", "(7)"]))
    with pytest.raises(atsp_verified.InputError, match=r"what-if .* has no certificate"):
        atsp_verified.explain(paper.step(careless, cover=[[*"acde"]]))


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_step_has_its_verdict_and_its_page(kind, show, tmp_path, capsys):
    step = made()[kind]
    explanation = atsp_verified.explain(step.certificate)
    assert explanation.step_verdict == verify_step(step.certificate)
    assert explanation.verdict is explanation.rejection is None
    judge_step(step.certificate, judge := Collector())
    assert explanation.inequalities == tuple(judge.inequalities)
    step.save(tmp_path / "step.json")
    assert run(["explain", str(tmp_path / "step.json"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["kind"] == kind
    assert "and no tour" in str(explanation) and str(explanation).endswith("none failed.")

    page = show(examine_step(step.certificate))
    assert page.inner_text("h1").endswith("One step of Svensson's algorithm, and no tour")
    assert arcs_drawn(page, "#answer .outside") == 20
    assert page.evaluate(EXPLORE, 1) == []
    done = explanation.step_verdict.components == 1
    assert page.inner_text(".story h3") == ("All is connected" if done else "The state now")


def test_the_page_opens_at_the_step_itself_after_the_earlier_rounds(show):
    page = show(examine_step(made()["cover"].certificate))
    assert headings(page)[0] == "Svensson's algorithm"
    assert "round 1" in page.inner_text(".story") and "cover.cost(4)" in page.inner_text(".story")
    assert arcs_drawn(page, "#run .cover") == sum(map(len, made()["cover"].circuits))

    page = show(examine_step(made()["extension"].certificate))
    press(page, "Next →")
    press(page, "Next →")
    assert page.locator('.story [data-rule="step2.no-restart(7)"]').count() == 1


def test_a_forged_cover_fails_in_its_own_round(show):
    document = forged("cover")
    del document["step"]["cover"]["arcs"][0]
    page = show(examine_step(decode_step(document)))
    assert "a step of Svensson's algorithm" in page.inner_text("dl.failure")
    assert "round 1" in page.inner_text(".story") and "cover.eulerian" in page.inner_text(".story")
    assert dots_drawn(page, "#run .ringed") == 2


@pytest.mark.parametrize(
    ("part", "key", "value", "rule"),
    [
        ("pair", "flow_unit", 5, "lp.cuts(1)"),
        ("pair", "backbone", [1, 0], "pair.backbone"),
        ("after", "arcs", [], "run.result"),
    ],
)
def test_a_step_that_is_rejected_at_any_stage_has_a_page(show, part, key, value, rule):
    document = forged("extension")
    document[part][key] = value
    page = show(examine_step(decode_step(document)))
    assert page.evaluate(EXPLORE, 1) == []
    assert rule in page.inner_text("dl.failure")
