"""Graphs whose nodes and edges carry attributes: NetworkX's, and the files that it writes."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Cost, Instance, Point, from_arcs, on_earth
from atsp_verified.readers.basics.names import (
    is_cost_name,
    may_hold_costs,
    named,
)
from atsp_verified.readers.basics.numbers import coordinate, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.basics.units import without_unit
from atsp_verified.readers.tables.coordinates import LATITUDE, LONGITUDE

Attributes = Mapping[Any, Any]

FILE_WEIGHTS = ("weight", "cost", "length", "distance", "travel_time")

_PLACES = ("pos", "x", "y", *LONGITUDE, *LATITUDE)
_DEGREES = re.compile(r"\b4326\b|longlat|latlong|crs:?84|^\W*wgs ?84\W*$", re.IGNORECASE)
_DICT_LINE = re.compile(
    r"(?:(\([^()]*\)|\S+)\s+(\([^()]*\)|\S+)\s+|([^\t,;]+)[\t,;]([^\t,;]+)[\t,;])\{(?P<attributes>.*)\}"
)
_DICT_ITEM = re.compile(r"'([^']*)': (?:np\.\w+\()?'?([^,')]*)")


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    attributes: Attributes
    directed: bool


def read_graph(
    nodes: Mapping[Hashable, Attributes],
    edges: Sequence[Edge],
    format: str,
    reading: Reading,
    usual_weights: Sequence[str] = ("weight",),
    crs: object = None,
) -> Instance:
    """Unless the user names them, the costs are the first of `usual_weights` that any edge has.

    `crs` is the graph's coordinate reference system, by which OSMnx says what x and y are.
    """
    notes = reading.notes
    attribute = _cost_attribute(edges, reading.weight, usual_weights, notes)
    if any(edge.attributes for edge in edges):
        reading.settle("weight", attribute)
    present = dict.fromkeys(name for edge in edges for name in edge.attributes)
    if attribute is not None:
        reading.note_unused("attributes of edges", (name for name in present if name != attribute))
    described = dict.fromkeys(name for attributes in nodes.values() for name in attributes)
    others = (name for name in described if str(name).casefold() not in _PLACES)
    reading.note_unused("attributes of nodes", others)
    if "oneway" in present:
        _note_one_way(edges, notes)
    positions = {label: position for position, label in enumerate(nodes)}
    arcs = []
    for edge in edges:
        tail, head = positions[edge.tail], positions[edge.head]
        cost = 1 if attribute is None or tail == head else _cost(edge, attribute, reading)
        if cost is not None:
            arcs.append((tail, head, cost))
            if not edge.directed and tail != head:
                arcs.append((head, tail, cost))
    if not all(edge.directed for edge in edges):
        notes.append("each undirected edge is read as two opposite arcs")
    folded = [{str(name).casefold(): a[name] for name in a} for a in nodes.values()]
    points = [point for attributes in folded if (point := _point(attributes))]
    coordinates = points if len(points) == len(nodes) else None
    instance = from_arcs(arcs, list(nodes), format, coordinates)
    named_so = list(map(_lon_lat, folded))
    in_degrees = is_in_degrees(str(crs)) if crs else "osmid" in present
    return on_earth(instance, coordinates if in_degrees and not all(named_so) else named_so)


def is_in_degrees(crs: str) -> bool:
    """A projected system's long description mentions the degrees that it is derived from."""
    return "PROJC" not in crs and _DEGREES.search(crs) is not None


def _note_one_way(edges: Sequence[Edge], notes: list[str]) -> None:
    """The graph's own directions hold, so say where OpenStreetMap's tag disagrees with them."""
    arcs = {edge[:2] for edge in edges}
    tags = [(edge, str(edge.attributes.get("oneway")).casefold()) for edge in edges]
    if count := sum(not e.directed and tag in ("true", "yes", "1") for e, tag in tags):
        notes.append(
            f"{count} undirected edges are marked 'oneway', but are used in both directions; "
            "give a directed graph to keep to one"
        )
    lone = (tag for e, tag in tags if e.directed and (e.head, e.tail) not in arcs)
    if count := sum(tag in ("false", "no", "0") for tag in lone):
        notes.append(
            f"{count} arcs are marked as not 'oneway', but have no opposite arc; "
            f"add those, or say {option('two_way', True)} if every arc holds both ways"
        )


