"""The first step: one exact dual rules out most arcs before any row is built."""

from typing import NamedTuple

import numpy as np

from atsp_verified.exact.arcs import Arcs
from atsp_verified.exact.duals import Proof, compact
from atsp_verified.exact.formulation import Tours
from atsp_verified.exact.relaxation import Start
from atsp_verified.exact.rows import Pool, Sum, smaller_side
from atsp_verified.graphs.digraph import INT64_SAFE, Digraph, Integers
from atsp_verified.lp import lp_value, reduced_cost_rows
from invariants.certificate import LpCertificate


class FirstDual(NamedTuple):
    """divisor · cost ≥ total for every solution, with costs in units of their common divisor."""

    divisor: int
    total: int
    reduced: Integers  # of all arcs of the graph
    degrees: Integers  # the multipliers of out(v)
    balances: Integers  # of out(v) − in(v)
    sets: list[tuple[list[int], int]]  # and of x(δ⁺(S))
    support: list[int]  # arcs that the search should begin with

    @classmethod
    def of(cls, graph: Digraph, lp: LpCertificate) -> "FirstDual":
        """The LP counts a cut both ways: x(δ(S)) = 2·x(δ⁺(S)) − Σ (out(v) − in(v)) over v in S."""
        dual = lp.dual
        weights = np.array(dual.vertex_weights, dtype=object)
        balances = -weights - np.array(dual.potentials, dtype=object)
        sets = []
        for start, stop, weight in dual.sets:
            side = smaller_side(graph.n, dual.order[start:stop])
            balances[side] -= weight
            sets.append((side.tolist(), 2 * weight))
        rows = dict(reduced_cost_rows(graph, dual))
        reduced = np.concatenate([rows.pop(v) for v in range(graph.n)])
        divisor, total = dual.scale * (graph.cost_step or 1), lp_value(graph, lp) * dual.scale
        support = [graph.arc(tail, head) for tail, head, _ in lp.support]
        return cls(divisor, int(total), reduced, 2 * weights, balances, sets, support)

    def as_sum(self, pool: Pool) -> Sum:
        multipliers, balances = dict(enumerate(self.degrees)), self.balances.copy()
        for members, weight in self.sets:
            row = pool.set_row(members)
            multipliers[row] = multipliers.get(row, 0) + weight
            if smaller_side(pool.n, members)[0] != members[0]:  # the row is the complement's
                balances[members] += weight
        multipliers.update(enumerate(balances, start=pool.n))
        rows = [row for row in multipliers if multipliers[row]]
        values = np.array([multipliers[row] for row in rows], dtype=object)
        return Sum(self.divisor, np.array(rows, dtype=np.int64), values)


class Opening(NamedTuple):
    """The problem that is searched, and its first dual."""

    graph: Digraph
    tours: Tours
    dual: FirstDual

    @property
    def worth(self) -> int:
        return -(-self.dual.total // self.dual.divisor)

    def target(self, cost: int, arcs: int) -> int:
        """The cost, or a lower target if that is needed to get down to so many arcs."""
        if self.arcs_left(cost) <= arcs:
            return cost
        too_dear = int(np.partition(self.dual.reduced, arcs)[arcs])
        return max(self.worth + 1, -(-(self.dual.total + too_dear) // self.dual.divisor))

    def arcs_left(self, target: int) -> int:
        return int(np.count_nonzero(self.dual.reduced <= self._room(target)))

    def _room(self, target: int) -> int:
        return self.dual.divisor * (target - 1) - self.dual.total

    def start(self, target: int) -> Start:
        graph, tours, room = self.graph, self.tours, self._room(target)
        left = np.flatnonzero(self.dual.reduced <= room)
        reduced = compact(self.dual.reduced[left])
        reduced = reduced if abs(room) < INT64_SAFE else reduced.astype(object)
        most = 1 if tours.once else graph.n
        upper = np.where(reduced > 0, np.minimum(room // np.maximum(reduced, 1), most), most)
        costs = compact(graph.costs[left] // (graph.cost_step or 1))
        arcs = Arcs.of(graph, left, costs, upper.astype(np.int64), tours.ends)
        pool = Pool(arcs, tours.free_degrees(graph.n), tours.exits)
        reduced[np.isin(left, self.dual.support)] = -1
        shuffled = np.random.default_rng(0).permutation(len(left))  # to spread the ties
        promise = shuffled[np.argsort(reduced[shuffled], kind="stable")]
        return Start(pool, target, Proof(self.dual.as_sum(pool), self.worth), promise)
