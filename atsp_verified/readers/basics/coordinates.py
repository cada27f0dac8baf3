"""The columns that say where places lie, in a list of places or beside a matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from atsp_verified.model.instance import Instance, Point, on_earth
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import coordinate
from atsp_verified.readers.tables.delimited import Line, Table
from atsp_verified.readers.tables.margins import MAX_TITLE_LINES

LONGITUDE = ("lon", "lng", "long", "longitude", "longitud", "längengrad")
LATITUDE = ("lat", "latitude", "latitud", "breitengrad")
_AXES = (
    (set(LONGITUDE), set(LATITUDE)),
    ({"x", "xcoord", "easting"}, {"y", "ycoord", "northing"}),
)
_PART = r"(\d+(?:\.\d+)?)"
_SEXAGESIMAL = re.compile(rf"{_PART}\s*[°º]?\s*(?:{_PART}\s*['′’]\s*)?(?:{_PART}\s*(?:[\"″”]|''))?")


class Axes(NamedTuple):
    """Two columns of a table, which hold longitudes and latitudes if `degrees`."""

    x: int
    y: int
    degrees: bool


def axes_in(names: Sequence[str]) -> Axes | None:
    """None unless each axis has just one column: with two, a line is about two places."""
    words = [set(words_of(name)) for name in names]
    for degrees, spellings in zip((True, False), _AXES, strict=True):
        xs, ys = ([c for c, own in enumerate(words) if own & axis] for axis in spellings)
        if len(xs) == len(ys) == 1 and xs != ys:
            return Axes(xs[0], ys[0], degrees)
        if xs and ys:
            return None
    return None


def header_with_axes(table: Table) -> tuple[int, Axes] | None:
    """The position of the line that names the coordinates, and their columns."""
    for position, line in enumerate(table.lines[:MAX_TITLE_LINES]):
        if axes := axes_in(line.cells):
            return position, axes
    return None


def angle(cell: str, hemispheres: str) -> Fraction | None:
    """Degrees, as in -33.87, 33,87 S or 33°52'12"S. `hemispheres` is "NS" or "EW"."""
    text = cell.replace(",", ".").replace("−", "-")  # no angle has thousands
    if (plain := coordinate(text)) is not None:
        return plain
    signs = [*hemispheres, "-"]
    marks = [mark for mark in (text[:1], text[-1:].strip("-")) if mark in signs]
    parts = _SEXAGESIMAL.fullmatch(text.strip("".join(signs) + " ")) if len(text) < 50 else None
    if not parts or len(marks) != sum(map(text.count, signs)) or len(marks) > 1:
        return None
    degrees, minutes, seconds = (Fraction(part or 0) for part in parts.groups())
    if max(minutes, seconds) >= 60:
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (1 if marks in ([], signs[:1]) else -1)


def point_in(line: Line, axes: Axes, decimal: str | None) -> Point | None:
    if axes.degrees:
        x, y = angle(line.cell(axes.x), "EW"), angle(line.cell(axes.y), "NS")
    else:
        x, y = coordinate(line.cell(axes.x), decimal), coordinate(line.cell(axes.y), decimal)
    return None if x is None or y is None else (x, y)


def located(instance: Instance, table: Table, decimal: str | None) -> Instance:
    """The instance with the coordinates in the table, if that has some for every vertex.

    They are for drawing only, so any that cannot be used are simply left out.
    """
    if (found := header_with_axes(table)) is None:
        return instance
    position, axes = found
    header, *lines = table.lines[position:]
    labels = instance.graph.labels
    if header.cells[axes.x] in labels:
        return instance
    for column in range(header.extent):
        named = {line.cell(column): line for line in lines}
        if named.keys() >= set(labels):
            lines = [named[label] for label in labels]
            break
    return with_points(instance, [point_in(line, axes, decimal) for line in lines], axes.degrees)


def with_points(instance: Instance, points: Sequence[Point | None], degrees: bool) -> Instance:
    known = tuple(filter(None, points))
    if not len(known) == len(points) == instance.vertex_count:
        return instance
    instance = replace(instance, graph=replace(instance.graph, coordinates=known))
    return on_earth(instance, known) if degrees else instance
