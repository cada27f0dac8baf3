"""{0, ½}-cuts: half the sum of some rows, rounded up. Combs and odd CATs are of this kind.

If the rows' lower limits have an odd sum, x violates the cut by (1 − loss) / 2. The loss is the
rows' slack, plus x on the arcs whose coefficients have an odd sum. Gaussian elimination modulo 2
clears the largest of these terms first, and so leaves sums with little loss.
"""

import numpy as np
from scipy.sparse import csr_array

from atsp_verified.exact.relaxation import TOLERANCE, Relaxation
from atsp_verified.exact.rows import Matrix, Pool, Sum
from atsp_verified.graphs.digraph import Floats, Indices, Integers

_MAX_LOSS = 0.9
_MAX_SLACK = 0.5
_MAX_RANK = 1  # of the rows that are summed
_MAX_CANDIDATES = 300
_MAX_COSINE = 0.8


def parity_cuts(
    lp: Relaxation, x: Floats, sets: list[int], random: np.random.Generator, symmetric: bool = False
) -> list[int]:
    """Some violated rows, built from the LP's rows and these sets.

    If `symmetric`, only such as hold an arc and its reverse alike, up to the degrees.
    """
    pool = lp.pool
    rows = np.union1d(lp.rows[pool.rank(lp.rows) <= _MAX_RANK], sets).astype(np.int64)
    matrix, lower = pool.matrix(rows), pool.lower(rows)
    slack = (matrix @ x - lower).clip(0)
    matrix = matrix[:, lp.columns]
    # Sparse rows go first, so that the sums are made of them.
    tight = np.flatnonzero(slack < _MAX_SLACK)
    length = np.diff(matrix.indptr)[tight] * random.uniform(1, 2, len(tight))
    tight = tight[np.argsort(length * (rows[tight] >= 2 * pool.n), kind="stable")]
    rows, matrix, lower, slack = rows[tight], matrix[tight], lower[tight], slack[tight]
    x = x[lp.columns]
    tilts = [pool.odd_tilts(row) for row in rows.tolist()] if symmetric else []
    chosen, loss = _odd_sums(matrix, lower, slack, x, tilts, random)
    lp.control.spend(2000 + 15 * len(rows) + len(rows) ** 2 / 150 + matrix.nnz / 10)
    if not len(loss):
        return []
    multipliers = _signed(pool, rows, chosen)
    cuts = multipliers @ matrix
    cuts.data = -(-cuts.data // 2)
    cuts.eliminate_zeros()
    lp.control.spend(cuts.nnz / 10 + multipliers.nnz)
    found = []
    for i in dissimilar((cuts @ cuts.T).toarray(), 1 - loss, pool.rows_per_round):
        part = slice(*multipliers.indptr[i : i + 2])
        used = rows[multipliers.indices[part]]
        order = np.argsort(used)
        if pool.is_modest(total := Sum(2, used[order], multipliers.data[part][order])):
            found.append(pool.round_row(total))
    return found


def _odd_sums(
    matrix: Matrix,
    lower: Indices,
    slack: Floats,
    x: Floats,
    tilts: list[int],
    random: np.random.Generator,
) -> tuple[Integers, Floats]:
    """Which rows each sum takes, and its loss."""
    count = len(lower)
    support, loose = np.flatnonzero(x > TOLERANCE), np.flatnonzero(slack > TOLERANCE)
    weights = np.append(x[support], slack[loose])
    order = np.argsort(weights * random.uniform(1, 1.1, len(weights)))
    # The bits of a sum, from the lowest: its rows, the parity of its limit, the terms of its loss.
    first_term = count + 1
    place = first_term + np.argsort(order)
    entries = matrix[:, support].tocoo()
    odd = entries.data % 2 == 1
    sums = [1 << i | (limit & 1) << count for i, limit in enumerate(lower.tolist())]
    owners = np.append(entries.row[odd], loose).tolist()
    bits = np.append(place[entries.col[odd]], place[len(support) :]).tolist()
    for i, bit in zip(owners, bits, strict=True):
        sums[i] |= 1 << bit
    for i, tilt in enumerate(tilts):  # as the heaviest terms of all, which no sum may keep
        sums[i] |= tilt << first_term + len(weights)
    weights = weights[order]
    too_heavy = first_term + int(np.flatnonzero(weights < _MAX_LOSS).max(initial=-1)) + 1
    sums = [total for total in _eliminated(sums, first_term, too_heavy) if total >> count & 1]
    width = (first_term + len(weights) + 7) // 8
    packed = np.frombuffer(b"".join(total.to_bytes(width, "little") for total in sums), np.uint8)
    table = np.unpackbits(packed.reshape(-1, width), axis=1, bitorder="little")
    which, terms = np.nonzero(table[:, first_term:])
    loss = np.bincount(which, weights[terms], len(sums)).astype(np.float64)
    good = np.flatnonzero(loss < _MAX_LOSS)
    merit = (1 - loss[good]) / np.sqrt(table[good, :count].sum(axis=1))
    good = good[np.argsort(-merit, kind="stable")[:_MAX_CANDIDATES]]
    return table[good, :count], loss[good]


def _eliminated(sums: list[int], first_term: int, too_heavy: int) -> list[int]:
    """The reduced echelon form on the bits from `first_term` on, less sums with a heavy term."""
    pivots: dict[int, int] = {}
    light = []
    for total in sums:
        while (top := total.bit_length()) in pivots:
            total ^= pivots[top]
        if top > first_term:
            pivots[top] = total
        else:
            light.append(total)
    below = 0
    for top in sorted(top for top in pivots if top <= too_heavy):
        total = pivots[top]
        while shared := total & below:
            total ^= pivots[shared.bit_length()]
        pivots[top] = total
        light.append(total)
        below |= 1 << top - 1
    return light


def _signed(pool: Pool, rows: Indices, chosen: Integers) -> Matrix:
    """Multipliers that give the sparsest of a cut's equivalent forms."""
    multipliers = chosen.astype(np.int8)
    balance = (rows >= pool.n) & (rows < 2 * pool.n)
    # The balances of all vertices sum to 0, so a set of them can stand in for its complement.
    many = 2 * chosen[:, balance].sum(axis=1) > pool.n
    multipliers[np.ix_(many, balance)] -= 1
    multipliers[:, (rows < pool.n) & pool.is_equation(rows)] *= -1
    return csr_array(multipliers).astype(np.int64)


def dissimilar(products: Floats, violation: Floats, count: int) -> list[int]:
    """The deepest cuts, without any that is nearly parallel to a deeper one.

    `products` holds the scalar products of the cuts.
    """
    norms = np.sqrt(products.diagonal().clip(1))
    similar = products > _MAX_COSINE * np.outer(norms, norms)
    return best_unlike(violation / norms, similar, count)


def best_unlike(merit: Floats, similar: Integers, count: int) -> list[int]:
    """Up to so many places by falling merit, without any that is similar to a chosen one."""
    allowed = np.ones(len(merit), dtype=bool)
    chosen: list[int] = []
    for i in np.argsort(-merit, kind="stable").tolist():
        if allowed[i] and len(chosen) < count:
            chosen.append(i)
            allowed &= ~similar[i]
    return chosen
