"""The two questions that the search answers: how good is this walk, and is there one at all?"""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from atsp_verified import events
from atsp_verified.exact.arcs import Arcs
from atsp_verified.exact.ascent import Ascent
from atsp_verified.exact.duals import Proof, compact
from atsp_verified.exact.formulation import FEW_VERTICES, Routes, Tours
from atsp_verified.exact.opening import FirstDual, Opening
from atsp_verified.exact.relaxation import TOLERANCE, Start
from atsp_verified.exact.rows import Pool, Sum
from atsp_verified.exact.search import BranchAndCut
from atsp_verified.exact.tree import bound_of, written
from atsp_verified.graphs.digraph import Digraph, Floats, Indices
from atsp_verified.graphs.euler import starting_at
from atsp_verified.model.control import Control
from invariants.certificate import Combination, Leaf, LpCertificate, Search, SetRow
from invariants.files import MAX_BYTES

DEFAULT_WORK = 5_000_000

_ARCS_PER_VERTEX = 60  # that a first attempt keeps
_FEW_ARCS = 30_000
_MAX_ARCS = 2_000_000
_MAX_ROOM = 100 << 20  # bytes
_ASCENT_ROUNDS = 60
_ROUTING_WORK = 3 * DEFAULT_WORK // 5  # capacity rows are dense, so each step takes longer

# Hears the tails, heads and flows of each x, and returns the cost of the best walk that it knows.
Guess = Callable[[Indices, Indices, Floats], int]


class Searched(NamedTuple):
    walk: list[int] | None = None  # if one turned up that is cheaper than the given one
    search: Search | None = None
    bound: int = 0  # what the search proves, in the units of the graph's costs


def prove(
    graph: Digraph,
    tours: Tours,
    lp: LpCertificate,
    walk: list[int],
    known: int,
    control: Control,
    guess: Guess | None = None,
) -> Searched:
    """A bound above the known one, and a cheaper walk if one turns up.

    The same arguments give the same result, unless the clock or the user ends the search.
    """
    control.allow(DEFAULT_WORK)
    control.spend(len(graph.costs) / 20)
    return _raise_bound(Opening(graph, tours, FirstDual.of(graph, lp)), walk, known, control, guess)


def prove_routes(legs: Digraph, routes: Routes, walk: list[int], control: Control) -> Searched:
    """As `prove`, but the first dual comes from an ascent."""
    used = [legs.arc(*link) for link in pairwise(walk)]
    ascent = Ascent(legs, compact(legs.costs // (legs.cost_step or 1)), routes.demands, used)
    control.allow(inf)
    with control.stoppable():
        ascent.run(min(legs.n, _ASCENT_ROUNDS * (2 if control.exact else 1)), control)
    # A few customers get far more work, so that their proof is finished.
    work = 20 * DEFAULT_WORK if legs.n <= FEW_VERTICES else _ROUTING_WORK
    control.allow(work - control.spent)
    return _raise_bound(Opening(legs, routes, ascent.dual()), walk, 0, control)


def _raise_bound(
    opening: Opening, walk: list[int], known: int, control: Control, guess: Guess | None = None
) -> Searched:
    graph, unit = opening.graph, opening.graph.cost_step or 1
    best, cost, bound = Searched(), graph.walk_cost(walk) // unit, known // unit

    def report(search: BranchAndCut, reached: int) -> None:
        control.report((search.target if search.walk else cost) * unit, reached * unit)
        shown = (Decimal(x or 0) / control.denominator for x in (control.bound, control.cost))
        events.progress("bound {:.8g}, cost {:.8g}, {} nodes".format(*shown, search.nodes))

    def guessing(arcs: Arcs, x: Floats) -> int:
        nonlocal cost
        if guess is not None:
            used = np.flatnonzero(x > TOLERANCE)
            cost = min(cost, guess(arcs.tails[used], arcs.heads[used], x[used]) // unit)
        return cost

    # A poor walk rules out few arcs. So aim lower at first, and higher once that is proved.
    arcs, finished = max(_FEW_ARCS, _ARCS_PER_VERTEX * graph.n), True
    with control.stoppable():
        while finished and bound < cost and arcs <= _MAX_ARCS:
            target, arcs = opening.target(cost, arcs), 3 * arcs
            if target <= bound or opening.arcs_left(target) > _MAX_ARCS:
                continue
            search = BranchAndCut(opening.start(target), opening.tours, control, _room(graph))
            search.guess = guessing
            search.run(report)
            if search.walk is not None:
                best = best._replace(walk=starting_at(search.walk, walk[0]))
            if search.target < target:
                cost = search.target
            reached = bound_of(search.root, search.target)
            if reached > bound:
                proof = written(search.root, search.fixes, search.pool, reached)
                bound, best = reached, best._replace(search=proof, bound=reached * unit)
            finished = reached == search.target
    return best


def decide(graph: Digraph, tours: Tours, control: Control) -> Searched:
    """A walk that visits each vertex (or customer) once, or a proof that there is none, or neither.

    The proof takes all costs as 0 and has the bound 1. The limits begin to count only after the
    LP with its set rows is solved, so the plain reasons are found at any size.
    """
    count = len(graph.costs)
    zeros = np.zeros(count, dtype=np.int64)
    arcs = Arcs.of(graph, np.arange(count), zeros, zeros + 1, tours.ends)
    if trap := _trap(arcs):
        leaf = Leaf(Combination(1, (2 * graph.n,), (1,)))
        return Searched(None, Search(1, (SetRow(trap),), (), (leaf,)), 1)
    pool = Pool(arcs, tours.free_degrees(graph.n), tours.exits)
    nothing = Proof(Sum(1, zeros[:0], zeros[:0]), 0)
    start = Start(pool, 1, nothing, np.random.default_rng(0).permutation(count))
    search, time_limit = BranchAndCut(start, tours, control, _room(graph)), control.time_limit

    def begin_counting() -> None:
        control.allow(DEFAULT_WORK)
        control.time_limit = time_limit

    control.work = control.time_limit = inf
    search.after_first_lp = begin_counting
    search.run(lambda search, _: events.progress(f"{search.nodes} nodes"))
    control.time_limit = time_limit
    if search.walk is None and bound_of(search.root, 1) == 1:
        return Searched(None, written(search.root, [], search.pool, 1), 1)
    return Searched(search.walk)


def _room(graph: Digraph) -> int:
    """Half of what the instance leaves of a certificate's bytes; the derivation needs some too."""
    sample = graph.costs[:: 1 + len(graph.costs) // 10_000].tolist()
    digits = sum(cost.bit_length() for cost in sample) * 0.302 / max(1, len(sample))
    instance = len(graph.costs) * (digits + (2 if graph.is_complete else 8))
    return min(_MAX_ROOM, int(MAX_BYTES - instance) // 2)


def _trap(arcs: Arcs) -> tuple[int, ...]:
    """A set of some vertices, not all, that no arc leaves; empty if there is none."""
    pattern = csr_array((np.ones(len(arcs)), (arcs.tails, arcs.heads)), shape=(arcs.n, arcs.n))
    count, label = connected_components(pattern, connection="strong")
    if count == 1:
        return ()
    left = label[arcs.tails][label[arcs.tails] != label[arcs.heads]]
    return tuple(np.flatnonzero(label == np.setdiff1d(label, left)[0]).tolist())
