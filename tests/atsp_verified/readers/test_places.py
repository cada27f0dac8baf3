"""Where the vertices lie: longitudes and latitudes, and lists of places."""

import io
import json
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

from atsp_verified import check, read, solve
from atsp_verified.readers import as_instance
from invariants import RejectedError
from tests.atsp_verified.readers.reading import arcs, noted, parse, refusal, saved

TWO = ((Fraction("7.5"), Fraction("50.25")), (Fraction(8), Fraction(51)))


def graph_with(first, second, **about):
    graph = nx.DiGraph(**about)
    graph.add_nodes_from([("a", first), ("b", second)])
    graph.add_edges_from(["ab", "ba"], weight=1)
    return graph


def as_graphml(graph):
    return io.StringIO("\n".join(nx.generate_graphml(graph)))


@pytest.mark.parametrize("given_as", [lambda graph: graph, as_graphml])
@pytest.mark.parametrize(
    ("first", "second", "about", "expected"),
    [
        ({"x": 7.5, "y": 50.25}, {"x": 8.0, "y": 51.0}, {"crs": "epsg:4326"}, TWO),
        ({"x": 7.5, "y": 50.25}, {"x": 8.0, "y": 51.0}, {}, None),
        ({"x": 7.5, "y": 50.25}, {"x": 8.0, "y": 51.0}, {"crs": "EPSG:32632"}, None),
        ({"x": 7.5, "y": 500.0}, {"x": 8.0, "y": 51.0}, {"crs": "epsg:4326"}, None),
        ({"Longitude": 7.5, "Latitude": 50.25}, {"Longitude": 8.0, "Latitude": 51.0}, {}, TWO),
        (
            {"x": 393e3, "y": 5567e3, "lon": 7.5, "lat": 50.25},
            {"x": 429e3, "y": 5650e3, "lon": 8.0, "lat": 51.0},
            {"crs": "EPSG:32632"},
            TWO,
        ),
        ({"lon": 7.5, "lat": 50.25}, {}, {}, None),
    ],
)
def test_a_graph_is_on_earth_only_if_it_says_so(given_as, first, second, about, expected):
    assert as_instance(given_as(graph_with(first, second, **about))).lon_lat == expected


@pytest.mark.parametrize("names", ["lng lat", "Longitude Latitude", "Längengrad Breitengrad"])
def test_a_graph_and_a_table_know_the_same_names_for_degrees(names):
    lon, lat = names.split()
    graph = as_instance(graph_with({lon: 7.5, lat: 50.25}, {lon: 8, lat: 51}))
    table = parse(f"name,{lon},{lat}\na,7.5,50.25\nb,8,51")
    assert graph.lon_lat == graph.graph.coordinates == table.lon_lat == TWO
    assert graph.notes == ()


def test_tsplib_writes_the_latitude_first_and_minutes_after_the_point():
    text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: {}\nNODE_COORD_SECTION\n1 50.15 7.30\n2 51 8\nEOF\n"
    assert read(io.StringIO(text.format("GEO"))).lon_lat == TWO
    assert read(io.StringIO(text.format("EUC_2D"))).lon_lat is None


def test_a_service_gives_longitudes_and_latitudes():
    places = [{"location": [7.5, 50.25]}, {"location": [8, 51]}]
    table = {"durations": [[0, 1], [2, 0]], "sources": places, "destinations": places}
    assert read(io.StringIO(json.dumps(table))).lon_lat == TWO


