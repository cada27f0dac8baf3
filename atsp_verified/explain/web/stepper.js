// One run of Svensson's algorithm, step by step, on the quotient that it runs on.

// The steps hold only what changes. This plays them up to `last`, for the drawing alone.
function stateAt(run, last) {
  const state = { components: new Set(), grown: [], circuits: [], connectors: [], indices: [] };
  for (const step of run.steps.slice(0, last + 1)) {
    if (step.kind === "start") {
      state.components = new Set(step.components);
    } else if (step.kind === "cover") {
      Object.assign(state, { round: step.round, circuits: step.circuits, connectors: [], indices: step.indices ?? state.indices });
    } else if (step.kind === "restart") {
      step.old.forEach((part) => state.components.delete(part));
      step.new.forEach((part) => state.components.add(part));
      Object.assign(state, { grown: [], indices: [] });
    } else if (step.kind === "connector") {
      state.connectors.push(step.circuit);
    } else if (step.kind === "extension") {
      state.grown.push(step.added);
    } else if (step.kind === "end" || (step.kind === "failure" && step.round !== state.round)) {
      Object.assign(state, { circuits: [], connectors: [] });
    }
  }
  return state;
}

// A node is a vertex or a contracted set, and goes by its first position in the family's order.
class Quotient {
  constructor(call) {
    this.call = call;
    this.run = call.run;
    this.members = call.set === null ? scene.order : membersOf(call.set);
    this.setAt = new Map(call.missed.map((set) => [scene.order[scene.sets[set].start], set]));
    this.contracted = shapeOfSets(call.missed);
    this.centres = new Map();
    this.nodeVertex = new Map(); // the vertex that stands for a contracted one
    for (const set of call.missed) {
      const members = membersOf(set);
      const centre = [0, 1].map((axis) => members.reduce((sum, v) => sum + scene.points[v][axis], 0) / members.length);
      members.forEach((vertex) => this.centres.set(vertex, centre));
      members.forEach((vertex) => this.nodeVertex.set(vertex, members[0]));
    }
    const inside = new Set(this.members);
    this.outside = [...new Set(linksOf(this.run.arcs).flat())].filter((vertex) => !inside.has(vertex));
  }

  vertices(nodes) {
    return nodes.map((node) => scene.order[node]);
  }

  links(arcs) {
    return linksOf(arcs).map((link) => link.map((vertex) => this.nodeVertex.get(vertex) ?? vertex));
  }

  label(vertex) {
    return this.setAt.has(vertex) ? setName(this.setAt.get(vertex)) : scene.labels[vertex];
  }

  names(nodes, most = 6) {
    const vertices = this.vertices(nodes).sort((a, b) => this.setAt.has(a) - this.setAt.has(b) || a - b);
    return wholeList(vertices, (vertex) => html("bdi", {}, this.label(vertex)), most);
  }

  layers(step, state) {
    const { run } = this;
    const parts = [...state.components].map((part) => run.components[part]).filter((part) => part.nodes.length > 1);
    const initial = this.links(parts.flatMap((part) => part.arcs));
    const [grown, cover, connectors] = [state.grown, state.circuits, state.connectors].map((arcs) => this.links(arcs.flat()));
    const backbone = backboneLinks(this.call);
    const earlier = step.kind === "connector" ? this.links(state.connectors.slice(0, -1).flat()) : connectors;
    const circuit = step.kind === "restart" ? step.circuit : [];
    const apart = this.links(parts.flatMap((part) => part.arcs).filter((arc) => !circuit.includes(arc)));
    const faded = step.kind === "extension" || step.kind === "failure";
    return [
      { style: "contracted", blob: this.contracted, pad: 2, uncontracted: true },
      step.z && { style: "z", blob: shapeOf(this.vertices(step.z), [backbone, initial, grown, cover, earlier].flat()), pad: 17, legend: "Z" },
      { style: "component", blob: { vertices: parts.flatMap((part) => this.vertices(part.nodes)), links: initial }, pad: 9, legend: "component of H̃" },
      { style: "support", arrows: this.links(run.arcs), width: 1, legend: "support" },
      { style: "backbone", arrows: backbone, width: 4, legend: "backbone B" },
      { style: faded ? "cover dashed" : "cover", arrows: cover, width: faded ? 1.5 : 2.6, legend: "cover F" },
      { style: "initial", arrows: apart, width: 3, bend: 0.22, legend: "initialization H̃" },
      { style: "grown", arrows: grown, width: 3, legend: "added to H" },
      { style: "circuit", arrows: this.links(circuit), width: 4, legend: "circuit C" },
      { style: "connector", arrows: connectors, width: 3.4, bend: 0.32, legend: "X" },
      step.kind === "failure" && { style: "wrong", arrows: this.links(step.arcs), width: 3, legend: "the arcs being judged" },
      ...(step.kind === "failure" ? markLayers((vertex) => this.nodeVertex.get(vertex) ?? vertex) : []),
      ...this.nodeLayers(step, state),
    ];
  }

