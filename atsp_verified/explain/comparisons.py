"""The inequalities that the checker decided, in the paper's symbols."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from atsp_verified.explain.figures import distinct_figures, percentage
from atsp_verified.writers.text import printable
from invariants import Inequality
from invariants.judge import show

Data = dict[str, Any]  # on its way to the page, as JSON

# The rules that compare costs of the strongly laminar instance, and what their two sides are.
LAMINAR_SIDES = {
    "laminar.sign": ("0", "min y_v"),
    "budget.spread(2)": ("ℓ(V∖B)", "(γ + ε) n^2/ε · min ℓ"),
    "budget.vertex(3)": ("γ · x(δ^−(v)) · 2y_v", "ℓ(v)"),
    "initialization.light": ("c(H̃[W̃])", "ℓ(W̃)"),
    "cover.cost(4)": ("c(F)", "2 LP + Σ_{v∉B} 2y_v"),
    "restart.costly(6)": ("(1 + 1/(γ(1−ε) − 1)) · Σ_{v∈C∩W̃} 2y_v", "c(C)"),
    "restart.slack(7)": ("slack(W̃) + ε · ℓ(D∖W̃)", "slack(D)"),
    "restart.merged(13)": ("slack(W̃) + ε/2 · (ℓ(D∖W̃) + other slacks)", "slack(D*)"),
    "restart.potential(8)": ("min ℓ + the old slacks", "the gain in Φ, by its tangent"),
    "step2.slack(9)": ("slack(C)", "slack(W̃_i) + ε · ℓ(C)"),
    "step2.circuit(11)": ("c(C)", "(1 + 1/(γ(1−ε) − 1)) · Σ_{v∈C∩W̃} 2y_v"),
    "step2.index(10)": ("c(F_i)", "2(1−ε)/(γ(1−ε) − 1) · ℓ(W̃_i)"),
    "step2.no-restart(7)": ("slack(C)", "slack(W̃_i) + ε · ℓ(C∖W̃_i)"),
    "step3.slack": ("c(C)", "slack(W̃_i)"),
    "step3.no-more": ("slack(W̃_i)", "the cheapest local circuit that leaves Z"),
    "ledger.connectors(P9)": ("c(X)", "ℓ(V∖B) − c(H̃)"),
    "ledger.circuits(L10)": ("c(F)", "the bound of Lemma 10"),
    "ledger.bound(14)": ("c(H)", "ℓ(V∖B) + the bound of Lemma 10"),
    "run.bound(T3)": ("c(H)", "the bound of Theorem 3"),
    "backbone.coverage": ("span", "coverage"),
    "backbone.cost": ("c(B)", "coverage + span"),
    "call.bound(T2)": ("all it returns", "κ(mass + span) + (ρ − κ)(mass − coverage)"),
    "lift.cost": ("c(lift)", "c(H) + Σ (coverage − span) of the passages"),
    "path.delta": ("Δ", "LP"),
    "path.coverage": ("max(span, 2Δ)", "coverage"),
    "path.backbone-cost": ("c(B)", "3 · coverage"),
    "path.bound": ("laminar cost", "(2κ + 3) coverage + ρ(mass − coverage)"),
    "path.merged": ("c(merged walk)", "c(H) − one closing"),
    "priced.value": ("value of a passage", "span"),
    "priced.cover(4)": ("c(F)", "2 LP"),
    "priced.rest(T3)": ("price(H without the last cover)", "α · Σ_{v∉B} (2y_v + peak)"),
    "priced.last-cover(T3)": ("price(last cover)", "2 LP + 4 · Σ_{v∉B} peak"),
    "priced.dearest": ("largest value of a passage", "coverage of the nice passage"),
    "priced.child": ("the child's charge", "(ρ − 2) · coverage − c(fresh backbone)"),
    "priced.lift": ("c(lift)", "price(H) + the detours of the nice passages"),
    "priced.gain": ("2 · span + (ρ − 1)Δ", "(ρ − 2) · coverage − c(B)"),
}
_COSTLY = "(1 + 1/(γ(1−ε) − 1)) · Σ_{v∈C∩W̃} (2y_v + peak)"
# How the paper's rules read in a run of the priced rounding, where they differ.
_PRICED_SIDES = {
    "initialization.light": ("price(H̃[W̃])", "ℓ(W̃)"),
    "restart.costly(6)": (_COSTLY, "price(C)"),
    "step2.circuit(11)": ("price(C)", _COSTLY),
    "step2.index(10)": ("price(F_i)", "2(1−ε)/(γ(1−ε) − 1) · ℓ(W̃_i)"),
    "step3.slack": ("price(C)", "slack(W̃_i)"),
    "ledger.connectors(P9)": ("price(X)", "ℓ(V∖B) − price(H̃)"),
    "ledger.circuits(L10)": ("price(F without the last cover)", "the bound of Lemma 10"),
    "ledger.bound(14)": ("price(H without the last cover)", "ℓ(V∖B) + the bound of Lemma 10"),
    "path.bound": ("laminar cost", "ρ · mass + 2 · span − the backbone's gain"),
}
_OTHER_SIDES = {
    "priced.visits": ("|F ∩ δ^−(v)|", "4"),
    "cover.degree(5)": ("|F ∩ δ^−(v)|", "2x(δ^−(v))"),
    "step3.progress": ("components now", "components before"),
    "rounding.ratio(T1)": ("rounded cost", "ratio · LP"),
    "walk.no-dearer": ("final cost", "rounded cost"),
}


@dataclass(frozen=True, slots=True)
class Comparison(Inequality):
    """An inequality as it is shown. In a `priced` run, some rules have other symbols."""

    priced: bool = False

    @property
    def room(self) -> Fraction:
        """right − left, as a share of the larger side."""
        larger = max(abs(self.left), abs(self.right))
        return (self.right - self.left) / larger if larger else Fraction(0)

    def __str__(self) -> str:
        return (" < " if self.strict else " <= ").join(distinct_figures(self.left, self.right))

    def data(self) -> Data:
        sides = LAMINAR_SIDES | _PRICED_SIDES if self.priced else LAMINAR_SIDES
        return {
            "rule": self.rule,
            "place": printable(str(self.place) if self.place.steps else self.place.subject),
            "symbols": sides.get(self.rule) or _OTHER_SIDES.get(self.rule),
            "sides": distinct_figures(self.left, self.right),
            "exact": (show(self.left), show(self.right)),
            "strict": self.strict,
            "holds": self.holds,
            "room": percentage(self.room),
            "used": min(1.0, max(0.0, round(float(1 - self.room), 4))),
        }


def nearest(comparisons: Iterable[Comparison]) -> dict[str, Comparison]:
    """For each rule, the case with the least room. 0 ≤ 0 says nothing, so it comes last."""
    by_rule: dict[str, list[Comparison]] = {}
    for comparison in comparisons:
        by_rule.setdefault(comparison.rule, []).append(comparison)
    return {
        rule: min(cases, key=lambda case: (not (case.left or case.right), case.room))
        for rule, cases in by_rule.items()
    }


def nearest_data(comparisons: Iterable[Comparison], *rules: str) -> list[Data]:
    """The nearest case of each of these rules that occurs, with the number of its cases."""
    cases = [comparison for comparison in comparisons if comparison.rule in rules]
    found = nearest(cases)
    return [
        found[rule].data() | {"cases": sum(case.rule == rule for case in cases)}
        for rule in rules
        if rule in found
    ]
