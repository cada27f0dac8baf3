"""How many vehicles a set of customers needs: by its load, or by how few fit into one."""

from collections.abc import Sequence

import numpy as np

from atsp_verified.graphs.digraph import Floats, Indices, exact_dtype


class Demands:
    """Vertex 0 is the depot, and has the amount 0. No amount exceeds the capacity."""

    def __init__(self, amounts: list[int], capacity: int) -> None:
        self.capacity, self.n = capacity, len(amounts)
        self._exact = np.array(amounts, dtype=exact_dtype(sum(amounts)))
        # How many customers as large as this one fit into a vehicle. More than n is as good as n.
        self._fit = np.array([min(capacity // a, self.n) if a else self.n for a in amounts])
        by_load = np.array([amount / capacity for amount in amounts])
        by_count = ((self._fit <= fit) * (self._exact > 0) / fit for fit in np.unique(self._fit))
        self._shares = by_load, max(by_count, key=np.sum)

    def vehicles(self, side: Sequence[int] | Indices) -> int:
        """How many must cross the border of this set, whose vertices rise."""
        far = side if side[0] else np.setdiff1d(np.arange(self.n), side)
        by_count = -(-np.arange(1, len(far) + 1) // np.sort(self._fit[far]))
        return max(int(by_count.max()), -(-int(self._exact[far].sum()) // self.capacity))

    def shares(self, random: np.random.Generator) -> Floats:
        """Weights that sum to at most `vehicles` on any set. The heavier kind comes more often."""
        by_load, by_count = (float(shares.sum()) ** 6 for shares in self._shares)
        return np.asarray(self._shares[random.random() * (by_load + by_count) > by_load])
