"""Why nothing is cheaper, on the page in a real browser."""

import pytest

from tests.atsp_verified.explain import cases
from tests.atsp_verified.explain.browsing import (
    EXPLORE,
    arcs_drawn,
    dots_drawn,
    headings,
    in_sight,
    press,
)


@pytest.mark.parametrize("name", cases.LATER_FORMATS)
def test_every_view_of_each_stored_certificate(show, name):
    page = show(name)
    assert page.evaluate(EXPLORE, 1) == []
    assert page.locator("#search").count() == (name in cases.SEARCHED)


def test_each_stage_has_its_bound_and_a_cut_that_lifts_it_opens_on_the_map(show):
    page = show("format-2/searched-tour")
    assert "Why nothing is cheaper" in headings(page)
    bounds = page.locator(".stages td[data-heading=bound]").all_inner_texts()
    assert bounds == ["≥ 52.5", "≥ 53", "≥ 54"]
    assert page.inner_text("#search .details h3") == "Stage 2"
    page.locator("#search .cut summary").first.click()
    opened = page.inner_text("#search .cut[open]")
    assert opened.startswith("Cut 5: a rounded sum ≥ 3 x has only 2.5")
    assert "add up to 5. Divide by 2" in opened
    assert arcs_drawn(page, "#search .counted") > 0 < dots_drawn(page, "#search .solid")

    press(page, "Stage 1")
    left = int(page.locator(".stages td[data-heading='arcs left']").nth(1).inner_text())
    assert arcs_drawn(page, "#search .left") == left
    assert page.locator("#search .counted").count() == 0


def test_a_routing_cut_says_how_many_vehicles_its_set_needs(show):
    page = show("format-2/searched-routing", width=375)
    document = cases.document("format-2/searched-routing")
    problem, labels = document["claim"]["problem"], document["instance"]["labels"]
    demand = {labels[v]: amount for v, amount in problem["demands"]}
    press(page, "All 8 cuts")
    cut = page.locator(".cut", has_text="needs 2 vehicles").first
    cut.locator("summary").click()
    members = cut.locator("p bdi").all_inner_texts()
    load = sum(demand[label] for label in members)
    assert problem["capacity"] < load <= 2 * problem["capacity"]
    assert f"demand here is {load}, and a vehicle carries {problem['capacity']}" in cut.inner_text()
    assert page.locator("#search g.solid text").all_text_contents() == members
    assert in_sight(page, "#search .map > svg")


def test_each_case_of_a_tree_has_its_conditions_and_its_proof(show):
    page = show("format-2/no-tour")
    assert page.inner_text("h1").endswith("no tour that visits each of 10 vertices exactly once")
    assert headings(page) == ["The graph", "Why there is no solution", "Rules"]
    assert arcs_drawn(page, "#answer .outside") == 30
    assert page.locator("#search .name bdi").all_inner_texts()[:3] == [
        "All solutions",
        "exits from {0, 1, 4}: at most 1",
        "exits from {0, 1, 4}: at least 2",
    ]
    assert page.locator("#search .proved").all_inner_texts() == ["no solution"] * 11
    leaves = page.locator("#search .fold:disabled + .name")
    assert leaves.count() == 6
    leaves.first.click()
    assert "would cost at least 0.25, which is more than 0" in page.inner_text("#search")
    leaves.filter(has_text="with the arc").first.click()
    assert arcs_drawn(page, "#search .initial") == 1
