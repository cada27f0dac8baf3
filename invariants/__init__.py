"""The checker of atsp-verified: standard library only, exact, and independent of the solver."""

import sys

# Any Python can read these lines. A crash would give the status 1, which means "rejected".
if sys.version_info < (3, 11):  # noqa: UP036
    _TOO_OLD = "the checker needs Python 3.11 or later, and this is " + sys.version.split()[0]
    if sys.argv[:1] not in (["-m"], ["-c"]):  # how Python 3 and 2 show that -m is at work
        raise ImportError(_TOO_OLD)
    sys.stderr.write("UNUSABLE: " + _TOO_OLD + "\n")
    sys.exit(2)

from invariants.certificate import Certificate
from invariants.claims import verify
from invariants.files import load
from invariants.judge import AtspError, CertificateError, MalformedError, RejectedError
from invariants.place import Inequality, Place
from invariants.steps.certificate import StepCertificate
from invariants.steps.verdict import StepVerdict, verify_step
from invariants.verdict import Verdict

__all__ = [
    "AtspError",
    "Certificate",
    "CertificateError",
    "Inequality",
    "MalformedError",
    "Place",
    "RejectedError",
    "StepCertificate",
    "StepVerdict",
    "Verdict",
    "load",
    "verify",
    "verify_step",
]
