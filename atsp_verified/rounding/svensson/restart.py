"""The tests of Step 2, and the better initialization that Lemmas 5, 6 and 7 build."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Literal

from atsp_verified import events
from atsp_verified.rounding.svensson.initialization import Component, Initialization
from invariants.certificate import Constants, Restart


def try_restart(
    start: Initialization,
    constants: Constants,
    circuit: Sequence[int],
    number: int,
    skip: Collection[str] = (),
) -> Restart | None:
    """Lemma 5: if a local circuit outside the backbone satisfies (6) or (7), improve `start`."""
    nodes = start.pair.nodes(circuit)
    touched = start.by_index(nodes)
    if len(touched) == 1:
        return None
    first = touched[0]
    inequality: Literal[6, 7]
    if "(6)" not in skip and is_costly(start, constants, circuit, first):
        inequality, better = 6, with_its_component(start, circuit, first)
    else:
        inequality, better = 7, start.component(nodes, circuit)
        if "(7)" in skip or not has_more_slack(start, constants, better, first):
            return None
    events.branch(f"restart.by-{inequality}")
    case, new = better_components(start, better, touched, holds_first=inequality == 6)
    start.install(new)
    slack = Fraction(max(component.slack for component in new), start.budgets.scale)
    return Restart(number, inequality, case, slack)


def is_costly(
    start: Initialization, constants: Constants, circuit: Sequence[int], first: Component
) -> bool:
    """(6), written as: what lies outside the first component outweighs what lies inside."""
    pair, peaks = start.pair, start.pair.peaks(circuit)
    weights = {v: 2 * pair.weights[v] + peaks.get(v, 0) for v in pair.nodes(circuit)}
    inside = sum(weight for v, weight in weights.items() if v in first.nodes)
    outside = sum(weights.values()) - inside
    return (constants.gamma * (1 - constants.epsilon) - 1) * outside > inside


def has_more_slack(
    start: Initialization, constants: Constants, better: Component, first: Component
) -> bool:
    """(7)."""
    fresh_budget = start.budgets.of(better.nodes - first.nodes, better.peaks)
    return better.slack - first.slack > constants.epsilon * fresh_budget


def with_its_component(
    start: Initialization, circuit: Sequence[int], first: Component
) -> Component:
    """Lemma 7's D: a costly circuit together with the component of its index."""
    return start.component(first.nodes.union(start.pair.nodes(circuit)), [*first.arcs, *circuit])


def better_components(
    start: Initialization, better: Component, touched: Sequence[Component], holds_first: bool
) -> tuple[Literal["dissolve", "merge"], list[Component]]:
    """Lemma 6: what replaces the components that D = `better` meets, or the first of them."""
    if touched[0].slack < start.budgets.least:
        events.branch("lemma6.dissolve")
        return "dissolve", start.singletons(touched[0].nodes)
    events.branch("lemma6.merge")
    nodes, arcs, dropped = set(better.nodes), list(better.arcs), set[int]()
    for component in touched[1:] if holds_first else touched:
        if (
            start.budgets.of(component.nodes & better.nodes, better.peaks) <= component.slack
        ):  # (12)
            nodes |= component.nodes
            arcs += component.arcs
        else:
            events.branch("lemma6.dropped-component")
            dropped |= component.nodes
    return "merge", [start.component(nodes, arcs), *start.singletons(dropped - nodes)]
