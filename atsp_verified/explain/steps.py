"""One run of Svensson's algorithm as the steps of the page, each holding only what it changes.

The checker edits its objects in place, so each step is copied out at the moment it is observed.
Nodes go by their position in the family's order, and arcs by their number in the support.
"""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from atsp_verified.explain.comparisons import Comparison, Data, nearest_data
from atsp_verified.explain.figures import Number, figure
from atsp_verified.explain.potential import Potential
from invariants import Place
from invariants.certificate import (
    Arcs,
    Charge,
    Connector,
    Constants,
    Extension,
    Ledger,
    Restart,
    Round,
    Run,
)
from invariants.derivation import bounds
from invariants.derivation.constants import power
from invariants.derivation.extension import Growth
from invariants.derivation.initialization import Component, Initialization
from invariants.derivation.pair import OUTSIDE, Node
from invariants.derivation.priced.pair import PricedPair
from invariants.graphs import Partition

_RESTART = ("restart.costly(6)", "restart.slack(7)", "restart.merged(13)", "restart.potential(8)")
_THEOREM_8 = ("step2.slack(9)", "step2.circuit(11)", "step2.index(10)")
_LEDGER = ("ledger.connectors(P9)", "ledger.circuits(L10)", "ledger.bound(14)", "run.bound(T3)")
_PRICED_LEDGER = ("priced.rest(T3)", "priced.last-cover(T3)")
_NOTHING_MISSED = ("step2.no-restart(7)", "step3.no-more")  # only a single step has these
_COVER = ("cover.cost(4)", "priced.cover(4)", "cover.degree(5)", "priced.visits")


