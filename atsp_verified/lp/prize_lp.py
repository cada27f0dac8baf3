"""The prize LP, exactly: constraints and arcs are generated in doubles, and then in rationals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from atsp_verified.graphs.digraph import Digraph, Indices, Integers, exact_dtype
from atsp_verified.lp.generation import generate
from atsp_verified.lp.pricing import Pricer, violated_arcs
from atsp_verified.lp.prize_cuts import violated_links
from atsp_verified.lp.prize_master import Members, Point, PrizeMaster
from atsp_verified.lp.support import TOLERANCE, in_units, support_of
from invariants.certificate import Amount, PrizeLp, SharedCut


def solve_prize_lp(graph: Digraph, root: int, penalties: Sequence[int]) -> PrizeLp:
    """An optimal primal and dual, in the units of the integer costs. The root has no penalty."""
    master = PrizeMaster(graph, penalties)
    pricer = Pricer(graph, master.guide_costs)
    master.add_arcs(pricer.first_arcs())

    def in_doubles() -> int:
        x, skips, duals = master.solve()
        support, visits = support_of(graph, master.arcs, in_units(x)), in_units(1 - skips).tolist()
        links = violated_links(master, root, support, visits, TOLERANCE)
        sets: list[Indices] = [np.array(members) for members in master.sets]
        arcs = pricer.improving_arcs(duals[: 2 * graph.n + len(sets)], sets)
        master.drop_idle()
        return master.add_links(links) + master.add_arcs(arcs)

    def exactly() -> tuple[PrizeLp, int]:
        lp = _certificate(master, root, master.solve_exactly())
        links = violated_links(master, root, lp.support, lp.visits, 0)
        arcs = violated_arcs(graph, _reduced_cost_rows(graph, lp))
        return lp, master.add_links(links) + master.add_arcs(arcs)

    return generate(in_doubles, exactly)


def _certificate(master: PrizeMaster, root: int, point: Point) -> PrizeLp:
    """A vertex's two degree rows give its potential, and the share of its singleton."""
    n, multipliers = master.graph.n, point.multipliers.tolist()
    shares: dict[Members, list[Amount]] = defaultdict(list)
    singletons = [(((v,), v), multipliers[v] + multipliers[n + v]) for v in range(n)]
    linked = zip(master.links, multipliers[2 * n + len(master.sets) :], strict=True)
    for (members, v), share in [*singletons, *linked]:
        if share:
            shares[members].append(Amount(v, share))
    cuts = tuple(SharedCut(members, tuple(sorted(shares[members]))) for members in sorted(shares))
    visits = [max(0, point.unit - skip) for skip in point.skips.tolist()]
    visits[root] = point.unit
    support, potentials = (
        support_of(master.graph, master.arcs, point.flows),
        tuple(multipliers[n : 2 * n]),
    )
    return PrizeLp(point.unit, support, tuple(visits), point.scale, potentials, cuts)


def _reduced_cost_rows(graph: Digraph, lp: PrizeLp) -> Iterator[tuple[int, Integers]]:
    """For each vertex, the exact reduced costs of the arcs that leave it."""
    weights = [sum(share for _, share in cut.shares) for cut in lp.cuts]
    largest = sum(weights) + 2 * max(map(abs, lp.potentials)) + lp.scale * (graph.largest_cost + 1)
    dtype = exact_dtype(largest)
    potentials = np.array(lp.potentials, dtype=dtype)
    around: list[list[tuple[Indices, int]]] = [[] for _ in range(graph.n)]
    for cut, weight in zip(lp.cuts, weights, strict=True):
        members = np.array(cut.members)
        for v in cut.members:
            around[v].append((members, weight))
    for tail in range(graph.n):
        prices = potentials + (sum(weight for _, weight in around[tail]) - lp.potentials[tail])
        for members, weight in around[tail]:
            prices[members] -= weight
        row = graph.leaving(tail)
        yield tail, graph.costs[row].astype(dtype) * lp.scale - prices[graph.heads[row]]
