"""States, covers, steps and runs, as the caller sees them."""

from collections import Counter
from collections.abc import Container, Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Literal, NamedTuple

from atsp_verified.errors import InputError
from atsp_verified.paper import forms, text
from atsp_verified.paper.instances import Arc, Pair
from atsp_verified.paper.picture import notebook_html
from atsp_verified.paper.refusals import THEOREM_8, TOTALS
from atsp_verified.paper.rules import Rules
from atsp_verified.writers.storage import Destination, write_certificate
from invariants import Inequality, RejectedError
from invariants import certificate as stored
from invariants.certificate import Arcs, Round
from invariants.steps.certificate import (
    AnyStep,
    CoverStep,
    NoStep,
    RoundStep,
    RunStep,
    StepCertificate,
    StoredState,
)
from invariants.steps.verdict import verify_step

Circuit = tuple[Hashable, ...]  # its vertices in order, each once

# What `print` shows.
_OF_A_COVER = ("cover.cost(4)", "cover.degree(5)")
_OF_A_RESTART = ("restart.costly(6)", "restart.slack(7)", "restart.merged(13)")
_OF_AN_EXTENSION = (*THEOREM_8, "step3.slack", "step3.no-more", *TOTALS[:2])


@dataclass(frozen=True)
class Component:
    """W̃_i, a component of the initialization. `slack` is its `budget` ℓ less its `cost`."""

    index: int
    vertices: frozenset[Hashable]
    budget: Fraction
    cost: Fraction
    slack: Fraction


class Payment(NamedTuple):
    payer: int  # an index
    cost: Fraction


@dataclass(frozen=True)
class Ledger:
    """Who pays for H.

    Attributes
    ----------
    initialization
        c(H̃).
    connectors, circuits
        (index, cost) for each X circuit in H, and for each F_i in H.
    last_cover
        The cost of the cover that has reached the backbone, which (4) pays for.
    """

    initialization: Fraction
    connectors: tuple[Payment, ...]
    circuits: tuple[Payment, ...]
    last_cover: Fraction

    def __str__(self) -> str:
        entries = [f"initialization {text.figure(self.initialization)}"]
        for letter, account in (("F", self.circuits), ("X", self.connectors)):
            entries += [f"{letter} {text.figure(cost)} from index {i}" for i, cost in account[:8]]
            entries += [f"{letter} from {len(account) - 8} more"] * (len(account) > 8)
        entries += [f"last cover {text.figure(self.last_cover)}"] * bool(self.last_cover)
        return ", ".join(entries)


class Restart(NamedTuple):
    circuit: Circuit
    by: str  # "(6)" or "(7)"
    case: str  # of Lemma 6: "dissolve" or "merge"


class Connector(NamedTuple):
    circuit: Circuit
    payer: int  # the index of Z at the time
    kept: bool  # whether it lies in the last Z, and so joins H


class Past(NamedTuple):
    """How a state came about, in the certificate's numbers."""

    initialization: Arcs
    rounds: tuple[Round, ...]
    additions: tuple[Arcs, ...]  # what each extension since the last restart has added
    state: StoredState


