"""Gomory's cuts: the sum of rows that isolates a fractional variable, modulo 1 and rounded up.

They reach where halving does not, above all when many vertices are alike. But they are dense and
slow the LP down, so only a few are taken.
"""

import numpy as np

from atsp_verified.exact.parity import dissimilar
from atsp_verified.exact.relaxation import Relaxation
from atsp_verified.exact.rows import Sum
from atsp_verified.graphs.digraph import Floats, Indices

_COMMON = 6 * 720_720  # a multiple of all small denominators
_MAX_DIVISOR = 1000
_MAX_RANK = 9  # of the rows that are summed
_MAX_LENGTH = 6  # coefficients per vertex
_MIN_VIOLATION = 0.05
_CANDIDATES = 30
_COUNT = 20


def gomory_cuts(
    lp: Relaxation, x: Floats, sets: list[int], random: np.random.Generator
) -> list[int]:
    """Some rows that x, the LP's last optimum, violates. They are made of the LP's rows alone."""
    pool = lp.pool
    multipliers = _multipliers(lp, lp.isolating_sums(x, _CANDIDATES, random))
    matrix = lp.system.matrix[:, lp.columns]
    lp.control.spend(1000 + 2 * len(lp.rows) + len(multipliers) * matrix.nnz / 400)
    totals = multipliers @ matrix
    cuts = -(-totals // _COMMON)
    violation = -(-(multipliers @ pool.lower(lp.rows)) // _COMMON) - cuts @ x[lp.columns]
    # A cut in terms of the variables and slacks that are 0 now. Its depth is measured there.
    slacks = multipliers[:, ~pool.is_equation(lp.rows)]
    fractions = np.hstack([cuts * _COMMON - totals, slacks])
    divisors = _COMMON // np.gcd(np.gcd.reduce(multipliers, axis=1), _COMMON)
    sparse = np.count_nonzero(cuts, axis=1) < _MAX_LENGTH * pool.n
    good = np.flatnonzero((violation > _MIN_VIOLATION) & (divisors <= _MAX_DIVISOR) & sparse)
    coarse = (fractions[good] // (_COMMON // _MAX_DIVISOR)).astype(float)  # sums stay exact
    order, found = np.argsort(lp.rows), []
    for i in good[dissimilar(coarse @ coarse.T, violation[good], _COUNT)].tolist():
        used, divisor = order[multipliers[i, order] != 0], int(divisors[i])
        total = Sum(divisor, lp.rows[used], multipliers[i, used] // (_COMMON // divisor))
        if pool.is_modest(total):
            found.append(pool.round_row(total))
    return found


def _multipliers(lp: Relaxation, sums: Floats) -> Indices:
    """The sums and their negatives modulo 1, as multiples of 1 / _COMMON."""
    n, sums = lp.pool.n, sums * _COMMON
    whole = np.rint(sums[abs(sums - np.rint(sums)).max(axis=1) < 0.01]).astype(np.int64)
    whole[:, n : 2 * n] -= whole[:, n : n + 1]  # the balances sum to 0
    parts = np.vstack([whole, -whole]) % _COMMON
    parts = parts[~parts[:, lp.pool.rank(lp.rows) > _MAX_RANK].any(axis=1)]
    # Where out(v) is fixed it may be subtracted, which leaves fewer coefficients.
    fixed = np.flatnonzero(lp.pool.is_equation(np.arange(n)))
    balances = parts[:, n + fixed]
    parts[:, fixed] = -(-(parts[:, fixed] + balances) % _COMMON) - balances
    return np.asarray(parts)
