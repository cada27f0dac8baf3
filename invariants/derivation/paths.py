"""Section 5.2: the rounding of an s–t path. A new vertex n closes x: t → n → s."""

from dataclasses import replace
from fractions import Fraction

from invariants.certificate import (
    Arc,
    Constants,
    Derivation,
    Dual,
    Ends,
    EqualCostPath,
    Graph,
    LaminarPath,
    LpCertificate,
    SupportArc,
    Vertex,
    Walk,
)
from invariants.derivation import bounds
from invariants.derivation.cover import check_same_arcs
from invariants.derivation.laminar import Laminar, check_connected, check_prices, check_tight
from invariants.derivation.pair import flat_pair
from invariants.derivation.recursion import Task, check_calls
from invariants.derivation.svensson import check_run
from invariants.derivation.variant import PathFigures, Variant
from invariants.family import Family
from invariants.graphs import Link
from invariants.instance import arc_cost
from invariants.judge import Judge


def check_path(
    graph: Graph,
    ends: Ends,
    lp: LpCertificate,
    derivation: Derivation,
    path: LaminarPath | EqualCostPath,
    variant: Variant,
    judge: Judge,
) -> tuple[list[Link], Fraction]:
    """The arcs of the rounded path, and the ratio that its derivation proves."""
    constants, dual, sizes = derivation.constants, derivation.laminar, path.component_sizes
    with judge.step("laminar instance"):
        n = len(graph.rows)
        judge.equal("path.components", sum(sizes), n, "the sum of their sizes")
        weight = 0
        if isinstance(path, EqualCostPath):  # each extra walk pays for the detours of merging it
            priced = _priced_vertices(graph, ends)
            detour = min(max(0, len(priced) - 2), max(1, sum(max(0, size - 2) for size in sizes)))
            weight = detour * max(dual.vertex_weights, default=0)
        family = Family(_with_new_vertex(dual, n, weight), [*sizes, 1], judge)
        closure = [SupportArc(ends.end, n, lp.flow_unit), SupportArc(n, ends.start, lp.flow_unit)]
        unit = dual.scale * graph.denominator
        laminar = Laminar(family, [*lp.support, *closure], lp.flow_unit, unit)
        check_prices(graph, dual, laminar, len(lp.support), judge)
        check_connected(laminar, judge)
        _check_chain(laminar, judge)
        judge.observe("laminar", laminar=laminar)
    if isinstance(path, LaminarPath):
        arcs = _check_laminar_path(laminar, constants, dual, ends, path, variant, judge)
        return laminar.links(arcs), max(constants.rho, Fraction(variant.least_path_ratio))
    _check_equal_weights(dual, priced, judge)
    arcs = _check_equal_cost_path(laminar, constants, ends, path, judge)
    return laminar.links(arcs), bounds.equal_cost_path_ratio(constants.alpha)


def _priced_vertices(graph: Graph, ends: Ends) -> set[Vertex]:
    """All but a free end: a start that no arc enters or an end that none leaves, with free arcs."""
    vertices = range(len(graph.rows))
    priced = set(vertices)
    into_start, into_end = ({arc_cost(graph, v, end) for v in vertices} for end in ends)
    if into_start == {None} and not any(graph.rows[ends.start].costs):
        priced.remove(ends.start)
    if not graph.rows[ends.end].costs and not any(into_end):
        priced.remove(ends.end)
    return priced


def _with_new_vertex(dual: Dual, n: int, weight: int) -> Dual:
    weights = (*dual.vertex_weights, weight)
    return replace(
        dual, potentials=(*dual.potentials, 0), vertex_weights=weights, order=(*dual.order, n)
    )


def _check_chain(laminar: Laminar, judge: Judge) -> None:
    """Arcs between blocks lead to the next one, so the blocks are the strong components of x."""
    blocks = laminar.family.blocks
    number = {v: i for i, block in enumerate(blocks) for v in laminar.family.members(block)}
    for tail, head, _ in laminar.support:
        forward = (number[head] - number[tail]) % len(blocks) <= 1
        failure = f"the arc from {tail} to {head} is out of the chain"
        judge.require("path.chain", forward, failure, arcs=[(tail, head)])


