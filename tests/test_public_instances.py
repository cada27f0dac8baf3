"""Each public instance is solved once in each mode, and compared with exact reference values.

If Lean is there, its checker must accept the same certificates.
"""

import shutil
from functools import cache
from itertools import pairwise

import pytest

from atsp_verified import check, read, solve
from atsp_verified.commands import lean
from benchmarks import tsplib
from invariants.instance import arc_cost
from tests.lean.toolchain import build
from tests.public_data import DATA, FOLDER, reference

SMALL = 40  # vertices; beyond the headline, only such instances are improved and searched
OTHERS = {file: lp for file, lp in reference("walk_lp") if not file.startswith("tsplib/")}


@cache
def second_checker():
    return shutil.which("lake") and build("atsp-check") / "bin" / "atsp-check"


@pytest.fixture
def solved(tmp_path):
    """`solve`, with the walk priced again and the certificate's file checked."""

    def confirmed(instance, improve=True, **problem):
        solution = solve(instance, improve=improve, **problem)
        position = {label: v for v, label in enumerate(instance.labels)}
        walk, graph = [position[label] for label in solution.walk], instance.graph
        assert set(walk) == set(range(instance.vertex_count))
        total = sum(arc_cost(graph, *arc) for arc in pairwise(walk))
        assert total == solution.cost * graph.denominator
        solution.save_certificate(file := tmp_path / "proof.json")
        assert check(instance, file, strict=True, **problem) == solution.verdict
        if program := second_checker():
            lean.confirm(program, file.read_bytes(), solution.certificate, solution.verdict)
        return solution

    return confirmed


def known(name, column):
    return dict(reference(column))[f"tsplib/{name}.atsp"]


def ends(instance):
    return {"start": instance.labels[0], "end": instance.labels[-1]}


@pytest.mark.parametrize("name", tsplib.OPTIMA)
def test_tsplibs_published_optimum_is_proved(solved, name):
    """A plain folder of some of the files is enough for this one."""
    files = tsplib.files_in(FOLDER) if FOLDER else {}
    if name not in files and DATA is None:
        pytest.skip("set ATSP_DATA to the folder of public instances")
    solution = solved(read(files[name]), visit_once=True)
    assert solution.optimal and solution.cost == tsplib.OPTIMA[name] and not solution.revisits
    if DATA is not None:
        assert solution.cost == known(name, "once_optimum")
        assert solution.lower_bound == known(name, "once_lp")


@pytest.mark.parametrize("name", tsplib.OPTIMA)
def test_the_optimum_with_revisits_is_proved(data, solved, name):
    solution = solved(read(data / f"tsplib/{name}.atsp"))
    assert solution.optimal and solution.cost == known(name, "walk_optimum")
    assert solution.lower_bound == known(name, "walk_lp")
    assert solution.rounded_cost <= solution.guarantee * solution.lower_bound


@pytest.mark.parametrize("name", tsplib.OPTIMA)
def test_the_bound_for_a_path_from_the_first_vertex_to_the_last(data, solved, name):
    instance = read(data / f"tsplib/{name}.atsp")
    solution = solved(instance, improve=instance.vertex_count <= SMALL, **ends(instance))
    assert solution.lower_bound == known(name, "path_lp")
    assert (solution.walk[0], solution.walk[-1]) == (1, instance.vertex_count)


def test_the_headline_is_about_all_19_files(data):
    files = {file for file, _ in reference("once_optimum", "tsplib/")}
    assert files == {f"tsplib/{name}.atsp" for name in tsplib.OPTIMA} and len(files) == 19


@pytest.mark.parametrize("file", OTHERS)
def test_symmetric_files_and_roads(data, solved, file):
    instance = read(data / file)
    small = instance.vertex_count <= SMALL
    solution = solved(instance, improve=small)
    assert OTHERS[file] == solution.lower_bound <= solution.cost < 2 * OTHERS[file]
    if small:
        assert solved(instance, visit_once=True).cost >= solution.best_bound
        assert solved(instance, **ends(instance)).walk[-1] == instance.labels[-1]
