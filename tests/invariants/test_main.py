"""python -m invariants: what it prints, and its exit status."""

import io
import json
import os
import runpy
import sys
from decimal import Decimal

import pytest

import invariants
from invariants import __main__ as program
from tests.invariants.broken_files import GOOD, cost
from tests.invariants.specimens import STORED, specimen


@pytest.fixture
def run(tmp_path, capsys):
    def status_and_output(content, *options):
        (tmp_path / "proof").write_bytes(content)
        return program.main([str(tmp_path / "proof"), *map(str, options)]), *capsys.readouterr()

    return status_and_output


def test_accepted(run):
    status, output, errors = run(GOOD)
    assert (status, errors) == (0, "")
    assert output.startswith("ACCEPTED, for the instance inside the certificate\ncost         24\n")


@pytest.mark.parametrize(
    ("content", "status", "start"),
    [(cost('"23"'), 1, "REJECTED at claim, rule claim.cost"), (b"{", 2, "UNUSABLE: not JSON")],
    ids=["rejected", "unusable"],
)
def test_refused(run, content, status, start):
    found, output, errors = run(content)
    assert (found, output, errors.count("\n")) == (status, "", 1)
    assert errors.startswith(start)


@pytest.mark.parametrize(
    ("error", "status", "start"), [(KeyError, 3, "INTERNAL ERROR"), (MemoryError, 2, "UNUSABLE")]
)
def test_a_crash_is_no_verdict(run, monkeypatch, error, status, start):
    def crash(*arguments):
        raise error

    monkeypatch.setattr(program, "judge_decoded", crash)
    found, output, errors = run(GOOD)
    assert (found, output) == (status, "")
    assert errors.startswith(start)


def test_a_label_cannot_write_into_the_verdict(run):
    document = specimen("once-path")
    document["instance"]["labels"][0] = "\nproved gap   none\x1b[2J\ud800é"
    output = run(json.dumps(document).encode())[1]
    assert output.isascii() and "\x1b" not in output and len(output.splitlines()) == 7


@pytest.mark.filterwarnings("ignore:.*found in sys.modules:RuntimeWarning")
def test_the_module_exits_with_the_status(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["invariants", str(STORED / "missing.json")])
    with pytest.raises(SystemExit) as stop:
        runpy.run_module("invariants", run_name="__main__")
    assert (stop.value.code, capsys.readouterr().err[:8]) == (2, "UNUSABLE")


def test_a_closed_output_is_not_a_rejection(monkeypatch, tmp_path):
    class Closed:
        def write(self, text):
            raise BrokenPipeError

    (path := tmp_path / "proof.json").write_text(json.dumps(specimen("bowtie")))
    monkeypatch.setattr(sys, "stdout", Closed())
    assert program.main([str(path)]) == 141


class Full:
    def write(self, text):
        raise OSError(28, "No space left on device")


@pytest.mark.parametrize(
    ("content", "statuses"),
    [(GOOD, (2, 0, 0, 0)), (cost('"23"'), (1, 1, 1, 1)), (b"{", (2, 2, 2, 2))],
    ids=["accepted", "rejected", "unusable"],
)
def test_a_stream_that_fails_is_not_a_rejection(run, monkeypatch, content, statuses):
    streams = [("stdout", Full()), ("stdout", None), ("stderr", Full()), ("stderr", None)]
    for (name, stream), expected in zip(streams, statuses, strict=True):
        with monkeypatch.context() as patch:
            patch.setattr(sys, name, stream)
            status, output, _ = run(content, "--json")
        assert status == expected
        assert not output or json.loads(output)["verified"] == (status == 0)


