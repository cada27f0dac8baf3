"""atsp-verified certify"""

from typing import Any

import click

from atsp_verified import api
from atsp_verified.commands import shared
from atsp_verified.commands.problem_options import problem_options, read_problem, side_files
from atsp_verified.commands.progress import showing_progress
from atsp_verified.commands.reading import reading_options
from atsp_verified.commands.solve import target_gap_option
from atsp_verified.writers.geojson import places_of


@click.command()
@click.argument("file")
@click.argument("tour")
@shared.visit_once_option
@shared.exact_option
@shared.time_limit_option
@target_gap_option
@shared.certificate_option
@shared.legs_option
@shared.geojson_option
@shared.json_option
@click.option("--start", metavar="LABEL", help="Where the tour or path begins.")
@click.option("--end", metavar="LABEL", help="With --start or --open: where the path ends.")
@shared.open_option
@problem_options
@reading_options
def command(
    file: str,
    tour: str,
    visit_once: bool,
    exact: bool | None,
    time_limit: float | None,
    target_gap: str | None,
    certificate: str | None,
    legs: str | None,
    geojson: str | None,
    as_json: bool,
    start: str | None,
    end: str | None,
    open: bool,
    **options: Any,
) -> None:
    """Prove that anyone's tour is optimal, or prove its gap.

    TOUR is a TSPLIB or LKH tour file, or a plain list of the labels in FILE. For a routing
    problem, it is a CVRPLIB solution file.
    """
    shared.require_writable([certificate, legs, geojson], [file, tour, *side_files(options)])
    with showing_progress():
        instance, keywords = read_problem(file, answer=tour, **options)
        if geojson is not None:
            places_of(instance)  # fails now, and not after the work
        solution = api.certify(
            instance,
            tour,
            start=start,
            end=end,
            open=open,
            visit_once=visit_once,
            exact=exact,
            time_limit=time_limit,
            target_gap=target_gap,
            **keywords,
        )
    shared.deliver(solution, as_json, certificate=certificate, legs=legs, geojson=geojson)
