"""Holding atsp-check to the Python checker, on the rules that both have.

Lean checks neither the rounding nor an LP's primal, and takes the ratio as a comparison. With
just these changes made to the Python checker, the two must answer alike on every file.
"""

import json
import re
import subprocess
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple
from unittest.mock import patch

from atsp_verified.commands.lean import confirm, in_lean_terms
from invariants import MalformedError, RejectedError, verify
from invariants.certificate import (
    LpCertificate,
    OpenPath,
    OpenProof,
    PrizeCollecting,
    PrizeProof,
    RoutesProof,
    Routing,
    RoutingProof,
    StopsProof,
    WalkProof,
)
from invariants.claims import judge_decoded
from invariants.files import loads
from invariants.judge import Judge
from invariants.problems import prizes
from invariants.problems.prize_lp import Relaxed, check_prize_lp
from invariants.rules import RULES

ACCEPTED, REJECTED, UNUSABLE = range(3)
# The rules that both checkers have: those of tours and paths, and those of the further problems.
_FAMILIES = {"instance", "claim", "walk", "family", "lp", "search", "open"}
_PRIMAL = {"lp.support", "lp.circulation", "lp.degree", "lp.cuts(1)", "lp.optimal"}
SHARED = {rule for rule in RULES if rule.split(".")[0] in _FAMILIES} - _PRIMAL
SHARED -= {"instance.same", "walk.no-dearer"}  # these need another file, or a derivation
SHARED -= {"open.once"}  # Lean's parser refuses this
SHARED_FURTHER = {
    *(rule for rule in RULES if rule.startswith("stops.")),
    *("problem.proof", "problem.numbering"),
    *("routing.customers", "routing.served", "routing.visits", "routing.capacity"),
    *("routing.once", "routing.no-ratio"),
    *("prizes.list", "prizes.numbering"),
    *("prizes.dual-cuts", "prizes.dual-penalty", "prizes.dual-feasible"),
}


class Outcome(NamedTuple):
    status: int
    verdict: dict | None = None
    rule: str | None = None


class Deaf(Judge):
    def __init__(self, *muted):
        super().__init__()
        self.muted = muted

    def reject(self, rule, *what):
        if rule not in self.muted:
            super().reject(rule, *what)


def dual_alone(lp):
    return LpCertificate(0, (), lp.dual)


def bare(proof):
    """The parts that Lean reads, and whether a derivation was among the others."""
    if type(proof) is WalkProof:
        return replace(proof, lp=dual_alone(proof.lp), derivation=None), bool(proof.derivation)
    if type(proof) in (OpenProof, StopsProof):
        key = "path" if type(proof) is OpenProof else "tour"
        inner, derived = bare(getattr(proof, key))
        return replace(proof, **{key: inner}), derived
    if type(proof) is RoutesProof:
        return replace(proof, lp=dual_alone(proof.lp)), False
    if type(proof) is RoutingProof:
        return RoutesProof(dual_alone(proof.tour.lp), proof.routes, proof.search), True
    if type(proof) is PrizeProof:
        return replace(proof, rounded=None, rounded_cost=None), proof.rounded is not None
    return proof, False


def shares_alone(graph, root, penalties, lp, judge):
    """The prize LP, with x and z set to 0."""
    lp = replace(lp, support=(), visits=(0,) * len(penalties))
    check_prize_lp(graph, root, penalties, lp, Deaf("prizes.visits", "prizes.optimal"))
    shares = sum(share for cut in lp.cuts for _, share in cut.shares)
    return Relaxed(Fraction(shares, lp.scale), Fraction(0))


def refused_by_the_parser(problem, proof):
    """Python has rules for these two, but the records in Lean cannot hold them."""
    if type(proof) is PrizeProof and (proof.rounded is None) != (proof.rounded_cost is None):
        return True
    return type(problem) is OpenPath and problem.once and problem.stops is not None


def lost_by_baring(problem, proof):
    """The rule, if any, that the proof breaks in a part that `bare` leaves out."""
    if type(proof) is RoutingProof and type(problem) is Routing:
        if problem.once:
            return "routing.no-ratio"
        return None if proof.tour.derivation else "stops.derivation"
    if type(proof) is PrizeProof and type(problem) is PrizeCollecting and proof.rounded:
        return None if proof.rounded.tour.derivation else "stops.derivation"
    return None


def shared_verdict(certificate, *muted):
    """Python's verdict by the shared rules, except for the muted ones."""
    claim = certificate.claim
    if rule := lost_by_baring(claim.problem, certificate.proof):
        Judge().reject(rule, "in the rounding")
    proof, derived = bare(certificate.proof)
    certificate = replace(certificate, proof=proof)
    if derived:  # what format 3 allows without a derivation must stay forbidden
        certificate = replace(certificate, version=min(certificate.version, 2))
        muted += ("stops.derivation", "walk.no-dearer", "claim.ratio")
    with patch.object(prizes, "check_prize_lp", shares_alone):
        verdict = judge_decoded(certificate, None, Deaf(*muted))
    ratio = claim.ratio or 0
    if derived and (ratio < 1 or verdict.cost > ratio * verdict.lower_bound):
        Judge().reject("claim.ratio", "it is too low")
    return replace(verdict, guarantee=claim.ratio)


def by_python(content):
    try:
        certificate = loads(content)
    except MalformedError:
        return Outcome(UNUSABLE)
    if refused_by_the_parser(certificate.claim.problem, certificate.proof):
        return Outcome(UNUSABLE)
    try:
        return Outcome(ACCEPTED, in_lean_terms(certificate, shared_verdict(certificate)))
    except RejectedError as error:
        return Outcome(REJECTED, rule=error.rule)


def by_lean(program, content):
    done = subprocess.run([program, "--json", "-"], input=content, capture_output=True)
    errors = done.stderr.decode()
    if done.returncode == ACCEPTED:
        assert errors == ""  # an index out of range would be reported here
        verdict = json.loads(done.stdout)
        unchecked = [] if verdict["infeasible"] else ["derivation", "lp-optimum"]
        assert verdict.pop("not_checked") == unchecked
        return Outcome(ACCEPTED, verdict)
    assert done.stdout == b"" and errors.count("\n") == 1, errors
    if done.returncode == REJECTED:
        return Outcome(REJECTED, rule=re.match(r"REJECTED by rule (\S+): ", errors)[1])
    assert errors.startswith("UNUSABLE: ")
    return Outcome(done.returncode)


def agreed(program, document):
    """Lean's outcome. Where several rules are broken, each checker may name another."""
    content = document if isinstance(document, bytes) else json.dumps(document).encode()
    lean, python = by_lean(program, content), by_python(content)
    assert lean[:2] == python[:2], (lean, python, content[:5000])
    return lean


def both_accept(program, content):
    """With the whole Python checker, as `check --lean` does it."""
    certificate = loads(content)
    verdict = verify(certificate)
    confirm(program, content, certificate, verdict)
    return verdict
