"""Holding atsp-check to the Python checker, on the rules that both have.

Lean checks neither the derivation nor the LP's primal, and takes the ratio as a comparison. With
just these changes made to the Python checker, the two must answer alike on every file.
"""

import json
import re
import subprocess
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import patch

from atsp_verified.commands.lean import in_lean_terms, is_covered
from invariants import MalformedError, RejectedError, walks
from invariants.certificate import InfeasibilityProof, OpenPath, OpenProof, WalkProof
from invariants.claims import judge_decoded
from invariants.codec import misnumbered
from invariants.files import loads
from invariants.judge import Judge
from invariants.lp import check_dual

ACCEPTED, REJECTED, UNUSABLE = range(3)


class Outcome(NamedTuple):
    status: int
    verdict: dict | None = None
    rule: str | None = None


def without_primal():
    def dual_only(graph, problem, lp, judge):
        return check_dual(graph, problem, lp.dual, judge)

    return patch.object(walks, "check_lp", dual_only)


def by_python(content):
    try:
        certificate = loads(content)
    except MalformedError:
        return Outcome(UNUSABLE)
    claim, proof = certificate.claim, certificate.proof
    problem, wrapper = claim.problem, proof if type(proof) is OpenProof else None
    if not is_covered(problem) or (type(problem) is OpenPath) != (wrapper is not None):
        return Outcome(UNUSABLE)
    if wrapper:  # Lean's parser knows the size of the extended graph
        proof, added = wrapper.path, [problem.start, problem.end].count(None)
        if misnumbered(proof, len(certificate.instance.labels) + added, "path"):
            return Outcome(UNUSABLE)
    if type(proof) not in (WalkProof, InfeasibilityProof):
        return Outcome(UNUSABLE)
    if derived := type(proof) is WalkProof and proof.derivation is not None:
        proof = replace(proof, derivation=None)
        proof = replace(wrapper, path=proof) if wrapper else proof
        certificate = replace(certificate, claim=replace(claim, ratio=None), proof=proof)
    try:
        with without_primal():
            verdict = judge_decoded(certificate, None, Judge())
    except RejectedError as error:
        return Outcome(REJECTED, rule=error.rule)
    ratio = claim.ratio or 0
    if derived and (ratio < 1 or verdict.cost > ratio * verdict.lower_bound):
        return Outcome(REJECTED, rule="claim.ratio")
    verdict = replace(verdict, guarantee=claim.ratio)
    return Outcome(ACCEPTED, in_lean_terms(len(certificate.instance.rows), claim.problem, verdict))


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
