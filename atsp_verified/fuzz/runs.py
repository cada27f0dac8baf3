"""Svensson's algorithm as properties: Theorems 3, 4 and 8, Proposition 9 and Lemma 10.

Each fails on the inequalities of its own result. Only Theorem 3 needs them all.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

from hypothesis import strategies as st

from atsp_verified import paper
from atsp_verified.fuzz.target import Alpha, Watcher, alphas, expect
from atsp_verified.graphs.components import Groups
from atsp_verified.graphs.euler import circuits
from atsp_verified.paper import forms
from atsp_verified.paper.refusals import CLAIMS, THEOREM_8
from atsp_verified.rounding.cover import subtour_cover
from atsp_verified.rounding.pair import Pair
from atsp_verified.strategies import (
    Adversary,
    HardRun,
    VertebratePair,
    hard_runs,
    local_multisets,
    vertebrate_pairs,
)
from atsp_verified.strategies.choices import chance, constants_of, pick
from atsp_verified.strategies.covers import Wishes
from atsp_verified.strategies.hard import draw_built, draw_start
from invariants.certificate import Arcs
from invariants.derivation.cover import check_cover, check_decomposition
from invariants.graphs import Partition
from invariants.steps.pair import check_pair

PROPOSITION_9 = ("step3.slack", "ledger.connectors-once(P9)", "ledger.connectors(P9)")
LEMMA_10 = ("ledger.circuits-once(L10)", "ledger.circuits(L10)")


@dataclass(frozen=True)
class RunCase:
    """A `HardRun` with its constants, in the form of a saved case."""

    pair: VertebratePair
    initialization: Arcs = ()
    alpha: Alpha = None
    wishes: Wishes = ()

    @classmethod
    def of(cls, run: HardRun, alpha: Alpha) -> "RunCase":
        return cls(run.pair, run.initialization, alpha, run.adversary.wishes)


@dataclass(frozen=True)
class CoverCase:
    pair: VertebratePair
    multiset: Arcs
    eager: bool = False


@dataclass(frozen=True)
class ThresholdCase:
    """`threshold` is the share of its index's slack that an X circuit may cost."""

    start: RunCase
    threshold: Fraction


def rules_of(alpha: Alpha, threshold: Fraction = Fraction(1)) -> paper.Rules:
    constants = constants_of(alpha)
    return paper.Rules(constants.gamma, constants.epsilon, threshold=threshold)


def least_threshold(alpha: Alpha) -> Fraction:
    """For the paper's γ = 1 + √2, this is a little less than its 1/(√2 − 3ε)."""
    return rules_of(alpha).least_threshold


@st.composite
def cover_cases(draw: st.DrawFn) -> CoverCase:
    if chance(draw, 1):
        return CoverCase(*draw_built(draw, 14), eager=chance(draw, 3))
    pair = draw(vertebrate_pairs())
    return CoverCase(pair, draw(local_multisets(pair)), eager=chance(draw, 3))


@st.composite
def run_cases(draw: st.DrawFn, max_vertices: int) -> RunCase:
    alpha = draw(alphas)
    return RunCase(*draw_start(draw, max_vertices, rules_of(alpha)), alpha)


@st.composite
def pressing_cases(draw: st.DrawFn) -> RunCase:
    alpha = draw(alphas)
    return RunCase.of(draw(hard_runs(rules=rules_of(alpha))), alpha)


@st.composite
def threshold_cases(draw: st.DrawFn) -> ThresholdCase:
    """The least threshold that the proof allows, or now and then one between that and 1."""
    start = draw(pressing_cases())
    least = least_threshold(start.alpha)
    return ThresholdCase(start, least + (1 - least) * Fraction(pick(draw, (0, 0, 0, 1, 2)), 3))


def theorem_4(case: CoverCase, judge: Watcher) -> None:
    """Every local H has a subtour cover with (4) and (5), even an H that no run would reach."""
    pair = forms.solver_pair(case.pair)
    if (parts := parts_of(pair, case.multiset)) is not None:
        cover = subtour_cover(pair, parts, case.eager)
        checked = check_pair(forms.stored_pair(case.pair), judge)
        check_cover(checked, case.multiset, cover, judge)
        check_decomposition(checked, cover, circuits(cover.arcs, pair.tail, pair.head), judge)


def parts_of(pair: Pair, multiset: Arcs) -> list[list[int]] | None:
    """The components outside the backbone; None if all is connected, and no arc can leave."""
    groups = Groups(pair.size)
    for arc in multiset:
        groups.join([pair.tail[arc], pair.head[arc]])
    parts = [part for part in groups.members.values() if part[0] not in pair.backbone]
    return parts if len(groups.members) > 1 else None


def theorem_3(case: RunCase, judge: Watcher) -> None:
    """From any initialization, H connects all to the backbone within 2·LP + (α + 1)·Σ 2y_v."""
    run, instance = _run(case, judge, CLAIMS), case.pair.instance
    # The rest is written out anew, so that it does not rest on the checker's formulas.
    links = [(u, v) for u, v in run.after.arcs if isinstance(u, int) and isinstance(v, int)]
    roots = Partition([*links, case.pair.backbone]).roots(range(len(instance.vertex_weights)))
    expect(len(roots) == 1, "H and the backbone connect all vertices")
    lp = Fraction(sum(instance.cost(u, v) * x for u, v, x in instance.arcs), instance.flow_unit)
    free = (y for v, y in enumerate(instance.vertex_weights) if v not in case.pair.backbone)
    alpha = constants_of(case.alpha).alpha
    allowed = 2 * lp + (alpha + 1) * 2 * sum(free) if case.pair.backbone else alpha * lp
    cost = sum(instance.cost(u, v) for u, v in links)
    expect(cost <= allowed, "H is within the bound of Theorem 3")


def theorem_8(case: RunCase, judge: Watcher) -> None:
    """A round without a restart has (9) and (11) for each circuit, and (10) for each index."""
    _run(case, judge, THEOREM_8)


def proposition_9(case: RunCase, judge: Watcher) -> None:
    """An index pays for one X circuit, from its slack, so X costs at most what H̃ leaves."""
    _run(case, judge, PROPOSITION_9)


def lemma_10(case: RunCase, judge: Watcher) -> None:
    """No index pays twice for F, so F costs at most (10) for each index, and (4) once."""
    _run(case, judge, LEMMA_10)


def section_5_1(case: ThresholdCase, judge: Watcher) -> None:
    """With a smaller threshold for X, no index pays twice for F, and X costs that much less."""
    _run(case.start, judge, (*PROPOSITION_9, *LEMMA_10), case.threshold)


def _run(
    case: RunCase, judge: Watcher, own: tuple[str, ...], threshold: Fraction = Fraction(1)
) -> paper.Run:
    state = paper.initialize(case.pair, case.initialization, rules_of(case.alpha, threshold))
    run = paper.run(state, Adversary(case.wishes))
    for result in (state, *run.steps):
        judge.decide(result.inequalities, own)
    for number, (step, wished) in enumerate(zip(run.steps, case.wishes, strict=False)):
        taken, wanted = Counter(step.cover._circuits), Counter(wished)
        if wished and taken != wanted:
            judge.tally.notes.append(
                f"round {number}: the wished circuits were not the cover; the solver added "
                f"{(taken - wanted).total()}, and {(wanted - taken).total()} found no room"
            )
    if any(case.wishes[len(run.steps) :]):
        judge.tally.notes.append(f"the wishes from round {len(run.steps)} on came after the end")
    return run
