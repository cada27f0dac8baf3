"""JSON of other shapes than a matrix, and what routing services write."""

import json
import re
import shlex

import networkx as nx
import numpy as np
import pytest

from atsp_verified.cli import run
from tests.atsp_verified.readers.reading import arcs, arcs_of, noted, parse, refusal

COSTS = [[0, 4, 7], [6, 0, 3], [8, 9, 0]]
PAIRS = [(v, w) for v in range(3) for w in range(3)]
PLACES = [{"lat": 50, "lon": v} for v in range(3)]
ELEMENTS = [{"from_index": v, "to_index": w, "time": COSTS[v][w], "distance": 1} for v, w in PAIRS]
VROOM = {
    "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
    "jobs": [{"id": v, "location_index": v, "service": 60} for v in (1, 2)],
    "matrices": {"car": {"durations": COSTS}},
}
DUMMY = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]


def read(document, **options):
    return parse(json.dumps(document), **options)


def routes():
    """As the service sends them: in any order, and without the fields that are 0."""
    for v, w in reversed(PAIRS):
        fields = {"originIndex": v, "destinationIndex": w, "distanceMeters": COSTS[v][w] % 4}
        given = {key: value for key, value in fields.items() if value}
        yield given | {"duration": f"{COSTS[v][w]}s", "status": {}, "condition": "ROUTE_EXISTS"}


@pytest.mark.parametrize(
    "document",
    [
        {"sources_to_targets": [ELEMENTS[:3], ELEMENTS[3:6], ELEMENTS[6:]], "units": "km"},
        {"sources_to_targets": ELEMENTS, "sources": [PLACES], "targets": [PLACES]},
        {"sources_to_targets": {"durations": COSTS, "distances": DUMMY}},
        VROOM,
        VROOM | {"matrices": {"car": {"durations": DUMMY, "costs": COSTS}}},
        {"distance_matrix": COSTS, "num_vehicles": 1, "depot": 0},
        {"result": {"table": COSTS, "points": [[1, 2], [3, 4], [5, 6]]}},
    ],
)
def test_matrices_of_services(document):
    assert arcs(read(document)) == arcs_of(COSTS)


def test_google_routes():
    assert arcs(read(list(routes()))) == arcs_of(COSTS, "012")
    metres = [[cost % 4 for cost in row] for row in COSTS]
    assert arcs(read(list(routes()), weight="distance")) == arcs_of(metres, "012")
    elements = list(routes())
    elements[1] = {"originIndex": 2, "destinationIndex": 1, "condition": "ROUTE_NOT_FOUND"}
    assert arcs(read(elements)).keys() == arcs_of(COSTS, "012").keys() - {("2", "1")}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (list(routes())[3:], "not the same places"),
        ([*routes(), *routes()], "this pair comes twice"),
        ([e | {"duration": "5s"} for e in routes()], "not the same places"),
        ([{"error": {"code": 400, "message": "Too many"}}], "an error: 'Too many'"),
        ({"sources_to_targets": [ELEMENTS[:3], ELEMENTS[3:6]]}, "not square"),
        ({"matrix": COSTS, "time_windows": [[0, 1]] * 3}, "'time_windows' would change"),
        ({"matrix": COSTS, "num_vehicles": 2}, "'num_vehicles' would change"),
        (VROOM | {"shipments": [{"amount": [1]}]}, "'shipments' would change"),
        (VROOM | {"vehicles": VROOM["vehicles"] * 2}, "several vehicles"),
        (VROOM | {"jobs": [{"location_index": 1, "time_windows": [[0, 5]]}]}, "'time_windows'"),
        (VROOM | {"vehicles": [{"start_index": 0}]}, "--format matrix --start 0 --open"),
        (VROOM | {"vehicles": [{"start_index": 0, "end": [8, 50]}]}, "index of every place"),
        ([[0, 1, 5], [1, 2, 3], [2, 3, 1], [3, 0, 2]], "--format edges"),
    ],
)
def test_refusals(document, message):
    assert message in refusal(json.dumps(document))


def test_the_advice_for_a_vroom_path_works(tmp_path, capsys):
    request = VROOM | {
        "vehicles": [{"start_index": 0, "end_index": 1}],
        "jobs": [{"location_index": 1}],
    }
    (path := tmp_path / "request.json").write_text(json.dumps(request))
    assert run(["solve", str(path)]) == 2
    advice = re.search("say (.*)", capsys.readouterr().err)[1]
    assert run(["solve", str(path), "--json", *shlex.split(advice)]) == 0
    assert json.loads(capsys.readouterr().out)["walk"] == [0, 1]


def test_every_other_key_is_named():
    instance = read({"matrix": COSTS, "demands": [0, 1, 1], "unit": "km"}, format="matrix")
    assert noted(instance, "keys not used: 'demands', 'unit'")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_node_link_data(kind):
    graph = kind([((0, 1), "b", {"setup": 2}), ("b", 3, {"setup": 5})])
    graph.add_node("alone")
    nodes = [{"id": node} for node in graph]
    links = [{"source": v, "target": w, **data} for v, w, data in graph.edges(data=True)]
    instance = read({"directed": graph.is_directed(), "nodes": nodes, "links": links})
    assert instance.labels == tuple(graph)
    assert arcs(instance) == {(v, w): c for v, w, c in graph.to_directed().edges(data="setup")}


def test_links_that_count_the_nodes():
    links = [{"source": 1, "target": 0, "value": 3}]
    assert arcs(read({"nodes": [{"name": "a"}, {"name": "b"}], "links": links})) == {("b", "a"): 3}


@pytest.mark.parametrize("orient", ["index", "split", "records", "columns"])
def test_what_pandas_writes(orient):
    pandas = pytest.importorskip("pandas")
    expected = arcs_of(COSTS, "abc")
    if orient != "index":
        edges = pandas.DataFrame(
            [[*k, int(c)] for k, c in expected.items()], columns=["u", "v", "km"]
        )
        assert arcs(parse(edges.to_json(orient=orient))) == expected
    if orient != "records":
        text = pandas.DataFrame(COSTS, list("abc"), list("abc")).to_json(orient=orient)
        assert arcs(parse(text, tail="columns" if orient == "columns" else None)) == expected


def test_json_lines():
    text = '{"from": "a", "to": "b", "km": 2}\n{"from": "b", "to": "a", "km": 3}\n'
    assert arcs(parse(text)) == {("a", "b"): 2, ("b", "a"): 3}


@pytest.mark.parametrize("show", [str, repr])
@pytest.mark.parametrize("dtype", [int, np.float32])
def test_what_numpy_prints(show, dtype):
    array = np.arange(900, dtype=dtype).reshape(30, 30)
    assert arcs(parse(show(array))) == arcs_of(array.tolist())
    assert "left out part" in refusal(str(np.ones((40, 40), dtype)))
