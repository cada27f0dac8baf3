"""Legs, GeoJSON and the other forms of an answer, for every kind of problem."""

import csv
import json
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import inf
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from openpyxl import load_workbook

import atsp_verified as atsp
from atsp_verified import api
from atsp_verified.cli import run
from atsp_verified.writers.text import plain_decimal

EXAMPLES = Path(__file__).parents[3] / "examples"
PLACES = {"a": (20, 10), "b": (20.5, 10), "c": (21, 10.25), "d": (21.5, 10), "e": (21, 11)}
STREETS = {"ab": "1.5", "bc": "2", "cd": "0.25", "ce": "7"}  # a tree, so that walks must turn back
PROBLEMS = {
    "tour": {},
    "path": {"start": "b", "end": "d"},
    "stops": {"stops": ["a", "d"]},
    "path past its end": {"stops": ["e"], "start": "a", "end": "b"},
    "one stop": {"stops": ["c"]},
    "routing": {"demands": {"b": 1, "d": "1.5", "e": 2}, "capacity": "2.5", "depot": "a"},
    "prizes": {"penalties": {"d": 50, "e": "0.5"}, "start": "a"},
}


def town(places=PLACES):
    graph = nx.Graph()
    graph.add_nodes_from((v, {"lon": lon, "lat": lat}) for v, (lon, lat) in places.items())
    graph.add_weighted_edges_from((*ends, Fraction(cost)) for ends, cost in STREETS.items())
    return graph


@cache
def solved(name):
    return atsp.solve(town(), improve=name in ("routing", "prizes"), **PROBLEMS[name])


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def features(solution, kind):
    solution.save_geojson("map.geojson")
    collection = json.loads(Path("map.geojson").read_bytes())
    assert collection.keys() == {"type", "features"} and collection["type"] == "FeatureCollection"
    assert all(feature["type"] == "Feature" for feature in collection["features"])
    flat = [feature["geometry"] | feature["properties"] for feature in collection["features"]]
    return [feature for feature in flat if feature["kind"] == kind]


@pytest.mark.parametrize("name", PROBLEMS)
def test_legs_follow_the_walk_at_the_inputs_costs(name):
    solution, expected = solved(name), []
    for route, walk in enumerate(solution.routes or [solution.walk], start=1):
        total = 0
        for leg, (tail, head) in enumerate(pairwise(walk), start=1):
            total += (cost := town()[tail][head]["weight"])
            expected.append((route, leg, tail, head, cost, total))
    assert solution.legs == expected
    penalties = Fraction(1, 2) if name == "prizes" else 0
    assert sum(leg.cost for leg in solution.legs) == solution.cost - penalties

    solution.save_legs("legs.csv")
    assert (
        Path("legs.csv").read_bytes().startswith(b"route,leg,from,to,cost,total,stop,delivered\r\n")
    )
    types = int, int, str, str, Fraction, Fraction
    rows = [zip(types, row.values(), strict=False) for row in table("legs.csv")]
    assert [tuple(kind(cell) for kind, cell in row) for row in rows] == expected

    graph = solution.to_networkx()
    edges = [(d["route"], d["leg"], *e, d["weight"], d["total"]) for *e, d in graph.edges.data()]
    assert sorted(edges) == expected and set(graph) == set(solution.walk)


@pytest.mark.parametrize("name", PROBLEMS)
def test_legs_say_where_the_walk_stops_and_what_it_delivers(name):
    solution = solved(name)
    solution.save_legs("legs.csv")
    rows = table("legs.csv")
    stops = [row["to"] for row in rows if row["stop"] == "yes"]
    assert {row["stop"] for row in rows} <= {"yes", "no"}
    delivered = sorted(
        (row["to"], row["stop"], row["delivered"]) for row in rows if row["delivered"]
    )
    if name == "routing":
        assert stops == [v for served in solution.served for v in (*served, "a")]
        assert delivered == [("b", "yes", "1"), ("d", "yes", "1.5"), ("e", "yes", "2")]
    else:
        expected = {"tour": "abcde", "path": "acde", "path past its end": "be", "one stop": ""}
        assert (sorted(stops), delivered) == (list(expected.get(name, "ad")), [])


def test_a_workbook_has_the_same_table_with_numbers_as_numbers():
    solved("routing").save_legs("legs.csv")
    solved("routing").save_legs("legs.XLSX")
    header, *rows = load_workbook("legs.XLSX").active.values
    texts = ("from", "to", "stop")
    assert [dict(zip(header, row, strict=True)) for row in rows] == [
        {key: cell if key in texts else float(cell) if cell else None for key, cell in row.items()}
        for row in table("legs.csv")
    ]


