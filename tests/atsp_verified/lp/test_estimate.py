"""The estimate that large sparse LPs start from saves simplex steps, and decides nothing."""

import numpy as np
import pytest

from atsp_verified import solve
from atsp_verified.lp import cutting_planes, estimate, highs
from benchmarks import families


def bound_and_steps(costs, monkeypatch, large, **keywords):
    steps, optimize = [], highs.optimize

    def counted(model):
        optimize(model)
        steps.append(model.getInfo().simplex_iteration_count)

    with monkeypatch.context() as patch:
        patch.setattr(cutting_planes, "_LARGE", large)
        patch.setattr(highs, "optimize", counted)
        return solve(costs, improve=False, **keywords).lower_bound, sum(steps)


@pytest.mark.parametrize("keywords", [{}, {"start": 0, "end": 7}])
def test_the_same_optimum_takes_far_fewer_steps(keywords, monkeypatch):
    costs = families.roads(150)
    bound, steps = bound_and_steps(costs, monkeypatch, 0, **keywords)
    plain_bound, plain_steps = bound_and_steps(costs, monkeypatch, 1000, **keywords)
    assert bound == plain_bound and 5 * steps < plain_steps


@pytest.mark.parametrize("once", [False, True])
@pytest.mark.parametrize("steps", [1, 20])
def test_a_poor_estimate_of_wild_costs_does_no_harm(steps, once, monkeypatch):
    monkeypatch.setattr(estimate, "_STEPS", steps)
    costs = families.unit_grid(16)
    costs.data[:] = 10 ** np.random.default_rng(steps).integers(0, 15, costs.nnz) - 1
    bounds = [bound_and_steps(costs, monkeypatch, n, visit_once=once)[0] for n in (0, 1000)]
    assert bounds[0] == bounds[1]
