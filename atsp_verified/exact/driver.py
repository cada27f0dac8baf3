"""The two questions that the search answers: how good is this walk, and is there one at all?"""

from collections.abc import Callable
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from atsp_verified import events
from atsp_verified.exact.arcs import Arcs
from atsp_verified.exact.ascent import Ascent
from atsp_verified.exact.budget import DEFAULT_WORK, Budget, SpentError
from atsp_verified.exact.demands import Demands
from atsp_verified.exact.duals import Proof, compact
from atsp_verified.exact.opening import FirstDual, Opening, Start
from atsp_verified.exact.rows import Pool, Sum
from atsp_verified.exact.search import BranchAndCut
from atsp_verified.exact.tree import bound_of, written
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.graphs.euler import starting_at
from atsp_verified.lp import lp_value
from invariants.certificate import Combination, Ends, Leaf, LpCertificate, Search, SetRow
from invariants.files import MAX_BYTES

_MAX_DEFAULT_VERTICES = 2_000  # beyond, the default work ends before the first cuts pay
_ARCS_PER_VERTEX = 60  # that a first attempt keeps
_FEW_ARCS = 30_000
_MAX_ARCS = 2_000_000
_MAX_ROOM = 100 << 20  # bytes
_ASCENT_ROUNDS = 60
_ROUTING_WORK = 3 * DEFAULT_WORK // 5  # capacity rows are dense, so each step takes longer
_FEW_VERTICES = 11  # so few get far more work, so that their proof is finished


class Searched(NamedTuple):
    walk: list[int] | None
    search: Search | None
    bound: int  # what the search proves, in the units of the graph's costs; 0 without one
    interrupted: bool


def prove(
    graph: Digraph,
    lp: LpCertificate,
    walk: list[int],
    *,
    ends: Ends | None,
    once: bool,
    exhaustive: bool,
    deadline: float | None,
    denominator: int = 1,
    lp_is_known: bool = True,
) -> Searched:
    """A bound above the LP's, and a cheaper walk if one turns up.

    Unless `exhaustive`, the work is bounded. The same arguments give the same result, unless the
    deadline (of `time.monotonic`) or Ctrl-C ends the search. Unless `lp_is_known` to the checker,
    the search must prove the LP's bound as well.
    """
    best = Searched(walk, None, 0, False)
    if graph.n > _MAX_DEFAULT_VERTICES and not exhaustive:
        return best
    budget = Budget(None if exhaustive else DEFAULT_WORK, deadline)
    try:
        bound = next_multiple(lp_value(graph, lp), graph.cost_step) if lp_is_known else 0
        if bound >= graph.walk_cost(walk):
            return best
        budget.spend(len(graph.costs) / 20)
        opening = Opening(graph, FirstDual.of(graph, lp), ends, once)
    except SpentError:
        return best
    except KeyboardInterrupt:
        return best._replace(interrupted=True)
    return _raise_bound(opening, walk, bound, budget, denominator)


def prove_routes(
    legs: Digraph,
    demands: Demands,
    walk: list[int],
    *,
    exhaustive: bool,
    deadline: float | None,
    denominator: int = 1,
) -> Searched:
    """As `prove`. A walk is all routes, one after the other, and reaches each customer once."""
    used = [legs.arc(*link) for link in pairwise(walk)]
    ascent = Ascent(legs, compact(legs.costs // (legs.cost_step or 1)), demands, used)
    budget, interrupted = Budget(None, deadline), False
    try:
        ascent.run(min(legs.n, _ASCENT_ROUNDS * (1 + exhaustive)), budget)
    except SpentError:
        events.branch("exact.stopped")
    except KeyboardInterrupt:
        interrupted, budget.work = True, 0
    if not (exhaustive or interrupted):
        budget.work = 20 * DEFAULT_WORK if legs.n <= _FEW_VERTICES else _ROUTING_WORK
    opening = Opening(legs, ascent.dual(), None, True, demands)
    found = _raise_bound(opening, walk, 0, budget, denominator)
    return found._replace(interrupted=interrupted or found.interrupted)


def _raise_bound(
    opening: Opening, walk: list[int], known: int, budget: Budget, denominator: int
) -> Searched:
    """Search for more than the bound that is known."""
    graph, unit = opening.graph, opening.graph.cost_step or 1
    best, cost, bound = Searched(walk, None, 0, False), graph.walk_cost(walk) // unit, known // unit

    def describe(search: BranchAndCut, reached: int) -> str:
        least = max(bound, reached), search.target if search.walk else cost
        low, high = (f"{Decimal(value * unit) / denominator:.8g}" for value in least)
        return f"bound {low}, cost {high}, {search.nodes} nodes"

    # A poor walk rules out few arcs. So aim lower at first, and higher once that is proved.
    arcs, finished = max(_FEW_ARCS, _ARCS_PER_VERTEX * graph.n), True
    try:
        while finished and bound < cost and arcs <= _MAX_ARCS:
            target, arcs = opening.target(cost, arcs), 3 * arcs
            if target <= bound or opening.arcs_left(target) > _MAX_ARCS:
                continue
            search = BranchAndCut(opening.start(target), budget, _room(graph))
            best = best._replace(interrupted=_run(search, describe))
            if search.walk is not None:
                cost, best = search.target, best._replace(walk=starting_at(search.walk, walk[0]))
            reached = bound_of(search.root, search.target)
            if reached > bound:
                proof = written(search.root, search.fixes, search.pool, reached)
                bound, best = reached, best._replace(search=proof, bound=reached * unit)
            finished = reached == search.target and not best.interrupted
    except KeyboardInterrupt:
        return best._replace(interrupted=True)
    return best


def decide(
    graph: Digraph,
    *,
    ends: Ends | None,
    exhaustive: bool,
    deadline: float | None,
    demands: Demands | None = None,
) -> Searched:
    """A walk that visits each vertex (or customer) once, or a proof that there is none, or neither.

    The proof takes all costs as 0 and has the bound 1. The limits begin to count only after the
    LP with its set rows is solved, so the plain reasons are found at any size.
    """
    count = len(graph.costs)
    zeros = np.zeros(count, dtype=np.int64)
    arcs = Arcs.of(graph, np.arange(count), zeros, zeros + 1, ends)
    if trap := _trap(arcs):
        leaf = Leaf(Combination(1, (2 * graph.n,), (1,)))
        return Searched(None, Search(1, (SetRow(trap),), (), (leaf,)), 1, False)
    nothing = Proof(Sum(1, zeros[:0], zeros[:0]), 0)
    start = Start(
        Pool(arcs, True, demands), 1, nothing, np.random.default_rng(0).permutation(count)
    )
    budget = Budget(None, None)
    search = BranchAndCut(start, budget, _room(graph))

    def begin_counting() -> None:
        budget.work = None if exhaustive else budget.spent + DEFAULT_WORK
        budget.deadline = deadline

    search.after_first_lp = begin_counting
    interrupted = _run(search, lambda search, _: f"{search.nodes} nodes")
    if search.walk is None and bound_of(search.root, 1) == 1:
        return Searched(None, written(search.root, [], search.pool, 1), 1, interrupted)
    return Searched(search.walk, None, 0, interrupted)


def _run(search: BranchAndCut, describe: Callable[[BranchAndCut, int], str]) -> bool:
    """Whether Ctrl-C ended it."""
    try:
        search.run(lambda bound: events.progress(describe(search, bound)))
    except SpentError:
        events.branch("exact.stopped")
    except KeyboardInterrupt:
        return True
    return False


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
