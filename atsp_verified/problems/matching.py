"""The user's graph and problem in a certificate's numbering, for the checker to compare."""

from collections.abc import Sequence
from dataclasses import replace

from invariants.certificate import (
    Amount,
    Certificate,
    Ends,
    Graph,
    OpenPath,
    PrizeCollecting,
    Problem,
    Routing,
    Row,
    VisitStops,
)


def to_match(
    graph: Graph, problem: Problem | None, certificate: Certificate
) -> tuple[Graph, Problem | None]:
    """Labels say which vertex is which, so a certificate may list them in another order."""
    theirs = certificate.instance
    if certificate.version == 1 and theirs.coordinates is None:  # it kept none beside a matrix
        graph = replace(graph, coordinates=None)
    if graph.labels == theirs.labels or sorted(graph.labels) != sorted(theirs.labels):
        return graph, problem
    position = {label: v for v, label in enumerate(theirs.labels)}
    new = [position[label] for label in graph.labels]
    return _renumbered_graph(graph, new), problem and _renumbered_problem(problem, new)


def _renumbered_graph(graph: Graph, new: Sequence[int]) -> Graph:
    old = sorted(range(len(new)), key=new.__getitem__)

    def row(tail: int) -> Row:
        heads, costs = graph.rows[tail]
        listed = [w for w in range(len(new)) if w != tail] if heads is None else heads
        arcs = sorted(zip((new[w] for w in listed), costs, strict=True))
        return Row(heads and tuple(w for w, _ in arcs), tuple(cost for _, cost in arcs))

    points = graph.coordinates and tuple(graph.coordinates[v] for v in old)
    return Graph(
        tuple(graph.labels[v] for v in old), graph.denominator, tuple(map(row, old)), points
    )


def _renumbered_problem(problem: Problem, new: Sequence[int]) -> Problem:
    def amounts(listed: Sequence[Amount]) -> tuple[Amount, ...]:
        return tuple(sorted(Amount(new[v], amount) for v, amount in listed))

    def stops(listed: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted(new[v] for v in listed))

    if isinstance(problem, Routing):
        return replace(problem, depot=new[problem.depot], demands=amounts(problem.demands))
    if isinstance(problem, PrizeCollecting):
        return replace(problem, root=new[problem.root], penalties=amounts(problem.penalties))
    if isinstance(problem, OpenPath):
        start, end = (None if v is None else new[v] for v in (problem.start, problem.end))
        return replace(problem, start=start, end=end, stops=problem.stops and stops(problem.stops))
    ends = problem.ends and Ends(new[problem.ends.start], new[problem.ends.end])
    if isinstance(problem, VisitStops):
        return VisitStops(stops(problem.stops), ends)
    return replace(problem, ends=ends)
