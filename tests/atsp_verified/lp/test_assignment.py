import numpy as np
import pytest

from atsp_verified import solve
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.lp import assignment, lp_value, solve_lp


@pytest.mark.parametrize("largest", [0, 1, 4, 12, 60])
def test_a_patched_assignment_has_the_value_of_the_lp(largest, monkeypatch):
    """Costs of leaving and of entering make the prices matter."""
    patched = 0
    for seed in range(3):
        random = np.random.default_rng(seed)
        table = sum(
            random.integers(0, largest // 3 + 1, shape) for shape in (60, (60, 1), (60, 60))
        )
        graph = Digraph.of_table(table + (largest == 1))
        if assignment.patched_assignment(graph) is not None:
            patched += 1
            solution = solve(table + (largest == 1), visit_once=True)
            with monkeypatch.context() as plain:
                plain.setattr(assignment, "_SIZES", ())
                assert solution.cost == lp_value(graph, solve_lp(graph, once=True))
    assert patched or largest == 60


def test_two_clusters_cannot_be_joined_for_free():
    side = np.arange(60) % 2
    table = 1 + (side[:, None] != side)
    assert assignment.patched_assignment(Digraph.of_table(table)) is None
    assert solve(table, visit_once=True).lower_bound == 62
