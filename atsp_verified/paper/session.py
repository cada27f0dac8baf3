"""The solver and the checker side by side, from one state on."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

from atsp_verified.errors import InputError
from atsp_verified.paper.given import numbered
from atsp_verified.paper.instances import Pair
from atsp_verified.paper.refusals import TOTALS, Notary, RuleError
from atsp_verified.paper.results import Component, Cover, Ledger, Past, Payment, Run, State, Step
from atsp_verified.paper.rules import Rules, what_if
from atsp_verified.readers import shown
from atsp_verified.rounding.svensson.run import Svensson
from atsp_verified.strategies import Adversary
from atsp_verified.strategies.covers import granted
from invariants import Place
from invariants import certificate as stored
from invariants.certificate import Arcs, Round
from invariants.graphs import Partition
from invariants.steps.certificate import StoredState
from invariants.steps.rounds import Rounds, constants_of

Circuits: TypeAlias = Iterable[Iterable[Any]]  # each lists its vertices in order
Covers: TypeAlias = Circuits | Adversary | Callable[[State], Circuits | None] | None


class Session:
    """The solver takes each step, and the checker judges it. A state has the checker's numbers."""

    def __init__(
        self, pair: Pair, rules: Rules, initialization: Arcs, state: State | None = None
    ) -> None:
        """With a state, this goes on from there. The initialization is then its first one."""
        self.pair, self.rules, self._first = pair, rules, initialization
        self._judge = judge = Notary(pair._stored.labels)
        constants = constants_of(rules.gamma, rules.epsilon, what_if(rules))
        with judge.refusing("the initialization"):
            self.checker = Rounds(pair._checked, constants, initialization, judge, what_if(rules))
        self._on_budgets = tuple(i for i in judge.take() if i.rule.startswith("budget."))
        for round_ in state._past.rounds if state else ():
            self.checker.check_round(round_)
        judge.take()
        self.state = state or self._state((), ())

    @classmethod
    def at(cls, state: State) -> "Session":
        return cls(state.pair, state.rules, state._past.initialization, state)

    @cached_property
    def solver(self) -> Svensson:
        rules, past, constants = self.rules, self.state._past, self.checker.constants
        start = past.state.initialization
        solver = Svensson(self.pair._solver, constants, start, rules.threshold, rules.skip)
        solver.growth.resume(past.additions, past.state.ledger)
        solver.rounds += past.rounds
        return solver

    def cover(self, given: Covers) -> Cover:
        """Step 1. A cover of the solver's that breaks (5) in a what-if is reported, not refused."""
        if self.state.finished:
            raise InputError("the state is finished: H and the backbone connect all vertices")
        given = given(self.state) if callable(given) else given
        if given is None:
            return self._judged(*self.solver.cover())
        if isinstance(given, Adversary):
            return self._judged(*self._together(self._granted(given)))
        cover, circuits = self._together(circuits_of(self.pair, given, "the cover"))
        with self._judge.refusing("the cover"):
            self.checker.check_cover(cover, circuits)
        return Cover(self._judge.take(), self.state, cover, circuits)

    def step(self, given: Covers) -> Step:
        cover, solver = self.cover(given), self.solver
        step = self._outcome(cover, solver.restart_or_extend(cover._cover, cover._circuits))
        components = solver.start.by_index(solver.start.pair.free)
        start = tuple(arc for component in components for arc in component.arcs)
        growth = solver.growth
        self.checker.check_state(StoredState(start, tuple(growth.arcs), growth.ledger()))
        return step

    def follow(self, round_: Round) -> Step:
        """A round that the solver has taken elsewhere."""
        return self._outcome(self._judged(round_.cover, round_.circuits), round_)

    def _judged(self, cover: stored.Cover, circuits: tuple[Arcs, ...]) -> Cover:
        self.checker.check_cover(cover, circuits)
        return Cover(self._judge.take(), self.state, cover, circuits)

    def _together(self, circuits: tuple[Arcs, ...]) -> tuple[stored.Cover, tuple[Arcs, ...]]:
        arcs = tuple(sorted(arc for circuit in circuits for arc in circuit))
        return stored.Cover(arcs, self.pair._solver.cost(arcs)), circuits

    def _granted(self, adversary: Adversary) -> tuple[Arcs, ...]:
        pair, number, visits = self.pair, len(self.state._past.rounds), self.rules.visits
        wished = adversary.wishes[number] if number < len(adversary.wishes) else ()
        for circuit in wished:
            require_numbers(pair, circuit, "the adversary")
        alone = granted(pair._data, (), wished, visits)
        label, nodes = self.solver.growth.groups.label, pair._solver.nodes
        met = ({label[v] for v in nodes(circuit)} for circuit in alone)
        left = {part for parts in met if len(parts) > 1 for part in parts}
        if all(label[part[0]] in left for part in self.solver.growth.parts()):
            return alone
        own, circuits = self.solver.cover()
        return circuits + granted(pair._data, own.arcs, wished, visits)

    def _outcome(self, cover: Cover, round_: Round) -> Step:
        before, extended = self.state, self.checker.check_outcome(round_)
        decided = cover.inequalities + self._judge.take()
        additions = () if extended is None else (*before._past.additions, tuple(extended.added))
        self.state = self._state((*before._past.rounds, round_), additions)
        totals = tuple(i for i in self.state.inequalities if i.rule in TOTALS)
        return Step(decided + totals, before, cover, self.state)

    def _state(self, rounds: tuple[Round, ...], additions: tuple[Arcs, ...]) -> State:
        pair, start, growth = self.checker.pair, self.checker.start, self.checker.growth
        names, unit, ledger = self.pair.vertices, pair.unit, growth.ledger()
        components = []
        for i, part in growth.components.items():
            start.check_light(part, index=i)
            light, vertices = self._judge.inequalities[-1], frozenset(names[v] for v in part.nodes)
            components.append(Component(i, vertices, light.right, light.left, part.slack / unit))
        self.checker.check_ledger()

        finished, joined = growth.count_components() == 1, Partition(pair.links(growth.arcs))
        parts: dict[int, set[Any]] = {}
        for v in () if finished and pair.backbone else pair.weights:
            parts.setdefault(joined.find(v), set()).add(names[v])
        accounts = (
            tuple(Payment(i, Fraction(cost, unit)) for i, cost in account)
            for account in (ledger.connectors, ledger.circuits)
        )
        amounts = Fraction(ledger.initialization, unit), Fraction(ledger.last_cover, unit)
        now = StoredState(tuple(sorted(start.arcs())), tuple(sorted(growth.arcs)), ledger)
        return State(
            inequalities=self._on_budgets + self._judge.take(),
            pair=self.pair,
            rules=self.rules,
            components=tuple(components),
            parts=tuple(map(frozenset, parts.values())),
            cost=Fraction(pair.cost(growth.arcs), unit),
            ledger=Ledger(amounts[0], next(accounts), next(accounts), amounts[1]),
            finished=finished,
            _past=Past(self._first, rounds, additions, now),
        )


