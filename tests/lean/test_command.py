"""atsp-verified check --lean. Tests without the fixture `program` need no Lean."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from atsp_verified import solve
from atsp_verified.cli import run
from atsp_verified.commands import lean
from tests.lean.toolchain import ROOT


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Runs `check arcs.csv ...` beside two proofs, and gives (status, output, errors)."""
    monkeypatch.chdir(tmp_path)
    Path("arcs.csv").write_text("from,to,cost\na,b,1.5\nb,c,2\nc,a,3\nb,a,1\n")
    solve("arcs.csv").save_certificate("proof.json.gz")
    solve("arcs.csv", stops=["a", "b"]).save_certificate("stops.json")
    return lambda line: (run(["check", "arcs.csv", *line.split()]), *capsys.readouterr())


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a shell script on the path as atsp-check."""

    def install(script):
        (tmp_path / "atsp-check").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "atsp-check").chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return install


def test_both_checkers_accept_a_gzipped_file(program, check):
    status, printed, errors = check("proof.json.gz --lean")
    assert (status, errors) == (0, "")
    assert printed.startswith("ACCEPTED\n") and "the proved checker accepts it too" in printed
    assert json.loads(check("proof.json.gz --lean --json")[1])["lean"] is True
    assert json.loads(check("proof.json.gz --json")[1])["lean"] is False
    assert "proved checker" not in check("proof.json.gz")[1]


def test_a_pipe_is_read_once_for_both(program, check):
    command = [sys.executable, "-m", "atsp_verified", "check", "arcs.csv", "/dev/stdin", "--lean"]
    content, environment = Path("proof.json.gz").read_bytes(), os.environ | {"PYTHONPATH": ROOT}
    done = subprocess.run(command, input=content, capture_output=True, env=environment)
    assert done.returncode == 0 and b"accepts it too" in done.stdout


def test_what_python_refuses_stays_refused(program, check):
    assert check("proof.json.gz --lean --visit-once")[0] == 1
    Path("cut.json.gz").write_bytes(Path("proof.json.gz").read_bytes()[:-9])
    for name in ("cut.json.gz", "absent.json"):
        status, _, errors = check(f"{name} --lean")
        assert status == 2 and "cannot read the file" in errors


@pytest.mark.parametrize(
    "problem",
    [
        {"stops": ["a", "b"]},
        {"demands": {"b": 1.5, "c": 1}, "capacity": 2, "depot": "a"},
        {"penalties": {"b": 9, "c": 0.25}, "start": "a"},
    ],
)
def test_both_checkers_accept_the_further_problems(program, check, problem):
    solve("arcs.csv", **problem).save_certificate("further.json")
    status, printed, _ = check("further.json --lean")
    assert status == 0 and "the proved checker accepts it too" in printed


def test_another_problem_is_a_fault(program, check, stand_in):
    stand_in(f"""'{program}' "$@" | sed 's|"stops": .0, 1.|"stops": [0]|'""")
    status, printed, errors = check("stops.json --lean")
    assert (status, printed) == (3, "") and "stops is [0, 1] in Python, but [0] in Lean" in errors


def test_without_the_program_it_says_how_to_build_it(check, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(lean, "BUILT", tmp_path)
    status, printed, errors = check("proof.json.gz --lean")
    assert (status, printed) == (2, "") and "lake build atsp-check" in errors
    assert check("proof.json.gz")[0] == 0


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("echo REJECTED by rule walk.arcs >&2; exit 1", "walk.arcs"),
        ("exit 134", "status 134"),
        ("echo {}", "vertices is 3 in Python"),
        ("exit 0", "nothing is proved"),
    ],
)
def test_a_program_that_does_not_confirm_is_a_fault(check, stand_in, script, words):
    stand_in(script)
    status, printed, errors = check("proof.json.gz --lean")
    assert (status, printed) == (3, "") and words in errors


def test_another_number_is_a_fault(program, check, stand_in):
    stand_in(f"""'{program}' "$@" | sed 's|"best_bound": "13/2"|"best_bound": "6"|'""")
    status, printed, errors = check("proof.json.gz --lean")
    assert (status, printed) == (3, "") and "best_bound is 13/2 in Python, but 6 in Lean" in errors
