"""The page in a real browser."""

from itertools import combinations

import pytest

import atsp_verified
from atsp_verified.explain.evidence import examine
from tests.atsp_verified.explain import cases
from tests.atsp_verified.explain.browsing import (
    EXPLORE,
    arcs_drawn,
    centre_of,
    dots_drawn,
    headings,
    in_sight,
    press,
)
from tests.invariants import specimens


def test_the_verdict_and_the_tour_come_first(show):
    page, certificate = show("lecture"), cases.document("lecture")
    assert page.inner_text(".stamp") == "Accepted"
    verdict = cases.evidence_of("lecture").outcome
    cost, bound, gap, guarantee = page.locator(".tile b").all_inner_texts()
    assert (int(cost), float(bound), guarantee) == (verdict.cost, verdict.best_bound, "14.696 ×")
    assert f"at most {gap.removeprefix('≤ ')}" in str(verdict)
    assert arcs_drawn(page, "#answer .answer") == len(certificate["proof"]["walk"]) - 1
    support = arcs_drawn(page, "#answer .whole") + arcs_drawn(page, "#answer .fraction")
    assert support == len(certificate["proof"]["lp"]["support"])


def test_stepping_through_a_run(show):
    page, run = show("lecture"), specimens.run_of(cases.document("lecture"))
    first, *_, last = run["rounds"]
    page.locator("#run").scroll_into_view_if_needed()
    page.keyboard.press("ArrowRight")
    assert arcs_drawn(page, "#run .cover") == len(first["cover"]["arcs"])
    assert arcs_drawn(page, "#run .backbone") > 0

    press(page, "Next restart")
    assert page.inner_text(".story h3") == "Step 2: restart by (6)"
    circuit = first["circuits"][first["restarts"][0]["circuit"]]
    assert arcs_drawn(page, "#run .circuit") == len(circuit)
    assert " > 1.71315… · " in page.inner_text('.story [data-rule="restart.costly(6)"]')

    press(page, "Next X circuit")
    assert arcs_drawn(page, "#run .connector") == len(last["extension"]["connectors"][0]["arcs"])
    assert page.locator("#run g.z").count() == page.locator(".plot .phi").count() == 1

    page.locator("#run input").fill(page.get_attribute("#run input", "max"))
    assert arcs_drawn(page, "#run .initial") + arcs_drawn(page, "#run .grown") == len(run["arcs"])
    assert page.locator("#for-connectors tbody tr").count() == len(run["ledger"]["connectors"])


def test_the_recursion_tree_leads_to_a_run(show):
    page = show("lecture")
    sets = cases.document("lecture")["proof"]["derivation"]["laminar"]["sets"]
    assert page.locator(".tree:visible .name").count() == len(sets) + 1
    press(page, "Recursion")
    page.locator(".tree:visible .name", has_text="Call 1 on").click()
    press(page, "Step through call 1")
    assert page.input_value("#run select") == "1"
    assert page.inner_text("#ledgers .lead").startswith("Call 1 on L")


def test_the_map_zooms_and_names_a_vertex(show):
    page = show("lecture")
    label = page.locator("#answer text", has_text="g")
    label.scroll_into_view_if_needed()
    before = label.bounding_box()
    page.mouse.move(before["x"] + before["width"] / 2, before["y"] + before["height"] / 2)
    assert page.inner_text("#answer .tip").startswith("g: x = ")
    press(page, "Zoom out")
    assert label.bounding_box() != before
    press(page, "Fit")
    page.evaluate("new Promise(requestAnimationFrame)")
    assert label.bounding_box() == before


_RARE = ["dissolution", "fresh-child", "one-vertex"]


@pytest.mark.parametrize("name", ["lecture", "stops-path", "equal-cost-path", *_RARE])
def test_every_view_of_every_kind_of_proof(show, name):
    page = show(name)
    assert page.evaluate(EXPLORE, 4) == []
    assert page.inner_text(".stamp") == "Accepted"
    assert headings(page)[-1] == "Rules"


def test_a_priced_run_shows_prices(show):
    page = show("priced-connector")
    assert page.locator(".tile b").last.inner_text() == "12.36 ×"
    assert "Hajiaghayi and Yun" in page.inner_text("#symbols")
    assert "price(H) = 636" in page.inner_text("main")
    assert "priced rounding" in page.inner_text("header")
    plain = show("lecture").inner_text("body")
    assert "Hajiaghayi" not in plain and "priced." not in plain


def test_the_legend_names_the_vertices_added_for_free_ends(show):
    legend = show("open").locator("#answer .legend button").all_inner_texts()
    assert "added for a free end" in legend and "need not be visited" not in legend


