"""The priced rounding as properties: its cover alone, and the whole of it for tours and paths."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from hypothesis import strategies as st

from atsp_verified.fuzz.path_rounding import OpenedCase, opened
from atsp_verified.fuzz.runs import CoverCase, cover_cases, parts_of
from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.graphs.shortest import path_within_limit
from atsp_verified.paper import forms
from atsp_verified.rounding import round_lp
from atsp_verified.rounding.priced import cover
from atsp_verified.rounding.priced.constants import PRICED, priced_constants_for
from atsp_verified.strategies import LaminarInstance, VertebratePair
from atsp_verified.strategies.built import sum_of_walks
from atsp_verified.strategies.choices import WEIGHT_PALETTES, below, chance, pick, size
from atsp_verified.strategies.families import draw_instance, is_strong
from invariants.certificate import Ends, VisitAll, WalkProof
from invariants.derivation.cover import check_cover
from invariants.derivation.priced.svensson import check_priced_cover
from invariants.steps.pair import check_pair
from invariants.walks import check_walk_proof

Tours = Sequence[Sequence[int]]


@dataclass(frozen=True)
class PricedCase:
    """x passes vertex 0 once, and is opened there for a path."""

    instance: LaminarInstance
    path: bool = False
    alpha: Alpha = None


def side_by_side(sizes: Sequence[int], tours: Tours, weights: Sequence[int]) -> LaminarInstance:
    """Small sets with their weight inside them, so that many passages have an excess."""
    sets = [(group.start, group.stop, 1) for group in _groups(sizes) if len(group) > 1]
    return sum_of_walks(len(tours), [(1, tour) for tour in tours], weights, sets)


def clusters(sizes: Sequence[int], tours: Tours, weights: Sequence[int]) -> CoverCase:
    """H has all circuits inside a cluster. Where the tours differ there, no copy is an anchor.

    All vertices but 0 form a set around the backbone 1, so witness flow crosses the clusters too.
    """
    walks = [(1, tour) for tour in tours]
    pair = VertebratePair(sum_of_walks(len(tours), walks, weights, [(1, sum(sizes), 1)]), (1,))
    leaving = forms.solver_pair(pair).local_leaving
    arcs: list[int] = []
    for cluster in _groups(sizes)[2:]:
        for tail in cluster:
            for head, _, arc in (step for step in leaving[tail] if step[0] in cluster):
                back = path_within_limit(leaving, head, tail, cluster, None)
                arcs += [] if back is None else [arc, *back]
    return CoverCase(pair, tuple(arcs))


def _groups(sizes: Sequence[int]) -> list[range]:
    return [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]


def _tours(draw: st.DrawFn, sizes: Sequence[int], count: int) -> list[list[int]]:
    """Each visits the groups one by one. With its reversal beside it, covers fall into pieces."""

    def shuffled(items: Sequence[int]) -> list[int]:
        rest = list(items)
        return [rest.pop(below(draw, len(rest))) for _ in items]

    groups, tours = _groups(sizes), list[list[int]]()
    while len(tours) < count:
        order = shuffled(range(len(groups)))
        for turn in (order, order[::-1]) if chance(draw, 5) else (order,):
            tours.append([v for i in turn for v in shuffled(groups[i])])
    return tours


def _weights(draw: st.DrawFn, n: int) -> list[int]:
    palette = pick(draw, WEIGHT_PALETTES)
    return [pick(draw, palette) for _ in range(n)]


@st.composite
def priced_cover_cases(draw: st.DrawFn) -> CoverCase:
    if chance(draw, 2):
        return draw(cover_cases())
    sizes = [1, 1, *(size(draw, 3, 5) for _ in range(size(draw, 1, 3)))]
    tours, n = _tours(draw, sizes, size(draw, 5, 9)), sum(sizes)
    for tour in tours[: below(draw, 3)]:  # now and then a vertex strays from its cluster
        tour.insert(below(draw, n), tour.pop(below(draw, n)))
    if not is_strong(range(1, n), {link for tour in tours for link in pairwise([*tour, tour[0]])}):
        tours.append(tours[0][::-1])  # so that it is a vertebrate pair
    case = clusters(sizes, tours, _weights(draw, n))
    return CoverCase(case.pair, case.multiset, eager=chance(draw, 3))


@st.composite
def priced_cases(draw: st.DrawFn) -> PricedCase:
    if chance(draw, 4):
        instance = draw_instance(draw, size(draw, 2, 14), set_chance=9, strong=False)
    else:
        sizes = [1, *(pick(draw, (2, 2, 3, 1)) for _ in range(size(draw, 3, 12)))]
        tours = _tours(draw, sizes, size(draw, 2, 4))
        instance = side_by_side(sizes, tours, _weights(draw, sum(sizes)))
    return PricedCase(instance, chance(draw, 4), draw(alphas))


def priced_cover(case: CoverCase, judge: Watcher) -> None:
    """Every local H has a subtour cover within 2·LP and 4 visits to each weighted node."""
    pair = forms.solver_pair(case.pair)
    if parts := parts_of(pair, case.multiset):
        found = cover.priced_cover(pair, parts, case.eager)
        # Only tight vertices are promised so few visits, and without a backbone none need be.
        check = check_priced_cover if case.pair.backbone else check_cover
        check(check_pair(forms.stored_pair(case.pair), judge), case.multiset, found, judge)


def priced_rounding(case: PricedCase, judge: Watcher) -> None:
    """Any optimum of the LP for tours or paths is rounded within 12.32, or ρ for another α."""
    constants = PRICED if case.alpha is None else priced_constants_for(case.alpha)
    graph, lp, ends = forms.graph_of(case.instance), forms.optimum_of(case.instance), None
    if case.path:
        graph, lp = opened(OpenedCase(case.instance))
        ends = Ends(0, len(graph.rows) - 1)
    walk, derivation, ratio = round_lp(Digraph.of(graph), graph.denominator, lp, ends, constants)
    proof = WalkProof(lp, derivation, tuple(walk))
    proved = check_walk_proof(graph, VisitAll(ends, once=False), proof, judge)
    promised = constants.alpha + Fraction("6.49")
    if derivation.rounding.kind == "equal-cost-path":
        promised = 2 * constants.alpha - 1
    expect(proved.ratio == ratio <= promised, f"the ratio is at most {promised}")
