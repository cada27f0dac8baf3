"""The LP of the current node, kept warm in HiGHS. Its doubles steer the search and prove nothing.

HiGHS sees the costs less a part of the first dual, scaled so that the gap is about 1,000. So
doubles resolve the gap even where it is a tiny share of the cost.
"""

from collections.abc import Iterable, Mapping
from math import inf
from typing import NamedTuple

import highspy
import numpy as np

from atsp_verified.exact.duals import (
    NO_LIMIT,
    Priced,
    Proof,
    System,
    compact,
    in_doubles,
    price,
    scaled,
)
from atsp_verified.exact.rows import Matrix, Pool, Sum, stacked
from atsp_verified.graphs.digraph import Floats, Indices, Integers
from atsp_verified.lp import highs
from atsp_verified.model.control import Control, Reason

Variable = int  # an arc's position, or ~row
Intervals = Mapping[Variable, tuple[int, int]]

TOLERANCE = 1e-6
_GAP_BITS = 10
_HEAVY_BITS = 12  # a row whose multiplier exceeds the gap by so many bits is kept tight
_LARGEST_COST = 1 << 30
_ARCS_PER_VERTEX = 5
_MAX_PIVOTS = (1 << 31) - 1
_Status = highspy.HighsModelStatus


class Start(NamedTuple):
    """Where a search begins."""

    pool: Pool
    target: int
    proof: Proof
    promise: Indices  # the arcs, from the most promising on


class Point(NamedTuple):
    """An optimum; or, with an infinite value, a ray of the dual in place of y."""

    value: float
    x: Floats
    y: Floats