@dataclass(frozen=True, repr=False)
class _Judged(text.Brief):
    inequalities: tuple[Inequality, ...]

    def _parts(self) -> tuple["State", AnyStep, "State"]:
        raise NotImplementedError

    def _headline(self) -> str:
        raise NotImplementedError

    def _lines(self) -> list[str]:
        raise NotImplementedError

    def _layers(self) -> dict[str, Iterable[int]]:
        past = self._parts()[2]._past
        return {"initialization": past.state.initialization, "added to H": sum(past.additions, ())}

    def _instance(self) -> Pair:
        return self._parts()[0].pair

    @property
    def broken(self) -> tuple[Inequality, ...]:
        """Those of the `inequalities` that do not hold. Only a what-if should have any."""
        return tuple(case for case in self.inequalities if not case.holds)

    @cached_property
    def certificate(self) -> StepCertificate | None:
        """For `invariants.verify_step`. None for a what-if that has left the paper's rules."""
        before, step, after = self._parts()
        certificate = StepCertificate(
            pair=before.pair._stored,
            gamma=before.rules.gamma,
            epsilon=before.rules.epsilon,
            initialization=before._past.initialization,
            history=before._past.rounds,
            before=before._past.state,
            step=step,
            after=after._past.state,
        )
        try:
            verify_step(certificate)
        except RejectedError:
            if before.rules.as_published:
                raise
            return None
        return certificate

    def save(self, path: Destination) -> None:
        """Write the certificate as JSON, gzipped if the name ends in .gz."""
        if self.certificate is None:
            raise InputError("this what-if has left the paper's rules, so it has no certificate")
        write_certificate(self.certificate, path)

    def __repr__(self) -> str:
        broken = f", {len(self.broken)} broken" if self.broken else ""
        return f"<{type(self).__name__}: {self._headline()}{broken}>"

    def __str__(self) -> str:
        what_if = "" if self._parts()[0].rules.as_published else " (a what-if)"
        return "\n".join([f"{type(self).__name__}{what_if}: {self._headline()}", *self._lines()])

    def _repr_html_(self) -> str:
        pair = self._parts()[0].pair
        instance = pair._data.instance
        chosen = {"x": range(len(instance.arcs))} | self._layers()
        layers = {key: [instance.arcs[arc][:2] for arc in arcs] for key, arcs in chosen.items()}
        graph = forms.graph_of(instance)
        return notebook_html(graph, pair.vertices, layers, pair._data.backbone, str(self))

    def _table(self, rules: Container[str], by_index: bool = True) -> list[str]:
        """These rules, and any that is broken. Those of one index stand together."""
        shown = [i for i in self.inequalities if i.rule in rules or not i.holds]
        shown.sort(key=lambda i: (i.rule in TOTALS, i.place.index or 0))
        return text.inequality_table(shown, by_index)


@dataclass(frozen=True, repr=False)
class State(_Judged):
    """H̃ and H between two steps.

    Attributes
    ----------
    pair, rules
        What it was initialized with.
    components
        Those of H̃ outside the backbone, by index. The first has index 1.
    parts
        The vertex sets of the components of H outside the backbone. A cover must leave each.
    cost, ledger
        c(H), and who pays for it.
    finished
        Whether H and the backbone connect all vertices.
    inequalities
        (2) and (3), the lightness of each component, and the bounds on the ledger.
    """

    pair: Pair
    rules: Rules
    components: tuple[Component, ...]
    parts: tuple[frozenset[Hashable], ...]
    cost: Fraction
    ledger: Ledger
    finished: bool
    _past: Past

    @cached_property
    def potential(self) -> Fraction:
        """Φ(H̃), exactly. It can have thousands of digits."""
        slacks, p = Counter(component.slack for component in self.components), self.rules.p
        common = lcm(*(slack.denominator for slack in slacks))
        return Fraction(sum(n * int(s * common) ** p for s, n in slacks.items()), common**p)

    @property
    def initialization(self) -> tuple[Arc, ...]:
        """H̃, with each copy of an arc."""
        return self._named(self._past.state.initialization)

    @property
    def arcs(self) -> tuple[Arc, ...]:
        """H, with each copy of an arc."""
        return self._named(self._past.state.arcs)

    def _named(self, arcs: Iterable[int]) -> tuple[Arc, ...]:
        names, support = self.pair.vertices, self.pair._stored.support
        return tuple((names[support[arc].tail], names[support[arc].head]) for arc in arcs)

    def _circuit(self, arcs: Arcs) -> Circuit:
        return tuple(tail for tail, _ in self._named(arcs))

    def _potential(self) -> str:
        return text.power_sum((component.slack for component in self.components), self.rules.p)

    def _parts(self) -> tuple["State", AnyStep, "State"]:
        return self, NoStep(), self

    def _headline(self) -> str:
        left = "finished" if self.finished else f"{text.counted(len(self.parts), 'part')} to join"
        return f"c(H) = {text.figure(self.cost)}, {left}"

    def _lines(self) -> list[str]:
        rank = {vertex: v for v, vertex in enumerate(self.pair.vertices)}.__getitem__
        rows = [
            (
                c.index,
                *map(text.figure, (c.budget, c.cost, c.slack)),
                text.names(sorted(c.vertices, key=rank)),
            )
            for c in self.components
        ]
        return [
            *text.table(("index", "budget", "cost", "slack", "vertices"), rows),
            *text.inequality_table(self.broken),
            f"potential: {self._potential()}",
            f"ledger: {self.ledger}",
        ]