def test_a_closed_input_is_unusable(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", None)
    assert program.main(["-"]) == 2
    assert capsys.readouterr().err == "UNUSABLE: standard input is closed\n"


def two_vertices(labels, there, back, scale):
    """The tour has the feasible dual 2/scale."""
    dual = {"scale": scale, "potentials": [0, 0], "vertex_weights": [1, 0]}
    lp = {"dual": dual | {"order": [0, 1], "sets": []}}
    numbers = {"cost": str(there + back), "lower_bound": f"2/{scale}", "best_bound": "1"}
    problem = {"kind": "visit-all", "ends": None, "once": False}
    rows = [[None, [there]], [None, [back]]]
    document = {
        "format": "atsp-verified",
        "version": 3,
        "claim": {"problem": problem, "ratio": None} | numbers,
        "instance": {"labels": labels, "denominator": 1, "coordinates": None, "rows": rows},
        "proof": {"kind": "walk", "walk": [0, 1, 0], "lp": lp, "derivation": None, "search": None},
    }
    return json.dumps(document).encode()


def test_a_gap_may_have_more_digits_than_any_number_in_the_file(run):
    large = 10**3999
    status, output, _ = run(two_vertices(["a", "b"], large, large + 1, 2 * large), "--json")
    assert (status, Decimal(json.loads(output)["gap"])) == (0, (2 * large + 1) * large - 1)


def test_two_labels_never_become_one_in_the_instance(run, tmp_path):
    content = two_vertices(["\ud800", "\\ud800"], 1, 2, 2)
    assert run(content)[0] == 0
    status, _, errors = run(content, "--instance", tmp_path / "out.csv")
    assert (status, os.listdir(tmp_path)) == (2, ["proof"]) and "two labels" in errors


def test_json_holds_the_verdict_or_the_place(run):
    status, output, _ = run(GOOD, "--json")
    assert (status, json.loads(output)["cost"], json.loads(output)["verified"]) == (0, "24", True)
    document = json.loads(GOOD)
    document["proof"]["walk"] = [0, 0]
    status, output, errors = run(json.dumps(document).encode(), "--json")
    result = json.loads(output)
    assert (status, result["verified"], result["rule"]) == (1, False, "walk.arcs")
    assert result["place"]["arcs"] == [["a", "a"]]
    assert errors.startswith("REJECTED at walk (arc 'a' -> 'a'), rule walk.arcs")


STEP = STORED.parent / "steps/extension.json"


def test_a_saved_step_is_judged_alone(run, tmp_path):
    status, output, _ = run(STEP.read_bytes(), "--instance", tmp_path / "pair.csv")
    assert status == 0 and output.startswith("ACCEPTED, for the pair inside the certificate\n")
    assert "and no tour" in output
    document = json.loads(STEP.read_bytes())
    lines = (tmp_path / "pair.csv").read_text().splitlines()[1:]
    assert len([x for x in lines if not x.endswith(",0")]) == len(document["pair"]["support"])
    assert json.loads(run(STEP.read_bytes(), "--json")[1])["kind"] == "extension"
    assert run(json.dumps(document | {"after": document["before"]}).encode())[0] == 1
    assert run(json.dumps(document | {"version": 2}).encode())[0] == 2


def test_a_step_is_no_answer_and_an_answer_no_step():
    step = invariants.load(STEP)
    with pytest.raises(invariants.MalformedError, match="verify_step"):
        invariants.verify(step)
    with pytest.raises(invariants.MalformedError, match="verify_step"):
        program.judge_decoded(step, None, program.Judge())
    with pytest.raises(invariants.MalformedError, match="not the certificate of a single step"):
        invariants.verify_step(invariants.load(GOOD))


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(GOOD)))
    assert program.main(["-"]) == 0


def test_the_instance_is_written_only_if_the_certificate_is_accepted(run, tmp_path):
    (out := tmp_path / "out.csv").write_text("older")
    assert (run(cost('"23"'), "--instance", out)[0], out.read_text()) == (1, "older")
    assert run(GOOD, "--instance", out)[0] == 0
    assert out.read_text().startswith("from,to,cost\na,a,0\nb,a,3\na,c,3\n")
    assert sorted(os.listdir(tmp_path)) == ["out.csv", "proof"]
    assert run(GOOD, "--instance", os.devnull)[0] == 0 and not os.path.isfile(os.devnull)


@pytest.mark.parametrize("out", ["proof", "-", "absent/out.csv", "."])
def test_an_instance_that_cannot_be_written_costs_no_file(run, tmp_path, monkeypatch, out):
    monkeypatch.chdir(tmp_path)
    status, output, errors = run(GOOD, "--instance", out)
    assert (status, output) == (2, "") and errors.startswith(f"UNUSABLE: cannot write {out}: ")
    assert (os.listdir(), (tmp_path / "proof").read_bytes()) == (["proof"], GOOD)


def test_a_full_disk_leaves_no_part_of_the_instance(run, tmp_path, monkeypatch):
    def lines(graph):
        yield "from,to,cost\n"
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("invariants.export.instance_csv", lines)
    assert run(GOOD, "--instance", tmp_path / "out.csv")[0] == 2
    assert os.listdir(tmp_path) == ["proof"]


def test_an_old_python_is_no_rejection(monkeypatch, capsys):
    code = invariants.__loader__.get_code("invariants")
    with monkeypatch.context() as old, pytest.raises(SystemExit) as stop:
        old.setattr(sys, "version_info", (3, 9, 18))
        old.setattr(sys, "argv", ["script.py"])
        with pytest.raises(ImportError, match=r"needs Python 3\.11"):
            exec(code, {})
        old.setattr(sys, "argv", ["-m"])
        exec(code, {})
    assert stop.value.code == 2
    assert capsys.readouterr().err.startswith("UNUSABLE: the checker needs Python 3.11 or later")
