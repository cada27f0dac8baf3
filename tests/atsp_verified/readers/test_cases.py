"""Small files, laid out as people's real ones are, each with its right outcome in cases.tsv.

A row holds if one of its outcomes, separated by " | ", is met in full. `cost=N` and `walk=A>B` are
about the answer, `cost~N` allows 0.5%, `exit=N` is the status,
and `says=RE` must match a note or the error.
"""

import csv
import json
import re
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from atsp_verified.cli import run

CASES = Path(__file__).parent / "cases"
ROWS = list(csv.reader((CASES / "cases.tsv").read_text().splitlines()[1:], delimiter="\t"))


def holds(condition, status, answer, error):
    key, sign, value = re.split("([=~])", condition, maxsplit=1)
    if key == "exit":
        return status == int(value)
    if key == "says":
        said = " ".join(answer["input"]["notes"]) if answer else error
        return status < 3 and re.search(value, said, re.IGNORECASE)
    if key == "walk":
        return answer and ">".join(map(str, answer["walk"])).startswith(value)
    room = Fraction(value) / 200 if sign == "~" else 0
    return answer and abs(Fraction(answer["cost"]) - Fraction(value)) <= room


@pytest.mark.parametrize(("command", "accepted"), ROWS, ids=[row[0] for row in ROWS])
def test_case(command, accepted, capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    arguments = shlex.split(command)
    status = run([*arguments, "--json"])
    output, error = capsys.readouterr()
    result = status, json.loads(output) if status == 0 else None, error.replace(arguments[1], "")
    outcomes = (outcome.split() for outcome in accepted.split(" | "))
    assert any(all(holds(c, *result) for c in outcome) for outcome in outcomes), result
