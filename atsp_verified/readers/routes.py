"""Another solver's routes: a CVRPLIB solution file, or lists of labels."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from atsp_verified.errors import InputError, UnknownVertexError
from atsp_verified.readers.numbers import exact_number, shown, whole_number
from atsp_verified.readers.source import Source
from atsp_verified.readers.vertex_tables import side_file
from atsp_verified.readers.vertices import Vertices

_ROUTE = re.compile(r"\s*route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"\s*cost\s*[:=]?\s*(\S+)\s*", re.IGNORECASE)
_REMARK = re.compile(r"\s*(#.*|(?!route)[^\W\d].*)?", re.IGNORECASE)


class GivenRoutes(NamedTuple):
    served: list[list[int]]  # for each route, the vertices in the order of service
    cost: Fraction | None = None  # as the file states it


def read_routes(
    source: Source, vertices: Vertices, customers: Sequence[int], notes: list[str]
) -> GivenRoutes:
    """Whether the routes solve the problem is not checked. What was assumed is added to `notes`."""
    routes, cost = [], None
    with side_file(source, "routes", notes) as file:
        for number, line in enumerate(file.text.split("\n"), start=1):
            place = f"line {number}"
            if route := _ROUTE.fullmatch(line):
                routes.append([whole_number(word, place) for word in route[1].split()])
            elif stated := _COST.fullmatch(line):
                if cost is not None:
                    raise InputError(f"{place}: a second cost; give one solution")
                cost = exact_number(stated[1], place)
            elif not _REMARK.fullmatch(line):
                raise InputError(f"{place}: expected 'Route #1: 3 7 2', found {shown(line)}")
        if customers and not routes:
            raise InputError("expected a CVRPLIB solution, with lines such as 'Route #1: 3 7 2'")
        meant = _numbering({n for route in routes for n in route}, vertices, customers, file.notes)
        return GivenRoutes([[meant[number] for number in route] for route in routes], cost)


def _numbering(
    numbers: set[int], vertices: Vertices, customers: Sequence[int], notes: list[str]
) -> dict[int, int]:
    """CVRPLIB counts the customers from 1. Another numbering must name exactly the customers."""
    usual = dict(enumerate(customers, start=1))
    others = {
        "labels": {n: v for n in numbers if (v := vertices.get(n)) is not None},
        "positions in the input, counted from 0": {n: n for n in numbers},
    }
    for name, other in others.items():
        if other != usual and len(other) == len(numbers) and set(other.values()) == set(customers):
            if not numbers <= usual.keys():
                notes.append(f"the numbers do not count the customers from 1, so they are {name}")
                return other
            notes.append(
                f"the numbers count the customers from 1, as in CVRPLIB, and are not {name}"
            )
    if strays := numbers - usual.keys():
        raise UnknownVertexError(
            f"a route names {min(strays)}, but a CVRPLIB solution counts the customers from 1 to "
            f"{len(customers)}, and leaves the depot out"
        )
    return usual


def route_positions(routes: Iterable[object], vertices: Vertices, depot: int) -> GivenRoutes:
    """A route may have the depot at its ends."""
    served = []
    for number, route in enumerate(routes, start=1):
        if isinstance(route, str | bytes) or not isinstance(route, Iterable):
            raise InputError(f"route {number}: expected a list of labels, found {shown(route)}")
        found = [vertices.find(label, f"route {number}") for label in route]
        served.append(found[found[:1] == [depot] : -1 if found[-1:] == [depot] else None])
    return GivenRoutes(served)
