"""Who pays for H: the arithmetic of Theorem 8, Proposition 9, Lemma 10, (14) and Theorem 3.

What is hard in these results is about graphs, and is a hypothesis here: that (5) holds on the
tested circuits, and that no index pays twice. lean/Vygen proves both.
"""

from fractions import Fraction

import z3

from atsp_verified.audit.obligation import Obligation, Stronger, Term, nonnegative, summed, tight
from atsp_verified.audit.symbols import (
    SQRT2,
    admissible_alpha,
    admissible_epsilon,
    admissible_gamma,
    alpha,
    epsilon,
    gamma,
    sqrt2,
)
from invariants.derivation import bounds

cost, budget, slack, lp, free_mass = z3.Reals("cost budget slack lp free_mass")
paid, inside = z3.Reals("paid mass_inside")


def obligations() -> list[Obligation]:
    return [
        *_theorem_8(),
        _theorem_8_as_printed(),
        _proposition_9(),
        *_lemma_10(),
        *_theorem_3(),
        *_section_5_1(),
    ]


def _theorem_8() -> list[Obligation]:
    fresh, slack_c, y, visits, inflow = z3.Reals("fresh_budget slack_of_C y visits inflow")
    factor = bounds.circuit_factor(gamma, epsilon)
    return [
        tight(
            "theorem-8.slack",
            "(9)",
            "a circuit that fails (7) satisfies (9)",
            [
                *admissible_epsilon(),
                fresh >= 0,
                fresh <= budget,
                z3.Not(slack_c > bounds.better_slack(epsilon, slack, fresh)),
            ],
            slack_c,
            bounds.better_slack(epsilon, slack, budget),
        ),
        summed(
            "theorem-8.circuits",
            "(11)",
            "if (11) holds for each circuit of an index, it holds for them together",
            [*admissible_gamma(), inside >= 0, cost <= factor * inside],
            {"cost": cost, "mass_inside": inside},
            lambda costs, masses: (costs, factor * masses),
        ),
        summed(
            "theorem-8.visits",
            "(3), (5)",
            "if (5) holds in a component, the circuits' visits weigh at most 2/γ of its budget",
            [
                *admissible_gamma(),
                y >= 0,
                z3.Implies(y > 0, visits <= bounds.degree_bound(inflow)),
                budget >= gamma * inflow * 2 * y,
            ],
            {"mass_inside": visits * 2 * y, "budget": budget},
            lambda masses, budgets: (gamma * masses, bounds.VISITS * budgets),
        ),
        tight(
            "theorem-8.index",
            "(10)",
            "these two sums give (10)",
            [
                *admissible_gamma(),
                inside >= 0,
                cost <= factor * inside,
                gamma * inside <= bounds.VISITS * budget,
            ],
            cost,
            bounds.index_factor(gamma, epsilon) * budget,
        ),
    ]


def _theorem_8_as_printed() -> Obligation:
    limit = bounds.index_factor(gamma, epsilon) * 2 * gamma
    return Obligation(
        "theorem-8.counterexample",
        "(10)",
        "for a budget of 2γ, as in the erratum, the right side of (10) is at most 8 for all γ, ε",
        admissible_gamma(),
        limit <= 8,
        Stronger("it is below 8", limit < 8),
    )


def _proposition_9() -> Obligation:
    return summed(
        "proposition-9.sum",
        "Proposition 9",
        "if each index pays at most its slack, X costs at most the budget less the initialization",
        [*nonnegative(cost, paid), paid <= budget - cost],
        {"paid": paid, "budget": budget, "initial_cost": cost},
        lambda payments, budgets, costs: (payments, budgets - costs),
    )


def _breaks_9() -> Term:
    return budget - cost > bounds.better_slack(epsilon, slack, budget)


def _lemma_10() -> list[Obligation]:
    factor = bounds.index_factor(gamma, epsilon)
    circuit = [slack >= 0, budget >= gamma * cost, cost > slack]
    return [
        Obligation(
            "lemma-10.second-payment",
            "Lemma 10",
            "a local circuit that is too dear for Step 3 contradicts (9)",
            [*admissible_gamma(), *circuit],
            _breaks_9(),
            Stronger("γ ≥ 2 is enough", given=[*admissible_epsilon(), gamma >= 2, *circuit]),
        ),
        summed(
            "lemma-10.sum",
            "Lemma 10",
            "if each index pays (10) at most once, F costs at most that share of the total budget",
            [*admissible_gamma(), budget >= 0, z3.Or(paid == 0, paid <= factor * budget)],
            {"paid": paid, "budget": budget},
            lambda payments, budgets: (payments, factor * budgets),
        ),
    ]


def _theorem_3() -> list[Obligation]:
    initial, connectors, circuits = z3.Reals("initial_cost cost_of_X cost_of_F")
    factor = bounds.index_factor(gamma, epsilon)
    given = [*admissible_alpha(), *nonnegative(budget, lp, free_mass)]
    return [
        tight(
            "theorem-3.ledger",
            "(14)",
            "the bounds of Proposition 9 and Lemma 10 add up to (14)",
            [
                *admissible_gamma(),
                *nonnegative(initial, connectors),
                connectors <= budget - initial,
                circuits <= factor * budget,
            ],
            initial + connectors + circuits,
            (1 + factor) * budget,
            positive=[initial, connectors],
        ),
        tight(
            "theorem-3.backbone",
            "Theorem 3",
            "(14) and (4) give c(H) ≤ 2·LP + (α + 1)·Σ 2y_v",
            [*given, budget <= (gamma + epsilon) * free_mass],
            (1 + factor) * budget + bounds.cover_bound(lp, free_mass),
            bounds.vertebrate_bound(alpha, lp, free_mass),
            positive=[lp, free_mass],
        ),
        tight(
            "theorem-3.no-backbone",
            "Theorem 3",
            "without a backbone, (14) gives c(H) ≤ α·LP",
            [*given, budget <= (gamma + epsilon) * lp],
            (1 + factor) * budget,
            alpha * lp,
        ),
    ]


def _section_5_1() -> list[Obligation]:
    def too_dear(multiple: int) -> list[Term]:
        return [
            *SQRT2,
            *admissible_epsilon(),
            gamma == 1 + sqrt2,
            slack >= 0,
            budget >= gamma * cost,
            cost > slack / (sqrt2 - multiple * epsilon),
        ]

    return [
        Obligation(
            "lemma-10.smaller-threshold",
            "Section 5.1",
            "at γ = 1 + √2, a circuit dearer than slack/(√2 − 3ε) still contradicts (9)",
            too_dear(3),
            _breaks_9(),
            Stronger("the same with √2 − 2ε", given=too_dear(2)),
        ),
        Obligation(
            "lemma-10.threshold-saves",
            "Section 5.1",
            "for ε ≤ 1/10, the factor 1/(√2 − 3ε) is below 1",
            [*SQRT2, epsilon > 0, epsilon <= Fraction(1, 10)],
            1 / (sqrt2 - 3 * epsilon) < 1,
            Stronger("the same for ε ≤ 1/4", given=[*SQRT2, *admissible_epsilon()]),
        ),
    ]
