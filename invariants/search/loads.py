"""What turns a search for a tour into a search for routes."""

from collections.abc import Sequence
from typing import NamedTuple

from invariants.certificate import Vertex


class Loads(NamedTuple):
    """Vertex 0 is the depot, which x may leave any number of times. The others are customers."""

    demands: Sequence[int]  # 0 for the depot
    capacity: int

    def exits(self, members: Sequence[Vertex]) -> int:
        """How often x must leave this set: once for each vehicle that the far side needs."""
        load = sum(self.demands[v] for v in members)
        if 0 in members:
            load = sum(self.demands) - load
        return max(1, -(-load // self.capacity))
