"""The page of a rejected certificate, in a real browser."""

import pytest

from tests.atsp_verified.explain import cases
from tests.atsp_verified.explain.browsing import EXPLORE, arcs_drawn, dots_drawn, headings, in_sight
from tests.invariants import specimens


def follow(page, link):
    page.locator("dl.failure a", has_text=link).click()
    page.evaluate("new Promise(requestAnimationFrame)")


def test_a_broken_cover_is_named_in_labels_and_linked_to_its_step(show):
    forged = cases.document("lecture")
    cover = specimens.run_of(forged)["rounds"][1]["cover"]
    del cover["arcs"][0]
    page = show(forged)
    assert page.inner_text(".stamp") == "Rejected" and page.locator(".tile").count() == 0
    assert "call 0 > round 1" in page.inner_text("dl.failure")
    assert page.inner_text("dl.failure b") == "vertex 'd'; contracted set L2 = {'e', 'k'}"
    assert dots_drawn(page, "#answer .ringed") == 3
    assert "cover.eulerian" in page.inner_text(".story")
    page.get_by_role("button", name="← Back").dispatch_event("click")
    follow(page, "Call 0 on V, step 4")
    page.wait_for_selector(".story[data-kind=failure]")
    assert in_sight(page, ".story h3")
    assert arcs_drawn(page, "#run .wrong") == len(cover["arcs"])
    assert dots_drawn(page, "#run .ringed") == 2
    assert page.locator("#run g.cover").count() == 0  # that of the round before is gone


def test_a_call_that_fails_after_its_run_is_linked(show):
    forged = cases.document("lecture")
    forged["proof"]["derivation"]["rounding"]["calls"][2]["cost"] += 1
    page = show(forged)
    follow(page, "Call 2 on L3")
    page.wait_for_selector("#family .details h3:text('Call 2 on L3')")


def test_a_missed_vertex_and_a_missing_arc_are_marked(show):
    forged = cases.document("format-2/searched-once-tour")
    labels = forged["instance"]["labels"] = [f"town {name}" for name in "ABCDEFGH"]
    missed = labels[forged["proof"]["walk"].pop(3)]
    page = show(forged)
    assert page.inner_text("dl.failure b") == f"vertex {missed!r}"
    follow(page, "on the map")
    page.locator("#answer .ringed > .dots").first.hover(force=True)
    assert page.inner_text("#answer .tip").startswith(missed)

    forged = cases.document("lecture")
    labels, walk = forged["instance"]["labels"], forged["proof"]["walk"]
    stranger = min(set(range(16)) - {walk[0], *forged["instance"]["rows"][walk[0]][0]})
    walk.insert(1, stranger)
    page = show(forged)
    assert page.inner_text("dl.failure b") == f"arc {labels[walk[0]]!r} -> {labels[stranger]!r}"
    assert arcs_drawn(page, "#answer .marked.arc") == 1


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


def test_an_overloaded_route_has_one_number_on_every_page_and_is_marked(show):
    forged = cases.document("routing")
    problem, routes = forged["claim"]["problem"], forged["proof"]["routes"]
    routes.sort(key=lambda route: len(route[1]))  # the first has two customers, the others three
    assert "route 2" in show(forged).locator("tr", has_text="routing.capacity").inner_text()
    problem["capacity"] = 2
    page = show(forged)
    assert page.inner_text("dl.failure b").startswith("route 2; ")
    assert "1.5 <= 1 is false, in the input's units" in page.inner_text("dl.failure")
    assert headings(page) == ["The routes"]
    assert arcs_drawn(page, "#answer .marked.route") == len(routes[1][0]) - 1


def test_a_route_of_the_split_tour_is_not_taken_for_one_of_the_answer(show):
    forged = cases.document("routing")
    walk, _ = forged["proof"]["split"][0]
    del walk[-1]
    page = show(forged)
    assert "route 1 of the split tour" in page.inner_text("#answer .legend")
    assert arcs_drawn(page, "#answer .marked.route") == len(walk) - 1


def test_names_in_a_rejection_stay_text(show):
    forged = cases.with_hostile_names("lecture")
    forged["proof"]["walk"] = forged["proof"]["walk"][:1]
    page = show(forged)
    assert "<img src=x" in page.inner_text("dl.failure") and page.locator("img").count() == 0
