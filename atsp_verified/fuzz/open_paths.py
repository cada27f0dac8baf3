"""Paths with a free end as a property, against brute force that adds no vertex to the graph."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, permutations

from hypothesis import strategies as st

from atsp_verified.fuzz import oracles
from atsp_verified.fuzz.answers import (
    BRUTE_FORCE,
    MatrixCase,
    expect_around_optimum,
    judged,
    matrix_cases,
)
from atsp_verified.fuzz.target import Watcher, expect
from atsp_verified.model.control import Control
from atsp_verified.strategies.choices import below, chance, constants_of, pick
from invariants.certificate import OpenPath


@dataclass(frozen=True)
class OpenCase:
    """The ends of `matrix` do not count. Here, an end that is None is free."""

    matrix: MatrixCase
    start: int | None
    end: int | None
    once: bool
    stops: tuple[int, ...] | None


@st.composite
def open_cases(draw: st.DrawFn) -> OpenCase:
    matrix = draw(matrix_cases(chance(draw, 5), BRUTE_FORCE - 1, chance(draw, 2), damage=3))
    n = len(matrix.costs)
    some = below(draw, n)
    first, last = matrix.ends or (some, some)
    start, end = pick(draw, [(None, None), (first, None), (None, last)])
    if chance(draw, 3):
        stops = tuple(v for v in range(n) if v in (some, start, end) or chance(draw, 5))
        return OpenCase(matrix, start, end, False, stops)
    return OpenCase(matrix, start, end, chance(draw, 4), None)


def open_paths(case: OpenCase, judge: Watcher) -> None:
    """A path is found exactly if there is one. With revisits it has the ratio of any path."""
    constants = constants_of(case.matrix.alpha)
    problem, best = OpenPath(case.start, case.end, case.once, case.stops), _optimum(case)
    verdict = judged(case.matrix.costs, problem, 0, Control(constants, case.matrix.improve), judge)
    if verdict is None:
        expect(best is None, "only the infeasible is refused")
        return
    expect_around_optimum(verdict, best, case.matrix.improve)
    expect((verdict.guarantee is None) == case.once, "a ratio is claimed exactly with revisits")
    ratio = max(constants.rho, Fraction(13), 2 * constants.alpha - 1)
    expect((verdict.guarantee or 0) <= ratio, f"the claimed ratio is at most {ratio}")


def _optimum(case: OpenCase) -> oracles.Cost | None:
    costs = case.matrix.costs
    steps = costs if case.once else oracles.distances(costs)
    walks = (
        [steps[u][v] for u, v in pairwise(order)]
        for order in permutations(case.stops or range(len(costs)))
        if case.start in (None, order[0]) and case.end in (None, order[-1])
    )
    return min((sum(filter(None, legs)) for legs in walks if None not in legs), default=None)
