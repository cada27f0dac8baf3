// Opens the first few sets, calls, bounds, cuts and runs of a page, and every step of those runs.
// Returns whatever reads like a slip in the page's script.
(most) => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const slips = new Set();
  function look(selector) {
    const text = document.querySelector(selector).outerHTML;
    const at = text.search(/undefined|NaN|null|Infinity|\[object|>false</);
    if (at >= 0) slips.add(text.slice(Math.max(0, at - 60), at + 30));
  }

  for (const tab of all("#family .toolbar button")) {
    tab.click();
    for (const name of all("#family .tree:not([hidden]) .name").slice(0, most)) {
      name.click();
      look("#family");
    }
  }
  for (const bound of all("#search .choice, #search .name").slice(0, 3 * most)) {
    bound.click();
    for (const cut of all("#search summary").slice(0, 2 * most)) {
      cut.click();
      look("#search");
    }
    look("#search");
  }
  const next = all("#run button").find((button) => button.textContent === "Next →");
  for (const option of all("#run option").slice(0, most)) {
    option.selected = true;
    option.parentElement.dispatchEvent(new Event("change"));
    for (look("#run"); !next.disabled; look("#run")) next.click();
    look("#ledgers");
  }
  look("header");
  look("main");
  return [...slips];
}
