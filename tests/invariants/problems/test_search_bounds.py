"""Searches for routes and prizes, applied to altered problems: no bound may exceed the optimum."""

from fractions import Fraction
from random import Random

import pytest

from atsp_verified.fuzz import problem_oracles as brute
from atsp_verified.fuzz.oracles import distances
from invariants import CertificateError, MalformedError, RejectedError
from invariants.codec import decode
from invariants.judge import Judge
from invariants.problems.searches import prize_bound, routing_bound
from invariants.search.loads import Loads
from tests.invariants.changes import changes
from tests.invariants.problems.literal import FalseError, search_bound
from tests.invariants.problems.proofs import edited, verdict_on
from tests.invariants.second_checker.claim import arc_table
from tests.invariants.specimens import specimen

NAMES = ["searched-routing", "once-routes", "searched-prizes"]


def optimum(document):
    instance, problem = document["instance"], document["claim"]["problem"]
    arcs, vertices = arc_table(instance), range(len(instance["labels"]))
    unit = Fraction(1, instance["denominator"])
    costs = [[arcs[u, v] * unit if (u, v) in arcs else None for v in vertices] for u in vertices]
    if problem["kind"] == "prizes":
        penalties = {v: Fraction(a, problem["denominator"]) for v, a in problem["penalties"]}
        return brute.cheapest_choice(distances(costs), problem["root"], penalties)
    depot, demands = problem["depot"], dict(problem["demands"])
    legs = brute.legs_without_passing(costs, {depot, *demands} if "once" in problem else ())
    return brute.cheapest_routes(legs, depot, demands, problem["capacity"])


def bound_of(document):
    certificate = decode(document)
    bound = prize_bound if certificate.claim.problem.kind == "prizes" else routing_bound
    return bound(certificate.instance, certificate.claim.problem, certificate.proof.search, Judge())


def with_other_numbers(document, random):
    def nudged(number):
        return max(0, number + random.choice([0, 0, 0, -1, 1, -4]))

    problem, rows = dict(document["claim"]["problem"]), document["instance"]["rows"]
    key = "penalties" if problem["kind"] == "prizes" else "demands"
    problem[key] = [[v, nudged(amount)] for v, amount in problem[key]]
    if key == "demands":
        problem["capacity"] += random.randrange(3)
    if random.randrange(2):
        rows = [[heads, list(map(nudged, costs))] for heads, costs in rows]
    return edited(document, claim__problem=problem, instance__rows=rows, proof__search__target=999)


@pytest.mark.parametrize("name", NAMES)
def test_a_search_for_one_problem_never_proves_too_much_for_another(name):
    document, random, tight = specimen(f"format-2/{name}"), Random(0), 0
    for _ in range(80):
        other = with_other_numbers(document, random)
        bound, best = bound_of(other), optimum(other)
        assert bound == search_bound(other) <= best
        tight += bound > best * Fraction(9, 10)
    assert tight > 5  # or the bounds would be too weak to test anything


@pytest.mark.parametrize("name", NAMES)
def test_an_altered_search_is_judged_as_specified(name):
    document = specimen(f"format-2/{name}")
    best, accepted = optimum(document), 0
    altered = [changed for path, _, changed in changes(document) if path[:2] == ("proof", "search")]
    for changed in Random(0).sample(altered, min(120, len(altered))):
        if not changed["proof"].get("search"):
            continue
        try:
            bound = bound_of(changed)
        except MalformedError:
            continue
        except RejectedError:
            with pytest.raises((FalseError, LookupError)):
                search_bound(changed)
            continue
        assert bound == search_bound(changed) <= best
        accepted += 1
    assert accepted > 10


@pytest.mark.parametrize("name", ["once-routes", "given-routes", "no-routes"])
def test_a_changed_proof_of_routes_is_rejected_or_true(name):
    rejected = 0
    for path, new, changed in changes(specimen(f"format-2/{name}")):
        if {"dual", "search"} & set(path):
            continue
        try:
            verdict = verdict_on(changed)
        except CertificateError:
            rejected += 1
            continue
        best = optimum(changed)
        assert verdict.infeasible == (best is None), (path, new)
        assert best is None or verdict.best_bound <= best <= verdict.cost, (path, new)
    assert rejected > 20


def test_no_set_is_said_to_need_more_vehicles_than_it_does():
    random, by_count = Random(0), 0
    one_for_each_route = [[0, *[1] * 5], *[[0] * 6] * 5]
    for _ in range(150):
        loads = Loads(
            [0, *(random.choice([0, 1, 3, 4, 4, 6]) for _ in range(5))], 6 + random.randrange(5)
        )
        members = sorted(random.sample(range(1, 6), random.randint(1, 5)))
        demands = {v: loads.demands[v] for v in members}
        needed = brute.cheapest_routes(one_for_each_route, 0, demands, loads.capacity)
        others = sorted(set(range(6)) - set(members))
        assert 1 <= loads.exits(members) == loads.exits(others) <= needed
        by_count += (loads.exits(members) - 1) * loads.capacity >= sum(demands.values()) > 0
    assert by_count


def test_a_ban_on_passing_cannot_be_dropped_from_the_claim():
    for name, rule in (("no-routes", "search.infeasible"), ("once-routes", "problem.same")):
        document = specimen(f"format-2/{name}")
        relaxed = {k: v for k, v in document["claim"]["problem"].items() if k != "once"}
        asked = decode(document).claim.problem if rule == "problem.same" else None
        with pytest.raises(RejectedError, match=rule):
            verdict_on(edited(document, claim__problem=relaxed), problem=asked)


@pytest.mark.parametrize("name", [*NAMES, "given-routes", "no-routes"])
def test_format_1_holds_none_of_this(name):
    document = specimen(f"format-2/{name}")
    claim = {key: value for key, value in document["claim"].items() if key != "best_bound"}
    with pytest.raises(MalformedError):
        decode(document | {"version": 1, "claim": claim})
