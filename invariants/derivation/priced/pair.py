"""A quotient in which a passage through a contracted set pays its excess over q(L)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from invariants.certificate import Arc, Arcs
from invariants.derivation.pair import Node, Pair, Peaks
from invariants.graphs import Link


@dataclass(frozen=True)
class PricedPair(Pair):
    """A multiset lists one circuit after another, because its price depends on how arcs pair up."""

    prepaid: dict[Node, int]  # q(L) of each contracted set
    values: dict[Link, int]  # as declared, by entry and exit

    def circuits(self, arcs: Sequence[Arc]) -> Iterator[Arcs]:
        """A piece ends where it is back at its first node, or else with the last arc."""
        begin = 0
        for stop, arc in enumerate(arcs, start=1):
            if self.ends[arc][1] == self.ends[arcs[begin]][0] or stop == len(arcs):
                yield tuple(arcs[begin:stop])
                begin = stop

    def passages(self, arcs: Sequence[Arc]) -> Iterator[tuple[Node, Link]]:
        """Each visit to a contracted set: its node, and the true entry and exit."""
        for circuit in self.circuits(arcs):
            for arc, onward in zip(circuit, circuit[1:] + circuit[:1], strict=True):
                if (node := self.ends[arc][1]) in self.prepaid:
                    yield node, (self.support[arc].head, self.support[onward].tail)

    def _excesses(self, arcs: Sequence[Arc]) -> list[tuple[Node, int]]:
        return [(v, max(0, self.values[ends] - self.prepaid[v])) for v, ends in self.passages(arcs)]

    def price(self, arcs: Sequence[Arc]) -> int:
        return self.cost(arcs) + sum(excess for _, excess in self._excesses(arcs))

    def peaks(self, arcs: Sequence[Arc]) -> Peaks:
        return dict(sorted(self._excesses(arcs)))  # a node's largest excess comes last
