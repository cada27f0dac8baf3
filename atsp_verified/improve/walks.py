"""Walks on input arcs: made, shortened and expanded with exact costs, in plain Python."""

from collections import Counter
from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np

from atsp_verified.graphs.digraph import Digraph, Indices
from invariants.certificate import Ends, LpCertificate


def rotated(tour: list[int], first: int) -> list[int]:
    """The same closed walk, from another of its vertices."""
    at = tour.index(first)
    return tour[at:-1] + tour[: at + 1]


def arc_cost(graph: Digraph, tail: int, head: int) -> int | None:
    arc = graph.find(tail, head)
    return None if arc is None else int(graph.costs[arc])


def without_needless_repeats(graph: Digraph, walk: list[int], ends: Ends | None) -> list[int]:
    """Skip each repeated visit that an arc bypasses at no extra cost."""
    if ends is not None:
        return _bypassed(graph, walk)
    # A pass never skips the visit that it starts from, so go on until that one has been judged.
    tour = _bypassed(graph, walk)
    while len(shorter := _bypassed(graph, [*tour[1:], tour[1]])) < len(tour):
        tour = shorter
    return rotated(tour, walk[0])


def _bypassed(graph: Digraph, walk: list[int]) -> list[int]:
    visits = Counter(walk)
    kept = walk[:1]
    for vertex in walk[1:]:
        while len(kept) > 1 and visits[kept[-1]] > 1 and _is_detour(graph, kept, vertex):
            visits[kept.pop()] -= 1
        if vertex == kept[-1]:
            visits[vertex] -= 1
        else:
            kept.append(vertex)
    return kept


def _is_detour(graph: Digraph, walk: list[int], after: int) -> bool:
    """Whether the last vertex of the walk can be skipped on the way to the next."""
    before, middle = walk[-2:]
    if after in (before, middle):
        return True
    direct = arc_cost(graph, before, after)
    return direct is not None and direct <= graph.walk_cost((before, middle, after))


def integral_walk(n: int, lp: LpCertificate, ends: Ends | None) -> list[int] | None:
    """An Euler walk of x, if x is integral. The cut constraints make x connected."""
    if any(arc.flow % lp.flow_unit for arc in lp.support):
        return None
    unused: list[list[int]] = [[] for _ in range(n)]
    for tail, head, flow in lp.support:
        unused[tail] += [head] * (flow // lp.flow_unit)
    trail, finished = [ends.start if ends else 0], []
    while trail:
        if unused[trail[-1]]:
            trail.append(unused[trail[-1]].pop())
        else:
            finished.append(trail.pop())
    return finished[::-1]


def greedy_walk(
    graph: Digraph, links: Iterable[tuple[int, int]], ends: Ends | None
) -> list[int] | None:
    """Each vertex once: paths from these arcs in order, each joined to the nearest one left."""
    start, end = ends or (0, 0)
    following: dict[int, int] = {}
    other_end = list(range(graph.n))
    waiting = np.ones(graph.n, dtype=bool)  # first vertices of paths that have no predecessor yet
    waiting[start] = False
    for tail, head in (link for link in links if ends is None or link[0] != end):
        first, last = other_end[tail], other_end[head]
        if tail in following or not waiting[head] or first == head or (first, last) == ends:
            continue
        following[tail], waiting[head] = head, False
        other_end[first], other_end[last] = last, first
    final = other_end[end] if ends else start
    waiting[final] = False
    walk = [start]
    while len(walk) < graph.n + (ends is None):
        if walk[-1] in following:
            walk.append(following[walk[-1]])
            continue
        row = graph.leaving(walk[-1])
        heads = graph.heads[row]
        allowed = waiting[heads] if waiting.any() else heads == final
        if not allowed.any():
            return None
        walk.append(int(heads[allowed][np.argmin(graph.costs[row][allowed])]))
        waiting[walk[-1]] = False
    return walk


class Router:
    """Cheapest paths over some of the arcs; the direct arc always competes, and wins ties."""

    def __init__(self, graph: Digraph, arcs: Indices) -> None:
        self._graph = graph
        self._leaving: list[list[tuple[int, int]]] = [[] for _ in range(graph.n)]
        columns = (values[arcs].tolist() for values in (graph.tails, graph.costs, graph.heads))
        for tail, cost, head in sorted(zip(*columns, strict=True)):
            self._leaving[tail].append((cost, head))

    def path(self, source: int, target: int) -> list[int] | None:
        distance, parent = {source: 0}, {}
        if (direct := arc_cost(self._graph, source, target)) is not None:
            distance[target], parent[target] = direct, source
        heap = [(0, 0, source)]
        while heap:
            reached, hops, vertex = heappop(heap)
            if target in distance and reached >= distance[target]:
                break
            if reached > distance[vertex]:
                continue
            for cost, head in self._leaving[vertex]:
                if target in distance and reached + cost >= distance[target]:
                    break
                if head not in distance or reached + cost < distance[head]:
                    distance[head], parent[head] = reached + cost, vertex
                    heappush(heap, (reached + cost, hops + 1, head))
        if target not in distance:
            return None
        path = [target]
        while path[-1] != source:
            path.append(parent[path[-1]])
        return path[::-1]

    def expanded(self, stops: Sequence[int]) -> list[int] | None:
        """A walk through the stops in their order, if these arcs carry one."""
        walk = [stops[0]]
        for source, target in pairwise(stops):
            path = self.path(source, target)
            if path is None:
                return None
            walk += path[1:]
        return walk


def uses_only_arcs(graph: Digraph, walk: Iterable[int]) -> bool:
    return all(graph.find(tail, head) is not None for tail, head in pairwise(walk))
