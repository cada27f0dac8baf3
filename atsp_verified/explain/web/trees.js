// The laminar family and the recursion, as two trees beside one map.

const SET_LEVELS = 4; // how deep the map shows the sets inside the chosen one
const BRANCH_BATCH = 100;

// Branches are built when they open, since a family can have thousands of sets.
function tree(roots, childrenOf, label, choose, openDepth = isLarge ? 1 : 4) {
  let chosen = null;
  function branch(item, depth) {
    const children = childrenOf(item);
    let list = null;
    const fold = button("▸", () => {
      const open = list === null || list.hidden;
      list ??= element.appendChild(branches(children, depth + 1));
      list.hidden = !open;
      fold.textContent = open ? "▾" : "▸";
      fold.setAttribute("aria-expanded", open);
    }, { class: "fold", "aria-label": "Open or close", "aria-expanded": false, disabled: children.length ? null : "" });
    const name = button(label(item), () => {
      chosen?.setAttribute("aria-pressed", false);
      (chosen = name).setAttribute("aria-pressed", true);
      choose(item, name);
    }, { class: "name" });
    const element = html("li", {}, html("div", {}, fold, name));
    if (depth === 0 ? roots.length <= 5 : depth < openDepth) fold.click();
    return element;
  }
  function branches(items, depth) {
    const list = html("ul", {});
    function extend(from) {
      list.append(...items.slice(from, from + BRANCH_BATCH).map((item) => branch(item, depth)));
      const left = items.length - from - BRANCH_BATCH;
      if (left <= 0) return;
      const more = html("li", {}, button(`${left} more…`, () => {
        more.remove();
        extend(from + BRANCH_BATCH);
      }, { class: "more" }));
      list.append(more);
    }
    extend(0);
    return list;
  }
  const element = html("div", { class: "tree" }, branches(roots, 0));
  return { element, restore: () => (chosen ?? element.querySelector(".name")).click() };
}

const sizeOf = (set) => scene.sets[set].stop - scene.sets[set].start;
const bySize = (sets, setOf = (set) => set) => [...sets].sort((a, b) => sizeOf(setOf(b)) - sizeOf(setOf(a)));
const largeBlocks = () => range(0, blockCount).filter((set) => sizeOf(set) > 1);
const everyVertex = () => scene.order.filter((vertex) => vertex !== scene.n);

// A small graph stays put. In a large one, go to the region and its neighbours.
function surroundings(vertices) {
  if (!isLarge) return [...new Set([...everyVertex(), ...vertices])];
  const inside = new Set(vertices);
  const around = scene.support.filter((link) => link.some((vertex) => inside.has(vertex))).flat();
  return [...new Set([...vertices, ...around])];
}

const ORIGINS = {
  fresh: "fresh: a closed walk that covers the span",
  inherited: "inherited: the caller's passage through the set",
  path: "the stretch of the path's backbone in this component",
};

// A few sets get an outline each. Many share one, which is quicker to draw.
function outlined(sets, style, pad, legend) {
  return (sets.length > 40 ? [sets] : sets.map((set) => [set])).flatMap((group) => {
    const blob = shapeOfSets(group);
    return [{ style: "outline", blob, pad, edge: 1 }, { style, blob, pad, legend, sets: group }];
  });
}

function setLayers(set, subsets) {
  const layers = [];
  let level = scene.sets[set].parent === null ? subsets[set] : [set];
  for (let depth = 0; level.length && depth < SET_LEVELS; depth++) {
    layers.push(...outlined(level, `level-${depth}`, WIDEST_PAD - 6 * depth, depth ? null : "laminar set; darker inside another"));
    level = level.flatMap((outer) => subsets[outer]);
  }
  return layers;
}

// Each set's name goes on its longest arc that lies in no smaller set.
function setTags() {
  const position = new Map(scene.order.map((vertex, i) => [vertex, i]));
  const smallest = [];
  for (const set of bySize(range(0, scene.sets.length))) {
    for (const i of range(scene.sets[set].start, scene.sets[set].stop)) smallest[i] = set;
  }
  const holds = (set, i) => scene.sets[set].start <= i && i < scene.sets[set].stop;
  const length = ([u, v]) => Math.hypot(...[0, 1].map((axis) => scene.points[u][axis] - scene.points[v][axis]));
  const tags = new Map();
  for (const link of [...scene.support].sort((a, b) => length(a) - length(b))) {
    let set = smallest[position.get(link[0])] ?? null;
    while (set !== null && !holds(set, position.get(link[1]))) set = scene.sets[set].parent;
    if (set !== null) tags.set(set, { link, text: setName(set) });
  }
  return tags;
}