  nodeLayers(step, state) {
    const { run } = this;
    const [notes, tips] = [new Map(), new Map()];
    for (const [node, y, budget] of run.free) {
      tips.set(scene.order[node], `: y = ${y}, budget ${budget}`);
      if (step.kind === "start") notes.set(scene.order[node], `ℓ ${dotted(budget)}`);
    }
    for (const part of state.components) {
      const { nodes, slack } = run.components[part];
      for (const vertex of this.vertices(nodes)) tips.set(vertex, `${tips.get(vertex)}; slack ${slack}`);
    }
    state.indices.forEach((part, i) => {
      for (const vertex of this.vertices(run.components[part].nodes)) {
        notes.set(vertex, `ind ${i + 1}`);
        tips.set(vertex, `${tips.get(vertex)} at index ${i + 1}`);
      }
    });
    const described = {
      label: (vertex) => this.label(vertex),
      note: (vertex) => notes.get(vertex),
      tip: (vertex) => [html("bdi", {}, this.label(vertex)), dotted(tips.get(vertex) ?? ": in the backbone")],
    };
    const free = this.vertices(run.free.map(([node]) => node));
    return [
      { style: "outside", dots: this.contracted.vertices, uncontracted: true, size: 0.25, label: null },
      { style: "outside solid", dots: this.outside, legend: "outside the region: one more node of B" },
      { style: "backbone solid", dots: this.vertices(run.backbone), ...described },
      { style: "vertex", dots: free.filter((vertex) => !this.setAt.has(vertex)), ...described },
      { style: "vertex", dots: [...this.setAt.keys()], square: true, legend: "contracted set", ...described },
    ];
  }

  // The surroundings of the arcs that a step is about; null for a step about the whole run.
  focus(step) {
    const arcs = step.circuit ?? step.added ?? step.arcs ?? [];
    return arcs.length ? surroundings(surroundings(linksOf(arcs).flat())) : null;
  }
}

