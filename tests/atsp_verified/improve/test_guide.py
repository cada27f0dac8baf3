"""Branch and cut goes first, and the evolution runs only if that does not settle the matter."""

from itertools import combinations

import numpy as np
import pytest

from atsp_verified import solve
from atsp_verified.exact import driver as exact
from atsp_verified.improve import descent, driver, guide
from benchmarks.families import stacker_crane

CRANE = stacker_crane(36, 1)


@pytest.fixture
def evolutions(monkeypatch):
    calls, real = [], driver.evolve
    monkeypatch.setattr(driver, "evolve", lambda *arguments: calls.append(real(*arguments)))
    return calls


@pytest.mark.parametrize("problem", [{}, {"visit_once": True}, {"start": 3, "end": 1}])
def test_a_short_search_needs_no_evolution(evolutions, problem):
    solution = solve(CRANE, **problem)
    assert solution.optimal and solution.gap > 0 and not evolutions


@pytest.mark.parametrize("limit", ["patience", "work", "time"])
def test_otherwise_the_evolution_runs_once(evolutions, monkeypatch, limit):
    if limit == "patience":
        monkeypatch.setattr(guide, "_PATIENCE", -(10**9))
        monkeypatch.setattr(exact.Tours, "separators", ())
    if limit == "work":
        monkeypatch.setattr(exact, "DEFAULT_WORK", 1)
    solution = solve(CRANE, time_limit=0 if limit == "time" else None)
    assert len(evolutions) == 1 and solution.optimal == (limit == "patience")


def test_the_descent_finds_a_best_exchange_where_it_sees_all():
    for seed in range(40):
        table, walk = np.random.default_rng(seed).normal(size=(8, 8)), np.arange(9) % 8

        def change(a, b, c, table=table, walk=walk):
            new = np.concatenate(
                [walk[: a + 1], walk[b + 1 : c + 1], walk[a + 1 : b + 1], walk[c + 1 :]]
            )
            return table[new[:-1], new[1:]].sum() - table[walk[:-1], walk[1:]].sum()

        least = min(0, *(change(*move) for move in combinations(range(8), 3)))
        move = descent._best_move(table, walk)
        assert (change(*move) if move else 0) == pytest.approx(least)
