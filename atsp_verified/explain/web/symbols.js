// The paper's symbols and words, as far as this page uses them.

function showSymbols() {
  const { kappa, rho, alpha, gamma, epsilon, theta } = data.constants;
  const entries = [
    ["x, y", "The LP's solution, and the weights that its dual gives to vertices and to sets. LP is their value."],
    [`κ = ${kappa}`, "A run may cost κ times LP, plus an amount for the vertices outside its backbone. It is the factor of LP in (4) and in Theorem 3."],
    [`α = ${alpha}`, "The factor of Svensson's algorithm. The paper allows any α above 3 + 2√2."],
    ...(data.step ? [] : [[`ρ = ${rho}`, theta ? "The guarantee for tours and paths." : "The guarantee for tours, a little below 9 + α."]]),
    [`γ = ${gamma}`, "About how many times its share of LP a vertex gets as its budget ℓ."],
    [`ε = ${epsilon}`, "How much a restart must gain."],
    ["B", "The backbone: a walk that is already part of the answer. Everything else gets joined to it."],
    ["H̃, H", "The arcs that a run starts from, and all that it has chosen since. W̃_i is the component of H̃ with index i."],
    ["F, X, Z", "A subtour cover, the cheap circuits added beside it, and the component of which they become part."],
    ["slack", "The budget ℓ of a component's vertices, less the cost of its arcs."],
    ["mass", "Twice the weight y inside a region: its share of LP."],
    ["coverage", "The part of the mass whose sets a walk meets."],
    ["span", "The longest distance between two vertices of a region, plus the weights of the sets in it that hold them."],
  ];
  if (theta) {
    entries.push(
      [`θ = ${theta}`, "This is the priced rounding, which is not in the paper: it follows a preprint by Hajiaghayi and Yun. A visit to a contracted set pays θ times its span."],
      ["excess, peak", "What a passage through a contracted set costs beyond that, and the largest excess at one node."],
      ["price", "The cost of some circuits plus all their excesses. A slack is then a budget less a price."],
    );
  }
  section("symbols", "Symbols", "What the letters and words on this page mean. The constants have the values of this certificate.",
    definitions(entries.map(([symbol, meaning]) => [math(symbol), math(meaning)])));
}
