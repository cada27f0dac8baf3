"""atsp-verified fuzz"""

import json
import math
import os
from typing import TYPE_CHECKING

import click

from atsp_verified import events
from atsp_verified.commands import shared
from atsp_verified.commands.progress import showing_progress
from atsp_verified.errors import InputError
from atsp_verified.writers.text import printable
from invariants.rules import RULES

if TYPE_CHECKING:
    from atsp_verified.fuzz.campaign import Outcome

_SECONDS = 60.0


@click.command()
@click.option(
    "--seconds",
    type=float,
    metavar="N",
    help="Stop after about N seconds. The default is 60, or no limit if you give --examples.",
)
@click.option("--examples", type=click.IntRange(min=1), metavar="N", help="Stop after N instances.")
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="The same seed gives the same instances. The default is 0.",
)
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Use N processes. The default is one for each core.",
)
@click.option(
    "--target",
    "targets",
    multiple=True,
    metavar="NAME",
    help="Test only this property, such as lemma_7 or tours. May be repeated.",
)
@click.option(
    "--steer",
    "rule",
    metavar="RULE",
    help="Seek instances that nearly break this inequality of the report. Needs --target.",
)
@click.option(
    "--out",
    metavar="FILE",
    help="Save a failing instance here, and not as fuzz-failure-SEED-NUMBER.json. With --steer "
    "and no failure, save the instance that came nearest.",
)
@click.option("--replay", metavar="FILE", help="Run a saved failure again, and nothing else.")
@shared.json_option
def command(
    seconds: float | None,
    examples: int | None,
    seed: int,
    jobs: int | None,
    targets: tuple[str, ...],
    rule: str | None,
    out: str | None,
    replay: str | None,
    as_json: bool,
) -> None:
    """Test the paper's results on random instances.

    The solver runs on each instance, and the checker judges its work. The report says how often
    the algorithm took each of its branches, and how near each inequality came to failing. If an
    instance fails, it is made as small as possible and saved, and the exit status is 1.
    """
    if seconds is not None and not 0 <= seconds < math.inf:
        raise InputError(f"--seconds: expected a number of at least 0, found {seconds}")
    if replay is not None and (
        seconds is not None or examples or targets or rule or out is not None
    ):
        raise InputError(
            "--replay cannot go with --seconds, --examples, --target, --steer or --out"
        )
    if rule is not None and rule not in RULES:
        raise InputError(
            f"--steer: expected an inequality such as 'step2.index(10)'; found {rule!r}"
        )
    if rule is not None and not targets:
        raise InputError("--steer needs --target, for example --target theorem_8")
    if out is not None:
        shared.require_writable([out], [])

    from atsp_verified.fuzz import campaign, saved
    from atsp_verified.fuzz.registry import TARGETS

    if replay is not None:
        name, case = saved.load(replay)
        try:
            outcome = campaign.replay(name, case)
        except InputError as error:
            raise InputError(f"cannot replay {replay}: it is no case of {name}: {error}") from None
        return _conclude(outcome, None, None, as_json)
    for name in targets:
        if name not in TARGETS:
            raise InputError(f"--target: expected one of {', '.join(TARGETS)}; found {name!r}")
    with showing_progress(), events.stage("fuzz"):
        outcome = campaign.run_campaign(
            targets or list(TARGETS),
            seed,
            examples=examples,
            seconds=_SECONDS if seconds is None and examples is None else seconds,
            jobs=jobs or _cores(),
            rule=rule,
            on_progress=events.progress,
        )
    saved_as = None
    if outcome.failure is not None:
        saved_as = out or f"fuzz-failure-{seed}-{outcome.number}.json"
        try:
            saved.save(outcome.failure, saved_as)
        except InputError as error:  # the report still shows the case, and it is still a failure
            click.echo(printable(f"error: {error}"), err=True)
            saved_as = None
    elif rule is not None and not outcome.interrupted:
        if outcome.nearest is None:
            raise InputError(f"--steer: no instance of {', '.join(targets)} had a margin in {rule}")
        if out is not None:
            saved.save(outcome.nearest, out)
    return _conclude(outcome, seed, saved_as, as_json)


def _conclude(outcome: "Outcome", seed: int | None, saved_as: str | None, as_json: bool) -> None:
    from atsp_verified.fuzz.report import report_json, report_text

    report = report_json(outcome, seed, saved_as)
    print(json.dumps(report) if as_json else "\n".join(map(printable, report_text(report))))
    if outcome.failure is not None:
        raise SystemExit(1)
    if outcome.interrupted:
        raise KeyboardInterrupt


def _cores() -> int:
    """Those that this process may use, which can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
