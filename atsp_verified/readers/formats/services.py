"""What routing services write: OSRM, Valhalla, and Google's two matrix APIs."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from math import isqrt
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance, Point, check_matrix_size, from_arcs, on_earth
from atsp_verified.readers.basics.json_syntax import is_list_of, names_in
from atsp_verified.readers.basics.matrices import (
    check_distinct,
    check_square,
    match_names,
    note_diagonal,
    read_cells,
)
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import coordinate, in_numerical_order, listed, shown
from atsp_verified.readers.basics.source import Input

_Object = dict[str, Any]

_NO_ROUTE = ("ZERO_RESULTS", "NOT_FOUND", "MAX_ROUTE_LENGTH_EXCEEDED")
_OTHER_PLACES = "the origins and the destinations are not the same places"


def refuse_failure(document: Any) -> None:
    if is_list_of(dict, document) and len(document) == 1:  # as the Routes API wraps its errors
        document = document[0] if list(document[0]) == ["error"] else None
    if not isinstance(document, dict):
        return
    for key in ("code", "status"):
        status = document.get(key)
        if isinstance(status, str) and status.strip(" .").lower() not in ("ok", "success"):
            reason = document.get("message") or document.get("error_message") or status
            raise InputError(f"the service answered {shown(status)}: {shown(reason)}")
    error = document.get("error")
    if reason := error.get("message") if isinstance(error, dict) else error:
        raise InputError(f"the service answered with an error: {shown(reason)}")


# OSRM and Valhalla


def read_places_table(rows: list[Any], beside: _Object, source: Input) -> Instance:
    """A square matrix beside the places of its rows and its columns."""
    service = "Valhalla matrix" if "targets" in beside else "OSRM table"
    heads = "targets" if "targets" in beside else "destinations"
    sources, destinations = points_of(beside.get("sources")), points_of(beside.get(heads))
    if sources or destinations:
        beside.pop("sources", None)
        beside.pop(heads, None)
    order = None
    if sources and destinations and sources != destinations:
        if len(sources) != len(rows) or sorted(sources) != sorted(set(destinations)):
            raise InputError("the table's sources and destinations are not the same places")
        _, order = match_names(sources, destinations, source.notes)
    else:
        note_diagonal(rows, source.notes)
    if guessed := beside.pop("fallback_speed_cells", None):
        source.notes.append(f"OSRM estimated some costs without a route: {shown(guessed)}")
    points = sources if len(sources) == len(rows) else None
    instance = read_cells(rows, range(len(rows)), service, source, order=order, coordinates=points)
    return on_earth(instance, points)


def points_of(waypoints: Any) -> list[Point]:
    """Longitudes and latitudes. Older versions of Valhalla put them in one more list."""
    if is_list_of(list, waypoints) and len(waypoints) == 1:
        waypoints = waypoints[0]
    try:
        pairs = [w["location"] if "location" in w else (w["lon"], w["lat"]) for w in waypoints]
        points = [(coordinate(x), coordinate(y)) for x, y in pairs]
    except (KeyError, TypeError, ValueError):
        return []
    return [(x, y) for x, y in points if x is not None and y is not None]


def read_valhalla(elements: list[Any], beside: _Object, source: Input) -> Instance:
    """The verbose form, with an object for each pair. Its costs are null if there is no route."""
    try:
        pairs = {(element["from_index"], element["to_index"]): element for element in elements}
    except (KeyError, TypeError):
        raise InputError("expected numbers, or objects with a from_index and a to_index") from None
    indices = range(isqrt(len(elements)))
    if len(elements) != len(indices) ** 2 or pairs.keys() != {
        (tail, head) for tail in indices for head in indices
    }:
        raise InputError("the matrix is not square: expected one object for each pair of places")
    offered = [key for key in ("time", "distance", "cost") if any(key in e for e in elements)]
    key = source.chosen(offered or ["time"], "time")
    for (tail, head), element in pairs.items():
        if key not in element:
            raise InputError(f"the object from {tail} to {head} has no {shown(key)}")
    rows = [[pairs[tail, head][key] for head in indices] for tail in indices]
    return replace(read_places_table(rows, beside, source), format="Valhalla matrix")


# Google's Routes API


def is_route_matrix(records: list[_Object]) -> bool:
    """People's own lists of arcs have such indices too, but no condition and no "900s"."""
    elements = [_camel_case(record) for record in records[:100]]
    return any("originIndex" in e or "destinationIndex" in e for e in elements) and any(
        e.keys() & {"condition", "distanceMeters"} or str(e.get("duration")).endswith("s")
        for e in elements
    )


def _camel_case(record: _Object) -> _Object:
    """The client libraries write origin_index for originIndex."""
    spelled = ((key.split("_"), value) for key, value in record.items())
    return {first + "".join(map(str.title, rest)): value for (first, *rest), value in spelled}


