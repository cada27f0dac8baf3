"""Change true proofs in every field: the checker must agree with the second checker each time."""

import dataclasses
from fractions import Fraction
from itertools import product
from math import inf
from typing import get_args, get_type_hints

import pytest

from invariants import CertificateError, MalformedError, RejectedError
from invariants.certificate import (
    Certificate,
    Claim,
    Graph,
    OpenPath,
    OpenProof,
    Problem,
    Proof,
    VisitAll,
    WalkProof,
)
from invariants.claims import judge_decoded
from invariants.codec import decode
from invariants.judge import Judge
from tests.invariants.changes import alternatives, changes, nodes, replaced
from tests.invariants.second_checker import is_true_proof, restated
from tests.invariants.second_checker.claim import arc_table
from tests.invariants.sketches import Sketch
from tests.invariants.specimens import NAMES, OPEN, SEARCHED, STORED_NAMES, rejection, specimen

# In the built ones, the instance and the LP are large and tell nothing new.
BUILT = ["connectors", "dissolution", "three-children", "fresh-child", "bare-chain", "three-walks"]
SWEPT = dict.fromkeys([*STORED_NAMES, "bowtie"], ()) | dict.fromkeys(
    BUILT, ("proof", "derivation", "rounding")
)
SWEPT |= dict.fromkeys(["priced-connector", "priced-restarted"], ("proof", "derivation"))
SWEPT |= dict.fromkeys(SEARCHED[:2], ("proof", "search"))
SWEPT |= dict.fromkeys([name for name in OPEN if name != "format-2/open-path"], ())


def optimum(document):
    """By dynamic programming over the visited sets."""
    n, problem = len(document["instance"]["labels"]), document["claim"]["problem"]
    c = dict.fromkeys(product(range(n), repeat=2), inf) | arc_table(document["instance"])
    for via, u, v in () if problem["once"] else product(range(n), repeat=3):
        c[u, v] = min(c[u, v], c[u, via] + c[via, v])
    start, end = problem["ends"] or (0, 0)
    best = {(frozenset([start]), start): 0}
    for _ in range(n - len({start, end})):
        best, shorter = {}, best
        for (seen, u), cost in shorter.items():
            for v in set(range(n)) - seen - {end}:
                best[seen | {v}, v] = min(best.get((seen | {v}, v), inf), cost + c[u, v])
    total = min(cost + c[u, end] for (_, u), cost in best.items()) if n > 1 else 0
    return inf if total == inf else Fraction(total, document["instance"]["denominator"])


@pytest.mark.no_cover  # tracing would triple the time
@pytest.mark.parametrize("name", SWEPT)
def test_a_change_is_accepted_exactly_if_it_leaves_a_true_proof(name):
    document, part = specimen(name), SWEPT[name]
    for path, new, changed in changes(document):
        if path[: len(part)] != part:
            continue
        try:
            accepted = rejection(changed) is None
        except MalformedError:
            continue
        assert accepted == is_true_proof(changed), (path, new)


@pytest.mark.parametrize("name", ["gap-only", "once-tour", "once-path", "flat-tour"])
def test_what_is_accepted_about_a_changed_instance_or_claim_is_true(name):
    accepted = 0
    for path, _, changed in changes(specimen(name)):
        try:
            verdict = None if path[0] == "proof" else judge_decoded(decode(changed), None, Judge())
        except CertificateError:
            continue
        if verdict:
            accepted += 1
            best = optimum(changed)
            assert verdict.lower_bound <= verdict.best_bound <= best <= verdict.cost
            assert best == verdict.cost or not verdict.optimal
    assert accepted


@pytest.mark.parametrize("name", ["gap-only", "once-tour"])
def test_a_proof_is_refused_for_an_instance_that_differs_in_any_one_place(name):
    certificate, others = decode(specimen(name)), 0
    for path, _, changed in changes(specimen(name)):
        try:
            other = decode(changed).instance
        except MalformedError:
            continue
        if other.coordinates is None and path[-1] == "coordinates":  # the same graph, undrawn
            judge_decoded(certificate, other, Judge())
        elif path[0] == "instance" and len(other.rows) == len(certificate.instance.rows):
            others += 1
            with pytest.raises(RejectedError, match=r"rule instance\."):
                judge_decoded(certificate, other, Judge())
    assert others > 50