def test_a_workbook_cuts_nothing_off():
    atsp.certify([[0, 10**400], [1, 0]], [0, 1]).save_legs("legs.xlsx")
    assert load_workbook("legs.xlsx").active["E2"].value == str(10**400)
    long = atsp.solve({"a" * 40_000: {"b": 1}, "b": {"a" * 40_000: 1}}, improve=False)
    with pytest.raises(atsp.InputError, match="write CSV"):
        long.save_legs("long.xlsx")


def test_routes_in_a_tour_file_say_who_serves_whom():
    solved("routing").save_tour("routes.sol")
    solved("routing").save_tour("routes.tour")
    *routes, cost = lines = Path("routes.sol").read_text().splitlines()
    assert [["bde"[int(i) - 1] for i in r.split()[2:]] for r in routes] == solved("routing").served
    assert cost == "Cost 28.5"
    assert "".join(f"COMMENT : {line}\n" for line in lines) in Path("routes.tour").read_text()


def test_routes_have_their_cost_and_load():
    solution = solved("routing")
    routes = sorted(zip(solution.route_costs, solution.route_loads, solution.served, strict=True))
    assert [(c, q, set(v)) for c, q, v in routes] == [(7.5, 2.5, {"b", "d"}), (21, 2, {"e"})]
    assert sorted(solution.to_dict()["route_costs"]) == ["15/2", "21"]
    assert sorted(solution.to_dict()["route_loads"]) == ["2", "5/2"]
    assert "cost 21, load 2: a -> (b) -> (c) -> e -> (c) -> (b) -> a" in str(solution)
    assert sorted(route["load"] for route in features(solution, "route")) == [2, 2.5]
    assert solved("tour").route_costs is solved("tour").route_loads is None
    assert "route_costs" not in solved("tour").to_dict()


@pytest.mark.parametrize("name", PROBLEMS)
def test_geojson_has_each_route_and_its_stops_in_order(name):
    solution = solved(name)
    walks = [walk for walk in solution.routes or [solution.walk] if len(walk) > 1]
    lines = [(line["type"], line["coordinates"]) for line in features(solution, "route")]
    assert lines == [("LineString", [list(PLACES[v]) for v in walk]) for walk in walks]
    assert [line["walk"] for line in features(solution, "route")] == walks
    served = [line["served"] for line in features(solution, "route") if "served" in line]
    assert served == (solution.served or [])
    stops = features(solution, "stop")
    assert all(stop["coordinates"] == list(PLACES[stop["name"]]) for stop in stops)
    orders = [["a", *served] for served in solution.served or ()] or [
        {"prizes": ["a", "d"], "path": list("baced")}.get(name)
        or solution.stops
        or list(dict.fromkeys(solution.walk))
    ]
    assert [(stop["route"], stop["order"], stop["name"]) for stop in stops] == [
        (route, *stop) for route, order in enumerate(orders, start=1) for stop in enumerate(order)
    ]
    skipped = [(point["name"], point["penalty"]) for point in features(solution, "skipped")]
    assert skipped == [("e", 0.5)] * (name == "prizes")


def test_the_end_of_a_path_is_its_last_stop_though_it_was_passed_before():
    stops = features(solved("path past its end"), "stop")
    assert [(stop["name"], stop["total"]) for stop in stops] == [("a", 0), ("e", 10.5), ("b", 19.5)]


def test_a_line_is_cut_at_the_antimeridian():
    islands = town(PLACES | {"a": (179, -16), "b": (-177, -20)})
    (line,) = features(atsp.solve(islands, stops=["a", "b"], improve=False), "route")
    assert line["type"] == "MultiLineString"
    assert line["coordinates"] == [
        [[179, -16], [180, -17]],
        [[-180, -17], [-177, -20], [-180, -17]],
        [[180, -17], [179, -16]],
    ]


def test_labels_stay_text():
    formulas = ["=1+1", "+49", "-A1", "@SUM(1)", " =1", "\tx", "'=1+1"]
    others = [-3, "'t Zand", 'a,"b"\nc', "Straße 東京", "<b>$x$</b>"]
    ring = nx.cycle_graph([*formulas, *others], nx.DiGraph)
    nx.set_edge_attributes(ring, 1, "weight")
    solution = atsp.solve(ring, improve=False)
    solution.save_legs("legs.csv")
    expected = [*(f"'{label}" for label in formulas), *map(str, others)]
    assert [row["from"] for row in table("legs.csv")] == expected
    assert [leg.tail for leg in solution.legs] == [*formulas, *others]
    shown = ElementTree.fromstring(solution._repr_html_())
    assert shown.findall(".//{*}b") == []
    assert "<b>$x$</b>" in [text.text for text in shown.findall(".//{*}text")]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(0), "0"),
        (Fraction(10**30), "1" + "0" * 30),
        (Fraction(10**40 + 1, 10**40), f"1.{'0' * 39}1"),
        (Fraction(1, 1024), "0.0009765625"),
        (Fraction(2, 3), "0.66666666666666667"),  # a spreadsheet would read 2/3 as a date
    ],
)
def test_numbers_in_a_table_are_plain_decimals(value, text):
    assert plain_decimal(value) == text


