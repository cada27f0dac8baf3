"""What the strategies promise, checked from the definitions; and that they shrink."""

from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

import atsp_verified
from atsp_verified import paper, strategies
from atsp_verified.fuzz import oracles
from atsp_verified.strategies import (
    laminar_instances,
    light_initializations,
    local_multisets,
    path_instances,
    sparse_digraphs,
    vertebrate_pairs,
)
from atsp_verified.strategies.built import hub, street, two_rings, wheel
from atsp_verified.strategies.choices import below, constants_of

few = settings(max_examples=40)


def crossing(instance, vertices):
    flow = sum(flow for u, v, flow in instance.arcs if (u in vertices) != (v in vertices))
    return Fraction(flow, instance.flow_unit)


def assert_eulerian(arcs):
    balance = Counter()
    for tail, head, flow in arcs:
        balance[tail] += flow
        balance[head] -= flow
    assert not any(balance.values())


def assert_laminar(instance, strong=True, tight_vertices=True):
    assert_eulerian(instance.arcs)
    assert all(tail != head and flow > 0 for tail, head, flow in instance.arcs)
    n, support = len(instance.vertex_weights), nx.DiGraph([arc[:2] for arc in instance.arcs])
    assert all(crossing(instance, cut) >= 2 for cut in oracles.cuts(n, None))
    sets = [set(range(start, stop)) for start, stop, _ in instance.sets]
    assert all(b < a or a.isdisjoint(b) for a, b in combinations(sets, 2))
    for vertices, (_, _, weight) in zip(sets, instance.sets, strict=True):
        assert weight > 0 and 2 <= len(vertices) < n and crossing(instance, vertices) == 2
        assert not strong or nx.is_strongly_connected(support.subgraph(vertices))
    for v, weight in enumerate(instance.vertex_weights):
        assert weight >= 0
        assert not (weight and tight_vertices) or crossing(instance, {v}) == 2


def assert_vertebrate(pair):
    assert_laminar(pair.instance, tight_vertices=bool(pair.backbone))
    assert all(
        any(start <= v < stop for v in pair.backbone) for start, stop, _ in pair.instance.sets
    )


def test_the_public_names():
    assert strategies.__all__ == [
        "Adversary",
        "HardRun",
        "LaminarInstance",
        "PathInstance",
        "VertebratePair",
        "adversaries",
        "charikar_goemans_karloff",
        "hard_pairs",
        "hard_runs",
        "laminar_instances",
        "light_initializations",
        "local_multisets",
        "path_instances",
        "sparse_digraphs",
        "two_lanes",
        "vertebrate_pairs",
    ]
    assert all(getattr(strategies, name).__doc__ for name in strategies.__all__)


@pytest.mark.parametrize("strong", [True, False])
@few
@given(data=st.data())
def test_laminar_instances(strong, data):
    instance = data.draw(laminar_instances(min_vertices=3, max_vertices=8, strong=strong))
    assert 3 <= len(instance.vertex_weights) <= 8
    assert_laminar(instance, strong)


@few
@given(vertebrate_pairs(max_vertices=8), st.data())
def test_pairs_and_local_multisets(pair, data):
    assert_vertebrate(pair)
    links = [pair.instance.arcs[arc][:2] for arc in data.draw(local_multisets(pair))]
    assert_eulerian((*link, 1) for link in links)
    for u, v in links:
        assert u not in pair.backbone
        assert all((a <= u < b) == (a <= v < b) for a, b, _ in pair.instance.sets)


@few
@given(vertebrate_pairs(), st.sampled_from([None, 6, "20"]), st.data())
def test_the_checker_takes_a_light_initialization(pair, alpha, data):
    arcs = data.draw(light_initializations(pair, alpha=alpha))
    constants = constants_of(alpha and Fraction(alpha))
    state = paper.initialize(pair, arcs, paper.Rules(constants.gamma, constants.epsilon))
    assert state.arcs == tuple(pair.instance.arcs[arc][:2] for arc in arcs)


