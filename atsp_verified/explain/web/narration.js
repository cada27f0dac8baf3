// What each kind of step is called, and what it does. `names` puts a run's nodes into words.

const NARRATION = {
  start: (step, run, names) => ["Budgets and the first initialization", [
    run.backbone.length ? "The backbone B counts as connected. " : "The backbone is empty. ",
    run.free.length
      ? [`${run.free.length === 1 ? "The one node outside it gets" : `Each of the ${run.free.length} nodes outside it gets`} a budget `,
        math("ℓ"), `, ${dotted(run.budget)} in all. The slack of a component of the initialization `, math("H̃"),
        run.priced
          ? " is its budget less its price. The price is the cost, plus the excess of each passage through a contracted set over θ times that set's span. A component's largest excess at a node is its peak, and raises its budget there."
          : " is its budget less the cost of its arcs."]
      : "It meets every vertex of the region, so there is nothing to join.",
  ]],

  cover: (step, run) => ["Step 1: a subtour cover", [
    `F consists of ${counted(step.circuits.length, "circuit")}, and leaves each component of H. `,
    step.indices && ["The components of ", math("H̃"), ` get their indices by falling slack${run.backbone.length ? "; the backbone has index 0" : ""}.`],
  ]],

  restart: (step, run, names) => {
    const [first, made] = [run.components[step.old[0]], run.components[step.new[0]]];
    const whose = [math("W̃"), " = ", names(first.nodes)];
    return [`Step 2: restart by (${step.inequality})`, [
      step.inequality === 6
        ? ["The circuit C is dear for its part in ", whose, ", the component of its index. So D = ", math("W̃ ∪ C"), " has more slack. "]
        : ["The circuit D = C has clearly more slack than ", whose, ", the component of its index. "],
      step.case === "merge"
        ? ["Lemma 6 makes D* = ", names(made.nodes), " one component of ", math("H̃"), ", and H starts afresh."]
        : [math("W̃"), " has less slack than any one budget, so Lemma 6 dissolves it, and H starts afresh."],
    ]];
  },

  theorem8: (step) => ["Step 2: no restart", step.checks.length
    ? ["No circuit is costly for its index, or has much more slack than it. So the circuits ", math("F_i"),
      " of each index i can be paid from its budget (Theorem 8). Those that H + F connects to the backbone count as index 0."]
    : "H + F connects each circuit that joins anything to the backbone. They all count as index 0, so there is nothing to test."],

  connector: (step, run, names) => [`Step 3: a circuit for X, ${step.kept ? "kept" : "later discarded"}`, [
    "Z = ", names(step.z), ` has the largest index, ${step.index}. A local circuit C leaves Z, and ${run.priced ? "its price is" : "costs"} no more than the slack of that index. `,
    step.kept ? "C ends up inside the final Z, so that index pays for it." : "C ends up outside the final Z, so nobody pays for it.",
  ]],

  extension: (step, run, names) => ["Step 3: H grows", [
    step.index === 0 ? "Z now holds the backbone, and everything else. " : ["The search for X ends with Z = ", names(step.z), `, which has the largest index, ${step.index}. `],
    `At a ${run.priced ? "price" : "cost"} of ${dotted(step.cost)}, the ${counted(step.added.length, "arc")} of F and X inside Z join H.`,
  ]],

  end: (step, run) => [step.pieces > 1 ? "The state now" : "All is connected", [
    step.pieces > 1 && `There are ${step.pieces} components still to be joined. `,
    `H ${run.priced ? "has a price of" : "costs"} ${dotted(run.ledger.total)} in all. The ledgers below show who pays for it.`,
  ]],

  failure: (step) => ["The checker stops here", [
    html("code", {}, data.rejection.rule), ` demands that ${data.rejection.demands}. `,
    data.rejection.where && ["It breaks at ", html("b", {}, data.rejection.where), ". "],
    !step.checks.length && data.rejection.found && `Found: ${data.rejection.found}.`,
  ]],
};
