"""An answer as GeoJSON (RFC 7946): a line for each route, and a point for each stop."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, Point
from atsp_verified.writers.answer import Trip, answer_of, penalties_paid, trips_of
from atsp_verified.writers.text import in_shell_or_python
from invariants import Certificate

Feature = dict[str, Any]


def places_of(instance: Instance) -> Sequence[Point]:
    """The longitudes and latitudes, without which there is no GeoJSON."""
    if instance.lon_lat is not None:
        return instance.lon_lat
    has = "has none"
    if instance.graph.coordinates is not None:
        has = "does not say that its coordinates are such (name them lon and lat if they are)"
    raise InputError(
        f"GeoJSON needs a longitude and a latitude for every vertex, and the input {has}; "
        f"{option('places')} takes them from a file, and "
        f"{in_shell_or_python('--legs', 'save_legs')} writes the answer as a table instead"
    )


def geojson(instance: Instance, certificate: Certificate) -> bytes:
    features = list(_features(places_of(instance), certificate))
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, default=_number).encode() + b"\n"


def _features(places: Sequence[Point], certificate: Certificate) -> Iterator[Feature]:
    """The lines come first, so that viewers draw the points on top of them."""
    names, trips = certificate.instance.labels, list(enumerate(trips_of(certificate), start=1))
    for route, trip in trips:
        if len(trip.walk) > 1:
            parts = _cut_at_antimeridian([places[v] for v in trip.walk])
            line = ("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)
            more: dict[str, object] = {"walk": [names[v] for v in trip.walk]}
            if trip.load is not None:
                served = [names[trip.walk[position]] for position in trip.halts[1:-1]]
                more |= {"load": trip.load, "served": served}
            yield _feature(*line, kind="route", route=route, cost=trip.cost, **more)
    for route, trip in trips:
        for order, position in enumerate(_halts_without_return(trip)):
            v, total = trip.walk[position], trip.totals[position]
            facts = {"name": names[v], "route": route, "order": order, "total": total}
            yield _feature("Point", places[v], kind="stop", **facts)
    if not trips:  # no customer needs a route
        for v in answer_of(certificate).roles.values():
            yield _feature("Point", places[v], kind="stop", name=names[v], order=0, total=0)
    for v, penalty in penalties_paid(certificate).items():
        yield _feature("Point", places[v], kind="skipped", name=names[v], penalty=penalty)


def _halts_without_return(trip: Trip) -> list[int]:
    returns = len(trip.walk) > 1 and trip.walk[0] == trip.walk[-1]
    return trip.halts[:-1] if returns else trip.halts


def _feature(shape: str, coordinates: object, /, **properties: object) -> Feature:
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _cut_at_antimeridian(points: Sequence[Point]) -> list[list[Point]]:
    """Section 3.1.9. Otherwise a short leg across 180° would be drawn around the whole world."""
    parts = [[points[0]]]
    for (x, y), (next_x, next_y) in pairwise(points):
        if abs(next_x - x) > 180:
            edge = Fraction(180 if x > 0 else -180)
            width = next_x + 2 * edge - x
            crossing = y + (next_y - y) * ((edge - x) / width if width else 0)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append((next_x, next_y))
    return parts


def _number(value: Fraction) -> int | float:
    """Map programs read numbers, and not our exact strings. A large one needs no decimals."""
    return round(value) if value.denominator == 1 or abs(value) > 2**53 else float(value)