# On a sphere of radius 6371008.8 m, a degree of a great circle is 111195.08 m long.
DEGREES = {("A", "B"): 111195, ("A", "C"): 222390}
RECORDS = [
    {"name": "A", "lat": 0, "lon": 0},
    {"name": "B", "lat": 0, "lon": -1},
    {"name": "C", "lat": -2, "lon": 0},
]
FEATURES = [
    {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [r["lon"], r["lat"]]},
        "properties": {"name": r["name"]},
    }
    for r in RECORDS
]
LISTS = {
    "plain": "name,lat,lon\nA,0,0\nB,0,-1\nC,-2,0",
    "other order": "Longitude\tLatitude\tCity\n0\t0\tA\n-1\t0\tB\n0\t-2\tC",
    "spaces": "stop lat lng\nA 0 0\nB 0 -1\nC -2 0",
    "commas": "Ort;Lat;Long\nA;0,000;0,000\nB;0,000;-1,000\nC;-2,000;0,000",
    "title": "Our customers\n\nname,lat,lon\nA,0,0\nB,0,-1\nC,-2,0",
    "GTFS": "stop_id,stop_name,stop_lat,stop_lon\n7,A,0,0\n8,B,0,-1\n9,C,-2,0",
    "square": "name,lat,lon,demand\nA,0,0,0\nB,0,-1,1\nC,-2,0,2",
    "pandas": ",name,address 1,address 2,lat,lon\n0,A,p,s,0,0\n1,B,q,t,0,-1\n2,C,r,u,-2,0",
    "hemispheres": "name;lat;lon\nA;0 N;0\u00b0E\nB;N 0;1\u00b0 0' W\nC;2\u00b00'0''S;0",
    "projected too": "name,x,y,lat,lon\nA,5,5,0,0\nB,7,7,0,-1\nC,9,1,-2,0",
    "records": json.dumps(RECORDS),
    "under a key": json.dumps({"day": "Monday", "locations": RECORDS}),
    "nested": json.dumps(
        [{"name": r["name"], "at": {"lat": r["lat"], "lng": r["lon"]}} for r in RECORDS]
    ),
    "GeoJSON": json.dumps({"type": "FeatureCollection", "features": FEATURES}),
    "workbook": saved(places=[["name", "lat", "lon"], *(list(r.values()) for r in RECORDS)]),
}


@pytest.mark.parametrize("layout", [*LISTS, "frame", "indexed frame"])
def test_a_list_of_places_in_any_layout(layout):
    frames = {}
    if layout not in LISTS:
        frame = pytest.importorskip("pandas").DataFrame(RECORDS)
        frames = {"frame": frame, "indexed frame": frame.set_index("name")}
    instance = as_instance(frames[layout]) if layout in frames else parse(LISTS[layout])
    assert instance.labels == ("A", "B", "C")
    assert arcs(instance).items() >= DEGREES.items()
    assert instance.lon_lat == instance.graph.coordinates == ((0, 0), (-1, 0), (0, -2))
    assert noted(instance, "not road distances")


@pytest.mark.parametrize(
    ("first", "second", "metres"),
    [
        ("0,179.5", "0,-179.5", 111195),
        ("90,0", "-90,0", 20015114),
        ("90,10", "90,-120", 0),
        ("60,0", "60,180", 6671705),
        ("48.00001,11", "48.00002,11", 1),
        ("0\u00b030'N,0", "0\u00b029'60''S,0", None),
    ],
)
def test_great_circles(first, second, metres):
    text = f"lat,lon\n{first}\n{second}"
    if metres is None:
        assert "line 3: expected a latitude" in refusal(text)
    else:
        assert arcs(parse(text)) == {(0, 1): metres, (1, 0): metres}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x,y\n0,0\n3,4\n1,1", {(0, 1): 5, (0, 2): Fraction("1.414214")}),
        ("id,X,Y,demand\n1,0,0,2\n2,-3,4,3\n3,1,1,1\n4,1,2,1", {("1", "2"): 5}),
        ("name,x,y,z\na,1,1,1\nb,2,3,3\nc,5,5,5\nd,0,0,0", {("a", "b"): 3}),
        (
            "x;y\n0;0\n0,003;0,0004\n0,003;0",
            {(0, 2): Fraction("0.003"), (1, 2): Fraction("0.0004")},
        ),
        (f"x,y\n{10**30},0\n{10**30 + 3},4\n{10**30},1", {(0, 1): 5}),
        ("name,x,y\nonly,1,2", {}),
    ],
)
def test_places_in_the_plane(text, expected):
    instance = parse(text)
    assert (instance.format, instance.lon_lat) == ("list of places", None)
    assert arcs(instance).items() >= expected.items()


