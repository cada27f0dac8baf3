"""The backbone of a path, judged by what it saves the calls less what it costs."""

from fractions import Fraction

from invariants.derivation.priced import bounds
from invariants.derivation.variant import PathFigures
from invariants.judge import Judge


def check_gain(rho: Fraction, path: PathFigures, judge: Judge) -> Fraction:
    """The laminar cost that the whole path may have."""
    gain = bounds.gain(rho, path.coverage, path.cost)
    needed = bounds.least_path_gain(rho, path.span, path.delta)
    judge.at_most("priced.gain", needed, gain, "the backbone's gain", path.unit)
    return bounds.path_bound(rho, path.mass, path.span, gain)