def read_route_matrix(records: list[_Object], source: Input) -> Instance:
    """The elements come in any order, and leave out each field whose value is 0."""
    elements = list(map(_camel_case, records))
    present = dict.fromkeys(key for element in elements for key in element)
    offered = [key for key in ("duration", "distanceMeters", "staticDuration") if key in present]
    key = source.chosen(offered or ["duration"], "duration")
    known = {"originIndex", "destinationIndex", "status", "condition", *offered}
    source.note_unused("keys", (name for name in present if name not in known))
    costs = {}
    for number, element in enumerate(elements):
        pair = str(element.get("originIndex", 0)), str(element.get("destinationIndex", 0))
        place = f"element {number} (from {shown(pair[0])} to {shown(pair[1])})"
        if pair in costs:
            raise InputError(f"{place}: this pair comes twice; give the response to one request")
        costs[pair] = source.cost(_route_cost(element, key, place), place)
    labels = in_numerical_order(index for pair in costs for index in pair)
    check_matrix_size(len(labels))
    apart = [label for label in labels if costs.get((label, label))]
    if len(apart) > len(labels) / 2 or {tail for tail, _ in costs} != {head for _, head in costs}:
        raise InputError(_OTHER_PLACES)
    if apart:
        source.notes.append(f"the diagonal is not 0 at {listed(apart)}, so perhaps {_OTHER_PLACES}")
    if absent := sum((v, w) not in costs for v in labels for w in labels if v != w):
        source.notes.append(f"pairs without an element, read as missing arcs: {absent}")
    position = {label: i for i, label in enumerate(labels)}
    arcs = [
        (position[v], position[w], c) for (v, w), c in costs.items() if v != w and c is not None
    ]
    return source.oriented(from_arcs(arcs, labels, "Google Routes matrix"))


def _route_cost(element: _Object, key: str, place: str) -> object:
    status, condition = element.get("status"), element.get("condition")
    if error := element.get("error") or (
        isinstance(status, dict) and status.get("code") and status
    ):
        reason = error.get("message", error) if isinstance(error, dict) else error
        raise InputError(f"{place} reports the error {shown(reason)}; ask the service again")
    if condition in ("ROUTE_NOT_FOUND", 2):
        return None
    routed = any("duration" in words_of(name) or name == "distanceMeters" for name in element)
    loop = element.get("originIndex", 0) == element.get("destinationIndex", 0)
    is_zero = key == "distanceMeters" and (routed or condition in ("ROUTE_EXISTS", 1))
    if key not in element and not loop and not is_zero:
        raise InputError(f"{place} has no {key}, and no condition that says why")
    value = element.get(key, 0)
    return value.removesuffix("s") if isinstance(value, str) else value


# Google's older Distance Matrix API


def is_distance_matrix(document: _Object) -> bool:
    rows: Any = document.get("rows")
    return is_list_of(dict, rows) and ("origin_addresses" in document or "elements" in rows[0])


def read_distance_matrix(rows: list[_Object], beside: _Object, source: Input) -> Instance:
    elements: list[Any] = [row.get("elements") for row in rows]
    check_square(elements)
    offered = [
        key
        for key in ("duration", "distance", "duration_in_traffic", "fare")
        if any(isinstance(element, dict) and key in element for row in elements for element in row)
    ]
    key = source.chosen(offered or ["duration"], "duration")
    fares = (
        e.get("fare") for row in elements for e in row if isinstance(e, dict) and key == "fare"
    )
    currencies = {str(fare.get("currency")) for fare in fares if isinstance(fare, dict)}
    if len(currencies) > 1:
        raise InputError(f"the fares are in several currencies, {listed(sorted(currencies))}")
    origins = names_in(beside.pop("origin_addresses", None), len(rows))
    destinations = names_in(beside.pop("destination_addresses", None), len(rows)) or origins
    labels: Sequence[Hashable] = range(len(rows))
    order = None
    if origins and destinations and origins != destinations:
        if set(origins).isdisjoint(destinations):
            raise InputError(_OTHER_PLACES)
        labels, order = match_names(origins, destinations, source.notes)
    elif origins:
        try:
            check_distinct(origins, "addresses")
            labels = origins
        except InputError as error:
            source.notes.append(f"vertices count from 0, because {error}")
    cells = [
        [
            None
            if column == (order[tail] if order else tail)
            else _value(element, key, tail, column)
            for column, element in enumerate(row)
        ]
        for tail, row in enumerate(elements)
    ]
    return read_cells(cells, labels, "Google Distance Matrix", source, order=order)


def _value(element: Any, key: str, row: int, column: int) -> Any:
    try:
        status = element.get("status", "OK").strip(" .").upper()
        if status in _NO_ROUTE:
            return None
        if status != "OK":
            raise InputError(f"rows[{row}].elements[{column}] has the status {shown(status)}")
        return element[key]["value"]
    except (AttributeError, KeyError, TypeError):
        raise InputError(f"rows[{row}].elements[{column}] has no {key}.value") from None
