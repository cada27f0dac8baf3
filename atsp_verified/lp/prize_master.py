"""The prize LP, restricted to the arcs and constraints found so far, in standard form.

With w = 1 − z, and a variable t_U for the flow out of each set U, the rows are

    out-degree of v − extra visits of v + w_v = 1, and the same for the in-degree;
    x(δ⁺(U)) − t_U = 0 for each set;
    t_U + w_v − surplus = 1 for each link, that is, each constraint x(δ⁺(U)) ≥ z_v.

So a set with many constraints has only one long row. Skipping the root is free here, which leaves
its degree open. Rows and columns have keys, and by these the basis outlives each rebuilding.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from atsp_verified.graphs.digraph import Digraph, Floats, Indices, Integers
from atsp_verified.lp import highs
from atsp_verified.lp.exact import StandardForm, exact_optimum
from atsp_verified.lp.linear_system import Matrix
from atsp_verified.lp.master import membership
from atsp_verified.lp.pricing import typical_cost

Members = tuple[int, ...]
Link = tuple[Members, int]

_TYPICAL = 16  # HiGHS has absolute tolerances, so a typical useful cost becomes about this
_CLIP = 1 << 24
_IDLE_ROUNDS = 5  # a link that has been slack for so long is dropped


class Point(NamedTuple):
    """A primal and a dual solution, each as multiples of its unit."""

    flows: Integers  # on the master's arcs
    skips: Integers
    unit: int
    multipliers: Integers  # of the rows, in the order above
    scale: int


class PrizeMaster:
    def __init__(self, graph: Digraph, penalties: Sequence[int]) -> None:
        self.graph = graph
        self.arcs: Indices = np.zeros(0, dtype=np.int64)
        self.sets: dict[Members, int] = {}  # each with a number that is never used again
        self.links: dict[Link, int] = {}  # each with the rounds for which it has been slack
        self._penalties = np.array(penalties, dtype=object)
        self._typical = min(typical_cost(graph), max(1, *penalties))
        self.guide_costs = self._guide(graph.costs)
        self._basic: set[Hashable] = {(k, v) for k in ("skip", "in") for v in range(graph.n)}
        self._numbered = 0
        self._value = self._value_at_last_drop = -np.inf

    def add_arcs(self, arcs: Indices) -> int:
        """Add those that are new, and say how many."""
        arcs = np.setdiff1d(arcs, self.arcs)
        self.arcs = np.append(self.arcs, arcs)
        return len(arcs)

    def add_links(self, links: Iterable[Link]) -> int:
        """Add those that are new, and say how many."""
        before = len(self.links)
        for members, v in links:
            if members not in self.sets:
                self.sets[members] = self._numbered = self._numbered + 1
                self._basic.add(("flow", self._numbered))
            if (members, v) not in self.links:
                self.links[members, v] = 0
                self._basic.add(("surplus", self.sets[members], v))
        return len(self.links) - before

    def drop_idle(self) -> None:
        """Only after the value has risen, or dropping and adding could go round in circles."""
        if self._value <= self._value_at_last_drop + 1e-6:
            return
        self._value_at_last_drop = self._value
        self.links = {link: idle for link, idle in self.links.items() if idle < _IDLE_ROUNDS}
        linked = {members for members, _ in self.links}
        self.sets = {
            members: number
            for members, number in self.sets.items()
            if members in linked or ("flow", number) not in self._basic
        }
        rows, columns = self._keys()
        self._basic &= {*rows, *columns}

    def solve(self) -> tuple[Floats, Floats, Floats]:
        """x on `arcs`, w, and the multiplier of each row, in doubles."""
        matrix, n = self._matrix(), self.graph.n
        rows, columns = self._keys()
        right = self._right().astype(np.float64)
        model = highs.new_model()
        highs.add_rows(model, right, right)
        costs = self._guide(self._costs(len(columns)))
        highs.add_columns(model, costs, np.zeros(len(costs)), matrix.tocsc())
        highs.set_basis(model, self._mask(columns), self._mask(rows))
        highs.optimize(model)
        basic_columns, basic_rows = highs.basic(model)
        self._basic = {*compress(columns, basic_columns), *compress(rows, basic_rows)}
        for (members, v), idle in self.links.items():
            slack = ("surplus", self.sets[members], v) in self._basic
            self.links[members, v] = (idle + 1) * slack
        self._value, solution = model.getObjectiveValue(), model.getSolution()
        values = np.array(solution.col_value)
        return values[2 * n : 2 * n + len(self.arcs)], values[:n], np.array(solution.row_dual)

    def solve_exactly(self) -> Point:
        """As `solve`, in rationals and with the true costs."""
        self.solve()
        (rows, columns), n = self._keys(), self.graph.n
        lp = StandardForm(self._matrix(), self._right(), self._costs(len(columns)))
        (values, unit), duals = exact_optimum(lp, self._mask(columns), self._mask(rows))
        return Point(values[2 * n : 2 * n + len(self.arcs)], values[:n], unit, *duals)

    def _keys(self) -> tuple[list[Hashable], list[Hashable]]:
        vertices, sets = range(self.graph.n), self.sets
        rows: list[Hashable] = [(kind, v) for kind in ("out", "in") for v in vertices]
        rows += [("set", number) for number in sets.values()]
        rows += [("link", sets[members], v) for members, v in self.links]
        columns: list[Hashable] = [(kind, v) for kind in ("skip", "extra") for v in vertices]
        columns += self.arcs.tolist()
        columns += [("flow", number) for number in sets.values()]
        columns += [("surplus", sets[members], v) for members, v in self.links]
        return rows, columns

    def _mask(self, keys: list[Hashable]) -> highs.Mask:
        return np.array([key in self._basic for key in keys], dtype=bool)

    def _matrix(self) -> "Matrix[np.int64]":
        n, tails, heads = self.graph.n, self.graph.tails[self.arcs], self.graph.heads[self.arcs]
        degrees, arcs = np.arange(2 * n), 2 * n + np.arange(len(self.arcs))
        sets = 2 * n + np.arange(len(self.sets))
        links = 2 * n + len(sets) + np.arange(len(self.links))
        inside = membership([np.array(members) for members in self.sets], n)
        crossed, crossing = np.nonzero(inside[:, tails] & ~inside[:, heads])
        place = {members: i for i, members in enumerate(self.sets)}
        owners = sets[[place[members] for members, _ in self.links]]
        blocks = [  # rows, columns, and the entry there
            (degrees, degrees % n, 1),
            (degrees, n + degrees % n, -1),
            (tails, arcs, 1),
            (n + heads, arcs, 1),
            (sets[crossed], arcs[crossing], 1),
            (sets, sets + len(arcs), -1),
            (links, owners + len(arcs), 1),
            (links, np.array([v for _, v in self.links], dtype=np.int64), 1),
            (links, links + len(arcs), -1),
        ]
        entries = np.repeat([block[2] for block in blocks], [len(block[0]) for block in blocks])
        rows = np.concatenate([block[0] for block in blocks])
        columns = np.concatenate([block[1] for block in blocks])
        height = 2 * n + len(sets) + len(links)
        return csr_array(coo_array((entries, (rows, columns)), shape=(height, height + len(arcs))))

    def _right(self) -> Integers:
        counts = 2 * self.graph.n, len(self.sets), len(self.links)
        return np.repeat([1, 0, 1], counts).astype(object)

    def _costs(self, width: int) -> Integers:
        costs, n = np.zeros(width, dtype=object), self.graph.n
        costs[:n] = self._penalties
        costs[2 * n : 2 * n + len(self.arcs)] = self.graph.costs[self.arcs].astype(object)
        return costs

    def _guide(self, costs: Integers) -> Floats:
        """Scaled and clipped for HiGHS. They steer the search and decide nothing."""
        limit = min(int(costs.max(initial=0)), self._typical * _CLIP // _TYPICAL)
        return np.asarray(np.minimum(costs, limit) / self._typical * _TYPICAL, dtype=np.float64)
