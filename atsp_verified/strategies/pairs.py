"""Vertebrate pairs: the input of Theorem 3."""

from dataclasses import dataclass
from typing import Protocol

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from atsp_verified.strategies.choices import below, chance, pick, size
from atsp_verified.strategies.families import LaminarInstance, draw_instance


@dataclass(frozen=True)
class VertebratePair:
    """A strongly laminar instance, and the vertices of a backbone, which meet each of its sets.

    The backbone is empty only if there are no sets. Then, as in the paper's Graph TSP, a vertex
    may have weight although x passes it more than once.
    """

    instance: LaminarInstance
    backbone: tuple[int, ...]


class OwnPair(Protocol):
    """A `paper.Pair`, which has the caller's names."""

    @property
    def _data(self) -> VertebratePair: ...


def in_numbers(pair: VertebratePair | OwnPair) -> VertebratePair:
    if isinstance(pair, VertebratePair):
        return pair
    if not isinstance(data := getattr(pair, "_data", None), VertebratePair):
        expected = "a value of `vertebrate_pairs`, or what `paper.pair` makes"
        raise InvalidArgument(f"expected {expected}; found {type(pair).__name__}")
    return data


@st.composite
def vertebrate_pairs(
    draw: st.DrawFn, *, min_vertices: int = 2, max_vertices: int = 14
) -> VertebratePair:
    """Pairs with small backbones, about half of them empty.

    Returns
    -------
    SearchStrategy[VertebratePair]
        A strongly laminar instance with the vertices of its backbone.

    Examples
    --------
    >>> from hypothesis import find
    >>> find(vertebrate_pairs(), lambda pair: not pair.backbone).instance.sets
    ()

    References
    ----------
    Theorem 3 of the paper, and proofs_notes/notation.md.
    """
    n = size(draw, min_vertices, max_vertices, smallest=2)
    if not chance(draw, 5):
        return VertebratePair(draw_instance(draw, n, set_chance=0, tight_vertices=False), ())
    instance = draw_instance(draw, n, set_chance=pick(draw, (3, 6, 10)))
    backbone: set[int] = set()
    for start, stop, _ in [*reversed(instance.sets), (0, n, 0)]:
        if backbone.isdisjoint(range(start, stop)) or chance(draw, 1):
            backbone.add(start + below(draw, stop - start))
    return VertebratePair(instance, tuple(sorted(backbone)))
