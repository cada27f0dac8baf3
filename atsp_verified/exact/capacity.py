"""Sets of customers that fewer vehicles leave than their demand needs.

Finding the worst one is NP-hard, so this is a heuristic. Sets grow greedily from some customers, or
are made of sets that have been of use, and are then improved by adding or dropping one customer at
a time. If x is integral, the components without the depot are its routes and subtours, so then no
violation is missed.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from atsp_verified.exact.demands import Demands
from atsp_verified.exact.parity import best_unlike
from atsp_verified.exact.sets import PAIR, Cluster
from atsp_verified.graphs.digraph import Floats, Indices

Members = NDArray[np.bool_]  # a row for each set of customers, and a column for each vertex

_GRID = 2.0**-20  # flows are multiples of this, so that single precision sums them exactly
_SEEDS = 12
_GROWN = 300
_REUSED = 80
_FLIPS = 10
_MIN_VIOLATION = 0.01
_NEARLY_TIGHT = 0.3
_MAX_OVERLAP = 0.97
_COUNT = 100
_BRANCHABLE = 30


class LoadedSupport:
    """As `Support`, for routing. Loads count in vehicles."""

    def __init__(
        self,
        demands: Demands,
        tails: Indices,
        heads: Indices,
        x: Floats,
        useful: Members,
        random: np.random.Generator,
    ) -> None:
        n, used = demands.n, np.flatnonzero((x > _GRID) & (tails > 0) & (heads > 0))
        flow = np.zeros((n, n), dtype=np.float32)
        flow[tails[used], heads[used]] = np.rint(x[used] / _GRID) * _GRID
        self._demands, self._between = demands, flow + flow.T
        self._shares = demands.shares(random)
        self._sparse = csr_array(self._between)
        grown, branchable = self._grown(1 + random.permutation(n - 1)[:_SEEDS], random)
        found = self._improved(np.vstack([grown, _recombined(useful, random)]))
        violation = _vehicles(self._load(found)) - self._outflow(found)
        tight = found[(violation < _MIN_VIOLATION) & (violation > -_NEARLY_TIGHT)][:_COUNT]
        label = connected_components(self._sparse, directed=False)[1]
        parts = label == np.unique(label[1:])[:, None]
        self.clusters = self._clusters(_distinct(np.vstack([parts, tight, branchable])))
        self.pairs = np.argwhere(np.triu(self._between) > PAIR).tolist()
        self.violated = _lists(_varied(found, violation))
        self.violated += [c.members for c in self.clusters if c.slack < -_MIN_VIOLATION]
        self.work = 2500 + 30 * n + len(found) * n / 4

    def _clusters(self, sets: Members) -> list[Cluster]:
        """Their slack is from the exact loads."""
        pairs = zip(self._outflow(sets).tolist(), _lists(sets), strict=True)
        return [Cluster(out, out - self._demands.vehicles(some), some) for out, some in pairs]

    def _load(self, sets: Members) -> Floats:
        return np.asarray((sets * self._shares).sum(axis=1))

    def _attachment(self, sets: Members) -> Floats:
        """For each set and vertex, the flow between the two, in either direction."""
        return np.asarray((self._sparse @ sets.T.astype(np.float32)).T)

    def _outflow(self, sets: Members) -> Floats:
        """Each member is left once, and what does not stay inside leaves the set."""
        inside = (self._attachment(sets) * sets).sum(axis=1, dtype=np.float64) / 2
        return np.asarray(sets.sum(axis=1) - inside)

    def _grown(self, seeds: Indices, random: np.random.Generator) -> tuple[Members, Members]:
        """From each seed, take in the best attached customer again and again.

        Returns the most violated sets on the way, and some with a slack near ½, to branch on.
        """
        n, each = len(self._shares), np.arange(len(seeds))
        greed = random.uniform(0, 1, (len(seeds), 1))
        taste = (greed * self._shares + random.uniform(0, 0.01, (len(seeds), n))).astype(np.float32)
        appeal = taste.copy()
        appeal[:, 0] = -np.inf
        order, joined = np.empty((n - 1, len(seeds)), np.intp), np.empty((n - 1, len(seeds)))
        for step in range(n - 1):
            order[step] = taken = appeal.argmax(axis=1) if step else seeds
            joined[step] = appeal[each, taken]
            appeal[each, taken] = -np.inf
            appeal += self._between[taken]
        outflow = np.cumsum(1 - joined + taste[each, order], axis=0)
        load = np.cumsum(self._shares[order], axis=0)
        needed = _vehicles(load)
        rank = np.full((len(seeds), n), n)
        rank[each, order] = np.arange(n - 1)[:, None]
        # Of the prefixes that need equally many vehicles, only the best is kept.
        merit = (needed - outflow - (needed - load) / 10).ravel()
        group = (needed * len(seeds) + each).ravel()
        ranked = np.argsort(-merit, kind="stable")
        best = ranked[np.sort(np.unique(group[ranked], return_index=True)[1])]
        off = abs(outflow - needed - 0.5) - np.minimum(load, 3) / 20
        off[0] = np.inf
        halves = np.argsort(off.ravel(), kind="stable")[:_BRANCHABLE]

        def prefixes(places: Indices) -> Members:
            steps, seed = np.divmod(places, len(seeds))
            return _distinct(rank[seed] <= steps[:, None])

        return prefixes(best[: 3 * _GROWN])[:_GROWN], prefixes(halves)

    def _improved(self, sets: Members) -> Members:
        """Add or drop one customer at a time, while that raises the violation."""
        attached, load = self._attachment(sets), self._load(sets)
        active = np.arange(len(sets))
        for _ in range(_FLIPS):
            sign = 1 - 2 * sets[active]
            now = load[active, None]
            gain = _vehicles(now + sign * self._shares) - _vehicles(now)
            gain += sign * (attached[active] - 1)
            gain[:, 0] = 0
            gain[sets[active].sum(axis=1) <= 2] *= 0
            flipped = gain.argmax(axis=1)
            better = np.flatnonzero(gain[np.arange(len(active)), flipped] > 1e-4)
            if not len(better):
                break
            active, flipped, step = active[better], flipped[better], sign[better, flipped[better]]
            sets[active, flipped] ^= True
            load[active] += step * self._shares[flipped]
            attached[active] += step[:, None] * self._between[flipped]
        return _distinct(sets)


def _vehicles(load: Floats) -> Floats:
    return np.asarray(np.ceil(load - 1e-9).clip(1))


def _varied(sets: Members, violation: Floats) -> Members:
    """The deepest cuts for their size, without any that nearly repeats a better one."""
    sets, violation = sets[violation > _MIN_VIOLATION], violation[violation > _MIN_VIOLATION]
    counts = sets.astype(np.float32)
    size = counts.sum(axis=1)
    similar = counts @ counts.T > _MAX_OVERLAP * np.maximum.outer(size, size)
    return sets[best_unlike(violation / np.sqrt(np.sqrt(size)), similar, _COUNT)]


def _recombined(sets: Members, random: np.random.Generator) -> Members:
    """Some of the sets, and unions and intersections of them."""
    if not len(sets):
        return sets
    first, second = sets[random.integers(0, len(sets), (2, _REUSED))]
    made = np.vstack([first, first | second, first & second])
    return _distinct(made[made.any(axis=1)])


def as_members(n: int, sides: Sequence[Sequence[int] | Indices]) -> Members:
    """Of each set and its complement, the one without the depot."""
    sets = np.zeros((len(sides), n), dtype=bool)
    for row, side in zip(sets, sides, strict=True):
        row[side] = True
    return _distinct(sets ^ sets[:, :1])


def _distinct(sets: Members) -> Members:
    first = {row.tobytes(): i for i, row in reversed(list(enumerate(sets)))}
    return sets[sorted(first.values())]


def _lists(sets: Members) -> list[list[int]]:
    return [np.flatnonzero(row).tolist() for row in sets]
