"""Check a certificate against the instance inside it, or a saved step against its pair.

The exit status is 0 if it is accepted, 1 if it is rejected, and 2 if it cannot be used.
"""

import argparse
import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

from invariants.certificate import Certificate, Graph
from invariants.claims import judge_decoded
from invariants.export import save_instance
from invariants.files import load
from invariants.judge import Judge, MalformedError, RejectedError
from invariants.steps.certificate import StepCertificate
from invariants.steps.pair import check_laminar, graph_of
from invariants.steps.verdict import StepVerdict, judge_step
from invariants.verdict import Verdict


def main(arguments: Sequence[str] | None = None, name: str = "python -m invariants") -> int:
    options = _parser(name).parse_args(arguments)
    try:
        status, report = 0, _accepted(options.certificate, options.instance, options.json)
    except RejectedError as error:
        _complain(f"REJECTED {error}")
        status, report = 1, json.dumps(error.to_dict()) if options.json else ""
    except (MalformedError, OSError) as error:
        _complain(f"UNUSABLE: {error}")
        return 2
    except MemoryError:
        _complain("UNUSABLE: checking it needs more memory than there is")
        return 2
    except Exception as error:  # a crash must never look like a verdict
        _complain(f"INTERNAL ERROR, nothing is proved: {error!r}")
        return 3
    try:
        if report:
            _say(report, "stdout")
    except BrokenPipeError:  # a traceback would end in status 1, which means "rejected"
        return status or 141
    except OSError as error:
        _complain(f"UNUSABLE: cannot write the verdict: {error.strerror}")
        return status or 2
    return status


def _parser(name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=name, description=__doc__)
    parser.add_argument("certificate", help="a JSON certificate, gzipped or not; - reads stdin")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--instance",
        metavar="OUT",
        help="if it is accepted, write its instance to this file, as CSV with from,to,cost",
    )
    return parser


def _accepted(path: str, out: str | None, as_json: bool) -> str:
    if path == "-" and sys.stdin is None:
        raise OSError("standard input is closed")
    certificate = load(sys.stdin.buffer if path == "-" else path)
    verdict: Verdict | StepVerdict
    if isinstance(certificate, StepCertificate):
        subject, verdict = "pair", judge_step(certificate, Judge())
    else:
        subject, verdict = "instance", judge_decoded(certificate, None, Judge())
    if out is not None:
        save_instance(_graph(certificate), out, spare=path)
    if as_json:
        return json.dumps(verdict.to_dict())
    return f"ACCEPTED, for the {subject} inside the certificate\n{verdict}"


def _graph(certificate: Certificate | StepCertificate) -> Graph:
    if isinstance(certificate, StepCertificate):
        return graph_of(certificate.pair, check_laminar(certificate.pair, Judge()))
    return certificate.instance


def _complain(text: str) -> None:
    with suppress(OSError):  # the status must not depend on whether anyone listens
        _say(text, "stderr")


def _say(text: str, name: Literal["stdout", "stderr"]) -> None:
    try:
        if (stream := getattr(sys, name)) is not None:  # `print` would take None for stdout
            print(text.encode("ascii", "backslashreplace").decode(), file=stream, flush=True)
    except OSError:
        setattr(sys, name, None)  # or Python would try to flush it again on leaving
        raise


if __name__ == "__main__":
    sys.exit(main())
