"""Theorem 2 and the Remark: the calls of augment, without recursion in the checker itself."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from invariants.certificate import Arc, Call, Child, Constants, Vertex, Walk
from invariants.derivation import bounds
from invariants.derivation.laminar import Laminar
from invariants.derivation.pair import OUTSIDE, Pair, missed_sets, quotient
from invariants.derivation.svensson import check_run
from invariants.family import Region
from invariants.graphs import Partition, unbalanced
from invariants.judge import Judge


class Task(NamedTuple):
    """A call that is owed: join every vertex of the region to the backbone."""

    region: Region
    half_span: int
    backbone: frozenset[Vertex]
    caller: int | None = None


CheckCall = Callable[[Laminar, Constants, Task, Call, Judge], tuple[list[Arc], list[Task]]]


def check_calls(
    laminar: Laminar,
    constants: Constants,
    first: Sequence[Task],
    calls: Sequence[Call],
    check_call: CheckCall,
    judge: Judge,
) -> list[Arc]:
    """All arcs that the calls return. Each call settles the oldest task that is still owed."""
    tasks, arcs, costs = list(first), [], []
    for number, call in enumerate(calls):
        with judge.step(f"call {number}", call=number):
            judge.below("call.owed", number, len(tasks), "its number")
            own, children = check_call(laminar, constants, tasks[number], call, judge)
        tasks += [child._replace(caller=number) for child in children]
        arcs += own
        costs.append(laminar.cost(own))
    judge.equal("call.owed", len(calls), len(tasks), "the number of calls")
    for number in reversed(range(len(calls))):
        region, half_span, backbone, caller = tasks[number]
        coverage = laminar.family.coverage(region, backbone)
        bound = bounds.call_bound(constants.rho, region.mass, 2 * half_span, coverage)
        with judge.step(f"call {number}", call=number):
            judge.equal("call.declared", calls[number].cost, costs[number], "the declared cost")
            judge.at_most("call.bound(T2)", costs[number], bound, "its cost", laminar.unit)
        if caller is not None:
            costs[caller] += costs[number]
    return arcs


def check_call(
    laminar: Laminar, constants: Constants, task: Task, call: Call, judge: Judge
) -> tuple[list[Arc], list[Task]]:
    """The arcs that this call adds itself, and the tasks that it leaves to others."""
    children = children_of(laminar, task, call, judge)
    half_spans = {inner: child.half_span for inner, child in children.items()}
    pair = quotient(laminar, task.region, task.half_span, task.backbone, half_spans)
    check_run(pair, constants, call.run, judge)
    coverages = check_lift(laminar, task, pair, call, children, judge)
    allowed = pair.cost(call.run.arcs) + sum(coverages.values()) - 2 * sum(half_spans.values())
    judge.at_most("lift.cost", laminar.cost(call.lift), allowed, "its cost", laminar.unit)
    check_attached(laminar, task, laminar.links(call.lift), children, judge)

    arcs, tasks = list(call.lift), []
    for number, (inner, child) in enumerate(children.items()):
        with judge.step(f"child {number}", child=number):
            margin = bounds.inheritance_margin(constants.rho, coverages[inner], 2 * child.half_span)
            added, subtask = check_backbone(laminar, inner, child, margin >= 0, judge)
        arcs += added
        tasks.append(subtask)
    return arcs, tasks


def children_of(laminar: Laminar, task: Task, call: Call, judge: Judge) -> dict[Region, Child]:
    missed = missed_sets(laminar, task.region, task.backbone)
    judge.equal("call.children", len(call.children), len(missed), "the number of children")
    judge.observe("call", task=task, missed=missed)
    return dict(zip(missed, call.children, strict=True))


def check_lift(
    laminar: Laminar,
    task: Task,
    pair: Pair,
    call: Call,
    children: dict[Region, Child],
    judge: Judge,
) -> dict[Region, int]:
    """The lift is Eulerian and holds H and the nice passages. Returns what each of these covers."""
    family = laminar.family
    unknown = [arc for arc in call.lift if arc >= len(laminar.support)]
    judge.equal("lift.inside", unknown, [], "the list of arcs that are not in the support")
    links = laminar.links(call.lift)
    strays = [link for link in links if not all(family.holds(task.region, v) for v in link)]
    judge.equal("lift.inside", strays, [], "the list of arcs that leave the region", arcs=strays)
    odd = unbalanced(links)
    judge.equal("lift.eulerian", odd, [], "the list of unbalanced vertices", vertices=odd)

    required = [arc for arc in call.run.arcs if OUTSIDE not in pair.ends[arc]]
    for inner, child in children.items():
        required += _arcs_inside(laminar, inner, child.passage, judge)
    lacking = sorted(Counter(required) - Counter(call.lift))
    about = "the list of arcs of H or a passage that it lacks"
    judge.equal("lift.contains", lacking, [], about, arcs=pair.real(lacking))
    return {inner: family.coverage(inner, child.passage) for inner, child in children.items()}


def check_attached(
    laminar: Laminar,
    task: Task,
    links: Iterable[Sequence[Vertex]],
    children: dict[Region, Child],
    judge: Judge,
) -> None:
    """The links join all to the backbone, but the children will attach the rest of their sets."""
    family, joined = laminar.family, Partition([task.backbone, *links])
    kept = [task.region, *family.met(task.region, task.backbone)]
    vertices = [v for outer in kept for v in outer.loose]
    vertices += [child.passage[0] for child in children.values()]
    apart = (v for v in vertices if joined.find(v) != joined.find(min(task.backbone)))
    count = len(joined.roots(vertices))
    judge.equal("lift.attached", count, 1, "the number of components", vertices=apart)


def check_backbone(
    laminar: Laminar, inner: Region, child: Child, inherits: bool, judge: Judge
) -> tuple[list[Arc], Task]:
    """The arcs that a child's backbone adds, and the call that is then owed."""
    fresh = child.fresh_backbone
    judge.equal(
        "call.choice", fresh is None, inherits, "whether it inherits", vertices=child.passage
    )
    if fresh is None:
        return [], Task(inner, child.half_span, frozenset(child.passage))
    arcs = check_fresh_backbone(laminar, inner, child.half_span, fresh, judge)
    return arcs, Task(inner, child.half_span, frozenset(fresh))


def check_fresh_backbone(
    laminar: Laminar, region: Region, half_span: int, walk: Walk, judge: Judge
) -> list[Arc]:
    arcs = _arcs_inside(laminar, region, walk, judge)
    judge.equal(
        "backbone.closed", walk[-1], walk[0], "its last vertex", vertices=(walk[-1], walk[0])
    )
    span, coverage = 2 * half_span, laminar.family.coverage(region, walk)
    judge.at_most("backbone.coverage", span, coverage, "the span", laminar.unit)
    judge.at_most("backbone.cost", laminar.cost(arcs), coverage + span, "its cost", laminar.unit)
    return arcs


def _arcs_inside(laminar: Laminar, region: Region, walk: Walk, judge: Judge) -> list[Arc]:
    strays = [v for v in walk if not laminar.family.holds(region, v)]
    about = f"the list of a walk's vertices outside {region}"
    judge.equal("call.walk-inside", strays, [], about, vertices=strays)
    return laminar.arcs_of(walk, judge)
