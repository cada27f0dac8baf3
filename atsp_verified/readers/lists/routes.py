"""Routes from a CVRPLIB solution file, from a file that `solve` wrote, or from lists of labels."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from atsp_verified.errors import InputError, UnknownVertexError
from atsp_verified.readers.basics.numbers import exact_number, listed, shown, whole_number
from atsp_verified.readers.basics.source import Input, Source
from atsp_verified.readers.formats.tsplib_syntax import looks_like_tsplib
from atsp_verified.readers.lists.vertex_tables import side_file
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.lists.written import Trip, written_trips

_ROUTE = re.compile(r"\s*route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"\s*cost\s*[:=]?\s*(\S+)\s*", re.IGNORECASE)
_REMARK = re.compile(r"\s*[^\W\d][^\d:]*(?::.*|\s\S*\s*)")  # such as "Time: 3.2"
_ESSENTIAL = re.compile(r"cost|(route|vehicle|tour|truck)\W*\d", re.IGNORECASE)


class GivenRoutes(NamedTuple):
    served: list[list[int]]  # for each route, the vertices in the order of service
    cost: Fraction | None = None  # as the file states it
    numbering: str = ""  # how its numbers were read, unless that goes without saying


def read_routes(
    source: Source,
    vertices: Vertices,
    depot: int,
    customers: Sequence[int],
    notes: list[str],
    encoding: str | None,
) -> list[GivenRoutes]:
    """Each way to read the file, CVRPLIB's first. Whether it solves the problem is not checked."""
    with side_file(source, "routes", notes, encoding=encoding) as file:
        if (trips := written_trips(file, vertices)) is not None:
            return [_served_on(trips, vertices, depot, set(customers))]
        routes, cost = _solution(file)
        if customers and not routes:
            raise InputError("expected a CVRPLIB solution, with lines such as 'Route #1: 3 7 2'")
        numberings = _numberings({n for route in routes for n in route}, vertices, customers)
        return [
            GivenRoutes([[meant[number] for number in route] for route in routes], cost, name)
            for name, meant in numberings.items()
        ]


def _served_on(trips: list[Trip], vertices: Vertices, depot: int, wanted: set[int]) -> GivenRoutes:
    """A walk alone serves the customers that it passes, provided that no other passes them too."""
    stops = (trip.walk if trip.served is None else trip.served for trip in trips)
    routes = route_positions(stops, vertices, depot).served
    if all(trip.served is None for trip in trips):
        routes = [[v for v in dict.fromkeys(route) if v in wanted] for route in routes]
        counts = Counter(v for route in routes for v in route)
        if shared := [vertices.labels[v] for v, count in counts.items() if count > 1]:
            raise InputError(f"several routes pass {listed(shared)}, and none says who serves them")
    return GivenRoutes([route for route in routes if route])


def _solution(file: Input) -> tuple[list[list[int]], Fraction | None]:
    routes, cost, lines = [], None, file.text.split("\n")
    if looks_like_tsplib(file.text):  # `solve` writes the routes into a tour file's comments
        comments = (line.partition("COMMENT :")[2] for line in lines)
        lines = [c if _ROUTE.fullmatch(c) or _COST.fullmatch(c) else "" for c in comments]
    for number, line in enumerate(lines, start=1):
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
    return routes, cost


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
