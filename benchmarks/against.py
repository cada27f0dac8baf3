"""python -m benchmarks.against CHECKOUT: our CPU time as a share of another version's."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import click
import numpy as np

from benchmarks import families, report
from benchmarks.cases import costs_in, data_option, is_chosen
from benchmarks.command import HERE, measure_command, write_tsplib
from benchmarks.tsplib import files_in

# It runs in either checkout, and so uses only the released interface.
_WARM = """
import json, sys, time
import numpy as np
from atsp_verified import solve
from benchmarks.families import stacker_crane
solve(stacker_crane(100), exact=False), solve(stacker_crane(36))
for file in sys.argv[2:]:
    costs, began = np.load(file), time.process_time()
    proved = solve(costs, **json.loads(sys.argv[1])).optimal
    print(json.dumps({"seconds": time.process_time() - began, "proved": proved}))
"""
_COLUMNS = ("case", "their s", "our s", "share", "they proved", "we proved")


class Group(NamedTuple):
    name: str
    tables: list[Any]
    summary: Callable[[list[float]], float] = sum
    exact: bool | None = None


@click.command(context_settings={"show_default": True})
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@data_option
@click.option("--only", default="*", help="Only cases with such names, as in 'rbg,crane-*'.")
@click.option("--numberings", default=3, help="Of each instance. They can change its time a lot.")
@click.option("--visit-once/--revisits", "once", default=True)
def main(checkout: Path, data: Path | None, only: str, numberings: int, once: bool) -> None:
    """Time both versions in turn, with the check, and print the mean over the numberings.

    All cases but 'command' run in a process that has solved before.
    """
    print(report.header(_COLUMNS))
    for group in _groups(data):
        if group.tables and is_chosen(group.name, only):
            seconds, proved = np.zeros(2), np.zeros(2, dtype=int)
            for numbering in range(numberings):
                for i, tree in enumerate((checkout.resolve(), HERE)):
                    runs = _measured(group, numbering, tree, once)
                    seconds[i] += group.summary([run["seconds"] for run in runs]) / numberings
                    proved[i] += sum(run["proved"] for run in runs)
            times = (f"{value:.3f}" for value in (*seconds, seconds[1] / seconds[0]))
            counts = (f"{count} of {numberings * len(group.tables)}" for count in proved)
            print(report.row([group.name, *times, *counts]), flush=True)


def _groups(data: Path | None) -> Iterator[Group]:
    def public(suffix: str, keep: Callable[[str], bool]) -> list[Any]:
        files = files_in(data, suffix) if data else {}
        return [costs_in(path) for name, path in files.items() if keep(name)]

    small = public(".atsp", lambda name: not name.startswith("rbg"))
    kinds = (*families.DENSE.values(), families.plane)
    yield Group("command", [table for table in small if 35 <= len(table) <= 71], median)
    yield Group("20-to-30", [kind(n) for kind in kinds for n in range(20, 31, 2)], median)
    yield Group("small-tsplib", small)
    yield Group("rbg", public(".atsp", lambda name: name.startswith("rbg")))
    yield Group("uniform-1000", [families.uniform(1000)])
    yield Group("si175", public(".tsp", "si175".__eq__), exact=True)
    yield Group("moscow-100", public(".csv", "moscow-100".__eq__), exact=True)
    yield Group("tilted-100", [families.tilted_drilling(100)], exact=True)
    yield Group("crane-300", [families.stacker_crane(300)], exact=True)


def _measured(group: Group, numbering: int, checkout: Path, once: bool) -> list[dict[str, Any]]:
    with tempfile.TemporaryDirectory() as folder:
        files = []
        for i, table in enumerate(group.tables):
            order = np.random.default_rng(numbering).permutation(len(table))
            table = table[np.ix_(order, order)] if numbering else table
            if group.name == "command":
                files.append(write_tsplib(table, Path(folder, f"{i}.atsp")))
            else:
                np.save(file := Path(folder, f"{i}.npy"), table)
                files.append(file)
        if group.name == "command":
            return [measure_command(file, ["--visit-once"] * once, checkout) for file in files]
        keywords = json.dumps({"visit_once": once, "exact": group.exact})
        printed = subprocess.run(
            [sys.executable, "-c", _WARM, keywords, *files],
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"},
            stdout=subprocess.PIPE,
            check=True,
        ).stdout
    return list(map(json.loads, printed.splitlines()))


if __name__ == "__main__":
    main()
