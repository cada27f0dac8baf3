"""The manual's test file does what the manual says, within the default number of examples."""

import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from atsp_verified import InputError, paper
from atsp_verified.strategies import adversaries, hard_runs, light_initializations, local_multisets

PAGE = Path(__file__).parents[3] / "docs" / "conjectures.md"
FIVE = (7, 3, 5, 1, 9)  # names that could be taken for numbers of arcs
OWN = paper.pair(
    {(u, v): Fraction(1, 4) for u in FIVE for v in FIVE if u != v}, {v: f"{v}/2" for v in FIVE}
)


def test_one_conjecture_passes_and_the_other_is_refuted():
    names = {}
    exec(re.search(r"(?s)```python\n(.*?)```", PAGE.read_text("utf-8"))[1], names)
    true, false = (test for name, test in names.items() if name.startswith("test_"))
    true()
    with pytest.raises(AssertionError):
        settings(phases=[Phase.generate])(false)()


@settings(max_examples=20)
@given(light_initializations(OWN), adversaries(OWN))
def test_the_strategies_take_the_callers_own_pair(initialization, adversary):
    state = paper.initialize(OWN, initialization)
    assert len(state.arcs) == len(initialization)
    assert paper.run(state, cover=adversary).certificate


def test_only_a_drawn_multiset_is_read_as_numbers_of_arcs():
    drawn = find(local_multisets(OWN), bool, settings=settings(database=None))
    assert paper.initialize(OWN, drawn).cost > 0
    with pytest.raises(InputError, match="expected a collection of vertices"):
        paper.initialize(OWN, tuple(drawn))
    with pytest.raises(InvalidArgument, match=r"`paper\.pair` makes; found State"):
        find(adversaries(paper.initialize(OWN)), bool)


@settings(max_examples=20)
@given(hard_runs(max_vertices=6, rules=paper.Rules(gamma=4, skip=["(6)"])))
def test_a_hard_run_follows_the_rules_that_it_was_drawn_for(case):
    assert paper.run(case).before.rules == paper.Rules(gamma=4, skip=["(6)"])


@pytest.mark.parametrize(
    "value", [OWN, paper.run(OWN), paper.tour(paper.laminar_instance(OWN.x, OWN.y))], ids=repr
)
def test_a_falsifying_example_shows_x_and_y_and_no_private_field(value):
    @given(st.data())
    def false(data):
        data.draw(st.just(value))
        raise AssertionError

    with pytest.raises(AssertionError) as caught:
        false()
    shown = "\n".join(caught.value.__notes__)
    assert "7 -> 3  1/4" in shown and "9/2" in shown and "_optimum" not in shown
