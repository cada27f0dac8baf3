"""Options and steps that several commands have in common."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import click

from atsp_verified.errors import InputError
from atsp_verified.solution import ProvedInfeasibleError, Solution
from atsp_verified.writers.storage import suffix

Writer = Callable[[str], None]
Command = TypeVar("Command", bound=Callable[..., Any])

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
certificate_option = click.option(
    "--certificate",
    metavar="OUT",
    help="Write the proof to this file, gzipped if the name ends in .gz.",
)
legs_option = click.option(
    "--legs",
    metavar="OUT",
    help="Write each leg with its cost and the total: as CSV, or for Excel if OUT ends in .xlsx.",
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


class UndeliveredError(InputError):
    """The work is done, but some of its files could not be written. Each has a line in `args`."""


def deliver(
    solution: Solution,
    as_json: bool,
    *,
    certificate: str | None = None,
    tour: str | None = None,
    legs: str | None = None,
    geojson: str | None = None,
) -> None:
    """Write every file that can be written and print the summary. Only then fail, if one cannot."""
    failures = _write_each(
        (tour, solution.save_tour),
        (legs, solution.save_legs),
        (geojson, solution.save_geojson),
        (certificate, solution.save_certificate),  # last, since it takes the most memory
    )
    remarks = _misleading_names(*(None if path in failures else path for path in (tour, legs)))
    solution = replace(solution, _remarks=(*solution._remarks, *remarks))
    try:
        print(json.dumps(solution.to_dict()) if as_json else solution, flush=True)
    finally:  # a lost file matters more than a reader who went away
        if failures:
            raise UndeliveredError(*failures.values())


@contextmanager
def delivering_a_refutation(as_json: bool, certificate: str | None) -> Iterator[None]:
    """That there is no solution is an error, but its proof is a result."""
    try:
        yield
    except ProvedInfeasibleError as error:
        failures = _write_each((certificate, error.save_certificate))
        if as_json:
            print(json.dumps(error.verdict.to_dict()))
        if failures:
            raise UndeliveredError(str(error), *failures.values()) from None
        raise


def _write_each(*files: tuple[str | None, Writer]) -> dict[str, str]:
    """For each path that could not be written, why not."""
    failures = {}
    for path, write in files:
        if path is None:
            continue
        try:
            write(path)
        except InputError as error:
            failures[path] = str(error) if f"write {path}" in str(error) else f"{path}: {error}"
        except MemoryError:
            failures[path] = f"cannot write {path}: out of memory"
    return failures


def _misleading_names(tour: str | None, legs: str | None) -> Iterator[str]:
    if tour is not None:
        wrote = f"--tour wrote {tour} in TSPLIB's format, which numbers the vertices"
        if suffix(tour) in (".csv", ".tsv", ".xlsx"):
            yield f"{wrote}; --legs writes a table with the labels"
        if suffix(tour) == ".geojson":
            yield f"{wrote}; --geojson writes GeoJSON"
    if legs is not None and suffix(legs) in (".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".json"):
        yield f"--legs wrote {legs} as CSV; its only other format is a workbook, named .xlsx"
