"""Another solver's routes: a CVRPLIB solution file, or lists of labels."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from atsp_verified.errors import InputError, UnknownVertexError
from atsp_verified.readers.basics.numbers import exact_number, listed, shown, whole_number
from atsp_verified.readers.basics.source import Source
from atsp_verified.readers.lists.vertex_tables import side_file
from atsp_verified.readers.lists.vertices import Vertices

_ROUTE = re.compile(r"\s*route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"\s*cost\s*[:=]?\s*(\S+)\s*", re.IGNORECASE)
_REMARK = re.compile(r"\s*[^\W\d][^\d:]*[:\s]\s*\S*\s*")  # such as "Time: 3.2"
_ESSENTIAL = re.compile(r"cost|(route|vehicle|tour|truck)\W*\d", re.IGNORECASE)


class GivenRoutes(NamedTuple):
    served: list[list[int]]  # for each route, the vertices in the order of service
    cost: Fraction | None = None  # as the file states it
    numbering: str = ""  # how its numbers were read, unless that goes without saying


def read_routes(
    source: Source,
    vertices: Vertices,
    customers: Sequence[int],
    notes: list[str],
    encoding: str | None,
) -> list[GivenRoutes]:
    """Each way to read the file, CVRPLIB's first. Whether it solves the problem is not checked."""
    routes, cost = [], None
    with side_file(source, "routes", notes, encoding=encoding) as file:
        for number, line in enumerate(file.text.split("\n"), start=1):
            place = f"line {number}"
            if route := _ROUTE.fullmatch(line):
                routes.append([whole_number(word, place) for word in route[1].split()])
            elif stated := _COST.fullmatch(line):
                if cost is not None:
                    raise InputError(f"{place}: a second cost; give one solution")
                cost = exact_number(stated[1], place)
            elif _REMARK.fullmatch(line) and not _ESSENTIAL.search(line):
                file.notes.append(f"{place} is skipped: {shown(line.strip())}")
            elif line.strip() and not line.lstrip().startswith("#"):
                expected = "'Route #1: 3 7 2' or 'Cost 229'"
                raise InputError(f"{place}: expected {expected}, found {shown(line.strip())}")
        if customers and not routes:
            raise InputError("expected a CVRPLIB solution, with lines such as 'Route #1: 3 7 2'")
        numberings = _numberings({n for route in routes for n in route}, vertices, customers)
        return [
            GivenRoutes([[meant[number] for number in route] for route in routes], cost, name)
            for name, meant in numberings.items()
        ]


def _numberings(
    numbers: set[int], vertices: Vertices, customers: Sequence[int]
) -> dict[str, dict[int, int]]:
    """CVRPLIB counts the customers from 1. Another numbering must name exactly the customers."""
    usual, found = dict(enumerate(customers, start=1)), {}
    labels = {n: v for n in numbers if (v := vertices.get(n)) is not None}
    if numbers <= usual.keys():
        size = len(vertices.labels)
        plain = len(customers) == size - 1 and any(
            all(vertices.get(v + first) == v for v in range(size)) for first in (0, 1)
        )
        names = listed(vertices.labels[v] for v in customers[:3])
        found["" if plain else f"as counting the customers from 1, beginning {names}"] = usual
    for name, other in (("as labels", labels), ("as positions from 0", {n: n for n in numbers})):
        fits = len(other) == len(numbers) and set(other.values()) == set(customers)
        if fits and other not in found.values():
            found[name] = other
    if not found:
        raise UnknownVertexError(
            f"a route names {min(numbers - usual.keys())}, but a CVRPLIB solution counts the "
            f"customers from 1 to {len(customers)}, and leaves the depot out"
        )
    return found


def route_positions(routes: Iterable[object], vertices: Vertices, depot: int) -> GivenRoutes:
    """A route may have the depot at its ends."""
    served = []
    for number, route in enumerate(routes, start=1):
        if isinstance(route, str | bytes) or not isinstance(route, Iterable):
            raise InputError(
                f"a routing problem needs a list of labels for each route, found {shown(route)}"
            )
        found = [vertices.find(label, f"route {number}") for label in route]
        served.append(found[found[:1] == [depot] : -1 if found[-1:] == [depot] else None])
    return GivenRoutes(served)
