"""A laminar family as a tree of intervals."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from invariants.certificate import Dual, Vertex
from invariants.graphs import miscounted
from invariants.judge import Judge, show


@dataclass(eq=False, repr=False)
class Region:
    """A set of two or more vertices; or, without a parent and weight, one of the top blocks."""

    start: int
    stop: int
    weight: int = 0
    parent: "Region | None" = None
    depth: int = 0  # the weight of this set and of all around it
    name: str = ""  # L1 for the first set of the family, and so on
    mass: int = 0  # M: twice the weight of all that lies strictly inside
    subsets: list["Region"] = field(default_factory=list)
    loose: list[Vertex] = field(default_factory=list)  # the vertices in none of the subsets

    def __str__(self) -> str:
        return f"the set at positions {self.start} to {show(self.stop - 1)}"


class Family:
    """The sets of a dual, nested inside consecutive blocks that partition its order."""

    def __init__(self, dual: Dual, block_sizes: Sequence[int], judge: Judge) -> None:
        n = sum(block_sizes)
        order, wrong = sorted(dual.order), miscounted(dual.order, range(n))
        judge.equal("family.order", order, list(range(n)), "the sorted order", vertices=wrong)
        lengths = (len(dual.potentials), len(dual.vertex_weights))
        judge.equal("family.lengths", lengths, (n, n), "the number of potentials and weights")
        self.order = dual.order
        self.vertex_weights = dual.vertex_weights
        self.position = {vertex: i for i, vertex in enumerate(dual.order)}
        self.blocks = [Region(*ends) for ends in pairwise(accumulate(block_sizes, initial=0))]
        self.sets: list[Region] = []  # parents before their subsets
        self.home: dict[Vertex, Region] = {}  # the smallest region around each vertex
        self._nest(dual, judge)
        for region in [*reversed(self.sets), *self.blocks]:
            region.mass = 2 * sum(self.vertex_weights[v] for v in region.loose)
            region.mass += sum(2 * subset.weight + subset.mass for subset in region.subsets)

    def _nest(self, dual: Dual, judge: Judge) -> None:
        waiting = list(reversed(dual.sets))
        for block in self.blocks:
            around = [block]
            for i in range(block.start, block.stop):
                while around[-1].stop <= i:
                    around.pop()
                while waiting and waiting[-1].start == i:
                    _, stop, weight = waiting.pop()
                    parent = around[-1]
                    name = f"L{len(self.sets) + 1}"
                    region = Region(i, stop, weight, parent, parent.depth + weight, name)
                    fits = stop <= parent.stop and 2 <= stop - i < parent.stop - parent.start
                    failure = f"{region} is not properly inside {parent}"
                    members = () if fits else self.members(region)
                    judge.require("family.laminar", fits, failure, vertices=members)
                    parent.subsets.append(region)
                    self.sets.append(region)
                    around.append(region)
                around[-1].loose.append(self.order[i])
                self.home[self.order[i]] = around[-1]
        stuck = self.order[waiting[-1].start : waiting[-1].stop] if waiting else ()
        judge.equal("family.laminar", waiting, [], "the list of sets out of order", vertices=stuck)

    def members(self, region: Region) -> Sequence[Vertex]:
        return self.order[region.start : region.stop]

    def holds(self, region: Region, vertex: Vertex) -> bool:
        return region.start <= self.position[vertex] < region.stop

    def around(self, vertex: Vertex) -> Iterator[Region]:
        """From the smallest region that holds the vertex up to its block."""
        region: Region | None = self.home[vertex]
        while region is not None:
            yield region
            region = region.parent

    def met(self, region: Region, vertices: Iterable[Vertex]) -> set[Region]:
        """The sets strictly inside the region that hold one of the vertices, which lie in it."""
        met = {region}
        for vertex in vertices:
            outwards = self.around(vertex)
            while (outer := next(outwards)) not in met:
                met.add(outer)
        return met - {region}

    def coverage(self, region: Region, vertices: Iterable[Vertex]) -> int:
        distinct = set(vertices)
        singletons = sum(self.vertex_weights[v] for v in distinct)
        return 2 * (singletons + sum(inner.weight for inner in self.met(region, distinct)))
