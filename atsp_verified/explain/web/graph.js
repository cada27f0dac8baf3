// The data, and the names and vertices of things in it.

const data = JSON.parse(document.getElementById("data").textContent);
const scene = data.scene;
const isLarge = (scene?.order?.length ?? scene?.n) > 60;

const roles = new Map(Object.entries(scene?.roles ?? {}).map(([role, vertex]) => [vertex, role]));
const vertexName = (vertex) => html("bdi", {}, scene.labels[vertex]);
const vertexTip = (vertex) => [vertexName(vertex), scene.amounts[vertex] && `, ${dotted(scene.amounts[vertex])}`];

const BETWEEN_NAMES = scene?.labels.some((label) => label.includes(",")) ? " · " : ", ";

function nameList(items, nameOf, most) {
  const more = items.length > most ? [`… ${items.length} in all`] : [];
  return ["{", separated([...items.slice(0, most).map(nameOf), ...more], BETWEEN_NAMES), "}"];
}

// The same, with a button that shows the rest.
function wholeList(items, nameOf, most = 24) {
  const rest = items.length > most && button("Show all", () => fill(list, nameList(items, nameOf, Infinity)), { class: "inline" });
  const list = html("span", {}, nameList(items, nameOf, most), rest);
  return list;
}

const rising = (numbers) => [...numbers].sort((a, b) => a - b);

const linksOf = (arcs) => arcs.map((arc) => scene.support[arc]);
const membersOf = (set) => scene.order.slice(scene.sets[set].start, scene.sets[set].stop);

// The sets begin with the blocks: V itself, or the strong components along a path.
const blockCount = scene?.sets?.filter((set) => set.parent === null).length;

function setName(set) {
  if (set >= blockCount) return `L${set - blockCount + 1}`;
  return blockCount === 1 ? "V" : `V${set + 1}`;
}

function childrenBy(items, parentOf) {
  const children = items.map(() => []);
  items.forEach((item, i) => parentOf(item) !== null && children[parentOf(item)].push(i));
  return children;
}

// A set is strongly connected, so its own arcs give it a shape that holds no stranger.
function shapeOf(vertices, links = scene.support) {
  const inside = new Set(vertices);
  return { vertices, links: links.filter(([tail, head]) => inside.has(tail) && inside.has(head)) };
}

// The same for many disjoint sets at once.
function shapeOfSets(sets) {
  const owner = new Map(sets.flatMap((set) => membersOf(set).map((vertex) => [vertex, set])));
  const links = scene.support.filter(([tail, head]) => owner.has(tail) && owner.get(tail) === owner.get(head));
  return { vertices: [...owner.keys()], links };
}

function callName(number) {
  const call = scene.calls[number];
  return call.set === null ? "The only run" : `Call ${number} on ${setName(call.set)}`;
}

const stepsOf = (call, kind) => call.run?.steps.filter((step) => step.kind === kind) ?? [];

function callEvents(call) {
  const counts = [["cover", "round"], ["restart", "restart"], ["connector", "X circuit"]]
    .map(([kind, noun]) => [stepsOf(call, kind).length, noun]);
  return counts.filter(([count], i) => count || !i).map(([count, noun]) => counted(count, noun)).join(", ");
}

// The arcs of a call's backbone. That of a path goes on outside the region.
function backboneLinks(call) {
  return call.set === null ? [] : shapeOf(membersOf(call.set), pairs(call.backbone)).links;
}
