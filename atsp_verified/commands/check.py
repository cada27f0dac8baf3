"""atsp-verified check"""

import json
from typing import Any

import click

from atsp_verified.commands import lean, shared
from atsp_verified.commands.problem_options import problem_options, read_problem
from atsp_verified.commands.reading import reading_options
from atsp_verified.problems.matching import to_match
from atsp_verified.problems.posing import Request
from atsp_verified.writers.text import input_json, input_rows, rows, verdict_json
from invariants import RejectedError, Verdict, load
from invariants.claims import judge_decoded
from invariants.files import load_with_content
from invariants.judge import Judge

_UNASKED = (
    "the default problem is a tour that visits every vertex at least once, and its optimum may "
    "differ; --strict rejects a proof of another problem"
)
_CONFIRMED = "the proved checker accepts it too; it skips the derivation and the LP's optimality"
_UNTIED = {
    "stops": "the stops are the certificate's own; --stops compares them with yours",
    "prizes": "the penalties are the certificate's own; --penalties compares them with yours",
    "routing": "the depot, demands and capacity are the certificate's own; --demands, --capacity "
    "and --depot compare them with yours",
}


@click.command()
@click.argument("file")
@click.argument("cert")
@shared.json_option
@click.option("--start", metavar="LABEL", help="As for solve: where the walk begins.")
@click.option("--end", metavar="LABEL", help="As for solve: where the path ends.")
@shared.open_option
@click.option("--visit-once", is_flag=True, help="Demand a proof that forbids revisits.")
@click.option(
    "--strict", is_flag=True, help="Demand the problem that solve takes from these same options."
)
@click.option(
    "--lean", "with_lean", is_flag=True, help="Also run atsp-check, the checker proved in Lean."
)
@problem_options
@reading_options
def command(
    file: str,
    cert: str,
    as_json: bool,
    start: str | None,
    end: str | None,
    open: bool,
    visit_once: bool,
    strict: bool,
    with_lean: bool,
    **options: Any,
) -> None:
    """Check a certificate, and that it is about FILE.

    If you give an option that poses the problem, the certificate must match all such options. For
    example, with --start but without --visit-once, a visit-once certificate is rejected.

    If you give none, a proof of any problem on FILE is accepted, and the first line says so if it
    is not the default problem. --strict rejects such a proof. A routing file poses its own problem.
    """
    program = lean.find_program() if with_lean else None
    instance, keywords = read_problem(file, **options)
    request = Request(instance, start, end, visit_once, open=open, **keywords)
    try:
        certificate, content = load_with_content(cert) if program else (load(cert), b"")
        asked = request.posed()[0] if strict else request.expected()
        graph, problem = to_match(instance.graph, asked or request.posed()[0], certificate)
        verdict = judge_decoded(certificate, graph, Judge(), problem if asked else None)
    except RejectedError as error:
        if as_json:
            reason = {"step": error.step, "rule": error.rule, "detail": error.detail}
            print(json.dumps({"verified": False} | reason))
        raise
    if program:
        lean.confirm(program, content, certificate, verdict)
    unasked = certificate.claim.problem != problem
    notes = [*filter(None, [_UNTIED.get(verdict.kind)]), _UNASKED] if unasked else []
    if as_json:
        more = {"as_asked": not unasked, "notes": notes, "input": input_json(instance)}
        print(json.dumps(verdict_json(verdict) | more | {"lean": with_lean}))
    else:
        confirmed = [("lean", _CONFIRMED)] if with_lean else []
        entries = [*confirmed, *input_rows(instance), *(("note", note) for note in notes)]
        caveat = f" for what is NOT the default problem: {_difference(verdict)}" if unasked else ""
        print(f"ACCEPTED{caveat}\n{verdict}\n{rows(entries)}")


def _difference(verdict: Verdict) -> str:
    if verdict.kind == "visit-all":
        return "this proof forbids revisits" if verdict.visit_once else "this proof is about a path"
    others = {"stops": "chosen stops", "prizes": "prize collecting", "routing": "routing"}
    return f"this proof is about {others[verdict.kind]}"
