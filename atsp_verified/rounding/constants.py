"""γ, ε, α and ρ: the defaults, and a choice for any α above 3 + 2√2."""

from bisect import bisect_left
from fractions import Fraction
from math import ceil, isqrt

from atsp_verified.errors import InputError
from invariants.certificate import Constants
from invariants.derivation.bounds import KAPPA, VISITS
from invariants.derivation.constants import MAX_POWER

# 169/70 is a convergent of the paper's γ = 1 + √2; a rational γ keeps all arithmetic rational.
DEFAULT = Constants(
    gamma=Fraction(169, 70),
    epsilon=Fraction(1, 200),
    alpha=Fraction("5.853"),
    rho=Fraction("14.696"),
)

_GAMMA_GRID = 10**4
_RHO_GRID = 10**3


def constants_for(alpha: Fraction) -> Constants:
    """The largest ε of the form 2/p that reaches α, its best γ, and the least ρ to 3 decimals."""
    if alpha <= 3 or (alpha - 3) ** 2 <= 8:
        raise InputError("alpha must be greater than 3 + 2*sqrt(2) = 5.82842...")
    powers = range(8, MAX_POWER + 1)  # ε ≤ 1/4
    place = bisect_left(powers, True, key=lambda p: _ratio(Fraction(2, p)) <= alpha)
    if place == len(powers):
        least = ceil(_ratio(Fraction(2, MAX_POWER)) * 10**5) / 10**5
        raise InputError(
            f"alpha is too close to 3 + 2*sqrt(2): the checker's limit p <= {MAX_POWER:,} "
            f"allows alpha from {least} on"
        )
    epsilon = Fraction(2, powers[place])
    return Constants(best_gamma(epsilon), epsilon, alpha, _least_rho(alpha))


def best_gamma(epsilon: Fraction, visits: int | Fraction = VISITS) -> Fraction:
    """With r = 1/(1 − ε) and u = γ − r, α = (1 + k/u)(u + r + ε) is least at u² = k(r + ε).

    k is the number of visits that (5) allows.
    """
    r = 1 / (1 - epsilon)
    u = Fraction(isqrt(int(visits * (r + epsilon) * _GAMMA_GRID**4)), _GAMMA_GRID**2)
    return Fraction(ceil((r + max(r, u)) * _GAMMA_GRID), _GAMMA_GRID)


def _ratio(epsilon: Fraction) -> Fraction:
    gamma = best_gamma(epsilon)
    return (1 + VISITS / (gamma - 1 / (1 - epsilon))) * (gamma + epsilon)


def _least_rho(alpha: Fraction) -> Fraction:
    """Step down from Theorem 1's 9 + α for as long as the Remark allows."""
    step = Fraction(1, _RHO_GRID)
    rho = ceil((9 + alpha) / step) * step
    while (9 + alpha - (rho - step)) * (rho - step - KAPPA) <= 2:
        rho -= step
    return rho
