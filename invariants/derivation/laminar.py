"""The strongly laminar instance: the support of x, priced by a second dual."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, takewhile

from invariants.certificate import Arc, Dual, Graph, SupportArc, Vertex, Walk
from invariants.family import Family, Region
from invariants.graphs import Link, is_strongly_connected
from invariants.instance import arc_costs
from invariants.judge import Judge


class Laminar:
    """The arcs with their laminar costs, and how each lies in the family.

    `unit` is the laminar cost that stands for 1 in the input. Only reports need it.
    """

    def __init__(
        self, family: Family, support: Sequence[SupportArc], flow_unit: int, unit: int = 1
    ) -> None:
        self.family = family
        self.support = support
        self.flow_unit = flow_unit
        self.unit = unit
        self.costs: list[int] = []
        self.inner: dict[Region, list[Arc]] = defaultdict(list)  # inside it, but in no subset
        self.boundary: dict[Region, list[Arc]] = defaultdict(list)
        self._numbers = {(tail, head): arc for arc, (tail, head, _) in enumerate(support)}
        for arc, (tail, head, _) in enumerate(support):
            left, entered = self._separating(tail, head), self._separating(head, tail)
            for region in left + entered:
                self.boundary[region].append(arc)
            if (common := left[-1].parent if left else family.home[tail]) is not None:
                self.inner[common].append(arc)
            singletons = family.vertex_weights[tail] + family.vertex_weights[head]
            self.costs.append(singletons + sum(region.weight for region in left + entered))

    def _separating(self, inside: Vertex, outside: Vertex) -> list[Region]:
        around = self.family.around(inside)
        return list(takewhile(lambda region: not self.family.holds(region, outside), around))

    def cost(self, arcs: Iterable[Arc]) -> int:
        return sum(self.costs[arc] for arc in arcs)

    def links(self, arcs: Iterable[Arc]) -> list[Link]:
        return [self.support[arc][:2] for arc in arcs]

    def arcs_of(self, walk: Walk, judge: Judge) -> list[Arc]:
        judge.below("laminar.walk", 0, len(walk), "the length of a walk")
        strays = [link for link in pairwise(walk) if link not in self._numbers]
        about = "the list of a walk's arcs outside the support"
        judge.equal("laminar.walk", strays, [], about, arcs=strays)
        return [self._numbers[link] for link in pairwise(walk)]


def check_prices(graph: Graph, dual: Dual, laminar: Laminar, count: int, judge: Judge) -> None:
    """On the first `count` arcs, those of x, closed walks cost the same as in the input."""
    least = min(dual.vertex_weights)
    lightest = [dual.vertex_weights.index(least)]
    about = "the least vertex weight"
    judge.at_most("laminar.sign", 0, least, about, laminar.unit, vertices=lightest)
    links = laminar.links(range(count))
    for arc, cost in enumerate(arc_costs(graph, links, "lp.support", judge)):
        tail, head = links[arc]
        shifted = cost * dual.scale + dual.potentials[tail] - dual.potentials[head]
        about = f"the laminar cost of arc {arc}"
        judge.equal("laminar.cost", laminar.costs[arc], shifted, about, arcs=[links[arc]])


def check_tight(laminar: Laminar, judge: Judge) -> None:
    """x(δ(L)) = 2 for each set with weight, singletons included."""
    two, family = 2 * laminar.flow_unit, laminar.family
    for region in family.sets:
        crossing = sum(laminar.support[arc].flow for arc in laminar.boundary[region])
        about = f"the flow across {region}"
        judge.equal("laminar.tight", crossing, two, about, vertices=_within(family, region))
    degree: dict[Vertex, int] = defaultdict(int)
    for tail, head, flow in laminar.support:
        degree[tail] += flow
        degree[head] += flow
    for vertex, weight in enumerate(family.vertex_weights):
        if weight:
            about = f"the flow across vertex {vertex}"
            judge.equal("laminar.tight", degree[vertex], two, about, vertices=[vertex])


def check_connected(laminar: Laminar, judge: Judge) -> None:
    """G[L] is strongly connected. By induction, the subsets of L may count as single nodes."""
    family = laminar.family

    def part(region: Region, vertex: Vertex) -> int:
        below = list(takewhile(lambda inner: inner is not region, family.around(vertex)))
        return below[-1].start if below else family.position[vertex]

    for region in [*family.sets, *family.blocks]:
        parts = {s.start for s in region.subsets} | {family.position[v] for v in region.loose}
        links = [
            (part(region, u), part(region, v)) for u, v in laminar.links(laminar.inner[region])
        ]
        connected = is_strongly_connected(parts, links)
        failure = f"{region} is not strongly connected"
        judge.require("laminar.connected", connected, failure, vertices=_within(family, region))


def _within(family: Family, region: Region) -> Iterator[Vertex]:
    """Lazily, as nested sets can have n² members in all."""
    yield from family.members(region)
