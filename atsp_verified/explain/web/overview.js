// The verdict, and the answer drawn over the LP's support.

const ROUTE_COLOURS = 6;
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

function showVerdict() {
  const { verdict, rejection } = data;
  const place = document.getElementById("verdict");
  if (data.constants?.theta) document.querySelector(".source").append(", with the priced rounding after Hajiaghayi and Yun");
  if (rejection) {
    fill(place,
      html("h1", {}, html("span", { class: "stamp bad" }, "Rejected"), "This certificate proves nothing"),
      definitions(Object.entries(rejection), { class: "failure" }));
    return;
  }
  const tile = (name, value, remark) => html("div", { class: "tile" }, soft(name), html("b", {}, dotted(value)), soft(remark));
  fill(place,
    html("h1", {}, html("span", { class: "stamp" }, "Accepted"),
      verdict.infeasible ? verdict.problem.replace(/^an? /, "There is no ") : capitalized(verdict.problem)),
    verdict.entries && html("details", { class: "soft" },
      html("summary", {}, "The whole problem"), `${capitalized(verdict.problem)}: ${verdict.entries}`),
    !verdict.infeasible && html("div", { class: "tiles" },
      tile("Cost", verdict.cost, "in the input's units"),
      tile("Best bound", verdict.bound, "no answer is cheaper"),
      tile("Proved gap", verdict.gap, verdict.gap === "optimal" ? "the cost meets the bound" : "above the optimum"),
      verdict.guarantee
        ? tile("Guarantee", `${verdict.guarantee} ×`, `the lower bound; checked: ${verdict.checked}`)
        : tile("Guarantee", "none", "only the gap is proved")));
}

function answerLayers() {
  const arcs = range(0, scene.x.length);
  const support = (fractional) => linksOf(arcs.filter((arc) => scene.fractional[arc] === fractional));
  const leaving = scene.points.map(() => []);
  arcs.forEach((arc) => leaving[scene.support[arc][0]].push(arc));
  const tip = (vertex) => [vertexName(vertex), leaving[vertex].slice(0, 8).map((arc, i) =>
    [i ? ", " : ": x = ", dotted(scene.x[arc]), " to ", vertexName(scene.support[arc][1])])];

  const roles = new Map(Object.entries(scene.roles).map(([role, vertex]) => [vertex, role]));
  const [stops, skipped] = [new Set(scene.stops), new Set(scene.skipped)];
  const plain = range(0, scene.n).filter((vertex) => !roles.has(vertex) && !skipped.has(vertex));
  const others = plain.filter((vertex) => !stops.has(vertex));
  const several = scene.routes.length > 1;
  return [
    { style: "support", arrows: scene.streets, width: 0.7, heads: false, bend: 0, legend: "input" },
    { style: "whole", arrows: support(false), width: 8, heads: false, legend: "x whole" },
    { style: "fraction dashed", arrows: support(true), width: 5, heads: false, legend: "x fractional" },
    ...range(0, ROUTE_COLOURS).map((colour) => ({
      style: colour ? `route-${colour}` : "answer",
      arrows: scene.routes.filter((_, i) => i % ROUTE_COLOURS === colour).flatMap(pairs),
      width: 2.4,
      legend: several ? routeNames(colour) : `the ${scene.noun}`,
    })),
    { style: "away", dots: others.length <= MOST_LABELS ? others : [], size: 0.6, legend: "need not be visited" },
    { style: "outside", dots: scene.added, size: 0.6, square: true, legend: "added for a free end" },
    { style: "wrong", dots: scene.skipped, square: true, size: 0.85, legend: "skipped, at its penalty" },
    { style: "vertex", dots: plain.filter((vertex) => stops.has(vertex)), tip, legend: (others.length || skipped.size) && "stop" },
    { style: "vertex solid", dots: [...roles.keys()], least: 5, note: (vertex) => roles.get(vertex), tip },
  ];
}

function routeNames(colour) {
  return `route ${colour + 1}${colour + ROUTE_COLOURS < scene.routes.length ? `, ${colour + 1 + ROUTE_COLOURS}, …` : ""}`;
}

function chainPanel() {
  const levels = data.chain.map((level, i) => [
    html("span", {}, i ? "≤" : ""),
    html("b", { title: `exactly ${level.exact}` }, dotted(level.value)),
    html("div", {}, level.name, " ", soft(dotted(level.reason)), bar(level.used)),
  ]);
  return stack(
    html("h3", {}, "From the LP to the cost"),
    html("div", { class: "chain" }, levels),
    data.parts.length > 0 && [html("h3", {}, "Where the ratio comes from"), data.parts.map(checkCard)]);
}

// The facts go below whichever side is shorter.
function besideTheChain(map, facts) {
  return html("div", { class: "columns" }, data.parts.length ? [stack(map, facts), chainPanel()] : [map, stack(chainPanel(), facts)]);
}

function showAnswer() {
  const map = new GraphMap(scene.routes.length ? `The ${scene.noun} over the support of the LP solution` : "The graph");
  const lead = [
    data.rejection && "As the certificate claims it; none of this is proved. ",
    scene.reduced && "x solves the LP of the tour on the distances among the stops. ",
    scene.located ? "Drawn on the input's coordinates. " : "The input has no coordinates; the layout only keeps neighbours close. ",
    "Drag to move; double-click or Ctrl + wheel to zoom.",
  ];
  if (data.verdict?.infeasible) {
    section("answer", "The graph", [!scene.streets.length && "Its arcs are too many to draw, or there are none. ", lead], map.element);
    map.show([{ style: "outside", arrows: scene.streets, width: 1.4, legend: "arc" }, ...answerLayers().slice(1)]);
    return;
  }
  const body = data.rejection ? map.element : besideTheChain(map.element, definitions(data.facts));
  section("answer", `The ${scene.noun} and the LP`, lead, body);
  map.show(answerLayers());
}