class RunRecord:
    def __init__(
        self, constants: Constants, start: Initialization, run: Run, since: list[Comparison]
    ) -> None:
        self._constants, self._unit, self._claimed = constants, start.pair.unit, run
        self._pair, self._budgets = start.pair, start.budgets
        self.steps: list[Data] = []
        self.ledger: Data = {}  # filled once the run is accepted
        self._components: dict[Component, int] = {}
        self._round = -1
        self._result: list[int] = []  # H, once the run is accepted
        self._growth: Growth | None = None
        self._step_2: list[Comparison] | None = None  # gathers until Step 3 begins
        self._tested: dict[int, list[Comparison]] = {}  # (10), since the last restart
        self._for_x: dict[int, list[Comparison]] = {}

        parts = start.touched(start.pair.weights)
        self._potential = Potential(power(constants), self._slacks(parts))
        checks = nearest_data(since, "budget.spread(2)", "budget.vertex(3)")
        self._add("start", checks, components=self._numbered(parts))

    def observe(self, event: str, since: list[Comparison], facts: dict[str, Any]) -> None:
        if self._step_2 is not None:
            self._step_2 += since
        if self.steps[-1]["kind"] == "extension":
            self.steps[-1]["checks"] += nearest_data(since, *_NOTHING_MISSED)
        if event == "cover":
            self._cover(since, facts["round"], facts["growth"])
        elif event == "restart":
            self._restart(since, **facts)
        elif event == "charge":
            self._tested.setdefault(facts["index"], []).append(since[-1])
        elif event == "connector":
            self._connector(since, facts["connector"], facts["at"])
        elif event == "extension":
            self._extension(since, facts["extension"], facts["z"], facts["added"])
        elif event == "ledger":
            self._close(since, facts["ledger"], facts["growth"])

    def _cover(self, since: list[Comparison], round_: Round, growth: Growth) -> None:
        self._round += 1
        indices = None
        if growth is not self._growth:  # a restart has numbered the components afresh
            self._growth, self._tested, self._for_x = growth, {}, {}
            indices = self._numbered(growth.components.values())
        self._step_2 = None if round_.extension is None else []
        checks = nearest_data(since, *_COVER)
        self._add("cover", checks, circuits=round_.circuits, indices=indices)

    def _restart(
        self,
        since: list[Comparison],
        restart: Restart,
        circuit: Arcs,
        old: list[Component],
        new: list[Component],
        fresh: Fraction,
    ) -> None:
        epsilon, slack, budget = (
            self._constants.epsilon,
            self._cost(old[0].slack),
            self._cost(fresh),
        )
        others = self._cost(sum(part.slack for part in old[1:]))
        terms = {
            "restart.slack(7)": f"{slack} + {figure(epsilon)} · {budget}",
            "restart.merged(13)": f"{slack} + {figure(epsilon / 2)} · ({budget} + {others})",
        }
        factor = bounds.circuit_factor(self._constants.gamma, epsilon)
        for limit in (case.left for case in since if case.rule == "restart.costly(6)"):
            terms["restart.costly(6)"] = f"{figure(factor)} · {figure(limit / factor)}"
        rise = self._potential.replace(self._slacks(old), self._slacks(new))
        self._add(
            "restart",
            [
                check | {"terms": terms.get(check["rule"])}
                for check in nearest_data(since, *_RESTART)
            ],
            inequality=restart.inequality,
            case=restart.case,
            circuit=circuit,
            old=self._numbered(old),
            new=self._numbered(new),
            logRise=rise,
        )

    def _end_step_2(self) -> None:
        if self._step_2 is not None:
            self._add("theorem8", nearest_data(self._step_2, *_THEOREM_8))
            self._step_2 = None

    def _connector(self, since: list[Comparison], connector: Connector, joined: Partition) -> None:
        self._end_step_2()
        parts = self._growth.components if self._growth else {}
        z = [
            v for i, part in parts.items() if joined.find(i) == connector.payer for v in part.nodes
        ]
        if connector.kept:
            self._for_x[connector.payer] = since[-1:]
        checks = nearest_data(since, "step3.slack")
        self._add("connector", checks, circuit=connector.arcs, index=connector.payer, z=_real(z))
        self.steps[-1]["kept"] = connector.kept

    def _extension(
        self, since: list[Comparison], extension: Extension, z: list[int], added: list[int]
    ) -> None:
        self._end_step_2()
        checks = nearest_data(since, "step3.progress")
        cost = self._cost(self._pair.price(added))
        self._add("extension", checks, index=extension.index, z=_real(z), added=added, cost=cost)

    def _close(self, since: list[Comparison], ledger: Ledger, growth: Growth) -> None:
        def rows(cases: dict[int, list[Comparison]], charges: Iterable[Charge]) -> list[Data]:
            paid = {payer: Fraction(cost, self._unit) for payer, cost in charges}
            # An index can be tested in many rounds. Show the one that it paid for, or the dearest.
            return [
                max(cases[i], key=lambda case: (case.left == paid.get(i), case.left)).data()
                | {"index": i, "nodes": sorted(growth.components[i].nodes), "paid": i in paid}
                for i in sorted(cases, key=lambda i: (i not in paid, i))
            ]

        if growth is not self._growth:  # a single step may end with a restart
            self._tested, self._for_x = {}, {}
        amounts = {
            "initialization": ledger.initialization,
            "connectors": sum(charge.cost for charge in ledger.connectors),
            "circuits": sum(charge.cost for charge in ledger.circuits),
            "lastCover": ledger.last_cover,
        }
        self._result = growth.arcs
        total = self._pair.price(growth.arcs)
        self.ledger = {
            "circuits": rows(self._tested, ledger.circuits),
            "connectors": rows(self._for_x, ledger.connectors),
            "parts": {
                name: {"cost": self._cost(amount), "share": amount / (total or 1)}
                for name, amount in amounts.items()
            },
            "total": self._cost(total),
        }
        checks = nearest_data(since, *_LEDGER, *_PRICED_LEDGER)
        self._add("end", checks, pieces=growth.count_components())

    def fail(self, place: Place, failed: Comparison | None) -> None:
        """The last step shows the arcs that the checker was judging, as far as they exist."""
        arcs: Arcs = ()
        if place.round is not None:
            self._round = place.round
            arcs = _arcs_at(self._claimed.rounds[self._round], place)
        checks = [] if failed is None else [failed.data()]
        self._add("failure", checks, arcs=[arc for arc in arcs if arc in self._pair.ends])

    def passages(self) -> list[tuple[int, int]]:
        """In a priced run, the value of each passage of H, with the q(L) that its arcs pay."""
        pair = self._pair
        if not isinstance(pair, PricedPair):
            return []
        return [(pair.values[ends], pair.prepaid[v]) for v, ends in pair.passages(self._result)]

    def data(self) -> Data:
        pair, budgets = self._pair, self._budgets
        return {
            "priced": isinstance(pair, PricedPair),
            "free": [
                (v, self._cost(y), self._cost(budgets.of([v]))) for v, y in pair.weights.items()
            ],
            "backbone": _real(pair.backbone),
            "arcs": sorted(pair.ends),
            "budget": self._cost(budgets.total),
            "logLeastRise": self._potential.log_term(budgets.least / self._unit),
            "components": [
                {"nodes": sorted(part.nodes), "arcs": part.arcs, "slack": self._cost(part.slack)}
                for part in self._components
            ],
            "steps": self.steps,
            "ledger": self.ledger or None,
        }

    def _add(self, kind: str, checks: list[Data], **details: object) -> None:
        step = {"kind": kind, "round": self._round, "checks": checks}
        self.steps.append(step | {"logPhi": self._potential.log()} | details)

    def _numbered(self, parts: Iterable[Component]) -> list[int]:
        return [self._components.setdefault(part, len(self._components)) for part in parts]

    def _slacks(self, parts: Iterable[Component]) -> list[Fraction]:
        return [part.slack / self._unit for part in parts]

    def _cost(self, value: Number) -> str:
        return figure(Fraction(value, self._unit))


def _real(nodes: Iterable[Node]) -> list[Node]:
    """The node for all that lies outside the region has no position."""
    return sorted(node for node in nodes if node != OUTSIDE)


def _arcs_at(round_: Round, place: Place) -> Arcs:
    if place.connector is not None and round_.extension is not None:
        return round_.extension.connectors[place.connector].arcs
    if place.restart is not None:
        number = round_.restarts[place.restart].circuit
        return round_.circuits[number] if number < len(round_.circuits) else ()
    return round_.cover.arcs