def test_a_gap_alone_shows_no_derivation(show):
    page = show("gap-only")
    assert headings(page) == ["The tour and the LP", "The tour in order", "Rules"]
    assert page.locator(".tile b").last.inner_text() == "none"


def test_routes_stops_and_skipped_vertices_are_drawn(show):
    page, routes = show("routing"), cases.document("routing")["proof"]["routes"]
    assert len(routes) > 1
    assert arcs_drawn(page, "#answer .route-1") == len(routes[1][0]) - 1
    assert "depot" in page.text_content("#answer .map > svg")
    assert page.evaluate(EXPLORE, 1) == []
    page = show("prizes")
    assert page.evaluate(EXPLORE, 1) == []
    assert dots_drawn(page, "#answer g.wrong") == 2
    page = show("stops")
    assert dots_drawn(page, "#answer g.vertex") == 5


def test_names_stay_text(show):
    page = show(cases.with_hostile_names("path"), title="</title><b>")
    assert page.evaluate(EXPLORE, 4) == []
    assert page.title() == "</title><b>: the proof"
    assert page.locator("img").count() == page.locator("bdi *").count() == 0
    assert page.locator("script").count() == 2
    assert "</script><b>" in page.locator("#answer text").all_text_contents()
    shown = page.text_content("main")
    assert "\\x1b[2J" in shown
    assert not set(shown) & set("\x1b\x07\u202e\u2028")


def test_a_large_graph_stays_a_small_document(show):
    solution = atsp_verified.solve(cases.town(14), improve=False)
    page = show(examine(solution.certificate))
    assert arcs_drawn(page, "#answer .answer") == len(solution.walk) - 1
    assert page.evaluate(EXPLORE, 1) == []
    assert page.locator("#answer .map *").count() < 100


def test_the_page_lists_the_tour_names_the_paper_and_defines_kappa(show):
    page, certificate = show("lecture"), cases.document("lecture")
    walk = [certificate["instance"]["labels"][v] for v in certificate["proof"]["walk"]]
    assert page.locator(".trip bdi").all_inner_texts() == walk
    assert page.locator("#order td[data-heading=to]").all_text_contents() == walk[1:]
    assert page.locator("#order td").last.text_content() == "168"
    assert "Vygen" in page.inner_text("header") and "2603.14334" in page.inner_text("footer")
    assert "κ = 2" in page.locator("#symbols dt").all_inner_texts()


def test_a_routing_problem_is_headed_by_a_sentence_and_whole_after_a_click(show):
    page = show("routing")
    assert "each of capacity 1.5, that serve " in page.inner_text("h1")
    assert "'p' needs 0.5" not in page.inner_text("header")
    page.click("header summary")
    assert cases.evidence_of("routing").outcome.problem[1:] in page.inner_text("header")
    assert "load 1.5" in page.inner_text("#order")


def test_the_address_follows_the_step_and_opens_it_again(show):
    page = show("lecture")
    assert "#" not in page.url
    for call, button, step in [("0", "Next restart", 3), ("2", "Next →", 2)]:
        visits = page.evaluate("history.length")
        page.select_option("#run select", call)
        press(page, button)
        story, link = page.inner_text(".story"), page.get_attribute(".story a", "href")
        assert link == f"#call-{call}-step-{step}" and page.url.endswith(link)
        assert page.evaluate("history.length") == visits
        address = page.url
        page.goto("about:blank")
        page.goto(address)
        assert (page.inner_text(".story"), page.input_value("#run select")) == (story, call)
        assert abs(page.locator("#run").bounding_box()["y"]) < 60
    page.evaluate("location.hash = '#call-99-step-1'")
    assert page.input_value("#run select") == "2"


# For each drawn set, the points of a grid that its stroke covers.
_COVERED = """blobs => blobs.map(blob => {
  const box = blob.ownerSVGElement.getBoundingClientRect(), points = [];
  for (let x = 0; x < box.width; x += 3) for (let y = 0; y < box.height; y += 3)
    if (blob.isPointInStroke(new DOMPoint(x, y))) points.push(1000 * x + y);
  return points;
})"""


def test_on_a_phone_sets_are_named_and_apart_and_nothing_runs_off(show):
    page = show("lecture", width=375)
    assert sorted(page.locator("#family text.tag").all_text_contents()) == [
        f"L{i}" for i in range(1, 7)
    ]
    outermost = page.locator("#family .map > svg .level-0 .blob").evaluate_all(_COVERED)
    assert len(outermost) == 5 and all(outermost)
    assert not any(set(one) & set(other) for one, other in combinations(outermost, 2))
    drawing, frame = (
        page.locator(f"#answer .map > svg{part}").bounding_box() for part in (" .answer", "")
    )
    assert drawing["height"] > 0.6 * frame["height"]
    too_wide = "all => all.filter(box => box.scrollWidth > box.clientWidth).length"
    assert page.locator("html, .scroll").evaluate_all(too_wide) == 0


