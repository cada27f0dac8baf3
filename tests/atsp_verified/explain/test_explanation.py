"""`explain` from Python."""

import gzip
import io
import json
from dataclasses import replace
from fractions import Fraction

import pytest

import atsp_verified as atsp
from atsp_verified.cli import run
from atsp_verified.explain.plain_data import _inequality
from invariants import Inequality, load
from invariants.claims import judge_decoded
from invariants.judge import Collector
from tests.atsp_verified.explain.cases import LECTURE, LECTURE_CERTIFICATE, document


def test_it_gives_what_the_command_gives(tmp_path, capsys):
    assert run(["explain", str(LECTURE_CERTIFICATE), "--html", str(tmp_path / "page")]) == 0
    explanation = atsp.explain(LECTURE_CERTIFICATE)
    assert capsys.readouterr().out == f"{explanation}\n"
    assert (tmp_path / "page").read_text(encoding="utf-8") == explanation.html()


def test_it_takes_a_solution_or_a_certificate_and_shows_a_rejection():
    solution = atsp.solve([[0, 1], [2, 0]], improve=False)
    proof = solution.certificate
    assert atsp.explain(solution).verdict == atsp.explain(proof).verdict == solution.verdict
    forged = atsp.explain(replace(proof, claim=replace(proof.claim, cost=solution.cost - 1)))
    assert forged.verdict is None and forged.rejection.rule in str(forged)
    assert "REJECTED" in repr(forged)
    with pytest.raises(atsp.InputError, match="found int"):
        atsp.explain(3)


def test_it_takes_bytes_and_streams(monkeypatch, capsys):
    content, expected = LECTURE_CERTIFICATE.read_bytes(), str(atsp.explain(LECTURE_CERTIFICATE))
    stream = io.BytesIO(gzip.compress(content))
    assert str(atsp.explain(content)) == str(atsp.explain(stream)) == expected
    assert not stream.closed
    with pytest.raises(atsp.MalformedError, match="binary stream"):
        atsp.explain(io.StringIO(content.decode()))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert run(["explain", "-"]) == 0
    assert capsys.readouterr().out == f"{expected}\n"


def test_the_inequalities_are_all_that_the_checker_decided():
    judge, found = Collector(), atsp.explain(LECTURE_CERTIFICATE).inequalities
    judge_decoded(load(LECTURE_CERTIFICATE), None, judge)
    assert found == tuple(judge.inequalities) and {type(case) for case in found} == {Inequality}
    (costly,) = (case for case in found if case.rule == "restart.costly(6)")
    assert (costly.right, costly.strict, costly.place.call, costly.place.round) == (43, True, 0, 0)


def test_json_has_the_verdict_of_check_and_each_inequality_exactly(capsys):
    assert run(["check", str(LECTURE), str(LECTURE_CERTIFICATE), "--json"]) == 0
    checked = json.loads(capsys.readouterr().out)
    assert run(["explain", str(LECTURE_CERTIFICATE), "--json"]) == 0
    printed, explanation = json.loads(capsys.readouterr().out), atsp.explain(LECTURE_CERTIFICATE)
    assert printed == explanation.to_dict()
    assert set(printed) - set(checked) == {"checks", "search", "inequalities"}
    assert all(printed[key] == checked[key] for key in set(printed) & set(checked))
    for row, case in zip(printed["inequalities"], explanation.inequalities, strict=True):
        assert (Fraction(row["left"]), Fraction(row["right"])) == (case.left, case.right)
        assert (row["rule"], row["place"], row["holds"]) == (case.rule, case.place.to_dict(), True)


def test_json_has_the_bounds_of_a_search():
    search = atsp.explain(json.dumps(document("format-2/searched-tour")).encode()).to_dict()[
        "search"
    ]
    assert [stage["bound"] for stage in search["stages"]] == ["53", "54"] and not search["cases"]
    search = atsp.explain(json.dumps(document("format-2/no-tour")).encode()).to_dict()["search"]
    assert len(search["cases"]) == 6
    assert search["cases"][0]["conditions"] == ["exits from {0, 1, 4}: at most 1"]


def test_json_of_a_rejection_ends_with_the_false_inequality(tmp_path, capsys):
    forged = document("routing")
    forged["claim"]["problem"]["capacity"] = 2
    (tmp_path / "forged.json").write_text(json.dumps(forged))
    assert run(["explain", str(tmp_path / "forged.json"), "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    *passed, last = printed["inequalities"]
    assert (printed["verified"], printed["rule"]) == (False, "routing.capacity")
    assert (last["left"], last["right"], last["holds"]) == ("3/2", "1", False)
    assert last["place"] == printed["place"] and all(case["holds"] for case in passed)


def test_json_has_numbers_that_python_would_refuse_to_print():
    huge = Inequality("cover.cost(4)", Fraction(-(10**5000), 3), Fraction(0))
    assert _inequality(huge)["left"] == f"-1{'0' * 5000}/3"
