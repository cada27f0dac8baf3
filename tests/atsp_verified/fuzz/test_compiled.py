"""The targets for the compiled searches reach the machine code, with costs of every size."""

from dataclasses import replace

import pytest

from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Search
from atsp_verified.improve import compiled


@pytest.mark.parametrize("name", ["evolution", "annealing"])
def test_most_cases_are_compiled_and_some_of_those_have_huge_costs(name):
    cases = []
    search = Search(replace(TARGETS[name], holds=lambda case, judge: cases.append(case.costs)))
    for seed in range(30):
        search.try_seed(str(seed))
    large = [costs for costs in cases if len(costs) > compiled.MOST_INTERPRETED]
    huge = [costs for costs in large if max(c or 0 for row in costs for c in row) > 2**55]
    assert len(cases) > len(large) > len(cases) / 2 and len(huge) >= 4