function showTrees(openRun) {
  const map = new GraphMap("The chosen set or call");
  const details = html("div", { class: "stack details" });
  const subsets = childrenBy(scene.sets, (set) => set.parent);
  const callees = childrenBy(scene.calls, (call) => call.caller);
  const callOn = new Map(scene.calls.map((call, number) => [call.set, number]));
  const weight = new Map(scene.order.map((vertex, position) => [vertex, dotted(scene.weights[position])]));
  const tip = (vertex) => [vertexName(vertex), `: y = ${weight.get(vertex) ?? 0}`];

  const tags = setTags();

  function draw(set, backbone, below, above) {
    const [members, solid] = [membersOf(set), new Set(backbone)];
    const inside = new Set(members);
    const note = (vertex) => `y=${weight.get(vertex)}`;
    map.frame(surroundings(members));
    map.show([
      ...below,
      { style: "outside", arrows: scene.support.slice(0, scene.x.length), width: 1.2, legend: "support of x" },
      ...above,
      { style: "away", dots: everyVertex().filter((vertex) => !inside.has(vertex)), tip },
      { style: "vertex", dots: members.filter((vertex) => !solid.has(vertex)), note, tip },
      { style: "backbone solid", dots: members.filter((vertex) => solid.has(vertex)), note, tip },
      { style: "sets", tags: below.flatMap((layer) => layer.sets ?? []).flatMap((drawn) => tags.get(drawn) ?? []) },
    ]);
  }

  function chooseSet(set) {
    const { parent, weight: y, mass } = scene.sets[set];
    draw(set, [], setLayers(set, subsets), []);
    fill(details, html("h3", {}, setName(set)), definitions([
      ["vertices", wholeList(rising(membersOf(set)), vertexName)],
      ...(parent === null ? [] : [["weight y", `${dotted(y)}, paid by each arc that enters or leaves`]]),
      ["mass", `${dotted(mass)}, twice the weight strictly inside`],
    ]), callOn.has(set)
      ? runButton(callOn.get(set))
      : parent !== null && !data.rejection && paragraph(soft("A backbone meets this set, so it needs no call of its own.")));
  }

  function chooseCall(number) {
    const call = scene.calls[number];
    draw(call.set, call.backbone,
      outlined(call.missed, "level-1", 11, "missed by the backbone: left to a deeper call"),
      [{ style: "backbone", arrows: backboneLinks(call), width: 3, legend: "backbone" },
        ...(marks?.call === number ? markLayers() : [])]);
    fill(details, html("h3", {}, callName(number)), definitions([
      ["backbone", ORIGINS[call.origin]],
      ["region", dotted(`mass ${scene.sets[call.set].mass}, span ${call.span}, coverage ${call.coverage}`)],
    ]), call.checks.map(checkCard), runButton(number));
  }

  const runButton = (number) => scene.calls[number].run && button(`Step through call ${number}`, () => openRun(number));
  const views = [["Laminar family", tree(bySize(largeBlocks()), (set) => bySize(subsets[set]), (set) => [
    html("b", {}, setName(set)), " ", nameList(rising(membersOf(set)), vertexName, 5),
    set >= blockCount && [" ", soft(`y = ${dotted(scene.sets[set].weight)}`)],
  ], chooseSet)]];
  const outermost = range(0, scene.calls.length).filter((i) => scene.calls[i].caller === null && scene.calls[i].set !== null);
  if (outermost.length) {
    views.push(["Recursion", tree(outermost, (call) => bySize(callees[call], (i) => scene.calls[i].set), (call) => [
      html("b", {}, callName(call)), " ",
      soft(`${counted(sizeOf(scene.calls[call].set), "vertex", "vertices")}, ${callEvents(scene.calls[call])}`),
    ], chooseCall)]);
  }
  const tabs = views.map(([name, view], chosen) => button(name, () => {
    views.forEach(([, other], i) => {
      other.element.hidden = i !== chosen;
      tabs[i].setAttribute("aria-pressed", i === chosen);
    });
    view.restore();
  }));
  const element = section("family", "Laminar family and recursion",
    ["An arc costs the weights y of the sets that it enters or leaves, single vertices included. ",
      blockCount > 1 && "V1, V2, … are the strong components of x from start to end; those of one vertex are not listed. ",
      outermost.length
        ? "A call joins its region to a backbone, and leaves each set that the backbone misses to a deeper call."
        : "There is no call here."],
    html("div", { class: "columns" }, map.element,
      stack(html("div", { class: "toolbar" }, tabs), views.map(([, view]) => view.element), details)));
  tabs[0].click();

  // Show the call that an address such as #call-2 names. False if it names none.
  return (hash) => {
    const number = Number(hash.match(/^#call-(\d+)$/)?.[1]);
    if (!Number.isInteger(scene.calls[number]?.set)) return false;
    tabs[1].click();
    element.querySelector(".tree:not([hidden]) [aria-pressed=true]").setAttribute("aria-pressed", false);
    chooseCall(number);
    element.scrollIntoView();
    return true;
  };
}
