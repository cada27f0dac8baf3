"""Each property can fail: a solver broken in its step is caught."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from atsp_verified.errors import InfeasibleError
from atsp_verified.fuzz import answers, optimality, reductions, restarts, search
from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Search
from atsp_verified.fuzz.target import Target, Watcher, expect
from atsp_verified.fuzz.tight import tower
from atsp_verified.improve import evolution
from atsp_verified.improve.routes import annealing
from atsp_verified.lp import uncross
from atsp_verified.lp.family import OpenDual
from atsp_verified.problems import walks
from atsp_verified.rounding.cover import crossing
from atsp_verified.rounding.paths import equal_cost, general
from atsp_verified.rounding.recursion import augment
from atsp_verified.rounding.svensson import extension, restart, run
from invariants.derivation import bounds


def constant(value):
    return lambda real: lambda *arguments, **keywords: value


def refusing(real):
    def refuse(*arguments, **keywords):
        raise InfeasibleError("no")

    return refuse


def lax(real):
    return lambda pair, z, limit: real(pair, z, 3 * limit)


def timid(real):
    return lambda pair, z, limit: real(pair, z, limit * 9 // 10)


def without_its_component(real):
    return lambda start, circuit, first: start.component(start.pair.nodes(circuit), circuit)


def short_span(real):
    return lambda *arguments: real(*arguments)._replace(value=0)


def no_calls(real):
    return lambda *arguments: ((), real(*arguments)[1])


def no_rounds(real):
    return lambda *arguments: replace(real(*arguments), rounds=())


def no_potentials(real):
    def solve(graph, ends):
        lp = real(graph, ends)
        return replace(lp, dual=replace(lp.dual, potentials=(0,) * graph.n))

    return solve


def dropping_what_crosses(real):
    def insert(family, new, weight):
        if all(new & old in (0, new, old) for old in family):
            real(family, new, weight)

    return insert


def miscounting(real):
    def cross(*arguments):
        gain, effort = real(*arguments)
        return gain + 1, effort

    return cross


def one_unit_roomier(real):
    return lambda task, unit: real(replace(task, capacity=task.capacity + 1), unit)


def without_its_tree(real):
    return lambda *arguments, **keywords: real(*arguments, **keywords)._replace(search=None)


FAULTS = [
    ("theorem_1", augment, "covers_enough", constant(True), "call.choice"),
    ("theorem_2", reductions, "span_of", short_span, "the span is the longest way"),
    ("theorem_3", restart, "has_more_slack", constant(True), "restart.slack(7)"),
    ("theorem_4", crossing, "find_anchor", constant(None), "cover.degree(5)"),
    ("theorem_8", run, "try_restart", constant(None), "step2."),
    ("proposition_9", extension, "cheap_circuit", lax, "step3.slack"),
    ("lemma_10", extension, "cheap_circuit", constant(None), "ledger.circuits-once(L10)"),
    ("section_5_1", extension, "cheap_circuit", timid, "ledger.circuits-once(L10)"),
    ("lemma_5", restart, "is_costly", constant(False), "(6)"),
    ("lemma_6", restarts, "has_more_slack", constant(False), "(7)"),
    ("lemma_7", restarts, "with_its_component", without_its_component, "D meets (7)"),
    ("laminar", reductions, "tighten", lambda real: lambda lp: OpenDual.of(lp.dual), "connected"),
    ("path_rounding", general, "span_of", short_span, "the checker refused"),
    ("lp", answers, "solve_lp", no_potentials, "lp."),
    ("tours", walks, "require_spanning_walk", refusing, "only the infeasible is refused"),
    ("paths", general, "augment_all", no_calls, "call.owed"),
    ("equal_cost_paths", equal_cost, "run_svensson", no_rounds, "run.connected"),
    ("visit_once", walks, "improve", refusing, "only the infeasible is refused"),
    ("branch_and_cut", optimality, "prove", without_its_tree, "is found and proved"),
    ("uncrossing", uncross, "_insert", dropping_what_crosses, "the value is kept"),
    ("evolution", evolution, "cross", miscounting, "the sum of the tour's legs"),
    ("annealing", annealing, "_field", one_unit_roomier, "within the capacity"),
]


@pytest.mark.parametrize(
    ("name", "module", "function", "fault", "reason"), FAULTS, ids=[fault[0] for fault in FAULTS]
)
def test_a_broken_step_is_caught(name, module, function, fault, reason, monkeypatch):
    monkeypatch.setattr(module, function, fault(getattr(module, function)))
    found = Search(TARGETS[name])
    for number in range(1500):
        found.try_seed(str(number))
        if found.failure is not None:
            break
    assert found.failure is not None and reason in found.failure.reason
    monkeypatch.undo()
    assert TARGETS[name].run(found.failure.case).instances == {name: 1}


@pytest.mark.parametrize(
    ("name", "rule"),
    [
        ("theorem_8", "step2.index(10)"),
        ("lemma_10", "ledger.circuits(L10)"),
        ("proposition_9", None),
    ],
)
def test_a_target_fails_on_its_own_inequality_alone(name, rule, monkeypatch):
    """(4) is broken first, then (10), and then Lemma 10."""
    monkeypatch.setattr(bounds, "cover_bound", lambda lp, free_mass: 0)
    monkeypatch.setattr(bounds, "index_factor", lambda *constants: 0)
    found = Search(TARGETS[name])
    found.try_case(tower(4, 2))
    assert found.failure is None if rule is None else f"rule {rule}" in found.failure.reason


def test_a_failure_is_shrunk_to_the_least_case():
    def small(case, judge):
        expect(case < 17, "it is small")

    found = Search(Target(small, st.integers(0, 2**40), 1))
    found.try_seed("0")
    assert found.failure.case > 17
    found.shrink()
    assert (found.failure.case, found.failure.reason) == (17, "expected that it is small")


@pytest.mark.skipif(not hasattr(search.signal, "setitimer"), reason="needs a CPU timer")
def test_an_endless_loop_is_a_failure(monkeypatch):
    def endless(case, judge):
        while True:
            pass

    monkeypatch.setattr(search, "PATIENCE", 0.05)
    found = Search(Target(endless, st.integers(0, 9), 1))
    found.try_seed("0")
    found.shrink()
    assert found.failure.reason == "no result after 0.05 s of CPU time"


def test_a_broken_strategy_is_not_passed_over():
    found = Search(Target(lambda case, judge: None, st.just(0).map(lambda zero: 1 // zero), 1))
    with pytest.raises(ZeroDivisionError):
        found.try_seed("0")


def test_the_margin_is_the_least_share_of_the_right_side():
    judge = Watcher()
    for left, right in ((1, 2), (Fraction(3, 2), 2), (0, 0), (-1, 1), (10**400, 10**401)):
        judge.at_most("cover.cost(4)", left, right, "")
    judge.below("restart.slack(7)", 10**30 - 1, 10**30, "")
    assert judge.tally.margins == {"cover.cost(4)": 0.25, "restart.slack(7)": 1e-30}
    assert judge.tally.inequalities == {"cover.cost(4)": 3, "restart.slack(7)": 1}
