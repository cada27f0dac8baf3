"""Whatever the bytes, a reader gives a well-formed result or an error of ours."""

import io
import json
import re
from contextlib import suppress
from pathlib import Path

from hypothesis import example, given, settings
from hypothesis import strategies as st

from atsp_verified.errors import InfeasibleError, InputError
from atsp_verified.readers import FORMATS, read_penalties, read_tour
from atsp_verified.readers.lists.stop_lists import read_stops
from tests.atsp_verified.readers import reading
from tests.atsp_verified.readers.reading import arcs, lines, parse

SAMPLES = [
    *(
        lines(rows, mark)
        for rows in (reading.NAMED, reading.COSTS, reading.EDGES)
        for mark in ",\t "
    ),
    *(
        reading.TSPLIB,
        reading.VRPLIB,
        reading.DIMACS,
        reading.GRAPHML,
        reading.OSRM,
        reading.GOOGLE,
    ),
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1.5 2\n2 3 4\n",
    "DIMENSION: 3\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n",
    '[{"from": 1, "to": 2, "cost": 3}]',
    "a b {'weight': 3}\nb a {'weight': 1}\n",
    "TOUR_SECTION\n1\n2\n-1\n",
    *(
        path.read_text()
        for path in sorted((Path(__file__).parent / "cases").iterdir())
        if path.suffix not in (".xlsx", ".ods", ".tsv")
    ),
]
CELLS = [
    *("", "0", "1", "2", "3", "-1", "1.5", "1,234", "1.234", "1e999", "1/3", "9" * 4400, "²"),
    *("a", "b", "from", "to", "cost", "x", "y", "Total", "inf", "-", "#", '"', "a b c", "Köln"),
]
PIECES = [*CELLS, *"\n\t ,;:|[]{}<>\0\r", "null", "EOF", "sep=", "DEPOT_SECTION", '"\\ud800"']
KEYS = ["rows", "elements", "code", "durations", "sources", "destinations", "location", "names"]
KEYS += ["status", "duration", "value", "origin_addresses", "from", "to", "cost", "walk"]
KEYS += ["nodes", "links", "source", "target", "id", "directed", "jobs", "vehicles", "columns"]
KEYS += ["originIndex", "condition", "from_index", "to_index", "targets", "error", "a"]


@st.composite
def damaged_samples(draw):
    pieces = re.findall(r"[\w.]+|\W", draw(st.sampled_from(SAMPLES)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(pieces)))
        stop = start + draw(st.sampled_from([0, 1, 1, 2, 9, 999]))
        pieces[start:stop] = draw(st.lists(st.sampled_from(PIECES), max_size=2))
    return "".join(pieces)


tables = st.builds(
    lines,
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=5),
    st.sampled_from(",; \t"),
)
documents = st.recursive(
    st.sampled_from([None, True, 0, 1, 2.5, "OK", "a", "", [[0, 1], [2, 0]]]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner),
    max_leaves=8,
).map(json.dumps)
contents = (damaged_samples() | tables | documents).map(str.encode) | st.binary(max_size=30)
options = st.just({}) | st.fixed_dictionaries(
    {},
    optional={
        "format": st.sampled_from(FORMATS),
        "weight": st.sampled_from(["cost", "1", "4", ""]),
        "decimal": st.sampled_from(["point", "comma"]),
        "tail": st.sampled_from(["from", "2", "columns"]),
        "head": st.sampled_from(["to", "1"]),
        "two_way": st.booleans(),
        "no_arc": st.sampled_from([0, "-1", "x"]),
    },
)


@settings(max_examples=700)
@given(contents, options)
@example(b"a,,,Total,b\n0\n,,,,c\n,d", {})
@example(b"a b c\ninf\t1\tinf\n3\n", {"format": "matrix"})
@example(b'" b b 1.5 "\n" " "\n" "\n', {})
@example(b'{"names": ["\\ud800"], "costs": [[0]]}', {})
def test_instances(content, options):
    with suppress(InputError):
        instance = parse(content, **options)
        assert len(set(instance.graph.labels)) == len(instance.graph.rows) > 0
        assert all(tail != head and cost >= 0 for (tail, head), cost in arcs(instance).items())
        assert "".join(instance.graph.labels + instance.notes).encode()


@settings(max_examples=200)
@given(contents)
def test_tours_and_penalties(content):
    instance = parse("1 2 1\n2 a 1\na Köln 1\nKöln 1 1\n")
    for reader in (read_tour, read_penalties, lambda file, given: read_stops(given, [], file)):
        with suppress(InputError, InfeasibleError):
            assert set(reader(io.BytesIO(content), instance)) <= set(instance.labels)
