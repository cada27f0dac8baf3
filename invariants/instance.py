"""The input graph, and walks in it."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, gcd

from invariants.certificate import Ends, Graph, Vertex, Walk
from invariants.graphs import Link
from invariants.judge import Judge


def check_graph(graph: Graph, judge: Judge) -> None:
    n, last = len(graph.labels), {label: v for v, label in enumerate(graph.labels)}
    twins = (v for v, label in enumerate(graph.labels) if last[label] != v)
    judge.equal("instance.labels", len(last), n, "the number of distinct labels", vertices=twins)
    if graph.coordinates is not None:
        judge.equal("instance.coordinates", len(graph.coordinates), n, "the number of points")
    judge.equal("instance.rows", len(graph.rows), n, "the number of rows")
    for tail, (heads, costs) in enumerate(graph.rows):
        if heads == costs == ():
            continue
        arcs, about = n - 1 if heads is None else len(heads), f"the number of costs in row {tail}"
        judge.equal("instance.rows", len(costs), arcs, about, vertices=[tail])
        if heads is not None:
            simple, about = tuple(sorted(set(heads) - {tail})), f"the list of heads in row {tail}"
            judge.equal("instance.simple", heads, simple, about, vertices=[tail])


def check_same_graph(graph: Graph, given: Graph, judge: Judge) -> None:
    """The same labels, with the same arcs and costs between them, however each is written down.

    Coordinates are only for drawing, so they count only if both graphs have them.
    """
    check_graph(given, Judge())  # a program may have built it
    n, position = len(graph.labels), {label: v for v, label in enumerate(given.labels)}
    strangers = [v for v, label in enumerate(graph.labels) if label not in position]
    judge.equal("instance.same", n, len(given.labels), "the number of vertices", vertices=strangers)
    judge.require("instance.same", not strangers, "the labels differ", vertices=strangers)
    if strangers or n != len(given.labels):
        return  # only a judge that goes on past a broken rule gets here
    twin = [position[label] for label in graph.labels]
    written_alike = (graph.labels, graph.denominator) == (given.labels, given.denominator)
    own = dict(zip(twin, range(n), strict=True))
    for tail, label in enumerate(graph.labels):
        differing = []
        if not (written_alike and graph.rows[tail] == given.rows[tail]):
            found = _scaled_arcs(graph, tail, given.denominator)
            expected = _scaled_arcs(given, twin[tail], graph.denominator)
            pairs = found.items() ^ {own[head]: cost for head, cost in expected.items()}.items()
            differing = sorted((tail, head) for head, _ in pairs)
        failure = f"the arcs out of {label[:60]!a} differ"
        judge.require("instance.same", not differing, failure, arcs=differing)
    here, there = graph.coordinates, given.coordinates
    moved = [v for v in range(n) if here[v] != there[twin[v]]] if here and there else []
    judge.require("instance.same", not moved, "the coordinates differ", vertices=moved)


def _scaled_arcs(graph: Graph, tail: Vertex, factor: int) -> dict[Vertex, int]:
    arcs = zip(heads_of(graph, tail), graph.rows[tail].costs, strict=True)
    return {head: cost * factor for head, cost in arcs}


def heads_of(graph: Graph, tail: Vertex) -> Sequence[Vertex]:
    heads = graph.rows[tail].heads
    return [*range(tail), *range(tail + 1, len(graph.rows))] if heads is None else heads


def arc_cost(graph: Graph, tail: Vertex, head: Vertex) -> int | None:
    heads, costs = graph.rows[tail]
    if heads is None:
        return None if head == tail else costs[head - (head > tail)]
    place = bisect_left(heads, head)
    return costs[place] if heads[place : place + 1] == (head,) else None


def arc_costs(graph: Graph, links: Iterable[Link], rule: str, judge: Judge) -> list[int]:
    costs = []
    for tail, head in links:
        cost = arc_cost(graph, tail, head)
        failure = f"the instance has no arc from {tail} to {head}"
        judge.require(rule, cost is not None, failure, arcs=[(tail, head)])
        costs.append(cost or 0)
    return costs


def walk_cost(graph: Graph, walk: Walk, ends: Ends | None, judge: Judge) -> Fraction:
    """The cost of a walk that is closed, or runs between the ends."""
    judge.below("walk.ends", 0, len(walk), "the length of the walk")
    found, expected = (walk[0], walk[-1]), ends or (walk[0], walk[0])
    wrong = [v for v, end in zip(found, expected, strict=True) if v != end]
    judge.equal("walk.ends", found, expected, "the pair of ends", vertices=wrong)
    return Fraction(sum(arc_costs(graph, pairwise(walk), "walk.arcs", judge)), graph.denominator)


def cost_gcd(graph: Graph) -> int:
    return gcd(*(gcd(*row.costs) for row in graph.rows))


def granularity(graph: Graph) -> Fraction:
    """Every walk costs a multiple of this."""
    return Fraction(cost_gcd(graph), graph.denominator)


def raised(bound: Fraction, step: Fraction) -> Fraction:
    """A better lower bound, given that the optimum is a multiple of the step."""
    return ceil(bound / step) * step if step else bound
