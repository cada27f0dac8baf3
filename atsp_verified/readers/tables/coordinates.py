"""The columns that say where places lie, in a list of places or beside a matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance, Point, on_earth
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import coordinate, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.cells import MAX_TITLE_LINES, Line, Table

LONGITUDE = ("lon", "lng", "long", "longitude", "longitud", "längengrad")
LATITUDE = ("lat", "latitude", "latitud", "breitengrad")
_AXES = (
    (set(LONGITUDE), set(LATITUDE)),
    ({"x", "xcoord", "easting"}, {"y", "ycoord", "northing"}),
)
_PART = r"(\d+(?:\.\d+)?)"
_SEXAGESIMAL = re.compile(rf"{_PART}\s*[°º]?\s*(?:{_PART}\s*['′’]\s*)?(?:{_PART}\s*(?:[\"″”]|''))?")
_DEGREES = {"EW": ("longitude", 180), "NS": ("latitude", 90)}
_PAIR = re.compile(r"(?i)(?:point ?)?[(\[]?[ \"]*(-?[\d.]+)[\",; ]+(-?[\d.]+)[ \"]*[)\]]?")


class Axes(NamedTuple):
    """Two columns of a table, which hold longitudes and latitudes if `degrees`.

    They are the same column if each of its cells holds both, and then `y_first` is their order.
    """

    x: int
    y: int
    degrees: bool
    y_first: bool = False

    def cells(self, line: Line) -> tuple[str, str]:
        if self.x == self.y and (pair := _PAIR.fullmatch(line.cell(self.x))):
            return (pair[2], pair[1]) if self.y_first else (pair[1], pair[2])
        return line.cell(self.x), "" if self.x == self.y else line.cell(self.y)


class Located(NamedTuple):
    """The lines under a header that names coordinates."""

    titles: list[Line]
    names: list[str]
    table: Table
    axes: Axes

    def positions(self, columns: Sequence[int], reading: Reading) -> list[list[Fraction]]:
        """For each line its x and y, and the values in any further `columns`."""
        lines = self.table.lines
        rows = [[*self.axes.cells(line), *map(line.cell, columns[2:])] for line in lines]
        if not self.axes.degrees:
            numbered = zip((line.number for line in lines), rows, strict=True)
            settle_decimal_mark(numbered, reading, self.table.delimiter)
        return [self._position(*pair, columns, reading) for pair in zip(lines, rows, strict=True)]

    def _position(
        self, line: Line, cells: list[str], columns: Sequence[int], reading: Reading
    ) -> list[Fraction]:
        place, position = self.table.place(line), []
        if line.extent > len(self.names):
            raise InputError(
                f"{place}: expected {len(self.names)} cells, found {line.extent}; "
                "a cell that holds the delimiter needs quotes"
            )
        for cell, column, sides in zip(cells, columns, ("EW", "NS", ""), strict=False):
            value, wanted = (
                coordinate(cell, reading.decimal),
                f"number for {shown(self.names[column])}",
            )
            if self.axes.degrees:
                what, most = _DEGREES[sides]
                if [n.upper().replace("/", "") for n in self.names[column + 1 : column + 2]] == [
                    sides
                ]:
                    cell += line.cell(column + 1)  # the hemisphere has a column of its own
                value, wanted = angle(cell, sides), f"{what} from -{most} to {most} degrees"
                value = None if value and abs(value) > most else value
            if value is None:
                raise InputError(f"{place}: expected a {wanted}, found {shown(cell)}")
            position.append(value)
        return position


def axes_in(names: Sequence[str]) -> Axes | None:
    """None unless each axis has just one column: with two, a line is about two places."""
    spaced = (re.sub(r"(?i)^(lat|lon|lng|long)(?=lat|lon|lng)", r"\1 ", name) for name in names)
    words = list(map(words_of, spaced))
    for degrees, (x, y) in zip((True, False), _AXES, strict=True):
        xs, ys = ([c for c, own in enumerate(words) if axis.intersection(own)] for axis in (x, y))
        if len(xs) > 1 and len(both := set(xs) & set(ys)) == 1:  # beside its two parts
            xs, ys = ([c for c in columns if c not in both] for columns in (xs, ys))
        if len(xs) == len(ys) == 1:
            first = next(word for word in words[xs[0]] if word in x | y)
            return Axes(xs[0], ys[0], degrees, first in y)
        if xs and ys:
            return None
    return None


def with_axes(table: Table) -> Located | None:
    for position, line in enumerate(table.lines[:MAX_TITLE_LINES]):
        below = table.lines[position + 1 :]
        if len(line.cells) < 200 or position == 0:
            axes = axes_in(line.cells)
            if axes and (axes.x != axes.y or any(axes.cells(other)[1] for other in below[:1])):
                return Located(
                    table.lines[:position], line.cells[: line.extent], table.of(below), axes
                )
    return None


def unnamed_points(table: Table) -> str:
    """What to do about a column whose cells are points, if there is one and it is the only one."""
    header, *lines = table.lines[:50]
    pairs = [c for c in range(header.extent) if all(_PAIR.fullmatch(x.cell(c)) for x in lines)]
    pairs = [c for c in pairs if any("." in x.cell(c) and " " in x.cell(c) for x in lines)]
    if len(pairs) != 1 or _PAIR.fullmatch(header.cells[pairs[0]]):
        return ""
    return (
        f"{shown(header.cells[pairs[0]])} holds points, but does not say what their two numbers "
        "are; call it 'lat lon' or 'lon lat' if they are degrees in that order, or else 'x y'"
    )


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
    first, second = axes.cells(line)
    if axes.degrees:
        x, y = angle(first, "EW"), angle(second, "NS")
    else:
        x, y = coordinate(first, decimal), coordinate(second, decimal)
    return None if x is None or y is None else (x, y)


def located(instance: Instance, table: Table, decimal: str | None) -> Instance:
    """The instance with the coordinates in the table, if that has some for every vertex.

    They are for drawing only, so any that cannot be used are simply left out.
    """
    if (found := with_axes(table)) is None or found.names[found.axes.x] in instance.graph.labels:
        return instance
    labels, lines, axes = instance.graph.labels, found.table.lines, found.axes
    for column in range(len(found.names)):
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
