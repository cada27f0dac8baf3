"""The two checkers on stops, routing and prize collecting. If they differ, one is wrong."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from atsp_verified import InfeasibleError, ProvedInfeasibleError, solve
from invariants import RejectedError
from invariants.codec import decode, encode
from tests.invariants.changes import changes
from tests.invariants.problems import test_forgeries as forgeries
from tests.invariants.problems.proofs import NAMES, edited, stored, verdict_on
from tests.invariants.problems.test_search_bounds import with_other_numbers
from tests.invariants.searches import leaf, search
from tests.invariants.sketches import dual
from tests.invariants.specimens import specimen
from tests.lean.comparison import (
    ACCEPTED,
    REJECTED,
    SHARED,
    SHARED_FURTHER,
    UNUSABLE,
    agreed,
    both_accept,
    shared_verdict,
)

SEARCHED = [f"format-2/{name}" for name in ("searched-routing", "once-routes", "searched-prizes")]
LATER = [
    *SEARCHED,
    *(f"format-2/{name}" for name in ("searched-stops", "given-routes", "no-routes")),
    *(f"format-3/{name}" for name in ("given-stops", "given-open-stops", "given-prizes")),
    "format-3/dual-only-routes",
]
# These break a shared rule in a part that Lean does not read: the rounding, or a primal.
UNREAD = {
    "stops.numbering": {"in x", "in the dual"},
    "stops.visits": {"z at the threshold is skipped"},
    "routing.served": {"the split misses one"},
    "prizes.numbering": {"a visit too few", "a tail", "a head"},
}


def original(name):
    return stored(name) if name in NAMES else specimen(name)


def each_forgery():
    for table in (forgeries.ONLY_OBSTACLE, forgeries.OTHERS):
        for rule, documents in table.items():
            yield from ((rule, name, document) for name, document in documents.items())
    yield "problem.proof", "", edited("routing", proof=stored("stops-tour")["proof"])
    yield "problem.numbering", "", forgeries.with_a_stranger_in_a_set()
    yield "stops.limit", "", forgeries.too_many_stops()
    yield "routing.once", "", forgeries.forbidding_passing("given-routes")
    yield "routing.no-ratio", "", forgeries.forbidding_passing("searched-routing")


def test_each_forgery_of_a_shared_rule_is_rejected_under_that_rule(program):
    named = set()
    for rule, name, document in each_forgery():
        outcome = agreed(program, document)
        if rule in SHARED | SHARED_FURTHER and name not in UNREAD.get(rule, ()):
            assert (outcome.status, outcome.rule) == (REJECTED, rule), name
            named.add(rule)
    assert named >= SHARED_FURTHER


def test_no_proof_serves_a_problem_of_another_kind(program):
    names = ["flat-tour", "format-2/open-path", "stops-tour", "routing", "prizes"]
    largest = max((original(name)["instance"] for name in names), key=lambda g: len(g["rows"]))
    documents = [encode(replace(decode(original(name)), version=2)) for name in names]
    for own, other in permutations(documents, 2):
        forged = edited(own, instance=largest, proof=other["proof"])
        assert agreed(program, forged).rule == "problem.proof"


@pytest.mark.parametrize("name", [*NAMES, *LATER])
def test_changed_values(program, name):
    document, random = original(name), Random(0)
    outside = [(path, new) for path, _, new in changes(document) if "derivation" not in path[:-1]]
    question = [new for path, new in outside if path[0] in ("claim", "version")]
    others = [new for path, new in outside if path[0] not in ("claim", "version")]
    sample = question + random.sample(others, min(len(others), 120))
    assert {agreed(program, new).status for new in sample} == {ACCEPTED, REJECTED, UNUSABLE}


@pytest.mark.parametrize("name", [*NAMES, *LATER])
def test_each_format_has_its_own_keys(program, name):
    document = original(name)
    claim = {key: value for key, value in document["claim"].items() if key != "best_bound"}
    agreed(program, document | {"version": 1, "claim": claim})
    later = encode(replace(decode(document), version=3))
    best = verdict_on(document).best_bound
    later["claim"]["best_bound"] = None if best is None else str(best)
    assert agreed(program, later).status == ACCEPTED
    earlier = agreed(program, later | {"version": 2})
    assert (earlier.status == ACCEPTED) == (document["version"] < 3)


def random_question(random, kind):
    """Missing arcs, free arcs, ties and fractions; often not every vertex is listed."""
    n = random.randint(2, 10)
    palette = random.choice([[0, 1, 2], [3, 6, 9, 30], [Fraction(k, 4) for k in range(1, 60)]])
    palette = [*palette, *[None] * (len(palette) * random.choice([0, 0, 1]))]
    costs = [[random.choice(palette) for _ in range(n)] for _ in range(n)]
    home, *others = random.sample(range(n), random.choice([n, random.randint(2, n)]))
    amounts = {v: Fraction(random.choice([0, 1, 3, 4, 4, 6]), 2) for v in others}
    if kind == "stops":
        ends = random.choice([{}, {"start": home, "end": others[0]}, {"open": True, "end": home}])
        return costs, {"stops": [home, *others], **ends}
    if kind == "routing":
        loads = {"demands": amounts, "capacity": random.choice([3, 3.5, 5])}
        return costs, {"depot": home, "visit_once": random.random() < 0.5, **loads}
    factor = random.choice([Fraction(1, 3), 2, 6])
    return costs, {"start": home, "penalties": {v: a * factor for v, a in amounts.items()}}


@pytest.mark.parametrize("kind", ["stops", "routing", "prizes"])
def test_the_solvers_certificates_and_changes_to_them(program, kind):
    random, seen = Random(0), Counter()
    for costs, asked in (random_question(random, kind) for _ in range(40)):
        try:
            document = encode(solve(costs, **asked).certificate)
        except ProvedInfeasibleError as error:
            document = encode(error.certificate)
        except InfeasibleError:
            continue
        seen["optimal"] += both_accept(program, json.dumps(document).encode()).optimal
        outside = [new for path, _, new in changes(document) if "derivation" not in path]
        seen.update(agreed(program, new).status for new in random.sample(outside, 5))
    assert min(seen[key] for key in ("optimal", ACCEPTED, REJECTED)) >= 10, seen


def with_its_true_numbers(document):
    """The claim is what Python works out. None if the proof breaks a rule before that."""
    try:
        verdict = shared_verdict(decode(document), "claim.cost", "claim.bound", "claim.best-bound")
    except RejectedError:
        return None
    numbers = {key: str(getattr(verdict, key)) for key in ("cost", "lower_bound", "best_bound")}
    return document | {"claim": document["claim"] | numbers}


@pytest.mark.parametrize("name", SEARCHED)
def test_one_search_gives_the_same_bound_on_other_numbers(program, name):
    """With a dual of zeros, a change to costs, demands or penalties leaves a valid proof."""
    document, random, bounds = specimen(name), Random(0), set()
    proof = document["proof"]
    if proof["kind"] == "prizes":
        lp = proof["lp"] | {"potentials": [0] * len(proof["lp"]["visits"]), "cuts": []}
        proof = proof | {"lp": lp, "rounded": None, "rounded_cost": None}
    else:
        n = 1 + len(document["claim"]["problem"]["demands"])
        kept = {key: proof[key] for key in ("routes", "search")}
        proof = {"kind": "routes", "lp": {"dual": dual([0] * n)}, **kept}
    document = edited(document, version=3, proof=proof, claim__ratio=None)
    for _ in range(60):
        if other := with_its_true_numbers(with_other_numbers(document, random)):
            bounds.add(agreed(program, other).verdict["best_bound"])
    assert len(bounds) > 5


def test_both_work_out_the_same_number_of_vehicles(program):
    """Only the arcs out of one set cost anything, and the search's one leaf is that set's row."""
    random, by_count = Random(0), 0
    for _ in range(60):
        n, capacity = 8, random.choice([7, 8, 11])
        demands = [[v, random.choice([0, 3, 4, 4, 4, 6])] for v in range(1, n)]
        members = sorted(random.sample(range(n), random.randint(1, n - 1)))
        far = [v for v in range(n) if (v in members) != (0 in members)]
        crossing = [[int(u in members and v not in members) for v in range(n)] for u in range(n)]
        rows = [[None, row[:u] + row[u + 1 :]] for u, row in enumerate(crossing)]
        problem = {"kind": "routing", "depot": 0, "denominator": 1, "once": True}
        bounded = search(99, [{"kind": "set", "members": members}], tree=[leaf({2 * n: 1})])
        routes = [[[0, v, 0], [v]] for v in range(1, n)]
        document = edited(
            specimen("format-3/dual-only-routes"),
            instance__labels=list("abcdefgh"),
            instance__rows=rows,
            instance__denominator=1,
            claim__problem=problem | {"capacity": capacity, "demands": demands},
            proof__lp__dual=dual([0] * n),
            proof__routes=routes,
            proof__search=bounded,
        )
        needed = int(agreed(program, with_its_true_numbers(document)).verdict["best_bound"])
        by_count += (needed - 1) * capacity >= sum(demands[v - 1][1] for v in far) > 0
    assert by_count
