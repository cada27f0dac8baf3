"""The choice of γ and ε that ends the proof of Theorem 3, and why none does better."""

from fractions import Fraction

import z3

from atsp_verified.audit.obligation import Obligation, Stronger, Term, smaller
from atsp_verified.audit.symbols import (
    SQRT2,
    THRESHOLD,
    admissible_alpha,
    admissible_epsilon,
    admissible_gamma,
    alpha,
    epsilon,
    gamma,
    rho,
    rho_conditions,
    sqrt2,
)
from atsp_verified.rounding.constants import DEFAULT
from invariants.derivation import bounds


def obligations() -> list[Obligation]:
    return [*_the_papers_choice(), *_optimality(), *_other_visits(), _defaults()]


def _choice(cap: Fraction = Fraction(1, 10), share: int = 6) -> list[Term]:
    chosen = smaller((alpha - THRESHOLD) / share, cap)
    return [*SQRT2, alpha > THRESHOLD, gamma == 1 + sqrt2, epsilon == chosen]


def _the_papers_choice() -> list[Obligation]:
    return [
        Obligation(
            "choice.epsilon",
            "Theorem 3",
            "for α > 3 + 2√2, ε = min{1/10, (α − 3 − 2√2)/6} has 0 < ε ≤ 1/4",
            _choice(),
            z3.And(admissible_epsilon()),
            Stronger("0 < ε < 1/10", z3.And(epsilon > 0, epsilon < Fraction(1, 10))),
        ),
        Obligation(
            "choice.gamma",
            "Theorem 3",
            "with that ε, γ = 1 + √2 is at least 2/(1 − ε)",
            _choice(),
            gamma >= bounds.least_gamma(epsilon),
            Stronger("the same with 1/4 for 1/10 in ε", given=_choice(cap=Fraction(1, 4))),
        ),
        Obligation(
            "choice.final-bound",
            "Theorem 3",
            "with that γ and ε, (1 + 2(1 − ε)/(γ(1 − ε) − 1))(γ + ε) ≤ α",
            _choice(),
            bounds.least_alpha(gamma, epsilon) <= alpha,
            Stronger("the same with 5 for 6 in ε", given=_choice(share=5)),
        ),
    ]


def _optimality() -> list[Obligation]:
    limit, ratio = bounds.least_alpha(gamma, z3.RealVal(0)), bounds.least_alpha(gamma, epsilon)
    return [
        Obligation(
            "choice.best-gamma",
            "Theorem 3",
            "at ε = 0 and γ > 1 the ratio is at least 3 + 2√2, with equality exactly at γ = 1 + √2",
            [*SQRT2, gamma > 1],
            z3.And(limit >= THRESHOLD, (limit == THRESHOLD) == (gamma == 1 + sqrt2)),
            Stronger("the ratio is above 3 + 2√2", limit > THRESHOLD),
        ),
        Obligation(
            "choice.barrier",
            "Theorem 3",
            "no admissible γ and ε reach the ratio 3 + 2√2",
            [*SQRT2, *admissible_gamma()],
            ratio > THRESHOLD,
            Stronger("none reach 5.829", ratio > Fraction("5.829")),
        ),
    ]


def _other_visits() -> list[Obligation]:
    """What if (5) had k = s² in place of its 2? Together, these make (1 + s)² the infimum."""
    s, k, zero = z3.Real("s"), z3.Real("k"), z3.RealVal(0)
    best, limit = (1 + s) * (1 + s), bounds.least_alpha(gamma, zero, s * s)
    ratio, at_zero = bounds.least_alpha(gamma, epsilon, k), bounds.least_alpha(gamma, zero, k)
    return [
        Obligation(
            "choice.visits-best",
            "Theorem 3",
            "with s² for the 2 in (5), the least ratio at ε = 0 is (1 + s)², at γ = 1 + s",
            [s >= 1, gamma > 1],
            z3.And(limit >= best, z3.Implies(gamma == 1 + s, limit == best)),
            Stronger("the ratio is above (1 + s)²", limit > best),
        ),
        Obligation(
            "choice.visits-epsilon",
            "Theorem 3",
            "with any k ≥ 1 for the 2 in (5), an admissible ε raises the ratio above that at ε = 0",
            [*admissible_gamma(), k >= 1],
            ratio > at_zero,
            Stronger("it does so by 0.01", ratio > at_zero + Fraction("0.01")),
        ),
    ]


def _defaults() -> Obligation:
    fixed = [gamma == DEFAULT.gamma, epsilon == DEFAULT.epsilon, alpha == DEFAULT.alpha]
    return Obligation(
        "choice.defaults",
        "Theorem 3",
        f"the solver's γ = {DEFAULT.gamma}, ε = {DEFAULT.epsilon}, α = {float(DEFAULT.alpha)} "
        f"and ρ = {float(DEFAULT.rho)} are admissible",
        [*fixed, rho == DEFAULT.rho],
        z3.And(*admissible_alpha(), *rho_conditions()),
        Stronger("so is ρ − 0.001", given=[*fixed, rho == DEFAULT.rho - Fraction(1, 1000)]),
    )
