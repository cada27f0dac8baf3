"""Pairs and laminar instances from the caller's own names and numbers."""

from fractions import Fraction
from itertools import pairwise

import pytest

import atsp_verified
from atsp_verified import InfeasibleError, InputError, paper
from atsp_verified.strategies import charikar_goemans_karloff
from invariants import verify

HALF = Fraction(1, 2)
TRIANGLE = {("a", "b"): 1, ("b", "c"): 1, ("c", "a"): 1}
SQUARE = {arc: HALF for u, v in pairwise("abcda") for arc in ((u, v), (v, u))}
TWO_PAIRS = {arc: 1 for u, v in ("ab", "cd") for arc in ((u, v), (v, u))}
BRIDGE = {("b", "c"): HALF, ("c", "b"): HALF}
AB, BC = frozenset("ab"), frozenset("bc")


def test_a_pair_gives_back_what_it_was_given():
    y = {"a": 0.1, "b": "1/3", "c": 0}
    pair = paper.pair(SQUARE | {("a", "c"): 0}, y, {frozenset("ad"): 2.5, BC: 0}, backbone=["d"])
    assert (pair.x, pair.sets) == (SQUARE, {frozenset("ad"): Fraction(5, 2)})
    assert pair.y == {"a": Fraction(1, 10), "b": Fraction(1, 3), "c": 0, "d": 0}
    assert (pair.backbone, pair.lp) == ({"d"}, 5 + Fraction(1, 5) + Fraction(2, 3))
    assert paper.pair(pair) is pair


def test_any_hashable_names_a_vertex_and_a_singleton_is_a_vertex():
    names = [1, "1", (0, 0), None]
    x = dict.fromkeys(pairwise([*names, 1]), 1)
    run = paper.run(paper.pair(x, {1: 1}, {frozenset(["1"]): 2}))
    assert run.after.parts == (frozenset(names),) and run.cost == 6
    assert len(set(run.certificate.pair.labels)) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[0, 1], [1, 0]], {}), "x: expected a mapping"),
        (({"ab": 1}, {}), r"expected an arc \(u, v\), found 'ab'"),
        (({}, {}), "x has no arcs"),
        ((TRIANGLE, None), "y: expected a mapping"),
        ((TRIANGLE | {("a", "c"): -1}, {}), r"x\[\('a', 'c'\)\]: -1 is negative"),
        ((TRIANGLE, {"a": float("nan")}), r"y\['a'\]: expected a finite number"),
        ((TRIANGLE, {"z": 1}), "y: 'z' is no vertex"),
        ((TRIANGLE | {("a", "a"): 1}, {}), "lp.support.* arc 'a' -> 'a'"),
        ((TRIANGLE | {("a", "c"): 1}, {}), "lp.circulation.* vertex 'a'"),
        ((TWO_PAIRS, {}), r"lp.cuts\(1\).* vertices 'a', 'b': x\(delta\) is 0"),
        ((TWO_PAIRS | BRIDGE, {}), r"lp.cuts\(1\).* vertices ('a', 'b'|'c', 'd'): x\(delta\) is 1"),
        ((SQUARE, {}, {AB: 1, BC: 1}, ["b"]), "not laminar, since {'a', 'b'} and {'b', 'c'} cross"),
        ((SQUARE, {}, {frozenset("abcd"): 1}, ["b"]), "some vertices, but not all"),
        ((SQUARE, {}, {"ab": 1}, ["b"]), "sets: expected a collection"),
        ((SQUARE, {"a": 1}, {frozenset("a"): 1}), "{'a'} has a weight already"),
        ((SQUARE, {}, {frozenset("ac"): 1}, ["a"]), r"laminar.tight.*'a', 'c': x\(delta\) is 4"),
        ((TRIANGLE, {}, {AB: 1}, ["a"]), "laminar.connected.* vertices 'a', 'b'"),
        ((SQUARE, {}, {AB: 1}, ["c"]), "pair.backbone.* vertices 'a', 'b'"),
        ((SQUARE, {}, {AB: 1}), "pair.flat.* vertices 'a', 'b'"),
        ((SQUARE, {}, None, ["z"]), "backbone: 'z' is no vertex"),
    ],
)
def test_what_is_no_pair_is_refused_with_its_condition_and_place(arguments, message):
    with pytest.raises(InputError, match=message):
        paper.pair(*arguments)


def test_only_without_a_backbone_may_x_pass_a_weighted_vertex_twice():
    x, y = TWO_PAIRS | dict.fromkeys(BRIDGE, 1), {"b": 1}
    assert paper.pair(x, y).lp == 4
    for build in (lambda: paper.pair(x, y, backbone=["a"]), lambda: paper.laminar_instance(x, y)):
        with pytest.raises(InputError, match=r"laminar\.tight.* vertex 'b'"):
            build()


def test_a_tour_keeps_the_callers_x_and_y():
    laminar = paper.laminar_instance(SQUARE, dict.fromkeys("abcd", HALF), {AB: "1/3"})
    assert (laminar.x, laminar.sets) == (SQUARE, {AB: Fraction(1, 3)})
    assert paper.pair(laminar, backbone=["a"]).y == laminar.y == dict.fromkeys("abcd", HALF)
    tour = paper.tour(laminar)
    verdict = verify(tour.certificate)
    assert (verdict.cost, verdict.lower_bound) == (tour.cost, tour.lp)
    assert tour.lp == 4 + Fraction(2, 3) and set(pairwise(tour.walk)) <= set(SQUARE)
    assert len(tour.certificate.proof.lp.support) == len(SQUARE)


@pytest.mark.parametrize(
    "costs",
    [
        [[0]],
        [[0, 0], [0, 0]],
        [[0, 1, 1], [1, 0, None], [1, None, 0]],
        [[0, 4.5, None], [3.1, 0, 2], [6, 2.2, 0]],
        charikar_goemans_karloff(2, 3),
    ],
)
def test_a_tour_is_what_solve_rounds(costs):
    solution = atsp_verified.solve(costs, improve=False, exact=False)
    tour = paper.tour(paper.laminar(costs))
    assert tour.certificate == solution.certificate and list(tour.walk) == solution.walk
    assert tour.runs and all(run.after.finished and run.certificate for run in tour.runs)


def test_an_instance_without_a_tour_has_no_laminar_one():
    with pytest.raises(InfeasibleError, match="cannot be reached"):
        paper.laminar([[0, 1], [None, 0]])


def test_a_printed_pair_shows_x_and_y():
    x = dict.fromkeys([("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")], 1)
    pair = paper.pair(x, {"c": "1/3"}, {frozenset("ab"): 2}, backbone=["b"])
    assert str(pair).splitlines() == [
        "Pair: 3 vertices, 4 arcs, 1 set, LP = 4.66666...",
        "  arc     x",
        "  c -> b  1",
        "  a -> b  1",
        "  b -> c  1",
        "  b -> a  1",
        "  vertex or set  y",
        "  c              1/3",
        "  {a,b}          2",
        "backbone: b",
    ]