@pytest.mark.parametrize(
    "built",
    [
        street((1, 2, 3, 4)),
        wheel((1, 2)),
        wheel((1, 2, 3, 4)),
        two_rings((1,), (2,)),
        two_rings((1, 2), (3, 4)),
        hub((1, 2, 3, 4, 5)),
    ],
)
def test_built_pairs_are_pairs(built):
    assert_vertebrate(built[0])


@settings(max_examples=15)
@given(sparse_digraphs(max_vertices=6), path_instances(max_vertices=6))
def test_solve_takes_digraphs_and_path_instances_as_they_are(costs, path):
    assert atsp_verified.solve(costs).cost == oracles.optimum(costs, None, once=False)
    solution = atsp_verified.solve(path.costs, start=path.start, end=path.end)
    assert solution.cost == oracles.optimum(path.costs, (path.start, path.end), once=False)


@settings(max_examples=15)
@given(sparse_digraphs(min_vertices=2, equal_costs=True), path_instances(equal_costs=True))
def test_equal_costs(tour, path):
    for costs in (tour, path.costs):
        values = {cost for u, row in enumerate(costs) for v, cost in enumerate(row) if u != v}
        assert len(values - {None}) == 1


@few
@given(st.data())
def test_large_choices_stay_in_range(data):
    assert 0 <= below(data.draw, 257) < 257


@pytest.mark.parametrize(
    "strategy",
    [
        laminar_instances(min_vertices=0),
        vertebrate_pairs(min_vertices=1),
        sparse_digraphs(min_vertices=5, max_vertices=4),
        path_instances(min_vertices=1),
        strategies.hard_runs(max_vertices=1),
    ],
)
def test_impossible_sizes_are_refused(strategy):
    with pytest.raises(InvalidArgument, match="<= max_vertices"):
        find(strategy, lambda value: True)


@few
@given(
    st.integers(2, 11), st.sampled_from(["1.1", "1.4", "2.5", "9"]), st.integers(1, 3), st.data()
)
def test_hard_runs_fit_their_size_and_their_rules(most, gamma, visits, data):
    rules = paper.Rules(gamma, visits=visits)
    case = data.draw(strategies.hard_runs(max_vertices=most, rules=rules))
    assert len(case.pair.instance.vertex_weights) <= most
    assert_vertebrate(case.pair)
    run = paper.run(paper.initialize(case.pair, case.initialization, rules), case.adversary)
    lawful = {"cover.cost(4)"} | ({"cover.degree(5)"} if visits > 1 else set())
    assert not lawful & {inequality.rule for inequality in run.broken}


def test_a_run_with_a_restart_and_wishes_shrinks_to_few_vertices():
    def is_wanted(case):
        return any(case.adversary.wishes) and paper.step(case).kind == "restart"

    case = find(strategies.hard_runs(), is_wanted)
    assert len(case.pair.instance.vertex_weights) <= 4


def test_an_instance_with_a_set_shrinks_to_three_vertices():
    instance = find(laminar_instances(), lambda instance: instance.sets)
    assert len(instance.vertex_weights) == 3
    assert max(*instance.vertex_weights, instance.sets[0][2]) == 1


def test_a_pair_with_fractions_shrinks_to_halves():
    pair = find(
        vertebrate_pairs(),
        lambda pair: any(flow % pair.instance.flow_unit for *_, flow in pair.instance.arcs),
    )
    assert (len(pair.instance.vertex_weights), pair.instance.flow_unit) == (3, 2)
    assert pair.backbone == ()


def test_a_digraph_with_a_missing_arc_shrinks_to_three_vertices_and_no_cost():
    costs = find(sparse_digraphs(), lambda costs: any(None in row for row in costs))
    assert len(costs) == 3 and {cost for row in costs for cost in row} == {0, None}
