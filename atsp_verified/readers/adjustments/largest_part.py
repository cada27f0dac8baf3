"""The largest strongly connected part of an instance. Standard library only, for `check`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, from_arcs
from atsp_verified.readers.adjustments.directions import arcs_of, leaving
from atsp_verified.readers.basics.numbers import listed, shown

_Item = TypeVar("_Item")


def strong_parts(instance: Instance) -> list[list[int]]:
    """The strong components, largest first. Of equally large ones, the input's first is first."""
    n = instance.vertex_count
    if not instance.missing_arc_count:
        return [list(range(n))]
    heads = [list(leaving(instance.graph, v)) for v in range(n)]
    tails: list[list[int]] = [[] for _ in range(n)]
    for tail in range(n):
        for head in heads[tail]:
            tails[head].append(tail)
    # Kosaraju: search backwards, from the vertices that a forward search finished last.
    seen = [False] * n
    finished = [v for root in range(n) for v in _finish_from(root, heads, seen)]
    seen = [False] * n
    parts = (sorted(_finish_from(root, tails, seen)) for root in reversed(finished))
    return sorted(filter(None, parts), key=lambda part: (-len(part), part[0]))


def _finish_from(root: int, neighbours: list[list[int]], seen: list[bool]) -> list[int]:
    """The new vertices that a depth-first search reaches, in the order in which it leaves them."""
    if seen[root]:
        return []
    seen[root], finished, stack = True, [], [(root, iter(neighbours[root]))]
    while stack:
        following = next((w for w in stack[-1][1] if not seen[w]), None)
        if following is None:
            finished.append(stack.pop()[0])
        else:
            seen[following] = True
            stack.append((following, iter(neighbours[following])))
    return finished


def advice_on_parts(instance: Instance, needed: Sequence[int]) -> list[str]:
    """For when no walk visits every vertex. The walk must begin or end at the `needed` ones."""
    largest, *others = strong_parts(instance)
    if not others or len(largest) == 1:
        return []
    lost = [instance.labels[v] for v in needed if v not in largest]
    remedy = (
        f"it does not hold {listed(lost)}"
        if lost
        else f"{option('largest_part', True)} keeps only that"
    )
    return [
        f"The graph has {len(others) + 1} strongly connected parts, and the largest has "
        f"{len(largest)} of its {instance.vertex_count} vertices; {remedy}"
    ]


def largest_part(instance: Instance) -> Instance:
    """The same instance if it is strongly connected."""
    kept, *others = strong_parts(instance)
    if not others:
        return instance
    if len(kept) == 1:
        raise InputError(
            f"{option('largest_part', True)} would keep a single "
            "vertex, since no arc has a way back; "
            f"if each cost holds both ways, say {option('two_way', True)}"
        )
    place = {v: i for i, v in enumerate(kept)}
    left_out = tuple(label for v, label in enumerate(instance.labels) if v not in place)
    if instance.depot is not None:  # in a routing file, every other vertex is a customer
        lost = f"the depot, {shown(instance.labels[instance.depot])}"
        if instance.depot in place:
            lost = f"the customers {listed(left_out)}, whom no route can serve"
        raise InputError(f"{option('largest_part', True)} would leave out {lost}")

    def of_kept(items: Sequence[_Item] | None) -> tuple[_Item, ...] | None:
        return None if items is None else tuple(items[v] for v in kept)

    graph, labels = instance.graph, tuple(instance.labels[v] for v in kept)
    arcs = ((place[v], place[w], c) for v, w, c in arcs_of(graph) if v in place and w in place)
    part = from_arcs(arcs, labels, instance.format, of_kept(graph.coordinates), graph.denominator)
    note = (
        f"{option('largest_part', True)} keeps {len(kept)} of {instance.vertex_count} vertices and "
        f"{part.arc_count} of {instance.arc_count} arcs; left out: {listed(left_out, most=10)}"
    )
    if len(others[0]) == len(kept):
        note += "; another part is just as large, but comes later in the input"
    return replace(
        instance,
        graph=part.graph,
        labels=labels,
        notes=(*instance.notes, note),
        start=None if instance.start is None else place.get(instance.start),
        lon_lat=of_kept(instance.lon_lat),
        left_out=left_out,
    )
