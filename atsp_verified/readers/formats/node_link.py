"""Graphs in JSON, as a list of nodes and a list of links."""

from collections.abc import Hashable
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.matrices import check_distinct
from atsp_verified.readers.basics.names import column_called, end_columns
from atsp_verified.readers.basics.numbers import listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.formats.graphs import FILE_WEIGHTS, Edge, read_graph


def read_node_link(
    nodes: Any, links: list[dict[str, Any]], directed: object, reading: Reading
) -> Instance:
    """The JSON of NetworkX and D3. Links refer to the nodes' ids, or else to their positions."""
    keys = list(dict.fromkeys(key for link in links for key in link))
    tail, head = _end_keys(keys, reading)
    if not isinstance(nodes, list):
        raise InputError(f"'nodes': expected a list, found {shown(nodes)}")
    described = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    naming = next((k for k in ("id", "key", "name") if all(k in n for n in described)), None)
    labels = [_label(node[naming]) if naming else i for i, node in enumerate(described)]
    check_distinct(labels, "nodes")
    attributes = {
        label: {key: value for key, value in node.items() if key != naming}
        for label, node in zip(labels, described, strict=True)
    }
    ends = [_label(link.get(key)) for link in links for key in (tail, head)]
    if not described:
        attributes = {end: {} for end in ends if end is not None}
    elif not set(ends) <= attributes.keys() and set(ends) <= set(range(len(labels))):
        reading.notes.append("the links give the positions of the nodes, from 0, and not their ids")
        ends = [labels[int(str(end))] for end in ends]
    for number, end in enumerate(ends):
        if end not in attributes:
            raise InputError(f"link {number // 2}: there is no node {shown(end)}")
    if directed is None:
        reading.notes.append("the key 'directed' is missing, so each link is read as one arc")
    elif not isinstance(directed, int):
        raise InputError(f"'directed': expected true or false, found {shown(directed)}")
    edges = [
        Edge(v, w, {k: x for k, x in link.items() if k not in (tail, head)}, directed != 0)
        for v, w, link in zip(ends[::2], ends[1::2], links, strict=True)
    ]
    return read_graph(attributes, edges, "node-link JSON", reading, FILE_WEIGHTS)


def _end_keys(keys: list[str], reading: Reading) -> tuple[str, str]:
    ends = end_columns(keys)
    if {"source", "target"} <= set(keys):  # the format's own words; 'from' may be a time of day
        ends = keys.index("source"), keys.index("target")
    if reading.tail is not None and reading.head is not None:
        ends = (
            column_called(keys, str(reading.tail), "tail"),
            column_called(keys, str(reading.head), "head"),
        )
        reading.settle("tail")
        reading.settle("head")
    if not ends:
        raise InputError(
            f"the links have the keys {listed(keys)}; name two with "
            f"{option('tail')} and {option('head')}"
        )
    return keys[ends[0]], keys[ends[1]]


def _label(value: Any) -> Hashable:
    """JSON writes a tuple as a list."""
    if isinstance(value, list):
        return tuple(map(_label, value))
    return value if value is None or isinstance(value, int) else str(value)
