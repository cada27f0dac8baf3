"""`certify` reads back all that `solve` writes; and `read` and `--places` show what was read."""

import json

import networkx as nx
import pytest

from atsp_verified import InputError, certify, check, read, solve
from atsp_verified.cli import run
from tests.atsp_verified.readers.reading import noted, parse

LABELS = {
    "words": ["Depot", "Old Mill", "Köln", "Farm, north", "Quay"],
    "numbers": [3, 1, 0, 4, 2],
    "awkward": ["=1+1", " a;=b ", "'@x", 'say "hi"\r\n#2', "_x0041_\x1b"],
    "objects": [(0, 1), "1", 1, 2.5, "from"],
}


def town(labels):
    """Every way leads through the second vertex, so walks pass it without stopping."""
    graph = nx.DiGraph()
    graph.add_nodes_from((label, {"lon": v, "lat": 50}) for v, label in enumerate(labels))
    for v in (0, 2, 3, 4):
        graph.add_weighted_edges_from([(labels[1], labels[v], v + 1), (labels[v], labels[1], 2)])
    return graph


def problems(labels):
    a, b, c, d, e = labels
    return {
        "tour": {},
        "path": {"start": c, "end": d},
        "open": {"open": True},
        "stops": {"stops": [a, c, e]},
        "prizes": {"start": a, "penalties": {c: 50, e: 1}},
        "staying": {"start": d, "penalties": {c: 1}},
        "routing": {"demands": {b: 1, c: 2, d: 2, e: 1}, "capacity": 2},
    }


@pytest.mark.parametrize("problem", problems("abcde"))
@pytest.mark.parametrize("labels", LABELS)
def test_certify_reads_back_every_file(labels, problem, tmp_path):
    instance, asked = town(LABELS[labels]), problems(LABELS[labels])[problem]
    solution = solve(instance, **asked, exact=False, improve=False)
    writers = {
        "a.tour": solution.save_tour,
        "a.sol": solution.save_tour,
        "a.csv": solution.save_legs,
        "a.xlsx": solution.save_legs,
        "a.geojson": solution.save_geojson,
        "proof.json.gz": solution.save_certificate,
        "a.json": lambda path: path.write_text(json.dumps(solution.to_dict())),
    }
    if labels == "words" and problem != "routing":
        writers["a.txt"] = lambda path: path.write_text(str(solution), encoding="utf-8")
    for name, write in writers.items():
        write(tmp_path / name)
        again = certify(instance, tmp_path / name, **asked, exact=False)
        assert again.cost == solution.cost, name
        assert again.served == solution.served and (again.served or again.walk == solution.walk), (
            name
        )


TABLE = "Times\n\n,a,b,=c\na,0,1.5,2\nb,3,0,\n=c,4,5,0\n"


def test_read_says_what_it_found_and_writes_it_plainly(tmp_path, capsys):
    (path := tmp_path / "table.csv").write_text(TABLE)
    assert run(["read", str(path), "--out", str(out := tmp_path / "plain.csv")]) == 0
    printed = capsys.readouterr().out
    assert "matrix in B4:D6, 3 vertices (a ... =c), 5 arcs" in printed and "'Times'" in printed
    assert out.read_text().startswith("from,to,cost\na,b,1.5\n")
    assert read(out).graph == read(path).graph
    assert run(["read", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["labels"] == ["a", "b", "=c"]
    assert run(["read", str(path), "--out", str(path)]) == 2
    assert path.read_text() == TABLE


def test_places_give_coordinates_and_leave_the_costs(tmp_path):
    (path := tmp_path / "places.csv").write_text(
        "id;name;lat;lon\n1;=c;3;4\n2;a;1,5;2\n3;z;0;0\n4;b;5;6"
    )
    plain, placed = parse(TABLE), parse(TABLE, places=path)
    assert placed.lon_lat == ((2, 1.5), (6, 5), (4, 3)) and noted(placed, "not used: 1")
    assert placed.graph.rows == plain.graph.rows
    solution = solve(plain, places=path)
    assert solution.instance.lon_lat == placed.lon_lat
    assert check(plain, solution.certificate).cost == solution.cost


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lat,lon\na,1,2\nb,3,4", "no place for '=c'"),
        ("name,lat,lon\na,1,2\nb,3,4\na,5,6", "line 4: a second place for 'a'"),
        ("name,north,east\na,1,2", "expected a header with the columns lat and lon"),
    ],
)
def test_unusable_places(text, message, tmp_path):
    (path := tmp_path / "places.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        parse(TABLE, places=path)


def test_places_of_a_bare_matrix_are_taken_in_order(tmp_path):
    (path := tmp_path / "places.csv").write_text("x,y\n1,2\n3,4")
    assert solve([[0, 1], [1, 0]], places=path).instance.graph.coordinates == ((1, 2), (3, 4))


@pytest.mark.parametrize(
    "text",
    [
        "%%MatrixMarket matrix coordinate integer general\n10 10 2\n10 2 1\n2 1 1\n",
        "<END OF METADATA>\n10 2 1 1\n2 1 1 1\n1 10 1 1\n",
    ],
)
def test_vertices_stand_in_the_order_of_their_indices(text):
    labels = parse(text).labels
    assert list(labels) == sorted(labels, key=int)
