"""atsp-verified explain"""

import json
import sys

import click

from atsp_verified.commands import shared
from atsp_verified.explain.explanation import explain


@click.command()
@click.argument("cert")
@click.option(
    "--html", metavar="OUT", help="Also write a web page that shows the proof step by step."
)
@shared.json_option
def command(cert: str, html: str | None, as_json: bool) -> None:
    """Check a certificate, and show the steps of its proof.

    CERT is a file from "solve --certificate", or a saved step of atsp_verified.paper; - is standard
    input. The report shows how the lower bound, the cost and the guarantee fit together, and how
    near each inequality came to failing. With --json it lists every inequality, with its two sides
    and its place. A rejected certificate is shown up to the step that fails, and the exit status is
    then 1.
    """
    shared.require_writable([html], [cert])
    explanation = explain(sys.stdin.buffer if cert == "-" else cert)
    if html is not None:
        explanation.save_html(html)
    print(json.dumps(explanation.to_dict()) if as_json else explanation)
    if explanation.rejection is not None:
        raise explanation.rejection
