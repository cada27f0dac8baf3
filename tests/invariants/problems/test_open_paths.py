"""What the checker says about open paths, beyond their forgeries."""

from dataclasses import replace

import pytest

from invariants import MalformedError, RejectedError, verify
from invariants.certificate import VisitAll
from invariants.claims import judge_decoded
from invariants.codec import decode
from invariants.judge import Judge
from tests.invariants.changes import replaced
from tests.invariants.sketches import dual
from tests.invariants.specimens import rejection, specimen


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("open-equal-cost", "visit-all", "any vertex to any vertex that visits each of 4 vertices"),
        ("open-once", "visit-all", "any vertex to '0' that visits each of 6 vertices exactly once"),
        ("open-stops", "stops", "'5' to any vertex that stops at 4 of 6 vertices: '1', '3', '4'"),
    ],
)
def test_the_verdict_names_the_open_problem(name, kind, words):
    verdict = verify(decode(specimen(f"format-2/{name}")))
    assert verdict.problem.startswith(f"a path from {words}")
    assert (verdict.kind, verdict.visit_once) == (kind, name == "open-once")


def test_format_1_has_no_open_paths():
    document = specimen("format-2/open-equal-cost") | {"version": 1}
    del document["claim"]["best_bound"], document["proof"]["path"]["search"]
    with pytest.raises(MalformedError, match=r"claim\.problem: expected an object of kind"):
        decode(document)
    document["claim"]["problem"] = {"kind": "visit-all", "ends": None, "once": False}
    with pytest.raises(MalformedError, match=r"certificate\.proof: expected an object of kind"):
        decode(document)


def test_an_open_proof_serves_no_other_problem_and_no_other_proof_an_open_one():
    certificate = decode(specimen("format-2/no-open-path"))
    closed = replace(certificate.claim, problem=VisitAll(None, True))
    for changed in ({"claim": closed}, {"proof": certificate.proof.path}):
        with pytest.raises(RejectedError, match=r"problem\.proof"):
            judge_decoded(replace(certificate, **changed), None, Judge())


@pytest.mark.parametrize(
    ("path", "new", "rule"),
    [
        (("claim", "problem", "stops"), [3, 1, 4, 5], "stops.list"),
        (("claim", "problem", "stops"), [1, 3, 4], "stops.ends"),
        (("proof", "walk"), [5, 0, 4, 3], "stops.visits"),
        (("proof", "walk"), [0, 4, 5, 3, 1], "walk.ends"),  # the given start is 5
    ],
)
def test_the_rules_for_stops_apply(path, new, rule):
    assert rejection(replaced(specimen("format-2/open-stops"), path, new)).rule == rule


def test_an_open_path_may_be_one_vertex():
    document = specimen("format-2/open-stops")
    document["claim"] |= {"cost": "0", "lower_bound": "0", "best_bound": "0", "ratio": None}
    document["claim"]["problem"]["stops"] = document["proof"]["walk"] = [5]
    lp = {"flow_unit": 1, "support": [[0, 1, 1]], "dual": dual([0, 0])}
    document["proof"]["path"] |= {"lp": lp, "derivation": None, "walk": [0, 1]}
    assert verify(decode(document)).optimal


def test_the_answer_cannot_name_an_added_vertex():
    with pytest.raises(MalformedError, match=r"proof\.walk\[\]: expected a vertex below 4"):
        decode(replaced(specimen("format-2/open-equal-cost"), ("proof", "walk", 0), 4))
