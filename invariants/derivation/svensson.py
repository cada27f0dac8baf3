"""Theorem 3: a whole run of Svensson's algorithm, replayed round by round."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from invariants.certificate import Arc, Arcs, Constants, Cover, Ledger, Round, Run
from invariants.derivation import bounds
from invariants.derivation.constants import AS_PUBLISHED, WhatIf
from invariants.derivation.cover import check_cover, check_decomposition, check_same_arcs
from invariants.derivation.extension import Extended, Growth
from invariants.derivation.initialization import Budgets, Initialization
from invariants.derivation.pair import Pair
from invariants.derivation.restart import check_restart
from invariants.judge import Judge, Number


def check_run(pair: Pair, constants: Constants, run: Run, judge: Judge) -> None:
    """`run.arcs` joins all nodes to each other and to the backbone, within Theorem 3's bound."""
    budgets, growth = replay(pair, constants, run, check_cover, judge)
    check_ledger(pair, constants, budgets, growth.ledger(), pair.cost(growth.arcs), judge)
    judge.observe("ledger", ledger=run.ledger, growth=growth)


CheckCover = Callable[[Pair, Sequence[Arc], Cover, Judge], None]


class Replay:
    """H̃ and H, as the rounds that have been checked so far leave them."""

    def __init__(
        self,
        start: Initialization,
        constants: Constants,
        check_cover: CheckCover,
        judge: Judge,
        what_if: WhatIf = AS_PUBLISHED,
    ) -> None:
        self.pair, self.start, self.constants, self.judge = start.pair, start, constants, judge
        self.what_if, self._check_cover = what_if, check_cover
        self.growth = Growth(start, constants, judge, what_if)

    def cover(self, cover: Cover, circuits: Sequence[Arcs]) -> None:
        """Step 1."""
        judge, growth = self.judge, self.growth
        judge.below("run.rounds", 1, growth.count_components(), "the number of components")
        self._check_cover(self.pair, growth.arcs, cover, judge)
        check_decomposition(self.pair, cover, circuits, judge)

    def outcome(self, round_: Round) -> Extended | None:
        """Steps 2 and 3, once the round's cover has passed."""
        judge = self.judge
        judge.observe("cover", round=round_, growth=self.growth)
        one_outcome = bool(round_.restarts) != (round_.extension is not None)
        judge.require("run.outcome", one_outcome, "a round must either restart or extend H")
        if round_.extension is not None:
            return self.growth.extend(round_.circuits, round_.extension)
        for number, restart in enumerate(round_.restarts):
            with judge.step(f"restart {number}", restart=number):
                judge.below("restart.circuit", restart.circuit, len(round_.circuits), "its number")
                circuit = round_.circuits[restart.circuit]
                check_restart(self.start, self.constants, circuit, restart, judge)
        self.growth = Growth(self.start, self.constants, judge, self.what_if)
        return None

    def require_connected(self) -> None:
        count = self.growth.count_components()
        self.judge.equal("run.connected", count, 1, "the number of components")

    def check_declared(self, arcs: Arcs, ledger: Ledger) -> None:
        check_same_arcs(self.pair, "run.result", arcs, self.growth.arcs, "H", self.judge)
        for entry, amount in vars(self.growth.ledger()).items():
            about = f"the entry {entry}"
            self.judge.equal("ledger.declared", getattr(ledger, entry), amount, about)


def replay(
    pair: Pair, constants: Constants, run: Run, check_cover: CheckCover, judge: Judge
) -> tuple[Budgets, Growth]:
    """Each round is lawful, and together they give the declared H and the declared ledger."""
    budgets = Budgets(pair, constants, judge)
    judge.equal("budget.declared", run.budget, budgets.total, "the declared total budget")
    start = Initialization(pair, budgets, run.initialization, judge)
    replayed = Replay(start, constants, check_cover, judge)
    judge.observe("run", pair=pair, start=start, run=run)
    for number, round_ in enumerate(run.rounds):
        with judge.step(f"round {number}", round=number):
            replayed.cover(round_.cover, round_.circuits)
            replayed.outcome(round_)
    replayed.require_connected()
    replayed.check_declared(run.arcs, run.ledger)
    return budgets, replayed.growth


def check_ledger(
    pair: Pair,
    constants: Constants,
    budgets: Budgets,
    ledger: Ledger,
    cost: int,
    judge: Judge,
    what_if: WhatIf = AS_PUBLISHED,
) -> None:
    """From the three kinds of arcs in H to the bound on c(H) = `cost`."""
    lp, free_mass, alpha = pair.lp(), pair.free_mass(), constants.alpha
    last_cover = bounds.cover_bound(lp, free_mass) if pair.backbone else 0
    totals = budgets.total, budgets.total
    check_payments(constants, ledger, cost, totals, last_cover, judge, pair.unit, what_if)
    promised = bounds.vertebrate_bound(alpha, lp, free_mass) if pair.backbone else alpha * lp
    judge.at_most("run.bound(T3)", cost, promised, "c(H)", pair.unit)


def check_payments(
    constants: Constants,
    ledger: Ledger,
    cost: int,
    totals: tuple[Fraction, Fraction],
    last_cover: Number,
    judge: Judge,
    unit: int,
    what_if: WhatIf = AS_PUBLISHED,
) -> None:
    """Proposition 9, Lemma 10 and (14). `totals` has ℓ(U) at the start and at the end."""
    at_start, at_end = totals
    connectors = sum(charge.cost for charge in ledger.connectors)
    circuits = sum(charge.cost for charge in ledger.circuits) + ledger.last_cover
    judge.equal("ledger.total", ledger.initialization + connectors + circuits, cost, "the total")
    for_x = what_if.threshold * (at_start - ledger.initialization)
    judge.at_most("ledger.connectors(P9)", connectors, for_x, "the cost of X", unit)
    factor = bounds.index_factor(constants.gamma, constants.epsilon, what_if.visits)
    for_f = factor * at_end + last_cover
    judge.at_most("ledger.circuits(L10)", circuits, for_f, "the cost of F", unit)
    for_all = bounds.budget_factor(what_if.threshold) * at_end + for_f
    judge.at_most("ledger.bound(14)", cost, for_all, "c(H)", unit)
