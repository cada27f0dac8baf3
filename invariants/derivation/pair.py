"""Vertebrate pairs: the quotients that Svensson's algorithm runs on, rebuilt from the instance."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from invariants.certificate import Arc, SupportArc, Vertex
from invariants.codec import MAX_VERTICES
from invariants.derivation.laminar import Laminar
from invariants.family import Region
from invariants.graphs import Link
from invariants.judge import Judge
from invariants.place import Contracted

Node = int  # named by the first position, in the family's order, of the vertices it stands for
OUTSIDE: Node = -1
Peaks = Mapping[Node, int]  # what counts on top of 2y_v at a node; in the paper, nothing


@dataclass(frozen=True)
class Pair:
    """Arcs keep their numbers from the support. The backbone counts as connected."""

    weights: dict[Node, int]  # y of the nodes outside the backbone
    backbone: frozenset[Node]
    ends: dict[Arc, Link]
    costs: dict[Arc, int]
    local: frozenset[Arc]
    flows: dict[Arc, int]
    flow_unit: int
    # What nodes, arcs and costs stand for in the instance, so that reports can name them.
    order: Sequence[Vertex] = field(default=range(MAX_VERTICES), kw_only=True)
    contracted: Mapping[Node, Region] = field(default_factory=dict, kw_only=True)
    support: Sequence[SupportArc] = field(default=(), kw_only=True)
    unit: int = field(default=1, kw_only=True)

    def vertices(self, nodes: Iterable[Node]) -> Iterator[Vertex | Contracted]:
        """For a rule's place."""
        for node in sorted(nodes):
            if node == OUTSIDE:
                yield Contracted("outside", ())
            elif inner := self.contracted.get(node):
                yield Contracted(inner.name, self.order[inner.start : inner.stop])
            else:
                yield self.order[node]

    def real(self, arcs: Iterable[Arc]) -> Iterator[Link]:
        """For a rule's place: the arcs with their ends in the instance, as far as they exist."""
        return (self.support[arc][:2] for arc in arcs if arc < len(self.support))

    def cost(self, arcs: Iterable[Arc]) -> int:
        return sum(map(self.costs.__getitem__, arcs))

    def links(self, arcs: Iterable[Arc]) -> list[Link]:
        return [self.ends[arc] for arc in arcs]

    def tails(self, arcs: Iterable[Arc]) -> frozenset[Node]:
        """For an Eulerian multiset, all the nodes that it visits."""
        return frozenset(self.ends[arc][0] for arc in arcs)

    def lp(self) -> Fraction:
        return Fraction(sum(self.costs[a] * flow for a, flow in self.flows.items()), self.flow_unit)

    def free_mass(self) -> int:
        return 2 * sum(self.weights.values())

    def inflows(self) -> Counter[Node]:
        """x(δ⁻(v)) · flow_unit."""
        inflow: Counter[Node] = Counter()
        for arc, flow in self.flows.items():
            inflow[self.ends[arc][1]] += flow
        return inflow

    def require_arcs(self, arcs: Iterable[Arc], judge: Judge) -> None:
        strays = [arc for arc in arcs if arc not in self.ends]
        about = "the list of arcs that are not in the quotient"
        judge.equal("pair.arcs", strays, [], about, arcs=self.real(strays))

    # The priced rounding overrides the rest. Its multisets list one circuit after another.

    def price(self, arcs: Sequence[Arc]) -> int:
        """What a budget pays for the arcs."""
        return self.cost(arcs)

    def peaks(self, arcs: Sequence[Arc]) -> Peaks:
        return {}


def flat_pair(laminar: Laminar, judge: Judge) -> Pair:
    """The instance itself with an empty backbone, which Theorem 3 allows if all arcs are local."""
    family = laminar.family
    first = (v for region in family.sets[:1] for v in family.members(region))
    about = "the number of sets above one vertex"
    judge.equal("pair.flat", len(family.sets), 0, about, vertices=first)
    weights = {family.position[v]: weight for v, weight in enumerate(family.vertex_weights)}
    arcs = dict(enumerate(laminar.support))
    ends = {arc: (family.position[u], family.position[v]) for arc, (u, v, _) in arcs.items()}
    return Pair(
        weights=weights,
        backbone=frozenset(),
        ends=ends,
        costs=dict(enumerate(laminar.costs)),
        local=frozenset(arcs),
        flows={arc: flow for arc, (_, _, flow) in arcs.items()},
        flow_unit=laminar.flow_unit,
        order=family.order,
        support=laminar.support,
        unit=laminar.unit,
    )


def missed_sets(laminar: Laminar, region: Region, backbone: Collection[Vertex]) -> list[Region]:
    """The maximal sets inside the region that the backbone misses, in order."""
    met = laminar.family.met(region, backbone)
    missed = [inner for outer in {region, *met} for inner in outer.subsets if inner not in met]
    return sorted(missed, key=lambda inner: inner.start)


def quotient(
    laminar: Laminar,
    region: Region,
    half_span: int,
    backbone: Collection[Vertex],
    missed: dict[Region, int],
) -> Pair:
    """Contract the missed sets, given with their half spans, and all outside the region."""
    family = laminar.family
    weights = {inner.start: inner.weight + half for inner, half in missed.items()}
    cells = {inner.start: inner.parent or region for inner in missed}  # the smallest set around
    kept = [region, *family.met(region, backbone)]
    for outer in kept:
        for vertex in outer.loose:
            weights[family.position[vertex]] = family.vertex_weights[vertex]
            cells[family.position[vertex]] = outer
    nodes = sorted(weights)
    height = {v: weights[v] + cells[v].depth - region.depth for v in nodes} | {OUTSIDE: half_span}

    def node(vertex: Vertex) -> Node:
        inside = family.holds(region, vertex)
        return nodes[bisect_right(nodes, family.position[vertex]) - 1] if inside else OUTSIDE

    # An arc pays for the sets around each end, except those around both.
    shared = {arc: outer.depth - region.depth for outer in kept for arc in laminar.inner[outer]}
    shared |= dict.fromkeys(laminar.boundary[region], 0)
    ends = {
        arc: (node(laminar.support[arc].tail), node(laminar.support[arc].head)) for arc in shared
    }
    spine = frozenset(map(node, backbone)) | ({OUTSIDE} if laminar.boundary[region] else set())
    return Pair(
        weights={v: weights[v] for v in nodes if v not in spine},
        backbone=spine,
        ends=ends,
        costs={arc: height[u] + height[v] - 2 * shared[arc] for arc, (u, v) in ends.items()},
        local=frozenset(arc for arc, (u, v) in ends.items() if cells.get(u) is cells.get(v)),
        flows={arc: laminar.support[arc].flow for arc in ends},
        flow_unit=laminar.flow_unit,
        order=family.order,
        contracted={inner.start: inner for inner in missed},
        support=laminar.support,
        unit=laminar.unit,
    )
