"""atsp-verified read"""

import json
from typing import Any

import click

from atsp_verified.commands import shared
from atsp_verified.commands.reading import reading_options
from atsp_verified.model.instance import Instance
from atsp_verified.readers import listed, read
from atsp_verified.writers.storage import write_atomically
from atsp_verified.writers.text import input_json, input_rows, rows
from invariants.export import instance_csv
from invariants.verdict import exact


@click.command()
@click.argument("file")
@click.option("--out", metavar="OUT", help="Write the instance as a plain from,to,cost list.")
@shared.json_option
@reading_options
def command(file: str, out: str | None, as_json: bool, **options: Any) -> None:
    """Say how FILE is read, and solve nothing."""
    shared.require_writable([out], [file, options["places"]])
    instance = read(file, **options)
    if out is not None:
        write_atomically(out, "".join(instance_csv(instance.graph)).encode())
    if as_json:
        print(json.dumps({"input": input_json(instance), "labels": instance.graph.labels}))
    else:
        first, *notes = input_rows(instance)
        print(rows([first, ("vertices", listed(instance.labels, 20)), *_more(instance), *notes]))


def _more(instance: Instance) -> list[tuple[str, str]]:
    """What a routing file adds, which a list of arcs cannot hold."""
    if instance.depot is None or instance.capacity is None:
        return []
    return [("depot", str(instance.labels[instance.depot])), ("capacity", exact(instance.capacity))]
