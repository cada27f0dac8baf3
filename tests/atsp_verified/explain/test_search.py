"""What is said of a search is what the checker found."""

from fractions import Fraction
from math import ceil

import pytest

import atsp_verified
from atsp_verified.explain.cuts import search_data
from atsp_verified.explain.evidence import examine
from atsp_verified.explain.plain_text import report
from invariants.codec import encode
from tests.atsp_verified.explain import cases

LEAF = {"kind": "leaf", "dual": {"divisor": 1, "rows": [], "multipliers": []}}


def data_of(source):
    evidence = cases.evidence_of(source)
    return search_data(evidence, evidence.search)


@pytest.mark.parametrize("name", cases.SEARCHED)
def test_the_bounds_end_at_the_verdicts_and_each_rounded_sum_adds_up(name):
    evidence, data = cases.evidence_of(name), data_of(name)
    last = data["nodes"][0] if data["nodes"] else data["stages"][-1]
    assert last["proved"] == str(evidence.outcome.best_bound or data["target"])
    for cut in data["cuts"]:
        if "total" in cut:
            assert ceil(Fraction(int(cut["total"]), int(cut["divisor"]))) == int(cut["limit"])
        elif "x" in cut:  # the LP has every cut on a set, and a path's x is closed by one arc
            assert not cut["broken"]


def test_a_sets_value_at_x_is_the_flow_that_crosses_it():
    document = cases.document("format-2/searched-tour")
    lp, sets = document["proof"]["lp"], 0
    for cut in data_of(document)["cuts"]:
        if inside := cut.get("vertices"):
            leaving = (x for u, v, x in lp["support"] if u in inside and v not in inside)
            assert Fraction(cut["x"]) == Fraction(sum(leaving), lp["flow_unit"])
            sets += 1
    assert sets == 4


def test_each_case_has_its_own_bound_in_the_inputs_units():
    """The costs are multiples of 5/2. With no multipliers, a case costs the arcs that it needs."""
    costs = [[0, 5, 7.5], [10, 0, 2.5], [5, 12.5, 0]]
    proof = atsp_verified.solve(costs, visit_once=True).certificate
    document = encode(proof)
    arcs = [{"kind": "arc", "tail": u, "head": v, "at": 0} for u, v in [(0, 2), (1, 0), (0, 2)]]
    tree = [arcs[0], LEAF, arcs[1], LEAF, arcs[2], LEAF, LEAF]
    document["proof"]["search"] = {"target": 5, "rows": [], "fix": [], "tree": tree}
    evidence = cases.evidence_of(document)
    nodes = search_data(evidence, evidence.search)["nodes"]
    assert [node["proved"] for node in nodes] == ["0", "0", "7.5", "7.5", "12.5", "12.5", "12.5"]
    assert [node["value"] for node in nodes if node["cases"] == 1] == ["0", "7.5", None, "17.5"]
    line = "  case 2    7.5          0  with the arc from 0 to 2; without the arc from 1 to 0\n"
    assert line in report(evidence)


def test_a_tree_that_the_checker_never_reached_is_not_shown():
    document = cases.document("format-2/searched-tour")
    search = document["proof"]["search"]
    search["fix"].append(search["tree"][0]["dual"])
    search["tree"] = [{"kind": "row", "row": 0, "at": 1}, LEAF, LEAF]
    data = data_of(document)
    assert [stage["proved"] for stage in data["stages"]] == ["53", "54"] and not data["nodes"]
    assert "no branching is needed" in report(cases.evidence_of(document))


def test_a_search_for_the_inner_tour_is_no_bound_on_the_routes():
    document = cases.document("routing")
    document["proof"]["tour"]["search"] = {"target": 0, "rows": [], "fix": [], "tree": [LEAF]}
    evidence = cases.evidence_of(document)
    assert evidence.outcome.cost and evidence.search is None


def test_ftv70_rises_from_the_lp_to_the_optimum_by_cuts_that_x_breaks(data):
    solution = atsp_verified.solve(data / "tsplib" / "ftv70.atsp", exact=True)
    evidence = examine(solution.certificate)
    shown = search_data(evidence, evidence.search)
    last = shown["nodes"][0] if shown["nodes"] else shown["stages"][-1]
    assert (solution.lower_bound, last["proved"]) == (1909, "1950")
    assert any(cut["broken"] for cut in shown["cuts"])
