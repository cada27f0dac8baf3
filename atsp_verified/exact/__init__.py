"""Branch and cut with a certificate: proofs of optimality, of better bounds, of infeasibility."""

from atsp_verified.exact.demands import Demands
from atsp_verified.exact.driver import Searched, decide, prove, prove_routes

__all__ = ["Demands", "Searched", "decide", "prove", "prove_routes"]
