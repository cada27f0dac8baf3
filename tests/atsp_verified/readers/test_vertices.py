import io
import json
from fractions import Fraction

import pytest

from atsp_verified.errors import InfeasibleError, InputError
from atsp_verified.readers import as_instance, find_vertex, read_amounts, read_penalties, read_tour
from atsp_verified.readers.lists.stop_lists import read_stops
from tests.atsp_verified.readers.reading import COSTS, NAMED, TSPLIB, lines, parse, saved

CITIES = parse(lines(NAMED))
TOUR = ["Depot", "Main Street", "Köln", "Zürich"]


def case_name(content):
    """A workbook holds the time of its making, and parallel workers must agree on test names."""
    return "bytes" if isinstance(content, bytes) else content[:25]


def test_find_vertex():
    assert find_vertex(CITIES, " Ko\u0308ln", "--start") == 1
    assert find_vertex(parse(TSPLIB), "3", "--start") == find_vertex(parse(TSPLIB), 3, "start") == 2
    with pytest.raises(InputError, match=r"--end: 'Koln' is not a vertex.*did you mean 'Köln'"):
        find_vertex(CITIES, "Koln", "--end")


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(TOUR),
        "# found by hand\n" + ", ".join(TOUR),
        " -> ".join(TOUR),
        'Depot "Main Street" Köln Zürich',
        '["Depot", "Main Street", "Köln", "Zürich"]',
        '{"walk": ["Depot", "Main Street", "Köln", "Zürich"]}',
        "NAME : x\nCOMMENT : Length = 9\nTYPE : TOUR\nTOUR_SECTION\n1\n3\n2 4\n-1\nEOF",
    ],
)
def test_tours(text):
    assert read_tour(io.StringIO(text), CITIES) == TOUR


def test_tsplib_tours_count_from_one_and_lists_use_labels():
    bare = as_instance(COSTS)
    assert read_tour(io.StringIO("TOUR_SECTION\n1 3 2 4 -1 -1"), bare) == [0, 2, 1, 3]
    assert read_tour(io.StringIO("0 2 1 3 0"), bare) == [0, 2, 1, 3, 0]


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("Depot\nBonn", InfeasibleError, "stop 2 of the tour: 'Bonn' is not a vertex"),
        ("TOUR_SECTION\n1 5 -1", InfeasibleError, "names vertex 5"),
        ("TOUR_SECTION\n1 2 -1\n2 1 -1", InputError, "line 3: a second tour"),
        (TSPLIB, InputError, "TOUR_SECTION is missing"),
        ("\n", InputError, "the tour is empty"),
    ],
)
def test_bad_tours(text, error, message):
    with pytest.raises(error, match=message):
        read_tour(io.StringIO(text), CITIES)


@pytest.mark.parametrize(
    "text",
    [
        "Köln 2.5\nMain Street 0",
        "city,penalty\nKöln,2.5\nMain Street,0\n",
        "Köln;2,5\r\nMain Street;0;\r\n",
        '{"Köln": 2.5, "Main Street": 0}',
    ],
)
def test_penalties(text):
    assert read_penalties(io.StringIO(text), CITIES) == {"Köln": Fraction(5, 2), "Main Street": 0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Köln 1\nBonn 2", "line 2: 'Bonn' is not a vertex"),
        ("Köln 1\nKöln 2", "line 2: 'Köln' has a penalty already"),
        ("Köln -1", "line 1: -1 is negative"),
        ("Main Street high\nKöln 1", "line 1: expected a number, found 'high'"),
        ("Köln 1\nDepot", "line 2: expected a label and a penalty"),
        ("", "no penalties"),
    ],
)
def test_bad_penalties(text, message):
    with pytest.raises(InputError, match=message):
        read_penalties(io.StringIO(text), CITIES)


NUMBERED = parse("\n".join(f"{v} {v % 4 + 1} 1" for v in (3, 1, 4, 2)))


def tour_of(content, instance=CITIES):
    notes = []
    data = content.encode() if isinstance(content, str) else content
    return read_tour(io.BytesIO(data), instance, notes=notes), notes


