"""A first dual for routing, by coordinate ascent on a smoothed LP.

The simplex method is slow on capacity rows: each vertex that it reaches violates new ones. Here x
is exp(−reduced cost / temperature), which spreads over all good arcs and so shows the rows that
matter. Each step moves one multiplier until its row is just met. The temperature falls as it goes.
"""

from math import exp, log
from statistics import mean

import numpy as np
from scipy.sparse import csc_array

from atsp_verified.exact.capacity import LoadedSupport, Members, as_members
from atsp_verified.exact.demands import Demands
from atsp_verified.exact.duals import in_doubles
from atsp_verified.exact.opening import FirstDual
from atsp_verified.graphs.digraph import Digraph, Floats, Indices, Integers, exact_dtype
from atsp_verified.lp import highs
from atsp_verified.model.control import Control

_TEMPERATURES = 0.6, 0.025  # the first and the last, in typical legs
_SWEEPS = 12  # over all rows, between two searches for new ones
_ARCS_PER_VERTEX = 12
_FAR = 1 << 20  # the cost of a missing arc, and the most that any has, in doubles
_BITS = 16  # binary places of a multiplier


class Ascent:
    """Holds a multiplier for leaving and for entering each customer, and one for each set."""

    def __init__(self, legs: Digraph, costs: Integers, demands: Demands, used: list[int]) -> None:
        """`used` are the arcs of some solution."""
        self._legs, self._costs, self._demands, self._used = legs, costs, demands, used
        n, inner = legs.n, [arc for arc in used if legs.tails[arc] and legs.heads[arc]]
        typical = max(mean(costs[inner or used].tolist()), mean(costs[used].tolist()) / 8, 1)
        self._shift = int(typical).bit_length()
        self._leg = float(typical / (1 << self._shift))
        self._table = np.full((n, n), float(_FAR))
        self._table[legs.tails, legs.heads] = in_doubles(costs, self._shift, _FAR)
        self._ends = np.zeros((2, n))
        self._sets: Members = np.zeros((0, n), dtype=bool)
        self._y: Floats = np.zeros(0)
        self._random = np.random.default_rng(0)

    def run(self, rounds: int, control: Control) -> None:
        """It may be stopped at any time."""
        added: list[list[int]] = []
        for temperature in (self._leg * np.geomspace(*_TEMPERATURES, rounds)).tolist():
            tails, heads, reduced = self._cheap_arcs()
            x = np.exp((-reduced / temperature).clip(-200, 200))
            sets, y = self._with(added)
            steps = np.zeros_like(self._ends)
            y = temperature * self._sweep(tails, heads, x, sets, y / temperature, steps)
            self._ends, self._sets, self._y = (
                self._ends + temperature * steps,
                sets[y > 0],
                y[y > 0],
            )
            support = LoadedSupport(self._demands, tails, heads, x, self._sets, self._random)
            added = support.violated
            control.spend(support.work + len(sets) * (60 + len(x) / 20))

    def _with(self, added: list[list[int]]) -> tuple[Members, Floats]:
        known = {row.tobytes() for row in self._sets}
        new = [row for row in as_members(self._legs.n, added) if row.tobytes() not in known]
        return np.vstack([self._sets, *new]), np.append(self._y, np.zeros(len(new)))

    def _cheap_arcs(self) -> tuple[Indices, Indices, Floats]:
        """Tails, heads and reduced costs: of the cheapest arcs, and of a few at each vertex."""
        n, reduced = self._legs.n, self._table - _prices(self._ends, self._sets, self._y)
        kept = reduced <= np.quantile(reduced, min(1, _ARCS_PER_VERTEX / n))
        kept &= np.cumsum(kept).reshape(n, n) <= 3 * _ARCS_PER_VERTEX * n  # in case of many ties
        for table, marks in ((reduced, kept), (reduced.T, kept.T)):
            np.put_along_axis(marks, np.argsort(table, axis=1, kind="stable")[:, :3], True, axis=1)
        kept[0], kept[:, 0] = True, True
        kept &= self._table < _FAR
        kept[self._legs.tails[self._used], self._legs.heads[self._used]] = True
        tails, heads = np.nonzero(kept)
        return tails, heads, reduced[tails, heads]

    def _sweep(
        self, tails: Indices, heads: Indices, x: Floats, sets: Members, y: Floats, steps: Floats
    ) -> Floats:
        """Scale x in place to meet each row in turn. All multipliers count in temperatures."""
        leaving = [np.flatnonzero(row) for row in sets[:, tails] & ~sets[:, heads]]
        needed = [self._demands.vehicles(np.flatnonzero(row)) for row in sets]
        active, multipliers = list(range(len(sets))), y.tolist()
        for _ in range(_SWEEPS):
            _scale_degrees(tails, heads, x, steps)
            for i in self._random.permutation(active).tolist():
                flows = x[leaving[i]]
                step = max(min(log(needed[i] / (flows.sum() + 1e-99)), 1), -multipliers[i])
                multipliers[i] += step
                x[leaving[i]] = flows * exp(step)
            active = [i for i in active if multipliers[i]]
        _scale_degrees(tails, heads, x, steps)
        return np.array(multipliers)

    def dual(self) -> FirstDual:
        """The sets' multipliers as they stand, with the best ones for the degrees, in integers."""
        legs, sets = self._legs, self._sets
        ends, y = (np.rint(np.ldexp(part, _BITS)) for part in (self._best_ends(), self._y))
        divisor, factor = 1 << max(0, _BITS - self._shift), 1 << max(0, self._shift - _BITS)
        prices = _prices(ends, sets, y)[legs.tails, legs.heads].astype(np.int64)  # sums are exact
        largest = int(self._costs.max()) * divisor + int(abs(prices).max() + 1) * factor
        dtype = exact_dtype(largest)
        reduced = self._costs.astype(dtype) * divisor - prices.astype(dtype) * factor
        leaving, entering, weights = (
            part.astype(np.int64).astype(object) * factor for part in (*ends, y)
        )
        weighted = list(zip((np.flatnonzero(row).tolist() for row in sets), weights, strict=True))
        total = sum(weight * self._demands.vehicles(members) for members, weight in weighted)
        total += sum(leaving + entering) + sum(reduced[reduced < 0].tolist())
        return FirstDual(divisor, total, reduced, leaving + entering, -entering, weighted, [])

    def _best_ends(self) -> Floats:
        """What is left is an assignment problem, in which the depot takes any number."""
        n, (tails, heads, reduced) = self._legs.n, self._cheap_arcs()
        arcs = np.tile(np.arange(len(tails)), 2)
        matrix = csc_array((np.ones(len(arcs)), (np.append(tails, n + heads), arcs)))
        limits = np.where(np.arange(2 * n) % n, np.ones((2, 1)), [[-np.inf], [np.inf]])
        model = highs.new_model()
        highs.add_rows(model, *limits)
        highs.add_columns(model, reduced, np.zeros(len(tails)), matrix)
        highs.optimize(model)
        ends = self._ends + np.reshape(model.getSolution().row_dual, (2, n))
        ends[:, 0] = 0
        return np.asarray(ends)


def _prices(ends: Floats, sets: Members, y: Floats) -> Floats:
    """For each tail and head, the multipliers of the rows that hold this arc."""
    weighted = sets.T * y
    return np.asarray((ends[0] + weighted.sum(axis=1))[:, None] + ends[1] - weighted @ sets)


def _scale_degrees(tails: Indices, heads: Indices, x: Floats, steps: Floats) -> None:
    for _ in range(2):
        for vertices, step in zip((tails, heads), steps, strict=True):
            factors = 1 / np.bincount(vertices, x, len(step)).clip(1e-99)
            factors[0] = 1
            x *= factors[vertices]
            step += np.log(factors)
