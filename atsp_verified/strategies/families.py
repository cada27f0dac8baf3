"""Laminar instances (the paper's section 2.1)."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from hypothesis import strategies as st

from atsp_verified.graphs.components import reachable
from atsp_verified.strategies.choices import WEIGHT_PALETTES, below, chance, pick, size
from atsp_verified.strategies.circulations import Circulation


@dataclass(frozen=True)
class LaminarInstance:
    """(G, 𝓛, x, y) on the vertices 0, 1, …, numbered so that each set is a range.

    Attributes
    ----------
    flow_unit, arcs
        The support of x as sorted (tail, head, flow), with x = flow / flow_unit.
    vertex_weights
        y of each single vertex.
    sets
        (start, stop, y) with y > 0 for each set of two or more vertices, outer sets first.
    """

    flow_unit: int
    arcs: tuple[tuple[int, int, int], ...]
    vertex_weights: tuple[int, ...]
    sets: tuple[tuple[int, int, int], ...] = ()

    def cost(self, tail: int, head: int) -> int:
        """The total weight of the sets, single vertices included, that hold exactly one end."""
        crossed = (
            y for start, stop, y in self.sets if (start <= tail < stop) != (start <= head < stop)
        )
        return self.vertex_weights[tail] + self.vertex_weights[head] + sum(crossed)


@st.composite
def laminar_instances(
    draw: st.DrawFn, *, min_vertices: int = 1, max_vertices: int = 14, strong: bool = True
) -> LaminarInstance:
    """An x that meets all cuts, with x(δ(L)) = 2 wherever y_L > 0. So x and y are both optimal.

    x need not be a mean of tours. Weights range from 0 to 10^30.

    Parameters
    ----------
    strong
        Whether each set must be strongly connected in the support, as the paper assumes.

    Returns
    -------
    SearchStrategy[LaminarInstance]
        The support of x, and the weights y of vertices and sets.

    Examples
    --------
    >>> from hypothesis import find
    >>> len(find(laminar_instances(min_vertices=2), lambda instance: True).vertex_weights)
    2

    References
    ----------
    Section 2.1 of the paper, and proofs_notes/laminar.md.
    """
    n = size(draw, min_vertices, max_vertices)
    if n > 2 and chance(draw, 3):
        return _two_way_ring(draw, n)
    return draw_instance(draw, n, set_chance=pick(draw, (10, 10, 5)), strong=strong)


def _two_way_ring(draw: st.DrawFn, n: int) -> LaminarInstance:
    """x is ½ both ways round, so any stretch is a tight set. Tours walk much of it twice."""
    palette, sets, start = pick(draw, WEIGHT_PALETTES), [], 0
    while (stop := start + 2 + below(draw, 3)) < n:
        sets.append((start, stop, max(1, pick(draw, palette))))
        start = stop
    arcs = sorted((v, (v + step) % n, 1) for v in range(n) for step in (1, -1))
    weights = tuple(pick(draw, palette) for _ in range(n))
    return LaminarInstance(2, tuple(arcs), weights, tuple(sets))


def draw_instance(
    draw: st.DrawFn,
    n: int,
    set_chance: int,
    strong: bool = True,
    tight_vertices: bool = True,
    junctions: bool = True,
) -> LaminarInstance:
    x = Circulation(draw, n, junctions)
    palette = pick(draw, WEIGHT_PALETTES)
    weights = tuple(
        pick(draw, palette) if inflow == x.unit or not tight_vertices else 0
        for inflow in inflows(n, ((*link, flow) for link, flow in x.flows.items()))
    )
    sets = tuple(
        (subset.start, subset.stop, max(1, pick(draw, palette)))
        for subset in x.tight
        if (not strong or is_strong(subset, x.flows)) and chance(draw, set_chance)
    )
    arcs = tuple((tail, head, flow) for (tail, head), flow in sorted(x.flows.items()))
    return LaminarInstance(x.unit, arcs, weights, sets)


def inflows(n: int, arcs: Iterable[tuple[int, int, int]]) -> list[int]:
    totals: Counter[int] = Counter()
    for _, head, flow in arcs:
        totals[head] += flow
    return [totals[v] for v in range(n)]


def is_strong(vertices: range, links: Collection[tuple[int, int]]) -> bool:
    inner = [(u, v) for u, v in links if u in vertices and v in vertices]
    onwards = reachable(vertices.start, lambda vertex: (v for u, v in inner if u == vertex))
    backwards = reachable(vertices.start, lambda vertex: (u for u, v in inner if v == vertex))
    return len(onwards & backwards) == len(vertices)
