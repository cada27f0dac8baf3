"""LP (1), exactly: cuts and arcs are generated in doubles, and then in rationals."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

import numpy as np

from atsp_verified import events
from atsp_verified.graphs.connectivity import spanning_arcs
from atsp_verified.graphs.digraph import Digraph, Indices, Integers
from atsp_verified.lp.assignment import patched_assignment
from atsp_verified.lp.dead_ends import dead_ends
from atsp_verified.lp.generation import generate
from atsp_verified.lp.hints import TreeCuts, first_arcs
from atsp_verified.lp.master import Master
from atsp_verified.lp.pricing import Pricer, guide_costs, reduced_cost_rows, violated_arcs
from atsp_verified.lp.separation import violated_cuts
from atsp_verified.lp.support import TOLERANCE, UNIT, in_units, support_of
from atsp_verified.lp.uncross import laminar_dual
from invariants.certificate import Dual, Ends, LpCertificate

_LARGE = 2000  # vertices; from here on, a sparse LP is estimated before it is solved
_ROUGH_UNIT, _ROUGH_DEMAND = 256, 506  # an estimate must miss a cut by about 1%
_ROUGH_ROUNDS = 12
_FEW_CUTS = 300  # vertices for each new cut, at which the rough rounds end
_LAST_EFFORT = 4


def solve_lp(
    graph: Digraph,
    ends: Ends | None = None,
    once: bool = False,
    feasible_arcs: Sequence[int] | None = None,
) -> LpCertificate:
    """An optimal x and an optimal laminar dual. The LP must be feasible.

    With `once`, every degree is fixed to 1; then a graph with missing arcs needs `feasible_arcs`,
    on which the LP has a solution.
    """
    if graph.n == 1:
        return LpCertificate(1, (), Dual(1, (0,), (0,), (0,), ()))
    if once and ends is None and (patched := patched_assignment(graph)):
        return patched
    costs = guide_costs(graph)
    master = Master(graph, costs, ends, once)
    pricer = tree = None
    if graph.is_sparse:
        master.add_arcs(np.arange(len(costs)))
        master.add_cuts(_as_rows(graph.n, dead_ends(graph), ends))
        if graph.n >= _LARGE:
            _generate_roughly(master, ends)
    else:
        pricer = Pricer(graph, costs)
        arcs, clusters = first_arcs(graph, costs)
        master.add_arcs(np.append(arcs, feasible_arcs or spanning_arcs(graph, ends)))
        master.add_cuts(_as_rows(graph.n, clusters, ends))
        tree = TreeCuts(graph, master.arcs, costs)
    arcs_were_missing = True

    def in_doubles() -> int:
        nonlocal arcs_were_missing
        x, duals = master.solve()
        cuts = _cuts(master, in_units(x), 2 * UNIT - TOLERANCE, ends)
        if tree and cuts:
            sides = tree.violated(graph.tails[master.arcs], graph.heads[master.arcs], x)
            cuts += _as_rows(graph.n, sides, ends)
        arcs = master.arcs[:0]
        # Pricing looks at every arc, so once it finds nothing it waits for the cuts to run out.
        if pricer and (arcs_were_missing or not cuts):
            arcs = pricer.improving_arcs(duals, master.cuts)
        master.drop_idle_cuts()
        arcs_were_missing = (added := master.add_arcs(arcs)) > 0
        return added + master.add_cuts(cuts)

    def exactly() -> tuple[LpCertificate, int]:
        x, duals = master.solve_exactly()
        dual = laminar_dual(graph.n, duals, master.cuts, ends, once)
        lp = LpCertificate(x.denominator, support_of(graph, master.arcs, x.numerators), dual)
        cuts = _cuts(master, x.numerators, 2 * x.denominator, ends)
        arcs = violated_arcs(graph, reduced_cost_rows(graph, dual) if pricer else ())
        return lp, master.add_cuts(cuts) + master.add_arcs(arcs)

    return generate(in_doubles, exactly)


def lp_value(graph: Digraph, lp: LpCertificate) -> Fraction:
    """c · x, in the units of the graph's integer costs."""
    total = sum(graph.walk_cost((tail, head)) * flow for tail, head, flow in lp.support)
    return Fraction(total, lp.flow_unit)


def _generate_roughly(master: Master, ends: Ends | None) -> None:
    """Find most cuts, and a basis that is nearly optimal, without a simplex step."""
    for rounds in range(_ROUGH_ROUNDS):
        events.progress(f"estimate {rounds + 1}, {len(master.cuts)} cuts")
        flows = np.rint(master.estimate() * _ROUGH_UNIT).astype(np.int64)
        if master.add_cuts(_cuts(master, flows, _ROUGH_DEMAND, ends)) * _FEW_CUTS < master.graph.n:
            break
    master.estimate(_LAST_EFFORT)
    master.start_from_estimate()


def _cuts(master: Master, flows: Integers, demand: int, ends: Ends | None) -> list[Indices]:
    """Violated cuts. The ends of a path count as one vertex, its start."""
    n = master.graph.n
    same = {} if ends is None else {ends.end: ends.start}
    arcs = (
        (same.get(u, u), same.get(v, v), flow)
        for u, v, flow in support_of(master.graph, master.arcs, flows)
    )
    sides = violated_cuts(n, arcs, demand)
    if ends is not None:
        sides = [[*side, ends.end] if ends.start in side else side for side in sides]
    return _as_rows(n, sides, ends)


def _as_rows(n: int, sides: Iterable[Indices | list[int]], ends: Ends | None) -> list[Indices]:
    """Each cut as its smaller side; for a path, as the side without s and t, if it has one."""
    cuts: list[Indices] = []
    for side in sides:
        inside = np.zeros(n, dtype=bool)
        inside[side] = True
        if ends is None:
            cuts.append(np.flatnonzero(inside != (2 * len(side) > n)))
        elif inside[ends.start] == inside[ends.end]:
            cuts.append(np.flatnonzero(inside != inside[ends.start]))
    return cuts
