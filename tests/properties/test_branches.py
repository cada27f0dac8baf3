"""Every branch of the algorithm has run, and the checker has accepted what came of it.

`Target.run` returns its tally only for an accepted case.
"""

import pytest

from atsp_verified.fuzz.fixed import BOTH_WAYS_ROUND, TWO_WAYS
from atsp_verified.fuzz.path_rounding import OpenedCase
from atsp_verified.fuzz.registry import BRANCHES, TARGETS
from atsp_verified.paper import forms
from atsp_verified.rounding.cover.crossing import residual_core
from atsp_verified.rounding.cover.witness import witness_flow
from atsp_verified.rounding.paths import equal_cost
from atsp_verified.rounding.svensson import run_svensson
from atsp_verified.strategies.built import two_rings
from tests.properties.fixed import FIXED


@pytest.mark.parametrize(
    "fixed", [fixed for fixed in FIXED if fixed.branches], ids=lambda f: f"{f.target}: {f.name}"
)
def test_a_fixed_case_takes_its_branches(fixed):
    taken = TARGETS[fixed.target].run(fixed.case).branches
    assert [branch for branch in fixed.branches if not taken[branch]] == []


def test_no_branch_is_left_out():
    assert set(BRANCHES) == {branch for fixed in FIXED for branch in fixed.branches}


@pytest.mark.parametrize("instance", [TWO_WAYS, BOTH_WAYS_ROUND])
def test_two_different_walks_are_merged(instance, monkeypatch):
    """x is the mean of two paths. Both together are light, and so a lawful initialization."""

    def from_both_paths(pair, constants):
        arcs = [arc for arc, flow in pair.flows.items() for _ in range(flow)]
        return run_svensson(pair, constants, arcs)

    monkeypatch.setattr(equal_cost, "run_svensson", from_both_paths)
    tally = TARGETS["path_rounding"].run(OpenedCase(instance, equal_costs=True))
    assert tally.branches["path.several-walks"] == 1


@pytest.mark.parametrize("ring", [2, 3, 4])
def test_the_core_of_two_rings_is_the_first_ring(ring):
    built, _ = two_rings([1] * (ring - 1), [1] * (ring - 1))
    pair, both = forms.solver_pair(built), list(range(2, 2 + 2 * ring))
    assert residual_core(pair, witness_flow(pair, [[0], both]), both) == set(both[:ring])
