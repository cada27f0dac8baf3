"""Instances that are valid, but are more often the sign of a file that means something else."""

import re
from collections.abc import Iterator

from atsp_verified.errors import option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.adjustments.directions import arcs_of, leaving, zero_triangle
from atsp_verified.readers.basics.numbers import shown


def suspicions(instance: Instance) -> Iterator[str]:
    """Notes, each with its remedy."""
    if instance.vertex_count < 3 or not instance.arc_count:
        return
    free = sum(row.costs.count(0) for row in instance.graph.rows)
    if free and zero_triangle(instance.graph):
        yield (
            "one triangle holds only zeros, which are free arcs; "
            f"{option('two_way', True)} mirrors the other one"
        )
    elif 0 < free < instance.arc_count and (hub := _free_hub(instance, free)) is not None:
        yield (
            f"all arcs into {shown(instance.labels[hub])}, or all arcs out of it, are free, and a "
            "walk may use them again and again; if it is a dummy vertex, say "
            f"{option('visit_once', True)}, or "
            f"leave it out and say {option('open', True)} for a path with free ends"
        )
    elif free > 1 and 10 * free >= instance.arc_count:
        yield (
            f"{free} of {instance.arc_count} arcs cost 0; "
            f"if 0 means that there is no arc, say {option('no_arc', 0)}"
        )
    if _all_one_way(instance):
        yield (
            "no arc has an opposite, as when only one triangle of a matrix is filled; "
            f"if each cost holds both ways, say {option('two_way', True)}"
        )
    if (huge := _placeholder(instance)) is not None:
        yield (
            f"{huge} is read as a cost; if it means that there is no "
            f"arc, say {option('no_arc', huge)}"
        )


def _free_hub(instance: Instance, free: int) -> int | None:
    graph, others = instance.graph, instance.vertex_count - 1
    if free < others:
        return None
    hubs = set(range(others + 1))
    for tail, row in enumerate(graph.rows):
        if row.costs.count(0) == others:
            return tail
        if hubs:
            hubs &= {tail, *(head for head, cost in leaving(graph, tail).items() if not cost)}
    return min(hubs, default=None)


def _all_one_way(instance: Instance) -> bool:
    if instance.arc_count > instance.missing_arc_count:
        return False
    seen = set()
    for tail, head, _ in arcs_of(instance.graph):
        if (head, tail) in seen:
            return False
        seen.add((tail, head))
    return True


def _placeholder(instance: Instance) -> int | None:
    """A cost such as 9999 or 1000000 that is far above all others."""
    graph = instance.graph
    top = max(max(row.costs, default=0) for row in graph.rows)
    value, rest = divmod(top, graph.denominator)
    if rest or not re.fullmatch("9{3,30}|10{4,30}", str(value)):
        return None
    second = max(max({*row.costs, 0} - {top}) for row in graph.rows)
    return value if 0 < 10 * second < top else None
