"""Theorem 8 and Step 3: how H grows from one initialization, and who pays for it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from invariants.certificate import Arc, Arcs, Charge, Connector, Constants, Extension, Ledger
from invariants.derivation import bounds
from invariants.derivation.constants import AS_PUBLISHED, WhatIf
from invariants.derivation.cover import check_circuit
from invariants.derivation.initialization import Initialization
from invariants.derivation.pair import Node
from invariants.derivation.restart import cost_limit
from invariants.graphs import Partition
from invariants.judge import Judge

Account = dict[int, list[int]]  # for each index, what it has paid


class Extended(NamedTuple):
    """What a round has added to H, its last Z with its index, and the circuits of each F_i."""

    added: list[Arc]
    z: list[Node]
    z_index: int
    charged: list[tuple[int, Arcs]]


class Growth:
    """H since the last restart. In partitions here, a node goes by its index, the backbone by 0."""

    def __init__(
        self,
        start: Initialization,
        constants: Constants,
        judge: Judge,
        what_if: WhatIf = AS_PUBLISHED,
    ) -> None:
        self.pair, self._start, self._constants, self._judge = start.pair, start, constants, judge
        self._what_if = what_if
        self.components = dict(enumerate(start.touched(self.pair.weights), start=1))
        self._index = {v: i for i, part in self.components.items() for v in part.nodes}
        self._index |= dict.fromkeys(self.pair.backbone, 0)
        self.arcs = start.arcs()
        self._parts = Partition()  # of H with the backbone
        self._initial_cost = self.pair.price(self.arcs)
        self._paid_connectors: Account = {}
        self._paid_circuits: Account = {}
        self.last_cover: list[Arc] = []

    def _indices(self, circuit: Arcs) -> set[int]:
        return {self._index[self.pair.ends[arc][0]] for arc in circuit}

    def count_components(self) -> int:
        return len(self.components) + bool(self.pair.backbone) - self._parts.merges()

    def extend(self, circuits: Sequence[Arcs], extension: Extension) -> Extended:
        judge, before, joined = self._judge, self.count_components(), self._parts.copy()
        useful = [c for c in circuits if len(joined.roots(self._indices(c))) > 1]
        for circuit in useful:
            joined.join(self._indices(circuit))
        indexed = ((min(self._indices(circuit)), circuit) for circuit in useful)
        # A circuit that H + F connects to the backbone counts as index 0.
        charged = [(i, circuit) for i, circuit in indexed if joined.find(i) != 0]
        charges = self._check_theorem_8(charged)
        listed = tuple(Charge(*charge) for charge in sorted(charges.items()))
        judge.equal("step2.declared", extension.charges, listed, "the list of charges")
        z = self._check_connectors(extension.connectors, joined)
        judge.equal("step3.largest", extension.index, z, "the index of Z")

        added = [arc for c in useful if joined.roots(self._indices(c)) == {z} for arc in c]
        if z == 0:  # everything is connected now, and (4) pays for the whole cover
            self.last_cover = list(added)
        else:
            for i in (i for i in charges if joined.find(i) == z):
                self._pay(self._paid_circuits, i, charges[i], "ledger.circuits-once(L10)")
        for number, connector in enumerate(extension.connectors):
            kept = joined.roots(self._indices(connector.arcs)) == {z}
            about, at = "whether the circuit lies in Z", self.pair.real(connector.arcs)
            judge.equal("step3.kept", connector.kept, kept, about, connector=number, arcs=at)
            if kept:
                cost = self.pair.price(connector.arcs)
                self._pay(
                    self._paid_connectors, connector.payer, cost, "ledger.connectors-once(P9)"
                )
                added += connector.arcs
        self.arcs += added
        for tail, head in self.pair.links(added):
            self._parts.join((self._index[tail], self._index[head]))
        judge.below("step3.progress", self.count_components(), before, "the number of components")
        inside = [v for v, i in self._index.items() if joined.find(i) == z]
        judge.observe("extension", extension=extension, growth=self, z=inside, added=added)
        return Extended(added, inside, z, charged)

    def _check_theorem_8(self, charged: Sequence[tuple[int, Arcs]]) -> dict[int, int]:
        """c(F_i) for each i."""
        judge, budgets, constants = self._judge, self._start.budgets, self._constants
        pair, unit = self.pair, self.pair.unit
        by_index: dict[int, list[Arc]] = defaultdict(list)  # F_i
        for i, circuit in charged:
            cost, budget = pair.price(circuit), budgets.of(pair.tails(circuit), pair.peaks(circuit))
            about, at = f"the circuit through arc {circuit[0]}", [*pair.real(circuit)]
            limit = bounds.better_slack(constants.epsilon, self.components[i].slack, budget)
            judge.at_most("step2.slack(9)", budget - cost, limit, about, unit, index=i, arcs=at)
            limit = cost_limit(pair, constants, circuit, self.components[i])
            judge.at_most("step2.circuit(11)", cost, limit, about, unit, index=i, arcs=at)
            by_index[i] += circuit
        charges = {i: pair.price(arcs) for i, arcs in by_index.items()}
        factor = bounds.index_factor(constants.gamma, constants.epsilon, self._what_if.visits)
        for i, cost in charges.items():
            nodes = self.components[i].nodes
            limit = factor * budgets.of(nodes, pair.peaks(by_index[i]))
            about, payer = f"index {i}", pair.vertices(nodes)
            judge.at_most("step2.index(10)", cost, limit, about, unit, index=i, vertices=payer)
            judge.observe("charge", index=i, cost=cost, limit=limit)
        return charges

    def _check_connectors(self, connectors: Sequence[Connector], joined: Partition) -> int:
        """Add X to the partition, and return the largest index that a component then has."""
        judge, pair = self._judge, self.pair

        def largest_index(at_most: int) -> int:
            return next(i for i in range(at_most, -1, -1) if joined.find(i) == i)

        z = largest_index(len(self.components))
        for number, connector in enumerate(connectors):
            at = [*pair.real(connector.arcs)]
            with judge.step(f"X circuit {number}", connector=number, index=z, arcs=at):
                check_circuit(pair, connector.arcs, judge)
                judge.equal("step3.largest", connector.payer, z, "the index that pays")
                remote = [arc for arc in connector.arcs if arc not in pair.local]
                about = "the list of non-local arcs"
                judge.equal("step3.local", remote, [], about, arcs=pair.real(remote))
                met = joined.roots(self._indices(connector.arcs))
                judge.require("step3.leaves", z in met and len(met) > 1, "it does not leave Z")
                cost = pair.price(connector.arcs)
                slack = self._what_if.threshold * self.components[z].slack
                judge.at_most("step3.slack", cost, slack, "its cost", pair.unit)
                judge.observe("connector", connector=connector, cost=cost, limit=slack, at=joined)
            joined.join(met)
            z = largest_index(z)
        return z

    def _pay(self, account: Account, index: int, cost: int, rule: str) -> None:
        failure, at = f"index {index} pays twice", self.pair.vertices(self.components[index].nodes)
        self._judge.require(rule, index not in account, failure, index=index, vertices=at)
        account.setdefault(index, []).append(cost)

    def ledger(self) -> Ledger:
        connectors, circuits = _listed(self._paid_connectors), _listed(self._paid_circuits)
        return Ledger(self._initial_cost, connectors, circuits, self.pair.price(self.last_cover))


def _listed(account: Account) -> tuple[Charge, ...]:
    return tuple(sorted(Charge(index, cost) for index in account for cost in account[index]))
