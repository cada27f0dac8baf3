"""The steps around Svensson's algorithm, from a known optimum of the LP: Theorems 1 and 2."""

from dataclasses import dataclass
from itertools import product

from hypothesis import strategies as st

from atsp_verified import paper
from atsp_verified.fuzz.oracles import distances
from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.paper import forms
from atsp_verified.rounding.laminar import tighten
from atsp_verified.rounding.recursion import Task, augment_all, fresh_backbone, span_of
from atsp_verified.rounding.recursion.augment import augment
from atsp_verified.strategies import LaminarInstance, laminar_instances
from atsp_verified.strategies.choices import below, chance, constants_of, pick
from invariants.derivation import recursion
from invariants.derivation.laminar import Laminar, check_connected, check_prices, check_tight
from invariants.family import Family
from invariants.graphs import Partition, unbalanced


@dataclass(frozen=True)
class OptimumCase:
    instance: LaminarInstance
    alpha: Alpha = None


@dataclass(frozen=True)
class AugmentCase:
    """The region is a set of the instance, or all vertices; the backbone is any part of it."""

    instance: LaminarInstance
    region: tuple[int, int]
    backbone: tuple[int, ...]
    alpha: Alpha = None


optimum_cases = st.builds(OptimumCase, laminar_instances(strong=False), alphas)


@st.composite
def augment_cases(draw: st.DrawFn) -> AugmentCase:
    # Past 16 vertices, the span of a region is found in another way.
    instance = draw(laminar_instances(min_vertices=2, max_vertices=22 if chance(draw, 2) else 13))
    everything = (0, len(instance.vertex_weights), 0)
    start, stop, _ = pick(draw, instance.sets) if instance.sets and chance(draw, 3) else everything
    backbone = {start + below(draw, stop - start) for _ in range(pick(draw, (1, 1, 2, 4)))}
    return AugmentCase(instance, (start, stop), tuple(sorted(backbone)), draw(alphas))


def laminar(case: OptimumCase, judge: Watcher) -> None:
    """Any laminar optimum becomes a strongly laminar one that prices closed walks the same."""
    lp = forms.optimum_of(case.instance)
    dual = tighten(lp).frozen()
    checked = Laminar(Family(dual, [len(dual.order)], judge), lp.support, lp.flow_unit)
    check_prices(forms.graph_of(case.instance), dual, checked, len(lp.support), judge)
    check_tight(checked, judge)
    check_connected(checked, judge)
    expect(checked.family.blocks[0].mass == dual.scale * _mass(case.instance), "Σ 2y is kept")


def theorem_1(case: OptimumCase, judge: Watcher) -> None:
    """Any optimum of the LP is rounded to a tour of at most ρ times its value."""
    tour = paper.tour(case.instance, alpha=case.alpha)
    judge.decide(tour.inequalities)
    expect(tour.guarantee <= 9 + constants_of(case.alpha).alpha, "the ratio is at most 9 + α")
    limit = tour.guarantee * _mass(case.instance)
    expect(tour.cost <= limit, "the tour is within the ratio of Σ 2y")


def theorem_2(case: AugmentCase, judge: Watcher) -> None:
    """augment(W, B) joins all of W to any B within its bound, and W's fresh backbone is sound."""
    constants, vertices = constants_of(case.alpha), range(*case.region)
    own = forms.solver_laminar(case.instance, factor=2)  # so that half a span is an integer
    region = next(r for r in own.home[vertices.start].outwards() if r.vertices == vertices)
    span = span_of(own, region)
    expect(span.value == 2 * _span(case.instance, vertices), "the span is the longest way")
    fresh = own.named(fresh_backbone(own, region, span))
    calls, arcs = augment_all(own, constants, [Task(region, span, case.backbone)], augment)

    lp = forms.optimum_of(case.instance, factor=2)
    checked = Laminar(Family(lp.dual, [len(own.weights)], judge), lp.support, lp.flow_unit)
    same = next(
        r for r in checked.family.around(vertices.start) if (r.start, r.stop) == case.region
    )
    task = recursion.Task(same, span.value // 2, frozenset(case.backbone))
    recursion.check_fresh_backbone(checked, same, task.half_span, fresh, judge)
    proved = recursion.check_calls(checked, constants, [task], calls, recursion.check_call, judge)
    expect(sorted(proved) == sorted(arcs), "the calls account for exactly the arcs returned")
    links = checked.links(arcs)
    expect(not unbalanced(links), "the arcs are Eulerian")
    expect(len(Partition([case.backbone, *links]).roots(vertices)) == 1, "all is joined to B")


def _mass(instance: LaminarInstance) -> int:
    return 2 * (sum(instance.vertex_weights) + sum(y for _, _, y in instance.sets))


def _span(instance: LaminarInstance, region: range) -> int:
    """D(W), from its definition."""
    inner = [s for s in instance.sets if s[1] - s[0] < len(region)]
    heights = [
        instance.vertex_weights[v] + sum(y for start, stop, y in inner if start <= v < stop)
        for v in region
    ]
    costs = {(u, v): instance.cost(u, v) for u, v, _ in instance.arcs}
    between = distances([[costs.get((u, v)) for v in region] for u in region])
    pairs = product(enumerate(heights), repeat=2)
    return max(int(first + (between[u][v] or 0) + last) for (u, first), (v, last) in pairs)
