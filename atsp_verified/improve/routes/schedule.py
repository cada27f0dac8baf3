"""Cheaper plans than the rounded one: which methods run, and when they stop."""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from random import Random

import numpy as np

from atsp_verified import events
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.improve import Incumbent, improve
from atsp_verified.improve.compiled import is_compiled
from atsp_verified.improve.routes import subsets
from atsp_verified.improve.routes.annealing import anneal_plan
from atsp_verified.improve.routes.plans import Best
from atsp_verified.lp import solve_lp
from atsp_verified.model.control import Control, Reason, StopError

# Each run has its steps per vertex and its heat, as no one heat suits all inputs. Short runs come
# first, so that a time limit finds a cooled plan. Prize collecting starts close to its bound.
_ROUTING_RUNS = ((30, 0.5), (300, 1), (300, 10), (1000, 3), (1000, 10), (1000, 1), (1000, 3))
_PRIZE_RUNS = ((30, 0.3), (200, 1), (200, 0.3), (200, 3))
_MOST_WORK = 150_000_000  # steps times vertices, in one run
_HURRIED_WORK = 20_000_000  # the same, for the one run that no time limit stops
_INTERPRETED_WORK = 30_000  # the same, without the compiler
_MANY = 500  # vertices; beyond, prize collecting tries one selection and two runs
_LONG_ROUTE = 25  # the annealing orders a shorter route well enough


def improve_plan(best: Best, control: Control, selections: Iterable[Sequence[int]] = ()) -> None:
    """Improve in place. Each selection is a set of customers that may be worth a route."""
    if not best.is_optimal:
        _Search(best, control).run(selections)


class _Search:
    def __init__(self, best: Best, control: Control) -> None:
        self._best = best
        self._control = control
        self._checkpoint = control.checkpoint
        self._random = Random(control.seed)
        self._runs = _ROUTING_RUNS if best.task.penalties is None else _PRIZE_RUNS
        self._orders: dict[frozenset[int], list[int]] = {}

    def run(self, selections: Iterable[Sequence[int]]) -> None:
        try:
            self._in_full(selections)
        except StopError:
            if self._control.reason is not Reason.TIME:
                raise
            events.branch("improve.out-of-time")
            self._anneal(*self._runs[0], _HURRIED_WORK, lambda: None)

    def _in_full(self, selections: Iterable[Sequence[int]]) -> None:
        best, size = self._best, self._best.task.size
        if size <= subsets.MAX_SIZE:
            best.offer(subsets.optimal_plan(best.task))
            return
        one_will_do = best.task.metric and sum(best.task.demands) <= best.task.capacity
        if best.task.penalties is None and one_will_do:
            best.offer([self._reordered([v for route in best.plan for v in route])])
            return  # a second route never helps where one can do all
        for selection in islice(selections, 1 if size > _MANY else None):
            best.offer([self._reordered(list(selection))])
            if best.is_optimal:
                return
        few = best.task.penalties is not None and size > _MANY
        for effort, heat in self._runs[: 2 if few else None]:
            self._anneal(effort, heat, _MOST_WORK, self._checkpoint)
        if not best.is_optimal:
            best.offer([self._reordered(r) if len(r) >= _LONG_ROUTE else r for r in best.plan])

    def _anneal(self, effort: int, heat: float, work: int, checkpoint: Callable[[], None]) -> None:
        if not self._best.is_optimal:
            checkpoint()
            size = self._best.task.size
            steps = min(effort * size, (work if is_compiled(size) else _INTERPRETED_WORK) // size)
            anneal_plan(self._best, steps, heat, self._random, checkpoint)

    def _reordered(self, route: list[int]) -> list[int]:
        """The same customers, in the order that the search for plain tours finds."""
        self._checkpoint()
        if len(route) < 2 or frozenset(route) in self._orders:
            return self._orders.get(frozenset(route), route)
        stops, once = np.array([0, *route]), not self._best.task.metric
        graph = Digraph.of_table(self._best.task.distances[np.ix_(stops, stops)])
        tour = Incumbent(graph, solve_lp(graph, once=once), None, once)
        tour.keep([*range(len(stops)), 0])
        improve(tour, self._control)
        order = [int(stops[i]) for i in dict.fromkeys(tour.walk or ()) if i]
        self._orders[frozenset(route)] = order
        return order
