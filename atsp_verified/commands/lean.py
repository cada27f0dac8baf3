"""The second opinion of `check --lean`: the program atsp-check, whose acceptance is a theorem."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from typing import Any

from atsp_verified.errors import InputError
from invariants import Certificate, Verdict
from invariants.certificate import Amount, OpenPath, Problem, Routing, VisitAll, VisitStops

BUILT = Path(__file__).parents[2] / "lean" / ".lake" / "build" / "bin"


class DisagreementError(Exception):
    """Only one checker accepts, or their verdicts differ. One of them has a fault."""


def find_program() -> str:
    """On the path, or else where lake builds it in a checkout."""
    program = shutil.which("atsp-check") or shutil.which("atsp-check", path=BUILT)
    if program is None:
        raise InputError(
            "--lean needs the program atsp-check: with Lean installed, run `lake build atsp-check` "
            "in the folder lean/ of a checkout, and put lean/.lake/build/bin on the PATH"
        )
    return program


def confirm(program: str, content: bytes, certificate: Certificate, verdict: Verdict) -> None:
    """Raise unless the program, too, finds the verdict that Python has found in these bytes."""
    try:
        done = subprocess.run([program, "--json", "-"], input=content, capture_output=True)
    except OSError as error:
        raise InputError(f"cannot run {program}: {error.strerror}") from None
    if done.returncode != 0:
        reason = done.stderr.decode(errors="replace").strip()
        raise DisagreementError(
            f"Python accepts, but {program} ends with status {done.returncode}: {reason}"
        )
    found = json.loads(done.stdout)
    for key, value in in_lean_terms(certificate, verdict).items():
        if found.get(key) != value:
            raise DisagreementError(f"{key} is {value} in Python, but {found.get(key)} in Lean")


def in_lean_terms(certificate: Certificate, verdict: Verdict) -> dict[str, Any]:
    """What `atsp-check --json` must print for this verdict, apart from `not_checked`."""

    def text(number: Fraction | None) -> str | None:
        return None if number is None else str(number)

    return {
        "vertices": len(certificate.instance.rows),
        "kind": verdict.kind,
        "once": verdict.visit_once,
        **_question(certificate.claim.problem),
        "infeasible": verdict.infeasible,
        "cost": text(verdict.cost),
        "lower_bound": text(verdict.lower_bound),
        "best_bound": text(verdict.best_bound),
        "ratio": text(verdict.guarantee),
        "optimal": verdict.optimal,
    }


def _question(problem: Problem) -> dict[str, Any]:
    """The two checkers must also have read the same problem."""
    if isinstance(problem, VisitAll | VisitStops | OpenPath):
        ends = (problem.start, problem.end) if isinstance(problem, OpenPath) else problem.ends
        stops = None if isinstance(problem, VisitAll) else problem.stops
        return {"ends": ends and list(ends)} | ({} if stops is None else {"stops": list(stops)})

    def listed(amounts: tuple[Amount, ...]) -> list[list[object]]:
        return [[v, str(Fraction(amount, problem.denominator))] for v, amount in amounts]

    if isinstance(problem, Routing):
        capacity = str(Fraction(problem.capacity, problem.denominator))
        loads = {"capacity": capacity, "demands": listed(problem.demands)}
        return {"ends": None, "depot": problem.depot} | loads
    return {"ends": None, "root": problem.root, "penalties": listed(problem.penalties)}
