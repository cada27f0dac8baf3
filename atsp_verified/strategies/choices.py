"""The small decisions that all strategies are made of. Each shrinks towards its first option."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Protocol, TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from atsp_verified.rounding.constants import DEFAULT, constants_for
from invariants.certificate import Constants

T = TypeVar("T")
Cost = int | Fraction

# Into a draw that can reach 100, Hypothesis mixes constants from whichever modules are loaded.
# Staying below that keeps a seeded test's cases the same, whatever else is imported.
_RADIX = 100

WEIGHT_PALETTES: tuple[tuple[int, ...], ...] = (
    (1,),
    (0, 1),
    tuple(range(10)),
    (2, 3, 4, 5),
    (1, 1, 1, 10),
    (0, *(2**k for k in range(8))),
    tuple(4**k for k in range(8)),
    (0, 0, 0, 1, 1000),
    (0, 1, 2, 999_999_999, 10**30),
)
COST_PALETTES: tuple[tuple[Cost, ...], ...] = (
    tuple(range(10)),
    (0, 1),
    (1, 2),
    tuple(range(100)),
    tuple(3**k for k in range(12)),
    (0, 1, 2, 3, 999_999_999),
    (0, 1, 2, 10**15, 10**30, 10**30 + 1),
    tuple(10**20 + k for k in range(10)),  # all the same double
    (0, *(10**k for k in range(0, 300, 20))),
    (0, *map(Fraction, ("1", "0.1", "0.25", "0.3", "2.5", "1234.5678", "1e-12"))),
)


class RulesLike(Protocol):
    """What a strategy reads of a `paper.Rules`."""

    @property
    def gamma(self) -> Fraction: ...
    @property
    def epsilon(self) -> Fraction: ...
    @property
    def visits(self) -> int | Fraction: ...


@cache
def constants_of(alpha: Fraction | None) -> Constants:
    return DEFAULT if alpha is None else constants_for(alpha)


@cache
def _below(count: int) -> st.SearchStrategy[int]:
    return st.integers(0, count - 1)


def below(draw: st.DrawFn, count: int) -> int:
    """One of 0 … count − 1."""
    if count > _RADIX:
        return (below(draw, -(-count // _RADIX)) * _RADIX + below(draw, _RADIX)) % count
    return draw(_below(count)) if count > 1 else 0


def pick(draw: st.DrawFn, options: Sequence[T]) -> T:
    return options[below(draw, len(options))]


def chance(draw: st.DrawFn, tenths: int) -> bool:
    """True in about so many of ten cases. Shrinks to False."""
    return tenths > 0 and below(draw, 10) >= 10 - tenths


def size(draw: st.DrawFn, least: int, most: int, smallest: int = 1) -> int:
    """A number of vertices."""
    if not smallest <= least <= most:
        raise InvalidArgument(
            f"expected {smallest} <= min_vertices <= max_vertices, found {least} and {most}"
        )
    return least + below(draw, most - least + 1)
