"""The code of docs/recipes.md, as it stands there, against brute force."""

import csv
import re
from fractions import Fraction
from itertools import pairwise, permutations, product
from math import inf
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

from atsp_verified import InfeasibleError

PAGE = Path(__file__).parent.parent / "docs" / "recipes.md"
SEEDS = range(12)


@pytest.fixture(scope="module")
def recipes():
    """Running the page also runs the assertions in its examples."""
    names = {}
    exec("\n".join(re.findall(r"(?s)```python\n(.*?)```", PAGE.read_text())), names)
    return SimpleNamespace(**names)


def table(seed, least=0):
    """By turns with ties or decimals, symmetric or not, and complete or a ring with some chords."""
    random, names = Random(seed), "abcdef"[: 3 + seed % 4]
    ring, costs = set(pairwise(names + "a")), {u: {} for u in names}
    for u, v in permutations(names, 2):
        if seed % 3 or (u, v) in ring or random.random() < 0.6:
            own = Fraction(random.randint(least, 99), 10) if seed < 8 else random.randint(0, 1)
            costs[u][v] = costs[v].get(u, own) if seed % 5 == 0 else own
    return costs


def price(costs, walk):
    return sum(costs[u][v] for u, v in pairwise(walk))


def tours(costs):
    walks = (("a", *order, "a") for order in permutations(sorted(costs)[1:]))
    return {w: price(costs, w) for w in walks if all(v in costs[u] for u, v in pairwise(w))}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("recipe", "wanted"), [("never_after", False), ("right_after", True)])
def test_what_may_follow_what(recipes, recipe, wanted, seed):
    costs = table(seed)
    a = Random(seed).choice(sorted(costs))
    for b in list(costs[a])[:2]:
        allowed = {w: c for w, c in tours(costs).items() if ((a, b) in pairwise(w)) == wanted}
        if allowed:
            solution = getattr(recipes, recipe)(costs, a, b)
            assert solution.cost == allowed[tuple(solution.walk)] == min(allowed.values())
        else:
            with pytest.raises(InfeasibleError):
                getattr(recipes, recipe)(costs, a, b)
    assert costs == table(seed)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("recipe", "best"), [("cheapest", min), ("longest", max)])
def test_costs_of_either_sign(recipes, recipe, best, seed):
    every = tours(costs := table(seed, least=-99))
    walk, cost, bound = getattr(recipes, recipe)(costs)
    assert every[tuple(walk)] == cost == bound == best(every.values())


@pytest.mark.parametrize("seed", SEEDS)
def test_streets_that_must_be_driven(recipes, seed):
    costs = table(seed)
    streets = Random(seed).sample([(u, v) for u in costs for v in costs[u]], 1 + seed % 3)
    way = {(u, v): 0 if u == v else costs[u].get(v, inf) for u, v in product(costs, repeat=2)}
    for via, u, v in product(costs, repeat=3):
        way[u, v] = min(way[u, v], way[u, via] + way[via, v])
    between = min(
        sum(way[before[1], after[0]] for before, after in pairwise(["bb", *order, "bb"]))
        for order in permutations(streets)
    )
    walk, cost = recipes.along(costs, streets, "b")
    assert walk[0] == walk[-1] == "b" and set(streets) <= set(pairwise(walk))
    assert cost == price(costs, walk) == between + sum(costs[u][v] for u, v in streets)


def test_a_folder_of_files(recipes, tmp_path):
    for seed in range(3):
        lines = [f"{u},{v},{c}\n" for u, row in table(seed).items() for v, c in row.items()]
        (tmp_path / f"{seed}.csv").write_text("from,to,cost\n" + "".join(lines))
    (tmp_path / "1-empty.csv").touch()
    (tmp_path / "1-one-way.csv").write_text("from,to,cost\na,b,1\nb,c,1\nc,b,1\n")
    recipes.tabulate(tmp_path, tmp_path / "results.csv", visit_once=True)
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert [row["file"] for row in rows if row["error"]] == ["1-empty.csv", "1-one-way.csv"]
    optima = [str(float(min(tours(table(seed)).values()))) for seed in range(3)]
    assert [list(row.values()) for row in rows if not row["error"]] == [
        [f"{seed}.csv", optimum, optimum, "True", ""] for seed, optimum in enumerate(optima)
    ]
