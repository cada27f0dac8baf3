"""States, covers, steps and runs."""

import doctest
import inspect
import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

import invariants
from atsp_verified import InputError, paper
from atsp_verified.paper import forms
from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.rounding.svensson import extension, run_svensson
from atsp_verified.strategies import Adversary, hard_runs, laminar_instances
from atsp_verified.strategies.built import street

LECTURE = Path(__file__).parents[3] / "examples" / "lecture.graphml"
FIVE = {(u, v): Fraction(1, 4) for u in "abcde" for v in "abcde" if u != v}
GAMMA, EPSILON = DEFAULT.gamma, DEFAULT.epsilon


def circuits(text):
    return [[*word] for word in text.split()]


def five(start="", y=1, **keywords):
    pair = paper.pair(FIVE, dict.fromkeys("abcde", y), **keywords)
    return paper.initialize(pair, circuits(start))


def cases(result, rule):
    return [(i.left, i.right) for i in result.inequalities if i.rule == rule]


@pytest.mark.parametrize("y", [1, Fraction(2, 7)])
def test_a_restart_in_the_papers_units(y):
    state = five("ab", y)
    assert state.components[0] == paper.Component(
        1, {"a", "b"}, 4 * GAMMA * y, 4 * y, (4 * GAMMA - 4) * y
    )
    assert cases(state, "initialization.light") == [
        (4 * y, 4 * GAMMA * y),
        *[(0, 2 * GAMMA * y)] * 3,
    ]
    assert cases(state, "budget.vertex(3)") == [(2 * GAMMA * y, 2 * GAMMA * y)] * 5
    assert state.potential == ((4 * GAMMA - 4) * y) ** 400 + 3 * (2 * GAMMA * y) ** 400
    step = paper.step(state, circuits("acde"))
    assert (step.kind, step.restarts) == ("restart", ((tuple("acde"), "(6)", "merge"),))
    factor = 1 + 1 / (GAMMA * (1 - EPSILON) - 1)
    assert cases(step, "restart.costly(6)") == [(factor * 2 * y, 8 * y)]
    assert cases(step, "cover.degree(5)") == [(1, 2)] * 4
    assert step.after.potential == ((10 * GAMMA - 12) * y) ** 400
    assert step.before is state and step.after.finished and not state.finished


def test_an_extension_with_10_for_its_index():
    step = paper.step(five("abcd"), circuits("abea"))
    share = 2 * (1 - EPSILON) / (GAMMA * (1 - EPSILON) - 1)
    assert (step.kind, cases(step, "step2.index(10)")) == ("extension", [(6, share * 8 * GAMMA)])
    assert step.after.ledger == paper.Ledger(8, (), ((1, 6),), 0)
    assert (step.after.cost, step.after.potential) == (14, step.before.potential)
    assert set(step.after.arcs) - set(step.after.initialization) == {("b", "e"), ("e", "a")}


def test_the_x_budget():
    run = paper.run(street((4, 1, 1, 5))[0])
    (step,) = run.steps
    assert [(set(c.circuit), c.payer, c.kept) for c in step.connectors] == [({1, 2}, 2, True)]
    assert cases(step, "step3.slack") == [(4, 8 * GAMMA)]
    assert cases(run, "ledger.connectors(P9)") == [(4, 26 * GAMMA)]


def test_exactly_the_callers_circuits_are_taken():
    """As one multiset, they could also be split into a, b and a, c and b, c."""
    cover = circuits("abc acb de")
    assert [[*circuit] for circuit in paper.step(five(), cover).cover] == cover


