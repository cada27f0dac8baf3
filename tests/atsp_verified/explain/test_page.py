"""The page in a real browser."""

import json
import os
import shutil
from itertools import combinations
from pathlib import Path

import pytest

import atsp_verified
from atsp_verified.explain.evidence import examine
from atsp_verified.explain.page import page as page_html
from tests.atsp_verified.explain import cases
from tests.invariants import specimens

SEARCHED = cases.ROOT / "tests" / "invariants" / "stored" / "format-2"
_FRUGAL = ["--disable-gpu", "--disable-software-rasterizer"]
EXPLORE = Path(__file__).with_name("explore.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    if (executable := next(found, None)) is None:
        pytest.skip("there is no Chromium on PATH")
    with playwright.sync_playwright() as driver:
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # for whom the sandbox cannot start
        browser = driver.chromium.launch(
            executable_path=executable, chromium_sandbox=not is_root, args=_FRUGAL
        )
        yield browser.new_page(viewport={"width": 900, "height": 600}, offline=True)
        browser.close()


@pytest.fixture
def show(tab, tmp_path):
    """Opens the page of a certificate. No test may see it log, fail, ask or load anything."""
    troubles, path = [], tmp_path / "proof.html"
    handlers = {
        "console": lambda message: troubles.append(message.text),
        "pageerror": lambda error: troubles.append(error.stack),
        "dialog": lambda dialog: (troubles.append(dialog.message), dialog.dismiss()),
        "request": lambda request: request.url == path.as_uri() or troubles.append(request.url),
    }

    def open_page(source, title="proof.json", width=900):
        tab.set_viewport_size({"width": width, "height": 600})
        evidence = source if hasattr(source, "outcome") else cases.evidence_of(source)
        path.write_text(page_html(evidence, title), encoding="utf-8")
        tab.goto(path.as_uri())
        return tab

    for event, handler in handlers.items():
        tab.on(event, handler)
    yield open_page
    tab.evaluate("0")  # lets the last events arrive
    for event, handler in handlers.items():
        tab.remove_listener(event, handler)
    assert troubles == []


def press(page, name):
    page.get_by_role("button", name=name).first.dispatch_event("click")


def arcs_drawn(page, layer):
    lines = page.locator(f"{layer} > .line:not(.legend *)")
    return "".join(lines.evaluate_all("all => all.map(line => line.getAttribute('d'))")).count("M")


def headings(page):
    return page.locator("h2").all_inner_texts()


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
    assert page.get_attribute("#answer g.wrong .dots", "d").count("M") == 2
    page = show("stops")
    assert page.get_attribute("#answer g.vertex .dots", "d").count("M") == 5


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
    assert headings(page) == ["The routes and the LP"]
    assert arcs_drawn(page, "#answer .answer") > 0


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
    assert page.inner_text("h1").endswith("each of capacity 1.5, that serve 8 of 16 vertices")
    assert "'p' needs 0.5" not in page.inner_text("header")
    page.click("header summary")
    assert cases.evidence_of("routing").outcome.problem[1:] in page.inner_text("header")
    assert "load 1.5" in page.inner_text("#order")


def test_the_link_of_a_step_opens_that_step(show):
    page = show("lecture")
    for call, button in [("0", "Next restart"), ("2", "Next →")]:
        page.select_option("#run select", call)
        press(page, button)
        story, link = page.inner_text(".story"), page.get_attribute(".story a", "href")
        press(page, "Back")
        page.evaluate("hash => { location.hash = hash }", link)
        page.wait_for_selector(f'.story a[href="{link}"]')
        page.reload()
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


@pytest.mark.parametrize("file", sorted(SEARCHED.glob("*.json")), ids=lambda file: file.stem)
def test_a_search_shows_its_cuts_and_every_case(show, file):
    document = json.loads(file.read_text())
    page, search = show(document), cases.evidence_of(document).search
    assert page.evaluate(EXPLORE, 1) == []
    if search is None:
        assert page.locator("#search").count() == 0
        return
    while (closed := page.locator("#search .fold[aria-expanded=false]:enabled")).count():
        closed.first.dispatch_event("click")
    nodes = len(search.search.tree)
    assert page.locator("#search .name").count() == (nodes if nodes > 1 else 0)
    assert page.locator("#search .fold:disabled").count() == (search.leaves if nodes > 1 else 0)


def test_a_proof_of_infeasibility_says_so_in_its_heading(show):
    page = show(json.loads((SEARCHED / "no-tour.json").read_text()))
    assert page.inner_text("h1").endswith("no tour that visits each of 10 vertices exactly once")
    assert headings(page) == ["The graph", "Branch and cut", "Rules"]
    assert arcs_drawn(page, "#answer .outside") == 30
    assert page.locator("#search .name bdi").all_inner_texts()[:3] == [
        "All solutions",
        "exits from {0, 1, 4} ≤ 1",
        "exits from {0, 1, 4} ≥ 2",
    ]


def test_in_a_notebook_the_page_runs_and_its_links_stay_inside(show):
    page = show("one-vertex")
    page.goto("about:blank")
    page.set_content(atsp_verified.explain(cases.LECTURE_CERTIFICATE)._repr_html_())
    frame = page.frame_locator("iframe")
    frame.get_by_role("link", name="Symbols").click()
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
