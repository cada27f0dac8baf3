"""What the text and the page both say: the chain from LP to cost, and the rules' tally."""

from fractions import Fraction
from typing import NamedTuple

from atsp_verified.explain.bounds import SearchRecord
from atsp_verified.explain.comparisons import Comparison, nearest
from atsp_verified.explain.derivation import RoundingRecord
from atsp_verified.explain.evidence import Evidence, Part, Work
from atsp_verified.explain.figures import counted, figure
from atsp_verified.writers.answer import added_vertices, penalties_paid, trips_of
from invariants import Verdict
from invariants.certificate import Certificate, EqualCostPath, PrizeCollecting
from invariants.judge import show
from invariants.rules import RULES
from invariants.verdict import figures

_MOST_CALLS = 5  # a path has one for each strong component
_LARGEST_DENOMINATOR = 10**6
# By rule and innermost step; None is any step.
_PARTS: dict[tuple[str, str | None], str] = {
    ("backbone.cost", "backbone"): "the first backbone",
    ("path.backbone-cost", None): "the backbone from start to end",
    ("priced.gain", None): "what the backbone must gain",
    ("path.bound", None): "the path, at laminar costs",
    ("path.merged", None): "the walks, merged into one",
}
# Inequalities in form only: that a list is not empty, or a number within its range.
_BOOKKEEPING = {
    "call.owed",
    "laminar.sign",
    "laminar.walk",
    "lp.dual-sign",
    "prizes.numbering",
    "restart.circuit",
    "restart.leaves",
    "run.rounds",
    "search.size",
    "stops.list",
    "walk.ends",
}


class Level(NamedTuple):
    """One link of the chain: each value is at most the next."""

    value: Fraction
    name: str
    reason: str


class RuleTally(NamedTuple):
    rule: str
    checks: int
    nearest: Comparison | None  # None if the rule just holds or fails


class Bill(NamedTuple):
    """What the cost of an answer with prizes consists of."""

    travel: Fraction
    skipped: dict[int, Fraction]  # each vertex's penalty

    @property
    def penalties(self) -> Fraction:
        return sum(self.skipped.values(), Fraction(0))


def bill(certificate: Certificate) -> Bill | None:
    """The certificate must be an accepted one."""
    if not isinstance(certificate.claim.problem, PrizeCollecting):
        return None
    return Bill(trips_of(certificate)[0].cost, penalties_paid(certificate))


def chain(verdict: Verdict, search: SearchRecord | None) -> list[Level]:
    """Empty if there is no solution. A stage that did not raise the bound is left out."""
    if verdict.infeasible:
        return []
    cost, lower_bound, best_bound = figures(verdict)
    levels = [Level(lower_bound, "lower bound", "no answer is cheaper")]
    last = Level(best_bound, "best bound", "the next cost that an answer can have")
    if search is not None:
        last = Level(best_bound, "after cuts", search.cuts)
        if search.branches:
            by_cuts = max((stage.proved for stage in search.stages), default=lower_bound)
            if lower_bound < by_cuts <= best_bound:
                levels.append(Level(by_cuts, "after cuts", search.cuts))
            last = Level(best_bound, "after branching", f"the least of {search.tree}")
    if best_bound > lower_bound:
        levels.append(last)
    levels.append(Level(cost, "answer", "priced from the input"))
    if verdict.rounded_cost is not None:
        reason = "what the derivation yields, before any improvement"
        levels.append(Level(verdict.rounded_cost, "rounded", reason))
    if verdict.guarantee is not None:
        reason = f"{figure(verdict.guarantee)} times the lower bound"
        levels.append(Level(verdict.guarantee * lower_bound, "guarantee", reason))
    return levels


def parts(evidence: Evidence) -> list[Part]:
    """The outermost bounds of the derivation, from which its ratio follows."""
    calls = evidence.record.calls if evidence.record else []
    wanted = dict(_PARTS)
    if not evidence.reduction:
        wanted["rounding.ratio(T1)", None] = "the rounded walk"
    outermost = [(number, call) for number, call in enumerate(calls) if call.caller is None]
    for number, call in outermost[:_MOST_CALLS]:
        if call.task is None:
            wanted["run.bound(T3)", None] = "the one run, with an empty backbone"
        else:
            wanted["call.bound(T2)", call.steps[-1]] = f"call {number}, with those below it"
    found = []
    for case in evidence.comparisons:
        innermost = "".join(case.place.steps[-1:])
        name = wanted.get((case.rule, None)) or wanted.get((case.rule, innermost))
        if name is not None:
            found.append(Part(name, case))
    return found + evidence.reduction


