"""A tour or path through all vertices: the problem to which the others are reduced."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise

from atsp_verified import events
from atsp_verified.errors import InfeasibleError
from atsp_verified.exact import Searched, Tours, decide, prove, tours_for
from atsp_verified.graphs.connectivity import Names, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.graphs.euler import starting_at
from atsp_verified.improve import Guide, Incumbent, improve
from atsp_verified.improve.backtracking import backtrack
from atsp_verified.lp import solve_lp
from atsp_verified.lp.once import solve_once_lp
from atsp_verified.model.control import Control
from atsp_verified.rounding import round_lp
from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.solver import Answer, Given, Reduction
from invariants.certificate import Derivation, Ends, Proof, Search, VisitAll, Walk, WalkProof

WalkAnswer = Answer[list[int], Walk]

_MAX_DEFAULT_VERTICES = 2_000  # beyond, the default work ends before the first cuts pay


class Walks(Reduction[list[int], Walk]):
    """A tour begins at `first`, or else where the given one does."""

    is_open = False  # whether the graph has a vertex that was added for a free end

    def __init__(
        self,
        graph: Digraph,
        denominator: int,
        names: Names,
        problem: VisitAll,
        first: int | None,
        control: Control,
    ) -> None:
        super().__init__(problem, names.labels, denominator, control)
        self.graph, self.ends, self.once = graph, problem.ends, problem.once
        self.is_affordable = graph.n <= _MAX_DEFAULT_VERTICES
        self.derivation: Derivation | None = None
        self._names, self._first = names, first
        self._given: list[int] | None = None

    def read(self, given: Given) -> WalkAnswer:
        walk = given.walk() if self.ends else closed(given.walk(), self._first)
        walk = walk[:1] if self.graph.n == 1 else walk
        require_visits(walk, range(self.graph.n), self.ends, self.once, self._names)
        require_arcs(self.graph, walk, self.labels)
        return self._accepted(self.graph.walk_cost(walk), walk, walk)

    def _accepted(self, cost: int, reduced: list[int], actual: Sequence[int]) -> WalkAnswer:
        self._given = reduced
        self._first = reduced[0] if self._first is None else self._first
        return Answer(cost, reduced, tuple(actual))

    def relax(self) -> None:
        with self.control.stage("LP"):
            if self._given is not None:
                arcs = [self.graph.arc(*link) for link in pairwise(self._given)]
                self.lp = solve_lp(self.graph, self.ends, self.once, arcs)
            elif not self.once:
                require_spanning_walk(self.graph, self.ends, self._names)
                self.lp = solve_lp(self.graph, self.ends)
            else:
                try:
                    self.lp = solve_once_lp(self.graph, self.ends, self._names)
                except InfeasibleError as error:
                    self.obstacle = str(error)
                    return
        self._best = Incumbent(self.graph, self.lp, self.ends, self.once)
        self._guide = Guide(self._best, self.control)
        self.lower_bound, self.bound = self._best.lp_value, self._best.bound

    def round(self) -> None:
        if not self.once:
            constants = self.control.constants or DEFAULT
            with self.control.stage("rounding"):
                walk, self.derivation, self.ratio = round_lp(
                    self.graph, self.denominator, self.lp, self.ends, constants, self.is_open
                )
            self._best.keep(walk)

    def start_from(self, answer: list[int]) -> None:
        self._best.keep(answer)

    @property
    def cost(self) -> int | None:
        return None if self.obstacle else self._best.cost

    def improve(self) -> None:
        self._best.on_cost = self.control.report
        if self.wants_search:
            self._guide.prepare()
        else:
            improve(self._best, self.control)

    def decide(self) -> Searched:
        """Backtracking is quicker, but leaves no certificate."""
        found = Searched()
        if self.obstacle is None:
            with self.control.stoppable():
                events.progress("searching exhaustively")
                walk, exhausted = backtrack(self.graph, self.lp, self.ends, self.control.checkpoint)
                found = Searched(walk)
                if exhausted:
                    self.obstacle = "an exhaustive search ruled out every order of the vertices"
        if found.walk is None:
            found = decide(self.graph, Tours(self.ends, True), self.control)
        if found.walk is not None:
            if self.obstacle is not None:
                raise RuntimeError(f"a walk exists although {self.obstacle}")
            self._best.keep(found.walk)
        return found

    def search(self) -> Searched:
        tours, found, guide = tours_for(self.graph, self.ends, self.once), Searched(), self._guide
        with self.control.stoppable():
            walk = self._walk
            found = prove(self.graph, tours, self.lp, walk, self.bound, self.control, guide.guess)
        self._best.offer(found.walk)
        with self.control.stoppable():
            if self.cost != found.bound:
                guide.evolve()
        return found

    @property
    def _walk(self) -> list[int]:
        return self._best.walk or []

    def answer(self) -> WalkAnswer:
        walk = self._walk if self.ends else starting_at(self._walk, self._first or 0)
        return Answer(self.graph.walk_cost(walk), walk, self._actual(walk))

    def _actual(self, walk: list[int]) -> Walk:
        return tuple(walk)

    def proof(self, answer: WalkAnswer, search: Search | None) -> Proof:
        return self.walk_proof(answer, search)

    def walk_proof(self, answer: WalkAnswer, search: Search | None) -> WalkProof:
        return WalkProof(self.lp, self.derivation, tuple(answer.reduced), search)


def closed(walk: list[int], first: int | None) -> list[int]:
    """A given tour may leave out its return, and may begin anywhere."""
    walk = walk if walk[0] == walk[-1] else [*walk, walk[0]]
    return starting_at(walk, first) if first is not None and first in walk else walk


def require_visits(
    walk: Sequence[int], wanted: Iterable[int], ends: Ends | None, once: bool, names: Names
) -> None:
    labels, noun = names
    if ends is not None and (walk[0], walk[-1]) != ends:
        found, asked = (
            f"from {labels[u]!r} to {labels[v]!r}" for u, v in ((walk[0], walk[-1]), ends)
        )
        raise InfeasibleError(f"the walk runs {found}, not {asked}")
    if missing := sorted(set(wanted) - set(walk)):
        more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        raise InfeasibleError(f"the tour misses {noun} {labels[missing[0]]!r}{more}")
    seen: set[int] = set()
    for vertex in walk if ends else walk[1:]:
        if once and vertex in seen:
            raise InfeasibleError(f"the tour visits vertex {labels[vertex]!r} more than once")
        seen.add(vertex)


def require_arcs(graph: Digraph, walk: Sequence[int], labels: Sequence[Hashable]) -> None:
    for step, (tail, head) in enumerate(pairwise(walk), start=1):
        if graph.find(tail, head) is None:
            raise InfeasibleError(
                f"step {step} of the tour: no arc leads from {labels[tail]!r} to {labels[head]!r}"
            )
