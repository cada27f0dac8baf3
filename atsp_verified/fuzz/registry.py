"""All targets. To add one, write its property and its strategy, and list them here."""

from hypothesis import strategies as st

from atsp_verified.fuzz import (
    answers,
    compiled,
    optimality,
    priced,
    problems,
    reductions,
    restarts,
    runs,
)
from atsp_verified.fuzz.answers import BRUTE_FORCE, matrix_cases
from atsp_verified.fuzz.open_paths import open_cases, open_paths
from atsp_verified.fuzz.path_rounding import opened_cases, path_rounding
from atsp_verified.fuzz.target import Target
from atsp_verified.fuzz.uncrossing import cuts_cases, uncrossing


def _small_tours_and_paths(damage: int) -> st.SearchStrategy[answers.MatrixCase]:
    return st.one_of([matrix_cases(path, BRUTE_FORCE, damage=damage) for path in (False, True)])


def _mostly_small(path: bool) -> st.SearchStrategy[answers.MatrixCase]:
    """It takes some twenty vertices before cuts cross and the LP has to be uncrossed."""
    small, large = matrix_cases(path, 12), matrix_cases(path, 32)
    return st.sampled_from([small] * 5 + [large]).flatmap(lambda cases: cases)


TARGETS = {
    target.name: target
    for target in (
        Target(reductions.theorem_1, reductions.optimum_cases, share=4),
        Target(reductions.theorem_2, reductions.augment_cases(), share=4),
        Target(runs.theorem_3, runs.pressing_cases(), share=4),
        Target(runs.theorem_4, runs.cover_cases(), share=6),
        Target(restarts.lemma_5, restarts.restart_cases(), share=3),
        Target(restarts.lemma_6, restarts.restart_cases(circuits_each=3), share=3),
        Target(restarts.lemma_7, restarts.restart_cases(), share=2),
        Target(runs.theorem_8, runs.pressing_cases(), share=2),
        Target(runs.proposition_9, runs.pressing_cases(), share=2),
        Target(runs.lemma_10, runs.pressing_cases(), share=2),
        Target(runs.section_5_1, runs.threshold_cases(), share=2),
        Target(reductions.laminar, reductions.optimum_cases, share=2),
        Target(path_rounding, opened_cases(), share=5),
        Target(priced.priced_cover, priced.priced_cover_cases(), share=3),
        Target(priced.priced_rounding, priced.priced_cases(), share=4),
        Target(uncrossing, cuts_cases(), share=1),
        Target(answers.lp, _small_tours_and_paths(damage=0), share=1),
        Target(answers.tours, _mostly_small(path=False), share=1),
        Target(answers.paths, _mostly_small(path=True), share=1),
        Target(answers.equal_cost_paths, matrix_cases(True, 12, equal_costs=True), share=1),
        Target(answers.visit_once, _small_tours_and_paths(damage=1), share=1),
        Target(open_paths, open_cases(), share=1),
        Target(optimality.branch_and_cut, optimality.exact_cases(), share=1),
        Target(problems.stops, problems.stops_cases(), share=1),
        Target(problems.routing, problems.routing_cases(), share=1),
        Target(problems.prizes, problems.prize_cases(), share=1),
        Target(compiled.evolution, compiled.evolution_cases(), share=1),
        Target(compiled.annealing, compiled.annealing_cases(), share=1),
    )
}

# What the solver reports through `events.branch`, so that a report can show those that never ran.
BRANCHES = (
    "backbone.fresh",
    "backbone.inherited",
    "cover.anchor-lower",
    "cover.anchor-upper",
    "cover.core-smaller",
    "cover.reroute-lower",
    "cover.reroute-upper",
    "laminar.tightened",
    "lemma6.dissolve",
    "lemma6.dropped-component",
    "lemma6.merge",
    "lift.through-outside",
    "lp.exact-round",
    "lp.refinement",
    "lp.uncrossing",
    "path.backbone-merged",
    "path.backbone-spanning",
    "path.delta-positive",
    "path.dropped-set",
    "path.dropped-vertex",
    "path.several-walks",
    "priced.bypass-lower",
    "priced.bypass-upper",
    "priced.excess-connector",
    "priced.excess-cover",
    "priced.excess-restart",
    "priced.path-merged",
    "priced.path-spanning",
    "restart.after-round",
    "restart.by-6",
    "restart.by-7",
    "rounding.equal-cost-path",
    "rounding.flat-tour",
    "rounding.laminar-path",
    "rounding.laminar-tour",
    "run.budgets-zero",
    "run.several-rounds",
    "step3.discarded",
    "step3.kept",
)
