import json
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
import z3

from atsp_verified.audit import findings, obligations, solvers
from atsp_verified.audit.errata import corrections
from atsp_verified.audit.obligations import catalogue, lp
from atsp_verified.audit.results import RESULTS, result_named
from atsp_verified.cli import run


@pytest.fixture
def one_topic(monkeypatch):
    monkeypatch.setattr(obligations, "TOPICS", (lp,))


def test_both_solvers_prove_every_obligation(capsys):
    assert run(["audit", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["passed"] is True
    assert report["solvers"]["z3"] and report["solvers"]["cvc5"]
    listed = [(entry["name"], entry["status"]) for entry in report["obligations"]]
    assert listed == [(obligation.name, "proved") for obligation in catalogue()]
    assert all(entry["counterexample"] for entry in report["obligations"])
    assert {entry["status"] for entry in report["errata"]} == {"demonstrated"}
    results = {entry["name"]: entry for entry in report["results"]}
    assert list(results) == [result.name for result in RESULTS]
    assert results["Lemma 7"] == {
        "name": "Lemma 7",
        "statement": "a local circuit with (6) gives a subgraph with (7)",
        "lean": ["lemma7"],
        "caveat": None,
        "obligations": ["lemma-7.slack"],
        "rules": ["restart.slack(7)"],
    }


def test_the_text_has_a_line_for_each_obligation(one_topic, capsys):
    assert run(["audit"]) == 0
    text = capsys.readouterr().out
    lines = [line for line in text.splitlines() if line.startswith("proved")]
    for line, obligation in zip(lines, catalogue(), strict=True):
        assert obligation.reference in line
        assert f"{obligation.name}: {obligation.statement}" in line
    assert text.count("too strong") == len(lines)
    assert "c(F_1) = 24 > 134524/19631" in text
    assert "PASSED" in text
    assert "not installed" not in text


def test_the_text_has_a_line_for_each_result_that_counts_what_was_proved(monkeypatch, capsys):
    true = replace(lp.obligations()[0], name="paths.true")
    false = replace(true, name="paths.false", claim=z3.Real("y") != 3)
    monkeypatch.setattr(obligations, "catalogue", lambda: [true, false])
    assert run(["audit"]) == 1
    _, *lines = capsys.readouterr().out.split("\n\n")[-2].splitlines()
    rows = {name: cells for name, *cells in (re.split(r"  +", line) for line in lines)}
    assert list(rows) == [result.name for result in RESULTS]
    assert rows["Lemma 5"] == ["-", "checked", "proved in Lean (lemma5)"]
    assert rows["Section 5.1"] == ["-", "-", "written proof only"]
    assert rows["Paths"][:2] == ["1 of 2 proved", "checked"]
    assert "our claim" in rows["Paths"][2]


def test_the_text_sets_corrections_apart_from_remarks(one_topic, capsys):
    assert run(["audit"]) == 0
    _, first, second, *_ = capsys.readouterr().out.split("\n\n")
    assert first.startswith("Errata: corrections") and second.startswith("Errata: remarks")
    for erratum in findings.errata():
        found = [f" {erratum.name}: " in section for section in (first, second)]
        assert found == [erratum.kind == "correction", erratum.kind == "remark"]


def test_without_cvc5_it_passes_and_says_so(one_topic, monkeypatch, capsys):
    monkeypatch.setattr(solvers, "find_spec", lambda name: None)
    assert run(["audit"]) == 0
    assert "cvc5 is not installed" in capsys.readouterr().out
    assert run(["audit", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["solvers"]["cvc5"] is None


def test_a_false_obligation_fails_the_audit(one_topic, monkeypatch, capsys):
    true = lp.obligations()[0]
    false = replace(true, name="false", claim=z3.Real("y") != 3)
    monkeypatch.setattr(lp, "obligations", lambda: [false, true])
    assert run(["audit"]) == 1
    text = capsys.readouterr().out
    assert text.startswith("REFUTED")
    assert "y = 3" in text
    assert "FAILED: 1 of 2" in text
    assert run(["audit", "--json"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert [entry["status"] for entry in report["obligations"]] == ["refuted", "proved"]
    assert report["passed"] is False


def test_an_erratum_that_does_not_show_fails_the_audit(one_topic, monkeypatch, capsys):
    monkeypatch.setattr(findings, "errata", lambda: [corrections.theorem_8(set_weight=1)])
    assert run(["audit"]) == 1
    assert "FALSE: (10) fails" in capsys.readouterr().out


def test_exported_files_stand_alone_and_get_the_answers_that_they_name(one_topic, tmp_path):
    folder = tmp_path / "new" / "smt"
    assert run(["audit", "--export", str(folder)]) == 0
    assert {path.stem for path in folder.glob("*.smt2")} == {each.name for each in catalogue()}
    assert len(list(folder.glob("guards/*.smt2"))) == 2 * len(catalogue())
    for path in folder.rglob("*.smt2"):
        script = path.read_text(encoding="utf-8")
        expected = "unsat" if path.parent == folder else "sat"
        assert f"; {expected} means" in script
        assert solvers.ask_cvc5(script).result == expected


@pytest.mark.parametrize("name", ["taken", "taken/below", None])
def test_an_unusable_folder_is_named(one_topic, tmp_path, capsys, name):
    (tmp_path / "taken").write_text("mine")
    folder = str(tmp_path / name) if name else ""
    assert run(["audit", "--export", folder]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "cannot export" in printed.err
    assert folder in printed.err
    assert (tmp_path / "taken").read_text() == "mine"


def test_other_commands_do_not_import_z3():
    code = "import sys, atsp_verified.commands.audit; sys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("name", [["lemma-7"], ["Lemma", "7"], ["LEMMA7"], ["lemma-7.md"]])
def test_one_result_is_audited_alone(name, capsys):
    assert run(["audit", *name]) == 0
    text = capsys.readouterr().out
    assert re.findall(r"^(?:proved|demonstrated) .*?(\S+): ", text, re.MULTILINE) == [
        "lemma-7.slack",
        "lemma-6-repeat",
    ]
    manual = (Path(__file__).parents[3] / "docs/audit.md").read_text("utf-8")
    assert "```text\n" + text.split("\n\n")[-2] + "\n```" in manual
    assert "PASSED: 1 of 1" in text and "Errata: corrections" not in text


def test_json_and_export_narrow_to_the_result(tmp_path, capsys):
    assert run(["audit", "proposition-9", "--json", "--export", str(tmp_path)]) == 0
    report = json.loads(capsys.readouterr().out)
    assert [entry["name"] for entry in report["results"]] == ["Proposition 9"]
    assert (report["rests_on"], report["errata"]) == ({"Proposition 9": []}, [])
    assert [path.stem for path in tmp_path.glob("*.smt2")] == ["proposition-9.sum"]


def test_a_result_fails_by_its_own_obligations_only(monkeypatch, capsys):
    false = replace(lp.obligations()[0], name="paths.false", claim=z3.Real("y") != 3)
    monkeypatch.setattr(obligations, "catalogue", lambda: [false])
    assert [run(["audit", name]) for name in ("paths", "lemma-5")] == [1, 0]
    text = capsys.readouterr().out
    assert text.endswith("this command has proved nothing.\n") and "PASSED" not in text


def test_each_result_has_a_name_and_an_unknown_name_lists_them(capsys):
    assert [result_named(result.key) for result in RESULTS] == list(RESULTS)
    assert run(["audit", "lemma-11"]) == run(["audit", ""]) == 2
    assert "no result 'lemma-11'; the results are theorem-1, " in capsys.readouterr().err
