"""The answers that `solve` writes: legs, JSON, GeoJSON and certificates."""

import csv
import io
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from atsp_verified.errors import InputError
from atsp_verified.model.cell_text import label_in_csv, label_in_workbook
from atsp_verified.readers.basics.json_syntax import parse_json
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.lists.vertex_tables import is_json, read_rows
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.tables.cells import Table

_LEGS = ["route", "leg", "from", "to"]


class Trip(NamedTuple):
    walk: list[Any]
    served: list[Any] | None = None  # if the file says where the walk stops


def written_trips(file: Input, vertices: Vertices) -> list[Trip] | None:
    """None if the file is none of these."""
    if is_json(file):
        try:
            return _in_json(parse_json(file.text))
        except (KeyError, IndexError, TypeError):
            raise InputError("this JSON is like an answer of ours, but is damaged") from None
    if file.is_workbook:
        return read_rows(file, vertices, "legs", lambda t, _: _in_table(t, label_in_workbook))
    if file.data.startswith(",".join(_LEGS).encode()) and file.encoding is None:
        # The reader of tables would strip a label's spaces, and change its line breaks.
        text = io.StringIO(file.data.decode(errors="replace"), newline="")
        try:
            rows = [row for row in csv.reader(text) if any(row)]
        except csv.Error as error:
            raise InputError(str(error)) from None
        if all(label_in_csv(cell) in vertices for row in rows[1:] for cell in row[2:4]):
            return _in_legs(rows, label_in_csv)
    if file.text.lstrip('"').startswith("route"):  # as a spreadsheet has saved it again
        return read_rows(file, vertices, "legs", lambda t, _: _in_table(t, label_in_csv))
    return None


def _in_table(table: Table, label: Callable[[str], str]) -> list[Trip] | None:
    return _in_legs([line.cells for line in table.lines], label)


def _in_legs(rows: Sequence[list[str]], label: Callable[[str], str]) -> list[Trip] | None:
    if not rows or rows[0][:4] != _LEGS or any(len(row) < len(rows[0]) for row in rows):
        return None
    trips = []
    stop = rows[0].index("stop") if "stop" in rows[0] else None
    for _, group in groupby(rows[1:], key=lambda row: row[0]):
        legs = list(group)
        walk = [label(legs[0][2]), *(label(leg[3]) for leg in legs)]
        if [label(leg[2]) for leg in legs] != walk[:-1]:
            return None  # they have been sorted or edited
        stops = None if stop is None else [label(leg[3]) for leg in legs if leg[stop] == "yes"]
        trips.append(Trip(walk, stops))
    return trips


def _in_json(document: Any) -> list[Trip] | None:
    match document:
        case {"format": "atsp-verified", "instance": {"labels": labels}, "proof": dict(proof)}:
            routes = proof["routes"] if "routes" in proof else [(proof["walk"], None)]
            return [
                Trip([labels[v] for v in walk], served and [labels[v] for v in served])
                for walk, served in routes
            ]
        case {"routes": list(walks), "served": list(served)} if len(walks) == len(served):
            return [Trip(list(walk), list(some)) for walk, some in zip(walks, served, strict=True)]
        case {"type": "FeatureCollection", "features": list(features)}:
            facts = [feature["properties"] or {} for feature in features]
            walks = [Trip(list(p["walk"]), p.get("served")) for p in facts if "walk" in p]
            alone = [p["name"] for p in facts if "kind" in p and p["kind"] == "stop"]
            return walks or ([Trip(alone, [])] if len(alone) == 1 else None)
        case {"routes": [{"steps": list()}, *_] as routes}:  # VROOM's, which is as plain
            return [Trip([str(step["location_index"]) for step in r["steps"]]) for r in routes]
    return None
