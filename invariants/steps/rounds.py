"""Rounds that must be the paper's, and not just harmless.

A whole run need not show that it took every chance to restart or to add to X, since the checker
sees that no index pays twice. A single step has no later round that could expose it.
"""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush

from invariants.certificate import Arc, Arcs, Constants, Cover, Round
from invariants.derivation import bounds
from invariants.derivation.constants import AS_PUBLISHED, WhatIf
from invariants.derivation.cover import check_cover, check_same_arcs
from invariants.derivation.extension import Extended
from invariants.derivation.initialization import Budgets, Initialization
from invariants.derivation.pair import Node, Pair
from invariants.derivation.svensson import Replay, check_ledger
from invariants.judge import Judge
from invariants.steps.certificate import StoredState

_Entering = dict[Node, list[tuple[Node, int]]]  # the tails and costs of the local arcs into a node


def constants_of(gamma: Fraction, epsilon: Fraction, what_if: WhatIf = AS_PUBLISHED) -> Constants:
    """With the least α that they give, so that no looser one can be claimed. ρ plays no part."""
    alpha = bounds.least_alpha(gamma, epsilon, what_if.visits, what_if.threshold)
    return Constants(gamma, epsilon, alpha, rho=alpha + 9)


class Rounds(Replay):
    """A run on a pair that has passed `check_pair`, from a first initialization on."""

    def __init__(
        self,
        pair: Pair,
        constants: Constants,
        initialization: Arcs,
        judge: Judge,
        what_if: WhatIf = AS_PUBLISHED,
    ) -> None:
        with judge.step("initialization"):
            start = Initialization(pair, Budgets(pair, constants, judge), initialization, judge)
        cover_rules = partial(check_cover, visits=what_if.visits)
        super().__init__(start, constants, cover_rules, judge, what_if)
        self.count = 0

    def check_round(self, round_: Round) -> Extended | None:
        self.check_cover(round_.cover, round_.circuits)
        return self.check_outcome(round_)

    def check_cover(self, cover: Cover, circuits: tuple[Arcs, ...]) -> None:
        with self.judge.step(f"round {self.count}", round=self.count):
            self.cover(cover, circuits)

    def check_outcome(self, round_: Round) -> Extended | None:
        """For a round whose cover has just passed."""
        with self.judge.step(f"round {self.count}", round=self.count):
            extended = self.outcome(round_)
            if extended is not None:
                self._check_no_restart(extended.charged)
                self._check_no_more(frozenset(extended.z), extended.z_index)
        self.count += 1
        return extended

    def check_state(self, declared: StoredState) -> None:
        found, about = declared.initialization, "the initialization"
        expected = self.start.arcs()
        check_same_arcs(self.pair, "state.initialization", found, expected, about, self.judge)
        self.check_declared(declared.arcs, declared.ledger)

    def check_ledger(self) -> None:
        """The bounds on a finished H hold all the more for a part of it."""
        ledger, cost = self.growth.ledger(), self.pair.cost(self.growth.arcs)
        budgets = self.start.budgets
        check_ledger(self.pair, self.constants, budgets, ledger, cost, self.judge, self.what_if)

    def _check_no_restart(self, charged: list[tuple[int, Arcs]]) -> None:
        """No circuit satisfies (7), which is more than (9) says. That none has (6) is (11)."""
        pair, budgets = self.pair, self.start.budgets
        for i, circuit in () if "(7)" in self.what_if.skip else charged:
            first, nodes = self.growth.components[i], pair.tails(circuit)
            fresh_budget = budgets.of(nodes - first.nodes)
            limit = bounds.better_slack(self.constants.epsilon, first.slack, fresh_budget)
            slack, at = budgets.of(nodes, less=pair.cost(circuit)), pair.real(circuit)
            rule, about = "step2.no-restart(7)", f"the circuit through arc {circuit[0]}"
            self.judge.at_most(rule, slack, limit, about, pair.unit, index=i, arcs=at)

    def _check_no_more(self, z: frozenset[Node], i: int) -> None:
        """If Z holds the backbone it holds everything, and nothing leaves it."""
        if (cheapest := cheapest_way_out(self.pair, z)) is not None:
            cost, arc = cheapest
            limit, at = (
                self.what_if.threshold * self.growth.components[i].slack,
                self.pair.real([arc]),
            )
            about = "the cheapest local circuit that leaves Z"
            self.judge.below("step3.no-more", limit, cost, about, self.pair.unit, index=i, arcs=at)


def cheapest_way_out(pair: Pair, z: Collection[Node]) -> tuple[int, Arc] | None:
    """The least cost of a local circuit that leaves Z, and an arc on which that circuit leaves."""
    entering: _Entering = defaultdict(list)
    exits: dict[Node, dict[Node, Arc]] = defaultdict(dict)
    for arc in sorted(pair.local):
        tail, head = pair.ends[arc]
        entering[head].append((tail, pair.costs[arc]))
        if tail in z and head not in z:
            exits[tail][head] = arc
    best: tuple[int, Arc] | None = None
    for root, arcs in exits.items():
        # Dijkstra's search, backwards. A way to the root and an arc out of it make a circuit.
        waiting, settled = [(0, root)], set()
        while waiting and (best is None or waiting[0][0] < best[0]):
            distance, node = heappop(waiting)
            if node not in settled:
                settled.add(node)
                if node in arcs:
                    found = distance + pair.costs[arcs[node]], arcs[node]
                    best = min(found, best or found)
                for tail, cost in entering[node]:
                    heappush(waiting, (distance + cost, tail))
    return best
