// The vertebrate pair that the certificate of a single step brings with it.

function showPair() {
  const map = new GraphMap("The vertebrate pair");
  const backbone = new Set(scene.calls[0]?.run.backbone); // here a node is a vertex
  const vertices = range(0, scene.n);
  const sets = range(blockCount, scene.sets.length);
  const flows = flowsOut();
  const weighed = { note: (vertex) => `y=${dotted(scene.weights[vertex])}`, tip: (vertex) => [vertexName(vertex), flows(vertex)] };
  section("answer", "The vertebrate pair",
    "An arc costs the weights y of the sets that it enters or leaves, single vertices included. Point at a vertex or tap it for x.",
    html("div", { class: "columns" }, map.element, stack(
      table(["from", "to", "#x"], range(0, scene.x.length), (arc) => [...scene.support[arc].map(vertexName), dotted(scene.x[arc])], 10),
      sets.length > 0 && table(["set", "#y"], sets, (set) => [wholeList(membersOf(set), vertexName), dotted(scene.sets[set].weight)], 5))));
  map.show([
    ...setLayers(0, childrenBy(scene.sets, (set) => set.parent)),
    { style: "outside", arrows: scene.support, width: 1.2, legend: "support of x" },
    ...markLayers(),
    { style: "vertex", dots: vertices.filter((vertex) => !backbone.has(vertex)), ...weighed },
    { style: "backbone solid", dots: [...backbone], legend: "backbone B", ...weighed },
  ]);
}
