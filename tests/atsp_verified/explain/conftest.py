"""A real browser, for the tests of the page."""

import os
import shutil
from functools import cache

import pytest

from atsp_verified.explain.page import page as page_html
from tests.atsp_verified.explain import cases

_FRUGAL = ["--disable-gpu", "--disable-software-rasterizer"]


@cache
def _named_page(name, title):
    return page_html(cases.evidence_of(name), title)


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
        yield browser.new_page(viewport={"width": 900, "height": 600}, offline=True, has_touch=True)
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
        if isinstance(source, str):
            text = _named_page(source, title)
        else:
            evidence = source if hasattr(source, "outcome") else cases.evidence_of(source)
            text = page_html(evidence, title)
        path.write_text(text, encoding="utf-8")
        tab.goto(path.as_uri())
        return tab

    for event, handler in handlers.items():
        tab.on(event, handler)
    yield open_page
    tab.evaluate("0")  # lets the last events arrive
    for event, handler in handlers.items():
        tab.remove_listener(event, handler)
    assert troubles == []