@pytest.mark.parametrize(
    "content",
    [
        "Haltestelle\n" + "\n".join(TOUR),
        "My tour\n\nstop\n" + "\n".join(TOUR),
        "Tour: " + " -> ".join(TOUR) + "\nCost: 14",
        str(TOUR),
        " ".join(TOUR),
        lines(enumerate(TOUR, 1)),
        lines(enumerate(TOUR, 1), " "),
        lines([["", "0"], *enumerate(TOUR)]),
        lines([["stop", "km"], *([stop, 1.5] for stop in TOUR)], ";"),
        lines([["place", "order"], *sorted((stop, i) for i, stop in enumerate(TOUR))]),
        lines([["leg", "from", "to"], *([i, *TOUR[i : i + 2]] for i in range(3))]),
        lines([["to", "from"], *([TOUR[i + 1], TOUR[i]] for i in (1, 2, 0))]),
        json.dumps([{"name": stop, "wait": 5} for stop in TOUR]),
        saved(plan=[["Order", "Stop"], *enumerate(TOUR, 1)]),
        "0 2 1 3",
        "1\n3\n2\n4",
        "step,node\n1,0\n2,2\n3,1\n4,3",
        "TOUR_SECTION\n0 2 1 3 -1",
    ],
    ids=case_name,
)
def test_tours_with_headings_columns_and_positions(content):
    assert tour_of(content)[0] == TOUR


@pytest.mark.parametrize(
    "text",
    [
        "1 3 4 2",
        "0 2 3 1",
        "1 3\n4 2",
        "4\n1 3 4 2",
        "order,node\n1,1\n2,3\n3,4\n4,2",
        "node,position\n1,1\n2,4\n3,2\n4,3",
        "1 1\n2 3\n3 4\n4 2",
        "1 3\n3 4\n4 2",
        "Objective: 4\nRoute for vehicle 1:\n 0 -> 2 -> 3 -> 1\nRoute distance: 4 miles",
    ],
)
def test_tours_where_labels_are_numbers(text):
    assert tour_of(text, NUMBERED)[0] == ["1", "3", "4", "2"]


def test_counting_is_noted():
    assert (
        "count the vertices from 0, in ascending order: 0 is '1'"
        in tour_of("0 2 3 1", NUMBERED)[1][0]
    )


@pytest.mark.parametrize(
    "text",
    [
        "Dpot\nKöln\nMain Street\nZürich",
        "Depot\nKöln\nMain Street\nZürich\nBonn",
        "0 1 2",
        "Depot,2\nKöln,1\nZürich,3\nMain Street,4",
        "from,to\nDepot,Köln\nKöln,Depot\nZürich,Main Street",
    ],
)
def test_a_tour_that_is_not_understood_is_unusable_input(text):
    with pytest.raises(InputError):
        tour_of(text)


@pytest.mark.parametrize(
    "content",
    [
        "Kunde\nKöln\nMain Street",
        "Köln, Main Street",
        "id;name;lat\n7;Köln;50,1\n9;Main Street;51,2",
        '{"stops": ["Köln", "Main Street"]}',
        saved(costs=NAMED, stops=[["Today"], ["Köln"], ["Main Street"]]),
    ],
    ids=case_name,
)
def test_stops(content):
    data = content.encode() if isinstance(content, str) else content
    assert read_stops(CITIES, [], io.BytesIO(data)) == ["Köln", "Main Street"]


@pytest.mark.parametrize(
    ("text", "instance"), [("Koln\nDepot", CITIES), ("7\n1", NUMBERED), ("1,4\n2,1\n3,2", NUMBERED)]
)
def test_no_stop_is_dropped_as_a_heading(text, instance):
    with pytest.raises(InputError):
        read_stops(instance, [], io.StringIO(text))


@pytest.mark.parametrize(
    "content",
    [
        "2,3\n4,1",
        "demand,node\n3,2\n1,4",
        ",id,demand\n0,2,3\n1,4,1",
        ",0\n2,3\n4,1",
        "stop,lat,demand,price\n2,50.1,3,9\n4,51.2,1,9\nAll,,4,18",
        "node,load\n2,3 kg\n4,1 kg",
        '[{"id": 2, "demand": 3}, {"id": 4, "demand": 1}]',
        saved(loads=[["Loads in May"], ["node", "kg"], [2, 3], [4, 1], ["Total", "=B3+B4"]]),
    ],
    ids=case_name,
)
def test_demands(content):
    data = content.encode() if isinstance(content, str) else content
    assert read_amounts(io.BytesIO(data), NUMBERED, "demand") == {"2": 3, "4": 1}
