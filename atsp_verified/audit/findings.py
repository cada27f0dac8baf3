"""A whole audit, and its two forms of output."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from atsp_verified.audit.errata import errata
from atsp_verified.audit.errata.erratum import Erratum
from atsp_verified.audit.obligation import Obligation
from atsp_verified.audit.results import RESULTS, Result
from atsp_verified.audit.solvers import Solver, installed_solvers
from atsp_verified.audit.verdicts import PROVED, Decision, decide

_SCOPE = (
    "This command has proved only the arithmetic, for all real values, and has not run Lean.\n"
    "The Lean proofs are in lean/Vygen and lean/Priced, and the written proofs in proofs_notes/."
)
_ERRATA_HEADINGS = {
    "correction": "Errata: corrections, which change something that the proof uses",
    "remark": "Errata: remarks, which leave the proof as it is",
}


@dataclass(frozen=True)
class Findings:
    solvers: Sequence[Solver]
    verdicts: Sequence[Decision]
    errata: Sequence[Erratum]
    only: Result | None = None

    @property
    def results(self) -> Sequence[Result]:
        return RESULTS if self.only is None else [self.only]

    @property
    def passed(self) -> bool:
        proved = all(verdict.status == PROVED for verdict in self.verdicts)
        return proved and all(erratum.demonstrated for erratum in self.errata)

    def about(self, result: Result) -> list[Decision]:
        return [verdict for verdict in self.verdicts if result.uses(verdict.obligation)]


def audit(obligations: Sequence[Obligation], only: Result | None = None) -> Findings:
    """With `only`, just that result and its errata are reported."""
    solvers = installed_solvers()
    shown = [erratum for erratum in errata() if only is None or erratum.name in only.errata]
    return Findings(solvers, [decide(each, solvers) for each in obligations], shown, only)


def as_object(findings: Findings) -> dict[str, object]:
    versions = {solver.name: solver.version for solver in findings.solvers}
    return {
        "passed": findings.passed,
        "solvers": {"cvc5": None} | versions,
        "results": [
            {
                "name": result.name,
                "statement": result.statement,
                "lean": result.lean,
                "caveat": result.caveat,
                "obligations": [verdict.obligation.name for verdict in findings.about(result)],
                "rules": result.rules,
            }
            for result in findings.results
        ],
        "rests_on": {result.name: result.rests_on for result in findings.results},
        "obligations": [
            {
                "name": verdict.obligation.name,
                "status": verdict.status,
                "reference": verdict.obligation.reference,
                "statement": verdict.obligation.statement,
                "stronger": verdict.obligation.stronger.statement,
                "counterexample": verdict.counterexample,
                "reason": verdict.reason,
            }
            for verdict in findings.verdicts
        ],
        "errata": [
            {
                "name": erratum.name,
                "status": _status(erratum),
                "reference": erratum.reference,
                "kind": erratum.kind,
                "statement": erratum.statement,
                "instance": erratum.instance,
                "facts": [fact._asdict() for fact in erratum.facts],
            }
            for erratum in findings.errata
        ],
    }


def as_text(findings: Findings) -> str:
    """The overview comes last, where a terminal leaves it in view."""
    sections = [
        [line for verdict in findings.verdicts for line in _verdict_lines(verdict)],
        *(_errata_lines(findings, kind) for kind in _ERRATA_HEADINGS),
        _result_lines(findings) if findings.only is None else _profile(findings, findings.only),
        _summary(findings),
    ]
    return "\n\n".join(filter(None, ("\n".join(lines) for lines in sections)))


def _proved(verdicts: Sequence[Decision]) -> str:
    return f"{sum(verdict.status == PROVED for verdict in verdicts)} of {len(verdicts)}"


def _status(erratum: Erratum) -> str:
    return "demonstrated" if erratum.demonstrated else "failed"


def _verdict_lines(verdict: Decision) -> Iterator[str]:
    obligation, proved = verdict.obligation, verdict.status == PROVED
    status = verdict.status if proved else verdict.status.upper()
    yield f"{status:<9} {obligation.reference:<13} {obligation.name}: {obligation.statement}"
    why = f'too strong: "{obligation.stronger.statement}" fails' if proved else verdict.reason
    values = ", ".join(f"{name} = {value}" for name, value in verdict.counterexample.items())
    yield f"{'':<10}{why}{f' at {values}' if values else ''}"


def _errata_lines(findings: Findings, kind: str) -> Iterator[str]:
    if chosen := [erratum for erratum in findings.errata if erratum.kind == kind]:
        yield _ERRATA_HEADINGS[kind]
    for erratum in chosen:
        yield from _erratum_lines(erratum)


def _erratum_lines(erratum: Erratum) -> Iterator[str]:
    status = _status(erratum) if erratum.demonstrated else _status(erratum).upper()
    yield f"{status:<13} {erratum.reference:<12} {erratum.name}: {erratum.statement}"
    yield f"    instance: {erratum.instance}"
    for fact in erratum.facts:
        yield f"    {'true: ' if fact.holds else 'FALSE:'} {fact.statement}"


def _result_lines(findings: Findings) -> Iterator[str]:
    row = "{:<16} {:<16} {:<12} {}".format
    yield row("Result", "Arithmetic", "On each run", "For all graphs")
    for result in RESULTS:
        verdicts = findings.about(result)
        arithmetic = f"{_proved(verdicts)} proved" if verdicts else "-"
        yield row(result.name, arithmetic, "checked" if result.rules else "-", result.proof)


def _profile(findings: Findings, result: Result) -> Iterator[str]:
    verdicts = findings.about(result)
    rows = {
        "for all graphs": result.proof,
        "arithmetic": f"{_proved(verdicts)} proved" if verdicts else "none of its own",
        "on each run": ", ".join(result.rules),
        "rests on": ", ".join(result.rests_on),
        "is used by": ", ".join(other.name for other in RESULTS if result.name in other.rests_on),
        "written proof": f"proofs_notes/{result.page}",
    }
    yield f"{result.name}: {result.statement}"
    yield from (f"{name:<16}{text}" for name, text in rows.items() if text)


def _summary(findings: Findings) -> Iterator[str]:
    if findings.only is not None and not findings.verdicts and not findings.errata:
        yield "It has no inequality or erratum of its own, so this command has proved nothing."
        return
    shown = sum(erratum.demonstrated for erratum in findings.errata)
    by = " and by ".join(f"{solver.name} {solver.version}" for solver in findings.solvers)
    yield (
        f"{'PASSED' if findings.passed else 'FAILED'}: {_proved(findings.verdicts)} "
        f"obligations proved by {by}; {shown} of {len(findings.errata)} errata demonstrated."
    )
    if all(solver.name != "cvc5" for solver in findings.solvers):
        yield "cvc5 is not installed, so no second solver has confirmed this (pip install cvc5)."
    if findings.passed:
        yield _SCOPE
