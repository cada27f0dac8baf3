"""GraphML, as OSMnx, NetworkX and igraph write it."""

from collections.abc import Hashable
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.numbers import shown
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.formats.graphs import FILE_WEIGHTS, Attributes, Edge, read_graph


def read_graphml(source: Input) -> Instance:
    root = _parse(source.text)
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1:
        raise InputError(f"expected GraphML with one graph, found {len(graphs)} graphs")
    graph = graphs[0]
    if graph.find("{*}hyperedge") is not None:
        raise InputError("hyperedges are not supported")
    nodes: dict[Hashable, Attributes] = {}
    keys = _Keys(root, "node")
    for node in graph.iterfind("{*}node"):
        label = _required(node, "id")
        if label in nodes:
            raise InputError(f"two nodes have the id {shown(label)}")
        nodes[label] = keys.attributes(node)
    edges = []
    keys = _Keys(root, "edge")
    usually = str(graph.get("edgedefault", "").strip().lower() != "undirected")
    for edge in graph.iterfind("{*}edge"):
        tail, head = _required(edge, "source"), _required(edge, "target")
        for end in (tail, head):
            if end not in nodes:
                raise InputError(f"edge from {shown(tail)} to {shown(head)}: no node {shown(end)}")
        directed = edge.get("directed", usually).strip().lower() in ("true", "1")
        edges.append(Edge(tail, head, keys.attributes(edge), directed))
    crs = _Keys(root, "graph").attributes(graph).get("crs")
    return read_graph(nodes, edges, "GraphML", source, FILE_WEIGHTS, crs)


def _parse(text: str) -> Element:
    try:
        return fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("XML that defines entities is refused") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"this is not well-formed XML: {error}") from None


def _required(element: Element, name: str) -> str:
    if name not in element.attrib:
        raise InputError(f"a <{element.tag.rpartition('}')[2]}> has no {name}")
    return element.attrib[name].strip()


class _Keys:
    """The attributes that a file declares for nodes, for edges, or for the graph."""

    def __init__(self, root: Element, owner: str) -> None:
        self.names: dict[str | None, str | None] = {}
        self.defaults: dict[str | None, str] = {}
        for key in root.iterfind("{*}key"):
            if key.get("for", "all") in (owner, "all"):
                name = self.names[key.get("id")] = key.get("attr.name", key.get("id"))
                if default := key.findtext("{*}default"):
                    self.defaults[name] = default

    def attributes(self, element: Element) -> Attributes:
        given = {
            self.names.get(key, key): data.text or ""
            for data in element
            if (key := data.get("key")) is not None
        }
        return self.defaults | given
