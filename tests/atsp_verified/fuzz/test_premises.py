"""`fuzz --replay` says nothing about a case that is none."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atsp_verified import cli
from atsp_verified.fuzz.answers import MatrixCase
from atsp_verified.fuzz.compiled import AnnealingCase
from atsp_verified.fuzz.fixed import DEAD_END, FIXED, HALF_LOADS, ONE_WAY, on_street
from atsp_verified.fuzz.open_paths import OpenCase
from atsp_verified.fuzz.path_rounding import OpenedCase
from atsp_verified.fuzz.premises import require_premises
from atsp_verified.fuzz.reductions import AugmentCase, OptimumCase
from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.restarts import RestartCase
from atsp_verified.fuzz.runs import CoverCase, RunCase, ThresholdCase
from atsp_verified.fuzz.saved import save
from atsp_verified.fuzz.search import Failure
from atsp_verified.fuzz.uncrossing import CutsCase
from atsp_verified.strategies import LaminarInstance, VertebratePair
from atsp_verified.strategies.built import circuits_along, ring

STREET = on_street((1, 1, 1))  # its arcs are 0 → 1, 1 → 0, 1 → 2 and 2 → 1
TWO = ((0, 1), (1, 0))


def flat(unit, *arcs):
    return RunCase(VertebratePair(LaminarInstance(unit, arcs, (1, 1)), ()))


UNLAWFUL = [
    ("theorem_3", flat(1, (0, 1, 1)), "lp.circulation"),
    ("theorem_3", flat(2, (0, 1, 1), (1, 0, 1)), "lp.cuts(1)"),
    ("theorem_3", flat(0, (0, 1, 1), (1, 0, 1)), "flow_unit"),
    ("theorem_3", flat(1, (0, 2, 1), (2, 0, 1)), "a vertex below 2"),
    ("theorem_3", RunCase(VertebratePair(DEAD_END, (0,))), "pair.backbone"),
    ("theorem_3", RunCase(VertebratePair(ONE_WAY, (1,))), "laminar.connected"),
    ("theorem_3", replace(STREET, alpha=Fraction(5)), "alpha must be"),
    ("theorem_3", replace(STREET, initialization=(0, 1) * 4), "initialization.light"),
    ("theorem_3", replace(STREET, initialization=(-1,)), "no arc with the number -1"),
    ("theorem_8", replace(STREET, wishes=(((0, 1),) * 3,)), "round 0 breaks the rule cover.degree"),
    (
        "theorem_8",
        replace(STREET, wishes=((), ((0, 2),))),
        "round 1 breaks the rule circuit.closed",
    ),
    ("section_5_1", ThresholdCase(STREET, Fraction(1, 2)), "threshold"),
    ("theorem_4", CoverCase(STREET.pair, (0,)), "Eulerian"),
    ("lemma_5", RestartCase(STREET, ((0, 2, 3, 1),)), "must be a circuit"),
    ("theorem_1", OptimumCase(STREET.pair.instance), "laminar.tight"),
    ("theorem_2", AugmentCase(DEAD_END, (0, 2), (0,)), "region"),
    ("path_rounding", OpenedCase(DEAD_END, equal_costs=True), "laminar.tight"),
    ("uncrossing", CutsCase(2, (((0, 1), 1),)), "proper"),
    ("tours", MatrixCase(((0, 1),)), "square"),
    ("tours", MatrixCase(((0, -1), (1, 0))), "negative"),
    ("paths", MatrixCase(TWO), "must have ends"),
    ("paths", MatrixCase(TWO, (0, 2)), "ends must name vertices"),
    ("lp", MatrixCase(((0, 1), (None, 0))), "no tour"),
    ("equal_cost_paths", MatrixCase(((0, 1), (2, 0)), (0, 1)), "cost the same"),
    ("open_paths", OpenCase(MatrixCase(TWO), 0, 1, False, None), "must be free"),
    ("routing", replace(HALF_LOADS, start=1), "twice"),
    ("annealing", AnnealingCase(TWO, (0, 5), 4, 0), "exceed the capacity"),
]


@pytest.fixture
def replay(tmp_path, capsys):
    def run(target, case, *options):
        save(Failure(target, case, ""), tmp_path / "case.json")
        status = cli.run(["fuzz", "--replay", str(tmp_path / "case.json"), *options])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize(("target", "case", "words"), UNLAWFUL, ids=[row[2] for row in UNLAWFUL])
def test_an_unlawful_case_neither_passes_nor_fails(target, case, words, replay):
    status, output, errors = replay(target, case)
    assert (status, output) == (2, "") and f"no case of {target}" in errors and words in errors


def test_wishes_that_were_not_the_cover_are_reported(replay):
    pair, _ = ring((1, 1, 1, 1))
    status, output, _ = replay(
        "theorem_3", RunCase(pair, wishes=(circuits_along(pair, [(0, 1)] * 2),))
    )
    assert status == 0 and "note: round 0" in output and "the solver added" in output
    whole = RunCase(pair, wishes=(circuits_along(pair, [(0, 1, 2, 3)]),))
    assert json.loads(replay("theorem_3", whole, "--json")[1])["notes"] == []


def test_the_fixed_cases_meet_their_premises():
    for fixed in FIXED:
        require_premises(fixed.target, fixed.case)


@pytest.mark.parametrize("name", TARGETS)
@settings(max_examples=8)
@given(data=st.data())
def test_so_do_the_drawn_ones(name, data):
    require_premises(name, data.draw(TARGETS[name].cases))
