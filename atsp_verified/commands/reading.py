"""The options that say how to read the input."""

import click

from atsp_verified.commands.shared import Command
from atsp_verified.readers import FORMATS

_READING = (
    click.option(
        "--format",
        type=click.Choice(FORMATS, case_sensitive=False),
        metavar="NAME",
        help=f"Read FILE in this format, if the detected one is wrong: {', '.join(FORMATS)}.",
    ),
    click.option(
        "--weight",
        metavar="NAME",
        help="The column, attribute or table that holds the costs, if FILE has several.",
    ),
    click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The decimal mark, for numbers such as 1,234 that could have either.",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        help="The text encoding, such as cp1250. Unicode and Windows-1252 are detected.",
    ),
    click.option("--sheet", metavar="NAME", help="The sheet to read, if FILE is a workbook."),
    click.option(
        "--cells",
        metavar="B2:F6",
        help="The block of a table that holds the matrix. The row above it and the column to its "
        "left are the names, if there are any.",
    ),
    click.option(
        "--from",
        "tail",
        metavar="COL",
        help="The column of an edge list that arcs start from. For a matrix: rows or columns.",
    ),
    click.option("--to", "head", metavar="COL", help="The column that arcs lead to."),
    click.option(
        "--two-way", is_flag=True, help="A cost given in one direction only holds both ways."
    ),
    click.option(
        "--no-arc",
        multiple=True,
        metavar="VALUE",
        help="This value, such as 0 or -1, marks a missing arc. May be repeated.",
    ),
    click.option(
        "--largest-part",
        is_flag=True,
        help="Keep only the largest part in which every vertex can reach every other.",
    ),
    click.option(
        "--places",
        metavar="FILE",
        help="A list of places that gives the vertices their coordinates. The costs stay.",
    ),
)


def reading_options(command: Command) -> Command:
    """The keywords of `read`, so that all commands read alike."""
    for option in reversed(_READING):
        command = option(command)
    return command
