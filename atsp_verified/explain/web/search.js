// Why nothing is cheaper: the bound after each stage and in each case, and the cuts behind it.

const search = data.search;

function searchTitle() {
  if (data.verdict.infeasible) return "Why there is no solution";
  return data.verdict.gap === "optimal" ? "Why nothing is cheaper" : "Why the bound holds";
}

function searchLead() {
  return [
    data.verdict.infeasible
      ? "Suppose that there were a solution, and that every arc cost 0. The checker shows that it would still cost something, which cannot be. "
      : `Suppose that the best solution cost less than ${dotted(search.target)}. The checker works out what it would have to cost, and rules out the arcs that would make it too dear. `,
    "It does so by adding up cuts, which are inequalities that every solution obeys. Choose a bound to see its cuts, and open a cut to see it on the map.",
    scene.noun === "path" && " A path counts as closed by one more arc, from its end to its start.",
    search.spots.includes(null) && " The search gives each place a gate, which the map leaves out. After its trip the tour passes all the gates, and there picks up each skipped place for its penalty.",
  ];
}

// What one stage or case proves, and from what.
function boundInWords(bound) {
  if (bound.value === null) return "These conditions contradict each other, so no solution meets them.";
  const value = html("b", { title: `exactly ${bound.exact}` }, dotted(bound.value));
  const sum = `A weighted sum of ${counted(bound.cuts, "cut")} and ${counted(bound.degrees, "condition")} on single vertices shows that `;
  if (data.verdict.infeasible) return [sum, "a solution would cost at least ", value, bound.closed ? ", which is more than 0. So there is none." : "."];
  const target = dotted(search.target);
  return [
    sum, `a solution below ${target} would cost at least `, value,
    bound.value === bound.proved ? ". " : `, and all costs are ${search.unit === "1" ? "whole numbers" : `multiples of ${dotted(search.unit)}`}. `,
    bound.closed ? `So there is no such solution, and the bound is ${target}.` : `So the bound is ${dotted(bound.proved)}.`,
    bound.arcs > 0 && ` An arc that would lift the bound to ${target} is ruled out, which leaves ${bound.arcs}.`,
  ];
}

const provedBy = (bound) => (data.verdict.infeasible ? (bound.proved === search.target ? "no solution" : "open") : `≥ ${dotted(bound.proved)}`);

class SearchView {
  constructor() {
    this.map = new GraphMap("The chosen bound or cut");
    this.details = html("div", { class: "stack details" });
    const stages = this.stageTable();
    const cases = search.nodes.length > 0 && this.caseTree();
    const all = search.cuts.length > 0 && this.choice(`All ${counted(search.cuts.length, "cut")}`, () => this.showAll());
    this.element = section("search", searchTitle(), searchLead(),
      html("div", { class: "columns pinned" }, this.map.element, stack(stages, cases, all, this.details)));
    (this.element.querySelector(".stages tr:last-child .choice") ?? this.element.querySelector(".tree .name")).click();
  }

  choice(text, show) {
    const element = button(text, () => {
      this.release();
      element.setAttribute("aria-pressed", true);
      show();
    }, { class: "choice" });
    return element;
  }

  release() {
    for (const chosen of this.element.querySelectorAll(".choice, .tree .name")) chosen.removeAttribute("aria-pressed");
  }

  stageTable() {
    if (!search.stages.length) return null;
    const rows = search.stages.map((stage, i) => [
      this.choice(`Stage ${i + 1}`, () => this.showBound(`Stage ${i + 1}`, stage)),
      html("b", {}, provedBy(stage)), String(stage.cuts), stage.closed ? "" : String(stage.arcs ?? ""),
    ]);
    const [lp] = data.chain;
    if (lp) rows.unshift([scene.noun === "routes" || !scene.x.length ? "The lower bound" : "The LP", html("b", {}, `≥ ${dotted(lp.value)}`), "", String(search.arcs)]);
    return html("div", { class: "stages" }, table(["", "#bound", "#cuts used", "#arcs left"], rows, (row) => row, Infinity),
      lp && parseFloat(search.stages[0].proved) < parseFloat(lp.value) && soft("The search has an LP of its own, which starts lower."));
  }

