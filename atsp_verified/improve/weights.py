"""Costs of any size, turned into weights that 64-bit arithmetic can add up."""

from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from atsp_verified.graphs.digraph import Digraph, Integers
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.lp import lp_value, reduced_cost_rows, solve_lp
from invariants.certificate import Dual, LpCertificate

_GAP_BITS = 20  # plain rounding may change a tour's cost by the gap to the bound, shifted so far
_SAMPLE = 1000
_SCALES = 8
_LARGEST_MULTIPLE = 1 << 20


class Weights(NamedTuple):
    graph: Digraph
    lp: LpCertificate  # optimal for these weights, up to their rounding
    unit: Fraction | None  # the cost that one weight stands for, if they are proportional
    rounded: bool


def ceiling(n: int) -> int:
    """A few tours of n legs, each of this weight, add up without overflow."""
    return (1 << 59) // n


def fitted(best: Incumbent) -> Weights:
    """The first form that fits: the costs, their scales closer together, or fewer of their bits."""
    graph, lp = best.graph, best.lp
    room = ceiling(graph.n) // 16
    upper = graph.n * graph.largest_cost if best.cost is None else best.cost
    largest = max(upper, graph.largest_cost)
    if largest <= room:
        return Weights(graph, lp, Fraction(1), False)
    if (narrowed := _with_scales_closer(graph, room)) is not None:
        graph = _reweighted(graph, narrowed)
        support = [graph.arc(tail, head) for tail, head, _ in lp.support]
        return Weights(graph, solve_lp(graph, best.ends, best.once, support), None, False)
    costs, dual, unit = graph.costs, lp.dual, Fraction(1)
    gap = upper - lp_value(graph, lp)
    if gap * room < largest * graph.n << _GAP_BITS:
        costs, dual = _within_gap(graph, dual, ceil(gap * dual.scale) + 1, best.once)
        largest, unit = graph.n * int(costs.max()), Fraction(1, lp.dual.scale)
    divisor = largest // room + 1
    dual = replace(dual, scale=dual.scale * divisor)
    graph = _reweighted(graph, (costs.astype(object) // divisor).astype(np.int64))
    return Weights(graph, replace(lp, dual=dual), unit * divisor, divisor > 1)


def _with_scales_closer(graph: Digraph, room: int) -> Integers | None:
    # Most costs have no such structure, and a sample shows it quickly.
    for costs in (graph.costs[:: len(graph.costs) // _SAMPLE + 1], graph.costs):
        values = list(set(costs.tolist()))
        narrowed = _narrowed(np.array(values, dtype=object), graph.n, _SCALES)
        if graph.n * narrowed.max() > room:
            return None
    weight = dict(zip(values, narrowed.tolist(), strict=True))
    return np.array([weight[cost] for cost in graph.costs.tolist()])


def _narrowed(values: Integers, n: int, scales: int) -> Integers:
    """Smaller values whose sums of n compare alike, where they have the form a·Q + b with b ≪ Q."""
    largest = quantum = abs(values).max()
    # Euclid's algorithm on all values at once, until what remains is negligible.
    while scales and largest < quantum * _LARGEST_MULTIPLE:
        multiples = (2 * values + quantum) // (2 * quantum)
        rest = values - multiples * quantum
        if 2 * n * abs(rest).max() < quantum:
            rest = _narrowed(rest, n, scales - 1)
            narrowed: Integers = multiples * (2 * n * abs(rest).max() + 1) + rest
            return narrowed
        quantum = abs(rest).max()
    return values


def _within_gap(graph: Digraph, dual: Dual, gap: int, once: bool) -> tuple[Integers, Dual]:
    """Costs and a dual under which the walks within the gap keep their distance from the bound.

    That distance is the sum of a walk's reduced costs and of the weights of the sets that it
    enters again. No term is negative, so each can be capped at the gap.
    """
    capped = Dual(
        1,
        (0,) * graph.n,
        tuple(0 if once else min(weight, gap) for weight in dual.vertex_weights),
        dual.order,
        tuple(s._replace(weight=min(s.weight, gap)) for s in dual.sets),
    )
    costs = np.zeros(len(graph.costs), dtype=object)
    for tail, reduced in reduced_cost_rows(graph, dual):
        costs[graph.leaving(tail)] = np.minimum(reduced.astype(object), gap)
    free = _reweighted(graph, np.zeros(len(costs), dtype=np.int64))
    for tail, negated_price in reduced_cost_rows(free, capped):
        costs[graph.leaving(tail)] -= negated_price.astype(object)
    return costs, capped


def symmetrised(weights: Weights) -> Weights | None:
    """Each arc with its reverse added, if every cycle costs the same in both directions."""
    graph, lp = weights.graph, weights.lp
    if (slopes := graph.slopes) is None:
        return None
    dual = replace(
        lp.dual,
        potentials=(0,) * graph.n,
        vertex_weights=tuple(2 * weight for weight in lp.dual.vertex_weights),
        sets=tuple(s._replace(weight=2 * s.weight) for s in lp.dual.sets),
    )
    graph = _reweighted(graph, 2 * graph.costs - slopes)
    return Weights(
        graph, replace(lp, dual=dual), weights.unit and weights.unit / 2, weights.rounded
    )


def _reweighted(graph: Digraph, costs: Integers) -> Digraph:
    return Digraph(graph.n, graph.tails, graph.heads, costs)
