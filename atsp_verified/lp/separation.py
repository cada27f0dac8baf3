"""Cuts that a vector x violates. All in integers, so rounded and exact x take the same route."""

from collections.abc import Iterable, Iterator
from random import Random

Edges = dict[int, dict[int, int]]  # undirected: edges[u][v] == edges[v][u]

_MANY_NODES = 300


def violated_cuts(n: int, arcs: Iterable[tuple[int, int, int]], demand: int) -> list[list[int]]:
    """Vertex sets U with x(δ(U)) < demand: usually many, and at least one if there is any.

    Only the vertices that the arcs mention take part.
    """
    edges: Edges = {}
    for u, v, flow in arcs:
        at_u, at_v = edges.setdefault(u, {}), edges.setdefault(v, {})
        if u != v:
            at_u[v] = at_v[u] = at_u.get(v, 0) + flow
    members = [[v] for v in range(n)]
    cuts = _shrink(edges, members, demand)
    for side in _starved_sides(edges, demand, len(cuts)):
        cuts.append([v for node in side for v in members[node]])
    return cuts


def _shrink(edges: Edges, members: list[list[int]], demand: int) -> list[list[int]]:
    """Contract edges that hold half a node's degree; return the nodes found to be violated.

    Moving that node across such an edge never enlarges a cut (Padberg and Rinaldi).
    """
    degree = {v: sum(row.values()) for v, row in edges.items()}
    cuts = []
    waiting = list(edges)
    while waiting and len(edges) > 2:
        u = waiting.pop()
        if not edges.get(u) or degree[u] < demand:
            continue
        v = max(edges[u], key=edges[u].__getitem__)
        if 2 * edges[u][v] < degree[u] or degree[v] < demand:
            continue
        if len(members[u]) > len(members[v]):
            u, v = v, u
        degree[v] += degree[u] - 2 * edges[v].pop(u)
        members[v] += members[u]
        for w, flow in edges.pop(u).items():
            if w != v:
                del edges[w][u]
                edges[v][w] = edges[w][v] = edges[v].get(w, 0) + flow
                waiting.append(w)
        waiting.append(v)
        if degree[v] < demand:
            cuts.append(list(members[v]))
    return cuts


def _starved_sides(edges: Edges, demand: int, found: int) -> list[Iterable[int]]:
    """Send the demand from each node to the nodes before it, and list where that gets stuck.

    In random order the earlier nodes soon are everywhere, which keeps the searches short. Only the
    first few searches would be long, so they are left out, and large cuts may be missed. Once the
    cuts, with the `found` ones, are few, a second pass misses none: it goes depth first, so that
    each search starts beside the earlier nodes.
    """
    order = list(edges)
    Random(len(order)).shuffle(order)
    if len(order) < _MANY_NODES:
        return list(_stuck(edges, order, 1, demand))
    first = len(order) // 16
    sides = list(_stuck({v: dict(row) for v, row in edges.items()}, order, first, demand))
    if 4 * (found + len(sides)) < first:
        sides += _stuck(edges, _depth_first(edges), 1, demand)
    return sides


def _depth_first(edges: Edges) -> list[int]:
    order: dict[int, None] = {}
    waiting = list(edges)
    while waiting:
        if (node := waiting.pop()) not in order:
            order[node] = None
            waiting += edges[node]
    return list(order)


def _stuck(residual: Edges, order: list[int], skipped: int, demand: int) -> Iterator[Iterable[int]]:
    """Earlier flows may stay, as both their ends lie among the earlier nodes."""
    sinks = set(order[:skipped])
    for source in order[skipped:]:
        if (side := send(residual, source, sinks, demand)) is not None:
            yield side
        sinks.add(source)


def send(
    residual: Edges, source: int, sinks: set[int], needed: int, tolerance: int = 0
) -> Iterable[int] | None:
    """Push flow from the source to the sinks. If it gets stuck, return the nodes it reaches."""
    while needed > tolerance:
        parent, sink = _search(residual, source, sinks)
        if sink is None:
            return parent
        path = []
        while sink != source:
            path.append((parent[sink], sink))
            sink = parent[sink]
        amount = min(needed, *(residual[u][v] for u, v in path))
        for u, v in path:
            residual[u][v] -= amount
            residual[v][u] = residual[v].get(u, 0) + amount
        needed -= amount
    return None


def _search(residual: Edges, source: int, sinks: set[int]) -> tuple[dict[int, int], int | None]:
    parent = {source: source}
    queue = [source]
    for u in queue:
        for v, room in residual[u].items():
            if room and v not in parent:
                parent[v] = u
                if v in sinks:
                    return parent, v
                queue.append(v)
    return parent, None
