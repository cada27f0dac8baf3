"""The rounding of paths as a property, from any optimum of the LP and not only a basic one."""

from dataclasses import dataclass, replace
from fractions import Fraction

from hypothesis import strategies as st

from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.model.instance import from_arcs
from atsp_verified.paper import forms
from atsp_verified.rounding import round_lp
from atsp_verified.strategies import LaminarInstance
from atsp_verified.strategies.choices import chance, constants_of, size
from atsp_verified.strategies.families import draw_instance
from invariants.certificate import Ends, Graph, LpCertificate, VisitAll, WalkProof
from invariants.walks import check_walk_proof


@dataclass(frozen=True)
class OpenedCase:
    """x passes vertex 0 once. That becomes the start, and its entering arcs go to a new end.

    With `equal_costs`, x passes every vertex once, and y is ignored.
    """

    instance: LaminarInstance
    equal_costs: bool = False
    alpha: Alpha = None


@st.composite
def opened_cases(draw: st.DrawFn) -> OpenedCase:
    n, equal_costs = size(draw, 2, 13), chance(draw, 3)
    instance = draw_instance(draw, n, 0 if equal_costs else 8, False, junctions=not equal_costs)
    return OpenedCase(instance, equal_costs, draw(alphas))


def path_rounding(case: OpenedCase, judge: Watcher) -> None:
    """Any optimum of the path LP is rounded within max(ρ, 13), or 2α − 1 at equal costs."""
    graph, lp = opened(case)
    ends, constants = Ends(0, len(graph.rows) - 1), constants_of(case.alpha)
    walk, derivation, ratio = round_lp(Digraph.of(graph), graph.denominator, lp, ends, constants)
    proof = WalkProof(lp, derivation, tuple(walk))
    proved = check_walk_proof(graph, VisitAll(ends, once=False), proof, judge)
    equal = len({cost for row in graph.rows for cost in row.costs}) == 1
    promised = 2 * constants.alpha - 1 if equal else max(constants.rho, Fraction(13))
    expect(proved.ratio == ratio <= promised, f"the ratio is at most {promised}")


def opened(case: OpenedCase) -> tuple[Graph, LpCertificate]:
    """Potentials make the cheapest first and last arcs free, so Δ is as large as it can be."""
    n = len(case.instance.vertex_weights)
    instance = replace(
        case.instance,
        arcs=tuple(sorted((tail, head or n, flow) for tail, head, flow in case.instance.arcs)),
        vertex_weights=(0, *case.instance.vertex_weights[1:], 0),
        sets=tuple(subset for subset in case.instance.sets if subset[0] > 0),
    )
    if case.equal_costs:
        instance = replace(instance, vertex_weights=(1,) * (n + 1), sets=())
        return forms.graph_of(instance), forms.optimum_of(instance)
    costs = {(tail, head): instance.cost(tail, head) for tail, head, _ in instance.arcs}
    first = min(cost for (tail, _), cost in costs.items() if tail == 0)
    last = min(cost for (_, head), cost in costs.items() if head == n)
    a = (first, *[0] * (n - 1), -last)
    arcs = [(tail, head, cost - a[tail] + a[head]) for (tail, head), cost in costs.items()]
    lp = forms.optimum_of(instance)
    graph = from_arcs(arcs, range(n + 1), "generated").graph
    return graph, replace(lp, dual=replace(lp.dual, potentials=a))
