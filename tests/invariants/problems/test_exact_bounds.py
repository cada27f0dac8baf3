"""The bounds for routes and prizes: which of several counts, and in which unit."""

from fractions import Fraction

import pytest

from invariants import RejectedError
from invariants.certificate import Graph, PrizeLp, Row
from invariants.instance import arc_cost
from invariants.judge import Judge
from invariants.problems.prize_lp import check_prize_lp
from tests.invariants.problems.proofs import edited, staying_home, verdict_on
from tests.invariants.problems.test_forgeries import Deaf, broken_rule
from tests.invariants.problems.test_search_bounds import bound_of
from tests.invariants.searches import search
from tests.invariants.sketches import dual
from tests.invariants.specimens import specimen


def heard(document, wanted):
    """The facts of each such event, whatever best bound is claimed."""
    found = []

    class Listener(Deaf):
        def observe(self, event, **facts):
            if event == wanted:
                found.append(facts)

    verdict_on(document, Listener("claim.best-bound"))
    return found


def quantities(document):
    return {facts["name"]: facts["value"] for facts in heard(document, "quantity")}


def two_customers(capacity, weights, bound, best):
    """Each has the demand 1, and all arcs cost 10. So R is 40 / capacity, and the LP at most 30."""
    problem = {"kind": "routing", "depot": 0, "denominator": 1, "capacity": capacity}
    routes = [[[0, v, 0], [v]] for v in (1, 2)]
    numbers = {"cost": "40", "lower_bound": bound, "best_bound": best, "ratio": None}
    return edited(
        specimen("format-3/dual-only-routes"),
        instance={"labels": list("abc"), "denominator": 1, "coordinates": None}
        | {"rows": [[None, [10, 10]]] * 3},
        claim={"problem": problem | {"demands": [[1, 1], [2, 1]]}} | numbers,
        proof={"kind": "routes", "lp": {"dual": dual(weights)}, "routes": routes, "search": None},
    )


@pytest.mark.parametrize(("capacity", "bound"), [(1, 40), (4, 30)])
def test_given_routes_get_the_larger_of_the_dual_and_the_radial_bound(capacity, bound):
    document = two_customers(capacity, [5, 5, 5], str(bound), str(bound))
    assert verdict_on(document).lower_bound == bound
    assert quantities(document) == {"the dual's value": 30, "the radial bound R": 40 // capacity}


def test_only_a_dual_with_its_primal_is_called_the_lp():
    assert "the LP of the stops" in quantities(specimen("format-2/given-routes"))


def test_the_dual_for_routes_must_allow_for_revisits():
    """The depot is left once for each route, so a negative weight there would prove too much."""
    document = two_customers(4, [-1, 5, 5], "18", "20")
    assert broken_rule(verdict_on, document) == "lp.dual-sign"


@pytest.mark.parametrize("name", ["searched-routing", "searched-prizes"])
def test_a_search_raises_the_best_bound_and_never_lowers_it(name):
    document = specimen(f"format-2/{name}")
    assert verdict_on(document).best_bound == bound_of(document)
    idle = edited(document, proof__search=search(0))
    assert broken_rule(verdict_on, idle) == "claim.best-bound"
    without = {key: value for key, value in document["proof"].items() if key != "search"}
    first = verdict_on(edited(document, proof=without), Deaf("claim.best-bound")).best_bound
    assert verdict_on(edited(idle, claim__best_bound=str(first))).best_bound == first > 0


def test_the_graph_with_gates_has_the_true_costs_and_penalties():
    """The arcs cost 9/2 and 7/2, and the penalty is 2/3."""
    document = staying_home([[None, 9], [7, None]], [2], units=(2, 3))
    document = document | {"version": 2, "claim": document["claim"] | {"best_bound": None}}
    document["proof"]["rounded"]["tour"]["search"] = None
    document["proof"]["search"] = search(0)
    gates = heard(document, "search")[0]["graph"]
    costs = [Fraction(arc_cost(gates, *arc), gates.denominator) for arc in [(0, 1), (1, 2), (2, 1)]]
    assert costs == [Fraction(9, 2), Fraction(7, 2), Fraction(2, 3)]


def test_prize_collecting_may_have_only_a_root():
    assert verdict_on(staying_home([[None]], [])).optimal


def test_a_leg_graph_may_have_as_many_vertices_as_the_limit_and_no_more(monkeypatch):
    document = specimen("format-2/once-routes")
    stops, bound = 1 + len(document["claim"]["problem"]["demands"]), bound_of(document)
    monkeypatch.setattr("invariants.problems.searches.MAX_STOPS", stops)
    assert bound_of(document) == bound
    monkeypatch.setattr("invariants.problems.searches.MAX_STOPS", stops - 1)
    assert broken_rule(bound_of, document) == "stops.limit"


def test_infeasibility_does_not_depend_on_the_unit_of_the_costs():
    document = edited(specimen("format-2/no-routes"), instance__denominator=10**6)
    assert verdict_on(document).infeasible


def test_a_proof_that_there_are_no_routes_needs_a_proper_list_of_customers():
    document = specimen("format-2/no-routes")
    demands = document["claim"]["problem"]["demands"]
    forged = edited(document, claim__problem__demands=[*demands, demands[-1]])
    assert broken_rule(verdict_on, forged) == "routing.customers"


@pytest.mark.parametrize(
    ("denominator", "scale", "costs", "prices"),
    [(1, 10, (1, 5), (11, 49)), (10, 1, (19, 1), (2, 0))],
)
def test_the_tightest_arc_of_a_row_is_found_in_true_costs(denominator, scale, costs, prices):
    """The dual overprices only the first arc, but in raw entries the second looks tighter."""
    rows = (Row((1, 2), costs), Row((), ()), Row((), ()))
    graph = Graph(("a", "b", "c"), denominator, rows, None)
    lp = PrizeLp(1, (), (1, 0, 0), scale, (0, *prices), ())
    judge, noted = Judge(), []
    judge.note = noted.append
    with pytest.raises(RejectedError, match=r"prizes\.dual-feasible.* from 0 to 1"):
        check_prize_lp(graph, 0, [Fraction(0)] * 3, lp, judge)
    sides = Fraction(prices[0], scale), Fraction(costs[0], denominator)
    assert (noted[-1].left, noted[-1].right) == sides
