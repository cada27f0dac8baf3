"""A rejection names the user's own vertices and routes, whatever graph the rule was decided on."""

import pytest

from invariants import RejectedError
from invariants.judge import Collector
from tests.invariants.problems.proofs import edited, stored, verdict_on
from tests.invariants.problems.test_forgeries import ONLY_OBSTACLE, OTHERS, forbidding_passing
from tests.invariants.searches import on_arc, set_row
from tests.invariants.sketches import Sketch
from tests.invariants.specimens import specimen


def named(document):
    """Vertex 0 is called A, and so on."""
    return edited(
        document, instance__labels=list("ABCDEFGHIJ")[: len(document["instance"]["rows"])]
    )


def second(name, **edits):
    return edited(specimen(f"format-2/{name}"), **edits)


def square(**edits):
    return edited(Sketch([1] * 4, walks=["01230"]).certificate(once=True), **edits)


def forged(rule, name):
    return (ONLY_OBSTACLE.get(rule, {}) | OTHERS.get(rule, {}))[name]


CASES = [
    (square(instance__rows__2=[None, []]), "instance.rows", "instance: vertex 'C'"),
    (square(instance__rows__2=[[2], [1]]), "instance.simple", "instance: vertex 'C'"),
    (square(proof__walk=[0, 1, 2]), "walk.ends", "walk: vertex 'C'"),
    (square(proof__walk=[0, 1, 1, 0]), "walk.arcs", "walk: arc 'B' -> 'B'"),
    (square(proof__walk=[0]), "walk.visits", "walk: vertices 'B', 'C', 'D'"),
    (square(proof__lp__dual__order=[0, 1, 1, 3]), "family.order", "LP: vertices 'B', 'C'"),
    (square(proof__lp__dual__sets=[[2, 3, 1]]), "family.laminar", "LP: vertex 'C'"),
    (square(proof__lp__dual__potentials__2=1), "lp.dual-feasible", "LP: arc 'B' -> 'C'"),
    (square(proof__lp__support__2=[2, 3, 9]), "lp.circulation", "LP: vertex 'C'"),
    (
        second("searched-once-tour", proof__search__fix__0__multipliers=[]),
        "search.combination",
        "search > fix 0",
    ),
    (
        forged("stops.visits", "a walk of the right cost that misses a stop"),
        "stops.visits",
        "walk through the stops: vertex 'F'",
    ),
    (forged("stops.ends", "the end"), "stops.ends", "problem: vertex 'D'"),
    (
        forged("lp.dual-feasible", "a shortcut past no stop"),
        "lp.dual-feasible",
        "tour of the stops > LP: arc 'B' -> 'F'",
    ),
    (
        forged("routing.served", "a customer is served twice"),
        "routing.served",
        "routes: vertex 'E'",
    ),
    (
        forged("routing.visits", "served out of order"),
        "routing.visits",
        "routes > route 1: vertex 'B'",
    ),
    (
        forged("routing.capacity", "one vehicle for all"),
        "routing.capacity",
        "routes > route 1: vertices 'D', 'C', 'B'",
    ),
    (
        forged("routing.order", "a split of another tour"),
        "routing.order",
        "split: vertices 'B', 'E', 'F', 'A'",
    ),
    (forbidding_passing("given-routes"), "routing.once", "routes > route 2: vertex 'B'"),
    (
        forged("prizes.cuts", "a subtour that misses the root"),
        "prizes.cuts",
        "prize LP: vertex 'B'",
    ),
    (
        edited("prizes", proof__lp__potentials__4=99),
        "prizes.dual-feasible",
        "prize LP: arc 'A' -> 'F'",
    ),
    (
        second("open-stops", proof__path__lp__dual__potentials__2=-99),
        "lp.dual-feasible",
        "extended graph > LP: arc 'E' -> 'D'",
    ),
    (
        second("open-stops", proof__path__lp__dual__potentials__4=99),
        "lp.dual-feasible",
        "extended graph > LP: vertex 'F'",
    ),
    (
        second("searched-prizes", proof__search__rows=[set_row(7, 0)]),
        "search.set",
        "search > row 24: vertices 'A', 'B'",
    ),
    (
        second("searched-routing", proof__search__tree__0=on_arc(1, 1, 0)),
        "search.branch",
        "search > node 0: arc 'A' -> 'A'",
    ),
]


def place_of(document):
    with pytest.raises(RejectedError) as caught:
        verdict_on(named(document))
    return caught.value.rule, caught.value.place


@pytest.mark.parametrize(("document", "rule", "text"), CASES, ids=[case[1] for case in CASES])
def test_the_place_is_in_labels(document, rule, text):
    found, place = place_of(document)
    assert (found, str(place)) == (rule, text)
    for key in ("route", "row", "fix", "node"):
        assert (f"{key} {getattr(place, key)}" in place.steps) == (f"{key} " in text)


def test_a_cut_that_x_does_not_cross_is_named_by_its_smaller_side():
    document = Sketch([1] * 5, walks=["012340"]).certificate()
    support = [[0, 1, 1], [1, 2, 1], [2, 0, 1], [3, 4, 1], [4, 3, 1]]
    document["instance"]["rows"] = [[None, [2] * 4]] * 5
    rule, place = place_of(edited(document, proof__lp__support=support))
    assert (rule, place.vertices) == ("lp.cuts(1)", ("D", "E"))


def test_a_vertex_that_is_visited_again_is_named():
    rule, place = place_of(square(proof__walk=[0, 1, 2, 3, 0, 1, 2, 3, 0]))
    assert (rule, place.vertices) == ("walk.once", ("A", "B", "C", "D"))


def test_a_repeated_label_is_named():
    with pytest.raises(RejectedError) as caught:
        verdict_on(square(instance__labels=["x", "y", "z", "y"]))
    assert caught.value.place.vertices == ("y",)


def test_loads_are_collected_by_route_and_in_the_units_of_the_input():
    verdict_on(stored("routing"), judge := Collector())
    loads = [case for case in judge.inequalities if case.rule == "routing.capacity"]
    assert [(c.place.route, c.left, c.right) for c in loads[:2]] == [(1, 1, 2), (2, 2, 2)]
