"""Routing and prize collecting as one task for the search, judged in exact integers."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import gcd

import numpy as np

from atsp_verified import events
from atsp_verified.graphs.digraph import Integers, next_multiple

Plan = list[list[int]]  # for each route, its customers in order; vertex 0 is home


@dataclass(frozen=True)
class RouteTask:
    """Routes from vertex 0. All distances exist."""

    distances: Integers
    demands: list[int]
    capacity: int
    penalties: list[int] | None  # None if no vertex may be left out
    metric: bool = True  # whether the distances obey the triangle inequality

    @property
    def size(self) -> int:
        return len(self.demands)

    def legs(self, route: list[int]) -> list[int]:
        return [int(self.distances[u, v]) for u, v in pairwise([0, *route, 0])]

    def cost(self, plan: Plan) -> int:
        travel = sum(sum(self.legs(route)) for route in plan)
        if self.penalties is None:
            return travel
        return travel + sum(self.penalties) - sum(self.penalties[v] for r in plan for v in r)


class Best:
    """The best plan so far."""

    def __init__(self, task: RouteTask, plan: Plan, bound: Fraction) -> None:
        self.task = task
        self.keep(plan)
        self.on_cost: Callable[[int], None] = lambda cost: None  # hears of each offer that is kept
        step = gcd(int(np.gcd.reduce(task.distances, axis=None)), *task.penalties or ())
        self._least = next_multiple(bound, step)

    @property
    def is_optimal(self) -> bool:
        return self.cost <= self._least

    def keep(self, plan: Plan) -> None:
        self.plan, self.cost = plan, self.task.cost(plan)

    def offer(self, plan: Plan) -> None:
        plan = [route for route in plan if route]
        if self.task.penalties is not None:  # one route does the work of all, at no extra cost
            plan = [[v for route in plan for v in route]]
        if (cost := self.task.cost(plan)) < self.cost:
            self.plan, self.cost = plan, cost
            self.on_cost(cost)
            if 0 < self._least <= cost < 10 * self._least:
                events.progress(f"{(cost - self._least) / self._least:.3%} above the bound")
