"""No finished work is lost, and a failure to hand it over is never taken for a verdict."""

import errno
import io
import json
import os
import sys
from pathlib import Path

import pytest

import invariants.files
from atsp_verified import Solution, api
from atsp_verified.cli import run

OUTPUTS = {"--certificate": "proof.json", "--tour": "best.tour", "--legs": "legs.csv"}
SOLVE = ["solve", "ring.txt", "--no-improve", *(word for pair in OUTPUTS.items() for word in pair)]


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ring.txt").write_text("a b 1\nb c 2\nc a 4\n")


def written():
    return set(os.listdir()) - {"ring.txt"}


def refuse(monkeypatch, *names):
    def replace(draft, target, real=os.replace):
        if Path(target).name in names:
            raise OSError(errno.ENOSPC, "No space left on device")
        real(draft, target)

    monkeypatch.setattr(os, "replace", replace)


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def flush(self):
        if number := self.number:
            self.number = 0
            raise OSError(number, os.strerror(number))


@pytest.mark.parametrize("lost", [*([name] for name in OUTPUTS.values()), list(OUTPUTS.values())])
def test_a_file_that_cannot_be_written_holds_nothing_else_back(monkeypatch, capsys, lost):
    refuse(monkeypatch, *lost)
    assert run([*SOLVE, "--json"]) == 2
    output, errors = capsys.readouterr()
    assert json.loads(output)["cost"] == "7" and written() == set(OUTPUTS.values()) - set(lost)
    assert sorted(errors.splitlines()) == [
        f"error: cannot write {name}: No space left on device" for name in sorted(lost)
    ]


@pytest.mark.parametrize("cause", ["larger than", "out of memory"])
def test_nor_does_a_certificate_that_is_too_large(monkeypatch, capsys, cause):
    if cause == "larger than":
        monkeypatch.setattr(invariants.files, "MAX_BYTES", 10)
    else:
        monkeypatch.setattr(Solution, "save_certificate", lambda *_: bytes(1 << 60))
    assert run(SOLVE) == 2
    output, errors = capsys.readouterr()
    assert "a -> b -> c -> a" in output and written() == {"best.tour", "legs.csv"}
    assert "proof.json" in errors and cause in errors


def test_that_there_is_no_tour_is_said_even_if_its_proof_is_lost(monkeypatch, capsys):
    Path("ring.txt").write_text("a b 1\nb a 1\nb c 1\nc b 1\n")
    refuse(monkeypatch, "proof.json")
    assert run(["solve", "ring.txt", "--visit-once", "--json", "--certificate", "proof.json"]) == 2
    output, errors = capsys.readouterr()
    assert json.loads(output)["infeasible"] and errors.count("\n") == 2 and "proof.json" in errors


@pytest.mark.parametrize(
    ("platform", "number", "status"),
    [
        *(("linux", number, 2) for number in (errno.EIO, errno.EFBIG, errno.EBADF, errno.EINVAL)),
        ("linux", errno.EPIPE, 141),
        ("win32", errno.EINVAL, 141),
    ],
)
def test_a_failure_of_standard_output_keeps_the_files(
    monkeypatch, capsys, platform, number, status
):
    solution = api.solve("ring.txt", improve=False)
    monkeypatch.setattr(api, "solve", lambda *_, **__: solution)
    for line in (SOLVE, ["check", "ring.txt", "proof.json"], ["--help"]):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", Failing(number))
            patch.setattr("atsp_verified.commands.streams._IS_WINDOWS", platform == "win32")
            assert run(line) == status
        assert ("cannot write the result" in capsys.readouterr().err) == (status == 2)
    assert written() == set(OUTPUTS.values())


def test_a_broken_pipe_elsewhere_is_not_that_of_standard_output(monkeypatch):
    monkeypatch.setattr(api, "solve", lambda *_, **__: Failing(errno.EPIPE).flush())
    assert run(SOLVE) == 3


def test_a_name_that_promises_another_format_gets_a_note(capsys):
    for name, noted in (("legs.ods", True), ("legs.xlsx", False), ("legs.csv", False)):
        assert run(["solve", "ring.txt", "--legs", name]) == 0
        assert ("as CSV" in capsys.readouterr().out) == noted
