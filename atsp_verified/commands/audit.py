"""atsp-verified audit"""

import json
import signal

import click

from atsp_verified.commands import shared

_STOPS = (signal.SIGINT, signal.SIGTERM)


@click.command(short_help="Say what supports each result of the paper, and prove its inequalities.")
@click.argument("result", nargs=-1, metavar="[RESULT]")
@shared.json_option
@click.option(
    "--export",
    "folder",
    metavar="DIR",
    help="Also write each question for z3 into this folder, as an SMT-LIB file that other solvers "
    "can read.",
)
def command(result: tuple[str, ...], as_json: bool, folder: str | None) -> None:
    """Say what supports each result of the paper, and prove its inequalities.

    The paper is Jens Vygen's "Better approximation guarantee for Asymmetric TSP". The solver z3
    proves its inequalities for all real values, and an example shows each place where the paper
    needs a correction. The report ends with a line for each lemma and theorem, which says whether
    it is proved in Lean.

    With a RESULT such as lemma-6, theorem-8 or paths, only that one is audited, and the report says
    what it rests on.

    The command needs no input, and does not run Lean. The exit status is 1 if anything fails.
    """
    # A signal must end the process. z3's bindings swallow a KeyboardInterrupt, or disguise it, and
    # no handler in Python runs while a solver is at work.
    handlers = {stop: signal.signal(stop, signal.SIG_DFL) for stop in _STOPS}
    try:
        _audit(" ".join(result) if result else None, as_json, folder)
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)


def _audit(name: str | None, as_json: bool, folder: str | None) -> None:
    # Imported here, so that the other commands do not wait for z3.
    from atsp_verified.audit.export import export
    from atsp_verified.audit.findings import as_object, as_text, audit
    from atsp_verified.audit.obligations import catalogue
    from atsp_verified.audit.results import result_named

    only = None if name is None else result_named(name)
    obligations = [each for each in catalogue() if only is None or only.uses(each)]
    if folder is not None:
        export(obligations, folder)
    findings = audit(obligations, only)
    print(json.dumps(as_object(findings)) if as_json else as_text(findings))
    if not findings.passed:
        raise SystemExit(1)
