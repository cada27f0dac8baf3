"""Which methods run, from the cheapest on, and when they stop."""

from atsp_verified.improve import tiny
from atsp_verified.improve.evolution import evolve
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.improve.walks import greedy_walk, integral_walk
from atsp_verified.model.control import Control


def improve(best: Incumbent, control: Control) -> None:
    """Improve in place. Where `best` has no walk yet and arcs are missing, none may turn up.

    The same arguments give the same walk, unless the clock or the user ends the search.
    Without `control.improve`, the work ends with the first walk.
    """
    improve_quickly(best, first_only=not control.improve)
    if best.graph.n > tiny.MAX_VERTICES and not _is_done(best, not control.improve):
        evolve(best, control)


def improve_quickly(best: Incumbent, first_only: bool = False) -> None:
    """What needs neither a compiler nor a clock."""
    graph, lp, ends = best.graph, best.lp, best.ends
    if graph.n == 1:
        best.keep([0])
        return
    best.offer(best.walk)
    if not _is_done(best, first_only):
        best.offer(integral_walk(graph.n, lp, ends))
    if not _is_done(best, first_only):
        by_flow = sorted(lp.support, key=lambda arc: -arc.flow)
        best.offer(greedy_walk(graph, (arc[:2] for arc in by_flow), ends))
    if not _is_done(best, first_only) and graph.n <= tiny.MAX_VERTICES:
        best.offer(tiny.optimal_walk(graph, ends, best.once))


def _is_done(best: Incumbent, first_only: bool) -> bool:
    return best.walk is not None and (first_only or best.is_optimal)
