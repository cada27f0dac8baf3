"""A list of places with coordinates. The costs are the straight distances between them."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import asin, cos, dist, radians, sin

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import (
    Instance,
    Point,
    ScaledRow,
    check_matrix_size,
    from_scaled_rows,
    on_earth,
)
from atsp_verified.readers.basics.names import is_cost_name, is_generic_name, words_of
from atsp_verified.readers.basics.numbers import is_number, is_text, listed
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.out_of_scope import refuse_columns
from atsp_verified.readers.tables.arbiter import Evidence, Proposal
from atsp_verified.readers.tables.cells import Classes, Line, Table, block_name
from atsp_verified.readers.tables.coordinates import Axes, Located, unnamed_points, with_axes
from atsp_verified.readers.tables.margins import trimmed
from atsp_verified.readers.tables.totals import is_total, summary_kinds

FORMAT = "list of places"

_EARTH_RADIUS = 6_371_008.8  # the mean one, in metres
_STEPS = 10**6  # at least so many steps of rounding span the points in the plane
_MAX_EXTENT = 10**15  # beyond it, doubles no longer resolve one unit
_NOT_ROADS = "these are not road distances, for which you need a matrix from a routing service"


def propose_places(whole: Table, classes: Classes, asked: bool) -> Iterator[Proposal]:
    """`asked` is the user's word that this is a list of places."""
    table, footnotes, margin = trimmed(whole)
    evidence, objection = Evidence.CAPTIONS, ""
    if (found := with_axes(table)) is None:
        if objection := unnamed_points(table):
            found = Located([], [], table, Axes(0, 1, False))
        elif found := _without_captions(table, asked):
            evidence = Evidence.FITS
            objection = (not asked) * (
                f"these look like points, not costs; for the distances between them, say "
                f"{option('format', 'places')}, and call the columns "
                "lat and lon if they are degrees"
            )
    lines = found.table.lines if found else []
    if found is None or not (asked or objection or _has_numbers(found)):
        return
    titles = [line for line in found.titles if line.text != str(len(lines))]
    left_over = sum(classes.numbers(cells) for cells in (found.names, *(x.cells for x in titles)))
    build = partial(_read, found._replace(titles=found.titles + footnotes), margin)
    description, choice = f"a list of {len(lines)} points", option("format", "places")
    yield Proposal("places", description, choice, build, evidence, 0, 0, left_over, objection)


def _has_numbers(found: Located) -> bool:
    ends = [line.cell(found.axes.x) for line in found.table.lines[:1] + found.table.lines[-1:]]
    return any(map(str.isdigit, "".join(ends))) if ends else found.axes.degrees


def _without_captions(table: Table, asked: bool) -> Located | None:
    """A line is x and y, perhaps after a name. As arcs, such lines would lead nowhere."""
    width = table.width
    start = next((i for i, x in enumerate(table.lines) if is_number(x.cell(width - 1))), None)
    if width not in (2, 3) or start is None:
        return None
    lines = table.lines[start:]
    if not asked:
        if start and is_cost_name(table.lines[start - 1].cell(width - 1)):
            return None
        if len(lines) < 3 or not all(is_number(line.cell(1)) for line in lines[:1000]):
            return None
        tails, heads = {line.cells[0] for line in lines}, {line.cell(1) for line in lines}
        repeats = len(tails) < len(lines) * (1 if width == 3 else 2 / 3)
        if repeats or 2 * len(tails & heads) >= len(tails | heads):
            return None
    axes = Axes(width - 2, width - 1, False)
    return Located(table.lines[:start], ["name", "x", "y"][-width:], table.of(lines), axes)


def _read(found: Located, margin: int, reading: Reading) -> Instance:
    titles, names, table, axes = found
    columns = ([line.cell(column) for line in table.lines] for column in axes[:2])
    sums = ((cells[-1], cells[:-1], None) for cells in columns)
    if len(table.lines) > 2 and is_total(table.lines[-1].cells[0]) and "sum" in summary_kinds(sums):
        titles, table = [*titles, table.lines[-1]], table.of(table.lines[:-1])
    lines = table.lines
    if not lines:
        raise InputError("there are no places below the header")
    check_matrix_size(len(lines))
    refuse_columns(names)
    table.note_skipped(titles, reading)
    heights = [c for c, name in enumerate(names) if words_of(name) == ["z"] and not axes.degrees]
    used = [axes.x, axes.y, *heights[:1]]
    positions = found._replace(table=table).positions(used, reading)
    labels = _labels(names, lines, used, reading)
    reading.computed = True
    reading.settle("format", "places")
    points = [(x, y) for x, y, *_ in positions]
    if axes.degrees:
        reading.notes.append(f"costs are great-circle distances in whole metres; {_NOT_ROADS}")
        instance = on_earth(
            from_scaled_rows(_great_circles(points), labels, FORMAT, points), points
        )
    else:
        places, rows = _straight_lines(positions)
        reading.notes.append(
            f"costs are straight-line distances from {listed(names[c] for c in used)}, rounded to "
            f"{places} decimal places; {_NOT_ROADS}. For degrees, call the columns lon and lat"
        )
        instance = from_scaled_rows(rows, labels, FORMAT, points)
    return replace(instance, cells=block_name(lines, [margin + column for column in used]))


def _labels(
    names: list[str], lines: list[Line], used: list[int], reading: Reading
) -> Sequence[Hashable]:
    """Of the columns that tell all places apart: one called a name, then words, then ids."""

    def rank(column: int) -> tuple[bool, bool, bool]:
        worded = all(is_text(line.cell(column)) for line in lines)
        called = not {"name", "label"}.isdisjoint(words_of(names[column]))
        return called, worded, is_generic_name(names[column]) or "id" in words_of(names[column])

    others = [column for column in range(len(names)) if column not in used]
    distinct = [c for c in others if len({line.cell(c) for line in lines} - {""}) == len(lines)]
    naming = max((c for c in distinct if any(rank(c)) or c == 0), key=rank, default=None)
    unused = [names[column] for column in others if names[column] and column != naming]
    demands = [name for name in unused if {"demand", "demands"} & set(words_of(name))]
    reading.note_unused("columns", (name for name in unused if name not in demands))
    if demands:
        remedy = f"{option('demands')} is given this file too"
        reading.notes.append(f"{listed(demands)} counts only if {remedy}")
    if naming is None and others:
        reading.notes.append("vertices count from 0, because no column gives each its own name")
    return range(len(lines)) if naming is None else [line.cell(naming) for line in lines]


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
