"""The benchmark command works. What it measures is not judged here."""

import gzip
import json

from click.testing import CliRunner

from benchmarks import __main__ as command
from benchmarks import tsplib

# The best tour costs 10, or 4 with a revisit.
THREE = b"""TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 1 9 1 0 1 8 1 0
"""


def test_a_small_run_reports_each_solver_and_stage(tmp_path):
    log = tmp_path / "results.jsonl"
    arguments = ["--sizes", "9", "--only", "roads-9", "--solvers", "default,once", "--json", log]
    outcome = CliRunner().invoke(command.main, arguments, catch_exceptions=False)
    (result,) = map(json.loads, log.read_text().splitlines())
    assert "| roads-9 | default |" in outcome.output
    assert 0 < result["bound"] <= result["cost"]
    assert {"LP", "rounding", "improvement", "check"} <= result["stages"].keys()


def test_a_matrix_too_large_for_every_peer_is_still_solved(tmp_path, monkeypatch):
    monkeypatch.setattr(command, "LARGEST", dict.fromkeys(command.LARGEST, 8))
    log = tmp_path / "results.jsonl"
    arguments = ["--sizes", "9", "--only", "crane-9", "--solvers", "once", "--json", log]
    assert CliRunner().invoke(command.main, arguments, catch_exceptions=False).exit_code == 0
    result = json.loads(log.read_text())
    assert 0 < result["bound"] <= result["cost"]


def test_a_failure_of_our_solver_fails_the_command(monkeypatch):
    monkeypatch.setattr(command, "_run_worker", lambda *_: {"failure": "exit 1"})
    outcome = CliRunner().invoke(
        command.main, ["--sizes", "9", "--only", "crane-9", "--solvers", "once"]
    )
    assert outcome.exit_code == 1
    assert "our solver failed on crane-9" in outcome.output


def test_a_plain_folder_of_tsplib_files_is_enough(tmp_path, monkeypatch):
    (tmp_path / "known.atsp.gz").write_bytes(gzip.compress(THREE))
    (tmp_path / "unknown.atsp").write_bytes(THREE)
    monkeypatch.setitem(tsplib.OPTIMA, "known", 10)
    arguments = ["--data", tmp_path, "--sizes", "", "--solvers", "default,once"]
    output = CliRunner().invoke(command.main, arguments, catch_exceptions=False).output
    rows = {line.split()[1]: line for line in output.splitlines() if line.startswith("| ")}
    assert rows["once"].startswith("| once | 2 of 2 |")
    assert rows["once"].endswith("| 1 of 1 | 0.00% |")
    assert rows["default"].endswith("|  |  |")  # no published optimum is for tours with revisits


def test_a_folder_without_instances_is_refused(tmp_path):
    outcome = CliRunner().invoke(command.main, ["--data", tmp_path])
    assert outcome.exit_code == 2
    assert "holds no .atsp or .gr file" in outcome.output
