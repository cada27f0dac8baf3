"""python -m benchmarks.routing: our routes and proved gaps, beside PyVRP given the same time."""

import json
import subprocess
from collections.abc import Iterator
from pathlib import Path
from time import process_time
from typing import Any

import click

from atsp_verified import events, read, solve
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.problems.posing import Request
from benchmarks import report
from benchmarks.cases import data_option, is_chosen
from benchmarks.families import deliveries
from invariants.certificate import Routing

_GENERATED = [(100, 10 + 15 * seed // 7, seed) for seed in range(8)] + [(300, 30, 5), (300, 60, 2)]
_COLUMNS = ("instance", "s", "of which for the routes", "cost", "proved gap", "PyVRP's cost")

Problem = tuple[list[list[int]], list[int], int]  # costs, demands, capacity; the depot is first


@click.command()
@data_option
@click.option("--only", default="*", help="Only instances with such names, as in 'X-*,100-*'.")
@click.option("--exact/--no-exact", default=None, help="As in `solve`.")
@click.option("--time-limit", type=float, help="As in `solve`.")
@click.option("--peer-python", help="A Python that has PyVRP. Without it, that is left out.")
def main(data: Path | None, only: str, peer_python: str | None, **options: Any) -> None:
    """Solve each instance with --visit-once, which is the problem that PyVRP solves."""
    costs, demands, capacity = deliveries(40, 4)
    solve(costs, demands=demands, capacity=capacity, exact=False)  # compiling is not timed
    print(report.header(_COLUMNS))
    for name, (costs, demands, capacity) in _instances(data):
        if is_chosen(name, only):
            listener, began = events.Listener(), process_time()
            with events.listening(listener):
                ours = solve(costs, demands=demands, capacity=capacity, visit_once=True, **options)
            seconds = process_time() - began
            routing = seconds - sum(listener.seconds.get(s, 0) for s in ("branch and cut", "check"))
            peer = _pyvrp(peer_python, (costs, demands, capacity), routing) if peer_python else ""
            times, gap = (f"{seconds:.1f}", f"{routing:.1f}"), f"{ours.floats.best_gap:.2%}"
            print(report.row([name, *times, ours.cost, gap, peer]), flush=True)


def _instances(data: Path | None) -> Iterator[tuple[str, Problem]]:
    for path in sorted(data.rglob("*.vrp")) if data else ():
        instance = read(path)
        problem, graph = Request(instance).posed()[0], Digraph.of(instance.graph)
        if isinstance(problem, Routing) and graph.is_complete:
            order = [problem.depot, *(v for v, _ in problem.demands)]
            costs = [[graph.walk_cost((u, v)) if u != v else 0 for v in order] for u in order]
            yield path.stem, (costs, [0, *(d for _, d in problem.demands)], problem.capacity)
    for n, routes, seed in _GENERATED:
        table, demands, capacity = deliveries(n, routes, seed)
        yield f"{n}-{routes}-{seed}", (table.tolist(), demands, capacity)


def _pyvrp(python: str, problem: Problem, seconds: float) -> str:
    return subprocess.run(
        [python, Path(__file__).with_name("pyvrp_peer.py")],
        input=json.dumps([*problem, seconds]),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    ).stdout.strip()


if __name__ == "__main__":
    main()
