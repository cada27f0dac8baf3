"""augment(W, B): join every vertex of a region to a backbone, one quotient at a time."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from atsp_verified import events
from atsp_verified.graphs.euler import closed_walks
from atsp_verified.rounding.laminar import Laminar, Region
from atsp_verified.rounding.pair import Pair
from atsp_verified.rounding.recursion.backbone import fresh_backbone, nice_path
from atsp_verified.rounding.recursion.quotient import missed_sets, quotient
from atsp_verified.rounding.recursion.span import Span, span_of
from atsp_verified.rounding.svensson import run_svensson
from invariants.certificate import Call, Child, Constants, Run
from invariants.derivation.bounds import KAPPA


class Task(NamedTuple):
    region: Region
    span: Span
    backbone: Sequence[int]


# One call: its certificate, still without the deeper calls' cost; its arcs; its subtasks.
Augmented = tuple[Call, list[int], list[Task]]
Augment = Callable[[Laminar, Constants, Task], Augmented]


def augment_all(
    laminar: Laminar, constants: Constants, first: Iterable[Task], one_call: Augment
) -> tuple[tuple[Call, ...], list[int]]:
    """All calls, breadth first, and the arcs that they add. A queue, as the depth can reach n."""
    tasks = list(first)
    calls: list[Call] = []
    arcs: list[int] = []
    callers: dict[int, int] = {}
    for number, task in enumerate(tasks):
        call, own_arcs, subtasks = one_call(laminar, constants, task)
        callers |= {len(tasks) + i: number for i in range(len(subtasks))}
        tasks += subtasks
        calls.append(call)
        arcs += own_arcs
    for number, caller in reversed(callers.items()):
        calls[caller] = replace(calls[caller], cost=calls[caller].cost + calls[number].cost)
    return tuple(calls), arcs


def augment(laminar: Laminar, constants: Constants, task: Task) -> Augmented:
    """Contract, run Svensson's algorithm, lift, and leave the contracted sets to later calls."""
    spans = {s: span_of(laminar, s) for s in missed_sets(laminar, task.region, task.backbone)}
    halves = {subset: span.value // 2 for subset, span in spans.items()}
    pair, contracted = quotient(laminar, task.region, task.span.value // 2, task.backbone, halves)
    run = run_svensson(pair, constants)
    walks = closed_walks(run.arcs, pair.tail, pair.head)
    lifted, passages = lift(laminar, task.region, pair, contracted, walks, {})
    return hand_down(laminar, run, lifted, spans, passages, partial(covers_enough, constants))


def hand_down(
    laminar: Laminar,
    run: Run,
    lifted: Sequence[int],
    spans: dict[Region, Span],
    passages: dict[Region, list[int]],
    inherits: Callable[[int, int], bool],
) -> Augmented:
    """Give each contracted set a backbone: its passage if that covers enough, or a fresh one."""
    arcs, children, subtasks = list(lifted), [], []
    for subset, span in spans.items():
        backbone, fresh = passages[subset], None
        if inherits(laminar.coverage(subset, backbone), span.value):
            events.branch("backbone.inherited")
        else:
            events.branch("backbone.fresh")
            backbone = fresh_backbone(laminar, subset, span)
            fresh = laminar.named(backbone)
            arcs += laminar.arcs_of(backbone)
        children.append(Child(span.value // 2, laminar.named(passages[subset]), fresh))
        subtasks.append(Task(subset, span, backbone))
    return Call(tuple(children), run, tuple(sorted(lifted)), laminar.cost(arcs)), arcs, subtasks


def covers_enough(constants: Constants, coverage: int, span: int) -> bool:
    """The Remark: a passage that falls short of the span by little is the cheaper backbone."""
    return (constants.rho - KAPPA) * (span - coverage) <= 2 * span


def lift(
    laminar: Laminar,
    region: Region,
    pair: Pair,
    contracted: dict[int, Region],
    walks: Iterable[list[int]],
    wanted: Mapping[Region, tuple[int, int]],
) -> tuple[list[int], dict[Region, list[int]]]:
    """H's closed walks in the region, and one nice passage of each contracted set.

    That is the set's first passage; or the first between two vertices, if these are `wanted`.
    """
    lifted: list[int] = []
    passages: dict[Region, list[int]] = {}
    for walk in walks:
        for arc, onward in zip(walk, walk[1:] + walk[:1], strict=True):
            node, arrival, departure = pair.head[arc], laminar.heads[arc], laminar.tails[onward]
            if node == pair.outside:
                events.branch("lift.through-outside")
                way = laminar.path(region, laminar.tails[arc], laminar.heads[onward])
            elif (subset := contracted.get(node)) is None:
                way = [arrival]
            elif subset in passages or wanted.get(subset) not in (None, (arrival, departure)):
                way = laminar.path(subset, arrival, departure)
            else:
                way = passages[subset] = nice_path(laminar, subset, arrival, departure)
            if pair.outside not in (pair.tail[arc], node):
                lifted.append(arc)
            lifted += laminar.arcs_of(way)
    return lifted, passages