class Stepper {
  constructor() {
    const numbers = range(0, scene.calls.length).filter((number) => scene.calls[number].run);
    this.map = new GraphMap("The current step of Svensson's algorithm");
    this.runs = html("select", { "aria-label": "Run", onchange: () => this.open(Number(this.runs.value)) },
      numbers.map((number) => html("option", { value: number }, `${callName(number)}: ${callEvents(scene.calls[number])}`)));
    this.slider = html("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => this.go(Number(this.slider.value)) });
    this.back = button("← Back", () => this.go(this.number - 1));
    this.next = button("Next →", () => this.go(this.number + 1));
    this.jumps = [["restart", "Next restart"], ["connector", "Next X circuit"]].map(([kind, text]) =>
      [kind, button(text, () => this.go(this.nextOf(kind)))]);
    this.locate = button("Zoom to each step", () => {
      this.following = !this.following;
      this.map.frame(this.map.home);
      this.go(this.number);
    });
    this.locate.hidden = !isLarge;
    this.story = html("div", { class: "stack story", "aria-live": "polite" });
    this.plot = html("div", { class: "plot" });
    this.ledger = html("div", {});
    this.ledgerLead = html("span", {});

    this.element = section("run", "Svensson's algorithm",
      [data.step
        ? data.step.round > 0 && `The rounds before round ${data.step.round} only show how the state came about. `
        : "Each run joins the nodes of a quotient to its backbone. ", "The arrow keys step too."],
      html("div", { class: "controls" },
        html("div", { class: "toolbar" }, this.runs, this.jumps.map(([, jump]) => jump), this.locate),
        html("div", { class: "toolbar steps" }, this.back, this.next, this.slider)),
      html("div", { class: "columns run" }, this.map.element, this.story, this.plot));
    section("ledgers", "Ledgers", this.ledgerLead, this.ledger);
    document.addEventListener("keydown", (event) => this.press(event));
    window.addEventListener("resize", () => this.drawPlot());

    const failing = numbers.find((number) => scene.calls[number].run.steps.at(-1).kind === "failure");
    const length = (number) => scene.calls[number].run.steps.length;
    const outermost = numbers.filter((number) => scene.calls[number].caller === null);
    this.open(failing ?? outermost.sort((a, b) => length(b) - length(a))[0]);
    if (failing !== undefined) this.go(Infinity);
    else if (data.step) this.go(scene.calls[0].run.steps.findIndex((step) => step.round >= data.step.round || step.kind === "end"));
    this.chosen = true; // from here on, the reader chooses the step
  }

  // Go to the step that an address such as #call-0-step-3 names. False if it names none.
  follow(hash) {
    const [, call, step] = hash.match(/^#call-(\d+)-step-(\d+)$/)?.map(Number) ?? [];
    if (!scene.calls[call]?.run) return false;
    this.open(call);
    this.go(step - 1);
    this.element.scrollIntoView();
    return true;
  }

  press(event) {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const box = this.element.getBoundingClientRect();
    const taken = event.altKey || event.ctrlKey || event.metaKey || event.target.matches("input, select");
    if (!move || taken || box.bottom < 0 || box.top > window.innerHeight) return;
    event.preventDefault();
    this.go(this.number + move);
  }

  open(number) {
    const quotient = (this.quotient = new Quotient(scene.calls[number]));
    this.names = (nodes, most) => quotient.names(nodes, most);
    this.runs.value = number;
    this.following = quotient.members.length > MOST_LABELS;
    this.slider.max = quotient.run.steps.length - 1;
    this.map.spot = (vertex) => quotient.centres.get(vertex) ?? scene.points[vertex];
    this.map.frame(surroundings([...quotient.members, ...quotient.outside.filter((vertex) => vertex >= scene.n)]));
    fill(this.ledgerLead, `${callName(number)}, as chosen above. Each index pays at most once for F, and at most once for X. `,
      "Circuits that were only tested either stayed outside Z, or joined H together with the backbone.");
    fill(this.ledger, ledgerOf(quotient.run, this.names));
    this.go(0);
  }

  // The next step of that kind, round the end if need be; or -1.
  nextOf(kind) {
    const kinds = this.quotient.run.steps.map((step) => step.kind);
    const later = kinds.indexOf(kind, this.number + 1);
    return later < 0 ? kinds.indexOf(kind) : later;
  }

  go(wanted) {
    const { run } = this.quotient;
    this.number = this.slider.value = Math.max(0, Math.min(run.steps.length - 1, wanted));
    const step = run.steps[this.number];
    this.back.disabled = this.number === 0;
    this.next.disabled = this.number === run.steps.length - 1;
    this.locate.setAttribute("aria-pressed", this.following);
    if (this.following) this.map.visit(this.quotient.focus(step) ?? this.map.home);
    for (const [kind, jump] of this.jumps) jump.disabled = this.nextOf(kind) < 0;

    const state = stateAt(run, this.number);
    const [title, text] = NARRATION[step.kind](step, run, this.names);
    const round = step.round >= 0 && step.kind !== "end" ? ` · round ${step.round}` : "";
    const address = `#call-${this.runs.value}-step-${this.number + 1}`;
    const link = html("a", { href: address }, "Link to this step");
    if (this.chosen) setAddress(address);
    this.story.dataset.kind = step.kind;
    fill(this.story,
      html("div", {}, soft(`${this.number + 1} of ${run.steps.length}${round} · `, link), html("h3", {}, title)),
      paragraph(text), step.checks.map(checkCard), this.indexTable(step, state));
    this.map.show(this.quotient.layers(step, state));
    this.drawPlot();
  }

  indexTable(step, state) {
    if (!state.indices.length || step.kind === "end") return null;
    const rows = state.indices.map((part, i) => [i + 1, this.quotient.run.components[part]]);
    return table(["#index", "component of H̃", "#slack"], rows,
      ([index, part]) => [String(index), this.names(part.nodes), dotted(part.slack)], 7);
  }

  drawPlot() {
    fill(this.plot, potentialPlots(this.quotient.run, this.number, this.plot.clientWidth, (number) => this.go(number)));
  }
}
