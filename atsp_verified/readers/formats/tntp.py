"""TNTP, as in the Transportation Networks collection: metadata, then a link on each line."""

import re

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, check_vertex_count
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import in_numerical_order, shown, whole_number
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.formats.graphs import FILE_WEIGHTS, Edge, read_graph

_TAG = re.compile(r"(?m)^[^\S\n]*<([A-Za-z ]+)>(.*)")
_END = re.compile(r"(?im)^[^\S\n]*<END OF METADATA>.*")
_COLUMNS = ["init_node", "term_node", "capacity", "length", "free_flow_time"]
_COLUMNS += ["b", "power", "speed", "toll", "link_type"]
_HARMLESS = ("NUMBER OF ZONES", "ORIGINAL HEADER")


def looks_like_tntp(text: str) -> bool:
    return _END.search(text, 0, 2**16) is not None


def read_tntp(source: Input) -> Instance:
    if not (end := _END.search(source.text)):
        raise InputError("<END OF METADATA> is missing")
    above, below = source.text[: end.start()], source.text[end.end() :]
    tags = {name.upper(): value.strip() for name, value in _TAG.findall(above)}
    if "TOTAL OD FLOW" in tags or re.search(r"(?m)^Origin\s+\d", below):
        raise InputError("this TNTP file holds trips, not costs; give the file of the network")
    edges = _links(below, above.count("\n") + 1)
    declared = {
        name: whole_number(tags.pop(name), f"<{name}>")
        for name in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE")
        if name in tags
    }
    if (count := declared.get("NUMBER OF LINKS", len(edges))) != len(edges):
        raise InputError(f"expected {count} links, as <NUMBER OF LINKS> says, found {len(edges)}")
    if (first := declared.get("FIRST THRU NODE", 1)) > 1:
        if source.format != "edges":
            raise InputError(
                f"<FIRST THRU NODE> forbids passing through the nodes below {first}, which is not "
                f"supported; to treat them like all others, say {option('format', 'edges')}"
            )
        source.notes.append("<FIRST THRU NODE> is ignored: a walk may pass through every node")
    source.note_unused("metadata", (name for name in tags if name not in _HARMLESS))
    labels = in_numerical_order(str(end) for edge in edges for end in edge[:2])
    check_vertex_count(count := declared.get("NUMBER OF NODES", len(labels)))
    if count > len(labels):
        source.notes.append(f"nodes that no link touches are left out: {count - len(labels)}")
    return read_graph({label: {} for label in labels}, edges, "TNTP", source, FILE_WEIGHTS)


def _links(text: str, first_line: int) -> list[Edge]:
    """A comment above the first link names the columns."""
    comment, edges = "", []
    names: list[str] = []
    for number, line in enumerate(text.split("\n"), first_line):
        line = line.strip().removesuffix(";").strip()
        if line.startswith("~"):
            comment = line.lstrip("~ \t")
        elif cells := line.split():
            if len(cells) < len(tabbed := line.split("\t")) == len(comment.split("\t")):
                cells = list(map(str.strip, tabbed))  # some are blank
            names = names or _names(comment, len(cells))
            if len(cells) != len(names) or len(cells) < 2:
                raise InputError(
                    f"line {number}: expected {len(names)} values, found {shown(line)}"
                )
            edges.append(
                Edge(cells[0], cells[1], dict(zip(names[2:], cells[2:], strict=True)), True)
            )
    return edges


def _names(comment: str, width: int) -> list[str]:
    for separator in (r"\s*\t\s*", r"\s{2,}", r"\s+"):
        if len(set(names := re.split(separator, comment))) == len(names) == width:
            return ["_".join(words_of(name)) for name in names]
    return _COLUMNS[: max(width, 2)]
