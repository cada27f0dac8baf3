"""For each rule of the further problems, something false that is rejected under its name."""

from fractions import Fraction
from functools import partial
from itertools import permutations

import pytest

from invariants import RejectedError
from invariants.certificate import VisitAll
from invariants.judge import Judge
from invariants.problems import prizes, routing
from invariants.problems.prize_lp import Relaxed
from invariants.problems.reduction import StopsTour
from invariants.problems.rules import PROBLEM_RULES
from tests.invariants.problems.literal import is_true
from tests.invariants.problems.proofs import (
    RHO,
    edited,
    one_visit,
    staying_home,
    stored,
    verdict_on,
)
from tests.invariants.specimens import specimen

X = None
TRIANGLE = [[X, 9, 9], [9, X, 9], [9, 9, X]]
# The vertices 1 and 2 are close to each other, and far from the root.
FAR_PAIR = [[X, 50, 50], [50, X, 1], [50, 1, X]]
PAIR_CUTS = [[[1], [[1, 1]]], [[2], [[2, 1]]]]


def route(name, key, walk, served, number=0, **edits):
    return edited(name, **{f"proof__{key}__{number}": [walk, served]}, **edits)


def padded_split(loops):
    """tour + 2R is 96.5; the split costs 45, and each further loop 10."""
    walk = [0, 3] * (1 + loops) + [0]
    return route("routing-radial", "split", walk, [3], proof__rounded_cost=str(45 + 10 * loops))


def shortcut(name, tail, place, cost):
    return edited(name, **{f"instance__rows__{tail}__1__{place}": cost})


# Without its rule, each of these would be accepted.
ONLY_OBSTACLE = {
    "stops.visits": {
        "a walk of the right cost that misses a stop": edited(
            "stops-tour", proof__walk=[1, 3, 2, 0, 4, 2, 1], instance__rows__4__1__0=28
        ),
    },
    "stops.expansion": {
        "a detour that the cost leaves out": edited(
            "stops-tour", proof__walk=[1, 3, 1, 3, 2, 0, 4, 5, 2, 1]
        ),
    },
    "routing.served": {
        "a customer without a demand is left out": route("routing", "routes", [2, 3, 1, 4, 2], [1]),
        "a customer is served twice": route("routing", "routes", [2, 3, 5, 0, 4, 2], [5, 0, 4], 1),
    },
    "routing.visits": {
        "served from afar": route("routing-radial", "routes", [0], [3], claim__cost="35"),
        "served out of order": route("routing", "routes", [2, 3, 1, 4, 2], [4, 1]),
    },
    "routing.capacity": {
        "one vehicle for all": edited(
            "routing-radial", proof__routes=[[[0, 3, 2, 1, 2, 0], [3, 2, 1]]], claim__cost="23"
        ),
    },
    "routing.order": {
        "a split of another tour": edited(
            "routing", proof__split=stored("routing")["proof"]["routes"], proof__rounded_cost="63/2"
        ),
    },
    "routing.declared": {"a cheaper split": edited("routing", proof__rounded_cost="38")},
    "routing.split": {"a split that idles": padded_split(6)},
    "problem.no-dearer": {
        "routes that idle": route(
            "routing-radial", "routes", [0, 3, 0, 3, 0], [3], claim__cost="55"
        ),
        "a walk that skips all": edited("prizes", proof__walk=[2], claim__cost="71/3"),
    },
    "prizes.dual-cuts": {
        "a set with the root, which nothing leaves": staying_home(
            TRIANGLE, [20, 20], cuts=[[[0, 1, 2], [[1, 20], [2, 20]]]]
        ),
        "shares in the empty set": staying_home(
            TRIANGLE, [20, 20], cuts=[[[], [[1, 20], [2, 20]]]]
        ),
        "a member twice": staying_home(TRIANGLE, [2, 0], cuts=[[[1, 1], [[1, 2]]]]),
    },
    "prizes.dual-penalty": {
        "a remote vertex pays for a near one": staying_home(
            [[X, 1, 50], [1, X, 50], [50, 50, X]], [9, 9], cuts=[[[2], [[2, 18]]]]
        ),
    },
    "prizes.dual-feasible": {
        "shares above the way out": staying_home(TRIANGLE, [20, 20]),
        "each share fits, but their sum does not": staying_home(
            FAR_PAIR, [50, 50], cuts=[[[1, 2], [[1, 50], [2, 50]]]]
        ),
        "potentials that pass the cost on": staying_home(
            [[X, 9], [9, X]], [19], potentials=[0, 10]
        ),
    },
    "prizes.circulation": {
        "x that only comes back": staying_home(
            [[X, 9], [0, X]],
            [2],
            flow_unit=2,
            visits=[2, 1],
            support=[[1, 0, 1]],
            potentials=[0, 1],
            cuts=[[[1], [[1, 1]]]],
        ),
    },
    "prizes.cuts": {
        "a subtour that misses the root": staying_home(
            FAR_PAIR,
            [2, 2],
            flow_unit=2,
            visits=[2, 1, 1],
            support=[[1, 2, 1], [2, 1, 1]],
            cuts=[*PAIR_CUTS, [[1, 2], [[1, 1]]]],
        ),
    },
    "prizes.declared": {"a cheaper rounding": edited("prizes", proof__rounded_cost="68/3")},
}

