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
        far = set(range(len(self.demands))).difference(members) if 0 in members else members
        demands = sorted((self.demands[v] for v in far), reverse=True)
        needed = [1, -(-sum(demands) // self.capacity)]
        # The j largest demands are each at least d, so a vehicle takes at most Q // d of them.
        for j, demand in enumerate(demands, start=1):
            if 0 < demand <= self.capacity:
                needed.append(-(-j // (self.capacity // demand)))
        return max(needed)
