"""The input graph as arrays, for the stages that look at every arc."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from invariants.certificate import Graph

Indices = NDArray[np.integer[Any]]
Integers = NDArray[Any]  # int64 where that is safe, Python integers otherwise
Floats = NDArray[np.float64]

INT64_SAFE = 1 << 62


class Digraph:
    """Arcs sorted by tail, then head, with exact integer costs. No loops, no parallel arcs."""

    def __init__(self, n: int, tails: Indices, heads: Indices, costs: Integers) -> None:
        self.n = n
        self.tails = tails
        self.heads = heads
        self.costs = costs
        self.first: Indices = np.searchsorted(tails, np.arange(n + 1, dtype=tails.dtype))

    @classmethod
    def of(cls, graph: Graph) -> "Digraph":
        n = len(graph.rows)
        everyone = np.arange(n, dtype=np.int32)
        tails = np.repeat(everyone, [len(row.costs) for row in graph.rows])
        heads = [
            np.delete(everyone, v) if row.heads is None else np.array(row.heads, dtype=np.int32)
            for v, row in enumerate(graph.rows)
            if row.costs
        ]
        largest = max((max(row.costs) for row in graph.rows if row.costs), default=0)
        values = chain.from_iterable(row.costs for row in graph.rows)
        costs = np.fromiter(values, exact_dtype(largest), len(tails))
        return cls(n, tails, np.concatenate([everyone[:0], *heads]), costs)

    @classmethod
    def of_table(cls, table: Integers) -> "Digraph":
        """A negative entry is no arc, and the diagonal does not count."""
        present, everyone = table >= 0, np.arange(len(table), dtype=np.int32)
        np.fill_diagonal(present, False)
        tails = np.repeat(everyone, present.sum(axis=1))
        heads = np.broadcast_to(everyone, table.shape)[present]
        costs = table[present].astype(exact_dtype(int(table.max())), copy=False)
        return cls(len(table), tails, heads, costs)

    @property
    def is_complete(self) -> bool:
        return len(self.heads) == self.n * (self.n - 1)

    @property
    def is_sparse(self) -> bool:
        """Few enough arcs for all to go into the LP at once."""
        return len(self.heads) <= 12 * self.n

    @cached_property
    def largest_cost(self) -> int:
        return int(self.costs.max(initial=0))

    @cached_property
    def cost_step(self) -> int:
        """Every walk costs a multiple of this. It is 0 only if all arcs are free."""
        return int(np.gcd.reduce(self.costs, initial=0))

    @property
    def slopes(self) -> Integers | None:
        """Each arc's cost less that of its reverse, if every cycle costs the same both ways.

        That is found for symmetric costs, and in a complete graph also for differences of heights.
        """
        if self.is_complete and self.n > 2:  # one triangle usually settles it, and takes no memory
            triangle = [0, self.n // 2, self.n - 1, 0]
            if self.walk_cost(triangle) != self.walk_cost(triangle[::-1]):
                return None
        reverse = np.argsort(self.heads.astype(np.min_scalar_type(self.n)), kind="stable")
        if (self.heads[reverse] != self.tails).any() or (self.tails[reverse] != self.heads).any():
            return None
        slopes, height = self.costs - self.costs[reverse], np.zeros(self.n, dtype=self.costs.dtype)
        if self.is_complete:
            height[1:] = slopes[self.leaving(0)]
        return None if (slopes != height[self.heads] - height[self.tails]).any() else slopes

    def leaving(self, vertex: int) -> slice:
        return slice(self.first[vertex], self.first[vertex + 1])

    def find(self, tail: int, head: int) -> int | None:
        """The position of the arc, if there is one."""
        first, heads = self.first.data, self.heads.data  # far quicker than NumPy for single items
        stop = first[tail + 1]
        arc = bisect_left(heads, head, first[tail], stop)
        return arc if arc < stop and heads[arc] == head else None

    def arc(self, tail: int, head: int) -> int:
        arc = self.find(tail, head)
        if arc is None:
            raise KeyError((tail, head))
        return arc

    def walk_cost(self, walk: Sequence[int]) -> int:
        return sum(int(self.costs[self.arc(walk[i], walk[i + 1])]) for i in range(len(walk) - 1))

    def pattern(self) -> "csr_array[np.float64]":
        """Ones in place of the costs: SciPy's graph routines would drop or round those."""
        return csr_array((np.ones(len(self.heads)), self.heads, self.first), shape=(self.n, self.n))


def next_multiple(bound: Fraction, step: int) -> int:
    """A lower bound, raised to a cost that a solution can have."""
    return ceil(bound / (step or 1)) * (step or 1)


def exact_dtype(largest: int) -> Any:
    """The fastest array type that holds integers up to this size, with room for one addition."""
    return np.int64 if largest < INT64_SAFE else object
