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
      rejectionBox());
    return;
  }
  if (data.step) {
    const [[, headline], ...lines] = data.step.lines;
    fill(place, html("h1", {}, html("span", { class: "stamp" }, "Accepted"), capitalized(headline)), definitions(lines));
    return;
  }
  const tile = (name, value, remark) => html("div", { class: "tile" }, soft(name), html("b", {}, dotted(value)), soft(remark));
  fill(place,
    html("h1", {}, html("span", { class: "stamp" }, "Accepted"),
      verdict.infeasible ? verdict.problem.replace(/^an? /, "There is no ") : capitalized(verdict.problem)),
    verdict.entries && html("details", { class: "soft" },
      html("summary", {}, "The whole problem"), `${capitalized(verdict.problem)}: ${verdict.entries}`),
    !verdict.infeasible && html("div", { class: "tiles" },
      tile("Cost", verdict.cost, data.bill ? dotted(`travel ${data.bill.travel} + penalties ${data.bill.penalties}`) : "in the input's units"),
      tile("Best bound", verdict.bound, data.search ? html("a", { href: "#search" }, "no answer is cheaper") : "no answer is cheaper"),
      tile("Proved gap", verdict.gap, verdict.gap === "optimal" ? "the cost meets the bound" : "above the optimum"),
      verdict.guarantee
        ? tile("Guarantee", `${verdict.guarantee} ×`, "the lower bound, at worst")
        : tile("Guarantee", "none", "only the gap is proved")));
}

const routeStyle = (number) => (number % ROUTE_COLOURS ? `route-${number % ROUTE_COLOURS}` : "answer");

function supportLayers() {
  const support = (fractional) => linksOf(range(0, scene.x.length).filter((arc) => scene.fractional[arc] === fractional));
  return [
    { style: "whole", arrows: support(false), width: 8, heads: false, legend: "x whole" },
    { style: "fraction dashed", arrows: support(true), width: 5, heads: false, legend: "x fractional" },
  ];
}

// All the routes in turning colours, or the picked one over the others.
function routeLayers(picked) {
  const arcs = (wanted) => scene.routes.filter((_, i) => wanted(i)).flatMap(pairs);
  if (marks?.route && picked === null) return [{ style: "outside others", arrows: arcs(() => true), width: 1.4, legend: "the routes" }];
  if (picked !== null) {
    return [
      { style: "support others", arrows: arcs((i) => i !== picked), width: 1.4, heads: false, legend: "other routes" },
      { style: `picked ${routeStyle(picked)}`, arrows: arcs((i) => i === picked), width: 4, legend: `route ${picked + 1}` },
    ];
  }
  return range(0, ROUTE_COLOURS).map((colour) => ({
    style: routeStyle(colour),
    arrows: arcs((i) => i % ROUTE_COLOURS === colour),
    width: 2.4,
    legend: scene.routes.length > 1 ? routeNames(colour) : `the ${scene.noun}`,
  }));
}

// For a tip: the first few arcs of x that leave a vertex.
function flowsOut() {
  const leaving = scene.points.map(() => []);
  range(0, scene.x.length).forEach((arc) => leaving[scene.support[arc][0]].push(arc));
  return (vertex) => leaving[vertex].slice(0, 8).map((arc, i) =>
    [i ? ", " : ": x = ", dotted(scene.x[arc]), " to ", vertexName(scene.support[arc][1])]);
}

