"""One call of augment with priced passages. Its bound is the paper's, for a smaller ρ."""

from collections import defaultdict
from fractions import Fraction

from invariants.certificate import Arc, Call, Child, Constants, Run
from invariants.derivation.cover import check_circuit
from invariants.derivation.laminar import Laminar
from invariants.derivation.pair import Node, quotient
from invariants.derivation.priced import bounds
from invariants.derivation.priced.pair import PricedPair
from invariants.derivation.priced.svensson import check_priced_run
from invariants.derivation.recursion import (
    Task,
    check_attached,
    check_backbone,
    check_lift,
    children_of,
)
from invariants.family import Region
from invariants.graphs import Link
from invariants.judge import Judge


def check_priced_call(
    theta: Fraction, laminar: Laminar, constants: Constants, task: Task, call: Call, judge: Judge
) -> tuple[list[Arc], list[Task]]:
    """The arcs that this call adds itself, and the tasks that it leaves to others."""
    children = children_of(laminar, task, call, judge)
    pair = _priced_quotient(theta, laminar, task, children, judge)
    with judge.step("passages"):
        _check_values(pair, call.run, children, judge)
    result = check_priced_run(pair, constants, call.run, judge)
    coverages = check_lift(laminar, task, pair, call, children, judge)
    # Two circuits may pass a child without meeting. The call on the child will connect them.
    whole_children = map(laminar.family.members, children)
    check_attached(laminar, task, [*laminar.links(call.lift), *whole_children], children, judge)

    dearest = dict(sorted((node, pair.values[ends]) for node, ends in pair.passages(result)))
    arcs, tasks, allowed = list(call.lift), [], pair.price(result)
    for number, (inner, child) in enumerate(children.items()):
        with judge.step(f"child {number}", child=number):
            q, value, covered = pair.prepaid[inner.start], dearest[inner.start], coverages[inner]
            about = "the largest value of a passage"
            judge.at_most("priced.dearest", value, covered, about, pair.unit)
            added, subtask = check_backbone(laminar, inner, child, covered >= q, judge)
            peak, detour = max(0, value - q), max(0, covered - max(q, value))
            charge = bounds.child_charge(constants.alpha, q, peak, detour, 2 * child.half_span)
            coverage = laminar.family.coverage(inner, subtask.backbone)
            gain = bounds.gain(constants.rho, coverage, laminar.cost(added))
            judge.at_most("priced.child", charge, gain, "its charge against its gain", pair.unit)
        arcs += added
        tasks.append(subtask)
        allowed += detour
    judge.at_most("priced.lift", laminar.cost(call.lift), allowed, "its cost", pair.unit)
    return arcs, tasks


def _priced_quotient(
    theta: Fraction, laminar: Laminar, task: Task, children: dict[Region, Child], judge: Judge
) -> PricedPair:
    halves = {}
    for inner, child in children.items():
        half = bounds.prepaid(theta, child.half_span)
        judge.equal("priced.weight", half.denominator, 1, f"the denominator of q/2 for {inner}")
        halves[inner] = int(half)
    return PricedPair(
        **vars(quotient(laminar, task.region, task.half_span, task.backbone, halves)),
        prepaid={inner.start: 2 * half for inner, half in halves.items()},
        values={(u, v): value for c in children.values() for u, v, value in c.values or ()},
    )


def _check_values(pair: PricedPair, run: Run, children: dict[Region, Child], judge: Judge) -> None:
    """Each passage of the run has one value. As with a span, any that passes the rules will do."""
    pair.require_arcs(run.initialization, judge)
    circuits = [*pair.circuits(run.initialization), *(c for r in run.rounds for c in r.circuits)]
    circuits += [c.arcs for r in run.rounds if r.extension for c in r.extension.connectors]
    used: dict[Node, set[Link]] = defaultdict(set)
    for circuit in circuits:
        check_circuit(pair, circuit, judge)
        for node, ends in pair.passages(circuit):
            used[node].add(ends)
    for inner, child in children.items():
        listed = [(u, v) for u, v, _ in child.values or ()]
        about, at = f"the list for {inner}", pair.vertices([inner.start])
        judge.equal("priced.values", listed, sorted(used[inner.start]), about, vertices=at)
        for u, v, value in child.values or ():
            span, about = 2 * child.half_span, f"from {u} to {v}"
            judge.at_most("priced.value", value, span, about, pair.unit, vertices=(u, v))