def _arcs_between(laminar: Laminar, walk: Walk, ends: Ends, judge: Judge) -> list[Arc]:
    arcs = laminar.arcs_of(walk, judge)
    found = walk[0], walk[-1]
    judge.equal("path.ends", found, ends, "the pair of a walk's ends", vertices=found)
    return arcs


def _check_laminar_path(
    laminar: Laminar,
    constants: Constants,
    dual: Dual,
    ends: Ends,
    path: LaminarPath,
    variant: Variant,
    judge: Judge,
) -> list[Arc]:
    family, components = laminar.family, laminar.family.blocks[:-1]
    check_tight(laminar, judge)
    # Then the closing arcs cost nothing, and the mass is LP + Δ.
    for v in ends:
        depth = family.home[v].depth + family.vertex_weights[v]
        judge.equal("path.free-ends", depth, 0, f"the weight around vertex {v}", vertices=[v])
    for block in components:
        if block.stop - block.start == 1:
            judge.equal("path.dropped", block.mass, 0, f"the mass of {block}", vertices=block.loose)
    mass = sum(block.mass for block in components)
    delta = dual.potentials[ends.start] - dual.potentials[ends.end]
    judge.equal("path.declared", path.delta, delta, "the declared delta")
    judge.at_most("path.delta", delta, mass - delta, "delta against the LP", laminar.unit)

    large = [block for block in components if block.stop - block.start > 1]
    judge.equal("path.spans", len(path.half_spans), len(large), "the number of spans")
    arcs, visited = _arcs_between(laminar, path.backbone, ends, judge), set(path.backbone)
    tasks = [
        Task(block, half_span, frozenset(v for v in family.members(block) if v in visited))
        for block, half_span in zip(large, path.half_spans, strict=True)
    ]
    coverage = sum(family.coverage(task.region, task.backbone) for task in tasks)
    span = 2 * sum(path.half_spans)
    figures = PathFigures(mass, span, delta, coverage, laminar.cost(arcs), laminar.unit)
    bound = variant.check_path_backbone(constants.rho, figures, judge)
    arcs += check_calls(laminar, constants, tasks, path.calls, variant.check_call, judge)
    judge.at_most("path.bound", laminar.cost(arcs), bound, "the laminar cost", laminar.unit)
    return arcs


def check_path_backbone(rho: Fraction, path: PathFigures, judge: Judge) -> Fraction:
    """The laminar cost that the whole path may have."""
    needed = max(path.span, 2 * path.delta)
    about, unit = "the larger of the span and twice delta", path.unit
    judge.at_most("path.coverage", needed, path.coverage, about, unit)
    judge.at_most("path.backbone-cost", path.cost, 3 * path.coverage, "the backbone's cost", unit)
    return bounds.path_bound(rho, path.mass, path.coverage)


def _check_equal_weights(dual: Dual, priced: set[Vertex], judge: Judge) -> None:
    for name, values in (("weight", dual.vertex_weights), ("potential", dual.potentials)):
        alike = [values[v] for v in priced] or [0]
        judge.equal("path.equal-cost", max(alike), min(alike), f"the largest {name}")
    for v in sorted(set(dual.order) - priced):
        about = f"the weight of the free end {v}"
        judge.equal("path.equal-cost", dual.vertex_weights[v], 0, about, vertices=[v])


def _check_equal_cost_path(
    laminar: Laminar, constants: Constants, ends: Ends, path: EqualCostPath, judge: Judge
) -> list[Arc]:
    pair = flat_pair(laminar, judge)
    check_run(pair, constants, path.run, judge)
    closure = [len(laminar.support) - 2, len(laminar.support) - 1]
    pieces = [arc for walk in path.walks for arc in _arcs_between(laminar, walk, ends, judge)]
    together, about = pieces + closure * len(path.walks), "the sum of the closed-up walks"
    check_same_arcs(pair, "path.walks", together, path.run.arcs, about, judge)
    merged = _arcs_between(laminar, path.merged, ends, judge)
    # Merging may spend what the tour paid for closing each walk but one.
    allowed = laminar.cost(path.run.arcs) - laminar.cost(closure)
    judge.at_most("path.merged", laminar.cost(merged), allowed, "the merged walk's cost", pair.unit)
    return merged
