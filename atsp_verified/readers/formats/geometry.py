"""TSPLIB's distance functions.

TSPLIB defines them in double precision, and published optima depend on how that rounds a tie,
so decimal coordinates are doubles here too. Whole coordinates stay integers, exact at any size.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import acos, ceil, cos, isqrt, sqrt
from typing import Any

from atsp_verified.errors import InputError

_Position = Sequence[Any]  # all int, or all float
_MAX_DOUBLE_COORDINATE = 10**15  # beyond it, doubles no longer resolve one unit
_TSPLIB_PI = 3.141592
_EARTH_RADIUS = 6378.388


def _nearest(value: float) -> int:
    return value if isinstance(value, int) else int(value + 0.5)


def _squared(p: _Position, q: _Position) -> Any:
    x, y, z = p[0] - q[0], p[1] - q[1], p[2] - q[2]
    return x * x + y * y + z * z


def _root_up(square: float) -> int:
    if isinstance(square, int):
        return isqrt(square - 1) + 1 if square else 0
    return ceil(sqrt(square))


def _euclidean(p: _Position, q: _Position) -> int:
    square = _squared(p, q)
    return (isqrt(4 * square) + 1) // 2 if isinstance(square, int) else int(sqrt(square) + 0.5)


def _ceiling(p: _Position, q: _Position) -> int:
    return _root_up(_squared(p, q))


def _floor(p: _Position, q: _Position) -> int:
    square = _squared(p, q)
    return isqrt(square) if isinstance(square, int) else int(sqrt(square))


def _pseudo_euclidean(p: _Position, q: _Position) -> int:
    square = _squared(p, q)
    return _root_up(-(-square // 10) if isinstance(square, int) else square / 10)


def _manhattan(p: _Position, q: _Position) -> int:
    return _nearest(abs(p[0] - q[0]) + abs(p[1] - q[1]) + abs(p[2] - q[2]))


def _maximum(p: _Position, q: _Position) -> int:
    return _nearest(max(abs(p[0] - q[0]), abs(p[1] - q[1]), abs(p[2] - q[2])))


def decimal_degrees(degrees_dot_minutes: Fraction) -> Fraction:
    """GEO writes 12 degrees and 30 minutes as 12.30."""
    degrees = int(degrees_dot_minutes)
    return degrees + (degrees_dot_minutes - degrees) * Fraction(100, 60)


def _radians(degrees_dot_minutes: float) -> float:
    degrees = int(degrees_dot_minutes)
    return _TSPLIB_PI * (degrees + 5.0 * (degrees_dot_minutes - degrees) / 3.0) / 180.0


def _geographical(p: _Position, q: _Position) -> int:
    across, between, summed = cos(p[1] - q[1]), cos(p[0] - q[0]), cos(p[0] + q[0])
    cosine = 0.5 * ((1.0 + across) * between - (1.0 - across) * summed)
    return int(_EARTH_RADIUS * acos(max(-1.0, min(1.0, cosine))) + 1.0)


DISTANCES: dict[str, Callable[[_Position, _Position], int]] = {
    "EUC_2D": _euclidean,
    "EUC_3D": _euclidean,
    "EXACT_2D": _euclidean,  # of coordinates that the reader has scaled up
    "EXACT_3D": _euclidean,
    "CEIL_2D": _ceiling,
    "CEIL_3D": _ceiling,
    "FLOOR_2D": _floor,
    "FLOOR_3D": _floor,
    "MAN_2D": _manhattan,
    "MAN_3D": _manhattan,
    "MAX_2D": _maximum,
    "MAX_3D": _maximum,
    "ATT": _pseudo_euclidean,
    "GEO": _geographical,
}


def lower_triangle(kind: str, points: Sequence[Sequence[Fraction]]) -> list[list[int]]:
    """For each point, its distance to every point before it."""
    whole = kind != "GEO" and all(x.denominator == 1 for point in points for x in point)
    if not whole and any(abs(x) > _MAX_DOUBLE_COORDINATE for point in points for x in point):
        raise InputError(f"{kind} distances in double precision need coordinates up to 10^15")
    in_space = ([*point, Fraction(0)][:3] for point in points)
    positions: list[_Position] = [[int(x) if whole else float(x) for x in p] for p in in_space]
    if kind == "GEO":
        positions = [list(map(_radians, position)) for position in positions]
    distance = DISTANCES[kind]
    return [[distance(p, q) for q in positions[:count]] for count, p in enumerate(positions)]
