"""The cases that the tests always run: those of `fuzz`, and some more."""

from fractions import Fraction
from itertools import permutations

from atsp_verified.fuzz import fixed
from atsp_verified.fuzz.answers import MatrixCase
from atsp_verified.fuzz.fixed import COVERS, SAME_DOUBLE, Fixed
from atsp_verified.fuzz.runs import RunCase


def complete(n, cost):
    return tuple(tuple(cost(u, v) for v in range(n)) for u in range(n))


EXTREME_MATRICES = {
    "one vertex": ((0,),),
    **{
        f"two vertices at {there} and {back}": ((0, there), (back, 0))
        for there, back in [(0, 0), (3, 3), *permutations((Fraction("0.1"), 10**30))]
    },
    "all the same double": SAME_DOUBLE,
    "filler beside 1": complete(6, lambda u, v: 1 if u // 3 == v // 3 else 999_999_999 + u),
    "900 digits beside 1": complete(6, lambda u, v: (u * v) % 3 * 10**900 + (u + 2 * v) % 5),
}

FIXED = [
    *fixed.FIXED,
    *(Fixed(name, "theorem_3", RunCase(*built), (branch,)) for name, built, branch in COVERS),
    *(
        Fixed(name, target, MatrixCase(costs, ends, Fraction(6), improve=True))
        for name, costs in EXTREME_MATRICES.items()
        for target, ends in (("lp", None), ("tours", None), ("paths", (1, 0)), ("visit_once", None))
        if ends is None or len(costs) > 1
    ),
]
