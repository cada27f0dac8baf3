"""Cheaper walks while branch and cut runs: from each of its LPs, and by evolution if it stalls."""

import numpy as np

from atsp_verified.graphs.digraph import Floats, Indices
from atsp_verified.improve.descent import Descent
from atsp_verified.improve.driver import improve, improve_quickly
from atsp_verified.improve.evolution import evolve
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.model.control import Control

_FEW_SETS = 40  # in the LP's dual; with more, a short search seldom finishes
_FEW_VERTICES = 100  # with more, the scouts go first: where costs tie, they often reach the bound
_PATIENCE, _PATIENCE_PER_VERTEX = 700_000, 1_500  # work; about what evolution takes, once loaded
_SHARE, _LATE_SHARE = 0.05, 0.02  # of the search's work, for descents; before and after evolving


class Guide:
    """Most searches end sooner than the evolution would, so that waits until it is needed."""

    def __init__(self, best: Incumbent, control: Control) -> None:
        self._best, self._control = best, control
        self._descent: Descent | None = None
        self._evolved, self._work = False, 0

    def prepare(self) -> None:
        """The walk from which the search begins."""
        best = self._best
        improve_quickly(best)
        if best.is_optimal:
            return
        if Descent.suits(best.graph):
            self._descent = Descent(best)
            tails, heads, flows = zip(*best.lp.support, strict=True)
            x = np.array([flow / best.lp.flow_unit for flow in flows])
            self._descent.offer(np.array(tails), np.array(heads), x)
        is_large = best.graph.n > _FEW_VERTICES
        is_hard = len(best.lp.dual.sets) > _FEW_SETS or (is_large and self._descent is None)
        if best.walk is None or is_hard:
            self.evolve()
        elif is_large and not best.is_optimal:
            evolve(best, self._control, scouts_only=True)

    def guess(self, tails: Indices, heads: Indices, x: Floats) -> int:
        spent = self._control.spent
        share = _LATE_SHARE if self._evolved else _SHARE
        if self._descent is not None and self._work <= share * spent:
            self._work += self._descent.offer(tails, heads, x)
        if spent > _PATIENCE + _PATIENCE_PER_VERTEX * self._best.graph.n:
            self.evolve()
        return self._best.cost or 0

    def evolve(self) -> None:
        if not self._evolved:
            improve(self._best, self._control)
            self._evolved = self._best.walk is not None
