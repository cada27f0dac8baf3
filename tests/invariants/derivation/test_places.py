"""A rejection in a run names the instance's vertices, though the rules see nodes of a quotient."""

import json
from pathlib import Path

import pytest

from tests.invariants.changes import replaced
from tests.invariants.specimens import rejection

LECTURE = json.loads((Path(__file__).parents[3] / "examples/lecture.certificate.json").read_text())
CALLS = ("proof", "derivation", "rounding", "calls")
LINKS = [
    tuple(LECTURE["instance"]["labels"][v] for v in arc[:2])
    for arc in LECTURE["proof"]["lp"]["support"]
]


def in_round(call, number, *path):
    path, value = (*CALLS, call, "run", "rounds", number, *path), LECTURE
    for key in path:
        value = value[key]
    return path, value


@pytest.mark.parametrize(
    ("call", "arc", "vertices"),
    [
        (0, ("l", "f"), "fglm"),  # f, and the contracted set {g, l, m}
        (2, ("g", "m"), "gm"),
        (2, ("g", "h"), "g"),  # the other node stands for all that lies outside
    ],
)
def test_one_more_arc_in_a_cover_is_found_at_its_ends(call, arc, vertices):
    path, arcs = in_round(call, 0, "cover", "arcs")
    error = rejection(replaced(LECTURE, path, [*arcs, LINKS.index(arc)]))
    assert (error.rule, error.place.call, error.place.round) == ("cover.eulerian", call, 0)
    assert sorted(error.place.vertices) == [*vertices]


def test_a_contracted_set_is_one_node_with_its_name():
    path, arcs = in_round(0, 0, "cover", "arcs")
    more = [LINKS.index(arc) for arc in (("l", "f"), ("g", "h"))]
    error = rejection(replaced(LECTURE, path, [*arcs, *more]))
    sets = "contracted sets L3 = {'g', 'l', 'm'}, L5 = {'h', 'n'}"
    assert str(error).startswith(f"at call 0 > round 0 (vertex 'f'; {sets}), rule cover.eulerian")
    assert str(error).endswith(f"; in the certificate's own numbers: {error.detail}")
    assert error.to_dict()["place"]["sets"] == {"L3": [*"glm"], "L5": [*"hn"]}


def test_the_outside_is_named_too():
    path, arcs = in_round(2, 0, "cover", "arcs")
    place = rejection(replaced(LECTURE, path, [*arcs, LINKS.index(("g", "h"))])).place
    assert place.subject == "vertex 'g'; the node for all outside the call's set"
    assert place.sets == (("outside", ()),)


def test_a_false_restart_is_found_at_its_circuit():
    error = rejection(replaced(LECTURE, in_round(0, 0, "restarts", 0, "circuit")[0], 0))
    assert (error.rule, error.place.restart) == ("restart.costly(6)", 0)
    assert {v for arc in error.place.arcs for v in arc} <= {*"dek"} and len(error.place.arcs) == 2


def test_a_missing_circuit_is_found_at_one_of_its_arcs():
    path, circuits = in_round(0, 0, "circuits")
    error = rejection(replaced(LECTURE, path, circuits[1:]))
    assert (error.rule, error.place.arcs) == ("circuit.sum", (LINKS[min(circuits[0])],))


def test_an_x_circuit_is_found_with_its_number_and_index():
    path, _ = in_round(0, 1, "extension", "connectors", 0, "payer")
    place = rejection(replaced(LECTURE, path, 1)).place
    assert (place.round, place.connector, place.index, len(place.arcs)) == (1, 0, 2, 3)
