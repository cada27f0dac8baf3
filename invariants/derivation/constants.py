"""The constants that a certificate names must give the ratios that it names."""

from fractions import Fraction
from math import ceil
from typing import NamedTuple

from invariants.certificate import Constants
from invariants.derivation import bounds
from invariants.derivation.priced.constants import check_theta_and_rho
from invariants.judge import Judge

MAX_POWER = 10_000


class WhatIf(NamedTuple):
    """Other rules than the paper's, for experiments. No certificate has a field for them."""

    visits: bounds.Number = bounds.VISITS
    threshold: bounds.Number = 1  # the share of its index's slack that an X circuit may cost
    skip: tuple[str, ...] = ()  # the tests of Step 2 that are left out


AS_PUBLISHED = WhatIf()


def power(constants: Constants) -> int:
    """p, the exponent in Φ."""
    return _power(constants.epsilon)


def _power(epsilon: Fraction) -> int:
    return ceil(2 / epsilon)


def check_gamma_and_epsilon(gamma: Fraction, epsilon: Fraction, judge: Judge) -> None:
    judge.below("constants.epsilon", 0, epsilon, "epsilon")
    judge.at_most("constants.epsilon", epsilon, bounds.MAX_EPSILON, "epsilon")
    judge.at_most("constants.power", _power(epsilon), MAX_POWER, "p")
    judge.at_most("constants.gamma", bounds.least_gamma(epsilon), gamma, "gamma")


def check_constants(constants: Constants, judge: Judge) -> None:
    gamma, epsilon, alpha, rho = constants.gamma, constants.epsilon, constants.alpha, constants.rho
    check_gamma_and_epsilon(gamma, epsilon, judge)
    judge.at_most("constants.alpha", bounds.least_alpha(gamma, epsilon), alpha, "alpha")
    if constants.theta is None:
        judge.at_most("constants.rho", bounds.rho_floor(), rho, "rho")
        judge.at_most("constants.rho", bounds.least_rho(alpha, rho), rho, "rho")
    else:
        check_theta_and_rho(constants, constants.theta, judge)
