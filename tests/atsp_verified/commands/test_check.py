"""`check` and `checker`, as someone meets them who is handed a proof."""

import io
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from atsp_verified import read
from atsp_verified.cli import run
from invariants import load

ROOT = Path(__file__).parents[3]
STORED = ROOT / "tests/invariants/stored"


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("town.csv").write_text(",Ash,Elm,Fir\nAsh,0,1.5,9\nElm,2,0,1\nFir,8,3,0\n")
    return lambda line: (run(line.split()), *capsys.readouterr())


def test_a_rejection_names_the_place_in_text_and_in_json(cli):
    cli("solve town.csv --certificate p.json")
    document = json.loads(Path("p.json").read_text())
    document["proof"]["walk"] = [0, 1, 0]
    Path("p.json").write_text(json.dumps(document))
    status, output, errors = cli("check town.csv p.json --json")
    result = json.loads(output)
    assert (status, result["step"], result["rule"]) == (1, "walk", "walk.visits")
    assert "misses is [2]" in result["detail"] and result["place"]["vertices"] == ["Fir"]
    assert errors.startswith("REJECTED at walk (vertex 'Fir')")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--start Ash --end Fir --visit-once", "is about a path and forbids revisits"),
        ("--start Ash --end Fir --stops Elm", "is about a path through chosen stops"),
        ("--open --stops Elm,Fir", "is about a path through chosen stops"),
        ("--stops Elm,Fir", "is about chosen stops"),
    ],
)
def test_the_headline_names_every_difference_from_the_default(cli, options, words):
    cli(f"solve town.csv --certificate p.json {options}")
    assert cli("check town.csv p.json")[1].splitlines()[0].endswith(f"this proof {words}")


def test_the_certificate_may_come_from_standard_input(cli, monkeypatch):
    cli("solve town.csv --certificate p.json.gz")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("p.json.gz").read_bytes())))
    assert cli("check town.csv -")[1].startswith("ACCEPTED\n")
    assert cli("check - -")[0] == 2


def test_a_saved_step_is_sent_to_the_checker_that_takes_it(cli):
    status, _, errors = cli(f"check town.csv {STORED.parent}/steps/extension.json")
    assert status == 2 and "single step" in errors and "python -m invariants" in errors


def python(*arguments, program=sys.executable):
    """Without site-packages, and without this checkout on the path."""
    command = [program, "-E", "-S", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_checker_is_one_file_that_needs_only_python(cli):
    assert cli("checker one.pyz")[0] == cli("checker two.pyz")[0] == 0
    assert Path("one.pyz").read_bytes() == Path("two.pyz").read_bytes()
    assert "invariants/certificate.schema.json" in zipfile.ZipFile("one.pyz").namelist()
    proof = STORED / "format-2/open-path.json"
    done = python("one.pyz", proof, "--instance", "inside.csv")
    assert (done.returncode, done.stdout[:8], done.stderr) == (0, "ACCEPTED", "")
    assert read("inside.csv").graph == load(proof).instance
    assert cli(f"check inside.csv {proof}")[0] == 0
    Path("forged.json").write_text(proof.read_text().replace('"cost":"', '"cost":"1'))
    assert [python("one.pyz", name).returncode for name in ("forged.json", "town.csv")] == [1, 2]


@pytest.mark.parametrize("out", ["town.csv", "x.pyz.gz", "absent/x.pyz", "-"])
def test_the_checker_replaces_no_data(cli, out):
    before = Path("town.csv").read_bytes()
    assert cli(f"checker {out}")[0] == 2
    assert [path.read_bytes() for path in Path().iterdir()] == [before]


def test_an_old_python_gets_status_2_and_a_message(cli):
    found = [shutil.which("python3.9"), *Path.home().glob(".pyenv/versions/3.9*/bin/python")]
    working = [old for old in found if old and python("-V", program=old).returncode == 0]
    if not working:
        pytest.skip("needs Python 3.9")
    cli("checker checker.pyz")
    zipfile.ZipFile("checker.pyz").extractall()
    for start in (["checker.pyz"], ["-m", "invariants"]):
        done = python(*start, STORED / "gap-only.json", program=working[0])
        assert (done.returncode, done.stdout) == (2, "")
        assert done.stderr.startswith("UNUSABLE: the checker needs Python 3.11 or later")


def test_the_manuals_hand_over_works_and_its_rejection_is_ours(cli):
    manual = (ROOT / "docs/certificate.md").read_text("utf-8").split("## Running the checker")[1]
    shutil.copytree(ROOT / "examples", "examples")
    *ours, theirs = manual.split("```sh\n")[1].split("\n```")[0].splitlines()
    assert [cli(line.removeprefix("atsp-verified "))[0] for line in ours] == [0, 0]
    assert python(*theirs.split()[1:]).returncode == 0
    assert cli("check inside.csv proof.json --strict")[0] == 0
    document = json.loads(Path("proof.json").read_text())
    n = len(document["instance"]["labels"])
    document["instance"]["rows"] = [[None, [1] * (n - 1)]] * n
    document["proof"]["walk"] = [0, 1, *range(3, n), 0]
    Path("forged.json").write_text(json.dumps(document))
    assert python("checker.pyz", "forged.json").stderr in manual
