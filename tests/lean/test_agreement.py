"""The two checkers on true proofs, forgeries and changed proofs. If they differ, one is wrong."""

import json
from collections import Counter, deque
from math import inf
from random import Random

import pytest

from atsp_verified import InfeasibleError, ProvedInfeasibleError, solve
from invariants import RejectedError, verify
from invariants.codec import decode, encode
from invariants.judge import Judge
from invariants.rules import RULES
from invariants.walks import check_walk_proof
from tests.atsp_verified.problems.test_open_paths import random_question
from tests.invariants.changes import changes
from tests.invariants.forgeries import FORGERIES
from tests.invariants.search.test_soundness import random_problem, random_search
from tests.invariants.second_checker.claim import arc_table
from tests.invariants.second_checker.examiner import Examiner
from tests.invariants.second_checker.search import Model
from tests.invariants.sketches import dual
from tests.invariants.specimens import NAMES, OPEN, STORED_NAMES, specimen, text_of
from tests.invariants.test_changes import optimum
from tests.lean.comparison import (
    ACCEPTED,
    REJECTED,
    SHARED,
    SHARED_FURTHER,
    UNUSABLE,
    agreed,
    bare,
    both_accept,
    by_lean,
)
from tests.lean.toolchain import LEAN, ROOT

STORED = sorted(ROOT.glob("tests/**/stored/**/*.json"))
STORED += sorted(ROOT.glob("examples/*.certificate.json"))
FILES = [forgery for forgery in FORGERIES if not forgery.in_step]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_answers_are_accepted_and_single_steps_declined(program, path):
    content = path.read_bytes()
    if "step" in json.loads(content):
        assert by_lean(program, content).status == UNUSABLE
    else:
        assert agreed(program, content).status == ACCEPTED
        both_accept(program, content)


@pytest.mark.parametrize("name", NAMES)
def test_true_proofs(program, name):
    both_accept(program, text_of(name).encode())


def solvers_certificate(random):
    """Of a random problem, with missing arcs. None if reachability alone rules out a solution."""
    n, density = random.randint(8, 24), random.choice([0.25, 0.5, 1])
    apart = [[random.randint(20, 99) for _ in range(n)] for _ in range(n)]
    costs = [  # nearly symmetric, so that the LP leaves a gap
        [apart[min(u, v)][max(u, v)] + random.randint(0, 3) for v in range(n)] for u in range(n)
    ]
    costs = [[cost if random.random() < density else None for cost in row] for row in costs]
    ends = random.choice([{}, {"start": 0, "end": n - 1}])
    try:
        return solve(costs, visit_once=random.random() < 0.6, exact=True, **ends).certificate
    except ProvedInfeasibleError as error:
        return error.certificate
    except InfeasibleError:
        return None


def test_the_solvers_searches_and_changes_to_them(program):
    random, seen = Random(0), Counter()
    for certificate in filter(None, [solvers_certificate(random) for _ in range(60)]):
        document = encode(certificate)
        verdict = both_accept(program, json.dumps(document).encode())
        assert verdict.optimal or verdict.infeasible
        if search := document["proof"]["search"]:
            seen.update({document["proof"]["kind"], *(node["kind"] for node in search["tree"])})
            for _, _, changed in random.sample(list(changes(search)), 10):
                forged = document | {"proof": document["proof"] | {"search": changed}}
                seen[agreed(program, forged).status] += 1
    assert min(seen[key] for key in ("walk", "infeasible", "arc", ACCEPTED, REJECTED)) > 0, seen


def test_the_solvers_open_paths_and_changes_to_them(program):
    random, seen = Random(0), Counter()
    for costs, asked in (random_question(random) for _ in range(60)):
        try:
            certificate = solve(costs, open=True, **asked).certificate
        except ProvedInfeasibleError as error:
            certificate = error.certificate
        except InfeasibleError:
            continue
        document = encode(certificate)
        seen["infeasible"] += both_accept(program, json.dumps(document).encode()).infeasible
        outside = [changed for path, _, changed in changes(document) if "derivation" not in path]
        seen.update(agreed(program, changed).status for changed in random.sample(outside, 10))
    assert min(seen[key] for key in ("infeasible", ACCEPTED, REJECTED, UNUSABLE)) > 0, seen


def test_each_forgery_of_a_shared_rule_is_rejected_under_that_rule(program):
    named = set()
    for forgery in FILES:
        document = forgery.build()
        outcome = agreed(program, document)
        if forgery.rule in SHARED and not about_the_derivation(document):
            assert outcome.status == REJECTED, forgery.name
            assert outcome.rule == forgery.rule or not forgery.alone, forgery.name
            named.add(outcome.rule)
    assert named == SHARED


