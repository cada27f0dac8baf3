"""The checker's entry: what the proof establishes must be exactly what the certificate claims."""

from invariants.certificate import (
    Certificate,
    Graph,
    InfeasibilityProof,
    OpenPath,
    Problem,
    Routing,
    VisitAll,
    WalkProof,
)
from invariants.codec import ONLY_A_STEP, decode, encode
from invariants.instance import check_graph, check_same_graph
from invariants.judge import Judge, MalformedError
from invariants.problems.dispatch import check_problem_proof
from invariants.problems.statement import check_same_problem, in_words, kind_of
from invariants.verdict import Verdict
from invariants.walks import Established, check_infeasibility, check_walk_proof


def verify(certificate: Certificate) -> Verdict:
    """Check a certificate against the instance inside it.

    Returns
    -------
    Verdict
        What it proves, and about which problem.

    Raises
    ------
    CertificateError
        Unless the certificate is accepted.

    Examples
    --------
    >>> from invariants import load
    >>> verify(load("examples/lecture.certificate.json")).guarantee
    Fraction(1837, 125)

    References
    ----------
    docs/trust.md says what acceptance proves, and docs/certificate.md lists the rules.
    """
    # One built in memory has not met the strict reader yet, on which the rules rely.
    return judge_decoded(decode(encode(certificate)), None, Judge())


def judge_decoded(
    certificate: Certificate, instance: Graph | None, judge: Judge, problem: Problem | None = None
) -> Verdict:
    """As `verify`, for a certificate that comes straight from `decode` or `load`.

    Given an instance or a problem, the claim must be about that one. The problem numbers
    its vertices as that instance does.
    """
    if not isinstance(certificate, Certificate):  # `load` reads both kinds of file
        raise MalformedError(ONLY_A_STEP)
    with judge.labelled(certificate.instance.labels):
        verdict = _judged(certificate, instance, judge, problem)
    judge.conclude()
    return verdict


def _judged(
    certificate: Certificate, instance: Graph | None, judge: Judge, problem: Problem | None
) -> Verdict:
    graph, claim = certificate.instance, certificate.claim
    with judge.step("instance"):
        check_graph(graph, judge)
        if instance is not None:
            check_same_graph(graph, instance, judge)
        if problem is not None:
            check_same_problem(graph, claim.problem, instance or graph, problem, judge)
    verdict = _proved(certificate, judge)
    with judge.step("claim"):
        judge.equal("claim.cost", claim.cost, verdict.cost, "the claimed cost")
        judge.equal(
            "claim.bound", claim.lower_bound, verdict.lower_bound, "the claimed lower bound"
        )
        judge.equal("claim.ratio", claim.ratio, verdict.guarantee, "the claimed ratio")
        if certificate.version > 1:
            best = verdict.best_bound
            judge.equal("claim.best-bound", claim.best_bound, best, "the claimed best bound")
    return verdict


def _proved(certificate: Certificate, judge: Judge) -> Verdict:
    graph, problem, proof = certificate.instance, certificate.claim.problem, certificate.proof
    if isinstance(problem, VisitAll) and isinstance(proof, WalkProof):
        return _verdict(graph, problem, check_walk_proof(graph, problem, proof, judge))
    if isinstance(problem, VisitAll) and isinstance(proof, InfeasibilityProof):
        check_infeasibility(graph, problem, proof, judge)
        return _verdict(graph, problem, None)
    return _verdict(graph, problem, check_problem_proof(certificate, judge))


def _verdict(graph: Graph, problem: Problem, proved: Established | None) -> Verdict:
    """None stands for a proof that there is no solution."""
    words, kind = in_words(graph, problem), kind_of(problem)
    once = isinstance(problem, VisitAll | OpenPath | Routing) and bool(problem.once)
    if proved is None:
        return Verdict(words, None, None, None, None, False, kind, once)
    cost, bound, best, ratio, rounded, checked, exact = proved
    return Verdict(
        words, cost, bound, ratio, rounded, cost == best, kind, once, best, checked, exact
    )
