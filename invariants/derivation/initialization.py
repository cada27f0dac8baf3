"""Budgets, slack, and initializations with their indices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import Unpack

from invariants.certificate import Arc, Arcs, Constants
from invariants.derivation import bounds
from invariants.derivation.pair import Node, Pair, Peaks
from invariants.graphs import Partition, unbalanced
from invariants.judge import Judge
from invariants.place import Where


class Budgets:
    """ℓ(v) = max(γ·w(v), (ε/n)·w(U)) with w(v) = 2y_v·x(δ⁻(v)), over one denominator."""

    def __init__(self, pair: Pair, constants: Constants, judge: Judge) -> None:
        self._pair = pair
        self._size, self._inflows = len(pair.weights) + len(pair.backbone), pair.inflows()
        self._loads = {v: 2 * y * self._inflows[v] for v, y in pair.weights.items()}  # w·flow_unit
        rate = constants.gamma / pair.flow_unit
        floor = constants.epsilon / self._size * sum(self._loads.values()) / pair.flow_unit
        self.denominator = lcm(rate.denominator, floor.denominator)
        self._rate, least = self.scaled(rate), self.scaled(floor)
        self.numerators = {v: max(self._rate * load, least) for v, load in self._loads.items()}
        self.total = self.of(self.numerators)
        self.least = Fraction(min(self.numerators.values(), default=0), self.denominator)
        self.check(constants, judge)

    def check(self, constants: Constants, judge: Judge) -> None:
        """(2) and (3), which are all that the paper asks of budgets."""
        spread = bounds.budget_spread(constants.gamma, constants.epsilon, self._size)
        pair, finer = self._pair, self._pair.unit * self.denominator
        limit = spread * self.least
        judge.at_most("budget.spread(2)", self.total, limit, "the total budget", pair.unit)
        for v, load in self._loads.items():
            sides, at = (self._rate * load, self.numerators[v]), pair.vertices([v])
            judge.at_most("budget.vertex(3)", *sides, f"node {v}", finer, vertices=at)

    def of(self, nodes: Iterable[Node], peaks: Peaks | None = None, less: int = 0) -> Fraction:
        """ℓ of the nodes; less the price of their arcs, that is their slack."""
        each = (
            self._raised(v, peaks[v]) if peaks and v in peaks else self.numerators[v] for v in nodes
        )
        return Fraction(sum(each) - less * self.denominator, self.denominator)

    def _raised(self, node: Node, peak: int) -> int:
        load = self._loads[node] + peak * self._inflows[node]
        return max(self._rate * load, self.numerators[node])

    def scaled(self, amount: Fraction) -> int:
        """A budget or slack times the denominator. Integers compare much faster than fractions."""
        return amount.numerator * (self.denominator // amount.denominator)


@dataclass(frozen=True, eq=False)
class Component:
    """A connected Eulerian multi-subgraph outside the backbone."""

    nodes: frozenset[Node]
    arcs: Arcs
    slack: Fraction
    peaks: Peaks | None = None


class Initialization:
    """H̃: a light, local, Eulerian multiset outside the backbone, kept by components."""

    def __init__(self, pair: Pair, budgets: Budgets, arcs: Arcs, judge: Judge) -> None:
        self.pair, self.budgets, self._judge = pair, budgets, judge
        pair.require_arcs(arcs, judge)
        links = pair.links(arcs)
        odd, about = unbalanced(links), "the list of unbalanced nodes"
        judge.equal("initialization.eulerian", odd, [], about, vertices=pair.vertices(odd))
        self.require_local(arcs)
        parts = Partition(links)
        groups: dict[Node, tuple[list[Node], list[Arc]]] = {}
        for node in pair.weights:
            groups.setdefault(parts.find(node), ([], []))[0].append(node)
        for arc in arcs:
            groups[parts.find(pair.ends[arc][0])][1].append(arc)
        self._around: dict[Node, Component] = {}
        for nodes, inside in groups.values():
            self.install(self.component(nodes, inside))

    def require_local(self, arcs: Arcs) -> None:
        """The arcs, which are Eulerian, are local and avoid the backbone."""
        pair = self.pair
        bad = [a for a in arcs if a not in pair.local or pair.ends[a][0] in pair.backbone]
        about = "the list of offending arcs"
        self._judge.equal("initialization.local", bad, [], about, arcs=pair.real(bad))

    def component(self, nodes: Iterable[Node], arcs: Sequence[Arc] = ()) -> Component:
        members, peaks = frozenset(nodes), self.pair.peaks(arcs)
        slack = self.budgets.of(members, peaks, less=self.pair.price(arcs))
        return Component(members, tuple(arcs), slack, peaks)

    def install(self, component: Component) -> None:
        self.check_light(component)
        self._around.update(dict.fromkeys(component.nodes, component))

    def check_light(self, component: Component, **where: Unpack[Where]) -> None:
        pair, about = self.pair, f"the component of node {min(component.nodes)}"
        sides = pair.price(component.arcs), self.budgets.of(component.nodes, component.peaks)
        where["vertices"] = pair.vertices(component.nodes)
        self._judge.at_most("initialization.light", *sides, about, pair.unit, **where)

    def touched(self, nodes: Iterable[Node]) -> list[Component]:
        """The components that meet the nodes, by rising index: by falling slack, then by node."""
        parts = set(map(self._around.__getitem__, nodes))
        return sorted(parts, key=lambda part: (-self.budgets.scaled(part.slack), min(part.nodes)))

    def arcs(self) -> list[Arc]:
        return [arc for part in dict.fromkeys(self._around.values()) for arc in part.arcs]