@pytest.mark.parametrize("name", PROBLEMS)
def test_print_and_a_notebook_show_the_answer(name):
    solution = solved(name)
    assert name == "routing" or " -> ".join(solution.walk) in str(solution)
    assert "\n" not in repr(solution) and "{" not in str(solution)
    shown = ElementTree.fromstring(solution._repr_html_())
    assert shown.find("pre").text == str(solution)
    lines = [p.get("d") for p in shown.findall(".//{*}path") if p.get("fill") == "none"]
    assert sum(line.count("L") for line in lines) == len(solution.legs)


def test_floats_can_be_formatted_and_the_numbers_stay_exact():
    solution = atsp.certify([[0, 1, 9], [1, 0, 1], [8, 1, 0]], [0, 2, 1], visit_once=True)
    assert solution.floats == (11, 10, 0.1, 10, 0.1, None, None)
    assert f"{solution.floats.gap:.2%}" == "10.00%" and type(solution.gap) is Fraction
    assert atsp.certify([[0, 0, 1], [1, 0, 0], [0, 1, 0]], [0, 2, 1]).floats.gap == inf
    assert atsp.certify([[0, 10**400], [1, 0]], [0, 1]).floats.cost == inf


@pytest.fixture
def cli(capsys):
    graph = town()
    nx.set_edge_attributes(graph, {tuple(e): float(c) for e, c in STREETS.items()}, "weight")
    for place in graph.nodes.values():
        place.update(lon=float(place["lon"]), lat=float(place["lat"]))
    nx.write_graphml(graph, "town.graphml")
    Path("walk.txt").write_text("a b c d c e c b a\n")
    return lambda line: (run(line.split()), *capsys.readouterr())


@pytest.mark.parametrize("command", ["solve town.graphml", "certify town.graphml walk.txt"])
def test_both_commands_write_both_files(cli, command):
    status, output, _ = cli(f"{command} --legs legs.csv --geojson map.geojson --json")
    assert status == 0 and table("legs.csv")[-1]["total"] == "21.5"
    line = json.loads(Path("map.geojson").read_text())["features"][0]["geometry"]
    assert line["coordinates"] == [list(PLACES[v]) for v in json.loads(output)["walk"]]
    assert cli(f"{command} --legs same --geojson same")[0] == 2
    assert cli(f"{command} --legs town.graphml")[0] == 2


def test_to_dict_and_print_give_what_the_command_prints(cli):
    def with_keywords(line):
        return cli(line)[1].replace("--visit-once", "visit_once=True")

    solution = atsp.solve("town.graphml")
    assert "--" not in str(solution) and "visit_once=True" in solution.notes[0]
    assert solution.to_dict() == json.loads(with_keywords("solve town.graphml --json"))
    assert f"{solution}\n" == with_keywords("solve town.graphml")


@pytest.mark.parametrize("command", ["solve {}", "certify {} walk.txt"])
@pytest.mark.parametrize(
    ("file", "cause"), [("deliveries.csv", "has none"), ("lecture.graphml", "does not say")]
)
def test_geojson_without_longitudes_is_refused_first(cli, monkeypatch, command, file, cause):
    monkeypatch.delattr(api, command.split()[0])
    Path(file).write_bytes((EXAMPLES / file).read_bytes())
    status, output, errors = cli(f"{command.format(file)} --legs out.csv --geojson out.geojson")
    assert (status, output) == (2, "") and "longitude" in errors and cause in errors
    assert "--places takes them from a file" in errors
    assert list(Path().glob("out.*")) == []


def test_a_tour_file_named_csv_stays_tsplib_and_points_to_legs(cli):
    assert "--legs" not in cli("solve town.graphml --no-improve --tour best.tour")[1]
    status, output, _ = cli("solve town.graphml --no-improve --tour best.CSV --json")
    assert status == 0 and "--legs" in json.loads(output)["notes"][0]
    assert Path("best.CSV").read_bytes() == Path("best.tour").read_bytes()
