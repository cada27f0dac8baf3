"""A peak raises a node's budget as if it were added to the node's weight 2y."""

from atsp_verified.rounding.constants import DEFAULT
from invariants.derivation.initialization import Budgets
from invariants.derivation.pair import Pair
from invariants.judge import Judge


def test_a_peak_raises_a_budget_but_never_lowers_it_below_the_floor():
    ends, flows = {0: (2, 0), 1: (2, 1)}, {0: 4, 1: 2}
    pair = Pair({0: 10**6, 1: 0}, frozenset([2]), ends, {}, frozenset(), flows, flow_unit=2)
    budgets, gamma = Budgets(pair, DEFAULT, Judge()), DEFAULT.gamma
    floor = DEFAULT.epsilon / 3 * 4 * 10**6
    assert budgets.of([0], {0: 5}) == gamma * (2 * 10**6 + 5) * 2
    assert budgets.of([1], {1: 10**6}) == gamma * 10**6
    assert budgets.of([1], {1: 1}) == budgets.of([1]) == floor > gamma
    assert budgets.of([0], {1: 10**6}) == budgets.of([0])
