"""A path with a free end: solve between an added source or sink, and take those off again."""

from collections.abc import Hashable, Sequence

import numpy as np

from atsp_verified.graphs.connectivity import Names
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.model.control import Control
from atsp_verified.problems.distances import Distances
from atsp_verified.problems.stops import AmongStops
from atsp_verified.problems.walks import WalkAnswer, Walks, require_arcs, require_visits
from atsp_verified.solver import Given
from invariants.certificate import (
    Ends,
    InfeasibilityProof,
    OpenPath,
    OpenProof,
    Search,
    VisitAll,
    Walk,
)


class OpenPaths(Walks):
    """The graph of the stops, with a source for a free start, then a sink for a free end."""

    is_open = True

    def __init__(
        self, network: Distances, labels: Sequence[Hashable], problem: OpenPath, control: Control
    ) -> None:
        stops = problem.stops or range(len(labels))
        self._among, n = AmongStops(network, labels, stops), len(stops)
        self._before = [n] if problem.start is None else []
        self._after = [n + len(self._before)] if problem.end is None else []
        start = n if problem.start is None else stops.index(problem.start)
        end = self._after[0] if problem.end is None else stops.index(problem.end)
        graph = _extended(self._among.graph, self._before, self._after)
        names = Names(labels) if n == len(labels) else self._among.names
        between = VisitAll(Ends(start, end), problem.once)
        super().__init__(graph, network.instance.denominator, names, between, None, control)
        self.problem = self._open = problem

    def read(self, given: Given) -> WalkAnswer:
        """It is judged on the input, so that errors speak of that."""
        listed, problem = given.walk(), self._open
        start = listed[0] if problem.start is None else problem.start
        ends = Ends(start, listed[-1] if problem.end is None else problem.end)
        if problem.stops is None:
            require_visits(listed, range(len(self.labels)), ends, self.once, self._names)
            require_arcs(self.graph, listed, self.labels)
        cost, passed, walk = self._among.read(listed, ends, self.remarks)
        return self._accepted(cost, self._before + passed + self._after, walk)

    def _actual(self, walk: list[int]) -> Walk:
        return self._among.expanded(walk[len(self._before) : len(walk) - len(self._after)])

    def proof(self, answer: WalkAnswer, search: Search | None) -> OpenProof:
        return OpenProof(self.walk_proof(answer, search), answer.actual)

    def refutation(self, search: Search) -> OpenProof:
        return OpenProof(InfeasibilityProof(search), ())


def _extended(graph: Digraph, sources: list[int], sinks: list[int]) -> Digraph:
    """With a free arc from every vertex to each sink, and from each source to every vertex."""
    tails, heads, costs, everyone = graph.tails, graph.heads, graph.costs, np.arange(graph.n)
    for sink in sinks:
        ends = graph.first[1:]
        tails, heads = np.insert(tails, ends, everyone), np.insert(heads, ends, sink)
        costs = np.insert(costs, ends, 0)
    for source in sources:
        ends = np.full(graph.n, len(tails))
        tails, heads = np.insert(tails, ends, source), np.insert(heads, ends, everyone)
        costs = np.insert(costs, ends, 0)
    return Digraph(graph.n + len(sources) + len(sinks), tails, heads, costs)
