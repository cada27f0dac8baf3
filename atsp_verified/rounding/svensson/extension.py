"""Step 3: H grows from one initialization, and each new arc is booked to whoever pays for it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor

from atsp_verified import events
from atsp_verified.graphs.components import Groups
from atsp_verified.graphs.shortest import path_within_limit
from atsp_verified.rounding.pair import Pair
from atsp_verified.rounding.svensson.initialization import Initialization
from invariants.certificate import Arcs, Charge, Connector, Extension, Ledger


class Growth:
    """H since the last restart, and the components of H with the backbone."""

    def __init__(self, start: Initialization, threshold: Fraction) -> None:
        self._pair = pair = start.pair
        self._threshold = threshold / start.budgets.scale  # from a slack to a limit on cost
        self._by_index = dict(enumerate(start.by_index(pair.free), start=1))
        self._index = [0] * pair.size
        self.groups = Groups(pair.size)
        self.groups.join(pair.backbone)
        self.arcs: list[int] = []
        for index, component in self._by_index.items():
            self.groups.join(component.nodes)
            self.arcs += component.arcs
            for v in component.nodes:
                self._index[v] = index
        self.extensions = 0
        self._initial_cost = pair.price(self.arcs)
        self._for_connectors: list[Charge] = []
        self._for_circuits: list[Charge] = []
        self._last_cover = 0

    def parts(self) -> list[list[int]]:
        """The components of H outside the backbone, which H only meets once it is complete."""
        return [part for part in self.groups.members.values() if self._index[part[0]]]

    def sort_out(self, circuits: Sequence[Arcs]) -> tuple[list[int], list[int], Groups]:
        """The circuits that leave a component of H; those of them that H + F leaves apart from the
        backbone; and the components of H + F.

        Theorem 4 promises locality and (5) only apart from the backbone, so Step 2 counts every
        other circuit as one of index 0.
        """
        joined, label = self.groups.copy(), self.groups.label
        visited = [self._pair.nodes(circuit) for circuit in circuits]
        useful = [i for i, nodes in enumerate(visited) if len({label[v] for v in nodes}) > 1]
        for i in useful:
            joined.join(visited[i])
        attached = {joined.label[v] for v in self._pair.backbone}
        return useful, [i for i in useful if joined.label[visited[i][0]] not in attached], joined

    def extend(self, useful: Sequence[Arcs], apart: Sequence[Arcs], joined: Groups) -> Extension:
        pair = self._pair
        charges: Counter[int] = Counter()
        for circuit in apart:
            charges[min(self._index[v] for v in pair.nodes(circuit))] += pair.price(circuit)
        found, index, z = self._connect(joined)

        def in_z(circuit: Arcs) -> bool:
            return pair.tail[circuit[0]] in z

        added = [arc for circuit in useful if in_z(circuit) for arc in circuit]
        listed = tuple(Charge(*charge) for charge in sorted(charges.items()))
        if index == 0:
            self._last_cover = pair.price(added)
        else:
            self._for_circuits += (c for c in listed if self._by_index[c.payer].least_node in z)
        connectors = tuple(Connector(circuit, payer, in_z(circuit)) for circuit, payer in found)
        for connector in connectors:
            events.branch("step3.kept" if connector.kept else "step3.discarded")
            if connector.kept:
                self._for_connectors.append(Charge(connector.payer, pair.price(connector.arcs)))
                added += connector.arcs
        self.arcs += added
        self.groups.join(z)
        self.extensions += 1
        return Extension(listed, connectors, index)

    def _connect(self, joined: Groups) -> tuple[list[tuple[Arcs, int]], int, set[int]]:
        """The loop of Step 3: X's circuits with their payers, and the last Z with its index."""
        found: list[tuple[Arcs, int]] = []
        least = {label: min(self._index[v] for v in part) for label, part in joined.members.items()}
        for index in range(len(self._by_index), 0, -1):
            label = joined.label[self._by_index[index].least_node]
            if least[label] < index:
                continue
            members = joined.members[label]
            limit = floor(self._threshold * self._by_index[index].slack)
            circuit = cheap_circuit(self._pair, members, limit)
            if circuit is None:
                return found, index, set(members)
            found.append((circuit, index))
            nodes = self._pair.nodes(circuit)
            lowest = min(least[joined.label[v]] for v in nodes)
            joined.join(nodes)
            least[joined.label[nodes[0]]] = lowest
        return found, 0, set(range(self._pair.size))

    def resume(self, additions: Iterable[Sequence[int]], ledger: Ledger) -> None:
        """Go on where earlier extensions, each of which added one connected multiset, left off."""
        for added in additions:
            self.arcs += added
            self.groups.join(self._pair.nodes(added))
            self.extensions += 1
        self._for_connectors, self._for_circuits = list(ledger.connectors), list(ledger.circuits)
        self._last_cover = ledger.last_cover

    def ledger(self) -> Ledger:
        connectors, circuits = sorted(self._for_connectors), sorted(self._for_circuits)
        return Ledger(self._initial_cost, tuple(connectors), tuple(circuits), self._last_cover)


def cheap_circuit(pair: Pair, z: Sequence[int], limit: int) -> Arcs | None:
    """A local circuit that leaves Z and costs at most the limit, if there is one."""
    inside, anywhere = set(z), range(pair.size)
    for tail in z:
        for head, cost, arc in pair.local_leaving[tail]:
            if head not in inside and cost <= limit:
                back = path_within_limit(pair.local_leaving, head, tail, anywhere, limit - cost)
                if back is not None:
                    return (arc, *back)
    return None