function answerLayers(picked = null) {
  const flows = flowsOut();
  const served = (trip) => trip.halts.slice(1, -1).map((i) => trip.walk[i]);
  const routeOf = new Map(scene.routes.length > 1 ? data.trips?.flatMap((trip, i) => served(trip).map((vertex) => [vertex, i])) : []);
  // In routing and prize collecting, x belongs to an inner tour, and says little about a place.
  const tip = (vertex) => [vertexTip(vertex), routeOf.has(vertex) && `, route ${routeOf.get(vertex) + 1}`,
    !scene.amounts[vertex] && flows(vertex)];

  const [stops, skipped] = [new Set(scene.stops), new Set(scene.skipped)];
  const plain = range(0, scene.n).filter((vertex) => !roles.has(vertex) && !skipped.has(vertex));
  const others = plain.filter((vertex) => !stops.has(vertex));
  const onRoute = new Set(picked === null ? stops : data.trips ? served(data.trips[picked]) : scene.routes[picked]);
  return [
    { style: "support", arrows: scene.streets, width: 0.7, heads: false, bend: 0, legend: "input" },
    ...(picked === null ? supportLayers() : []),
    ...routeLayers(picked),
    ...markLayers(),
    { style: "away", dots: others.length <= MOST_LABELS ? others : [], size: 0.6, legend: "need not be visited" },
    { style: "away", dots: plain.filter((vertex) => stops.has(vertex) && !onRoute.has(vertex)), size: 0.6, label: null, tip },
    { style: "outside", dots: scene.added, size: 0.6, square: true, legend: "added for a free end" },
    { style: "wrong", dots: scene.skipped, square: true, size: 0.85, legend: "skipped, at its penalty" },
    { style: "vertex", dots: plain.filter((vertex) => stops.has(vertex) && onRoute.has(vertex)), tip, least: picked === null ? 0 : 4, legend: (others.length || skipped.size) && "stop" },
    { style: "vertex", dots: marks?.vertices.length <= MOST_MARKS ? marks.vertices : [], least: 4, tip }, // named in any crowd
    { style: "vertex solid", dots: [...roles.keys()], least: 5, note: (vertex) => roles.get(vertex), tip },
  ];
}

function routeNames(colour) {
  return `route ${colour + 1}${colour + ROUTE_COLOURS < scene.routes.length ? `, ${colour + 1 + ROUTE_COLOURS}, …` : ""}`;
}

// The map, under a list from which one route can be picked out.
function withRoutePicker(map) {
  if (scene.routes.length < 2) return map.element;
  const line = html("div", { "aria-live": "polite" });
  const picker = html("select", { "aria-label": "Route", onchange: () => {
    const picked = picker.value ? Number(picker.value) - 1 : null;
    fill(line, picked !== null && data.trips && tripLine(data.trips[picked], picked));
    map.show(answerLayers(picked));
    setAddress(picked === null ? "#answer" : `#route-${picked + 1}`);
  } },
  html("option", { value: "" }, `All ${scene.routes.length} routes`),
  scene.routes.map((_, i) => html("option", { value: i + 1 }, `Route ${i + 1}`, data.trips && `: ${data.trips[i].words}`)));
  return stack(html("div", { class: "toolbar" }, picker), line, map.element);
}

// Pick the route that an address such as #route-3 names. False if it names none.
function followRoute(hash) {
  const [, number] = hash.match(/^#route-(\d+)$/) ?? [];
  const option = document.querySelector(`#answer option[value="${number}"]`);
  if (!option) return false;
  option.selected = true;
  option.parentElement.dispatchEvent(new Event("change"));
  document.getElementById("answer").scrollIntoView();
  return true;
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
    scene.reduced && scene.x.length > 0 && "x solves the LP of the tour on the distances among the stops. ",
    scene.located ? "Drawn on the input's coordinates. " : "The input has no coordinates; the layout only keeps neighbours close. ",
    "Point at a vertex or tap it for its name. Drag to move; double-click or Ctrl + wheel to zoom.",
  ];
  if (data.verdict?.infeasible) {
    section("answer", "The graph", [!scene.streets.length && "Its arcs are too many to draw, or there are none. ", lead], map.element);
    map.show([{ style: "outside", arrows: scene.streets, width: 1.4, legend: "arc" }, ...answerLayers().slice(1)]);
    return;
  }
  const body = data.rejection ? withRoutePicker(map) : besideTheChain(withRoutePicker(map), definitions(data.facts));
  section("answer", `The ${scene.noun}${scene.x.length ? " and the LP" : ""}`, lead, body);
  map.show(answerLayers());
}
