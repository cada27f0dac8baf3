"""Turn the arcs of an instance round, or add their opposites."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from atsp_verified.errors import option
from atsp_verified.model.instance import Instance, from_arcs
from invariants.certificate import Graph

_Arc = tuple[int, int, int]


def leaving(graph: Graph, tail: int) -> dict[int, int]:
    """The cost to each head, over the graph's denominator."""
    heads, costs = graph.rows[tail]
    if heads is None:
        heads = (*range(tail), *range(tail + 1, len(graph.rows)))
    return dict(zip(heads, costs, strict=True))


def arcs_of(graph: Graph) -> Iterator[_Arc]:
    for tail in range(len(graph.rows)):
        for head, cost in leaving(graph, tail).items():
            yield tail, head, cost


def zero_triangle(graph: Graph) -> int:
    """1 or -1 if the matrix has only zeros above, or below, its diagonal, and 0 otherwise."""
    size = len(graph.rows)
    if not any(any(row.costs) for row in graph.rows):
        return 0
    for side in (1, -1):
        rows = ((tail, leaving(graph, tail)) for tail in range(size)[::side])
        stop = size if side == 1 else -1
        if all(row.get(w) == 0 for v, row in rows for w in range(v + side, stop, side)):
            return side
    return 0


def transposed(instance: Instance) -> Instance:
    return _with_arcs(instance, ((w, v, cost) for v, w, cost in arcs_of(instance.graph)))


def both_ways(instance: Instance) -> Instance:
    """A cost that is given in one direction only then holds in both."""
    side = zero_triangle(instance.graph)
    if not side and not instance.missing_arc_count:
        return instance
    given = {(v, w): cost for v, w, cost in arcs_of(instance.graph) if (w - v) * side <= 0}
    added = {(w, v): cost for (v, w), cost in given.items() if (w, v) not in given}
    if not added:
        return instance
    instance = _with_arcs(instance, ((v, w, cost) for (v, w), cost in (given | added).items()))
    note = (
        f"arcs added by {option('two_way', True)}, each at the cost of its opposite: {len(added)}"
    )
    return replace(instance, notes=(*instance.notes, note))


def _with_arcs(instance: Instance, arcs: Iterable[_Arc]) -> Instance:
    graph = instance.graph
    built = from_arcs(arcs, instance.labels, instance.format, graph.coordinates, graph.denominator)
    return replace(instance, graph=built.graph)
