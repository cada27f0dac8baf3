"""The formulas of the priced rounding. Like the paper's, the audit calls them on symbols."""

from fractions import Fraction

from invariants.derivation.bounds import KAPPA, Number

MAX_VISITS = 4


def least_theta(gamma: Fraction, epsilon: Fraction) -> Fraction:
    """(C0)."""
    return 1 / (gamma * (1 - epsilon) - 1)


def least_rho_if_fresh(alpha: Fraction, theta: Fraction) -> Fraction:
    """(C1)."""
    return 6 + (alpha + 2) * theta


def least_rho_if_inherited(alpha: Fraction, theta: Fraction) -> Fraction:
    """(C2)."""
    return alpha + 4 + 2 / theta


def path_overlap(rho: Fraction) -> Fraction:
    """(C3) holds if this is not negative."""
    return (rho - 5) * (rho - 7) - 3 * (rho - 1)


def prepaid(theta: Fraction, span: Number) -> Fraction:
    """q(L): what the arcs of the quotient pay for each passage through L."""
    return theta * span


def cover_bound(lp: Number) -> Number:
    """(4)."""
    return KAPPA * lp


def rest_bound(alpha: Fraction, free_mass: Number, peaks: Number) -> Fraction:
    """Theorem 3, for the price of H without the last cover."""
    return alpha * (free_mass + peaks)


def last_cover_bound(lp: Number, peaks: Number) -> Number:
    """Theorem 3, for the price of the cover that reaches the backbone."""
    return cover_bound(lp) + MAX_VISITS * peaks


def gain(rho: Fraction, coverage: Number, cost: Number) -> Fraction:
    """What a backbone takes off the bound of its call, less what it costs to add."""
    return (rho - 2) * coverage - cost


def child_charge(
    alpha: Fraction, q: Number, peak: Number, detour: Number, span: Number
) -> Fraction:
    """What a child costs beyond ρ(2y_L + M(L)) before its gain. The detour makes P_L nice."""
    return last_cover_bound(q, peak) + rest_bound(alpha, q, peak) + detour + 2 * span


def least_path_gain(rho: Fraction, span: Number, delta: Number) -> Fraction:
    return 2 * span + (rho - 1) * delta


def path_bound(rho: Fraction, mass: Number, span: Number, gained: Number) -> Fraction:
    """The laminar cost of an s–t path."""
    return rho * mass + 2 * span - gained
