"""Branch and cut with a certificate: proofs of optimality, of better bounds, of infeasibility."""

from atsp_verified.exact.demands import Demands
from atsp_verified.exact.driver import Searched, decide, prove, prove_routes
from atsp_verified.exact.formulation import Tours, routes_for, tours_for

__all__ = [
    "Demands",
    "Searched",
    "Tours",
    "decide",
    "prove",
    "prove_routes",
    "routes_for",
    "tours_for",
]
