"""The keywords of `solve` and `check`, and what each borderline input means."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from atsp_verified import InfeasibleError, InputError, RejectedError, certify, check, read, solve
from atsp_verified.problems import distances

EXAMPLES = Path(__file__).parents[3] / "examples"
TOWN, SHOPS = read(EXAMPLES / "town.csv"), read(EXAMPLES / "groceries.vrp")
# The way to 2 leads through 1, whatever the matrix says about going directly.
LINE = [[0, 1, 50], [1, 0, 1], [50, 1, 0]]


def test_a_plain_tour_has_none_of_the_lists():
    solution = solve(LINE)
    assert (solution.stops, solution.routes, solution.served, solution.skipped) == (None,) * 4


def test_a_tour_of_stops_begins_at_the_start_or_else_at_the_first_listed():
    assert solve(LINE, stops=[2, 0, 2]).walk == [2, 1, 0, 1, 2]
    solution = solve(LINE, stops=iter([2]), start=1)
    assert (solution.walk, solution.stops, solution.cost) == ([1, 2, 1], [1, 2], 2)
    assert solve(LINE, stops={2, 1}).walk[0] == solve(LINE, stops=np.array([1, 2])).walk[0] == 1


def test_one_stop_needs_no_walk_and_two_ends_need_a_shortest_path():
    alone = solve(TOWN, stops=["Island"])
    assert (alone.walk, alone.cost, alone.optimal, alone.revisits) == (["Island"], 0, True, 0)
    assert solve(LINE, stops=[], start=0, end=2).walk == [0, 1, 2]


def test_the_end_is_the_last_stop_even_if_it_is_passed_before():
    solution = solve(LINE, stops=[2], start=0, end=1)
    assert (solution.walk, solution.stops) == ([0, 1, 2, 1], [0, 2, 1])


def test_only_the_stops_need_to_reach_each_other():
    assert solve(TOWN, stops=["Church"], start="Depot", end="Island").cost == Fraction("42.5")
    with pytest.raises(InfeasibleError, match=r"no tour visits every stop: .*'Island'"):
        solve(TOWN, stops=["Depot", "Island"])


def test_routes_may_pass_customers_that_they_do_not_serve():
    solution = solve(LINE, demands=[0, 2, 2], capacity=3)
    assert sorted(zip(solution.routes, solution.served, strict=True)) == [
        ([0, 1, 0], [1]),
        ([0, 1, 2, 1, 0], [2]),
    ]
    assert (solution.cost, solution.lower_bound, solution.revisits) == (6, 4, 2)
    assert solution.walk == [0, *(v for route in solution.routes for v in route[1:])]


def test_a_listed_customer_is_visited_even_without_a_demand_and_an_unlisted_vertex_is_not():
    assert solve(LINE, demands={1: 1, 2: 0}, capacity=1).cost == 4
    assert solve(LINE, demands={1: 1}, capacity=1).routes == [[0, 1, 0]]
    nobody = solve(LINE, demands={}, capacity=1, depot=2)
    assert (nobody.routes, nobody.walk, nobody.cost, nobody.optimal) == ([], [2], 0, True)


def test_decimal_loads_are_exact():
    assert solve(LINE, demands=[0, 0.1, 0.2], capacity=0.3).served in ([[1, 2]], [[2, 1]])
    assert len(solve(LINE, demands=[0, 0.1, 0.2], capacity="0.29999999999999999999").routes) == 2


def test_keywords_take_the_place_of_a_routing_files_values():
    assert len(solve(SHOPS, start=1).routes) == 3
    roomy = solve(SHOPS, capacity=100)
    assert (
        len(roomy.routes) == 1 and check(SHOPS, roomy.certificate, capacity=100).kind == "routing"
    )
    with pytest.raises(RejectedError, match="the capacity is 100, but must be 10"):
        check(SHOPS, roomy.certificate)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"demands": {"Mill": 2.5}}, "customer 'Mill': its demand, 2.5, is above the capacity, 2$"),
        ({"demands": {"Island": 0}}, "customer 'Island': there is no way back to the depot"),
        ({"demands": {"Mill": 1}, "depot": "Island"}, "'Mill': there is no way from the depot"),
    ],
)
def test_a_customer_that_cannot_be_served_is_named(keywords, message):
    with pytest.raises(InfeasibleError, match=message):
        solve(TOWN, capacity=2, **keywords)


def test_penalties_of_unlisted_vertices_and_of_the_root_are_never_paid():
    solution = solve(LINE, penalties={0: 99, 2: 3.5}, start=0)
    assert (solution.walk, solution.skipped, solution.cost) == ([0], [1, 2], Fraction(7, 2))
    assert solution.certificate == solve(LINE, penalties=[0, 0, 3.5], start=0).certificate
    assert solve(LINE, penalties={2: 4.5}, start=0).skipped == []
    assert solve(LINE, penalties={}, start=1).walk == [1]


def test_a_vertex_without_a_way_back_is_skipped_whatever_its_penalty():
    solution = solve(TOWN, penalties={"Island": 10**400, "Mill": 13}, start="Depot")
    assert solution.cost == solution.lower_bound == 10**400 + Fraction("12.5")


def test_penalties_may_come_from_a_file():
    solution = solve(TOWN, penalties=EXAMPLES / "town-penalties.csv", start="Depot")
    assert solution.skipped == ["Farm, north", "Island"]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"stops": []}, "the list is empty"),
        ({"stops": "12"}, "expected a list of labels"),
        ({"stops": 1}, "expected a list of labels"),
        ({"stops": [7]}, "stops: 7 is not a vertex"),
        ({"stops": [1], "end": 2}, "an end needs a start"),
        ({"stops": [1], "visit_once": True}, "stops and visit_once=True cannot be combined"),
        ({"stops": [1], "penalties": {}}, "stops and penalties cannot be combined"),
        ({"penalties": {}, "depot": 0}, "penalties and depot cannot be combined"),
        ({"penalties": {1: 1}}, "penalties need a start"),
        ({"penalties": {1: 1}, "start": 0, "end": 1}, "penalties and an end cannot be combined"),
        ({"penalties": {1: -1}, "start": 0}, "penalties, at 1: "),
        ({"penalties": {1: float("inf")}, "start": 0}, "expected a finite number"),
        ({"penalties": {1: 1, "1": 2}, "start": 0}, "1 is listed twice"),
        ({"penalties": [1, 2], "start": 0}, "expected 3 numbers, one for each vertex, found 2"),
        ({"penalties": 5, "start": 0}, "expected a mapping"),
        ({"penalties": {1: 10**600, 2: Fraction(1, 10**600)}, "start": 0}, "1,000 digits"),
        ({"demands": [0, 1, 1]}, "found no capacity"),
        ({"capacity": 1}, "found no demands"),
        ({"demands": [1, 1, 1], "capacity": 1}, "the depot, 0, has a demand"),
        ({"demands": [0, 0, 0], "capacity": 0}, "expected a positive number"),
        ({"demands": {}, "capacity": 1, "depot": 0, "start": 1}, "start and end at the depot"),
        ({"demands": {}, "capacity": 1, "start": 0, "end": 1}, "start and end at the depot"),
    ],
)
def test_unusable_keywords_are_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        solve(LINE, **keywords)


def test_too_many_stops_are_refused_unless_they_are_all(monkeypatch):
    monkeypatch.setattr(distances, "MAX_STOPS", 1)
    assert solve(LINE, stops=range(3)).cost == 4
    with pytest.raises(InputError, match="at most 1 stops"):
        solve(LINE, stops=[0, 1])


def test_no_tour_passes_for_a_solution_of_a_routing_file():
    with pytest.raises(InputError, match="routing problem"):
        certify(SHOPS, range(1, 10))
    tour = solve(type(SHOPS)(SHOPS.graph, SHOPS.labels, "matrix")).certificate
    with pytest.raises(RejectedError, match="but must be capacitated routing"):
        check(SHOPS, tour)


@pytest.mark.parametrize(
    ("solved", "same", "others"),
    [
        (
            {"stops": [1], "start": 0, "end": 2},
            [{}, {"stops": [0, 1, 2], "start": 0, "end": 2}],
            [
                {"stops": [1]},  # the claim's own ends must not count as given
                {"stops": [0, 1, 2]},
                {"stops": [0]},
                {"stops": [1, 2], "start": 0},
                {"start": 0, "end": 2},
                {"penalties": {}, "start": 0},
            ],
        ),
        (
            {"penalties": {1: 1, 2: 9}, "start": 0},
            [{}, {"penalties": [5, 1.0, "9"], "start": 0}],
            [
                {"penalties": {2: 9}, "start": 0},
                {"penalties": {1: 1, 2: 9}, "start": 1},
                {"stops": [0]},
            ],
        ),
        (
            {"demands": {2: 1}, "capacity": 1},
            [{}],
            [{"demands": [0, 0, 1], "capacity": 1}, {"demands": {2: 1}, "capacity": 1, "depot": 1}],
        ),
        (
            {"start": 0, "end": 2, "visit_once": True},
            [{}],
            [{"start": 0, "end": 2}, {"visit_once": True}],
        ),
        ({"start": 0, "end": 2}, [{}], [{"start": 0}, {"start": 2, "end": 0}, {"stops": [1]}]),
    ],
)
def test_check_ties_what_it_is_given(solved, same, others):
    solution = solve(LINE, **solved)
    for keywords in [solved, *same]:
        assert check(LINE, solution.certificate, **keywords) == solution.verdict
    for keywords in others:
        with pytest.raises(RejectedError, match=r"problem\.same"):
            check(LINE, solution.certificate, **keywords)


def test_a_certificate_cannot_choose_the_root_for_given_penalties():
    solution = solve(LINE, penalties={2: 9}, start=2)
    with pytest.raises(InputError, match="need a start"):
        check(LINE, solution.certificate, penalties={2: 9})
