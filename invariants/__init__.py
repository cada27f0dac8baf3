"""The checker of atsp-verified: standard library only, exact, and independent of the solver."""

from invariants.certificate import Certificate
from invariants.claims import verify
from invariants.files import load
from invariants.judge import AtspError, CertificateError, MalformedError, RejectedError
from invariants.place import Inequality, Place
from invariants.verdict import Verdict

__all__ = [
    "AtspError",
    "Certificate",
    "CertificateError",
    "Inequality",
    "MalformedError",
    "Place",
    "RejectedError",
    "Verdict",
    "load",
    "verify",
]
