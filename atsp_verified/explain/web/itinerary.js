// The answer in order, for someone who has to follow it.

const MOST_NAMES = 120; // in one line; the table has them all

function tripLine({ walk, halts, words }, number) {
  const stopping = new Set(halts);
  // Where a long walk has few stops, they matter more than the corners between them.
  const listed = walk.length > MOST_NAMES && halts.length <= MOST_NAMES ? halts : range(0, walk.length);
  const names = listed.slice(0, MOST_NAMES).map((i) =>
    (stopping.has(i) ? html("b", {}, vertexName(walk[i])) : soft("(", vertexName(walk[i]), ")")));
  const route = `Route ${number + 1}`;
  const link = scene.routes.length > 1 && html("a", { href: `#route-${number + 1}`, title: "Show it on the map" }, route);
  return html("p", { class: "trip" },
    soft(scene.noun === "routes" ? [link || route, `, ${words}: `] : `Travel ${words}: `),
    separated(names, " → "), listed.length > MOST_NAMES && ` → … ${listed.length - MOST_NAMES} more`,
    listed.length < walk.length && soft(" (only the stops)"));
}

function prizeBill({ travel, penalties, skipped }) {
  return html("div", { class: "legs stack", id: "bill" },
    html("h3", {}, dotted(`Travel ${travel} + penalties ${penalties} = cost ${data.verdict.cost}`)),
    skipped.length
      ? table(["skipped", "#penalty"], skipped, ([vertex, penalty]) => [vertexName(vertex), dotted(penalty)], 20)
      : paragraph("No place is skipped."));
}

function showItinerary() {
  const legs = data.trips.flatMap((trip, route) => pairs(trip.walk).map(([tail, head], i) =>
    [String(route + 1), String(i + 1), vertexName(tail), vertexName(head), dotted(trip.costs[i]), dotted(trip.totals[i])]));
  const first = data.trips.length > 1 ? 0 : 1; // one route needs no number
  const passes = data.trips.some((trip) => trip.halts.length < trip.walk.length);
  section("order", `The ${scene.noun} in order`,
    [passes && "A vertex in brackets is only passed through, or was visited before. ",
      html("code", {}, "solve --legs"), " writes these legs as CSV."],
    stack(data.trips.map(tripLine),
      legs.length > 0 && html("details", { class: "legs" }, html("summary", {}, "Each leg with its cost"),
        table(["#route", "#leg", "from", "to", "#cost", "#total"].slice(first), legs, (leg) => leg.slice(first), 50)),
      data.bill && prizeBill(data.bill)));
}
