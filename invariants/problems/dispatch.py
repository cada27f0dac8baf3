"""Each further problem has its kinds of proof, and one module that checks them."""

from invariants.certificate import (
    Certificate,
    InfeasibilityProof,
    OpenPath,
    OpenProof,
    PrizeCollecting,
    PrizeProof,
    RoutesProof,
    Routing,
    RoutingProof,
    StopsProof,
    VisitStops,
)
from invariants.judge import Judge, RejectedError
from invariants.problems.open_paths import check_open_path
from invariants.problems.prizes import check_prizes
from invariants.problems.routing import check_given_routes, check_no_routes, check_routing
from invariants.problems.stops import check_stops
from invariants.walks import Established


def check_problem_proof(certificate: Certificate, judge: Judge) -> Established | None:
    """None if the proof shows that there is no solution."""
    graph, problem, proof = certificate.instance, certificate.claim.problem, certificate.proof
    gap_only = certificate.version >= 3  # whether stops and prizes may do without a derivation
    if isinstance(problem, OpenPath) and isinstance(proof, OpenProof):
        return check_open_path(graph, problem, proof, gap_only, judge)
    if isinstance(problem, VisitStops) and isinstance(proof, StopsProof):
        return check_stops(graph, problem, proof, gap_only, judge)
    if isinstance(problem, Routing) and isinstance(proof, RoutingProof):
        return check_routing(graph, problem, proof, judge)
    if isinstance(problem, Routing) and isinstance(proof, RoutesProof):
        return check_given_routes(graph, problem, proof, judge)
    if isinstance(problem, Routing) and isinstance(proof, InfeasibilityProof):
        check_no_routes(graph, problem, proof, judge)
        return None
    if isinstance(problem, PrizeCollecting) and isinstance(proof, PrizeProof):
        return check_prizes(graph, problem, proof, gap_only, judge)
    detail = f"a proof of kind {proof.kind} says nothing about a problem of kind {problem.kind}"
    raise RejectedError("claim", "problem.proof", detail)
