"""A list of places with coordinates. The costs are the straight distances between them."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from math import asin, cos, dist, radians, sin

from atsp_verified.errors import InputError
from atsp_verified.model.instance import (
    Instance,
    Point,
    ScaledRow,
    check_matrix_size,
    from_scaled_rows,
    on_earth,
)
from atsp_verified.readers.basics.coordinates import Axes, angle, header_with_axes
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import has_filler_diagonal
from atsp_verified.readers.basics.names import (
    end_columns,
    is_cost_name,
    is_generic_name,
    leaning,
    words_of,
)
from atsp_verified.readers.basics.numbers import coordinate, is_text, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.out_of_scope import refuse_columns
from atsp_verified.readers.tables.delimited import Line, Table
from atsp_verified.readers.tables.ends import Columns
from atsp_verified.readers.tables.margins import note_skipped

FORMAT = "list of places"

_EARTH_RADIUS = 6_371_008.8  # the mean one, in metres
_STEPS = 10**6  # at least so many steps of rounding span the points in the plane
_MAX_EXTENT = 10**15  # beyond it, doubles no longer resolve one unit
_NOT_ROADS = "these are not road distances, for which you need a matrix from a routing service"


def lists_places(table: Table) -> bool:
    """Has the table columns of coordinates, and neither a matrix nor arcs beside them?"""
    if (found := header_with_axes(table)) is None:
        return False
    position, axes = found
    header, *lines = table.lines[position:]
    names = header.cells[: header.extent]
    if not lines:
        return axes.degrees and position == 0
    if not any(char.isdigit() for char in lines[-1].cell(axes.x) + lines[0].cell(axes.x)):
        return False
    others = [c for c in range(len(names)) if c not in axes[:2]]
    if end_columns(names) or _holds_matrix(names, lines):
        return False
    if not axes.degrees and [is_cost_name(names[c]) for c in others] == [True]:
        return False  # x and y may be the ends of an arc
    opposed = {1, -1} <= {leaning(names[c]) for c in others}
    if len(others) < 2 or not (opposed or any(is_cost_name(names[c]) for c in others)):
        return True
    rest = [Line(line.number, [line.cell(c) for c in others]) for line in lines]
    return not Columns([names[c] for c in others], rest).hold_arcs()


def _holds_matrix(names: list[str], lines: list[Line]) -> bool:
    """Rows are called like columns, or the last columns are a square with an idle diagonal."""
    size = len(lines)
    if size < 2 or len(names) < size // 2:
        return False
    if any(
        len({x.cell(c) for x in lines} & set(filter(None, names))) > 1 for c in range(len(names))
    ):
        return True
    square = [[line.cell(c) for c in range(len(names))][-size:] for line in lines]
    return size <= len(names) and not is_text(square[0][-1]) and has_filler_diagonal(square)


def read_places(table: Table, reading: Reading) -> Instance:
    names, lines, axes = _columns(table, reading)
    if not lines:
        raise InputError("there are no places below the header")
    check_matrix_size(len(lines))
    refuse_columns(names)
    for line in lines:
        if line.extent > len(names):
            raise InputError(
                f"{table.place(line)}: expected {len(names)} cells, found {line.extent}; "
                "a cell that holds the delimiter needs quotes"
            )
    heights = [c for c, name in enumerate(names) if words_of(name) == ["z"] and not axes.degrees]
    used = [axes.x, axes.y, *heights[:1]]
    naming = _naming_column(names, lines, used)
    labels: Sequence[Hashable] = range(len(lines))
    if naming is not None:
        labels = [line.cell(naming) for line in lines]
    elif len(names) > len(used):
        reading.notes.append("vertices count from 0, because no column gives each its own name")
    others = [name for c, name in enumerate(names) if name and c not in (*used, naming)]
    demands = [name for name in others if {"demand", "demands"} & set(words_of(name))]
    reading.note_unused("columns", (name for name in others if name not in demands))
    if demands:
        reading.notes.append(f"{listed(demands)} counts only if --demands is given this file too")
    reading.computed = True
    reading.settle("format", "places")
    if axes.degrees:
        points = [_lon_lat(table, line, axes) for line in lines]
        reading.notes.append(f"costs are great-circle distances in whole metres; {_NOT_ROADS}")
        return on_earth(from_scaled_rows(_great_circles(points), labels, FORMAT, points), points)
    cells = ((line.number, [line.cell(c) for c in used]) for line in lines)
    settle_decimal_mark(cells, reading, table.delimiter)
    positions = [[_number(table, line, c, names, reading) for c in used] for line in lines]
    places, rows = _straight_lines(positions)
    reading.notes.append(
        f"costs are straight-line distances from {listed(names[c] for c in used)}, rounded to "
        f"{places} decimal places; {_NOT_ROADS}. For degrees, call the columns lon and lat"
    )
    return from_scaled_rows(rows, labels, FORMAT, [(x, y) for x, y, *_ in positions])


def _columns(table: Table, reading: Reading) -> tuple[list[str], list[Line], Axes]:
    """Without a header, a line is x and y, perhaps after a name."""
    if found := header_with_axes(table):
        position, axes = found
        header, *lines = table.lines[position:]
        note_skipped(table, table.lines[:position], reading)
        return header.cells[: header.extent], lines, axes
    first = table.lines[0]
    if table.width not in (2, 3) or is_text(first.cell(table.width - 1)):
        raise InputError(
            f"{table.place(first)}: expected a header with the columns lat and lon, or x and y, "
            f"found {shown(first.text)}"
        )
    return (
        ["name", "x", "y"][-table.width :],
        table.lines,
        Axes(table.width - 2, table.width - 1, False),
    )


def _naming_column(names: list[str], lines: list[Line], used: list[int]) -> int | None:
    """Of the columns that tell all places apart: one called a name, then words, then ids."""

    def rank(column: int) -> tuple[bool, bool, bool]:
        worded = all(is_text(line.cell(column)) for line in lines)
        called = not {"name", "label"}.isdisjoint(words_of(names[column]))
        return called, worded, is_generic_name(names[column]) or "id" in words_of(names[column])

    distinct = [
        column
        for column in range(len(names))
        if column not in used and len({line.cell(column) for line in lines} - {""}) == len(lines)
    ]
    leading = [column for column in distinct if any(rank(column)) or column == 0]
    return max(leading, key=rank, default=None)


def _lon_lat(table: Table, line: Line, axes: Axes) -> Point:
    def degrees(column: int, what: str, hemispheres: str, most: int) -> Fraction:
        value = angle(line.cell(column), hemispheres)
        if value is None or abs(value) > most:
            raise InputError(
                f"{table.place(line)}: expected a {what} from -{most} to {most} degrees, "
                f"found {shown(line.cell(column))}"
            )
        return value

    return degrees(axes.x, "longitude", "EW", 180), degrees(axes.y, "latitude", "NS", 90)


def _number(table: Table, line: Line, column: int, names: list[str], reading: Reading) -> Fraction:
    if (value := coordinate(line.cell(column), reading.decimal)) is None:
        raise InputError(
            f"{table.place(line)}: expected a number for {shown(names[column])}, "
            f"found {shown(line.cell(column))}"
        )
    return value


def _great_circles(points: Sequence[Point]) -> Iterator[ScaledRow]:
    """From the chord between two points on the unit sphere, which is accurate for near ones too."""
    angles = [(radians(lon), radians(lat)) for lon, lat in points]
    vectors = [(cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)) for lon, lat in angles]
    diameter = 2 * _EARTH_RADIUS
    for p in vectors:
        yield ScaledRow(1, [round(diameter * asin(min(1, dist(p, q) / 2))) for q in vectors])


def _straight_lines(positions: list[list[Fraction]]) -> tuple[int, Iterator[ScaledRow]]:
    """The number of decimal places, and the distances rounded to those."""
    corner = [min(axis) for axis in zip(*positions, strict=True)]
    offsets = [[x - least for x, least in zip(p, corner, strict=True)] for p in positions]
    extent, places = max(map(max, offsets)), 0
    if extent > _MAX_EXTENT:
        raise InputError("the places lie over 10^15 apart, which is too far to compute distances")
    while 0 < extent * 10**places < _STEPS:
        places += 1
    unit = 10**places
    points = [tuple(float(x * unit) for x in offset) for offset in offsets]
    return places, (ScaledRow(unit, [round(dist(p, q)) for q in points]) for p in points)
