"""Branch and cut as a property, against brute force, on graphs whose LP often falls short."""

from dataclasses import dataclass, replace
from itertools import pairwise, permutations
from typing import cast

from hypothesis import strategies as st

from atsp_verified.dispatch import reduction_for
from atsp_verified.errors import InfeasibleError
from atsp_verified.exact import Tours, prove
from atsp_verified.fuzz import oracles
from atsp_verified.fuzz.answers import instance_of
from atsp_verified.fuzz.target import Watcher, expect
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.model.control import Control
from atsp_verified.solver import run
from atsp_verified.strategies import sparse_digraphs, two_lanes
from atsp_verified.strategies.choices import below, chance, pick
from atsp_verified.strategies.digraphs import Link, Matrix
from invariants.certificate import Ends, InfeasibilityProof, VisitAll, WalkProof
from invariants.walks import check_infeasibility, check_walk_proof

_MAX_VERTICES = 8


@dataclass(frozen=True)
class ExactCase:
    costs: Matrix
    ends: tuple[int, int] | None = None
    once: bool = False


@st.composite
def exact_cases(draw: st.DrawFn) -> ExactCase:
    """A graph with a gap, or any, with noise on its costs and some dear arcs added."""
    shape = pick(draw, (_lanes, _lanes, _prism, _prism, None))
    if shape is None:
        costs = draw(sparse_digraphs(min_vertices=4, max_vertices=_MAX_VERTICES))
    else:
        cheap, density = shape(draw), pick(draw, (0, 2, 10))
        vertices = range(1 + max(map(max, cheap)))
        dear = {link: 3 for link in permutations(vertices, 2) if chance(draw, density)}
        unit, noise = pick(draw, (1, 10, 100, 10**20)), pick(draw, (1, 2, 5))
        noisy = {link: unit * cost + below(draw, noise) for link, cost in (dear | cheap).items()}
        costs = tuple(tuple(0 if u == v else noisy.get((u, v)) for v in vertices) for u in vertices)
    return ExactCase(costs, (0, len(costs) - 1) if chance(draw, 4) else None, chance(draw, 4))


def _lanes(draw: st.DrawFn) -> dict[Link, int]:
    """Closed by a dear arc, so that a tour has a gap too."""
    lanes = two_lanes(2 + below(draw, 2))
    links = permutations(range(len(lanes.costs)), 2)
    costs = {(u, v): int(cost) for u, v in links if (cost := lanes.costs[u][v]) is not None}
    return costs | {(lanes.end, lanes.start): 9}


def _prism(draw: st.DrawFn) -> dict[Link, int]:
    """Two triangles, joined by three free two-way paths."""
    paths = [[v, v + 3] for v in range(3)]
    for v in range(6, 6 + below(draw, _MAX_VERTICES - 5)):
        pick(draw, paths).insert(1, v)
    costs = {link: 0 for path in paths for way in (path, path[::-1]) for link in pairwise(way)}
    return costs | {(u, v): 1 for u, v in permutations(range(6), 2) if u // 3 == v // 3}


def branch_and_cut(case: ExactCase, judge: Watcher) -> None:
    """The search finds the optimum and proves it, or proves that there is no solution.

    It starts from an unimproved walk: from an optimal one, a bound that is too high could hide.
    """
    instance = instance_of(case.costs)
    problem = VisitAll(case.ends and Ends(*case.ends), case.once)
    best = oracles.optimum(case.costs, case.ends, case.once)
    try:
        first = run(reduction_for(instance, problem, 0, Control(improve=False, exact=True))).proof
    except InfeasibleError:
        expect(best is None, "only the infeasible is refused")
        expect(not case.once, "a refusal to visit once has a proof")
        return
    if isinstance(first, InfeasibilityProof):
        expect(best is None and case.once, "only the infeasible is refused")
        check_infeasibility(instance.graph, problem, first, judge)
        return
    first, tours = cast(WalkProof, first), Tours(problem.ends, case.once)
    graph, walk = Digraph.of(instance.graph), list(first.walk)
    found = prove(graph, tours, first.lp, walk, 0, Control(exact=True))
    proof = replace(first, walk=tuple(found.walk or walk), search=found.search)
    proved = check_walk_proof(instance.graph, problem, proof, judge)
    expect(proved.best_bound == best == proved.cost, f"{best}, the optimum, is found and proved")
