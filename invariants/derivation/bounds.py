"""The paper's formulas, as the checker enforces them.

They use nothing but arithmetic, so the audit can call them on symbols and prove facts about
these very functions.
"""

from fractions import Fraction

Number = int | Fraction

KAPPA = 2  # the 2 in (4)
VISITS = 2  # the 2 in (5)
MAX_EPSILON = Fraction(1, 4)


def least_gamma(epsilon: Fraction) -> Fraction:
    return 2 / (1 - epsilon)


def circuit_factor(gamma: Fraction, epsilon: Fraction) -> Fraction:
    """In (6) and (11)."""
    return 1 + 1 / (gamma * (1 - epsilon) - 1)


def index_factor(gamma: Fraction, epsilon: Fraction, visits: Number = VISITS) -> Fraction:
    """In (10), Lemma 10 and (14)."""
    return visits * (1 - epsilon) / (gamma * (1 - epsilon) - 1)


def least_alpha(
    gamma: Fraction, epsilon: Fraction, visits: Number = VISITS, threshold: Number = 1
) -> Fraction:
    return (budget_factor(threshold) + index_factor(gamma, epsilon, visits)) * (gamma + epsilon)


def budget_factor(threshold: Number) -> Number:
    """The 1 in (14): what H̃ and X may cost together, if X may cost this share of the slack."""
    return max(1, threshold)


def least_rho(alpha: Fraction, rho: Fraction) -> Fraction:
    """The Remark's condition, with η = α + 1."""
    return 3 * KAPPA + (alpha + 1) + 2 - 2 / (rho - KAPPA)


def rho_floor() -> int:
    return 3 * KAPPA + 2


def budget_spread(gamma: Fraction, epsilon: Fraction, n: int) -> Fraction:
    """In (2)."""
    return (gamma + epsilon) * n * n / epsilon


def better_slack(epsilon: Fraction, slack: Number, budget: Number) -> Fraction:
    """The right side of (7) and of (9)."""
    return slack + epsilon * budget


def merged_slack(epsilon: Fraction, slack: Number, budget: Number, others: Number) -> Fraction:
    """The right side of (13)."""
    return slack + epsilon / 2 * (budget + others)


def tangent(top: Number, p: int, slack: Number) -> Number:
    """For (8): the tangent of t^p at top, taken at the slack, over top^(p − 1)."""
    return top + p * (slack - top)


def degree_bound(inflow: Number, visits: Number = VISITS) -> Number:
    """The right side of (5)."""
    return visits * inflow


def cover_bound(lp: Number, free_mass: Number) -> Number:
    """(4), where free_mass is the sum of 2y over the vertices outside the backbone."""
    return KAPPA * lp + free_mass


def vertebrate_bound(alpha: Fraction, lp: Number, free_mass: Number) -> Fraction:
    """Theorem 3."""
    return KAPPA * lp + (alpha + 1) * free_mass


def call_bound(rho: Fraction, mass: Number, span: Number, coverage: Number) -> Fraction:
    """What one call of augment may cost."""
    return KAPPA * (mass + span) + (rho - KAPPA) * (mass - coverage)


def inheritance_margin(rho: Fraction, coverage: Number, span: Number) -> Fraction:
    """A child inherits its backbone from the passage exactly if this is not negative."""
    return (rho - KAPPA) * coverage - (rho - KAPPA - 2) * span


def path_bound(rho: Fraction, mass: Number, coverage: Number) -> Fraction:
    """The laminar cost of an s–t path."""
    return (2 * KAPPA + 3) * coverage + rho * (mass - coverage)


def path_ratio_floor() -> int:
    """The ratio for paths is the larger of this and ρ."""
    return 4 * KAPPA + 5


def equal_cost_path_ratio(alpha: Fraction) -> Fraction:
    return 2 * alpha - 1


def split_bound(tour: Fraction, radial: Fraction) -> Fraction:
    """What a tour may cost once it is split into routes."""
    return tour + 2 * radial


def routing_ratio(tour_ratio: Fraction) -> Fraction:
    return tour_ratio + 2


def prize_threshold(rho: Fraction) -> Fraction:
    return rho / (rho + 1)


def prize_ratio(rho: Fraction) -> Fraction:
    return rho + 1
