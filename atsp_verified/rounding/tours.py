"""Theorem 1: the paper's algorithm, from an optimum of the LP to a walk."""

from fractions import Fraction
from typing import NamedTuple

from atsp_verified import events
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.graphs.euler import closed_walks
from atsp_verified.rounding.laminar import Laminar, equal_cost_dual, shifted_costs, tighten
from atsp_verified.rounding.pair import flat_pair
from atsp_verified.rounding.paths import (
    has_equal_costs,
    path_backbone,
    round_equal_cost_path,
    round_path,
)
from atsp_verified.rounding.priced import priced_variant
from atsp_verified.rounding.recursion import Task, augment_all, fresh_backbone, span_of
from atsp_verified.rounding.recursion.augment import augment
from atsp_verified.rounding.svensson import run_svensson
from atsp_verified.rounding.variant import Variant
from invariants.certificate import (
    Constants,
    Derivation,
    Dual,
    Ends,
    FlatTour,
    LaminarTour,
    LpCertificate,
    Rounding,
)
from invariants.derivation.bounds import KAPPA

PAPER = Variant(augment, path_backbone, least_path_ratio=4 * KAPPA + 5)


class Rounded(NamedTuple):
    walk: list[int]
    derivation: Derivation
    ratio: Fraction


def round_lp(
    graph: Digraph,
    denominator: int,
    lp: LpCertificate,
    ends: Ends | None,
    constants: Constants,
    is_open: bool = False,
    dual: Dual | None = None,
) -> Rounded:
    """A walk through all vertices that costs at most `ratio` times the LP, and why it does.

    `is_open` says that a vertex was added to the graph for a free end of the path. For a
    tour, `dual` may bring the strongly laminar instance along.
    """
    variant = PAPER if constants.theta is None else priced_variant(constants.theta, constants.rho)
    rounding: Rounding
    if ends is None:
        dual = dual or laminar_dual(graph, lp, variant.factor)
        rounding, arcs = round_tour(graph, lp, dual, constants, variant)
        ratio = constants.rho if dual.sets else constants.alpha
    elif has_equal_costs(graph, ends if is_open else None):
        dual, rounding, arcs = round_equal_cost_path(graph, lp, ends, constants)
        ratio = 2 * constants.alpha - 1
    else:
        dual, rounding, arcs = round_path(graph, lp, ends, constants, variant)
        ratio = max(constants.rho, Fraction(variant.least_path_ratio))
    events.branch(f"rounding.{rounding.kind}")
    walk = euler_walk(lp, arcs, ends)
    cost = Fraction(graph.walk_cost(walk), denominator)
    return Rounded(walk, Derivation(constants, dual, rounding, cost), ratio)


def laminar_dual(graph: Digraph, lp: LpCertificate, factor: int = 1) -> Dual:
    """The y of the strongly laminar instance on which a tour is rounded (section 2.1)."""
    if has_equal_costs(graph, None):
        return equal_cost_dual(graph.n, graph.largest_cost)
    return tighten(lp, factor).frozen()


def round_tour(
    graph: Digraph, lp: LpCertificate, dual: Dual, constants: Constants, variant: Variant
) -> tuple[FlatTour | LaminarTour, list[int]]:
    """The derivation of a tour of a strongly laminar instance, and its support arcs."""
    laminar = Laminar(dual, lp.support, shifted_costs(graph, lp.support, dual), lp.flow_unit)
    if not dual.sets:
        run = run_svensson(flat_pair(laminar), constants)
        return FlatTour(run), list(run.arcs)
    (everything,) = laminar.blocks
    span = span_of(laminar, everything)
    backbone = fresh_backbone(laminar, everything, span)
    task = Task(everything, span, backbone)
    calls, arcs = augment_all(laminar, constants, [task], variant.augment)
    tour = LaminarTour(span.value // 2, laminar.named(backbone), calls)
    return tour, laminar.arcs_of(backbone) + arcs


def euler_walk(lp: LpCertificate, arcs: list[int], ends: Ends | None) -> list[int]:
    """The vertices along the arcs. A path is closed by one more arc first, and opened there."""
    if not arcs:
        return [0]
    tails, heads = [arc.tail for arc in lp.support], [arc.head for arc in lp.support]
    if ends is None:
        (walk,) = closed_walks(arcs, tails, heads)
        return [tails[walk[0]], *(heads[arc] for arc in walk)]
    closure = len(tails)
    (walk,) = closed_walks([*arcs, closure], [*tails, ends.end], [*heads, ends.start])
    cut = walk.index(closure)
    return [ends.start, *(heads[arc] for arc in walk[cut + 1 :] + walk[:cut])]
