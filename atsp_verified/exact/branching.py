"""What to branch on: an arc, a vertex's visits or a set's exits, by trials and pseudocosts."""

from collections import defaultdict
from math import floor

import numpy as np

from atsp_verified.exact.relaxation import TOLERANCE, Point, Relaxation, Variable
from atsp_verified.exact.sets import Cluster

_TRIALS = 8
_PIVOTS = 30
_RELIABLE = 2  # after so many trials, a variable's average gains are trusted
_SETS = 12
_FRACTIONAL = 10 * TOLERANCE


def is_integral(point: Point) -> bool:
    return bool(abs(point.x - np.rint(point.x)).max() <= _FRACTIONAL)


class Brancher:
    def __init__(self, lp: Relaxation, prefers_sets: bool) -> None:
        self._lp, self._prefers_sets = lp, prefers_sets
        self._gains: dict[Variable, list[tuple[float, float]]] = defaultdict(list)

    def choose(self, point: Point, clusters: list[Cluster], cutoff: float) -> tuple[Variable, int]:
        """The variable, and the most that the first child allows it. x must be fractional."""
        values = self._candidates(point, clusters)
        known = [self._average(variable) for variable in self._gains] or [(1.0, 1.0)]
        typical = tuple(np.mean(known, axis=0).tolist())

        def expected(variable: Variable) -> float:
            down, up = self._average(variable) if variable in self._gains else typical
            part = values[variable] % 1
            return _score(down * part, up * (1 - part))

        ranked = sorted(values, key=expected, reverse=True)
        trusted = [v for v in ranked if len(self._gains.get(v, ())) >= _RELIABLE]
        scores = {variable: expected(variable) for variable in trusted[:1]}
        trials = [v for v in ranked[: 2 * _TRIALS] if v not in trusted][:_TRIALS]
        self._lp.add_rows(~variable for variable in trials if variable < 0)
        for variable in trials:
            at, part = self._middle(variable, values[variable]), values[variable] % 1
            reached = self._lp.try_branch(variable, at, _PIVOTS, cutoff)
            down, up = (max(0, value - point.value) for value in reached)
            self._gains[variable].append((down / part, up / (1 - part)))
            scores[variable] = _score(down, up)
            if min(reached) >= cutoff:
                return variable, at
        best = max(scores, key=scores.__getitem__)
        return best, self._middle(best, values[best])

    def _middle(self, variable: Variable, value: float) -> int:
        return min(floor(value), self._lp.interval(variable)[1] - 1)

    def _average(self, variable: Variable) -> tuple[float, float]:
        downs, ups = zip(*self._gains[variable], strict=True)
        return sum(downs) / len(downs), sum(ups) / len(ups)

    def _candidates(self, point: Point, clusters: list[Cluster]) -> dict[Variable, float]:
        pool = self._lp.pool
        met = (c for c in clusters if c.slack > 0)  # or one side of the branch would be empty
        sets = sorted(met, key=lambda c: abs(c.outflow % 1 - 0.5) + c.slack // 1 / 10)
        values = {~pool.set_row(c.members): c.outflow for c in sets[:_SETS]}
        visits = np.bincount(pool.arcs.tails, point.x, pool.n)
        values.update(zip(range(-1, ~pool.n, -1), visits.tolist(), strict=True))
        values = {row: value for row, value in values.items() if 0.05 < value % 1 < 0.95}
        if values and self._prefers_sets:
            return values
        arcs = np.flatnonzero(abs(point.x - np.rint(point.x)) > _FRACTIONAL)
        return values | dict(zip(arcs.tolist(), point.x[arcs].tolist(), strict=True))


def _score(down: float, up: float) -> float:
    return max(down, TOLERANCE) * max(up, TOLERANCE)
