"""python -m benchmarks: us and the peers, one after the other, each in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TextIO

import click
import numpy as np
from scipy.sparse import issparse, save_npz
from scipy.sparse.csgraph import dijkstra

from benchmarks import report
from benchmarks.cases import Case, data_option, family_cases, is_chosen, public_cases
from benchmarks.command import measure_command, write_tsplib
from benchmarks.peers import LIBRARIES, PEERS
from benchmarks.worker import OURS

# A peer needs the whole table, and CP-SAT a variable for each of its cells.
LARGEST = {"lkh": 1_000, "routing": 1_000, "cp-sat": 500}
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


class Settings(NamedTuple):
    keywords: dict[str, Any]  # for our solver; the rest is for the others
    python: str
    seconds: float  # for those that take a time limit
    patience: float  # after which a process is stopped


@click.command(context_settings={"show_default": True})
@data_option
@click.option(
    "--sizes",
    default="100,300,1000,3000,10000",
    help="Numbers of vertices for the generated instances; '' for none.",
)
@click.option("--only", default="*", help="Only instances with such names, as in 'ftv*,crane-*'.")
@click.option(
    "--solvers",
    default=",".join([*OURS, *PEERS]),
    help="The solvers to run. 'default' is ours, and 'once' is ours with --visit-once. 'routing' "
    "and 'cp-sat' are those of OR-Tools.",
)
@click.option(
    "--peer-python",
    default=sys.executable,
    show_default="this one",
    help="The Python that runs the other solvers. It needs elkai for LKH, and ortools.",
)
@click.option("--exact/--no-exact", default=None, help="For our solver, as in `solve`.")
@click.option("--time-limit", type=float, help="For our solver, as in `solve`.")
@click.option("--peer-seconds", default=20.0, help="Time limit for routing and cp-sat.")
@click.option("--patience", default=300.0, help="Stop any other solver after this many seconds.")
@click.option("--json", "log", type=click.File("w"), help="Also write each result here.")
def main(
    data: Path | None,
    sizes: str,
    only: str,
    solvers: str,
    peer_python: str,
    exact: bool | None,
    time_limit: float | None,
    peer_seconds: float,
    patience: float,
    log: TextIO | None,
) -> None:
    """Compare our solver with LKH and OR-Tools, on public and on generated instances.

    Prints the CPU time, peak memory, cost and bound of each run, with our time per stage. Imports
    are not timed, except in the column for our whole command on the TSPLIB files.
    """
    keywords = {"exact": exact, "time_limit": time_limit}
    settings = Settings(keywords, peer_python, peer_seconds, patience)
    chosen = [name for name in solvers.split(",") if _is_available(name, peer_python)]
    cases = _chosen_cases(data, sizes, only)
    results = []
    print(report.header())
    for case in cases:
        for result in _run_case(case, chosen, settings):
            results.append(result)
            print(report.result_row(result), flush=True)
            if log is not None:
                print(json.dumps(result), file=log, flush=True)
    print("\n" + report.totals(results))
    if failed := [r["instance"] for r in results if r["solver"] in OURS and "failure" in r]:
        raise click.ClickException(f"our solver failed on {', '.join(failed)}")


def _chosen_cases(data: Path | None, sizes: str, only: str) -> list[Case]:
    cases = [] if data is None else list(public_cases(data))
    if data is not None and not cases:
        raise click.UsageError(f"{data} holds no .atsp or .gr file")
    cases += family_cases([int(size) for size in sizes.split(",") if size])
    cases = [case for case in cases if is_chosen(case.name, only)]
    if not cases:
        raise click.UsageError("--data, --sizes and --only leave no instance")
    return cases


def _is_available(solver: str, python: str) -> bool:
    if solver in OURS:
        return True
    if solver not in PEERS:
        raise click.UsageError(f"{solver!r} is none of {', '.join([*OURS, *PEERS])}")
    probe = subprocess.run([python, "-c", f"import {LIBRARIES[solver]}"], capture_output=True)
    if probe.returncode:
        print(f"{solver} is left out: {LIBRARIES[solver]} is not installed", file=sys.stderr)
    return not probe.returncode


def _run_case(case: Case, solvers: Sequence[str], settings: Settings) -> Iterator[report.Result]:
    costs = case.build()
    n, sparse = costs.shape[0], issparse(costs)
    with tempfile.TemporaryDirectory() as folder:
        for solver in solvers:
            if n <= LARGEST.get(solver, n) and not (sparse and solver == "once"):
                about = {
                    "instance": case.name,
                    "solver": solver,
                    "group": case.group,
                    # The default allows revisits, so the published optimum is not its optimum.
                    "optimum": None if solver == "default" else case.optimum,
                }
                result = _run_worker(solver, _input_file(costs, solver, folder), settings)
                if solver in OURS and case.group == "tsplib" and "failure" not in result:
                    file = write_tsplib(costs, Path(folder, "table.atsp"))
                    whole = measure_command(file, _flags(solver, settings.keywords))
                    result["command_seconds"] = whole["seconds"]
                yield about | result


def _flags(solver: str, keywords: dict[str, Any]) -> list[str]:
    exact, limit = keywords["exact"], keywords["time_limit"]
    flags = ["--visit-once"] * OURS[solver] + [f"--time-limit={limit}"] * (limit is not None)
    return flags + ["--exact" if exact else "--no-exact"] * (exact is not None)


def _input_file(costs: Any, solver: str, folder: str) -> Path:
    """The costs as that solver takes them. The table is written once, when first needed."""
    sparse = issparse(costs)
    if sparse and solver in OURS:
        save_npz(arcs := Path(folder, "arcs.npz"), costs)
        return arcs
    table = Path(folder, "table.npy")
    if not table.exists():
        # On a road graph the peers get the distances for free.
        matrix = dijkstra(costs).astype(np.int64) if sparse else costs
        np.fill_diagonal(matrix, 0)
        np.save(table, matrix)
    return table


def _run_worker(solver: str, file: Path, settings: Settings) -> report.Result:
    ours = solver in OURS
    python, patience = (sys.executable, None) if ours else (settings.python, settings.patience)
    setting = json.dumps(settings.keywords if ours else settings.seconds)
    try:
        worker = subprocess.run(
            [python, "-m", "benchmarks.worker", solver, file, setting],
            cwd=Path(__file__).parent.parent,
            env=os.environ | ONE_THREAD,
            stdout=subprocess.PIPE,
            timeout=patience,
        )
    except subprocess.TimeoutExpired:
        return {"failure": "stopped", "seconds": patience}
    if worker.returncode:
        return {"failure": f"exit {worker.returncode}"}
    result: report.Result = json.loads(worker.stdout.splitlines()[-1])
    return result


if __name__ == "__main__":
    main()