def test_a_true_proof_is_refused_for_another_instance():
    with pytest.raises(RejectedError, match="number of vertices is 7, but must be 6"):
        judge_decoded(decode(specimen("flat-tour")), decode(specimen("gap-only")).instance, Judge())


@pytest.mark.parametrize("sets", [[(0, 2, 3), (2, 4, 5)], [(0, 4, 3), (0, 2, 5), (2, 4, 7)]])
def test_each_single_arc_must_pay_for_the_dual(sets):
    """All arcs are exactly as dear as their price, and then each in turn is cheaper."""
    sketch, order, a = Sketch([11, 12, 13, 14, 15], sets), [3, 0, 4, 1, 2], [4, 0, 9, 2, 7]
    document, at = sketch.draft(), order.index
    document["proof"]["lp"]["dual"] |= {
        "order": order,
        "scale": 3,
        "potentials": [3 * potential for potential in a],
        "vertex_weights": [3 * sketch.weights[at(v)] for v in range(5)],
        "sets": [[start, stop, 3 * weight] for start, stop, weight in sets],
    }
    document["instance"]["rows"] = [
        [None, [sketch.price(at(u), at(v)) + a[v] - a[u] for v in range(5) if v != u]]
        for u in range(5)
    ]
    document["proof"]["walk"] = [0, 1, 2, 3, 4, 0]
    support = [[order[u], order[v], flow] for u, v, flow in sketch.support]
    document["proof"]["lp"]["support"] = sorted(support)
    assert rejection(restated(document)) is None
    for (u, v), cost in arc_table(document["instance"]).items():
        error = rejection(replaced(document, ("instance", "rows", u, 1, v - (v > u)), cost - 1))
        assert error.rule == "lp.dual-feasible"
        assert error.detail.startswith(f"the arc from {u} to {v}: ")


def fields_of_type(shape):
    """(class, field) for all that a proof about a walk can hold."""
    if shape in (Problem, Proof):
        return set()
    if not (isinstance(shape, type) and hasattr(shape, "__annotations__")):
        return {field for inner in get_args(shape) for field in fields_of_type(inner)}
    hints = get_type_hints(shape)
    return {(shape, name) for name in hints}.union(*map(fields_of_type, hints.values()))


def fields_of_value(value, path=()):
    if dataclasses.is_dataclass(value):
        items = [(name, name, item) for name, item in vars(value).items()]
    elif isinstance(value, tuple):
        names = getattr(value, "_fields", [None] * len(value))
        items = zip(names, range(len(value)), value, strict=True)
    else:
        return
    for name, key, item in items:
        yield (type(value), name), (*path, key)
        yield from fields_of_value(item, (*path, key))


def test_no_field_is_ignored():
    """For each field, some well-formed change breaks a rule. Only the tags cannot change at all."""
    every = set().union(*map(fields_of_type, [Certificate, Claim, Graph, VisitAll, WalkProof]))
    every |= {(shape, name) for shape in (OpenPath, OpenProof) for name in shape.__annotations__}
    unheard = {field for field in every if field[1] not in ("format", "version", "kind")}
    assert len(unheard) > 80
    for name in NAMES:
        document = specimen(name)
        certificate, values = decode(document), dict(nodes(document))

        def breaks_a_rule(path, new, document=document, instance=certificate.instance):
            try:
                return rejection(replaced(document, path, new), instance=instance) is not None
            except MalformedError:
                return False

        for field, path in fields_of_value(certificate):
            inner = nodes(values[path], path) if field in unheard and path in values else ()
            if any(breaks_a_rule(at, new) for at, value in inner for new in alternatives(value)):
                unheard.remove(field)
    assert not unheard
