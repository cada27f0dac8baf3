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
    graph, lp, ends = best.graph, best.lp, best.ends
    if graph.n == 1:
        best.keep([0])
        return

    def is_done() -> bool:
        return best.walk is not None and (not control.improve or best.is_optimal)

    best.offer(best.walk)
    if not is_done():
        best.offer(integral_walk(graph.n, lp, ends))
    if not is_done():
        best.offer(greedy_walk(graph, lp, ends))
    if not is_done() and graph.n <= tiny.MAX_VERTICES:
        best.offer(tiny.optimal_walk(graph, ends, best.once))
    elif not is_done():
        evolve(best, control)