def facts(evidence: Evidence) -> list[tuple[str, str]]:
    """What an accepted proof consists of, in a few lines."""
    lines = []
    if (paid := bill(evidence.certificate)) is not None:
        skipped = counted(len(paid.skipped), "skipped vertex", "skipped vertices")
        parts = f"travel {figure(paid.travel)} + penalties {figure(paid.penalties)}"
        lines.append(("cost", f"{parts}, for {skipped}"))
    if evidence.stops is not None:
        stops = counted(len(evidence.stops), "stop")
        lines.append(("reduction", f"to a walk on the distances among {stops}"))
    lines += [("", f"{name}: {figure(value)}") for name, value in evidence.quantities]
    if added := added_vertices(evidence.certificate):
        lines.append(("free ends", f"the graph gets a {' and a '.join(added)}, with free arcs"))
    lines += _walk_facts(evidence.record) if evidence.record else []
    return lines + (evidence.search.facts() if evidence.search else [])


def _walk_facts(record: RoundingRecord) -> list[tuple[str, str]]:
    lp = record.lp
    fractional = sum(arc.flow % lp.flow_unit != 0 for arc in lp.support)
    lines = [("LP", f"x uses {counted(len(lp.support), 'arc')}, {fractional} of them fractionally")]
    if not lp.has_primal:
        lines = [("LP", "only a feasible dual, so the bound need not be the LP's value")]
    if record.constants is None or record.laminar is None:
        return [*lines, ("rounding", "none in this certificate, so no ratio is proved")]
    named = vars(record.constants).items()
    constants = ", ".join(f"{name} {constant(x)}" for name, x in named if x is not None)
    lines.append(("constants", constants))
    if record.priced:
        lines.append(("rounding", _priced(record)))
    sets = counted(len(record.laminar.family.sets), "set")
    lines.append(("laminar", f"{sets} of two or more vertices"))
    lines.append(("recursion", _recursion(record)))
    steps = [step for run in record.runs for step in run.steps]

    def count(kind: str, **details: object) -> int:
        return sum(step["kind"] == kind and details.items() <= step.items() for step in steps)

    runs = f"{counted(len(record.runs), 'run')} with {counted(count('cover'), 'round')}"
    restarts = f"{count('restart', inequality=6)} by (6), {count('restart', inequality=7)} by (7)"
    kept = f"{count('connector', kept=True)} kept, {count('connector', kept=False)} discarded"
    return [*lines, ("Svensson", runs), ("restarts", restarts), ("X circuits", kept)]


def constant(value: Fraction) -> str:
    """A short decimal if that is exact, or else the fraction if that is short."""
    is_short = value.denominator <= _LARGEST_DENOMINATOR
    return show(value) if is_short and "..." in figure(value) else figure(value)


def _priced(record: RoundingRecord) -> str:
    values = [(value, q) for call in record.calls if call.run for value, q in call.run.passages()]
    dear = sum(value > q for value, q in values)
    passages = counted(len(values), "passage")
    return f"priced; {passages} through contracted sets, {dear} with an excess"


def _recursion(record: RoundingRecord) -> str:
    calls = [call for call in record.calls if call.task is not None]
    if isinstance(record.rounding, EqualCostPath):
        return "none: at equal costs, a new vertex closes the path to a tour"
    if not calls:
        return "none is needed"
    depths: list[int] = []
    for call in calls:
        depths.append(1 if call.caller is None else depths[call.caller] + 1)
    return f"{counted(len(calls), 'call')} on {counted(max(depths), 'level')}"


def tallies(evidence: Work) -> list[RuleTally]:
    """Each rule that was checked, in the order of the proof."""
    closest = nearest(case for case in evidence.comparisons if case.rule not in _BOOKKEEPING)
    counts = evidence.counts
    return [RuleTally(rule, counts[rule], closest.get(rule)) for rule in RULES if rule in counts]
