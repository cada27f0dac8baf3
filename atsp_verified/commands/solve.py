"""atsp-verified solve"""

from typing import Any, Literal

import click

from atsp_verified import api
from atsp_verified.commands import shared
from atsp_verified.commands.problem_options import problem_options, read_problem, side_files
from atsp_verified.commands.progress import showing_progress
from atsp_verified.commands.reading import reading_options
from atsp_verified.writers.geojson import places_of

target_gap_option = click.option(
    "--target-gap",
    metavar="G",
    help="Stop once the proved gap is at most G, such as 0.01 or 1%. With --exact, search until "
    "it is.",
)


@click.command()
@click.argument("file")
@shared.certificate_option
@click.option(
    "--tour",
    metavar="OUT",
    help="Write the walk as a TSPLIB tour file, of numbers. If OUT ends in .sol, "
    "write routes as a CVRPLIB solution.",
)
@shared.legs_option
@shared.geojson_option
@shared.json_option
@click.option("--start", metavar="LABEL", help="Begin at this vertex.")
@click.option("--end", metavar="LABEL", help="With --start or --open: find a path to this vertex.")
@shared.open_option
@shared.visit_once_option
@problem_options
@shared.exact_option
@click.option(
    "--no-improve",
    is_flag=True,
    help="Return the walk of the paper's algorithm, and search no more.",
)
@click.option(
    "--initial",
    metavar="TOUR",
    help="Start from this answer, a file as for certify, and keep it unless a strictly cheaper one "
    "is found.",
)
@shared.time_limit_option
@target_gap_option
@click.option(
    "--seed",
    type=int,
    default=0,
    metavar="N",
    help="The seed of the local search's random choices. The default is 0.",
)
@click.option(
    "--rounding",
    type=click.Choice(["vygen", "priced"]),
    default="vygen",
    help="The default, vygen, is the paper's algorithm and guarantees the ratio 14.696. The "
    "variant priced guarantees 12.32, and finds much the same walks.",
)
@click.option(
    "--alpha",
    metavar="A",
    help="The constant that sets the paper's guarantee, which for tours is just under 9 + A. It "
    "must be at least 5.8294, and the default is 5.853, or 5.834 with --rounding priced.",
)
@reading_options
def command(
    file: str,
    certificate: str | None,
    tour: str | None,
    legs: str | None,
    geojson: str | None,
    as_json: bool,
    start: str | None,
    end: str | None,
    open: bool,
    visit_once: bool,
    exact: bool | None,
    no_improve: bool,
    initial: str | None,
    time_limit: float | None,
    target_gap: str | None,
    seed: int,
    rounding: Literal["vygen", "priced"],
    alpha: str | None,
    **options: Any,
) -> None:
    """Find a tour or path, prove its gap, and check the proof.

    FILE is a matrix, an edge list, or a TSPLIB, DIMACS, GraphML or JSON file; - is standard input.
    With --demands and --capacity, or from a VRPLIB file, find routes for any number of vehicles.
    """
    shared.require_writable([certificate, tour, legs, geojson], [file, *side_files(options)])
    shared.require_writable([certificate, legs, geojson], [initial])  # but a tour may be renewed
    with shared.delivering_a_refutation(as_json, certificate), showing_progress():
        instance, keywords = read_problem(file, answer=initial, **options)
        if geojson is not None:
            places_of(instance)  # fails now, and not after the work
        solution = api.solve(
            instance,
            start=start,
            end=end,
            open=open,
            visit_once=visit_once,
            improve=not no_improve,
            exact=exact,
            rounding=rounding,
            alpha=alpha,
            seed=seed,
            initial=initial,
            time_limit=time_limit,
            target_gap=target_gap,
            **keywords,
        )
    shared.deliver(
        solution, as_json, certificate=certificate, tour=tour, legs=legs, geojson=geojson
    )
