"""The checks that a variant of the paper's algorithm may replace. All others are shared."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from invariants.derivation.recursion import CheckCall
from invariants.judge import Judge


class PathFigures(NamedTuple):
    """M, D and Δ of a path, and what its backbone covers and costs."""

    mass: int
    span: int
    delta: int
    coverage: int
    cost: int
    unit: int = 1


class Variant(NamedTuple):
    check_call: CheckCall
    check_path_backbone: Callable[[Fraction, PathFigures, Judge], Fraction]
    least_path_ratio: int  # the ratio for paths is the larger of this and ρ
