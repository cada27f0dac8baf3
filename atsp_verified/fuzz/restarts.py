"""Lemmas 5, 6 and 7 as properties, on any local circuits and not only those of a cover."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from hypothesis import strategies as st

from atsp_verified import paper
from atsp_verified.fuzz.runs import RunCase, rules_of, run_cases
from atsp_verified.fuzz.target import Watcher, expect
from atsp_verified.paper.session import Session
from atsp_verified.rounding.svensson.initialization import Component
from atsp_verified.rounding.svensson.restart import (
    better_components,
    has_more_slack,
    try_restart,
    with_its_component,
)
from atsp_verified.strategies.choices import below, pick
from atsp_verified.strategies.multisets import LocalGraph
from invariants.certificate import Arcs, Restart
from invariants.derivation import bounds
from invariants.derivation.constants import power
from invariants.derivation.restart import check_restart, cost_limit

_SMALL_POWER = 100  # up to here, Φ is cheap enough to compute in full


@dataclass(frozen=True)
class RestartCase:
    """Connected local Eulerian multisets, each tried on what those before it have left."""

    start: RunCase
    candidates: tuple[Arcs, ...]


@st.composite
def restart_cases(draw: st.DrawFn, circuits_each: int = 1) -> RestartCase:
    start = draw(run_cases(max_vertices=12))
    graph = LocalGraph(start.pair)
    candidates = []
    for _ in range(1 + below(draw, 4) if graph.leaving else 0):
        arcs = graph.circuit(draw, pick(draw, list(graph.leaving)))
        for _ in range(below(draw, circuits_each) if arcs else 0):
            arcs += graph.circuit(draw, pick(draw, sorted(graph.vertices(arcs))))
        if arcs:
            candidates.append(arcs)
    return RestartCase(start, tuple(candidates))


class _Both:
    """The solver's initialization and the checker's, changed in step."""

    def __init__(self, case: RestartCase, judge: Watcher) -> None:
        start = case.start
        session = Session(paper.pair(start.pair), rules_of(start.alpha), start.initialization)
        self.constants = session.checker.constants
        self.solver, self.checker = session.solver.start, session.checker.start
        self._candidates, self._judge = case.candidates, judge

    def leaving(self) -> Iterator[tuple[Arcs, list[Component]]]:
        """The candidates that leave the component of their index, with all that they touch."""
        for arcs in self._candidates:
            if len(touched := self.solver.by_index(self.solver.pair.nodes(arcs))) > 1:
                yield arcs, touched

    def is_costly(self, circuit: Arcs) -> bool:
        """(6), as the checker sees it."""
        pair = self.checker.pair
        first = self.checker.touched(pair.tails(circuit))[0]
        return pair.cost(circuit) > cost_limit(pair, self.constants, circuit, first)

    def has_more_slack(self, nodes: frozenset[int], arcs: Arcs) -> bool:
        """(7), as the checker sees it."""
        first, budgets = self.checker.touched(nodes)[0], self.checker.budgets
        fresh_budget = budgets.of(nodes - first.nodes)
        needed = bounds.better_slack(self.constants.epsilon, first.slack, fresh_budget)
        return self.checker.component(nodes, arcs).slack > needed

    def apply_lemma_6(
        self, arcs: Arcs, better: Component, touched: list[Component], by_lemma_7: bool
    ) -> None:
        case, new = better_components(self.solver, better, touched, holds_first=by_lemma_7)
        self.solver.install(new)
        slack = Fraction(max(component.slack for component in new), self.solver.budgets.scale)
        self.follow(arcs, Restart(0, 6 if by_lemma_7 else 7, case, slack))

    def follow(self, arcs: Arcs, restart: Restart) -> None:
        """Check a restart that the solver has made, and that both end up with the same H̃."""
        p, free = power(self.constants), self.solver.pair.free
        before = self.checker.touched(free)
        check_restart(self.checker, self.constants, arcs, restart, self._judge)
        after = self.checker.touched(free)
        expect(min(c.slack for c in after) >= 0, "the new initialization is light")
        expect(
            [(c.nodes, sorted(c.arcs)) for c in self.solver.by_index(free)]
            == [(c.nodes, sorted(c.arcs)) for c in after],
            "solver and checker build the same components, in the same order",
        )
        if p <= _SMALL_POWER:
            gain = sum(c.slack**p for c in after) - sum(c.slack**p for c in before)
            expect(gain > self.checker.budgets.least**p, "the potential, taken in full, meets (8)")


def lemma_5(case: RestartCase, judge: Watcher) -> None:
    """Step 2 restarts exactly for circuits with (6) or (7), and gets a significantly better H̃."""
    both = _Both(case, judge)
    for circuit, _ in both.leaving():
        costly = both.is_costly(circuit)
        due = costly or both.has_more_slack(both.checker.pair.tails(circuit), circuit)
        restart = try_restart(both.solver, both.constants, circuit, 0)
        expect((restart is not None) == due, "a circuit restarts exactly if (6) or (7) holds")
        if restart is not None:
            expect((restart.inequality == 6) == costly, "(6) is tried first")
            both.follow(circuit, restart)


def lemma_6(case: RestartCase, judge: Watcher) -> None:
    """Any connected local Eulerian D with (7) gives a light H̃′ with (8)."""
    both = _Both(case, judge)
    for arcs, touched in both.leaving():
        better = both.solver.component(both.solver.pair.nodes(arcs), arcs)
        due = has_more_slack(both.solver, both.constants, better, touched[0])
        expect(due == both.has_more_slack(better.nodes, arcs), "both decide (7) alike")
        if due:
            both.apply_lemma_6(arcs, better, touched, by_lemma_7=False)


def lemma_7(case: RestartCase, judge: Watcher) -> None:
    """A circuit with (6), together with the component of its index, is a D with (7)."""
    both = _Both(case, judge)
    for circuit, touched in both.leaving():
        if both.is_costly(circuit):
            better = with_its_component(both.solver, circuit, touched[0])
            expect(both.has_more_slack(better.nodes, better.arcs), "Lemma 7's D meets (7)")
            both.apply_lemma_6(circuit, better, touched, by_lemma_7=True)
