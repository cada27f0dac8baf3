import json
import pickle
from dataclasses import FrozenInstanceError, fields
from fractions import Fraction

import pytest

from invariants import Inequality, Place, RejectedError
from invariants.claims import judge_decoded
from invariants.codec import decode
from invariants.judge import Collector, Judge
from invariants.place import Where
from tests.invariants.specimens import specimen


def test_a_rejection_has_the_place_of_its_steps_and_of_its_rule():
    judge = Judge()
    with judge.step("call 1", call=1, child=0):
        pass
    with (
        pytest.raises(RejectedError) as caught,
        judge.labelled(["a", "b", "c\n"]),
        judge.step("call 3", call=3),
        judge.step("round 0", round=0),
    ):
        judge.at_most("step3.slack", 3, 2, "it", index=2, vertices=iter([2, 2]), arcs=[(0, 1)])
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.place == Place(
        ("call 3", "round 0"), call=3, round=0, index=2, vertices=("c\n",), arcs=(("a", "b"),)
    )
    assert str(error.place) == r"call 3 > round 0: index 2; vertex 'c\n'; arc 'a' -> 'b'"
    assert str(error).startswith(r"at call 3 > round 0 (index 2; vertex 'c\n'; arc 'a' -> 'b'), ")
    assert judge.place(vertices=[7]) == Place(vertices=("7",))


def test_vertices_that_the_proof_adds_are_left_out():
    judge = Judge()
    with judge.labelled("abc"):
        with judge.labelled("bc"):
            assert judge.place(vertices=[-1, 1, 2], arcs=[(2, 0)]) == Place(vertices=("c", "b"))
        assert judge.place(vertices=[2]).vertices == ("c",)


def test_text_is_short_and_data_is_whole():
    place = Place(vertices=("x" * 61, *"abcdefghi"), arcs=(("a", "b"), ("b", "a")))
    assert str(place) == (
        f"the top level: vertices '{'x' * 60}...', 'a', 'b', 'c', 'd', 'e', 'f', 'g' and 2 more; "
        "arcs 'a' -> 'b', 'b' -> 'a'"
    )
    data = place.to_dict()
    assert data == json.loads(json.dumps(data))
    assert (data["vertices"], data["route"]) == ([*place.vertices], None)
    assert {field.name for field in fields(Place)} == {"steps", "sets", *Where.__annotations__}


def test_an_error_made_as_in_the_first_release_has_a_place():
    assert RejectedError("call 1 > round 2", "run.outcome", "").place.steps == ("call 1", "round 2")


def test_a_true_rule_never_works_out_its_place():
    untouched = iter([0])
    Judge().at_most("step3.slack", 1, 1, "", vertices=untouched)
    assert list(untouched) == [0]


def test_a_collector_keeps_inequalities_in_their_units():
    judge = Collector(excused={"step3.progress"})
    judge.at_most("step3.slack", 3, 3, "", unit=2, index=1)
    judge.conclude()
    judge.below("step3.progress", 2, 2, "")
    with pytest.raises(RejectedError):
        judge.at_most("step3.slack", 4, 3, "")
    first = judge.inequalities[0]
    assert first == Inequality("step3.slack", Fraction(3, 2), Fraction(3, 2), Place(index=1))
    assert [case.holds for case in judge.inequalities] == [True, False, False]
    assert [error.rule for error in judge.broken] == ["step3.progress", "step3.slack"]
    assert pickle.loads(pickle.dumps(judge.inequalities)) == judge.inequalities
    with pytest.raises(FrozenInstanceError):
        first.left = 0


def test_a_what_if_is_never_a_verdict():
    document = specimen("laminar-tour")
    document["claim"] |= {"cost": "1", "ratio": "1"}
    judge = Collector(excused={"claim.cost", "claim.ratio"})
    with pytest.raises(RejectedError, match=r"claim\.cost"):
        judge_decoded(decode(document), None, judge)
    assert [error.rule for error in judge.broken] == ["claim.cost", "claim.ratio"]
