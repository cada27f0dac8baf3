"""Proofs that only format 3 has. Never regenerate the stored ones."""

from dataclasses import replace
from fractions import Fraction

import pytest

from invariants import MalformedError, RejectedError, load, verify
from invariants.codec import decode, encode
from tests.invariants.changes import changes
from tests.invariants.problems.literal import optimum as problem_optimum
from tests.invariants.problems.proofs import edited, verdict_on
from tests.invariants.second_checker import is_true_proof, restated
from tests.invariants.specimens import STORED, specimen
from tests.invariants.test_changes import optimum

# The cost, the lower bound and the best bound.
VERDICTS = {
    "dual-only-tour": (21, 19, 21),
    "dual-only-searched-path": (55, 45, 55),
    "dual-only-open-path": (39, 37, 39),
    "dual-only-routes": (6, 6, 6),
    "given-stops": (108, Fraction(105, 2), 54),
    "given-open-stops": (38, 18, 18),
    "given-prizes": (59, 57, 59),
}


def third(name, **edits):
    return edited(specimen(f"format-3/{name}"), **edits)


@pytest.mark.parametrize("name", VERDICTS)
def test_stored_certificates_stay_accepted(name):
    certificate = load(STORED / f"format-3/{name}.json")
    verdict = verify(certificate)
    assert (verdict.cost, verdict.lower_bound, verdict.best_bound) == VERDICTS[name]
    assert (verdict.guarantee, verdict.rounded_cost, verdict.checked) == (None, None, None)
    assert verdict.lp_optimal == verdict.to_dict()["lp_optimal"] == name.startswith("given")
    assert ("need not be the LP's value" in str(verdict)) != verdict.lp_optimal
    assert encode(certificate) == third(name)


@pytest.mark.parametrize("name", ["laminar-tour", "format-2/priced-prizes", "format-2/no-tour"])
def test_format_3_holds_all_of_format_2(name):
    document = specimen(name)
    verdict = verdict_on(document)
    document["claim"].setdefault("best_bound", str(verdict.best_bound))
    if document["version"] == 1:
        document["proof"]["search"] = None
    assert verdict_on(document | {"version": 3}) == verdict


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("given-stops", "stops.derivation"),
        ("given-open-stops", "open.cost"),
        ("given-prizes", "stops.derivation"),
    ],
)
def test_format_2_still_demands_the_derivation(name, rule):
    with pytest.raises(RejectedError) as caught:
        verdict_on(third(name, version=2))
    assert caught.value.rule == rule


def with_a_derivation():
    document = specimen("format-2/priced-tour") | {"version": 3}
    return edited(document, proof__lp={"dual": document["proof"]["lp"]["dual"]})


def with_only(**key):
    return third("dual-only-tour", proof__lp=third("dual-only-tour")["proof"]["lp"] | key)


MALFORMED = {
    "in format 2": third("dual-only-tour", version=2),
    "beside a derivation": with_a_derivation(),
    "only the unit": with_only(flow_unit=1),
    "only the support": with_only(support=[]),
    "as it is held in memory": with_only(flow_unit=0, support=[]),
    "null": with_only(flow_unit=None, support=None),
    "no object": third("dual-only-tour", proof__lp=["dual"]),
}


@pytest.mark.parametrize("name", MALFORMED)
def test_the_primal_is_left_out_whole_and_only_without_a_derivation(name):
    with pytest.raises(MalformedError):
        decode(MALFORMED[name])


def test_a_missing_primal_cannot_be_written_in_format_2():
    with pytest.raises(MalformedError, match="flow_unit"):
        verify(replace(decode(third("dual-only-tour")), version=2))


FORGERIES = [
    ("lp.dual-feasible", third("dual-only-tour", proof__lp__dual__vertex_weights__0=99)),
    ("claim.bound", third("dual-only-tour", claim__lower_bound="21")),
    ("claim.ratio", third("dual-only-tour", claim__ratio="15")),
    ("lp.optimal", edited(specimen("format-2/given-routes"), version=3, proof__lp__dual__scale=99)),
    ("claim.cost", third("given-stops", claim__cost="54")),
    ("claim.ratio", third("given-stops", claim__ratio="15")),
    ("stops.visits", third("given-stops", proof__walk=[0])),
    ("claim.cost", third("given-open-stops", claim__cost="18")),
    ("stops.visits", third("given-open-stops", proof__walk=[5])),
    ("prizes.declared", third("given-prizes", proof__rounded_cost="59")),
    ("claim.cost", third("given-prizes", claim__cost="57")),
    ("prizes.optimal", third("given-prizes", proof__lp__cuts=[], proof__lp__scale=10**6)),
]
# What claims a ratio needs its derivation in any format.
for _name, _tour in (("routing", "tour"), ("prizes", "rounded__tour")):
    _edit = {"version": 3, f"proof__{_tour}__derivation": None}
    FORGERIES.append(("stops.derivation", edited(specimen(f"format-2/priced-{_name}"), **_edit)))


@pytest.mark.parametrize(("rule", "document"), FORGERIES, ids=[rule for rule, _ in FORGERIES])
def test_forgery_is_rejected_under_its_rule(rule, document):
    with pytest.raises(RejectedError) as caught:
        verdict_on(document)
    assert caught.value.rule == rule


def test_a_weak_dual_may_be_negative():
    document = third("dual-only-searched-path", proof__search=None)
    document["proof"]["lp"]["dual"] |= {"scale": 3, "sets": []}
    document["proof"]["lp"]["dual"] |= {"potentials": [0] * 8, "vertex_weights": [-1] * 8}
    verdict = verdict_on(restated(document))
    assert (verdict.lower_bound, verdict.best_bound, verdict.gap) == (Fraction(-14, 3), -4, None)
    assert "-4.666667 (rounded down)" in str(verdict) and "unbounded" in str(verdict)


@pytest.mark.parametrize("name", ["dual-only-tour", "given-stops", "given-prizes"])
def test_no_small_change_makes_a_false_claim_accepted(name):
    document, accepted = third(name), 0
    for path, _, changed in changes(document):
        if "search" in path:
            continue
        try:
            verdict = verdict_on(changed)
        except MalformedError:
            continue
        except RejectedError:
            assert name != "dual-only-tour" or not is_true_proof(changed)
            continue
        accepted += 1
        best = (optimum if name == "dual-only-tour" else problem_optimum)(changed)
        assert verdict.best_bound <= best <= verdict.cost
    assert accepted > 5
