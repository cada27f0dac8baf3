"""The files that go with an instance are read with the caller's options, however it is called."""

import json
from io import StringIO

import pytest

from atsp_verified import InputError, RejectedError, certify, check, read, solve
from atsp_verified.cli import run

COSTS = [[0, 10, 10], [10, 0, 1], [10, 1, 0]]
TABLE = ";Hof;Köln;Łódź\nHof;0;10;10\nKöln;10;0;1\nŁódź;10;1;0\n"
GERMAN = {"decimal": "comma", "encoding": "cp1250"}


@pytest.fixture
def written(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="cp1250")
        return tmp_path / name

    return write


@pytest.mark.parametrize("given_as", ["file", "instance"])
def test_demands_are_read_with_the_callers_mark_and_encoding(written, given_as, capsys):
    table, demands = written("t.csv", TABLE), written("d.txt", "Köln 1.200\nŁódź 1.200\n")
    instance = table if given_as == "file" else read(table, encoding="cp1250")
    asked = {"demands": demands, "capacity": "2.000", **GERMAN}
    solution = solve(instance, **asked)
    assert (solution.cost, solution.route_loads) == (40, [1200, 1200])
    assert not any("no effect" in note for note in solution.instance.notes)
    assert check(instance, solution.certificate, **asked).cost == 40
    assert certify(instance, [["Köln"], ["Łódź"]], **asked).cost == 40
    assert run(["solve", str(table), "--json", *(f"--{k}={v}" for k, v in asked.items())]) == 0
    assert json.loads(capsys.readouterr().out)["cost"] == "40"


def test_penalties_stops_and_tours_too(written):
    table = written("t.csv", TABLE)
    assert solve(COSTS, start=0, penalties=written("p", "1 1.200"), decimal="comma").cost == 20
    assert solve(table, stops=written("s", "Köln\nŁódź"), **GERMAN).cost == 2
    assert certify(table, written("tour", "Hof\nŁódź\nKöln"), **GERMAN).cost == 21


def test_an_instance_with_decimal_commas_casts_doubt_on_a_point(written):
    instance, demands = read(written("t.csv", TABLE), **GERMAN), written("d.csv", "Hof,1.200")
    with pytest.raises(InputError, match="1200 with --decimal comma"):
        solve(instance, demands=demands, capacity=2000, depot="Köln")


def test_a_mark_that_no_file_needs_is_refused():
    with pytest.raises(InputError, match="is for reading a file"):
        solve(COSTS, decimal="comma")


@pytest.mark.parametrize(
    ("problem", "other"),
    [
        ({"start": "a", "end": "b"}, {"start": "b", "end": "a"}),
        ({"start": "a", "open": True}, {"start": "c", "open": True}),
        ({"stops": ["a", "b"]}, {"stops": ["c", "b"]}),
        ({"start": "a", "penalties": {"b": 9}}, {"start": "b", "penalties": {"a": 9}}),
        ({"depot": "a", "demands": {"b": 1}, "capacity": 1}, {"demands": {"b": 1}, "capacity": 1}),
    ],
)
def test_a_certificate_may_list_the_vertices_in_another_order(problem, other):
    lines = ["a,b,1", "b,a,5", "b,c,2", "c,a,3"]
    solution = solve(StringIO("\n".join(lines)), **problem)
    turned = read(StringIO("\n".join(lines[::-1])))
    assert turned.labels != solution.instance.labels
    assert check(turned, solution.certificate, **problem) == solution.verdict
    with pytest.raises(RejectedError):
        check(turned, solution.certificate, **other)
    with pytest.raises(RejectedError):
        check(StringIO("c,a,2\nb,c,3\nb,a,5\na,b,1"), solution.certificate, **problem)