def test_places_without_names_of_their_own_are_numbered():
    instance = parse("name,lat,lon\nInn,1,2\nInn,3,4\nMill,5,6")
    assert instance.labels == (0, 1, 2)
    assert noted(instance, "vertices count from 0")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lat,lon\nA,1,2\nB,151.2,-33.8\nC,1,3", "line 3: expected a latitude from -90 to 90"),
        ("name,lat,lon\n", "there are no places"),
        ("name,lat,lon\nA,1,2\nB,,\nC,1,3", "line 3: expected a longitude"),
        ("name,lat,lon\nA,1,2\nB,1 E,2 N\nC,1,3", "line 3: expected a longitude"),
        ("name,lat,lon\nA,1,2\nB,-1 S,2\nC,1,3", "line 3: expected a latitude"),
        ("name,lat,lon\nA,1,2\nB,7,1,2\nC,1,3", "line 3: expected 3 cells, found 4"),
        ("name,x,y\nA,1,2\nB,far,2\nC,1,3", "line 3: expected a number for 'x'"),
        ("x,y\n0,0\n1e20,1\n1,1", "too far"),
        ("name,lat,lon,tw_start,tw_end\nA,1,2,8,12\nB,3,4,9,17", "time windows are not supported"),
        (json.dumps({"stops": RECORDS, "depot": {"lat": 1, "lon": 2}}), "'depot' has a place too"),
        (json.dumps({"stops": RECORDS, "num_vehicles": [1, 2]}), "would change the problem"),
        (json.dumps({"crs": {"name": "EPSG:3857"}, "features": FEATURES}), "expected longitudes"),
    ],
)
def test_unusable_places(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    ("text", "format"),
    [
        (",x,y,z\nx,0,1,2\ny,3,0,4\nz,5,6,0", "matrix"),
        ("x,y,z\n0,1,2\n3,0,4\n5,6,0", "matrix"),
        ("from,to,km,lat,lon\na,b,1,50,7\nb,c,2,51,7\nc,a,2,52,7", "edge list"),
    ],
)
def test_costs_go_before_coordinates(text, format):
    assert parse(text).format == format


def test_a_column_of_demands_is_not_called_unused():
    """The same file may be the one of --demands."""
    notes = parse("name,lat,lon,demand,phone\nA,0,0,0,1\nB,0,1,2,1").notes
    assert "columns not used: 'phone'" in notes
    assert "'demand' counts only if --demands is given this file too" in notes


BESIDE = "name,lat,lon,b,a,c\na,50.25,7.5,1,0,2\nb,51,8,0,3,4\nc,-1,-2,5,6,0"
SQUARE = [[0, 1], [2, 0]]


def test_coordinates_beside_a_matrix_are_kept():
    assert parse(BESIDE).lon_lat == parse(BESIDE).graph.coordinates == (*TWO, (-2, -1))
    assert parse(BESIDE.replace("51,8", "n/a,8")).graph.coordinates is None
    places = [{"lat": 50.25, "lng": 7.5}, {"lat": 51, "lng": 8}]
    assert parse(json.dumps({"locations": places, "matrix": SQUARE})).lon_lat == TWO
    pairs = parse(json.dumps({"coordinates": [[7.5, 50.25], [8, 51]], "matrix": SQUARE}))
    assert (pairs.graph.coordinates, pairs.lon_lat) == (TWO, None)


@pytest.mark.parametrize("format", [None, "matrix"])
def test_the_places_of_a_vroom_request_are_kept(format):
    def places(job):
        vehicle = {"start_index": 1, "end_index": 1, "start": [8, 51]}
        request = {"vehicles": [vehicle], "jobs": [job], "matrices": {"car": {"durations": SQUARE}}}
        instance = parse(json.dumps(request), format=format)
        assert instance.lon_lat == instance.graph.coordinates
        return instance.lon_lat

    assert places({"location_index": 0, "location": [7.5, 50.25]}) == TWO
    assert places({"location_index": 0}) is places({"location_index": 0, "location": [7]}) is None


def test_a_certificate_of_format_1_needs_no_coordinates_from_beside_a_matrix():
    instance = parse(BESIDE)
    new = solve(instance, improve=False).certificate
    bare = replace(new, instance=replace(new.instance, coordinates=None))
    old = replace(bare, version=1, claim=replace(new.claim, best_bound=None))
    assert check(instance, old).cost == new.claim.cost
    moved = replace(new, instance=replace(new.instance, coordinates=new.instance.coordinates[::-1]))
    with pytest.raises(RejectedError, match="coordinates"):
        check(instance, moved)
