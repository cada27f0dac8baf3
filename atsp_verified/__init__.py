"""A constant-factor algorithm for the Asymmetric TSP whose every answer carries its proof.

The names below, those of `atsp_verified.paper` and `atsp_verified.strategies`, and those that
`invariants` exports are the public interface. All else may change.
"""

from atsp_verified.api import certify, check, networkx_method, solve
from atsp_verified.errors import InfeasibleError, InputError, NoSolutionFoundError

# As an attribute, the function hides the package of the same name. `from` still imports from that.
from atsp_verified.explain.explanation import Explanation, explain
from atsp_verified.model.control import Progress
from atsp_verified.model.instance import Instance
from atsp_verified.readers import read
from atsp_verified.solution import ProvedInfeasibleError, Solution
from atsp_verified.writers.answer import Leg
from invariants import AtspError, CertificateError, MalformedError, RejectedError, Verdict

__version__ = "0.1.0"

__all__ = [
    "AtspError",
    "CertificateError",
    "Explanation",
    "InfeasibleError",
    "InputError",
    "Instance",
    "Leg",
    "MalformedError",
    "NoSolutionFoundError",
    "Progress",
    "ProvedInfeasibleError",
    "RejectedError",
    "Solution",
    "Verdict",
    "certify",
    "check",
    "explain",
    "networkx_method",
    "read",
    "solve",
]