def _cost_attribute(
    edges: Sequence[Edge], weight: Hashable, usual: Sequence[str], notes: list[str]
) -> Hashable:
    present = dict.fromkeys(name for edge in edges for name in edge.attributes)
    if weight in present:
        return weight
    texts = [name for name in present if isinstance(name, str)]
    if isinstance(weight, str) and (position := named(texts, weight)) is not None:
        return texts[position]
    # NetworkX passes weight="weight" for graphs without weights, too.
    if weight is not None and edges and (weight != "weight" or tuple(usual) != ("weight",)):
        raise InputError(
            f"no edge has the attribute {shown(weight)}; they have {listed(present) or 'none'}"
        )
    candidates = [name for name in usual if name in present][:1]
    likely = [] if candidates else _likely_costs(edges, present)
    if usual == FILE_WEIGHTS:
        candidates = candidates or likely
    if len(candidates) > 1:
        raise InputError(
            f"the costs could be {listed(candidates)}; choose one with {option('weight')}"
        )
    if candidates:
        if candidates != ["weight"]:
            notes.append(
                f"costs from the attribute {shown(candidates[0])}; {option('weight')} picks another"
            )
        return candidates[0]
    if weight is None and likely:
        raise InputError(
            f"no edge has a 'weight', but there is {listed(likely)}: name the costs with weight=, "
            "or give weight='weight' for a cost of 1 on every arc"
        )
    if present:
        notes.append(f"every arc costs 1: no edge has a 'weight', only {listed(present)}")
    return None


def _likely_costs(edges: Sequence[Edge], names: Iterable[Hashable]) -> list[Any]:
    """The attributes that are called like costs, or else all that hold numbers and are no ids."""
    return [name for name in names if is_cost_name(str(name))] or [
        name
        for name in names
        if may_hold_costs(str(name))
        and any(coordinate(without_unit(edge.attributes.get(name))) is not None for edge in edges)
    ]


def _cost(edge: Edge, attribute: Hashable, reading: Reading) -> Cost | None:
    try:
        if attribute not in edge.attributes:
            raise InputError(f"it has no {shown(attribute)}, though other edges do")
        return reading.cost(edge.attributes[attribute], shown(attribute))
    except InputError as error:
        raise InputError(f"edge from {shown(edge.tail)} to {shown(edge.head)}: {error}") from None


def _point(attributes: Attributes) -> Point | None:
    try:
        x, y, *_ = attributes["pos"]
    except (KeyError, TypeError, ValueError):
        x, y = attributes.get("x"), attributes.get("y")
    x, y = coordinate(x), coordinate(y)
    return _lon_lat(attributes) if x is None or y is None else (x, y)


def _lon_lat(attributes: Attributes) -> Point | None:
    x, y = (
        coordinate(next((attributes[name] for name in names if name in attributes), None))
        for names in (LONGITUDE, LATITUDE)
    )
    return None if x is None or y is None else (x, y)


def looks_like_networkx_edges(text: str) -> bool:
    first = re.sub(r"\A(?:\s*#.*\n)*\s*", "", text[:10_000]).partition("\n")[0]
    match = _DICT_LINE.fullmatch(first.strip())
    return match is not None and match["attributes"][:1] in ("", "'")


def read_networkx_edges(source: Input) -> Instance:
    """Lines such as `a b {'weight': 3}`, which networkx.write_edgelist writes by default."""
    edges = []
    for number, line in enumerate(map(str.strip, source.text.split("\n")), 1):
        if match := _DICT_LINE.fullmatch(line):
            tail, head = filter(None, match.groups()[:4])
            edges.append(Edge(tail, head, dict(_DICT_ITEM.findall(match["attributes"])), True))
        elif line and not line.startswith("#"):
            raise InputError(f"line {number}: expected 'tail head {{...}}', found {shown(line)}")
    nodes: dict[Hashable, Attributes] = {end: {} for edge in edges for end in edge[:2]}
    return read_graph(nodes, edges, "edge list", source, FILE_WEIGHTS)


def read_nested(costs: Mapping[Any, Any], format: str, reading: Reading) -> Instance:
    """{tail: {head: cost}}, or with a mapping of attributes in place of each cost."""
    nodes: dict[Hashable, Attributes] = {tail: {} for tail in costs}
    edges = []
    for tail, row in costs.items():
        if not isinstance(row, Mapping):
            raise InputError(
                f"{shown(tail)}: expected a mapping of heads to costs, found {shown(row)}"
            )
        for head, cost in row.items():
            nodes.setdefault(head, {})
            attributes = cost if isinstance(cost, Mapping) else {"weight": cost}
            edges.append(Edge(tail, head, attributes, True))
    return reading.oriented(read_graph(nodes, edges, format, reading, FILE_WEIGHTS))
