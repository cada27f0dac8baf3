"""What branch and cut needs to know of a problem: its degrees, its set rows and its separators."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Protocol

import numpy as np

from atsp_verified.exact.capacity import LoadedSupport, as_members
from atsp_verified.exact.demands import Demands
from atsp_verified.exact.few import AllSets
from atsp_verified.exact.gomory import gomory_cuts
from atsp_verified.exact.parity import parity_cuts
from atsp_verified.exact.relaxation import TOLERANCE, Point, Relaxation
from atsp_verified.exact.sets import Cluster, Support
from atsp_verified.graphs.digraph import Digraph, Floats
from invariants.certificate import Ends

FEW_VERTICES = 11

# From the LP, its optimum x and some nearly tight set rows, to rows of the pool that x violates.
Separator = Callable[[Relaxation, Floats, list[int], np.random.Generator], list[int]]


class Sets(Protocol):
    """What a look at x finds. If x is integral and no solution, some set is violated."""

    @property
    def violated(self) -> list[list[int]]: ...

    @property
    def clusters(self) -> list[Cluster]:
        """To round and to branch on."""

    @property
    def pairs(self) -> list[list[int]]: ...

    @property
    def work(self) -> float: ...


class Tours:
    """A walk through all vertices leaves every set at least once."""

    separators: tuple[Separator, ...] = (gomory_cuts, parity_cuts)
    node_rounds = 1  # of cuts, below the root
    sets_run_out = True  # so all violated sets can be mended before a node is split
    prefers_sets = False  # to arcs, for branching
    plenty = inf  # so many violated sets make the separators needless

    def __init__(self, ends: Ends | None, once: bool) -> None:
        self.ends, self.once = ends, once

    def free_degrees(self, n: int) -> int:
        """The first so many vertices may be left any number of times, and the others once."""
        return 0 if self.once else n

    def exits(self, side: Sequence[int]) -> int:
        """How often every solution leaves this set, whose vertices rise."""
        return 1

    def sets(
        self, lp: Relaxation, point: Point, thorough: bool, random: np.random.Generator
    ) -> Sets:
        return Support(lp.pool.arcs, point.x, thorough, self.prefers_sets)


class SymmetricTours(Tours):
    """Every cycle costs what its reverse does. The LP escapes a cut or branch that tells the two
    apart by turning round, so none should."""

    separators = (gomory_cuts, partial(parity_cuts, symmetric=True))
    prefers_sets = True


class Routes(Tours):
    """All routes, one after the other, are a walk that reaches each customer once."""

    node_rounds = 3
    sets_run_out = False
    plenty = 10

    def __init__(self, demands: Demands) -> None:
        super().__init__(None, True)
        self.demands = demands

    def free_degrees(self, n: int) -> int:
        return 1

    def exits(self, side: Sequence[int]) -> int:
        return self.demands.vehicles(side)

    def sets(
        self, lp: Relaxation, point: Point, thorough: bool, random: np.random.Generator
    ) -> Sets:
        pool = lp.pool
        priced = map(pool.definitions.get, lp.rows[point.y > TOLERANCE].tolist())
        useful = as_members(pool.n, [side for side in priced if isinstance(side, np.ndarray)])
        flow = pool.arcs.tails, pool.arcs.heads, point.x
        return LoadedSupport(self.demands, *flow, useful, random)


class FewRoutes(Routes):
    """What is left to prove is mostly that the demands do not pack better. No cut helps there."""

    separators = ()
    node_rounds = 0
    sets_run_out = True
    prefers_sets = True

    def __init__(self, demands: Demands) -> None:
        super().__init__(demands)
        self._all = AllSets(demands)

    def sets(
        self, lp: Relaxation, point: Point, thorough: bool, random: np.random.Generator
    ) -> Sets:
        return self._all.at(lp.pool.arcs, point.x)


def tours_for(graph: Digraph, ends: Ends | None, once: bool) -> Tours:
    return (Tours if graph.slopes is None else SymmetricTours)(ends, once)


def routes_for(demands: Demands) -> Routes:
    return FewRoutes(demands) if demands.n <= FEW_VERTICES else Routes(demands)
