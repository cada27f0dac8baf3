"""Chosen stops: solve on the distances among them, and expand each leg into input arcs."""

from collections.abc import Hashable, Sequence
from itertools import groupby, pairwise

from atsp_verified.errors import InfeasibleError
from atsp_verified.graphs.connectivity import Names
from atsp_verified.model.control import Control
from atsp_verified.problems.distances import UNREACHABLE, Distances
from atsp_verified.problems.walks import WalkAnswer, Walks, closed, require_arcs, require_visits
from atsp_verified.solver import Given
from invariants.certificate import Ends, Search, StopsProof, VisitAll, VisitStops, Walk


class Stops(Walks):
    """The plain problem on the distances, in which the stops count from 0."""

    def __init__(
        self,
        network: Distances,
        labels: Sequence[Hashable],
        problem: VisitStops,
        first: int | None,
        control: Control,
    ) -> None:
        self._among = among = AmongStops(network, labels, problem.stops)
        plain = VisitAll(problem.ends and Ends(*map(problem.stops.index, problem.ends)), False)
        place = None if first is None else problem.stops.index(first)
        denominator = network.instance.denominator
        super().__init__(among.graph, denominator, among.names, plain, place, control)
        self.problem, self._ends, self._start = problem, problem.ends, first

    def read(self, given: Given) -> WalkAnswer:
        listed = given.walk() if self._ends else closed(given.walk(self._start), self._start)
        return self._accepted(*self._among.read(listed, self._ends, self.remarks))

    def _actual(self, walk: list[int]) -> Walk:
        return self._among.expanded(walk)

    def proof(self, answer: WalkAnswer, search: Search | None) -> StopsProof:
        return StopsProof(self.walk_proof(answer, search), answer.actual)


class AmongStops:
    """Between walks in the input and walks in the graph of the distances among some stops."""

    def __init__(self, network: Distances, labels: Sequence[Hashable], stops: Sequence[int]):
        self._network, self._labels, self._stops = network, labels, stops
        self.graph = network.among(stops)
        self.names = Names([labels[v] for v in stops], "stop")

    def expanded(self, walk: Sequence[int]) -> Walk:
        if self.graph is self._network.graph:
            return tuple(walk)
        return self._network.expanded([self._stops[i] for i in walk])

    def read(
        self, listed: list[int], ends: Ends | None, remarks: list[str]
    ) -> tuple[int, list[int], Walk]:
        """A given answer's cost, the stops that it passes, and its walk."""
        require_visits(listed, self._stops, ends, False, Names(self._labels, "stop"))
        walk = driven(self._network, listed, self._stops, self._labels, remarks)
        place = {v: i for i, v in enumerate(self._stops)}
        passed = [place[v] for v in walk if v in place]
        passed = [i for i, _ in groupby(passed if ends else closed(passed, None))]
        return self._network.graph.walk_cost(walk), passed, walk


def driven(
    network: Distances,
    listed: list[int],
    stops: Sequence[int],
    labels: Sequence[Hashable],
    remarks: list[str],
) -> Walk:
    """The list itself if it is a walk. Otherwise it may be an order of stops, to be joined."""
    listed = listed[:1] if len(set(listed)) == 1 else listed
    is_walk = all(network.graph.find(*link) is not None for link in pairwise(listed))
    if is_walk or not set(listed) <= set(stops):
        require_arcs(network.graph, listed, labels)
        return tuple(listed)
    table, place = network.table(stops), {v: i for i, v in enumerate(stops)}
    for step, (tail, head) in enumerate(pairwise(listed), start=1):
        if table[place[tail], place[head]] == UNREACHABLE:
            raise InfeasibleError(
                f"step {step} of the tour: no way leads from {labels[tail]!r} to {labels[head]!r}"
            )
    remarks.append("the given tour is no walk along arcs, so each of its legs takes a cheapest way")
    return network.expanded(listed)
