"""The priced rounding: what users get from it, and that its planted mistakes are caught."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import atsp_verified
from atsp_verified.cli import run
from atsp_verified.fuzz.fixed import DEAD_END, DEAR_RESTART, LOWER_BYPASS, UPPER_BYPASS
from atsp_verified.fuzz.priced import PricedCase, side_by_side
from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Search
from atsp_verified.graphs.flow import NoFlowError
from atsp_verified.paper import forms
from atsp_verified.rounding.cover.integral import round_circulation
from atsp_verified.rounding.cover.split_graph import LOWER, UPPER, SplitGraph
from atsp_verified.rounding.cover.witness import witness_flow
from atsp_verified.rounding.priced import augment, bypass, paths
from atsp_verified.rounding.svensson.initialization import Budgets
from benchmarks.roundings import measured
from invariants.codec import encode

LECTURE = Path(__file__).parents[3] / "examples" / "lecture.graphml"
RHO = Fraction("12.32")


@pytest.mark.parametrize(
    ("keywords", "guarantee"),
    [
        ({}, RHO),
        ({"start": "a", "end": "p"}, RHO),
        ({"open": True}, RHO),
        ({"alpha": 6}, Fraction("12.48")),
        ({"stops": list("abcdefghijklmnp")}, RHO),
        ({"demands": dict.fromkeys("abcdefhijklmnop", 1), "capacity": 4, "depot": "g"}, RHO + 2),
        ({"penalties": dict.fromkeys("abcd", 90), "start": "g"}, RHO + 1),
    ],
)
def test_each_problem_inherits_the_ratio(keywords, guarantee):
    solution = atsp_verified.solve(LECTURE, rounding="priced", improve=False, **keywords)
    assert solution.guarantee == guarantee
    assert solution.cost <= guarantee * solution.lower_bound


def test_the_command_line_writes_a_certificate_that_checks(tmp_path, capsys):
    proof = str(tmp_path / "proof.json")
    arguments = ["--rounding", "priced", "--no-improve", "--certificate", proof]
    assert run(["solve", str(LECTURE), *arguments]) == 0
    assert run(["check", str(LECTURE), proof]) == 0
    assert capsys.readouterr().out.count("12.32 times the lower bound") == 2
    assert run(["solve", str(LECTURE), "--rounding", "cheap"]) == 2


def test_the_default_writes_no_key_of_the_priced_rounding():
    default, named = (
        atsp_verified.solve(LECTURE, improve=False, **chosen).certificate
        for chosen in ({}, {"rounding": "vygen"})
    )
    text = json.dumps(encode(default))
    assert default == named and '"passage"' in text
    assert '"theta"' not in text and '"values"' not in text


@pytest.mark.parametrize("rounding", ["Priced", None, True])
def test_an_unknown_rounding_is_refused(rounding):
    with pytest.raises(atsp_verified.InputError, match="rounding: expected 'vygen' or 'priced'"):
        atsp_verified.solve([[0, 1], [1, 0]], rounding=rounding)


def test_without_revisits_the_option_is_idle():
    solution = atsp_verified.solve([[0, 1], [1, 0]], rounding="priced", visit_once=True)
    assert solution.guarantee is None
    assert "the rounding has no effect with visit_once=True" in solution.notes


def test_the_benchmark_rounds_as_solve_does():
    for name, *_, cost in measured(str(LECTURE)):
        assert cost == atsp_verified.solve(LECTURE, rounding=name, improve=False).cost


@pytest.mark.parametrize("place", range(1, 4))
def test_any_hub_will_do(place, monkeypatch):
    monkeypatch.setattr(bypass, "hub_of", lambda core: sorted(core)[place % len(core)])
    search = Search(TARGETS["priced_cover"])
    for number in range(25):
        search.try_seed(str(number))
        assert search.failure is None, search.failure
    assert search.tally.branches["priced.bypass-upper"]


def test_the_circulation_is_rounded_with_its_tolls():
    """Two strands differ in nothing but their tolls, and either may come first."""
    pair = forms.solver_pair(UPPER_BYPASS.pair)
    for tolls in ((0, 1), (1, 0)):
        split = SplitGraph(pair, witness_flow(pair, [[v] for v in pair.free]))
        old = [strand for strands in split.leaving for strand in strands if strand.arc is not None]
        for strand in old:
            flow, strand.flow = strand.flow // 2, 0
            for toll in tolls:
                split.add(strand.tail, strand.head, flow, strand.arc, toll)
        uses = round_circulation(pair, split, {2 * pair.free[0] + UPPER}, set())
        assert uses and not any(strand.toll for strand in uses)


def up_to_the_whole_slack(real):
    return lambda *arguments, **keywords: real(*arguments, **keywords | {"threshold": 1})


def only(variant):
    def fault(real):
        def routing(pair, unit, core, stubs, layer):
            if layer != variant:
                raise NoFlowError
            return real(pair, unit, core, stubs, layer)

        return routing

    return fault


def toll_free(real):
    return lambda *arguments: [stub._replace(toll=0) for stub in real(*arguments)]


NEAR_THE_SLACK = side_by_side(
    (1, 2, 3, 2, 2, 3),
    [
        (0, 5, 3, 4, 10, 11, 12, 9, 8, 6, 7, 1, 2),
        (0, 5, 4, 3, 8, 9, 1, 2, 12, 10, 11, 6, 7),
        (0, 7, 6, 10, 11, 12, 1, 2, 9, 8, 4, 3, 5),
    ],
    (9, 5, 5, 2, 3, 3, 0, 2, 1, 0, 3, 5, 0),
)
TWO_PASSAGES = side_by_side(
    (1, 2, 2, 2), [(0, 1, 2, 6, 5, 3, 4), (0, 4, 3, 5, 6, 1, 2)], (0, 9, 5, 1, 3, 0, 5)
)
MISTAKES = {
    "whole slack": (augment, "run_svensson", up_to_the_whole_slack, NEAR_THE_SLACK, "step3.slack"),
    "any passage": (augment, "dearest_passages", lambda _: lambda *_: {}, TWO_PASSAGES, "dearest"),
    "no peaks": (
        Budgets,
        "_raised",
        lambda real: lambda b, v, _: real(b, v, 0),
        DEAR_RESTART,
        "(9)",
    ),
    "only upper": (bypass, "cheapest_routing", only(UPPER), LOWER_BYPASS, "no bypass is as cheap"),
    "only lower": (bypass, "cheapest_routing", only(LOWER), UPPER_BYPASS, "no bypass is as cheap"),
    "no tolls": (bypass, "find_stubs", toll_free, None, "the tolls do not pay"),
    "only merged": (paths, "spanning_walk", lambda _: lambda _, path, __: path, DEAD_END, "gain"),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_planted_mistake_is_caught(name, monkeypatch):
    holder, function, fault, case, reason = MISTAKES[name]
    target = TARGETS["priced_cover" if holder is bypass else "priced_rounding"]
    case = case if holder is bypass else PricedCase(case, path=holder is paths)
    monkeypatch.setattr(holder, function, fault(getattr(holder, function)))
    search = Search(target)
    for number in range(100):
        if search.failure is None:
            search.try_case(case) if case else search.try_seed(str(number))
    assert search.failure is not None and reason in search.failure.reason
    monkeypatch.undo()
    assert target.run(search.failure.case).instances == {target.name: 1}
