"""Pairs built for branches that random ones hardly ever reach. Each comes with a light H."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from atsp_verified.strategies.families import LaminarInstance
from atsp_verified.strategies.multisets import Arcs
from atsp_verified.strategies.pairs import VertebratePair

Built = tuple[VertebratePair, Arcs]


def sum_of_walks(
    unit: int,
    closed_walks: Iterable[tuple[int, Sequence[int]]],
    weights: Sequence[int],
    sets: Iterable[tuple[int, int, int]] = (),
) -> LaminarInstance:
    """The instance whose x is the sum of closed walks, each given as (flow, vertices)."""
    flows: Counter[tuple[int, int]] = Counter()
    for flow, walk in closed_walks:
        for link in pairwise([*walk, walk[0]]):
            flows[link] += flow
    arcs = tuple((*link, flow) for link, flow in sorted(flows.items()))
    return LaminarInstance(unit, arcs, tuple(weights), tuple(sets))


def circuits_along(pair: VertebratePair, closed_walks: Iterable[Sequence[int]]) -> tuple[Arcs, ...]:
    number = {arc[:2]: i for i, arc in enumerate(pair.instance.arcs)}
    return tuple(tuple(number[link] for link in pairwise([*w, w[0]])) for w in closed_walks)


def arcs_along(pair: VertebratePair, *closed_walks: Sequence[int]) -> Arcs:
    return tuple(arc for circuit in circuits_along(pair, closed_walks) for arc in circuit)


def street(weights: Sequence[int]) -> Built:
    """Vertices in a row, with x = 1 both ways between neighbours. Covers fall into many pieces."""
    links = [(1, link) for link in pairwise(range(len(weights)))]
    return VertebratePair(sum_of_walks(1, links, weights), ()), ()


def ring(weights: Sequence[int]) -> Built:
    """Three or more vertices round a circle, with x = ½ both ways."""
    circle = range(len(weights))
    return VertebratePair(sum_of_walks(2, [(1, circle), (1, circle[::-1])], weights), ()), ()


def wheel(weights: Sequence[int]) -> Built:
    """A reroute in the lower layer, for a rim of len(weights) + 1 ≥ 3 vertices.

    x comes from 0 into the set of all other vertices, spread evenly over the rim, and goes on to
    the backbone at 1. So the rim's inflow is witness flow, and no copy gets a whole unit of it.
    """
    rim = range(2, len(weights) + 3)
    walks: list[tuple[int, Sequence[int]]] = [(10, (0, v, 1)) for v in rim]
    walks += (10 * len(weights), rim), (1, (1, 2))  # the latter makes the set strongly connected
    instance = sum_of_walks(10 * len(rim), walks, (1, 0, 0, *weights), [(1, rim.stop, 1)])
    pair = VertebratePair(instance, (1,))
    return pair, arcs_along(pair, rim)


def two_rings(first: Sequence[int], second: Sequence[int]) -> Built:
    """Ŵ ≠ W_i, although the anchor rule is in force. The two lists of weights are equally long.

    W_i is two rings A and R, joined by a circuit through their first vertices a and r. Most of x
    runs 0 → 1 → A → R → 0 over many spokes, so that no copy is an anchor. A trickle enters the set
    of all but 0 at r, and can reach the backbone at 1 only over r → a, which it fills. The arcs
    from A to R carry no witness flow, so no residual arc leads from R to A, and Ŵ = A.
    """
    k = len(first) + 1
    ring_a, ring_r = range(2, 2 + k), range(2 + k, 2 + 2 * k)
    walks: list[tuple[int, Sequence[int]]] = [(3, (0, 1, v, v + k)) for v in ring_a]
    walks += (1, (0, ring_r[0], ring_a[0], 1)), (3 * k - 2, ring_a), (3 * k - 2, ring_r)
    weights = (1, 1, 0, *first, 0, *second)
    pair = VertebratePair(sum_of_walks(3 * k + 1, walks, weights, [(1, ring_r.stop, 1)]), (1,))
    return pair, arcs_along(pair, ring_a, ring_r, (ring_a[0], ring_r[0]))


def hub(weights: Sequence[int]) -> Built:
    """(5) under strain: without the anchor rule, a cover can enter vertex 1 three times.

    Each of four or more vertices has most of its x on a way to the backbone, through a toll of its
    own. Thin circuits through 1 avoid the tolls, and a reroute of {0, 1} is repaired through 1 too.
    """
    k = len(weights)
    thin: list[Sequence[int]] = [(0, 1), (2, 0, 1), *((1, v) for v in range(2, k))]
    unit, root = 4 * len(thin), 2 * k
    walks = [(1, walk) for walk in thin]
    for v in range(k):
        used = sum(v in walk for walk in thin)
        walks += (unit - used, (v, k + v, root)), (used, (k + v, root))
    tolls = [2 * sum(weights) + 1] * k
    instance = sum_of_walks(unit, walks, (*weights, *tolls, 0))
    pair = VertebratePair(instance, tuple(range(k, root + 1)))
    return pair, arcs_along(pair, (0, 1))