class Relaxation:
    def __init__(self, start: Start, control: Control) -> None:
        self.pool, self.control = start.pool, control
        pool, arcs, dual = start.pool, start.pool.arcs, start.proof.dual
        gap = start.target - start.proof.worth
        self.shift = max(0, gap.bit_length() - _GAP_BITS)
        first = dict(
            zip(dual.rows.tolist(), (dual.multipliers // dual.divisor).tolist(), strict=True)
        )
        heavy = [row for row, y in first.items() if y > gap << _HEAVY_BITS]
        self.rows: Indices = np.union1d(np.arange(2 * pool.n), heavy).astype(np.int64)
        self._tight = pool.is_equation(self.rows) | np.isin(self.rows, heavy)
        self._base = np.array([first.get(row, 0) for row in self.rows.tolist()], dtype=object)
        self._base = compact(self._base * self._tight)
        self._intervals: Intervals = {}
        self._lower, self._upper = arcs.lower, arcs.upper
        self._row_lower, self._row_upper = self._row_limits(self.rows)
        self._matrix = pool.matrix(self.rows)
        self._idle = np.zeros(len(self.rows), dtype=np.int64)
        self.columns: Indices = np.zeros(0, dtype=np.int64)

        rest = price(self.system, 1, self._base).reduced
        self._offset = sum((self._base.astype(object) * self._row_lower).tolist())
        self.costs = in_doubles(rest, self.shift, _LARGEST_COST)
        self._model = highs.new_model()
        highs.add_rows(self._model, *self._model_limits())
        self._add_columns(np.append(_first_of_each(start), np.flatnonzero(arcs.lower)))
        self.add_rows(dual.rows.tolist())

    @property
    def system(self) -> System:
        limits = self._row_lower, self._row_upper
        return System(self.pool.arcs, self._lower, self._upper, self.rows, self._matrix, *limits)

    def level(self, cost: int) -> float:
        """A cost, as a value of this LP."""
        return (cost - self._offset) / (1 << self.shift)

    def cost_at(self, value: float) -> int:
        """The reverse of `level`, rounded up."""
        numerator, denominator = value.as_integer_ratio()
        return self._offset - (-numerator << self.shift) // denominator

    def priced(self, y: Floats, bits: int) -> Priced:
        """The multipliers for the true costs, rounded to so many binary places."""
        multipliers = scaled(y, self.shift + bits).astype(object)
        multipliers[: len(self._base)] += self._base.astype(object) << bits
        return self._price(1 << bits, multipliers)

    def along(self, dual: Sum, ray: Floats, length: int, bits: int) -> Priced:
        """The dual plus 2^length times the ray, rounded to so many more binary places."""
        self.add_rows(dual.rows.tolist())
        multipliers = np.zeros(len(self.rows), dtype=object)
        multipliers[: len(ray)] = scaled(ray, length + bits).astype(object) * dual.divisor
        order = self.rows.argsort()
        places = order[np.searchsorted(self.rows, dual.rows, sorter=order)]
        multipliers[places] += dual.multipliers.astype(object) << bits
        return self._price(dual.divisor << bits, multipliers)

    def _price(self, divisor: int, multipliers: Integers) -> Priced:
        words = 1 + (self.shift + self.pool.arcs.largest_cost.bit_length()) // 64
        self.control.spend(300 + len(self.rows) + (words**1.5 * len(self.costs)) / 20)
        return price(self.system, divisor, compact(multipliers))

    def interval(self, variable: Variable) -> tuple[int, int]:
        if variable >= 0:
            return int(self._lower[variable]), int(self._upper[variable])
        lower, upper = self._row_limits(np.array([~variable]))
        return int(lower[0]), int(upper[0])

    def enter(self, intervals: Intervals) -> None:
        """Go to the node at which these intervals replace the initial ones."""
        arcs = self.pool.arcs
        on_arcs = [variable for variable in intervals if variable >= 0]
        self._add_columns(np.array(on_arcs, dtype=np.int64))
        self.add_rows(~variable for variable in intervals if variable < 0)
        self._intervals = intervals
        lower, upper = arcs.lower.copy(), arcs.upper.copy()
        for arc in on_arcs:
            lower[arc], upper[arc] = intervals[arc]
        self._set_arc_limits(lower, upper)
        before = self._row_lower, self._row_upper
        self._row_lower, self._row_upper = self._row_limits(self.rows)
        low, high = self._model_limits()
        for i in np.flatnonzero((before[0] != self._row_lower) | (before[1] != self._row_upper)):
            highs.succeed(self._model.changeRowBounds(i, low[i], high[i]))

    def _set_arc_limits(self, lower: Indices, upper: Indices) -> None:
        changed = np.flatnonzero(((lower != self._lower) | (upper != self._upper))[self.columns])
        self._lower, self._upper = lower, upper
        limits = self._column_limits(self.columns[changed])
        highs.succeed(self._model.changeColsBounds(len(changed), changed.astype(np.int32), *limits))

    def _column_limits(self, arcs: Indices) -> tuple[Floats, Floats]:
        """An arc that is not branched on gets room to spare: no cut can rest on its upper limit."""
        lower, upper = self._lower[arcs], self._upper[arcs]
        spare = (lower == 0) & (upper >= self.pool.arcs.upper[arcs])
        return lower.astype(float), (upper + spare).astype(float)

    def limit_arcs(self, upper: Indices) -> None:
        """At the root: lower the arcs' upper limits for good. The remaining arcs are renumbered."""
        self._drop_columns(upper[self.columns] == 0)
        self.columns = (np.cumsum(upper > 0) - 1)[self.columns]
        self.costs = self.costs[upper > 0]
        self.pool.use(self.pool.arcs.limited(upper))
        self._lower, self._upper = self.pool.arcs.lower, self.pool.arcs.upper
        self._matrix = self.pool.matrix(self.rows)

    def _row_limits(self, rows: Indices) -> tuple[Indices, Indices]:
        lower = self.pool.lower(rows)
        upper = np.where(self.pool.is_equation(rows), lower, NO_LIMIT)
        for variable, interval in self._intervals.items():
            if variable < 0:
                lower[rows == ~variable], upper[rows == ~variable] = interval
        return lower, upper

    def _model_limits(self) -> tuple[Floats, Floats]:
        upper = np.where(self._row_upper == NO_LIMIT, inf, self._row_upper)
        tight = np.flatnonzero(self._tight)
        upper[tight] = self._row_lower[tight]
        return self._row_lower.astype(float), upper

    def add_rows(self, rows: Iterable[int]) -> int:
        """Add those that are new, and say how many."""
        new = np.array(sorted(set(rows).difference(self.rows.tolist())), dtype=np.int64)
        if len(new):
            lower, upper = self._row_limits(new)
            self.rows = np.append(self.rows, new)
            self._row_lower = np.append(self._row_lower, lower)
            self._row_upper = np.append(self._row_upper, upper)
            self._idle = np.append(self._idle, np.zeros_like(new))
            added = self.pool.matrix(new)
            self._matrix = stacked(self._matrix, added)
            low, high = (limit[-len(new) :] for limit in self._model_limits())
            highs.add_rows(self._model, low, high, self._on_columns(added))
            self.control.spend(500 + len(self.rows) + self._matrix.nnz / 100)
        return len(new)

    def _on_columns(self, matrix: Matrix) -> highs.Compressed:
        place = np.full(matrix.shape[1], -1)
        place[self.columns] = np.arange(len(self.columns))
        kept = np.flatnonzero((places := place[matrix.indices]) >= 0)
        return highs.Compressed(
            np.searchsorted(kept, matrix.indptr), places[kept], matrix.data[kept]
        )

    def drop_idle_rows(self, solves: int) -> list[int]:
        """Those that have been slack in so many solves, except the ones branched on."""
        idle = (self._idle >= solves) & (self._row_upper == NO_LIMIT)
        idle &= ~np.isin(self.rows, [~variable for variable in self._intervals])
        idle[: len(self._base)] = False
        dropped: list[int] = self.rows[idle].tolist()
        if dropped:
            places = np.flatnonzero(idle).astype(np.int32)
            highs.succeed(self._model.deleteRows(len(places), places))
            self.rows, self._idle = self.rows[~idle], self._idle[~idle]
            self._row_lower, self._row_upper = self._row_lower[~idle], self._row_upper[~idle]
            self._matrix = self._matrix[np.flatnonzero(~idle)]
        return dropped

    def _add_columns(self, arcs: Indices) -> None:
        arcs = np.setdiff1d(arcs, self.columns)
        if len(arcs):
            matrix = self._matrix[:, arcs].tocsc()
            limits = self._column_limits(arcs)
            entries = matrix.indptr[:-1], matrix.indices, matrix.data.astype(float)
            costs = self.costs[arcs]
            highs.succeed(self._model.addCols(len(arcs), costs, *limits, matrix.nnz, *entries))
            self.columns = np.append(self.columns, arcs)

    def _drop_columns(self, dropped: highs.Mask) -> None:
        places = np.flatnonzero(dropped).astype(np.int32)
        highs.succeed(self._model.deleteCols(len(places), places))
        self.columns = self.columns[~dropped]

    def drop_dear_columns(self, point: Point) -> None:
        """Pricing brings them back if they are needed."""
        kept = _ARCS_PER_VERTEX * self.pool.n
        if len(self.columns) > 1.3 * kept:
            reduced = (self.costs - point.y @ self._matrix)[self.columns]
            dear = reduced > max(np.partition(reduced, kept)[kept], TOLERANCE)
            self._drop_columns(dear & (self._lower[self.columns] == 0))

    def solve(self) -> Point | None:
        """Over all arcs, by pricing. None if HiGHS is in numerical trouble."""
        while (point := self._solve_on_columns()) is not None:
            reduced = (self.costs if point.value < inf else 0) - point.y @ self._matrix
            reduced[self.columns] = 0
            entering = np.flatnonzero(reduced < -TOLERANCE / 10)
            if not len(entering):
                break
            order = np.lexsort((self.costs[entering], reduced[entering]))
            self._add_columns(entering[order[: self.pool.n]])
        return point

    def _solve_on_columns(self) -> Point | None:
        model, x = self._model, np.zeros(len(self.costs))
        for _ in range(2):
            status = self._run(_MAX_PIVOTS, inf)
            if status == _Status.kOptimal:
                solution = model.getSolution()
                x[self.columns] = solution.col_value
                self._idle = (self._idle + 1) * highs.basic(model)[1]
                return Point(model.getObjectiveValue(), x, np.array(solution.row_dual))
            if status == _Status.kInfeasible:
                _, found, ray = model.getDualRay()
                if found:
                    return Point(inf, x, ray / abs(ray).max())
            model.clearSolver()
        return None

    def _run(self, pivots: int, cutoff: float) -> highspy.HighsModelStatus:
        model = self._model
        per_pivot = 5 + len(self.rows) / 40 + model.getNumNz() / 600
        affordable = 1 + (self.control.work - self.control.spent) / per_pivot
        model.setOptionValue("simplex_iteration_limit", int(min(pivots, affordable)))
        model.setOptionValue("objective_bound", cutoff)
        model.setOptionValue("time_limit", model.getRunTime() + max(0, self.control.seconds_left))
        model.run()
        status: highspy.HighsModelStatus = model.getModelStatus()
        self.control.spend(
            200 + (20 + model.getInfoValue("simplex_iteration_count")[1]) * per_pivot
        )
        if status == _Status.kTimeLimit:
            raise self.control.stopping(Reason.TIME)
        return status

    def isolating_sums(self, x: Floats, count: int, random: np.random.Generator) -> Floats:
        """Rows of the inverse basis, for up to so many arcs on which x is fractional."""
        _, basic = self._model.getBasicVariables()
        values = np.where(basic >= 0, x[self.columns[basic.clip(0)]], 0)
        places = random.permutation(np.flatnonzero(abs(values - np.rint(values)) > 0.01))[:count]
        sums = [self._model.getBasisInverseRow(place)[1] for place in places.tolist()]
        return np.array(sums).reshape(len(places), len(self.rows))

    def try_branch(self, variable: Variable, at: int, pivots: int, cutoff: float) -> list[float]:
        """The values that both children reach in so many pivots. The LP is left as it was."""
        model, (lower, upper) = self._model, self.interval(variable)
        if variable >= 0:
            change, place = model.changeColBounds, int(np.argmax(self.columns == variable))
        else:
            change, place = model.changeRowBounds, int(np.argmax(self.rows == ~variable))
        top = inf if upper == NO_LIMIT else upper
        whole = top if variable < 0 else self._column_limits(np.array([variable]))[1][0]
        basis, values = model.getBasis(), []
        for interval in ((lower, at), (at + 1, top)):
            change(place, *interval)
            closed = self._run(pivots, cutoff) in (_Status.kInfeasible, _Status.kObjectiveBound)
            values.append(cutoff if closed else min(cutoff, model.getObjectiveValue()))
            change(place, lower, whole)
            model.setBasis(basis)
        return values


def _first_of_each(start: Start) -> Indices:
    """The most promising arcs overall, and two more each way at every vertex."""
    arcs, order = start.pool.arcs, start.promise
    chosen = [order[: (_ARCS_PER_VERTEX - 2) * arcs.n]]
    for ends in (arcs.tails[order], arcs.heads[order]):
        by_end = np.argsort(ends, kind="stable")
        rank = np.arange(len(order)) - np.searchsorted(ends[by_end], ends[by_end])
        chosen.append(order[by_end[rank < 3]])
    return np.concatenate(chosen)
