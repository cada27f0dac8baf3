"""An instance in integers, in the solver's form and in the checker's. Neither sees the other's."""

from collections.abc import Hashable, Sequence

from atsp_verified.model.instance import from_arcs
from atsp_verified.paper.text import name
from atsp_verified.rounding.laminar import Laminar
from atsp_verified.rounding.pair import Pair, flat_pair
from atsp_verified.rounding.recursion.quotient import quotient
from atsp_verified.strategies import LaminarInstance, VertebratePair
from invariants.certificate import Dual, Graph, LpCertificate, SupportArc, WeightedSet
from invariants.steps.certificate import StoredPair


def graph_of(
    instance: LaminarInstance, names: Sequence[Hashable] | None = None, scale: int = 1
) -> Graph:
    """The support with its laminar costs, if y is the weight divided by the scale."""
    arcs = [(tail, head, instance.cost(tail, head)) for tail, head, _ in instance.arcs]
    names = names or range(len(instance.vertex_weights))
    return from_arcs(arcs, names, "laminar instance", denominator=scale).graph


def optimum_of(instance: LaminarInstance, factor: int = 1) -> LpCertificate:
    n = len(instance.vertex_weights)
    weights = tuple(factor * y for y in instance.vertex_weights)
    sets = tuple(WeightedSet(start, stop, factor * y) for start, stop, y in instance.sets)
    dual = Dual(factor, (0,) * n, weights, tuple(range(n)), sets)
    return LpCertificate(instance.flow_unit, tuple(SupportArc(*a) for a in instance.arcs), dual)


def solver_laminar(instance: LaminarInstance, factor: int = 1) -> Laminar:
    lp = optimum_of(instance, factor)
    costs = [factor * instance.cost(tail, head) for tail, head, _ in instance.arcs]
    return Laminar(lp.dual, lp.support, costs, lp.flow_unit)


def solver_pair(pair: VertebratePair) -> Pair:
    laminar = solver_laminar(pair.instance)
    if not pair.backbone:
        return flat_pair(laminar)
    return quotient(laminar, laminar.blocks[0], 0, pair.backbone, {})[0]


def stored_pair(
    pair: VertebratePair, names: Sequence[Hashable] | None = None, scale: int = 1
) -> StoredPair:
    instance, lp = pair.instance, optimum_of(pair.instance)
    # A frozenset would print its members in an order that changes from one process to the next.
    stable = [name(v) if isinstance(v, frozenset) else v for v in names or ()]
    labels = from_arcs([], stable or range(len(instance.vertex_weights)), "pair").graph.labels
    weights, sets = lp.dual.vertex_weights, lp.dual.sets
    return StoredPair(labels, lp.flow_unit, lp.support, scale, weights, sets, tuple(pair.backbone))