OTHERS = {
    "stops.list": {
        "none": edited("stops-tour", claim__problem__stops=[]),
        "one twice": edited("stops-tour", claim__problem__stops=[1, 3, 3, 4, 5]),
        "falling": edited("stops-tour", claim__problem__stops=[3, 1, 4, 5]),
    },
    "stops.ends": {
        "the start": edited("stops-path", claim__problem__ends=[0, 2]),
        "the end": edited("stops-path", claim__problem__ends=[5, 3]),
    },
    "stops.numbering": {
        "in the walk": edited("stops-tour", proof__tour__walk=[0, 1, 2, 3, 4, 0]),
        "in x": edited("routing", proof__tour__lp__support__4=[5, 1, 1]),
        "in the dual": edited("prizes", proof__rounded__tour__lp__dual__order=[0, 1, 2, 4]),
    },
    "stops.derivation": {
        "stops": edited("stops-tour", proof__tour__derivation=None),
        "routing": edited("routing", proof__tour__derivation=None),
        "prizes": edited("prizes", proof__rounded__tour__derivation=None),
    },
    "stops.visits": {"z at the threshold is skipped": one_visit(1837, 1962, stops=1)},
    "routing.customers": {
        "the depot": edited("routing-radial", claim__problem__demands__0=[0, 3]),
        "one twice": edited("routing-radial", claim__problem__demands__1=[1, 4]),
    },
    "routing.served": {
        "not a customer": route("routing", "routes", [2, 3, 1, 4, 2], [3, 1, 4]),
        "the split misses one": route("routing", "split", [2, 3, 5, 1, 4, 2], [5]),
    },
    "routing.capacity": {"too small by the least": edited("routing", claim__problem__capacity=5)},
    "prizes.list": {
        "the root": edited("prizes", claim__problem__penalties__1=[2, 14]),
        "one twice": edited("prizes", claim__problem__penalties__1=[0, 14]),
    },
    "prizes.numbering": {
        "a visit too few": edited("prizes", proof__lp__visits=[2, 2, 2, 2]),
        "a potential too many": staying_home(TRIANGLE, [1, 1], potentials=[0] * 4),
        "a tail": edited("prizes", proof__lp__support__8=[5, 3, 1]),
        "a head": edited("prizes", proof__lp__support__8=[4, 5, 1]),
        "a member": edited("prizes", proof__lp__cuts__5__0=[4, 5]),
    },
    "prizes.support": {
        "an arc twice": edited("prizes", proof__lp__support__1=[0, 1, 1]),
        "no such arc": staying_home([[X, X], [X, X]], [0], support=[[0, 1, 1], [1, 0, 1]]),
    },
    "prizes.visits": {
        "the root is skipped": edited("prizes", proof__lp__visits__2=1),
        "more than one visit": one_visit(3, 2, stops=2),
    },
    "prizes.optimal": {"a weak dual": staying_home(TRIANGLE, [2, 2], cuts=PAIR_CUTS)},
    # What a tour's own rules say about the distances, which no certificate declares.
    "lp.dual-feasible": {"a shortcut past no stop": shortcut("stops-tour", 3, 2, 0)},
    "lp.optimal": {"a leg is longer in the instance": shortcut("stops-tour", 2, 0, 7)},
    "constants.rho": {
        "a threshold that divides by zero": edited(
            "prizes", proof__rounded__tour__derivation__constants__rho="-1"
        ),
    },
    "walk.ends": {
        "a route from elsewhere": route("routing", "routes", [3, 1, 4, 2, 3], [1, 4]),
        "a tour that misses the root": edited("prizes", proof__walk=[0, 1, 0]),
        "a path that stops early": edited("stops-path", proof__walk=[5, 3, 2, 3, 4, 0, 1]),
    },
}


