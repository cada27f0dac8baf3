"""From the caller's names and numbers to an instance in integers."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

from atsp_verified.errors import InputError
from atsp_verified.lp.family import OpenDual
from atsp_verified.readers import exact_number, listed, shown
from atsp_verified.strategies import LaminarInstance


class Given(NamedTuple):
    """Vertex v is called names[v], and y is a weight divided by the scale."""

    instance: LaminarInstance
    names: tuple[Hashable, ...]
    scale: int


def read_instance(x: object, y: object, sets: object) -> Given:
    """Vertices keep the order in which x names them, as far as each set can still be a range."""
    flows = {_arc(key): _amount("x", key, value) for key, value in _items(x, "x", "arcs (u, v)")}
    single = {key: _amount("y", key, value) for key, value in _items(y, "y", "vertices")}
    names = [*dict.fromkeys(arc[end] for end in (0, 1) for arc in flows)] or [*single][:1]
    if not names:
        raise InputError("x has no arcs")
    number = {name: v for v, name in enumerate(names)}
    weights = {frozenset(numbered([name], number, "y")): value for name, value in single.items()}
    for key, value in _items({} if sets is None else sets, "sets", "frozensets"):
        members = frozenset(numbered(key, number, "sets"))
        if members in weights:
            raise InputError(f"sets: {_set(members, names)} has a weight already")
        weights[members] = _amount("sets", key, value)

    scale = lcm(*(weight.denominator for weight in weights.values()))
    family = OpenDual(scale, [0] * len(names), [0] * len(names), {})
    for members, weight in weights.items():
        if not members or (len(members) == len(names) > 1):
            raise InputError("sets: a set must hold some vertices, but not all")
        if weight:
            family.add(members, int(weight * scale))
    _require_laminar(family.sets, names)
    dual = family.frozen()

    place = {names[v]: position for position, v in enumerate(dual.order)}
    unit = lcm(*(flow.denominator for flow in flows.values()))
    arcs = sorted((place[u], place[v], int(flow * unit)) for (u, v), flow in flows.items() if flow)
    in_order = tuple(dual.vertex_weights[v] for v in dual.order)
    return Given(LaminarInstance(unit, tuple(arcs), in_order, dual.sets), tuple(place), scale)


def numbered(names: object, number: Mapping[Hashable, int], what: str) -> list[int]:
    """A string is one name, so it is never taken for a list of letters."""
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"{what}: expected a collection of vertices, found {shown(names)}")
    vertices = []
    for name in names:
        try:
            vertices.append(number[name])
        except (KeyError, TypeError):
            raise InputError(f"{what}: {shown(name)} is no vertex of x") from None
    return vertices


def _items(mapping: Any, name: str, keys: str) -> Iterable[tuple[Any, Any]]:
    if not hasattr(mapping, "items"):
        raise InputError(f"{name}: expected a mapping of {keys} to numbers, found {shown(mapping)}")
    return list(mapping.items())


def _arc(key: object) -> tuple[Hashable, Hashable]:
    if not isinstance(key, tuple) or len(key) != 2:
        raise InputError(f"x: expected an arc (u, v), found {shown(key)}")
    return key


def _amount(name: str, key: object, value: object) -> Fraction:
    return exact_number(value, f"{name}[{shown(key)}]")


def _require_laminar(sets: Iterable[frozenset[int]], names: Sequence[Hashable]) -> None:
    """From the largest set down, each must lie in one smallest set, or in none."""
    home: dict[int, frozenset[int]] = {}
    for members in sorted(sets, key=len, reverse=True):
        for other in {home[v] for v in members if v in home}:
            if not members <= other:
                two = f"{_set(other, names)} and {_set(members, names)}"
                raise InputError(f"sets: the family is not laminar, since {two} cross")
        home.update(dict.fromkeys(members, members))


def _set(members: Iterable[int], names: Sequence[Hashable]) -> str:
    return f"{{{listed(names[v] for v in sorted(members))}}}"
