"""Branch and cut with a certificate: proofs of optimality, of better bounds, of infeasibility."""

from atsp_verified.exact.driver import Searched, decide, prove, prove_routes
from atsp_verified.exact.rows import Demands

__all__ = ["Demands", "Searched", "decide", "prove", "prove_routes"]
