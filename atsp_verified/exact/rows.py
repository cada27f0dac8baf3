"""The rows of the search, numbered as in the certificate, and their coefficients on the arcs."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from atsp_verified.exact.arcs import Arcs
from atsp_verified.graphs.digraph import Indices, Integers
from invariants.search.rows import MAX_SIZE

Matrix = csr_array  # of integers, with a column for each arc

_REMEMBERED = 2_000_000  # coefficients; or so many times those of the largest matrix:
_REMEMBERED_MATRICES = 6
_ROW_BYTES = 100  # that a row takes beside its numbers
_NO_PLACES, _NO_VALUES = np.zeros(0, np.int32), np.zeros(0, np.int64)


class Sum(NamedTuple):
    """Rows, each times its multiplier, over the divisor."""

    divisor: int
    rows: Indices
    multipliers: Integers


class Pool:
    """Row v is out(v), row n + v is out(v) − in(v), and the others are sets or rounded sums."""

    def __init__(self, arcs: Arcs, free: int, exits: Callable[[Sequence[int]], int]) -> None:
        """The degrees and the set rows are those of a formulation."""
        self.arcs, self.n = arcs, arcs.n
        self._free, self._exits = free, exits
        self.rows_per_round = max(30, self.n // 8)  # of one kind
        self.definitions: dict[int, Indices | Sum] = {}
        self.bytes_held = 0
        self._most_remembered = _REMEMBERED
        self._lower = [self._exits([0])] + [1] * (self.n - 1) + [0] * self.n
        self._rank = [0] * (2 * self.n)
        self._size = [1] * (2 * self.n)  # as the checker reckons it: no coefficient is larger
        self._known: dict[bytes, int] = {}
        self._forget()

    def set_row(self, members: Iterable[int]) -> int:
        """The row x(δ⁺(S)). A set and its complement have the same value, and one row."""
        side = smaller_side(self.n, members)
        if len(side) == 1:
            return int(side[0])
        if (known := self._known.get(side.tobytes())) is not None:
            return known
        return self._row(side.tobytes(), side, self._exits(side.tolist()), 0, 1)

    def round_row(self, total: Sum) -> int:
        """Only equations may have negative multipliers."""
        lower = -(-int(total.multipliers @ self.lower(total.rows)) // total.divisor)
        key = b"%d:%b%b" % (total.divisor, total.rows.tobytes(), total.multipliers.tobytes())
        rank = 1 + int(self.rank(total.rows).max())
        return self._row(key, total, lower, rank, self._size_of(total))

    def is_modest(self, total: Sum) -> bool:
        """Whether the checker allows the row. Its limit is on what could be, not on what is."""
        return self._size_of(total) <= MAX_SIZE

    def _size_of(self, total: Sum) -> int:
        sizes = map(self._size.__getitem__, total.rows.tolist())
        return -(-sum(map(int.__mul__, abs(total.multipliers).tolist(), sizes)) // total.divisor)

    def _row(self, key: bytes, definition: Indices | Sum, lower: int, rank: int, size: int) -> int:
        row = self._known.setdefault(key, len(self._lower))
        if row == len(self._lower):
            self.definitions[row] = definition
            self._lower.append(lower)
            self._rank.append(rank)
            self._size.append(size)
            self.bytes_held += _ROW_BYTES + len(key)
        return row

    def lower(self, rows: Indices) -> Indices:
        return np.array([self._lower[row] for row in rows.tolist()], dtype=np.int64)

    def rank(self, rows: Indices) -> Indices:
        """How many roundings lie one upon another in each row."""
        return np.array([self._rank[row] for row in rows.tolist()], dtype=np.int64)

    def is_equation(self, rows: Indices) -> Integers:
        return (rows < 2 * self.n) & (rows >= self._free)

    def odd_tilts(self, row: int) -> int:
        """A bit for each vertex at which the row's tilt is odd."""
        if row not in self._odd_tilts:
            self._odd_tilts[row] = int.from_bytes(np.packbits(self._tilt(row) & 1).tobytes())
        return self._odd_tilts[row]

    def _tilt(self, row: int) -> Indices:
        """The p for which the row less Σ p(v)·out(v) is symmetric, if there is such a p."""
        p, definition = np.zeros(self.n, dtype=np.int64), self.definitions.get(row)
        if definition is None:
            p[row % self.n] = 1 + row // self.n
        elif isinstance(definition, Sum):
            _, parts, multipliers = definition
            plain = parts < 2 * self.n
            np.add.at(p, parts[plain] % self.n, multipliers[plain] * (1 + parts[plain] // self.n))
            for part, multiplier in zip(parts[~plain].tolist(), multipliers[~plain], strict=True):
                p += multiplier * self._tilt(part)
            p //= definition.divisor
        else:
            p[definition] = 1
        return p

    def with_parts(self, rows: Iterable[int]) -> set[int]:
        """These rows, the degrees, and all rows that they are sums of."""
        used = {*rows, *range(2 * self.n)}
        for row, definition in reversed(self.definitions.items()):
            if row in used and isinstance(definition, Sum):
                used.update(definition.rows.tolist())
        return used

    def keep_only(self, rows: Iterable[int]) -> None:
        """Most rows serve one node and never again. Their numbers are not given out twice."""
        used = self.with_parts(rows)
        self.definitions = {row: part for row, part in self.definitions.items() if row in used}
        self._known = {key: row for key, row in self._known.items() if row in used}
        self.bytes_held = sum(_ROW_BYTES + len(key) for key in self._known)
        self._forget()

    def use(self, arcs: Arcs) -> None:
        self.arcs = arcs
        self._forget()

    def _forget(self) -> None:
        self._places: dict[int, Indices] = {}  # for each row, the arcs with a coefficient
        self._values: dict[int, Indices] = {}
        self._odd_tilts: dict[int, int] = {}
        self._remembered = 0

    def matrix(self, rows: Sequence[int] | Indices) -> Matrix:
        if self._remembered > self._most_remembered:
            self._forget()
        wanted = np.asarray(rows).tolist()
        self._work_out(wanted)
        matrix = self._stacked(wanted)
        self._most_remembered = max(self._most_remembered, _REMEMBERED_MATRICES * matrix.nnz)
        return matrix

    def _stacked(self, rows: list[int]) -> Matrix:
        places = [_NO_PLACES, *map(self._places.__getitem__, rows)]
        values = np.concatenate([_NO_VALUES, *map(self._values.__getitem__, rows)])
        starts = np.fromiter(map(len, places), np.int32).cumsum(dtype=np.int32)
        return csr_array((values, np.concatenate(places), starts), (len(rows), len(self.arcs)))

    def _work_out(self, rows: list[int]) -> None:
        """The coefficients of these rows and of those that they rest on, rank by rank."""
        missing = set(rows).difference(self._places)
        waiting = list(missing)
        while waiting:
            if isinstance(total := self.definitions.get(waiting.pop()), Sum):
                parts = set(total.rows.tolist()).difference(self._places) - missing
                missing |= parts
                waiting += parts
        rank = self._rank.__getitem__
        for level, group in groupby(sorted(missing, key=rank), rank):
            if level:
                self._work_out_sums(list(group))
            else:
                for row in group:
                    self._remember(row, *self._plain(row))

    def _remember(self, row: int, places: Indices, values: Indices) -> None:
        self._places[row], self._values[row] = places.astype(np.int32, copy=False), values
        self._remembered += len(places)

    def _plain(self, row: int) -> tuple[Indices, Indices]:
        arcs, n = self.arcs, self.n
        if n <= row < 2 * n:
            places = np.concatenate([arcs.leaving[row - n], arcs.entering[row - n]])
            return places, np.where(arcs.tails[places] == row - n, 1, -1)
        if row < n:
            places = arcs.leaving[row]
        else:
            members, outside = np.asarray(self.definitions[row]), np.ones(n, dtype=bool)
            outside[members] = False
            places = np.concatenate([arcs.leaving[v] for v in members.tolist()])
            places = places[outside[arcs.heads[places]]]
        return places, np.ones(len(places), dtype=np.int64)

    def _work_out_sums(self, rows: list[int]) -> None:
        divisors, parts, multipliers = zip(*(self.definitions[row] for row in rows), strict=True)
        used, columns = np.unique(np.concatenate(parts), return_inverse=True)
        entries = np.concatenate(multipliers), columns, np.cumsum([0, *map(len, parts)])
        totals = csr_array(entries, (len(rows), len(used))) @ self._stacked(used.tolist())
        totals.data = -(-totals.data // np.repeat(divisors, np.diff(totals.indptr)))
        totals.eliminate_zeros()
        for row, (start, stop) in zip(rows, pairwise(totals.indptr.tolist()), strict=True):
            self._remember(row, totals.indices[start:stop], totals.data[start:stop])


def stacked(top: Matrix, bottom: Matrix) -> Matrix:
    data, places = np.append(top.data, bottom.data), np.append(top.indices, bottom.indices)
    starts = np.append(top.indptr, top.indptr[-1] + bottom.indptr[1:])
    return csr_array((data, places, starts), (len(starts) - 1, top.shape[1]))


def smaller_side(n: int, members: Iterable[int]) -> Indices:
    side = sorted(members)
    if 2 * len(side) + (side[0] > 0) > n:
        side = sorted(set(range(n)).difference(side))
    return np.array(side, dtype=np.int32)
