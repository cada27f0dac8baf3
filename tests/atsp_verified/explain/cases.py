"""Certificates of every kind, to be explained."""

import json
import random
from functools import cache
from pathlib import Path

import networkx as nx

import atsp_verified
from atsp_verified.explain.evidence import examine
from invariants.codec import decode, encode
from tests.invariants import specimens
from tests.invariants.forgeries import FORGERIES

ROOT = Path(__file__).parents[3]
LECTURE = ROOT / "examples" / "lecture.graphml"
LECTURE_CERTIFICATE = ROOT / "examples" / "lecture.certificate.json"
STORED = ROOT / "tests" / "invariants" / "stored"

HOSTILE_NAMES = [
    "</script><b>",
    "<img src=x onerror=alert(1)>",
    "<!--<script>",
    "\x1b[2J\x1b]0;title\x07",
    "$data ${style} _x ^y",
    "right\u202eleft\u2028",
    "\ud800",
    "Straße 東京 " * 30,
]

_SOLVED = {
    "path": {"start": "a", "end": "p"},
    "stops": {"stops": ["b", "e", "k", "m", "p"]},
    "stops-path": {"stops": ["e", "k", "m"], "start": "b", "end": "p"},
    "open": {"open": True},
    "open-stops": {"open": True, "stops": ["e", "k", "m"], "end": "p"},
    "routing": {"demands": dict.fromkeys("bdfhkmnp", 0.5), "capacity": 1.5, "depot": "g"},
    "prizes": {"penalties": dict.fromkeys("abcd", 90) | dict.fromkeys("lp", 0.5), "start": "g"},
}
NAMES = ["lecture", *_SOLVED]

LATER_FORMATS = sorted(f"{file.parent.name}/{file.stem}" for file in STORED.glob("format-?/*.json"))
SEARCHED = [name for name in LATER_FORMATS if '"tree"' in (STORED / f"{name}.json").read_text()]


@cache
def _text(name):
    if name == "lecture":
        return LECTURE_CERTIFICATE.read_text()
    if name.startswith("format-"):
        return (STORED / f"{name}.json").read_text()
    if name in _SOLVED:
        solution = atsp_verified.solve(LECTURE, improve=False, **_SOLVED[name])
        return json.dumps(encode(solution.certificate))
    return specimens.text_of(name)


def document(name):
    """One of NAMES, a specimen or a stored certificate, as JSON data of the caller's own."""
    return json.loads(_text(name))


def evidence_of(source):
    return examine(decode(document(source) if isinstance(source, str) else source))


def with_hostile_names(name):
    renamed = document(name)
    renamed["instance"]["labels"][: len(HOSTILE_NAMES)] = HOSTILE_NAMES
    return renamed


def forgeries():
    """For each rule, one file that breaks it, or an earlier rule that implies it."""
    usable = (f for f in FORGERIES if not f.in_step and f.rule != "instance.same")
    return list({forgery.rule: forgery for forgery in usable}.values())


def town(side):
    """A grid of streets without coordinates."""
    chance, graph = random.Random(side), nx.DiGraph()
    for u, v in nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges:
        graph.add_edge(u, v, weight=chance.randint(1, 30))
        graph.add_edge(v, u, weight=chance.randint(1, 30))
    return graph
