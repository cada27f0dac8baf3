import json
import os
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from threading import Event

import pytest

from atsp_verified import api, events, read
from atsp_verified.cli import run
from atsp_verified.commands import progress
from atsp_verified.writers.text import input_json, input_rows

EXAMPLES = Path(__file__).parents[3] / "examples"
TSPLIB = """NAME: three
TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 1 9
1 0 1
8 1 0
"""


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs a command line in a folder that holds three.atsp, and gives (status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    Path("three.atsp").write_text(TSPLIB)
    return lambda line: (run(line.split()), *capsys.readouterr())


def test_json_has_exact_numbers_and_the_inputs_labels(cli):
    status, output, errors = cli("solve three.atsp --json --start 3")
    result = json.loads(output)
    assert (status, errors, result["walk"]) == (0, "", [3, 2, 1, 2, 3])
    assert [Fraction(result[key]) for key in ("cost", "lower_bound", "rounded_cost")] == [4, 4, 4]
    assert Fraction(result["guarantee"]) < 15
    assert result["optimal"] is result["verified"] is True


def test_the_summary_leads_with_the_result_and_mentions_revisits(cli):
    lines = cli("solve three.atsp")[1].splitlines()
    assert lines[:3] == [
        "cost         4",
        "optimal      yes, proved",
        "walk         1 -> 2 -> 3 -> 2 -> 1",
    ]
    assert any("revisits" in line and "--visit-once" in line for line in lines)
    assert "input        TSPLIB, 3 vertices (1 ... 3), 6 arcs" in lines
    assert "revisits" not in cli("solve three.atsp --visit-once")[1]


def test_the_summary_names_the_remedy_for_a_gap(cli):
    Path("tour.txt").write_text("1 3 2\n")
    line = cli("certify three.atsp tour.txt --visit-once --no-exact")[1].splitlines()[1]
    assert "at most 10.00% above the optimum" in line
    line = cli("certify three.atsp tour.txt --visit-once")[1].splitlines()[1]
    assert line == "optimal      no: at most 10.00% above the optimum"
    line = cli(f"solve {EXAMPLES / 'deliveries.csv'} --exact --time-limit 0")[1].splitlines()[1]
    assert "not proved" in line and "--exact" not in line
    line = cli(f"solve {EXAMPLES / 'deliveries.csv'} --no-exact")[1].splitlines()[1]
    assert line.startswith("optimal      not proved: at most 0.12%") and "--exact" in line


def test_the_input_line_shows_what_was_read(cli):
    Path("ring.txt").write_text("".join(f"v{v} v{(v + 1) % 9} 1\n" for v in range(9)))
    assert ", 9 vertices (v0 ... v8), 9 arcs\n" in cli("solve ring.txt")[1]
    Path("table.csv").write_text(",a,b,c\na,0,1,2\nb,3,0,\nc,4,5,0\n")
    table = replace(read("table.csv"), cells="B2:D4")
    line = "matrix in B2:D4, 3 vertices (a ... c), 5 arcs, 1 missing arc"
    assert (input_rows(table)[0][1], input_json(table)["cells"]) == (line, "B2:D4")


def test_solve_then_check_then_certify(cli):
    assert cli("solve three.atsp --visit-once --certificate p.json.gz --tour best.tour")[0] == 0
    status, output, _ = cli("check three.atsp p.json.gz --visit-once")
    assert (status, output.split()[:3]) == (0, ["ACCEPTED", "cost", "10"])
    result = json.loads(cli("certify three.atsp best.tour --json --certificate q.json")[1])
    assert [result[key] for key in ("cost", "lower_bound", "guarantee")] == ["10", "4", None]
    assert "only the gap is proved" in cli("check three.atsp q.json")[1]


@pytest.mark.parametrize(
    ("options", "words"),
    [("--visit-once", "forbids revisits"), ("--start 1 --end 2", "a path"), ("--stops 2", "stops")],
)
def test_check_says_first_that_the_problem_is_not_the_default_one(cli, options, words):
    cli(f"solve three.atsp --certificate p.json {options}")
    status, output, _ = cli("check three.atsp p.json")
    first = output.splitlines()[0]
    assert status == 0 and "NOT the default problem" in first and words in first
    assert json.loads(cli("check three.atsp p.json --json")[1])["as_asked"] is False
    status, _, errors = cli("check three.atsp p.json --strict")
    assert status == 1 and "problem.same" in errors
    assert cli(f"check three.atsp p.json --strict {options}")[1].startswith("ACCEPTED\n")


def test_check_keeps_the_readers_notes_in_json(cli):
    Path("loop.txt").write_text("a b 1\nb a 1\na a 1\n")
    cli("solve loop.txt --certificate p.json")
    result = json.loads(cli("check loop.txt p.json --strict --json")[1])
    assert result["as_asked"] and any("self-loops" in note for note in result["input"]["notes"])


def test_check_can_demand_a_claim_without_revisits(cli):
    cli("solve three.atsp --certificate walk.json")
    cli("solve three.atsp --certificate once.json --visit-once")
    assert cli("check three.atsp once.json --visit-once")[0] == 0
    status, _, errors = cli("check three.atsp walk.json --visit-once")
    assert status == 1 and "problem.same" in errors


def test_long_labels_do_not_hide_that_revisits_are_forbidden(cli):
    s, t = "s" * 300, "t" * 300
    Path("long.txt").write_text(f"{s} b 1\nb {t} 2\n")
    solved = cli(f"solve long.txt --start {s} --end {t} --visit-once --certificate p.json")[1]
    assert "exactly once" in solved and "exactly once" in cli("explain p.json")[1]
    assert json.loads(cli("check long.txt p.json --json")[1])["visit_once"] is True


def test_json_says_when_the_stops_are_the_certificates_own(cli):
    cli("solve three.atsp --stops 2 --certificate p.json")
    assert "certificate's own" in json.loads(cli("check three.atsp p.json --json")[1])["notes"][0]
    assert json.loads(cli("check three.atsp p.json --json --stops 2")[1])["notes"] == []


def test_a_certificate_for_other_costs_is_rejected(cli):
    cli("solve three.atsp --certificate p.json")
    Path("three.atsp").write_text(TSPLIB.replace("9", "7"))
    status, output, errors = cli("check three.atsp p.json --json")
    assert (status, json.loads(output)["verified"]) == (1, False)
    assert errors.startswith("REJECTED") and "instance.same" in errors


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("solve one-way.txt", 1, "vertex 'a' cannot be reached from 'b'"),
        ("certify three.atsp short.txt", 1, "misses vertex 3"),
        ("solve negative.txt", 2, "line 2"),
        ("solve absent.txt", 2, "absent.txt"),
        ("solve three.atsp --start 4", 2, "not a vertex"),
        ("solve three.atsp --alpha 5", 2, "alpha"),
        ("solve three.atsp --certificate three.atsp", 2, "uses that file already"),
        ("solve three.atsp --certificate out --tour out", 2, "uses that file already"),
        ("solve three.atsp --certificate absent/p.json", 2, "folder does not exist"),
        ("solve three.atsp --tour -", 2, "name a file"),
        ("solve three.atsp --tour .", 2, "is a folder"),
        ("check three.atsp three.atsp", 2, "not JSON"),
    ],
)
def test_a_failure_is_one_line_and_changes_no_file(cli, line, status, message):
    Path("one-way.txt").write_text("a b 1\nb c 1\nc b 1\n")
    Path("negative.txt").write_text("a b 1\nb a -1\n")
    Path("short.txt").write_text("1 2\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    found, output, errors = cli(line)
    assert (found, output, errors.count("\n")) == (status, "", 1)
    assert message in errors
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("line", ["", "solve", "dance", "solve three.atsp --seed x"])
def test_wrong_usage(cli, line):
    status, _, errors = cli(line)
    assert status == 2 and "Usage" in errors


def test_help_lists_every_command(cli):
    status, output, _ = cli("--help")
    assert status == 0
    assert {"solve", "check", "certify", "explain", "audit", "fuzz"} <= set(output.split())


@pytest.mark.parametrize(("error", "status"), [(ZeroDivisionError, 3), (KeyboardInterrupt, 130)])
def test_a_crash_or_an_interrupt_is_no_verdict(cli, monkeypatch, error, status):
    def fail(*arguments, **options):
        raise error

    monkeypatch.setattr(api, "solve", fail)
    found, output, errors = cli("solve three.atsp")
    assert (found, output, errors.count("\n")) == (status, "", 1)


def test_labels_cannot_steer_the_terminal(cli):
    Path("odd.csv").write_text("from,to,cost\nx\x1b[2J,b,1\nb,x\x1b[2J,1\n")
    status, output, errors = cli("solve odd.csv")
    assert status == 0 and "\x1b" not in output + errors and r"x\x1b[2J" in output


def test_progress_shows_in_a_terminal(monkeypatch):
    class Terminal:
        shown, seen = "", Event()

        def write(self, text):
            self.shown += text
            if "LP: round 7" in text:
                self.seen.set()

        def flush(self):
            pass

        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(progress, "_TICK", 0.01)
    with progress.showing_progress(), events.stage("LP"):
        events.progress("round 7")
        assert terminal.seen.wait(60)
    assert terminal.shown.endswith("\r")  # the line is wiped


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


def test_standard_input_and_a_narrow_output_encoding():
    edges, narrow = "Łódź b 1\nb Łódź 2\n", os.environ | {"PYTHONIOENCODING": "ascii"}
    done = python("-m", "atsp_verified", "solve", "-", input=edges, env=narrow, encoding="utf-8")
    assert (done.returncode, done.stdout.split()[:2]) == (0, ["cost", "3"])


def test_check_imports_no_solver_library(cli):
    cli("solve three.atsp --certificate p.json")
    done = python("-X", "importtime", "-m", "atsp_verified", "check", "three.atsp", "p.json")
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "invariants" in imported
    assert not imported & {"numpy", "scipy", "highspy", "numba", "networkx", "z3", "hypothesis"}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_not_an_internal_error(cli):
    cli("solve three.atsp --certificate p.json")
    command = [sys.executable, "-m", "atsp_verified", "check", "three.atsp", "p.json"]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "cannot write" in done.stderr
