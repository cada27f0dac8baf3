"""Find the costs in a JSON document by their shape, and account for every other key."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from math import isqrt
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.json_syntax import (
    as_table,
    flattened,
    is_list_of,
    names_in,
    parse_json,
)
from atsp_verified.readers.basics.matrices import (
    check_square,
    look_like_arcs,
    match_names,
    note_diagonal,
    read_cells,
)
from atsp_verified.readers.basics.names import (
    changes_problem,
    end_columns,
    is_cost_name,
    leaning,
    stem,
)
from atsp_verified.readers.basics.numbers import Stored, coordinate, is_text, listed, shown
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.formats import services, vroom
from atsp_verified.readers.formats.graphs import is_in_degrees, read_nested
from atsp_verified.readers.formats.node_link import read_node_link
from atsp_verified.readers.tables.cells import Line, Table
from atsp_verified.readers.tables.coordinates import (
    Axes,
    axes_in,
    located,
    point_in,
    with_points,
)
from atsp_verified.readers.tables.ends import Columns
from atsp_verified.readers.tables.reader import read_table

_Path = tuple[str, ...]

_MAX_DEPTH = 4
_LABEL_KEYS = ("labels", "names", "nodes", "cities", "locations", "index")
# These are shaped like costs, but hold places or tasks.
_NO_COSTS = {"coordinates", "locations", "sources", "targets", "destinations"}
_NO_COSTS |= {"jobs", "vehicles", "fallback_speed_cells"}
_HARMLESS = ("code", "status", "multigraph")


def read_json(source: Input) -> Instance:
    return replace(_read_document(source), cells=None)  # a document has no rows to count


def _read_document(source: Input) -> Instance:
    # Plain strings are much quicker, and will do for a matrix with no decimal mark to settle.
    all_numbers = 1000 * source.text.count('"') < len(source.text) and source.format != "edges"
    plain = all_numbers and not source.decimal
    document = parse_json(source.text, str if plain else Stored)
    if not isinstance(document, list | dict):
        raise InputError(f"expected a JSON list or object, found {shown(document)}")
    services.refuse_failure(document)
    if isinstance(document, list) or _is_one_table(document):
        return _read_costs(document, {}, source, source.weight)
    document = vroom.with_its_profile(document)
    found = _likeliest(dict(_cost_tables(document, ())))
    if not found and (places := _places(document)):
        return _read_places(document, *places, source)
    if not found:
        raise InputError(
            "expected a matrix, a list of arcs or the response of a routing service, found an "
            f"object with the keys {listed(document) or '(none)'}"
        )
    path, weight = _chosen(found, document, source)
    owner = document
    for key in path[:-1]:
        owner = owner[key]
    beside = document | owner  # each reader removes the keys that it uses
    for key in (*path, *(other[-1] for other in found)):
        beside.pop(key, None)
    instance = _located(_read_costs(found[path], beside, source, weight), beside)
    instance = vroom.as_requested(instance, beside, source)
    _account_for(beside, instance, source)
    return instance


def _places(document: dict[str, Any]) -> tuple[str, Table] | None:
    """The one key that lists places with their coordinates, and those as a table."""
    if _are_places(list(document.values())):  # an object for each, under its id
        return "", as_table([{"id": key} | flattened(value) for key, value in document.items()])
    lists = (item for item in document.items() if _are_places(item[1]))
    tables = {key: as_table(list(map(flattened, value))) for key, value in lists}
    return tables.popitem() if len(tables) == 1 else None


def _are_places(value: Any) -> bool:
    return is_list_of(dict, value) and all(axes_in(_keys_in(one)) for one in (value[0], value[-1]))


def _read_places(document: dict[str, Any], key: str, table: Table, source: Input) -> Instance:
    beside = {k: value for k, value in document.items() if key and k not in (key, "type")}
    if blocking := [other for other, value in beside.items() if changes_problem(other, value)]:
        raise InputError(f"{listed(blocking)} would change the problem, which is not supported")
    if "crs" in beside and not is_in_degrees(str(beside.pop("crs"))):
        raise InputError("'crs': expected longitudes and latitudes, as in EPSG:4326")
    if others := [other for other, value in beside.items() if axes_in(_keys_in(value))]:
        raise InputError(f"{listed(others)} has a place too; list all places under {shown(key)}")
    source.note_unused("keys", beside)
    return read_table(table, source, "places" if "features" in document else None)


def _keys_in(value: Any) -> list[str]:
    return list(flattened(value)) if isinstance(value, dict) else []


def _located(instance: Instance, beside: dict[str, Any]) -> Instance:
    """With the coordinates that stand beside a matrix. Bare pairs may not be degrees."""
    if instance.graph.coordinates is not None or instance.format != "JSON matrix":
        return instance
    if places := _places(beside):
        instance = located(instance, places[1], None)
    for key in ("coordinates", "coords", "locations", "points"):
        pairs = beside.get(key, [])
        if is_list_of(list, pairs) and all(len(pair) == 2 for pair in pairs):
            points = [point_in(Line(0, list(map(str, p))), Axes(0, 1, False), None) for p in pairs]
            instance = with_points(instance, points, degrees=False)
    return instance


def _cost_tables(document: dict[str, Any], path: _Path) -> Iterator[tuple[_Path, Any]]:
    """Every value that could hold the costs."""
    for key, value in document.items():
        if key in _NO_COSTS or changes_problem(key, value):
            continue
        if _holds_costs(value) or (key == "rows" and services.is_distance_matrix(document)):
            yield (*path, key), value
        elif rows := _flat_matrix(key, value):
            yield (*path, key), rows
        elif isinstance(value, dict) and len(path) < _MAX_DEPTH:
            yield from _cost_tables(value, (*path, key))


def _flat_matrix(key: str, value: Any) -> list[list[Any]] | None:
    """Row after row in one list, with the zeros of the diagonal where they belong."""
    size = isqrt(len(value)) if isinstance(value, list) else 0
    if size < 2 or size * size != len(value) or not is_cost_name(stem(key) + " " + key):
        return None
    rows = [value[start : start + size] for start in range(0, len(value), size)]
    return rows if all(coordinate(row[i]) == 0 for i, row in enumerate(rows)) else None


def _likeliest(found: dict[_Path, Any]) -> dict[_Path, Any]:
    """Square tables go before other values, and then those nearest to the top."""

    def rank(path: _Path) -> tuple[bool, int]:
        rows = found[path]
        return not (is_list_of(list, rows) and len(rows) == len(rows[0])), len(path)

    best = min(map(rank, found), default=None)
    return {path: value for path, value in found.items() if rank(path) == best}


def _holds_costs(value: Any) -> bool:
    if is_list_of(dict, value):
        return _lists_arcs(value[:1000])
    if isinstance(value, dict):
        return _is_one_table(value)
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _lists_arcs(value: Any) -> bool:
    lines = as_table(value).lines
    keys = lines[0].cells if lines else []
    if end_columns(keys) or {1, -1} <= set(map(leaning, keys)):
        return True
    return len(keys) > 2 and Columns(keys, lines[1:]).hold_arcs()


def _is_nested(value: dict[str, Any]) -> bool:
    """Is this {tail: {head: cost}}? Then its inner keys draw on its outer ones."""
    return is_list_of(dict, list(value.values())) and any(
        head in value for row in value.values() for head in row
    )


def _is_one_table(value: dict[str, Any]) -> bool:
    """Nested objects, or an edge list with a key for each column."""
    if _is_nested(value):
        return True
    if not all(isinstance(column, list | dict) for column in value.values()):
        return False
    columns = [list(c.values()) if isinstance(c, dict) else c for c in value.values()]
    flat = not any(isinstance(cell, list | dict) for column in columns for cell in column[:1])
    if not flat or len(set(map(len, columns))) != 1:
        return False
    return end_columns(list(value)) is not None or (
        len(columns[0]) != len(columns) and _lists_arcs(value)
    )


def _chosen(
    found: dict[_Path, Any], document: dict[str, Any], source: Input
) -> tuple[_Path, str | None]:
    """Which table to read, and --weight if it is left to choose within that table."""
    first, table = next(iter(found.items()))
    if len(found) == 1 and not _is_square_of_numbers(table):
        return first, None if source.names_weight(first[-1]) else source.weight
    short = len({path[-1] for path in found}) == len(found)
    paths = {path[-1] if short else ".".join(path[-2:]): path for path in found}
    usual = "costs" if "matrices" in document and "costs" in paths else "durations"  # as in VROOM
    return paths[source.chosen(list(paths), usual)], None


def _is_square_of_numbers(value: Any) -> bool:
    return (
        is_list_of(list, value)
        and len(value) == len(value[0])
        and not any(isinstance(cell, dict) for cell in value[0])
        and not _has_names(value)
    )


def _has_names(rows: list[list[Any]]) -> bool:
    """Do the rows after the first begin with words, and not with costs such as "4 km"?"""
    return len(rows) > 1 and all(
        row and isinstance(row[0], str) and is_text(row[0]) and not re.match(r"\W*\d", row[0])
        for row in rows[1:]
    )


def _read_costs(value: Any, beside: dict[str, Any], source: Input, weight: str | None) -> Instance:
    if weight is None and source.weight is not None:  # it has chosen this table, and is spent
        source.settle("weight")
        source.weight = None
    if isinstance(value, dict) and _is_nested(value):
        if source.rows_are_heads is None:
            source.notes.append(
                "arcs lead from the outer keys to the inner ones; if the outer keys are columns, "
                f"as pandas writes them by default, say {option('tail', 'columns')}"
            )
        return read_nested(value, "nested JSON objects", source)
    if isinstance(value, dict):
        return read_table(as_table(value), source, "edges")
    if is_list_of(dict, value):
        return _read_records(value, beside, source)
    if is_list_of(list, value):
        if is_list_of(dict, value[0]):
            return services.read_valhalla([e for row in value for e in row], beside, source)
        if is_list_of(str, beside.get("columns")) and len(value) != len(beside["columns"]):
            return read_table(as_table([beside.pop("columns"), *value]), source, "edges")
        if source.format == "edges":
            return read_table(as_table(value), source, "edges")
        if _has_names(value) and source.no_arc is None:
            return read_table(as_table(value), source, None)
        if source.format != "matrix" and len(value) > 2 and look_like_arcs(value):
            raise InputError(
                f"these rows look like arcs; say {option('format', 'edges')} if they are"
                + f", and {option('format', 'matrix')} if they are not" * (len(value) == 3)
            )
    if weight not in (None, "weight"):
        raise InputError(f"{option('weight', weight)} names nothing: there is one matrix")
    return _read_matrix(value, beside, source)


def _read_records(records: list[dict[str, Any]], beside: dict[str, Any], source: Input) -> Instance:
    if services.is_distance_matrix(beside | {"rows": records}):
        return services.read_distance_matrix(records, beside, source)
    if services.is_route_matrix(records):
        return services.read_route_matrix(records, source)
    if "from_index" in records[0] and "targets" in beside:
        return services.read_valhalla(records, beside, source)
    if "directed" in beside or is_list_of(object, beside.get("nodes")):
        return read_node_link(
            beside.pop("nodes", []), records, beside.pop("directed", None), source
        )
    table = as_table(list(map(flattened, records)) if _are_places(records) else records)
    is_list = source.format == "edges" or (
        end_columns(list(records[0])) and not _are_places(records)
    )
    return read_table(table, source, "edges" if is_list else None)


def _read_matrix(rows: list[Any], beside: dict[str, Any], source: Input) -> Instance:
    check_square(rows)
    if source.decimal:
        source.settle("decimal")
    tails, heads = _name_keys(beside, len(rows))
    if heads is None and beside.keys() & {"code", "sources", "destinations"}:
        return services.read_places_table(rows, beside, source)
    labels: Sequence[Hashable] = range(len(rows))
    order = None
    if tails is not None:
        names, columns = (
            names_in(beside.pop(key or "", None), len(rows)) for key in (tails, heads)
        )
        if tails not in _LABEL_KEYS and set(names).isdisjoint(columns):
            raise InputError(f"{shown(tails)} and {shown(heads)} are not the same places")
        labels, order = match_names(names, columns or names, source.notes, rows)
    if not order:
        note_diagonal(rows, source.notes)
    return read_cells(rows, labels, "JSON matrix", source, order=order)


def _name_keys(beside: dict[str, Any], size: int) -> tuple[str | None, str | None]:
    """The keys of the rows' names and of the columns'. Other lists count only if they differ."""
    lists = [key for key in beside if names_in(beside[key], size)]
    tails = [key for key in lists if leaning(stem(key)) > 0 or key.startswith("row")]
    heads = [key for key in lists if leaning(stem(key)) < 0 or key.startswith("col")]
    if len(tails) == len(heads) == 1 and beside[tails[0]] != beside[heads[0]]:
        return tails[0], heads[0]
    key = next((key for key in _LABEL_KEYS if key in lists), None)
    return key, "columns" if key and "columns" in lists else None


def _account_for(beside: dict[str, Any], instance: Instance, source: Input) -> None:
    """--format matrix and --format edges ask for the costs alone."""
    if source.format in (None, "json"):
        if beside.get("directed") is False and instance.missing_arc_count and not source.two_way:
            raise InputError(
                f"'directed' is false; say {option('two_way', True)} to use each cost both ways"
            )
        if blocking := [key for key, value in beside.items() if changes_problem(key, value)]:
            alone = "edges" if instance.format == "edge list" else "matrix"
            raise InputError(
                f"{listed(blocking)} would change the problem, which is not supported; "
                f"to read the costs alone, say {option('format', alone)}"
            )
    source.note_unused("keys", (key for key in beside if key not in _HARMLESS))