def run_of(before: State, steps: list[Step]) -> Run:
    after = steps[-1].after if steps else before
    decided = [i for part in (before, *steps) for i in part.inequalities if i.rule not in TOTALS]
    decided += [i for i in after.inequalities if i.rule in TOTALS]
    return Run(tuple(decided), before, tuple(steps), after)


def circuits_of(pair: Pair, given: object, what: str) -> tuple[Arcs, ...]:
    """Lists of vertices as arcs. A list may repeat its first vertex at the end."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{what}: expected a list of circuits, found {shown(given)}")
    number = {name: v for v, name in enumerate(pair.vertices)}
    arc_between = {ends: arc for arc, ends in pair._checked.ends.items()}
    circuits = []
    for names in given:
        if isinstance(names, set | frozenset):
            raise InputError(f"{what}: a circuit lists its vertices in order, so it is no set")
        walk = numbered(names, number, what)
        links = [*pairwise(walk if walk[1:][-1:] == walk[:1] else walk + walk[:1])]
        for u, v in (link for link in links if link not in arc_between):
            place = Place(arcs=((pair._stored.labels[u], pair._stored.labels[v]),))
            raise RuleError(what, "pair.arcs", "x has no such arc", place)
        circuits.append(tuple(arc_between[link] for link in links))
    return tuple(circuits)


def require_numbers(pair: Pair, arcs: Arcs, what: str) -> None:
    for arc in arcs:
        if arc not in pair._checked.ends:
            raise InputError(f"{what}: the pair has no arc with the number {shown(arc)}")
