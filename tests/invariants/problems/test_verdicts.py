"""What is accepted, what the verdict says, and what a report hears."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from invariants import RejectedError, Verdict, load, verify
from invariants.certificate import Amount, Ends, VisitAll
from invariants.codec import decode, encode
from invariants.instance import raised
from invariants.judge import Judge
from invariants.problems.prizes import _common_step
from tests.invariants.problems.literal import is_true, optimum
from tests.invariants.problems.proofs import (
    ALPHA,
    NAMES,
    RHO,
    STORED,
    certificate,
    edited,
    free_tour,
    one_visit,
    staying_home,
    stored,
    verdict_on,
)
from tests.invariants.specimens import specimen

X = None

# Files that version 1 of the format has promised to accept. Never regenerate them.
VERDICTS = {
    "prizes": Verdict(
        "a tour from 'c' that may skip any vertex, with a penalty for 4 of 6: "
        "'a' costs 22/3 (about 7.333), 'b' costs 14/3 (about 4.667), "
        "'e' costs 22/3 (about 7.333), 'f' costs 13/3 (about 4.333)",
        *(F(68, 3), F(68, 3), RHO + 1, F(137, 6), True, "prizes"),
    ),
    "routing": Verdict(
        "any number of routes from the depot 'c', each of capacity 2, that serve all 4 customers: "
        "'a' needs 4/3 (about 1.333), 'b' needs 1, 'e' needs 0, 'f' needs 2/3 (about 0.667)",
        *(F(63, 2), F(53, 2), ALPHA + 2, 39, False, "routing"),
    ),
    "routing-radial": Verdict(
        "any number of routes from the depot 'a', each of capacity 4, that serve all 3 customers: "
        "'b' needs 3, 'c' needs 4, 'd' needs 3",
        *(45, F(147, 4), ALPHA + 2, 45, False, "routing"),
    ),
    "stops-path": Verdict(
        "a path from 'f' to 'c' that stops at 4 of 6 vertices: 'b', 'c', 'e', 'f'",
        *(F(61, 2), F(61, 2), RHO, F(61, 2), True, "stops"),
    ),
    "stops-tour": Verdict(
        "a tour that stops at 4 of 6 vertices: 'b', 'd', 'e', 'f'",
        *(F(61, 2), F(61, 2), ALPHA, F(61, 2), True, "stops"),
    ),
}


def released(verdict):
    """Without what format 1 did not state."""
    return replace(verdict, best_bound=None, checked=None)


@pytest.mark.parametrize("name", NAMES)
def test_stored_certificates_stay_accepted(name):
    loaded = load(STORED / f"{name}.json")
    assert released(verify(loaded)) == VERDICTS[name]
    assert encode(loaded) == stored(name)
    assert is_true(stored(name))


def as_stops(name):
    """A proof about all vertices is one about stops, too."""
    document = specimen(name)
    stops = list(range(len(document["instance"]["labels"])))
    problem = {"stops": stops, "ends": document["claim"]["problem"]["ends"], "kind": "stops"}
    proof = {"tour": document["proof"], "walk": document["proof"]["walk"], "kind": "stops"}
    return edited(document, claim__problem=problem, proof=proof)


@pytest.mark.parametrize("name", ["flat-tour", "laminar-tour", "laminar-path", "equal-cost-path"])
def test_if_all_vertices_are_stops_the_instance_serves_as_it_is(name):
    plain = verdict_on(specimen(name))
    assert replace(verdict_on(as_stops(name)), problem=plain.problem, kind=plain.kind) == plain


def test_one_stop_and_no_customers():
    costs = [[X, X], [1, X]]
    problem = {"stops": [1], "ends": None, "kind": "stops"}
    proof = {"tour": free_tour(1), "walk": [1], "kind": "stops"}
    assert verdict_on(certificate(costs, problem, proof, 0, 0, ALPHA)).optimal
    problem = {"depot": 1, "denominator": 1, "capacity": 1, "demands": [], "kind": "routing"}
    proof = {
        "tour": free_tour(1),
        "split": [],
        "rounded_cost": "0",
        "routes": [],
        "kind": "routing",
    }
    assert verdict_on(certificate(costs, problem, proof, 0, 0, ALPHA + 2)).optimal


def test_the_threshold_is_rho_over_rho_plus_one():
    assert F(1837, 1962) == RHO / (RHO + 1)
    assert verdict_on(one_visit(1837, 1962, stops=2)).cost == 0
    assert verdict_on(one_visit(1837_000 - 1, 1962_000, stops=1)).cost == 0


@pytest.mark.parametrize(
    ("cost", "bound", "step", "optimal"),
    [
        (6, F(41, 10), 2, True),
        (6, 4, 2, False),
        (7, F(11, 2), 2, False),  # the optimum may be 6, though 7 - 2 is below the bound
        (3, 3, 0, True),
        (3, 2, 0, False),
    ],
)
def test_optimal_means_no_multiple_of_the_step_is_left(cost, bound, step, optimal):
    assert (raised(F(bound), F(step)) == cost) is optimal


@pytest.mark.parametrize(
    ("a", "b", "step"),
    [(F(3, 2), F(9, 5), F(3, 10)), (F(10, 3), 4, F(2, 3)), (0, F(7, 2), F(7, 2)), (0, 0, 0)],
)
def test_the_step_of_travel_and_penalties_divides_both(a, b, step):
    assert _common_step(F(a), F(b)) == _common_step(F(b), F(a)) == step


class Listening(Judge):
    def __init__(self):
        super().__init__()
        self.heard = []

    def observe(self, event, **facts):
        if event == "distances":
            self.heard.append((list(facts["stops"]), "".join(facts["graph"].labels)))
        elif event == "quantity":
            self.heard.append((facts["name"], facts["value"]))
        elif event == "link":
            assert facts["name"] != facts["formula"]
            self.heard.append((facts["rule"], facts["value"], facts["limit"]))


def tour_chain(stops, labels, lp):
    ratio = ("rounding.ratio(T1)", lp, ALPHA * lp)
    return [(stops, labels), ("the LP of the stops", lp), ratio, ("walk.no-dearer", lp, lp)]


CHAINS = {
    "stops-tour": tour_chain([1, 3, 4, 5], "bdef", F(61, 2)),
    "routing-radial": [
        *tour_chain([0, 1, 2, 3], "abcd", 23),
        ("the radial bound R", F(3 * 23 + 4 * 12 + 3 * 10, 4)),
        ("the lower bound, the larger of the LP and R", F(147, 4)),
        ("routing.split", 45, 23 + F(147, 2)),
        ("problem.ratio", 45, (ALPHA + 2) * F(147, 4)),
        ("problem.no-dearer", 45, 45),
    ],
    "prizes": [
        *tour_chain([0, 1, 2, 4], "abce", F(37, 2)),
        ("the LP's travel", F(41, 2)),
        ("the LP's penalties", F(13, 6)),
        ("the lower bound, their sum", F(68, 3)),
        ("prizes.splitting-off", F(37, 2), F(41, 2) * (RHO + 1) / RHO),
        ("prizes.skipped", F(13, 3), (RHO + 1) * F(13, 6)),
        ("problem.ratio", F(137, 6), (RHO + 1) * F(68, 3)),
        ("problem.no-dearer", F(68, 3), F(137, 6)),
    ],
}


@pytest.mark.parametrize("name", CHAINS)
def test_reports_hear_the_chain_from_the_bound_to_the_cost(name):
    judge = Listening()
    verdict_on(stored(name), judge)
    assert judge.heard == CHAINS[name]


def test_penalties_count_in_the_step_between_possible_costs():
    """Walks alone cost multiples of 1/2 here, but with penalties a sixth can be saved."""
    rounded = stored("prizes")["proof"]["rounded"]["walk"]
    document = edited("prizes", proof__walk=rounded, claim__cost="137/6")
    assert optimum(document) == F(136, 6)
    assert not verdict_on(document).optimal


@pytest.mark.parametrize(
    ("way", "penalty"), [((6, 1), (8, 1)), ((6, 2), (8, 1)), ((9, 1), (57, 3))]
)
def test_travel_and_penalties_keep_their_own_denominators(way, penalty):
    costs = [[X, way[0]], [way[0], X]]
    units, worth = (way[1], penalty[1]), F(*penalty) > 2 * F(*way)
    document = staying_home(costs, [penalty[0]], units, potentials=[0, penalty[0] // 2])
    if worth:
        with pytest.raises(RejectedError, match=r"prizes\.dual-feasible"):
            verdict_on(document)
    else:
        assert verdict_on(document).cost == F(*penalty)


def refusal(document, problem):
    with pytest.raises(RejectedError) as caught:
        verdict_on(document, problem=problem)
    assert (caught.value.step, caught.value.rule) == ("instance", "problem.same")
    return caught.value.detail.removeprefix("in the certificate, ")


def test_another_problem_is_refused_with_the_difference():
    routing, prizes, path = (stored(name) for name in ("routing", "prizes", "stops-path"))
    loads, penalties, stops = (decode(d).claim.problem for d in (routing, prizes, path))
    assert refusal(specimen("flat-tour"), loads) == (
        "the problem is a walk through all vertices, but must be capacitated routing"
    )
    assert refusal(prizes, stops) == "the problem is prize collecting, but must be chosen stops"
    assert refusal(routing, replace(loads, depot=3)) == "the depot is 'c', but must be 'd'"
    assert refusal(routing, replace(loads, capacity=7)) == "the capacity is 2, but must be 7/3"
    fewer = replace(loads, demands=loads.demands[1:])
    assert refusal(routing, fewer) == "the demand of 'a' is 4/3, but must be absent"
    assert refusal(prizes, replace(penalties, root=3)) == "the root is 'c', but must be 'd'"
    more = replace(penalties, penalties=(*penalties.penalties, Amount(3, 6)))
    assert refusal(prizes, more) == "the penalty of 'd' is absent, but must be 2"
    assert refusal(path, replace(stops, stops=(0, *stops.stops))) == (
        "the stop 'a' is absent, but must be present"
    )
    assert refusal(path, replace(stops, ends=None)) == (
        "the walk is a path from 'f' to 'c', but must be a tour"
    )
    tour = specimen("flat-tour")
    assert refusal(tour, VisitAll(Ends(0, 1), False)).startswith("the walk is a tour, but must")
    assert refusal(tour, VisitAll(None, True)) == "visit-once is False, but must be True"


def test_the_same_loads_in_another_unit_are_the_same_problem():
    loads = decode(stored("routing")).claim.problem
    demands = tuple(Amount(v, 5 * amount) for v, amount in loads.demands)
    scaled = replace(loads, denominator=15, capacity=30, demands=demands)
    assert released(verdict_on(stored("routing"), problem=scaled)) == VERDICTS["routing"]