def too_many_stops():
    n = 5_002
    rows = [[[(v + 1) % n], [1]] for v in range(n)]
    return edited(
        "stops-tour",
        instance__labels=list(map(str, range(n))),
        instance__rows=rows,
        claim__problem__stops=list(range(n - 1)),
        proof__walk=[*range(n), 0],
    )


def prize_chain(tour_lp=10, tour=10, paid=0):
    """At ρ = 4, with travel 8 and penalties 2 in the LP, the limits are 10, 10 and in all 50."""
    lp, tour = (
        Relaxed(Fraction(8), Fraction(2)),
        StopsTour(Fraction(tour), Fraction(tour_lp), RHO, 0, 1),
    )
    return prizes.check_chain(lp, Fraction(4), tour, Fraction(paid), Fraction(0), Judge())


def routing_chain(split):
    """At ρ = 4, with the LP at 10 and R = 3, the limit is 60."""
    tour = StopsTour(Fraction(100), Fraction(10), Fraction(4), 0, 1)
    return routing.check_chain(tour, Fraction(3), Fraction(split), Fraction(0), Judge())


def forbidding_passing(name):
    document = specimen(f"format-2/{name}")
    return edited(document, claim__problem=document["claim"]["problem"] | {"once": True})


def with_a_stranger_in_a_set():
    """Vertex 5 is in the instance, but the search has only five."""
    document = specimen("format-2/once-routes")
    rows = [*document["proof"]["search"]["rows"], {"members": [5], "kind": "set"}]
    return edited(document, proof__search__rows=rows)


# No whole certificate can break the last four after passing the rules before them: that is what
# the proof notes show. They guard against a mistake there, and are tried on false numbers.
CALLS = [
    ("problem.same", lambda: verdict_on(stored("routing"), problem=VisitAll(None, False))),
    ("problem.proof", lambda: verdict_on(edited("routing", proof=stored("stops-tour")["proof"]))),
    ("stops.limit", lambda: verdict_on(too_many_stops())),
    ("problem.numbering", lambda: verdict_on(with_a_stranger_in_a_set())),
    ("routing.once", lambda: verdict_on(forbidding_passing("given-routes"))),
    ("routing.no-ratio", lambda: verdict_on(forbidding_passing("searched-routing"))),
    ("prizes.splitting-off", partial(prize_chain, tour_lp="10.001")),
    ("prizes.skipped", partial(prize_chain, paid="10.001")),
    ("problem.ratio", partial(prize_chain, tour="40.001", paid=10)),
    ("problem.ratio", partial(routing_chain, "60.001")),
]


class Deaf(Judge):
    def __init__(self, muted):
        super().__init__()
        self.muted = muted

    def reject(self, rule, *what):
        if rule != self.muted:
            super().reject(rule, *what)


def each(*tables):
    cases = [
        pytest.param(rule, document, id=f"{rule}: {name}")
        for table in tables
        for rule, forgeries in table.items()
        for name, document in forgeries.items()
    ]
    return pytest.mark.parametrize(("rule", "document"), cases)


def broken_rule(call, *arguments):
    with pytest.raises(RejectedError) as caught:
        call(*arguments)
    assert f"rule {caught.value.rule} (" in str(caught.value)
    return caught.value.rule


@each(ONLY_OBSTACLE, OTHERS)
def test_forgery_is_rejected_under_its_rule(rule, document):
    assert broken_rule(verdict_on, document) == rule
    assert rule == "constants.rho" or not is_true(document)


@each(ONLY_OBSTACLE)
def test_no_other_rule_would_stop_it(rule, document):
    assert verdict_on(document, Deaf(rule)).cost == Fraction(document["claim"]["cost"])


@pytest.mark.parametrize(("rule", "call"), CALLS)
def test_false_call_is_rejected_under_its_rule(rule, call):
    assert broken_rule(call) == rule


def test_every_rule_has_a_forgery():
    assert {*ONLY_OBSTACLE, *OTHERS, *dict(CALLS)} >= PROBLEM_RULES.keys()


def test_the_limits_themselves_are_allowed():
    assert prize_chain(tour=40, paid=10) == 5
    assert routing_chain(60) == (10, 6)
    assert verdict_on(padded_split(5)).rounded_cost == 95


def test_no_proof_serves_a_problem_of_another_kind():
    documents = [specimen("flat-tour"), *map(stored, ("stops-tour", "routing", "prizes"))]
    for own, other in permutations(documents, 2):
        instance = documents[0]["instance"]  # the largest
        forged = edited(own, instance=instance, proof=other["proof"])
        assert broken_rule(verdict_on, forged) == "problem.proof"
