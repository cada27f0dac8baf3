"""The priced rounding's certificates: their format, and what the stored ones prove."""

from fractions import Fraction

import pytest

from invariants import MalformedError, load, verify
from invariants.codec import decode
from tests.invariants.priced import connector
from tests.invariants.second_checker.examiner import components
from tests.invariants.specimens import STORED, derivation_of, rejection, rounding_of, specimen

GUARANTEES = {
    "tour": "12.32",
    "path": "12.32",
    "flat-tour": "5.834",
    "equal-cost-path": "10.668",
    "stops": "12.32",
    "routing": "14.32",
    "prizes": "13.32",
}


@pytest.mark.parametrize("name", GUARANTEES)
def test_the_stored_certificates_keep_their_guarantee(name):
    verdict = verify(load(STORED / "format-2" / f"priced-{name}.json"))
    assert verdict.guarantee == Fraction(GUARANTEES[name])


def test_format_1_has_no_priced_rounding():
    document = specimen("flat-tour")
    derivation_of(document)["constants"]["theta"] = "1"
    with pytest.raises(MalformedError, match=r"exactly the keys gamma, epsilon, alpha, rho$"):
        decode(document)


def test_format_1_has_no_values():
    document = specimen("three-children")
    rounding_of(document)["calls"][0]["children"][0]["values"] = []
    with pytest.raises(
        MalformedError, match=r"exactly the keys half_span, passage, fresh_backbone$"
    ):
        decode(document)


def test_a_missing_theta_is_not_written_as_null():
    document = specimen("priced-flat")
    derivation_of(document)["constants"]["theta"] = None
    with pytest.raises(MalformedError, match="exactly the keys"):
        decode(document)


def test_a_passage_that_only_a_connector_makes_has_a_value():
    document = connector("020", lift="020")
    assert rounding_of(document)["calls"][0]["children"][0]["values"] == [[1, 2, 50], [2, 2, 30]]
    assert rejection(document) is None


def test_a_lift_may_be_connected_only_through_a_child():
    document = specimen("priced-apart")
    support, lift = document["proof"]["lp"]["support"], rounding_of(document)["calls"][0]["lift"]
    assert len(components([], [support[arc][:2] for arc in lift])) == 2
    assert rejection(document) is None
