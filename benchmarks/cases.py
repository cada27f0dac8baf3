"""The instances of the benchmark: the files in a folder, and our seeded families."""

from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import click
from scipy.sparse import csr_array

from atsp_verified import read
from atsp_verified.graphs.digraph import Digraph
from benchmarks.families import DENSE, SPARSE
from benchmarks.tsplib import OPTIMA, files_in

LARGEST_DENSE = 3_000

data_option = click.option(
    "--data",
    envvar="ATSP_DATA",
    show_envvar=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with TSPLIB's .atsp files or DIMACS .gr files, gzipped or not.",
)


class Case(NamedTuple):
    name: str
    group: str  # "tsplib", "dense" or "sparse"
    build: Callable[[], Any]
    optimum: int | None = None  # the published one, without revisits


def is_chosen(name: str, patterns: str) -> bool:
    """By a value of --only, such as 'ftv*,crane-*'."""
    return any(fnmatch(name, pattern) for pattern in patterns.split(","))


def public_cases(folder: Path) -> Iterator[Case]:
    """The folder's TSPLIB matrices and DIMACS road graphs."""
    for name, path in files_in(folder).items():
        yield Case(name, "tsplib", partial(costs_in, path), OPTIMA.get(name))
    for name, path in files_in(folder, ".gr").items():
        yield Case(name, "sparse", partial(costs_in, path))


def family_cases(sizes: Sequence[int]) -> Iterator[Case]:
    for n in sizes:
        for name, family in DENSE.items() if n <= LARGEST_DENSE else ():
            yield Case(f"{name}-{n}", "dense", partial(family, n))
        for name, family in SPARSE.items():
            yield Case(f"{name}-{n}", "sparse", partial(family, n))


def costs_in(path: Path) -> Any:
    graph = Digraph.of(read(path).graph)
    costs = csr_array((graph.costs, graph.heads, graph.first), shape=(graph.n, graph.n))
    return costs.toarray() if graph.is_complete else costs
