"""LP (1) restricted to the arcs and cuts found so far, kept warm in HiGHS.

Rows: out-degree of each vertex, in-degree of each vertex, then x(δ⁺(U)) ≥ 1 for each cut.
Columns: the number of extra visits to each vertex (none if each is visited once), then the arcs.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from atsp_verified.graphs.digraph import Digraph, Floats, Indices
from atsp_verified.lp import highs
from atsp_verified.lp.estimate import refined
from atsp_verified.lp.exact import StandardForm, exact_optimum
from atsp_verified.lp.linear_system import Matrix, Rationals
from invariants.certificate import Ends

_IDLE_ROUNDS = 4  # a cut that has been slack for so long is dropped
_DENSE_CELLS = 1 << 20  # up to here, a plain table of cuts and arcs is quicker than SciPy
_BATCH = 256  # cuts whose inner arcs are listed at a time


class Master:
    def __init__(self, graph: Digraph, guide_costs: Floats, ends: Ends | None, once: bool) -> None:
        self.graph = graph
        self.arcs: Indices = np.zeros(0, dtype=np.int64)
        self.cuts: list[Indices] = []
        self._guide_costs = guide_costs
        self._idle = np.zeros(0, dtype=np.int64)
        self._value_at_last_drop = -np.inf
        self._exact_basis: tuple[highs.Mask, highs.Mask, highs.Mask] | None = None
        self._degrees = np.ones(2 * graph.n, dtype=np.int64)
        if ends is not None:
            self._degrees[[ends.end, graph.n + ends.start]] = 0
        self._revisits = 0 if once else graph.n
        self._model = highs.new_model(devex=graph.is_sparse)
        highs.add_rows(self._model, self._degrees.astype(float), self._degrees.astype(float))
        self._guess = np.zeros(0), np.zeros(0)
        zeros, each = np.zeros(self._revisits), np.arange(self._revisits)
        columns = highs.compressed(len(each), np.tile(each, 2), np.append(each, graph.n + each), -1)
        highs.add_columns(self._model, zeros, zeros, columns)

    def add_arcs(self, arcs: Indices) -> int:
        """Add those that are new, and say how many."""
        arcs = np.setdiff1d(arcs, self.arcs) if len(arcs) else arcs
        if len(arcs):
            rows, places = self._arc_entries(arcs)
            columns = highs.compressed(len(arcs), places, rows, 1)
            highs.add_columns(self._model, self._guide_costs[arcs], np.zeros(len(arcs)), columns)
            self.arcs = np.append(self.arcs, arcs)
        return len(arcs)

    def add_cuts(self, cuts: Iterable[Indices]) -> int:
        """Add those that are new, and say how many. Each is a sorted array of vertices."""
        known = {cut.tobytes() for cut in self.cuts}
        new = list({key: cut for cut in cuts if (key := cut.tobytes()) not in known}.values())
        if new:
            owners, places = self._cut_entries(new, self.arcs)
            rows = highs.compressed(len(new), owners, self._revisits + places, 1)
            highs.add_rows(self._model, np.ones(len(new)), np.full(len(new), np.inf), rows)
            self.cuts += new
            self._idle = np.append(self._idle, np.zeros(len(new), dtype=np.int64))
        return len(new)

    def solve(self) -> tuple[Floats, Floats]:
        """x on `arcs`, and the multiplier of each row, in doubles."""
        highs.optimize(self._model)
        solution = self._model.getSolution()
        slack = highs.basic(self._model)[1][2 * self.graph.n :]
        self._idle = (self._idle + 1) * slack
        return np.array(solution.col_value)[self._revisits :], np.array(solution.row_dual)

    def estimate(self, effort: int = 1) -> Floats:
        """A rough x on `arcs`, which each call refines. No cut may be dropped in between."""
        matrix, costs = self._matrix(), self._costs()
        x, y = self._guess
        x, y = np.pad(x, (0, len(costs) - len(x))), np.pad(y, (0, matrix.shape[0] - len(y)))
        self._guess = x, y = refined(matrix, costs, self._degrees, x, y, effort)
        return x[self._revisits :]

    def start_from_estimate(self) -> None:
        matrix, (x, y) = self._matrix(), self._guess
        prices: Any = matrix.T @ y
        reduced = np.where(x > 0, 0, np.maximum(self._costs() - prices, 0))
        activities = np.where(y > 0, 1, np.maximum(np.asarray(matrix @ x), 1))
        activities[: len(self._degrees)] = self._degrees
        highs.start_near(self._model, x, reduced, activities, y)

    def drop_idle_cuts(self) -> None:
        """Only after the value has risen, or dropping and adding could go round in circles."""
        value = self._model.getObjectiveValue()
        idle = self._idle >= _IDLE_ROUNDS
        if idle.any() and value > self._value_at_last_drop + 1e-6:
            self._value_at_last_drop = value
            rows = (2 * self.graph.n + np.flatnonzero(idle)).astype(np.int32)
            highs.succeed(self._model.deleteRows(len(rows), rows))
            self.cuts = [cut for cut, drop in zip(self.cuts, idle, strict=True) if not drop]
            self._idle = self._idle[~idle]

    def solve_exactly(self) -> tuple[Rationals, Rationals]:
        """As `solve`, in rationals and with the true costs."""
        cuts, revisits = len(self.cuts), self._revisits
        # Each cut gets a surplus column, which takes over from the row's own slack variable.
        matrix = self._matrix(cuts)
        costs = np.zeros(matrix.shape[1], dtype=object)
        on_arcs = slice(revisits, revisits + len(self.arcs))
        costs[on_arcs] = self.graph.costs[self.arcs].astype(object)
        right = np.append(self._degrees, np.ones(cuts, dtype=np.int64)).astype(object)
        columns, rows = self._starting_basis()
        x, duals = exact_optimum(StandardForm(matrix, right, costs), columns, rows)
        self._exact_basis = columns[: on_arcs.stop], columns[on_arcs.stop :], rows
        return Rationals(x.numerators[on_arcs], x.denominator), duals

    def _starting_basis(self) -> tuple[highs.Mask, highs.Mask]:
        """The last exact basis, grown to fit: where doubles were misled once, they are again."""
        degrees, cuts = 2 * self.graph.n, len(self.cuts)
        if self._exact_basis is None:
            highs.optimize(self._model)
            columns, rows = highs.basic(self._model)
            surpluses, rows = rows[degrees:], rows[:degrees]
        else:
            columns, surpluses, rows = self._exact_basis
        columns = np.pad(columns, (0, self._model.getNumCol() - len(columns)))
        surpluses = np.pad(surpluses, (0, cuts - len(surpluses)), constant_values=True)
        return np.append(columns, surpluses), np.pad(rows, (0, degrees + cuts - len(rows)))

    def _matrix(self, surpluses: int = 0) -> "Matrix[np.int64]":
        """With a further column for each of the first so many cuts."""
        n, revisited, slack = self.graph.n, np.arange(self._revisits), np.arange(surpluses)
        rows, columns = self._arc_entries(self.arcs)
        width = self._revisits + len(self.arcs)
        signs = np.repeat([1, -1], [len(rows), 2 * self._revisits + surpluses])
        rows = np.concatenate([rows, revisited, n + revisited, 2 * n + slack])
        columns = np.concatenate([self._revisits + columns, revisited, revisited, width + slack])
        return csr_array((signs, (rows, columns)), (2 * n + len(self.cuts), width + surpluses))

    def _costs(self) -> Floats:
        return np.pad(self._guide_costs[self.arcs], (self._revisits, 0))

    def _arc_entries(self, arcs: Indices) -> tuple[Indices, Indices]:
        """The rows, and the places among these arcs, of all their ones."""
        n, each = self.graph.n, np.arange(len(arcs))
        cuts, places = self._cut_entries(self.cuts, arcs)
        rows = np.concatenate([self.graph.tails[arcs], n + self.graph.heads[arcs], 2 * n + cuts])
        return rows, np.concatenate([each, each, places])

    def _cut_entries(self, cuts: list[Indices], arcs: Indices) -> tuple[Indices, Indices]:
        """Each cut with each arc that has its tail in it but not its head, in order."""
        n, ends = self.graph.n, (self.graph.tails[arcs], self.graph.heads[arcs])
        if len(cuts) * len(arcs) <= _DENSE_CELLS:
            inside = membership(cuts, n)
            return np.divmod(
                np.flatnonzero(inside[:, ends[0]] > inside[:, ends[1]]), len(arcs) or 1
            )
        ones, each = np.ones(len(arcs), dtype=bool), np.arange(len(arcs))
        tails, heads = (csr_array((ones, (end, each)), shape=(n, len(arcs))) for end in ends)
        rows, places = [], []
        for low in range(0, len(cuts), _BATCH):
            members = incidence(cuts[low : low + _BATCH], n).astype(bool)
            leaving: Any = members @ tails > members @ heads
            entries = leaving.sorted_indices().tocoo()
            rows.append(low + entries.row)
            places.append(entries.col)
        return np.concatenate(rows), np.concatenate(places)


def membership(sets: Sequence[Indices], n: int) -> highs.Mask:
    """For each set, which vertices it holds."""
    inside = np.zeros((len(sets), n), dtype=bool)
    for row, members in zip(inside, sets, strict=True):
        row[members] = True
    return inside


def incidence(rows: Sequence[Indices], width: int) -> "Matrix[np.int64]":
    """The 0/1 matrix with ones in the listed places of each row."""
    starts = np.cumsum([0, *map(len, rows)])
    places = np.concatenate([np.zeros(0, dtype=np.int64), *rows])
    return csr_array((np.ones(len(places), dtype=np.int64), places, starts), (len(rows), width))
