"""First tours for the population: greedy on the LP's solution, with noise."""

import numpy as np

from atsp_verified.improve.compiled import Array, Legs, kernel, leg_cost
from atsp_verified.improve.nearest import Pairs

# The least and the most noise. A small instance needs variety; a large one has no time to undo it.
_NOISE, _LOW_NOISE = (2, 16), (1, 4)
_LARGE, _HUGE = 2000, 3000  # vertices; beyond the second, the noise falls as they grow


def random_tour(
    legs: Legs,
    promising: Pairs,
    random: np.random.Generator,
    limits: tuple[float, float] | None = None,
) -> Array:
    reduced = promising.reduced
    typical = np.median(reduced[reduced > 0]) if (reduced > 0).any() else 1.0
    if limits is None:
        least, most = _NOISE if legs.n < _LARGE else _LOW_NOISE
        share = min(1, _HUGE / legs.n)
        limits = least * share, most * share
    noise = np.exp(random.uniform(*np.log(limits))) * random.random(len(reduced))
    ranking = np.argsort(np.where(reduced < 0, reduced, reduced / typical) + noise, kind="stable")
    tails, heads = (ends[ranking].astype(np.int64) for ends in promising[:2])
    mates, order = np.full(2 * legs.n, -1), np.zeros(legs.n, dtype=np.int64)
    far_port = np.arange(2 * legs.n) ^ 1
    _link_greedily(legs, tails, heads, mates, far_port)
    loose = random.permutation(np.flatnonzero(mates < 0))
    _chain_paths(legs, mates, far_port, loose if legs.symmetric else loose[loose & 1 > 0], order)
    return order


@kernel
def _link_greedily(legs: Legs, tails: Array, heads: Array, mates: Array, far_port: Array) -> None:
    """Take each leg that finds its ports free and closes no cycle."""
    for i in range(len(tails)):
        port, mate = 2 * tails[i], 2 * heads[i] + 1
        if legs.symmetric:
            port += mates[port] >= 0
            mate -= mates[mate] >= 0
        if mates[port] < 0 and mates[mate] < 0 and far_port[port] != mate:
            mates[port], mates[mate] = mate, port
            one, other = far_port[port], far_port[mate]
            far_port[one], far_port[other] = other, one


@kernel
def _chain_paths(legs: Legs, mates: Array, far_port: Array, entries: Array, order: Array) -> None:
    """Follow a path to its end, then go to the nearest entry of a path that is still left."""
    port, filled, left = entries[0], 0, len(entries)
    while left:
        entry = port
        while port >= 0:
            order[filled] = port >> 1
            filled += 1
            port = mates[port ^ 1]
        kept, least = 0, 8 * legs.missing
        for i in range(left):
            other = entries[i]
            if other != entry and other != far_port[entry]:
                entries[kept] = other
                kept += 1
                cost = leg_cost(legs, order[filled - 1], other >> 1)
                if cost < least:
                    port, least = other, cost
        left = kept