def test_on_a_phone_next_the_map_and_the_text_of_each_step_are_seen_together(show):
    page = show("lecture", width=375)
    page.locator(".steps").evaluate("bar => bar.scrollIntoView()")
    following = page.get_by_role("button", name="Next →")
    spot = centre_of(following)
    for step in range(2, 13):
        page.touchscreen.tap(*spot)  # the button stays under the finger
        page.wait_for_selector(f".story :text('{step} of 12')")
        assert all(in_sight(page, part) for part in (".steps", "#run .map > svg", ".story > p"))
    page.locator(".plot").scroll_into_view_if_needed()
    assert in_sight(page, ".steps")


def test_a_tap_gives_a_long_name_in_full_as_the_lists_do(show):
    renamed = cases.document("lecture")
    names = [f"Distribution centre of the northern district, gate {i:02}" for i in range(16)]
    renamed["instance"]["labels"] = names
    page = show(renamed, width=375)
    captions = page.locator("#answer text.beside")
    assert len(set(captions.all_text_contents())) == captions.count() > 3
    x, y = centre_of(captions.first)
    page.touchscreen.tap(x, y + 18)
    name = page.inner_text("#answer .tip").partition(":")[0]
    assert name in names and name.endswith(captions.first.text_content()[-2:])
    assert float(page.get_attribute("#answer .ring", "r")) > 0
    frame = page.locator("#answer .map > svg").bounding_box()
    page.touchscreen.tap(frame["x"] + 4, frame["y"] + frame["height"] - 4)
    assert page.inner_text("#answer .tip") == ""
    assert set(page.locator("main bdi").all_text_contents()) - set(names) <= {"L2", "L3", "L5"}
    assert page.evaluate("document.documentElement.scrollWidth") == 375


def test_one_route_is_picked_out_under_the_number_that_it_has_everywhere(show):
    page, routes = show("routing"), cases.document("routing")["proof"]["routes"]
    lengths = [len(walk) - 1 for walk, _ in routes]
    page.select_option("#answer select", "2")
    assert arcs_drawn(page, "#answer .picked") == lengths[1]
    assert arcs_drawn(page, "#answer .others") == sum(lengths) - lengths[1]
    assert page.inner_text("#answer .trip") == page.locator("#order .trip").nth(1).inner_text()
    assert page.url.endswith("#route-2")
    page.locator("#order a", has_text="Route 3").click()
    page.wait_for_selector("#answer .trip :text('Route 3')")
    assert arcs_drawn(page, "#answer .picked") == lengths[2]
    page.select_option("#answer select", "")
    assert page.locator("#answer .picked, #answer .trip").count() == 0


def test_travel_and_penalties_add_up_to_the_cost(show):
    page = show("prizes")
    travel = int(page.locator("#order .legs td[data-heading=total]").last.text_content())
    assert page.locator("#bill td").all_inner_texts() == ["l", "0.5", "p", "0.5"]
    assert page.inner_text("#bill h3") == f"Travel {travel} + penalties 1 = cost {travel + 1}"
    assert page.inner_text(".tile b") == str(travel + 1)
    page.touchscreen.tap(*centre_of(page.locator("#answer g.wrong text").first))
    assert page.inner_text("#answer .tip") == "l, penalty 0.5"


def test_in_a_notebook_the_page_runs_and_its_links_stay_inside(show):
    page = show("one-vertex")
    page.goto("about:blank")
    page.set_content(atsp_verified.explain(cases.LECTURE_CERTIFICATE)._repr_html_())
    frame = page.frame_locator("iframe")
    frame.get_by_role("link", name="Symbols").click()
    frame.get_by_role("button", name="Next →").dispatch_event("click")
    assert frame.locator(".story h3").inner_text() == "Step 1: a subtour cover"
    assert frame.locator(".stamp").inner_text() == "Accepted"
    assert frame.locator("html").evaluate("() => scrollY") > 1000


def test_rome(show, data):
    solution = atsp_verified.solve(data / "roads" / "rome99.gr", improve=False)
    page = show(examine(solution.certificate))
    assert arcs_drawn(page, "#answer .answer") == len(solution.legs)
    assert page.inner_text(".tile b") == str(solution.cost)
    press(page, "Next →")
    assert arcs_drawn(page, "#run .cover") > 0
    assert page.locator("main *").count() < 10_000