@dataclass(frozen=True, repr=False)
class Cover(_Judged):
    """A subtour cover F for a `state`. Its `inequalities` have (4) and (5)."""

    state: State
    _cover: stored.Cover
    _circuits: tuple[Arcs, ...]

    @property
    def circuits(self) -> tuple[Circuit, ...]:
        """Each as its vertices in order. Iterating over the cover gives them too."""
        return tuple(map(self.state._circuit, self._circuits))

    @property
    def cost(self) -> Fraction:
        """c(F)."""
        return Fraction(self._cover.cost, self.state.pair._unit)

    def __iter__(self) -> Iterator[Circuit]:
        return iter(self.circuits)

    def _parts(self) -> tuple[State, AnyStep, State]:
        return self.state, CoverStep(self._cover, self._circuits), self.state

    def _headline(self) -> str:
        return f"{text.counted(len(self._circuits), 'circuit')}, c(F) = {text.figure(self.cost)}"

    def _listed(self) -> str:
        return f"cover: {text.names([text.names(circuit) for circuit in self.circuits], ', ')}"

    def _lines(self) -> list[str]:
        return [self._listed(), *self._table(_OF_A_COVER)]

    def _layers(self) -> dict[str, Iterable[int]]:
        return super()._layers() | {"cover": self._cover.arcs}


@dataclass(frozen=True, repr=False)
class Step(_Judged):
    """Steps 2 and 3 on one `cover`, from the state `before` to the state `after`.

    Its `inequalities` are those of the cover, of the restarts or the extension, and of the ledger.
    """

    before: State
    cover: Cover
    after: State

    @property
    def _round(self) -> Round:
        return self.after._past.rounds[-1]

    @property
    def kind(self) -> Literal["restart", "extension"]:
        """Whether Step 2 has found a better initialization, or Step 3 has added to H."""
        return "restart" if self._round.extension is None else "extension"

    @property
    def restarts(self) -> tuple[Restart, ...]:
        """(circuit, by, case) for each use of Lemma 6. One cover can serve several in a row."""
        circuits, restarts = self.cover.circuits, self._round.restarts
        return tuple(Restart(circuits[r.circuit], f"({r.inequality})", r.case) for r in restarts)

    @property
    def connectors(self) -> tuple[Connector, ...]:
        """(circuit, payer, kept) for each circuit that Step 3 has added to X."""
        found = () if self._round.extension is None else self._round.extension.connectors
        return tuple(Connector(self.before._circuit(c.arcs), c.payer, c.kept) for c in found)

    def _parts(self) -> tuple[State, AnyStep, State]:
        return self.before, RoundStep(self._round), self.after

    def _headline(self) -> str:
        if self._round.extension is None:
            return f"restart by {' and '.join(sorted({restart.by for restart in self.restarts}))}"
        return f"extension of Z with index {self._round.extension.index}"

    def _lines(self) -> list[str]:
        if self.kind == "restart":
            last = f"potential: from {self.before._potential()} to {self.after._potential()}"
            return [self.cover._listed(), *self._table(_OF_A_RESTART), last]
        x = [text.names(c.circuit) + " (not kept)" * (not c.kept) for c in self.connectors]
        return [
            self.cover._listed(),
            f"X: {text.names(x, ', ') or 'empty'}",
            *self._table(_OF_AN_EXTENSION),
            f"ledger: {self.after.ledger}",
        ]

    def _layers(self) -> dict[str, Iterable[int]]:
        found = () if self._round.extension is None else self._round.extension.connectors
        return self.cover._layers() | {"X": [arc for c in found for arc in c.arcs]}


@dataclass(frozen=True, repr=False)
class Run(_Judged):
    """The `steps` from the state `before` to the finished state `after`.

    Its `inequalities` are those of the first state and of each step, and once those of the ledger.
    """

    before: State
    steps: tuple[Step, ...]
    after: State

    @property
    def cost(self) -> Fraction:
        """c(H) at the end."""
        return self.after.cost

    @property
    def ledger(self) -> Ledger:
        """Who pays for that H."""
        return self.after.ledger

    def _parts(self) -> tuple[State, AnyStep, State]:
        return self.before, RunStep(tuple(step._round for step in self.steps)), self.after

    def _headline(self) -> str:
        steps = text.counted(len(self.steps), "step")
        return f"{steps}, c(H) = {text.figure(self.cost)}, LP = {text.figure(self.after.pair.lp)}"

    def _lines(self) -> list[str]:
        rows = [
            (len(s.before._past.rounds), s._headline(), s.after._headline()) for s in self.steps
        ]
        steps = text.table(("round", "step", "after it"), rows)
        return [*steps, "", *self._table(TOTALS, by_index=False), f"ledger: {self.ledger}"]