def about_the_derivation(document):
    """A derivation has a family and walks of its own, and it fixes the ratio."""
    with pytest.raises(RejectedError) as caught:
        verify(decode(document))
    step = caught.value.step.removeprefix("extended graph > ").split(" > ")[0]
    rule, proof = caught.value.rule, document["proof"].get("path", document["proof"])
    if proof.get("derivation") is None or step in ("problem", "open path"):
        return False
    return rule == "claim.ratio" or step not in ("instance", "walk", "LP", "search", "claim")


def test_lean_names_no_other_rules():
    source = "".join(path.read_text("utf-8") for path in LEAN.glob("Checker/Internal/*.lean"))
    assert {rule for rule in RULES if f'"{rule}"' in source} == SHARED | SHARED_FURTHER


@pytest.mark.parametrize(("ratio", "status"), [("8/7", ACCEPTED), ("1142857/1000000", REJECTED)])
def test_the_ratio_is_compared_exactly(program, ratio, status):
    document = specimen("flat-tour")  # costs 24, at a bound of 21
    document["claim"]["ratio"] = ratio
    assert agreed(program, document).status == status


@pytest.mark.parametrize(
    ("ratio", "status"), [("1", ACCEPTED), ("99/100", REJECTED), ("0", REJECTED), ("-5", REJECTED)]
)
def test_a_ratio_below_1_is_refused_even_where_the_comparison_holds(program, ratio, status):
    document = staying_in_place()
    document["claim"]["ratio"] = ratio
    assert agreed(program, document).status == status


def test_an_empty_object_is_no_derivation(program):
    document = staying_in_place()
    document["proof"]["derivation"] = {}
    assert agreed(program, document).status == UNUSABLE


def staying_in_place():
    """Cost and lower bound are both 0."""
    return encode(solve([[0, 0], [0, 0]]).certificate)


@pytest.mark.parametrize(
    "name",
    [
        *STORED_NAMES,
        "bowtie",
        "one-vertex-once",
        "two-vertices-once",
        *OPEN,
        "format-3/dual-only-tour",
    ],
)
def test_changed_values(program, name):
    outside = [
        changed for path, _, changed in changes(specimen(name)) if "derivation" not in path[:-1]
    ]
    sample = Random(0).sample(outside, min(len(outside), 400))
    statuses = {agreed(program, changed).status for changed in sample}
    assert statuses == {ACCEPTED, REJECTED, UNUSABLE}


def some_walk(document):
    """A solution, by breadth-first search; the caller knows that there is one."""
    problem, rows = document["claim"]["problem"], document["instance"]["rows"]
    start, end = problem["ends"] or (0, 0)
    waiting, seen = deque([[start]]), set()
    while True:
        walk = waiting.popleft()
        if walk[-1] == end and len(set(walk)) == len(rows):
            return walk
        if (state := (walk[-1], frozenset(walk))) not in seen:
            seen.add(state)
            waiting += [[*walk, head] for head in rows[walk[-1]][0]]


def with_random_search(random):
    """A true claim if the problem has a solution. The LP's dual is 0, so the search decides."""
    document = random_problem(random)
    problem, n = document["claim"]["problem"], len(document["instance"]["labels"])
    model = Model(Examiner(), arc_table(document["instance"]), n, problem["ends"], problem["once"])
    best = optimum(document)
    target = 1 if best == inf else int(best) // model.unit + random.randint(0, 2)
    document["proof"]["search"] = random_search(model, problem["once"], target, random)
    if best < inf:
        lp = {"flow_unit": 1, "support": [], "dual": dual([0] * n)}
        walk = some_walk(document)  # it has the fewest arcs, so it revisits only if all do
        document["proof"] |= {"kind": "walk", "lp": lp, "derivation": None, "walk": walk}
        draft = decode(document)
        proof, _ = bare(draft.proof)
        proved = check_walk_proof(draft.instance, draft.claim.problem, proof, Judge())
        numbers = ("cost", "lower_bound", "best_bound")
        document["claim"] |= {key: str(getattr(proved, key)) for key in numbers}
    return document


@pytest.mark.parametrize("seed", range(3))
def test_random_searches_and_changes_to_them(program, seed):
    random, seen = Random(seed), Counter()
    for _ in range(60):
        document = with_random_search(random)
        verdict = agreed(program, document).verdict
        assert verdict or document["proof"]["kind"] == "infeasible"
        seen["infeasible"] += bool(verdict and verdict["infeasible"])
        seen["bounded"] += bool(verdict and verdict["best_bound"] not in (None, "0"))
        inside = [changed for path, _, changed in changes(document) if "search" in path]
        seen.update(agreed(program, changed).status for changed in random.sample(inside, 10))
    assert min(seen[key] for key in ("infeasible", "bounded", ACCEPTED, REJECTED)) >= 10, seen
