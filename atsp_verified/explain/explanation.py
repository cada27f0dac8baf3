"""`explain`, as Python calls it."""

import os
from html import escape
from pathlib import Path
from typing import Any, Protocol, runtime_checkable

from atsp_verified.errors import InputError
from atsp_verified.explain.evidence import Evidence, examine
from atsp_verified.explain.plain_data import as_data
from atsp_verified.explain.plain_text import report
from atsp_verified.explain.single_step import StepEvidence, examine_step
from atsp_verified.solution import Solution
from atsp_verified.writers.storage import PathLike, write_atomically
from invariants import (
    Certificate,
    Inequality,
    RejectedError,
    StepCertificate,
    StepVerdict,
    Verdict,
    load,
)
from invariants.codec import decode, encode
from invariants.files import Source
from invariants.steps.certificate import decode_step


class Explanation:
    """What `explain` returns. `print` shows it as text, and a notebook shows it as a page."""

    def __init__(self, evidence: Evidence | StepEvidence, title: str) -> None:
        self._evidence, self._title = evidence, title

    @property
    def verdict(self) -> Verdict | None:
        """What the certificate proves about the instance inside it, or None if it is rejected.

        It is None for a single step too, which proves nothing about an answer.
        """
        outcome = self._evidence.outcome
        return outcome if isinstance(outcome, Verdict) else None

    @property
    def step_verdict(self) -> StepVerdict | None:
        """What the accepted certificate of a single step proves. For any other, None."""
        outcome = self._evidence.outcome
        return outcome if isinstance(outcome, StepVerdict) else None

    @property
    def rejection(self) -> RejectedError | None:
        """The error that `check` would raise, or None if the certificate is accepted."""
        outcome = self._evidence.outcome
        return outcome if isinstance(outcome, RejectedError) else None

    @property
    def inequalities(self) -> tuple[Inequality, ...]:
        """Every inequality that the checker decided, in order, and with costs in the input's units.

        Each has a `rule`, the exact sides `left` and `right`, a `place`, and `holds`.
        Only the last one of a rejected certificate can be false.
        """
        cases = self._evidence.comparisons
        return tuple(Inequality(c.rule, c.left, c.right, c.place, c.strict) for c in cases)

    def to_dict(self) -> dict[str, Any]:
        """What `explain --json` prints."""
        return as_data(self._evidence)

    def html(self) -> str:
        """The whole web page. It needs no network and no other file."""
        from atsp_verified.explain.page import page  # the layout needs NumPy and SciPy

        return page(self._evidence, self._title)

    def save_html(self, path: PathLike) -> None:
        """Write the page."""
        write_atomically(path, self.html().encode())

    def __str__(self) -> str:
        return report(self._evidence)

    def __repr__(self) -> str:
        return f"<Explanation: {'accepted' if self.rejection is None else 'REJECTED'}>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{escape(self.html())}" sandbox="allow-scripts" title="The proof" '
            'style="width: 100%; height: 720px; border: 0"></iframe>'
        )


@runtime_checkable
class Certified(Protocol):
    """A solution, a `ProvedInfeasibleError`, or a result of `atsp_verified.paper`."""

    @property
    def certificate(self) -> Certificate | StepCertificate | None: ...


def explain(certificate: Certified | Certificate | StepCertificate | Source) -> Explanation:
    """Run the checker on a certificate, and show each step of its proof.

    A rejected certificate is shown up to the step that fails, and raises no error. To find out
    whether a certificate is valid and about your input, call `check`.

    Parameters
    ----------
    certificate
        A solution, its `certificate`, or a certificate file: its path, its bytes or a stream.
        Or a state, cover, step, run or tour of `atsp_verified.paper`, in any of these forms.

    Returns
    -------
    Explanation
        Print it, let a notebook display it, or call its `save_html`.

    Raises
    ------
    MalformedError
        If this is no certificate at all.

    Examples
    --------
    >>> explanation = explain("examples/lecture.certificate.json")
    >>> print(explanation)  # doctest: +ELLIPSIS
    ACCEPTED, for the instance inside the certificate
    cost         168
    ...

    References
    ----------
    docs/tutorial.md follows one proof through the page.
    """
    if isinstance(certificate, str | os.PathLike):
        return _explained(load(certificate), Path(certificate).name)
    if isinstance(certificate, Solution):
        return _explained(certificate.certificate, certificate.instance.name or "solution")
    if isinstance(certificate, Certified):
        if certificate.certificate is None:
            raise InputError("this what-if has left the paper's rules, so it has no certificate")
        return explain(certificate.certificate)
    # One built in memory has not met the strict reader yet, on which the rules rely.
    if isinstance(certificate, Certificate):
        return _explained(decode(encode(certificate)))
    if isinstance(certificate, StepCertificate):
        return _explained(decode_step(encode(certificate)))
    if isinstance(certificate, bytes | bytearray | memoryview) or hasattr(certificate, "read"):
        return _explained(load(certificate))
    found = type(certificate).__name__
    expected = "a solution, a step, a certificate, a path, bytes or a binary stream"
    raise InputError(f"expected {expected}, found {found}")


def _explained(decoded: Certificate | StepCertificate, title: str = "certificate") -> Explanation:
    if isinstance(decoded, StepCertificate):
        return Explanation(examine_step(decoded), title)
    return Explanation(examine(decoded), title)
