"""The page of a rejected certificate, in a real browser."""

import pytest

from tests.atsp_verified.explain import cases
from tests.atsp_verified.explain.browsing import EXPLORE, arcs_drawn, headings
from tests.invariants import specimens


def test_a_rejection_opens_at_the_failing_step(show):
    forged = cases.document("lecture")
    cover = specimens.run_of(forged)["rounds"][1]["cover"]
    del cover["arcs"][0]
    page = show(forged)
    assert page.inner_text(".stamp") == "Rejected"
    assert "call 0 > round 1" in page.inner_text("dl.failure")
    assert "cover.eulerian" in page.inner_text(".story")
    assert arcs_drawn(page, "#run .wrong") == len(cover["arcs"])
    assert page.locator(".tile").count() == 0


@pytest.mark.parametrize(
    "rule",
    [
        "instance.rows",
        "walk.ends",
        "laminar.cost",
        "budget.declared",
        "restart.circuit",
        "lift.cost",
    ],
)
def test_a_rejection_at_any_stage_has_a_page(show, rule):
    (forgery,) = (forgery for forgery in cases.forgeries() if forgery.rule == rule)
    page = show(forgery.build())
    assert page.evaluate(EXPLORE, 1) == []
    assert rule in page.inner_text("dl.failure")


def test_an_overloaded_route_is_drawn_though_no_tour_was_checked(show):
    forged = cases.document("routing")
    forged["claim"]["problem"]["capacity"] = 1
    page = show(forged)
    assert "<= 0.5 is false, in the input's units" in page.inner_text("dl.failure")
    assert headings(page) == ["The routes"]
    assert arcs_drawn(page, "#answer .others") > 0
