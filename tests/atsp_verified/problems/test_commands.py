"""The three problems on the command line."""

import json
from pathlib import Path

import pytest

from atsp_verified import cli

EXAMPLES = Path(__file__).parents[3] / "examples"
TOWN, PENALTIES, SHOPS = (EXAMPLES / n for n in ("town.csv", "town-penalties.csv", "groceries.vrp"))


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (cli.run(list(map(str, words))), *capsys.readouterr())


@pytest.mark.parametrize(
    "options",
    [
        ["--stops", 'Quay, "Farm, north",Mill,'],
        ["--stops", "Quay", "--stops", "Farm, north", "--stops", "Mill"],
        ["--stops", "Quay", "--stops-file", "stops.txt"],
    ],
)
def test_stops_are_listed_in_any_of_these_ways(run, options):
    Path("stops.txt").write_text("Farm, north\r\n\r\nMill,Quay\r\n")
    answer = json.loads(run("solve", TOWN, "--json", *options)[1])
    assert answer["stops"] == ["Quay", "Mill", "Farm, north"] and answer["kind"] == "stops"
    assert answer.keys().isdisjoint({"routes", "served", "skipped"})


def test_prize_collecting_shows_travel_and_penalties(run):
    words = "solve", TOWN, "--start", "Depot", "--penalties", PENALTIES
    lines = run(*words)[1].splitlines()
    assert lines[0] == "cost         76.5"
    assert lines[2:5] == [
        "travel       34",
        "penalties    42.5",
        'skipped      "Farm, north", Island',
    ]
    assert json.loads(run(*words, "--json")[1])["skipped"] == ["Farm, north", "Island"]


def test_routing_has_routes_and_those_they_serve(run):
    answer = json.loads(run("solve", SHOPS, "--json")[1])
    assert sorted(v for served in answer["served"] for v in served) == list(range(2, 10))
    assert answer["routes"] == [[1, *served, 1] for served in answer["served"]]
    assert "routes       3; the number of vehicles is not limited" in run("solve", SHOPS)[1]


def line_file(last_demand):
    Path("line.vrp").write_text(
        "TYPE: ACVRP\nDIMENSION: 3\nCAPACITY: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 50 1 0 1 50 1 0\n"
        f"DEMAND_SECTION\n1 0\n2 2\n3 {last_demand}\nDEPOT_SECTION\n1\n-1\nEOF\n"
    )
    return "line.vrp"


def test_a_route_shows_which_vertices_it_only_passes(run):
    assert "cost 4, load 3: 1 -> (2) -> 3 -> (2) -> 1" in run("solve", line_file(3))[1]


def test_a_demand_above_the_capacity_exits_1_and_names_the_customer(run):
    status, output, error = run("solve", line_file(4))
    assert (status, output) == (1, "") and "customer 3: its demand, 4, is above" in error


def test_check_ties_a_routing_certificate_to_the_files_demands(run):
    run("solve", line_file(1), "--certificate", "proof")
    status, output, _ = run("check", "line.vrp", "proof")
    assert status == 0
    assert "capacity 3, that serve " in output and ": '2' needs 2, '3' needs 1" in output
    status, output, _ = run("check", line_file(2), "proof", "--json")
    assert status == 1 and json.loads(output)["detail"].endswith("of '3' is 1, but must be 2")


@pytest.mark.parametrize(
    ("own", "other", "stated"),
    [
        (["--stops", "Quay,Depot"], ["--stops", "Quay,Mill"], "9 vertices: 'Depot', 'Quay'"),
        (["--penalties", PENALTIES], ["--penalties", "other.txt"], "'Farm, north' costs 12.5"),
    ],
)
def test_check_states_the_problem_and_says_if_nothing_ties_it(run, own, other, stated):
    Path("other.txt").write_text(PENALTIES.read_text().replace("12.5", "12.6"))
    own, other = ["--start", "Depot", *own], ["--start", "Depot", *other]
    run("solve", TOWN, *own, "--certificate", "proof")
    untied, tied = run("check", TOWN, "proof"), run("check", TOWN, "proof", *own)
    assert untied[0] == tied[0] == 0 and stated in untied[1] and stated in tied[1]
    assert "the certificate's own" in untied[1] and "the certificate's own" not in tied[1]
    status, _, error = run("check", TOWN, "proof", *other)
    assert status == 1 and "problem.same" in error


def test_a_long_list_is_cut_in_the_summary_but_whole_in_the_verdict(run):
    Path("ring.txt").write_text("".join(f"v{i} v{(i + 1) % 99} 1\n" for i in range(99)))
    stops = ",".join(f"v{i}" for i in range(60))
    summary = run("solve", "ring.txt", "--stops", stops, "--certificate", "proof")[1]
    assert "'v59'" not in summary and "in full with --json" in summary
    assert "'v58', 'v59'\n" in run("check", "ring.txt", "proof")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([TOWN, "--stops", ""], "the list is empty"),
        ([TOWN, "--stops", "Quay,Farm, north"], "in double quotes"),
        ([SHOPS, "--stops-file", PENALTIES], "line 2: 'Church' is not a vertex"),
        ([TOWN, "--stops", "Quay", "--visit-once"], "cannot be combined"),
        ([TOWN, "--stops", "Quay", "--penalties", PENALTIES], "cannot be combined"),
        ([TOWN, "--penalties", PENALTIES], "need a start"),
        ([TOWN, "--stops-file", "a", "--tour", "a"], "uses that file already"),
        ([SHOPS, "--stops", "2,3"], "stops and the input's capacity cannot be combined"),
        ([TOWN, "--penalties", PENALTIES, "--visit-once"], "cannot be combined"),
        ([SHOPS, "--start", "2"], "at the depot"),
    ],
)
def test_what_makes_no_sense_exits_2(run, words, message):
    status, output, error = run("solve", *words)
    assert (status, output) == (2, "") and message in error