  caseTree() {
    const { nodes } = search;
    const children = childrenBy(nodes, (node) => node.parent);
    const label = (number) => [
      html("span", { class: "proved" }, data.verdict.infeasible ? "no solution" : `bound ${dotted(nodes[number].proved)}`),
      " ", html("bdi", {}, dotted(nodes[number].when)),
      nodes[number].cases > 1 && soft(` (${nodes[number].cases} cases)`),
    ];
    const view = tree([0], (number) => children[number], label, (number, name) => {
      this.release();
      name.setAttribute("aria-pressed", true);
      this.showCase(number);
    }, nodes.length < 40 ? Infinity : 3);
    return [html("h3", {}, "Then case by case"), view.element];
  }

  showCase(number) {
    const node = search.nodes[number];
    const path = [];
    for (let at = number; at; at = search.nodes[at].parent) path.unshift(at);
    const branchOf = (at) => search.nodes[search.nodes[at].parent];
    const arcs = (first) => path.filter((at) => branchOf(at).arc && (at === search.nodes[at].parent + 1) === first).map((at) => branchOf(at).arc);
    this.background = [
      this.arcsLeft(search.stages.at(-1)),
      { style: "wrong dashed", arrows: spotLinks(arcs(true)), width: 3, legend: "arc barred or limited" },
      { style: "initial", arrows: spotLinks(arcs(false)), width: 4, legend: "arc required" },
    ];
    const conditions = path.map((at) => {
      const text = html("bdi", {}, dotted(search.nodes[at].when));
      return Number.isInteger(branchOf(at).cut) ? this.cut(branchOf(at).cut, text) : paragraph(text);
    });
    if (node.cases === 1) return this.fillBound(["This case", conditions], node);
    const outcome = data.verdict.infeasible ? "None of them has a solution." : `The least of their bounds is ${dotted(node.proved)}.`;
    fill(this.details, html("h3", {}, `${node.cases} cases`), conditions,
      paragraph(`Each solution ${number ? "that meets these conditions " : ""}lies in one of them. ${outcome} Choose a case to see its proof.`));
    return this.draw();
  }

  arcsLeft(stage) {
    return stage && { style: "outside left", arrows: spotLinks(stage.links), width: 1, heads: false, legend: "arc left" };
  }

  showBound(name, stage) {
    this.background = [this.arcsLeft(stage)];
    this.fillBound([name, []], stage);
  }

  fillBound([name, conditions], bound) {
    // The cuts that x breaks are the ones that lift the bound.
    const weights = bound.value === null ? [] : [...bound.weights].sort(([a], [b]) => !search.cuts[a].broken - !search.cuts[b].broken);
    fill(this.details, html("h3", {}, name), conditions, paragraph(boundInWords(bound)),
      this.cutList(weights),
      weights.length > 0 && weights.length < bound.cuts && paragraph(soft(`These are the ${weights.length} of most weight.`)));
    this.draw();
  }

  showAll() {
    this.background = [];
    fill(this.details, html("h3", {}, "All cuts"), this.cutList(search.cuts.map((_, number) => [number])));
    this.draw();
  }

  cutList(entries) {
    return growing(html("div", { class: "cuts" }), entries, ([number, weight]) => this.cut(number, cutHeading(number, weight)), 8);
  }

  // A cut is filled when it opens, since it may hold earlier ones. The one opened last is drawn.
  cut(number, heading) {
    const body = html("div", { class: "stack" });
    const element = html("details", { class: "cut", "data-cut": number }, html("summary", {}, heading), body);
    element.firstChild.addEventListener("click", () => {
      const outer = element.parentElement.closest(".cut");
      if (element.open) return this.draw(outer ? Number(outer.dataset.cut) : undefined);
      for (const other of this.details.querySelectorAll(".cut[open]")) other.open = other.contains(element);
      fill(body, cutInWords(number, (earlier, times) => this.cut(earlier, [`${times} × `, cutHeading(earlier)])));
      return this.draw(number);
    });
    return element;
  }

  draw(number) {
    const { below, above, dots } = cutLayers(search.cuts[number]);
    const [left, ...conditions] = this.background;
    const places = [...new Set(spotsOf(range(0, search.spots.length)))].filter((vertex) => !dots.includes(vertex));
    this.map.show([
      ...below,
      number === undefined ? left : search.cuts[number].arcs && supportLayers(),
      { style: "answer", arrows: scene.routes.flatMap(pairs), width: number === undefined ? 2 : 1, legend: `the ${scene.noun}` },
      ...conditions,
      { style: number === undefined ? "vertex" : "outside", dots: places },
      { style: "vertex", dots: [...roles.keys()], least: 5, note: (vertex) => roles.get(vertex) },
      ...above,
    ].flat());
  }
}
