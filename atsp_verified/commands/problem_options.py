"""The options by which the commands name chosen stops, prize collecting or routing."""

from collections.abc import Sequence
from typing import Any

import click

from atsp_verified.commands.shared import Command
from atsp_verified.model.instance import Instance
from atsp_verified.readers import Inputs, TypedStops
from atsp_verified.readers.basics.out_of_scope import OPTIONS, refuse_option


def _refuse(context: click.Context, option: click.Parameter, value: object) -> None:
    if value is not None:
        refuse_option(str(option.name), option.opts[0])


_PROBLEM = (
    click.option(
        "--stops",
        multiple=True,
        metavar="A,B,C",
        help="Only these vertices must be visited; the walk may pass through others. May be "
        "repeated.",
    ),
    click.option(
        "--stops-file", metavar="FILE", help="Read the stops from a file, with one on each line."
    ),
    click.option(
        "--penalties",
        metavar="FILE",
        help="Allow vertices to be skipped, at a price. Each line of the file has a label and the "
        "penalty for skipping it. Needs --start, where the tour begins.",
    ),
    click.option(
        "--demands",
        metavar="FILE",
        help="Serve customers from a depot, with any number of vehicles. Each line of the file "
        "has a customer's label and its demand. Needs --capacity.",
    ),
    click.option("--capacity", metavar="Q", help="The load that one vehicle can carry."),
    click.option(
        "--depot",
        metavar="LABEL",
        help="Where the routes begin and end. The default is --start, or else the first vertex.",
    ),
    *(
        click.option(
            f"--{name.replace('_', '-')}",
            hidden=True,
            is_flag=False,
            flag_value="",
            expose_value=False,
            callback=_refuse,
        )
        for name in OPTIONS
    ),
)


def problem_options(command: Command) -> Command:
    for option in reversed(_PROBLEM):
        command = option(command)
    return command


def side_files(options: dict[str, Any]) -> list[str | None]:
    return [options.get(name) for name in ("stops_file", "penalties", "demands", "places")]


def read_problem(
    file: str,
    *,
    stops: Sequence[str] = (),
    stops_file: str | None = None,
    depot: str | None = None,
    **options: Any,
) -> tuple[Instance, dict[str, Any]]:
    """The instance with the notes on all files, and these options for the Python interface.

    If `answer` names a file, the keywords say how that is to be read.
    """
    typed = TypedStops(stops, stops_file) if stops or stops_file is not None else None
    given = Inputs(file, stops=typed, **options)
    keywords = {
        name: getattr(given, name) for name in ("stops", "penalties", "demands", "capacity")
    }
    keywords["depot"] = depot
    if options.get("answer") is not None:
        keywords["encoding"] = options["encoding"]
    return given.instance, {name: value for name, value in keywords.items() if value is not None}
