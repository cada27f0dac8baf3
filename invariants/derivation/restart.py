"""Lemmas 5, 6 and 7: a circuit that satisfies (6) or (7) gives a better initialization."""

from collections.abc import Sequence
from fractions import Fraction

from invariants.certificate import Arcs, Constants, Restart
from invariants.derivation import bounds
from invariants.derivation.constants import power
from invariants.derivation.initialization import Budgets, Component, Initialization
from invariants.derivation.pair import Pair
from invariants.judge import Judge


def cost_limit(pair: Pair, constants: Constants, circuit: Arcs, first: Component) -> Fraction:
    """The right side of (6) and (11); `first` is the component that gives the circuit its index."""
    peaks = pair.peaks(circuit)
    inside = sum(2 * pair.weights[v] + peaks.get(v, 0) for v in pair.tails(circuit) & first.nodes)
    return bounds.circuit_factor(constants.gamma, constants.epsilon) * inside


def check_restart(
    start: Initialization, constants: Constants, circuit: Arcs, restart: Restart, judge: Judge
) -> None:
    """Check the reason for a restart, and turn `start` into what Lemma 6 builds."""
    pair, budgets = start.pair, start.budgets
    start.require_local(circuit)
    touched = start.touched(pair.tails(circuit))
    about, unit = "the components that the circuit meets", pair.unit
    judge.below("restart.leaves", 1, len(touched), about, arcs=pair.real(circuit))
    first = touched[0]
    if restart.inequality == 6:
        sides = cost_limit(pair, constants, circuit, first), pair.price(circuit)
        about = "the circuit's cost"
        judge.below("restart.costly(6)", *sides, about, unit, arcs=pair.real(circuit))
        better = start.component(first.nodes | pair.tails(circuit), first.arcs + circuit)  # Lemma 7
    else:
        better = start.component(pair.tails(circuit), circuit)
    fresh_budget = budgets.of(better.nodes - first.nodes, better.peaks)
    needed = bounds.better_slack(constants.epsilon, first.slack, fresh_budget)
    at = pair.vertices(better.nodes)
    judge.below("restart.slack(7)", needed, better.slack, "the slack of D", unit, vertices=at)

    case = "dissolve" if first.slack < budgets.least else "merge"
    at = pair.vertices(first.nodes)
    judge.equal("restart.case", restart.case, case, "the case of Lemma 6", vertices=at)
    if case == "dissolve":
        old, new = [first], [start.component([v]) for v in first.nodes]
    else:
        old, new = touched, _merge(start, better, touched, restart.inequality == 6)
        others = sum(part.slack for part in touched[1:])
        needed = bounds.merged_slack(constants.epsilon, first.slack, fresh_budget, others)
        about, at = "the slack of D*", pair.vertices(new[0].nodes)
        judge.below("restart.merged(13)", needed, new[0].slack, about, unit, vertices=at)
    judge.equal("restart.declared", restart.slack, max(c.slack for c in new), "the declared slack")
    for component in new:
        start.install(component)
    check_potential(old, new, budgets, power(constants), judge, unit)
    judge.observe("restart", restart=restart, circuit=circuit, old=old, new=new, fresh=fresh_budget)


def _merge(
    start: Initialization, better: Component, touched: list[Component], holds_first: bool
) -> list[Component]:
    """D*, and then the singletons left over from the components that it does not keep."""
    # If D holds the first component already, a second copy would only repeat arcs of cost 0.
    candidates = touched[1:] if holds_first else touched
    shared = {c: start.budgets.of(c.nodes & better.nodes, better.peaks) for c in candidates}
    kept = [c for c in candidates if shared[c] <= c.slack]  # (12)
    nodes = better.nodes.union(*(c.nodes for c in kept))
    arcs = [*better.arcs, *(arc for c in kept for arc in c.arcs)]
    singletons = [start.component([v]) for c in touched for v in c.nodes - nodes]
    return [start.component(nodes, arcs), *singletons]


def check_potential(
    old: Sequence[Component],
    new: Sequence[Component],
    budgets: Budgets,
    p: int,
    judge: Judge,
    unit: int = 1,
) -> None:
    """(8): Φ rises by more than the p-th power of the least budget.

    Powers could have millions of digits, so all terms are divided by top^(p − 1), where top is the
    largest loss, and then bounded: a loss by itself, and a gain by the tangent of t^p at top.
    """
    losses = [budgets.least, *(component.slack for component in old)]
    top = max(losses)
    tangents = [bounds.tangent(top, p, component.slack) for component in new]
    gained = sum(tangent for tangent in tangents if tangent > 0)
    about = "the potential's losses and gains"
    judge.below("restart.potential(8)", sum(losses), gained, about, unit)
