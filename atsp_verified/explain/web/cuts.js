// One cut of a search, in words and on the map. Its vertices are those of the search's own graph.

const spotsOf = (vertices) => vertices.map((vertex) => search.spots[vertex]).filter((spot) => spot !== null);
const spotLinks = (links) => links.map(spotsOf).filter((link) => link.length === 2);
const searchName = (vertex) => html("bdi", {}, search.labels[vertex]);
const vehicles = (count) => `${count} ${count === "1" ? "vehicle" : "vehicles"}`;

function cutHeading(number, weight) {
  const cut = search.cuts[number];
  let what = `a rounded sum ≥ ${cut.limit}`;
  if (cut.demand) what = [nameList(cut.vertices, searchName, 4), ` needs ${vehicles(cut.limit)}`];
  else if (cut.vertices) what = [`${cut.counts} `, nameList(cut.vertices, searchName, 4), ` ≥ ${cut.limit}`];
  return [
    html("b", {}, `Cut ${number + 1}: `), what, " ",
    cut.broken && [html("span", { class: "breaks" }, `x has only ${dotted(cut.x)}`), " "],
    weight && soft(`weight ${dotted(weight)}`),
  ];
}

// `earlier(number, times)` gives the element for a cut that this one is made of.
function cutInWords(number, earlier) {
  const cut = search.cuts[number];
  const atX = cut.x && paragraph(cut.broken
    ? `The LP's solution x reaches only ${dotted(cut.x)}, so this cut rules it out.`
    : `The LP's solution x has ${dotted(cut.x)}, and obeys this cut already.`);
  const row = soft(`Row ${2 * search.labels.length + number} of the certificate's search.`);
  if (cut.vertices) return [paragraph("The set is ", wholeList(cut.vertices, searchName), "."), paragraph(setReason(cut)), atX, row];
  return [
    paragraph("Add these up:"),
    cut.degrees.map(({ balance, times, limit, vertices }) => paragraph(
      `${times} × `, balance ? "exits less entries = 0" : `exits ${times.startsWith("-") ? "=" : "≥"} ${limit}`,
      vertices.length > 1 ? ", at each of " : ", at ", wholeList(vertices, searchName))),
    growing(html("div", { class: "cuts" }), cut.earlier, (part) => earlier(...part), 8),
    paragraph(`Their limits add up to ${cut.total}. Divide by ${cut.divisor}, and round up what each arc counts. `,
      `A solution then counts a whole number of at least ${dotted(cut.quotient)}, and so at least `, html("b", {}, cut.limit), "."),
    atX, row,
  ];
}

function setReason({ demand, capacity, fills, limit, counts }) {
  if (!demand) return `There are vertices to visit both inside and outside this set, so a solution must ${counts.startsWith("exits") ? "leave" : "enter"} it.`;
  return [
    `The demand here is ${dotted(demand)}, and a vehicle carries ${dotted(capacity)}. `,
    fills !== limit && (fills === "0" ? "But each customer must be reached. " : `That would fill ${vehicles(fills)}, but the largest demands do not fit together. `),
    "So at least ", html("b", {}, vehicles(limit)), " must come.",
  ];
}

// The cuts on sets that a cut rests on, through any rounded ones between.
function setsUnder(cut) {
  const found = new Set([cut]);
  for (const part of found) part.earlier?.forEach(([number]) => found.add(search.cuts[number]));
  return [...found].filter((part) => part.vertices);
}

// What goes below the arcs and above them, and the vertices that get a mark of their own.
function cutLayers(cut) {
  if (!cut) return { below: [], above: [], dots: [] };
  const travelled = scene.routes.flatMap(pairs);
  const sets = setsUnder(cut).slice(0, 40).sort((a, b) => b.vertices.length - a.vertices.length);
  const below = sets.map((set, i) => ({
    style: `halo ${routeStyle(i + 1)}`,
    blob: shapeOf(spotsOf(set.vertices), [...travelled, ...(cut.arcs ? scene.support : [])]),
    pad: WIDEST_PAD - (12 * i) / sets.length,
    legend: sets.length <= ROUTE_COLOURS ? `the set of cut ${search.cuts.indexOf(set) + 1}` : "the sets in the sum",
  }));
  const dots = spotsOf(cut.vertices ?? cut.degrees.flatMap((group) => group.vertices));
  const inside = new Set(dots);
  const crossing = cut.vertices ? travelled.filter(([tail, head]) => inside.has(tail) !== inside.has(head)) : [];
  const above = [
    cut.arcs
      ? { style: "backbone counted", arrows: linksOf(cut.arcs), width: 2.6, legend: "arc of x that the cut counts" }
      : { style: "backbone counted", arrows: crossing, width: 2.6, legend: "the answer enters or leaves" },
    { style: "vertex solid", dots: [...inside], legend: cut.vertices ? "in the set" : "its own condition is in the sum" },
  ];
  return { below, above, dots };
}
