"""What the tests of the page do in the browser."""

from pathlib import Path

EXPLORE = Path(__file__).with_name("explore.js").read_text(encoding="utf-8")


def press(page, name):
    page.get_by_role("button", name=name).first.dispatch_event("click")


def arcs_drawn(page, layer):
    lines = page.locator(f"{layer} > .line:not(.legend *)")
    return "".join(lines.evaluate_all("all => all.map(line => line.getAttribute('d'))")).count("M")


def headings(page):
    return page.locator("h2").all_inner_texts()


def dots_drawn(page, layer):
    return page.get_attribute(f"{layer} > .dots:not(.legend *)", "d").count("M")


def centre_of(locator):
    locator.scroll_into_view_if_needed()
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def in_sight(page, selector):
    """Whether all of it is on the screen, with nothing over its middle."""
    return page.locator(selector).first.evaluate("""element => {
      const box = element.getBoundingClientRect();
      const top = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
      return box.top >= 0 && box.bottom <= innerHeight && element.contains(top);
    }""")
