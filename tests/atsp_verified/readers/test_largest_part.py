"""Graphs that are not strongly connected."""

import json
from random import Random

import networkx as nx
import pytest

from atsp_verified import InfeasibleError, InputError, certify, check, solve
from atsp_verified.cli import run
from atsp_verified.readers import as_instance
from atsp_verified.readers.adjustments.largest_part import strong_parts
from tests.atsp_verified.readers.reading import arcs, noted, parse, refusal

# A ring of three, a way in, and a dead end behind a pair.
TOWN = "from,to,km\nin,a,1\na,b,2\nb,c,3\nc,a,4\nc,p,0.5\np,q,1\nq,p,1\nq,out,1\n"
RING = {("a", "b"): 2, ("b", "c"): 3, ("c", "a"): 4}


def test_the_parts_are_those_that_networkx_finds():
    random = Random(0)
    for seed in range(60):
        graph = nx.gnp_random_graph(random.randint(1, 25), random.random() / 5, seed, True)
        expected = sorted(map(sorted, nx.strongly_connected_components(graph)))
        assert strong_parts(as_instance(graph)) == sorted(expected, key=len, reverse=True)


def test_a_long_ring_needs_no_recursion():
    assert len(strong_parts(as_instance(nx.cycle_graph(3000, nx.DiGraph)))) == 1


def test_what_is_kept_and_what_is_said():
    part = parse(TOWN, largest_part=True)
    assert (arcs(part), part.left_out) == (RING, ("in", "p", "q", "out"))
    assert noted(part, "keeps 3 of 7 vertices and 3 of 8 arcs; left out: 'in', 'p', 'q', 'out'")
    later = as_instance(parse(TOWN), largest_part=True)
    assert (later.graph, later.left_out) == (part.graph, part.left_out)
    assert as_instance(part, largest_part=True) == part


def test_it_comes_after_the_other_options():
    assert noted(parse(TOWN, largest_part=True, two_way=True), "--largest-part has no effect")
    assert parse(TOWN, largest_part=True, no_arc=4).labels == ("p", "q")
    assert "would keep a single vertex" in refusal("a b 1\nb c 1\na d 2\nc e 5", largest_part=True)


def test_of_two_equal_parts_the_first_is_kept():
    part = parse("from,to\na,b\nb,a\nc,d\nd,c\nc,a", largest_part=True)
    assert part.labels == ("a", "b")
    assert noted(part, "another part is just as large")


def test_coordinates_follow_their_vertices():
    graph = nx.DiGraph([(0, 1), (1, 2), (2, 1)])
    nx.set_node_attributes(graph, {v: {"lon": v, "lat": 10 + v} for v in graph})
    part = as_instance(graph, largest_part=True)
    assert part.lon_lat == part.graph.coordinates == ((1, 11), (2, 12))


def test_a_routing_file_keeps_its_depot_and_all_its_customers():
    routing = (
        "TYPE: ACVRP\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_SECTION\n0 1 1\n-1 0 2\n-1 3 0\n"
        "DEMAND_SECTION\n1 {}\n2 5\n3 {}\nDEPOT_SECTION\n{}\n-1\n"
    )
    options = {"no_arc": -1, "largest_part": True}
    assert "leave out the customers 1," in refusal(routing.format(4, 0, 3), **options)
    assert "leave out the depot, 1" in refusal(routing.format(0, 4, 1), **options)


def test_the_default_depot_never_moves():
    part, routing = parse(TOWN, largest_part=True), {"demands": {"b": 1}, "capacity": 1}
    with pytest.raises(InputError, match="the depot is by default the input's first vertex"):
        solve(part, **routing)
    assert solve(part, depot="c", **routing).routes == [["c", "a", "b", "c"]]


@pytest.mark.parametrize(
    ("asked", "remedy"),
    [
        ({}, "--largest-part keeps only that"),
        ({"visit_once": True}, "--largest-part keeps only that"),
        ({"open": True, "end": "a"}, "--largest-part keeps only that"),
        ({"start": "out", "end": "a"}, "it does not hold 'out'"),
    ],
)
def test_without_a_tour_the_error_says_how_large_the_largest_part_is(asked, remedy):
    with pytest.raises(InfeasibleError) as caught:
        solve(parse(TOWN), **asked)
    assert str(caught.value).endswith(f"the largest has 3 of its 7 vertices; {remedy}")


def test_a_vertex_that_was_left_out_is_named_as_such():
    with pytest.raises(InputError, match="'p' is not in the part that --largest-part keeps"):
        solve(parse(TOWN), largest_part=True, stops=["a", "p"])


def test_every_command_takes_the_option(tmp_path, capsys):
    town, proof, tour = (str(tmp_path / name) for name in ("town.csv", "proof.json", "out.tour"))
    (tmp_path / "town.csv").write_text(TOWN)
    assert (
        run(["solve", town, "--largest-part", "--certificate", proof, "--tour", tour, "--json"])
        == 0
    )
    assert json.loads(capsys.readouterr().out)["input"]["left_out"] == ["in", "p", "q", "out"]
    assert run(["check", town, proof, "--largest-part", "--strict"]) == 0
    assert "keeps 3 of 7 vertices" in capsys.readouterr().out
    assert run(["check", town, proof]) == 1
    assert check(town, proof, largest_part=True).cost == 9
    assert certify(town, tour, largest_part=True).optimal
