// A rejection: the red box, and its marks on the map.

const marks = scene?.marks;
const MOST_MARKS = 40; // that keep their size and name however crowded the map is

function rejectionBox() {
  const links = [];
  const failing = scene?.calls?.findIndex((call) => call.run?.steps.at(-1).kind === "failure") ?? -1;
  if (failing >= 0) {
    const step = scene.calls[failing].run.steps.length;
    links.push([`#call-${failing}-step-${step}`, `${callName(failing)}, step ${step}`]);
  } else if (Number.isInteger(scene?.calls?.[marks.call]?.set)) {
    links.push([`#call-${marks.call}`, callName(marks.call)]);
  }
  if (marks && (marks.route || marks.vertices.length || marks.arcs.length)) links.push(["#answer", "The place on the map"]);
  const entries = Object.entries(data.rejection).map(([name, text]) =>
    [name, name === "where" ? html("b", {}, text) : name === "in the file" ? soft(text) : text]);
  if (links.length) entries.push(["go to", separated(links.map(([href, text]) => html("a", { href }, text)), " · ")]);
  return definitions(entries, { class: "failure" });
}

// `spot` gives the vertex that stands for one on this map.
function markLayers(spot = (vertex) => vertex) {
  if (!marks) return [];
  const dots = [...new Set(marks.vertices.map(spot))];
  const route = marks.route ? pairs(marks.split ?? scene.routes[marks.route - 1]) : [];
  return [
    { style: "marked route", arrows: route, width: 5, legend: `route ${marks.route}${marks.split ? " of the split tour" : ""}, where the rule breaks` },
    { style: "marked arc", arrows: marks.arcs, width: 6, legend: "the arc at fault" },
    { style: "marked ringed", dots, size: 1.5, least: dots.length <= MOST_MARKS ? 9 : 0, label: null, legend: "where the rule breaks" },
  ];
}
