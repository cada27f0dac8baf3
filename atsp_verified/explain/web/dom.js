// Building elements. Strings only ever become text nodes, so a name from the input stays text.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null) element.setAttribute(name, value);
  }
  return fill(element, children);
}

// Replace the children. Lists are flattened, and null and false are left out.
function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) element.append(child);
  }
  return element;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// Our own formulas, in which _i, _{v∈C} and ^p are lowered and raised.
function math(formula) {
  const pieces = formula.split(/([_^](?:\{[^}]*\}|.))/u).map((piece, i) =>
    i % 2 ? html(piece[0] === "_" ? "sub" : "sup", {}, piece.slice(1).replace(/[{}]/g, "")) : piece);
  return html("span", { class: "math" }, pieces);
}

const soft = (...children) => html("span", { class: "soft" }, children);
const paragraph = (...children) => html("p", {}, children);
const stack = (...children) => html("div", { class: "stack" }, children);
const button = (text, onclick, attributes = {}) => html("button", { onclick, ...attributes }, text);
const dotted = (figure) => figure.replaceAll("...", "…");
const counted = (count, noun, plural = noun + "s") => `${count} ${count === 1 ? noun : plural}`;
const range = (start, stop) => Array.from({ length: stop - start }, (_, i) => start + i);
const pairs = (walk) => walk.slice(1).map((head, i) => [walk[i], head]);
const extremes = (values) => values.reduce(([a, b], value) => [Math.min(a, value), Math.max(b, value)], [Infinity, -Infinity]);
const separated = (items, mark) => items.flatMap((item, i) => (i ? [mark, item] : [item]));

function sized(element, share) {
  element.style.width = `${100 * share}%`;
  return element;
}

const bar = (share) => html("div", { class: "bar" }, sized(html("div", {}), share));

function definitions(entries, attributes = {}) {
  return html("dl", attributes, entries.map(([name, text]) => [html("dt", {}, name), html("dd", {}, text)]));
}

// A long list grows on demand. `frame` is what holds the list on the page.
function growing(list, items, elementOf, batch, frame = list) {
  const more = button("", () => grow(200));
  function grow(count) {
    list.append(...items.slice(list.children.length, list.children.length + count).map((item) => elementOf(item)));
    more.textContent = `Show more (${items.length - list.children.length} left)`;
    more.hidden = list.children.length === items.length;
  }
  grow(batch);
  return stack(frame, more);
}

// Headings that begin with "#" stand over numbers.
function table(headings, items, cellsOf, batch = 12) {
  const numeric = (i) => ({ class: headings[i].startsWith("#") ? "number" : null });
  const head = html("tr", {}, headings.map((text, i) => html("th", numeric(i), text.replace("#", ""))));
  const body = html("tbody", {});
  const row = (item) => html("tr", {}, cellsOf(item).map((cell, i) => html("td", { ...numeric(i), "data-heading": headings[i].replace("#", "") }, cell)));
  return growing(body, items, row, batch, html("div", { class: "scroll" }, html("table", {}, html("thead", {}, head), body)));
}

// The address names what is shown, without an entry in the history for each step.
function setAddress(hash) {
  try {
    history.replaceState(null, "", hash);
  } catch {
    // A notebook's frame has no address, and some browsers limit how often it may change.
  }
}

function section(id, title, lead, ...children) {
  document.querySelector("nav").append(html("a", { href: `#${id}` }, title));
  const element = html("section", { id }, html("h2", {}, title), html("p", { class: "lead" }, lead), children);
  document.querySelector("main").append(element);
  return element;
}
