"""The pairs and runs on which the algorithm works hardest, mixed with random ones."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from atsp_verified.strategies.built import Built, hub, ring, street, two_rings, wheel
from atsp_verified.strategies.choices import WEIGHT_PALETTES, RulesLike, below, chance, pick, size
from atsp_verified.strategies.covers import adversaries
from atsp_verified.strategies.multisets import light_initializations
from atsp_verified.strategies.pairs import VertebratePair, vertebrate_pairs
from atsp_verified.strategies.tight import (
    PUBLISHED,
    HardRun,
    flower,
    ring_road,
    star,
    tower,
    twice_asked,
)

T = TypeVar("T")


def _one_that_fits(
    draw: st.DrawFn, most: int, families: Sequence[tuple[int, Callable[[], T]]]
) -> T:
    """Each family comes with the least number of vertices that it needs."""
    return pick(draw, [build for least, build in families if least <= most])()


def draw_built(draw: st.DrawFn, most: int) -> Built:
    """The pairs of `built`, in several sizes and with any weights."""
    palette = pick(draw, WEIGHT_PALETTES)

    def weights(least: int, usual: int, room: int) -> list[int]:
        return [pick(draw, palette) for _ in range(size(draw, least, min(usual, room)))]

    def any_two_rings() -> Built:
        first = weights(1, 3, most // 2 - 2)
        return two_rings(first, [pick(draw, palette) for _ in first])

    return _one_that_fits(
        draw,
        most,
        [
            *[(2, lambda: street(weights(min(4, most), 12, most)))] * 6,
            *[(3, lambda: ring(weights(min(4, most), 12, most)))] * 2,
            (5, lambda: wheel(weights(2, 4, most - 3))),
            (6, any_two_rings),
            *[(9, lambda: hub(weights(4, 6, (most - 1) // 2)))] * 2,
        ],
    )


@st.composite
def hard_pairs(draw: st.DrawFn, *, max_vertices: int = 14) -> VertebratePair:
    """Streets, rings, wheels and hubs, whose covers fall into many pieces or need repairs.

    Returns
    -------
    SearchStrategy[VertebratePair]
        It shrinks to a short street.

    Examples
    --------
    >>> from hypothesis import find
    >>> len(find(hard_pairs(max_vertices=4), lambda pair: True).instance.vertex_weights)
    4

    References
    ----------
    docs/conjectures.md.
    """
    return draw_built(draw, _at_least_2(max_vertices))[0]


@st.composite
def hard_runs(
    draw: st.DrawFn, *, max_vertices: int = 100, rules: RulesLike | None = None
) -> HardRun:
    """A pair, a light initialization and an adversary. Half are built to come near the bounds.

    Parameters
    ----------
    rules
        A `paper.Rules`, to whose constants the runs are then fitted, and which they then follow.

    Returns
    -------
    SearchStrategy[HardRun]
        `paper.run` takes each as it is. It shrinks to two vertices and the solver's own covers.

    Examples
    --------
    >>> from hypothesis import find
    >>> from atsp_verified import paper
    >>> paper.run(find(hard_runs(), lambda case: True)).after.finished
    True

    References
    ----------
    Section 5.1 of the paper, docs/conjectures.md and docs/tightness.md.
    """
    most, constants = _at_least_2(max_vertices), rules or PUBLISHED
    if most >= 4 and chance(draw, 5):
        return replace(_tight(draw, most, constants), rules=rules)
    pair, initialization = draw_start(draw, min(most, 14), constants)
    return HardRun(pair, initialization, draw(adversaries(pair, rules=constants)), rules)


def draw_start(draw: st.DrawFn, most: int, rules: RulesLike) -> Built:
    """A random or a built pair, with a light initialization."""
    if chance(draw, 3):
        pair, arcs = draw_built(draw, most)
    else:
        pair, arcs = draw(vertebrate_pairs(max_vertices=most)), ()
    return pair, arcs or draw(light_initializations(pair, rules=rules))


def _tight(draw: st.DrawFn, most: int, rules: RulesLike) -> HardRun:
    def any_tower() -> HardRun:
        width = size(draw, 4, min(12, (most - 2) // 2))
        height = size(draw, 2, min(7, (most - 2) // width))
        return tower(width, height, rules, toll=pick(draw, (0, 0, 0, 1, 1, 10**3, 10**9)))

    def any_flower() -> HardRun:
        inside, outside = pick(draw, ((1, 1), (10, 7), (2, 1), (1, 2), (5, 4), (1, 0), (1, 4)))
        return flower(size(draw, 2, min(8, most // 2)), inside, outside, rules)

    families: list[tuple[int, Callable[[], HardRun]]] = [
        *[(4, lambda: _any_ring_road(draw, most, rules))] * 6,
        (4, any_flower),
        (6, lambda: twice_asked(rules)),
        (6, lambda: star(size(draw, 2, min(25, most // 2 - 1)), rules)),
    ]
    if 3 * rules.gamma >= 4:  # or a ring of four could not pay for one lap
        families += [(10, any_tower)] * 4
    return _one_that_fits(draw, most, families)


def _any_ring_road(draw: st.DrawFn, most: int, rules: RulesLike) -> HardRun:
    """Each heavy vertex has a light one beside it, so that the first cover needs no restart."""
    pairs, base = size(draw, 2, min(7, most // 2)), Fraction(pick(draw, (4, 6, 3)), 2)
    weights: list[int] = []
    for _ in range(pairs):
        heavy = ceil(10 * base ** below(draw, 8))
        weights += [heavy, heavy * below(draw, 7) // 10][:: pick(draw, (1, -1))]
    between = range(1, 2 * pairs, 2)
    later = [[v for v in between if chance(draw, 5)] for _ in range(below(draw, 3))]
    return ring_road(weights, [between, *later], rules)


def _at_least_2(max_vertices: int) -> int:
    if max_vertices < 2:
        raise InvalidArgument(f"expected 2 <= max_vertices, found {max_vertices}")
    return max_vertices
