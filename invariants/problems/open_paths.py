"""A path with a free end: a path with two given ends, in a graph with a vertex for each free one.

proofs_notes/open-paths.md shows that the two problems have the same costs.
"""

from collections.abc import Sequence
from fractions import Fraction

from invariants.certificate import (
    Ends,
    Graph,
    InfeasibilityProof,
    OpenPath,
    OpenProof,
    Row,
    Vertex,
    VisitAll,
    Walk,
)
from invariants.codec import misnumbered
from invariants.graphs import miscounted
from invariants.instance import walk_cost
from invariants.judge import Judge
from invariants.problems.distances import distance_graph
from invariants.problems.stops import check_stop_list
from invariants.walks import Established, check_infeasibility, check_walk_proof


def check_open_path(
    graph: Graph, problem: OpenPath, proof: OpenProof, gap_only: bool, judge: Judge
) -> Established | None:
    """None if the proof shows that there is no solution."""
    given = [v for v in (problem.start, problem.end) if v is not None]
    stops = range(len(graph.rows)) if problem.stops is None else problem.stops
    with judge.step("problem"):
        judge.require("open.free-end", len(given) < 2, "both ends are given")
        if problem.stops is not None:
            judge.require("open.once", not problem.once, "the problem has both")
            check_stop_list(stops, given, judge)
        distances = distance_graph(graph, stops, judge)
    if problem.stops is not None:
        judge.observe("distances", stops=stops, graph=distances)
    start, end = (None if v is None else stops.index(v) for v in (problem.start, problem.end))
    extended, ends = _extended(distances, start, end)
    between = VisitAll(ends, problem.once)
    with judge.step("extended graph"), judge.labelled(distances.labels):
        failure = misnumbered(proof.path, len(extended.rows), "path")
        judge.require("open.numbering", not failure, failure)
        if isinstance(proof.path, InfeasibilityProof):
            judge.require("open.no-walk", not proof.walk, "there is a walk")
            check_infeasibility(extended, between, proof.path, judge)
            return None
        proved = check_walk_proof(extended, between, proof.path, judge)
    with judge.step("open path"):
        cost = _answer_cost(graph, problem, stops, proof.walk, judge)
        if gap_only and problem.stops is not None and proved.ratio is None:
            return proved._replace(cost=cost)  # someone else's walk may make detours
        judge.equal("open.cost", cost, proved.cost, "its cost")
    return proved


def _extended(graph: Graph, start: Vertex | None, end: Vertex | None) -> tuple[Graph, Ends]:
    """No arc enters the source and none leaves the sink, so neither can serve as a shortcut."""
    everyone = tuple(range(len(graph.rows)))
    labels, added = list(graph.labels), []
    if start is None:
        start = len(labels)
        labels.append("source")
        added.append(Row(everyone, (0,) * len(everyone)))
    sink: tuple[Vertex, ...] = ()
    if end is None:
        end = len(labels)
        labels.append("sink")
        added.append(Row((), ()))
        sink = (end,)
    rows = [
        Row(
            (everyone[:v] + everyone[v + 1 :] if heads is None else heads) + sink,
            costs + (0,) * len(sink),
        )
        for v, (heads, costs) in enumerate(graph.rows)
    ]
    return Graph(tuple(labels), graph.denominator, (*rows, *added), None), Ends(start, end)


def _answer_cost(
    graph: Graph, problem: OpenPath, stops: Sequence[Vertex], walk: Walk, judge: Judge
) -> Fraction:
    """The answer is judged on the instance itself, as a path between the ends that it chose."""
    judge.below("walk.ends", 0, len(walk), "the length of the walk")
    start = walk[0] if problem.start is None else problem.start
    end = walk[-1] if problem.end is None else problem.end
    missing = sorted(set(stops) - set(walk))
    rule = "walk.visits" if problem.stops is None else "stops.visits"
    judge.equal(rule, missing, [], "the list of vertices that it misses", vertices=missing)
    if problem.once:
        again = miscounted(walk, stops)
        judge.equal("walk.once", len(walk), len(stops), "its length", vertices=again)
    return walk_cost(graph, walk, Ends(start, end), judge)
