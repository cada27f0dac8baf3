"""Options and steps that several commands have in common."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from atsp_verified.errors import InputError
from atsp_verified.solution import Solution

Command = TypeVar("Command", bound=Callable[..., Any])

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
certificate_option = click.option(
    "--certificate",
    metavar="OUT",
    help="Write the proof to this file, gzipped if the name ends in .gz.",
)
legs_option = click.option(
    "--legs", metavar="OUT", help="Write the answer as CSV: each leg, its cost, and the total."
)
geojson_option = click.option(
    "--geojson",
    metavar="OUT",
    help="Write the answer for a map. The input must have longitudes and latitudes.",
)
exact_option = click.option(
    "--exact/--no-exact",
    default=None,
    help="Search until the optimum is proved, or do not search for that proof. With neither, "
    "search for a few seconds' worth of work.",
)
open_option = click.option(
    "--open",
    is_flag=True,
    help="A path, not a tour. It may begin anywhere unless --start is given, and end anywhere "
    "unless --end is given.",
)
time_limit_option = click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    help="Stop searching after this long, with the best answer and bound so far. The LP, the "
    "rounding, one quick improvement and the check always finish.",
)
visit_once_option = click.option(
    "--visit-once",
    is_flag=True,
    help="Visit each vertex exactly once, as TSPLIB does; in routing, each customer. The gap is "
    "still proved, but the paper's guarantee does not apply.",
)


def require_writable(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Fail before the work, not after it; and let no output replace an input or another output."""
    taken = [os.path.realpath(path) for path in inputs if path not in (None, "-") and path]
    for path in (path for path in outputs if path is not None):
        target = Path(os.path.realpath(path))
        if path == "-":
            raise InputError("cannot write to -: standard output is for the result, so name a file")
        if os.path.isdir(target):
            raise InputError(f"cannot write {path!r}: it is a folder")
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            continue
        if str(target) in taken:
            raise InputError(f"cannot write {path}: the command uses that file already")
        if not os.path.isdir(target.parent):
            raise InputError(f"cannot write {path}: its folder does not exist")
        if not os.access(target.parent, os.W_OK):
            raise InputError(f"cannot write {path}: its folder is read-only")
        taken.append(str(target))


def save(
    solution: Solution, certificate: str | None, legs: str | None, geojson: str | None
) -> None:
    """Write the files that were asked for."""
    if certificate is not None:
        solution.save_certificate(certificate)
    if legs is not None:
        solution.save_legs(legs)
    if geojson is not None:
        solution.save_geojson(geojson)


def print_solution(solution: Solution, as_json: bool) -> None:
    print(json.dumps(solution.to_dict()) if as_json else solution)
