"""What a run of `fuzz` has exercised, for people and as JSON."""

import json
import shlex
from collections.abc import Iterable, Sequence
from typing import Any

from atsp_verified.fuzz.campaign import Outcome
from atsp_verified.fuzz.registry import BRANCHES
from atsp_verified.fuzz.saved import as_json
from invariants.rules import RULES


def report_json(outcome: Outcome, seed: int | None, saved_as: str | None) -> dict[str, Any]:
    tally, failure = outcome.tally, outcome.failure
    return {
        "seed": seed,
        "instances": tally.instances.total(),
        "cpu_seconds": round(outcome.cpu_seconds, 1),
        "interrupted": outcome.interrupted,
        "targets": dict(sorted(tally.instances.items())),
        "branches": {name: tally.branches[name] for name in sorted({*BRANCHES, *tally.branches})},
        "inequalities": {
            rule: {"checked": tally.inequalities[rule], "least_margin": tally.margins[rule]}
            for rule in RULES
            if rule in tally.margins
        },
        "notes": list(outcome.notes),
        "failure": failure and as_json(failure) | {"number": outcome.number, "file": saved_as},
    }


def report_text(report: dict[str, Any]) -> list[str]:
    """The lines to print. The verdict comes last, where a terminal shows it."""
    inequalities = (
        (rule, f"{entry['checked']:,}", _percent(entry["least_margin"]))
        for rule, entry in report["inequalities"].items()
    )
    lines = [
        *_table(("target", "accepted"), _counts(report["targets"])),
        *_table(("branch", "ran"), _counts(report["branches"])),
        *_table(("inequality", "checked", "least margin"), inequalities),
        *(f"note: {note}" for note in report["notes"]),
    ]
    origin = "a saved case" if report["seed"] is None else f"seed {report['seed']}"
    accepted = f"{report['instances']:,} accepted from {origin}, {report['cpu_seconds']} s of CPU"
    if (failure := report["failure"]) is None:
        return [*lines, f"{'INTERRUPTED' if report['interrupted'] else 'PASSED'}: {accepted}"]
    lines += [f"FAILED: {failure['target']}, after {accepted}", failure["reason"]]
    lines.append(json.dumps(failure["case"]))
    if failure["file"] is not None:
        lines.append(f"to run it again: atsp-verified fuzz --replay {shlex.quote(failure['file'])}")
    return lines


def _counts(counts: dict[str, int]) -> list[tuple[str, str]]:
    return [(name, f"{count:,}") for name, count in counts.items()]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    lines = [f"{name:<28}" + "".join(f"{c:>14}" for c in cells) for name, *cells in [header, *rows]]
    return [*lines, ""]


def _percent(margin: float) -> str:
    return f"{100 * margin:.3g}%" if margin else "tight"
