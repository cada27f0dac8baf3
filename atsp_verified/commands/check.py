"""atsp-verified check"""

import json
import sys
from typing import Any

import click

from atsp_verified.commands import lean, shared
from atsp_verified.commands.problem_options import problem_options, read_problem
from atsp_verified.commands.reading import reading_options
from atsp_verified.errors import InputError
from atsp_verified.problems.posing import Request
from atsp_verified.writers.text import input_json, input_rows, rows
from invariants import RejectedError
from invariants.certificate import OpenPath, Problem, Routing, VisitAll, VisitStops
from invariants.claims import judge_decoded
from invariants.files import load_with_content
from invariants.judge import Judge
from invariants.problems.statement import is_same_problem, kind_of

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
    """Check a certificate, and that it is about FILE. Either may be - for standard input.

    If you give an option that poses the problem, the certificate must match all such options. For
    example, with --start but without --visit-once, a visit-once certificate is rejected.

    If you give none, a proof of any problem on FILE is accepted, and the first line says so if it
    is not the default problem. --strict rejects such a proof. A routing file poses its own problem.
    """
    if file == cert == "-":
        raise InputError("FILE and CERT cannot both come from standard input")
    program = lean.find_program() if with_lean else None
    instance, keywords = read_problem(file, **options)
    request = Request(instance, start, end, visit_once, open=open, **keywords)
    try:
        certificate, content = load_with_content(sys.stdin.buffer if cert == "-" else cert)
        content = content if program else b""  # it may be large
        asked = request.posed()[0] if strict else request.expected()
        verdict = judge_decoded(certificate, instance.graph, Judge(), asked)
    except RejectedError as error:
        if as_json:
            print(json.dumps(error.to_dict()))
        raise
    if program:
        lean.confirm(program, content, certificate, verdict)
    proved = certificate.claim.problem
    unasked = asked is None and not is_same_problem(
        certificate.instance, proved, instance.graph, request.posed()[0]
    )
    notes = [*filter(None, [_UNTIED.get(verdict.kind)]), _UNASKED] if unasked else []
    if as_json:
        more = {"as_asked": not unasked, "notes": notes, "input": input_json(instance)}
        print(json.dumps(verdict.to_dict() | more | {"lean": with_lean}))
    else:
        confirmed = [("lean", _CONFIRMED)] if with_lean else []
        entries = [*confirmed, *input_rows(instance), *(("note", note) for note in notes)]
        caveat = f" for what is NOT the default problem: {_difference(proved)}" if unasked else ""
        print(f"ACCEPTED{caveat}\n{verdict}\n{rows(entries)}")


def _difference(problem: Problem) -> str:
    """Each way in which the problem is not a tour through all vertices, with revisits."""
    between = isinstance(problem, VisitAll | VisitStops) and problem.ends is not None
    path = "a path" if between or isinstance(problem, OpenPath) else None
    others = {"stops": "chosen stops", "prizes": "prize collecting", "routing": "routing"}
    subject = " through ".join(filter(None, [path, others.get(kind_of(problem))]))
    once = isinstance(problem, VisitAll | OpenPath | Routing) and problem.once
    parts = [f"is about {subject}" if subject else "", "forbids revisits" if once else ""]
    return "this proof " + " and ".join(filter(None, parts))
