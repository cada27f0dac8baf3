"""Prize collecting: solve its LP, tour the vertices with z ≥ ρ/(ρ + 1), improve the choice."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd, lcm

import numpy as np

from atsp_verified.exact import Searched
from atsp_verified.graphs.connectivity import Names
from atsp_verified.graphs.digraph import Digraph, Integers, exact_dtype, next_multiple
from atsp_verified.improve.routes.plans import Best, RouteTask
from atsp_verified.improve.routes.schedule import improve_plan
from atsp_verified.lp.prize_lp import solve_prize_lp
from atsp_verified.model.control import Control
from atsp_verified.problems.distances import UNREACHABLE, Distances
from atsp_verified.problems.gates import search_choices
from atsp_verified.problems.stops import Stops, driven
from atsp_verified.problems.walks import WalkAnswer, closed, require_visits
from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.solver import Answer, Given, Reduction
from invariants.certificate import PrizeCollecting, PrizeProof, Search, StopsProof, VisitStops, Walk

# Further thresholds for z, as starts for the search. The last takes all that the LP touches.
_THRESHOLDS = (Fraction(1, 2), Fraction(1), Fraction(1, 4), Fraction(3, 4), Fraction(0))
_MAX_DEFAULT_PENALTIES = 60  # beyond, the default work seldom gets past the prize LP's bound


class Prizes(Reduction[list[int], Walk]):
    """Reduced, an answer is the order of its chosen vertices, as places in `_vertices`."""

    def __init__(
        self,
        network: Distances,
        labels: Sequence[Hashable],
        problem: PrizeCollecting,
        control: Control,
    ) -> None:
        # From here on, costs and penalties are integers over one denominator.
        denominator = lcm(network.instance.denominator, problem.denominator)
        super().__init__(problem, labels, denominator, control)
        self._network, self._root = network, problem.root
        self._stretch = denominator // network.instance.denominator
        self._penalty = {v: a * (denominator // problem.denominator) for v, a in problem.penalties}
        self.is_affordable = len(self._penalty) <= _MAX_DEFAULT_PENALTIES
        self._terminals = sorted([problem.root, *self._penalty])
        self._rounded: StopsProof | None = None
        # The improvement leaves out the vertices that no tour from the root can visit.
        table, home = network.table(self._terminals), self._terminals.index(problem.root)
        round_trip = np.flatnonzero((table[home] != UNREACHABLE) & (table[:, home] != UNREACHABLE))
        self._vertices = [problem.root, *(self._terminals[i] for i in round_trip if i != home)]

    def read(self, given: Given) -> WalkAnswer:
        listed = closed(given.walk(self._root), self._root)
        require_visits(listed, [self._root], None, False, Names(self.labels, "its start,"))
        walk = driven(self._network, listed, self._terminals, self.labels, self.remarks)
        return self._priced(walk)

    def _priced(self, walk: Walk) -> WalkAnswer:
        paid = sum(self._penalty[v] for v in self._penalty.keys() - set(walk))
        place = {v: i for i, v in enumerate(self._vertices)}
        order = [place[v] for v in dict.fromkeys(walk) if place.get(v)]
        return Answer(self._network.graph.walk_cost(walk) * self._stretch + paid, order, walk)

    def relax(self) -> None:
        terminals, penalty = self._terminals, self._penalty
        with self.control.stage("prize LP"):
            graph = self._network.among(terminals)
            costs = _stretched(graph.costs, self._stretch)
            graph = Digraph(graph.n, graph.tails, graph.heads, costs)
            home = terminals.index(self._root)
            lp = solve_prize_lp(graph, home, [penalty.get(v, 0) for v in terminals])
        self._lp = replace(lp, scale=lp.scale * self.denominator)
        self._z = {v: Fraction(z, lp.flow_unit) for v, z in zip(terminals, lp.visits, strict=True)}
        self.lower_bound = Fraction(sum(y for cut in lp.cuts for _, y in cut.shares), lp.scale)
        self.bound = next_multiple(self.lower_bound, gcd(graph.cost_step, *penalty.values()))

    def round(self) -> None:
        rho = (self.control.constants or DEFAULT).rho
        stops = VisitStops(tuple(v for v, z in self._z.items() if z >= rho / (rho + 1)), None)
        tour = Stops(self._network, self.labels, stops, self._root, self.control)
        tour.relax()
        tour.round()
        self._rounded, self.ratio = tour.proof(tour.answer(), None), rho + 1
        self._best = self._priced(self._rounded.walk)

    def start_from(self, answer: list[int]) -> None:
        self._best = self._through([self._vertices[i] for i in answer])._replace(reduced=answer)

    def _through(self, chosen: list[int]) -> WalkAnswer:
        """Its legs may pass further vertices, which then cost no penalty."""
        return self._priced(self._network.expanded([self._root, *chosen, self._root]))

    @property
    def cost(self) -> int:
        return self._best.cost

    def improve(self) -> None:
        penalties = [self._penalty.get(v, 0) for v in self._vertices]
        table = _stretched(self._network.table(self._vertices), self._stretch)
        lost = sum(self._penalty.values()) - sum(penalties)
        task = RouteTask(table, [0] * len(penalties), 1, penalties)
        best = Best(task, [self._best.reduced], self.lower_bound - lost)
        best.on_cost = lambda cost: self.control.report(cost + lost)
        try:
            improve_plan(best, self.control, _selections([self._z[v] for v in self._vertices]))
        finally:
            self.start_from(best.plan[0])

    def search(self) -> Searched:
        self.control.checkpoint()
        listed = [self._root, *self._penalty]
        chosen = [listed.index(self._vertices[i]) for i in self._best.reduced]
        legs = _stretched(self._network.table(listed), self._stretch)  # a missing one stays < 0
        found = search_choices(legs, [0, *self._penalty.values()], chosen, self.control)
        if (other := self._through([listed[i] for i in found.walk or ()])).cost < self.cost:
            self._best = other
        return found

    def answer(self) -> WalkAnswer:
        return self._best

    def proof(self, answer: WalkAnswer, search: Search | None) -> PrizeProof:
        rounded = self._rounded
        cost = (
            None if rounded is None else Fraction(self._priced(rounded.walk).cost, self.denominator)
        )
        return PrizeProof(self._lp, rounded, cost, answer.actual, search)


def _stretched(costs: Integers, factor: int) -> Integers:
    dtype = exact_dtype(max(1, int(costs.max(initial=0))) * factor)
    return np.asarray(costs.astype(dtype) * factor)


def _selections(z: list[Fraction]) -> Iterator[list[int]]:
    for threshold in _THRESHOLDS:
        yield [v for v in range(1, len(z)) if z[v] and z[v] >= threshold]
    yield []