@pytest.mark.parametrize(
    ("cover", "rule", "words"),
    [
        ("", "cover.crosses", "vertices 'a', 'b'"),
        ("ab cde", "cover.crosses", "vertices 'a', 'b'"),
        ("ac ad ae", "cover.degree(5)", "vertex 'a': 3 <= 2 is false"),
        ("acadbe", "circuit.simple", "'a' -> 'c'"),
        ("acde b", "pair.arcs", "arc 'b' -> 'b'"),
    ],
)
def test_an_unlawful_cover_is_refused_by_its_rule(cover, rule, words):
    with pytest.raises(paper.RuleError) as caught:
        paper.step(five("ab"), circuits(cover))
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, InputError) and isinstance(error, invariants.RejectedError)
    assert error.rule == rule and rule in str(error) and words in str(error)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: five("ab ab ab"), r"initialization.light.*'a', 'b': 12 <= 9.65714\.\.\. is false"),
        (lambda: five("ab", backbone=["a"]), "initialization.local"),
        (lambda: paper.step(five(backbone=["a"]), circuits("abcde " * 3)), r"cover.cost\(4\)"),
        (lambda: five("az"), "'z' is no vertex"),
        (lambda: paper.initialize(five().pair, ["a", "b"]), "expected a collection of vertices"),
        (lambda: paper.initialize(five().pair, (0, 4)), "expected a collection of vertices"),
        (lambda: paper.initialize(five().pair, [{"a", "b"}]), "so it is no set"),
        (lambda: paper.initialize(FIVE), "expected a pair"),
        (lambda: paper.initialize(five().pair, rules={}), "rules: expected"),
        (lambda: paper.step(five(), 3), "expected a list of circuits"),
        (lambda: paper.step(five(), Adversary((((99,),),))), "no arc with the number 99"),
        (lambda: paper.step(five("abcde")), "finished"),
        (lambda: paper.step(paper.step(five())), "expected a state"),
        (lambda: paper.run(five(), circuits("abcde")), "a run needs a function"),
        (lambda: paper.tour([[0]]), "paper.laminar"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_run_asks_the_callers_function_in_each_state():
    asked = []

    def choose(state):
        asked.append(state)
        return circuits("ab cde") if len(asked) == 1 else None

    run = paper.run(five(), choose)
    assert asked == [step.before for step in run.steps] and len(asked) > 1
    assert paper.run(five(), paper.cover) == paper.run(five())


@settings(max_examples=25)
@given(hard_runs(max_vertices=14))
def test_single_steps_make_the_run_and_that_is_the_solvers(case):
    state = paper.initialize(case.pair, case.initialization)
    own = run_svensson(forms.solver_pair(case.pair), DEFAULT, case.initialization)
    assert paper.run(state).certificate.step.rounds == own.rounds
    run = paper.run(case)
    for step in run.steps:
        assert paper.step(pickle.loads(pickle.dumps(step.before)), case.adversary) == step
        assert invariants.verify_step(step.certificate).kind == step.kind
        assert not step.broken


@settings(max_examples=25)
@given(laminar_instances(strong=False))
def test_the_runs_of_a_tour_stand_alone_with_the_same_numbers(instance):
    tour = paper.tour(instance)
    for rule in ("cover.cost(4)", "step2.index(10)", "restart.slack(7)", "ledger.bound(14)"):
        assert [case for run in tour.runs for case in cases(run, rule)] == cases(tour, rule)
    assert {invariants.verify_step(run.certificate).kind for run in tour.runs} == {"run"}


def results():
    x = {("<b>", "\x1b"): 1, ("\x1b", "<b>"): 1}
    state, tour = paper.initialize(paper.pair(x, {"<b>": 1})), paper.tour(paper.laminar(LECTURE))
    return [
        state,
        paper.cover(state),
        paper.step(state),
        paper.run(state),
        *tour.runs[0].steps,
        tour,
    ]


def test_each_result_is_immutable_picklable_shown_and_saved(tmp_path):
    for result in results():
        with pytest.raises(FrozenInstanceError):
            result.inequalities = ()
        twin = pickle.loads(pickle.dumps(result))
        assert twin == result and hash(twin) == hash(result) and len(repr(result)) < 80
        assert str(result).startswith(type(result).__name__) and "\x1b" not in str(result)
        tags = {
            e.tag.rpartition("}")[2] for e in ElementTree.fromstring(result._repr_html_()).iter()
        }
        assert {"svg", "circle", "pre"} <= tags and "b" not in tags
        result.save(tmp_path / "proof.json.gz")
        assert invariants.load(tmp_path / "proof.json.gz") == result.certificate


def test_a_huge_potential_is_printed():
    state = paper.initialize(five(y=10**30).pair, rules=paper.Rules(epsilon="1/5000"))
    assert "e+306838\n" in str(state)


def test_a_broken_solver_gets_no_certificate(monkeypatch):
    monkeypatch.setattr(extension, "cheap_circuit", lambda *arguments: None)
    step = paper.step(street((4, 1, 1, 5))[0])
    assert [i.rule for i in step.broken] == ["step3.no-more"] and "is FALSE" in str(step)
    with pytest.raises(invariants.RejectedError, match=r"step3\.no-more"):
        _ = step.certificate


def test_numba_is_not_loaded():
    program = (
        "import sys; from atsp_verified import paper; "
        "print(paper.tour(paper.laminar(sys.argv[1])).runs[0]); sys.exit('numba' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", program, LECTURE], capture_output=True).returncode
        == 0
    )


@pytest.mark.parametrize("name", paper.__all__)
def test_the_docstring(name):
    thing = getattr(paper, name)
    text = inspect.getdoc(thing)
    assert inspect.isclass(thing) or {"Returns", "Examples", "References"} <= set(text.splitlines())
    example = doctest.DocTestParser().get_doctest(text, dict(vars(paper)), name, None, 0)
    assert not doctest.DocTestRunner().run(example).failed
