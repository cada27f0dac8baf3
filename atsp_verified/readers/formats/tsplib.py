"""TSPLIB instances, and the capacitated routing files of VRPLIB."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from math import lcm

from atsp_verified.errors import InputError
from atsp_verified.model.instance import (
    Instance,
    Point,
    ScaledRow,
    check_matrix_size,
    from_scaled_rows,
    on_earth,
)
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.numbers import coordinate, number_at, shown, whole_number
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.formats.geometry import DISTANCES, decimal_degrees, lower_triangle
from atsp_verified.readers.formats.tsplib_keys import (
    FLEET_KEYS,
    account_for,
    is_routing,
    refuse_other_problems,
    scale_of,
)
from atsp_verified.readers.formats.tsplib_syntax import Document, Section, parse

_EXACT_PLACES = 6
# In a symmetric matrix, the columns of one triangle are the rows of the other.
_LAYOUTS = {
    **{name: name for name in ("FULL_MATRIX", "UPPER_ROW", "LOWER_ROW")},
    **{name: name for name in ("UPPER_DIAG_ROW", "LOWER_DIAG_ROW")},
    "UPPER_COL": "LOWER_ROW",
    "LOWER_COL": "UPPER_ROW",
    "UPPER_DIAG_COL": "LOWER_DIAG_ROW",
    "LOWER_DIAG_COL": "UPPER_DIAG_ROW",
}


def read_tsplib(source: Input) -> Instance:
    document = parse(source.text)
    refuse_other_problems(document)
    account_for(document, source)
    labels = _labels(document, source)
    blocks = (block for part in document.sections.values() for block in part.blocks)
    if source.decimal or any("," in block.text for block in blocks):
        lines = (line for part in document.sections.values() for line in part.lines())
        settle_decimal_mark(lines, source)
    kind = document.word("EDGE_WEIGHT_TYPE")
    if kind in DISTANCES and "EDGE_WEIGHT_SECTION" in document.sections:
        raise InputError(f"EDGE_WEIGHT_TYPE {kind} and EDGE_WEIGHT_SECTION both give the costs")
    points: list[Point] | None
    if kind in DISTANCES:
        section = document.section("NODE_COORD_SECTION")
        positions = _positions(section, labels, 3 if kind.endswith("3D") else 2, source.decimal)
        rows = _mirrored(_distances(kind, positions, scale_of(document), source), upper=False)
        # GEO lists the latitude first.
        points = [(p[1], p[0]) if kind == "GEO" else (p[0], p[1]) for p in positions]
    elif kind in ("EXPLICIT", ""):
        rows = _explicit_rows(document, labels, source)
        if scale := scale_of(document):
            rows = (_rounded(row, scale) for row in rows)
            source.notes.append(
                f"the costs are multiplied by SCALE, {scale}, and rounded, as in LKH"
            )
        points = _display_points(document, labels, source)
    else:
        raise InputError(
            f"EDGE_WEIGHT_TYPE {kind} is not supported; use EXPLICIT, {', '.join(DISTANCES)}"
        )
    instance = from_scaled_rows(rows, labels, "TSPLIB", points)
    instance = replace(instance, name=document.keys.get("NAME") or None)
    if kind == "GEO" and points:
        instance = on_earth(instance, [(decimal_degrees(x), decimal_degrees(y)) for x, y in points])
    if is_routing(document):
        return _with_routing(instance, document, labels, source)
    if "CAPACITY" in document.keys:
        source.notes.append("CAPACITY is ignored, because the file has no demands")
    return instance


def _rounded(row: ScaledRow, scale: int) -> ScaledRow:
    unit = row.denominator
    return ScaledRow(1, [cell and (2 * scale * cell + unit) // (2 * unit) for cell in row.cells])


def _distances(
    kind: str, positions: list[Sequence[Fraction]], scale: int | None, source: Input
) -> list[ScaledRow]:
    """The lower triangle. LKH multiplies each distance by SCALE before it rounds it."""
    unit = 1
    if scale not in (None, 1):
        if kind == "GEO":
            raise InputError("SCALE is not supported for GEO distances; remove that line")
        source.notes.append(f"the distances are multiplied by SCALE, {scale}, as in LKH")
    elif scale is None and kind.startswith("EXACT"):
        scale = unit = 10**_EXACT_PLACES
        source.notes.append(f"{kind} distances are rounded to {_EXACT_PLACES} decimal places")
    triangle = lower_triangle(kind, [[x * (scale or 1) for x in point] for point in positions])
    source.computed = True
    whole = all(x.denominator == 1 for point in positions for x in point)
    small = sum(distance < 3 for row in triangle[-100:] for distance in row)
    if not whole and kind != "GEO" and 4 * small > sum(map(len, triangle[-100:])):
        source.notes.append(
            f"{kind} rounds distances to whole numbers, and many of these are below 3; "
            "to keep their decimals, add a line such as 'SCALE: 1000000' to the header"
        )
    return [ScaledRow(unit, row) for row in triangle]


def _labels(document: Document, source: Input) -> range:
    if not document.keys.get("DIMENSION"):
        raise InputError("DIMENSION is missing")
    count = whole_number(document.keys["DIMENSION"].split()[0], "DIMENSION")
    try:
        check_matrix_size(count)
    except InputError as error:
        raise InputError(f"DIMENSION: {error}") from None
    for name in ("NODE_COORD_SECTION", "DEMAND_SECTION"):
        if any(words[0] == "0" for _, words in document.sections.get(name, Section(name)).lines()):
            source.notes.append(f"vertices count from 0, as in {name}")
            return range(count)
    return range(1, count + 1)


def _explicit_rows(document: Document, labels: range, source: Input) -> Iterator[ScaledRow]:
    section = document.section("EDGE_WEIGHT_SECTION")
    name = document.word("EDGE_WEIGHT_FORMAT")
    if not name:
        name = "FULL_MATRIX"
        source.notes.append("EDGE_WEIGHT_FORMAT is missing; read as FULL_MATRIX")
    if name not in _LAYOUTS:
        raise InputError(f"EDGE_WEIGHT_FORMAT {name} is not one of {', '.join(_LAYOUTS)}")
    layout = _LAYOUTS[name]
    rows = _listed_rows(section, name, labels, source)
    if layout == "FULL_MATRIX":
        return rows
    return _mirrored(list(rows), upper=layout.startswith("UPPER"))


def _listed_heads(layout: str, tail: int, count: int) -> range:
    diagonal = "DIAG" in layout
    if layout.startswith("UPPER"):
        return range(tail + 1 - diagonal, count)
    return range(tail + diagonal if layout.startswith("LOWER") else count)


def _listed_rows(section: Section, name: str, labels: range, source: Input) -> Iterator[ScaledRow]:
    """The rows as far as the layout lists them, wherever their lines wrap."""
    heads = [_listed_heads(_LAYOUTS[name], tail, len(labels)) for tail in range(len(labels))]
    expected = sum(map(len, heads))

    def wrong_count() -> InputError:
        found = sum(len(words) for _, words in section.lines())
        return InputError(
            f"EDGE_WEIGHT_SECTION: expected {expected} numbers for {name} with DIMENSION "
            f"{len(labels)}, found {found}"
        )

    def place(tail: int, position: int) -> str:
        line, _ = next(islice(section.words(), sum(map(len, heads[:tail])) + position, None))
        return f"line {line}, row {labels[tail]}, column {labels[heads[tail][position]]}"

    lines = section.lines()
    pending: list[str] = []
    for tail, listed in enumerate(heads):
        while len(pending) < len(listed):
            if (line := next(lines, None)) is None:
                raise wrong_count()
            pending += line[1]
        cells = pending[: len(listed)]
        del pending[: len(listed)]
        yield source.costs(
            cells, partial(place, tail), [listed.index(tail)] if tail in listed else []
        )
    if pending or next(lines, None) is not None:
        raise wrong_count()


def _mirrored(triangle: list[ScaledRow], *, upper: bool) -> Iterator[ScaledRow]:
    """The symmetric matrix of which this is one triangle, with or without the diagonal."""
    common = lcm(*(row.denominator for row in triangle))
    padded = []
    for denominator, cells in triangle:
        if denominator != common:
            cells = [cell and cell * (common // denominator) for cell in cells]
        blank = [0] * (len(triangle) - len(cells))
        padded.append((*blank, *cells) if upper else (*cells, *blank))
    for tail, (row, column) in enumerate(zip(padded, zip(*padded, strict=True), strict=True)):
        before, after = (column, row) if upper else (row, column)
        yield ScaledRow(common, before[:tail] + after[tail:])


def _per_vertex(section: Section, labels: range, width: int) -> list[tuple[str, list[str]]]:
    """For each vertex in order, the place of its entry and the `width` values after its number."""
    words = list(section.words())
    if len(words) == len(labels) * (width + 1) + 1 and words[-1][1] == "-1":
        words.pop()
    if len(words) != len(labels) * (width + 1):
        raise InputError(
            f"{section.name}: expected {len(labels) * (width + 1)} numbers ({width + 1} for each "
            f"of {len(labels)} vertices), found {len(words)}"
        )
    entries: dict[int, tuple[str, list[str]]] = {}
    for start in range(0, len(words), width + 1):
        place = f"line {words[start][0]}"
        label = _vertex(words[start][1], labels, place)
        if label in entries:
            raise InputError(f"{place}: vertex {label} appears twice in {section.name}")
        entries[label] = place, [word for _, word in words[start + 1 : start + width + 1]]
    return [entries[label] for label in labels]


def _vertex(word: str, labels: range, place: str) -> int:
    label = whole_number(word, place)
    if label not in labels:
        raise InputError(
            f"{place}: expected a vertex from {labels[0]} to {labels[-1]}, found {word}"
        )
    return label


def _positions(
    section: Section, labels: range, width: int, decimal: str | None
) -> list[Sequence[Fraction]]:
    def number(word: str, place: str) -> Fraction:
        if (value := coordinate(word, decimal)) is None:
            raise InputError(f"{place}: expected a coordinate, found {shown(word)}")
        return value

    entries = _per_vertex(section, labels, width)
    return [[number(word, place) for word in words] for place, words in entries]


def _display_points(document: Document, labels: range, source: Input) -> list[Point] | None:
    for name in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if name in document.sections:
            width = 3 if document.word("NODE_COORD_TYPE") == "THREED_COORDS" else 2
            try:
                positions = _positions(document.sections[name], labels, width, source.decimal)
                return [(position[0], position[1]) for position in positions]
            except InputError as error:
                source.notes.append(f"coordinates left out; no cost depends on them ({error})")
    return None


def _with_routing(instance: Instance, document: Document, labels: range, source: Input) -> Instance:
    if not document.keys.get("CAPACITY"):
        raise InputError("CAPACITY is missing, and a routing problem needs it")
    capacity = number_at(document.keys["CAPACITY"].split()[0], "CAPACITY", source.decimal)
    entries = _per_vertex(document.section("DEMAND_SECTION"), labels, 1)
    demands = tuple(number_at(word, place, source.decimal) for place, (word,) in entries)
    depot = _depot(document, labels, source)
    if demands[depot]:
        raise InputError(f"{entries[depot][0]}: the depot, vertex {labels[depot]}, has a demand")
    for key in FLEET_KEYS:
        if key in document.keys:
            source.notes.append(f"{key} is ignored: the number of vehicles is not limited")
    return replace(instance, format="VRPLIB", depot=depot, capacity=capacity, demands=demands)


def _depot(document: Document, labels: range, source: Input) -> int:
    section = document.sections.get("DEPOT_SECTION", Section("DEPOT_SECTION"))
    depots = [_vertex(w, labels, f"line {line}") for line, w in section.words() if w != "-1"]
    if len(depots) > 1:
        raise InputError(f"DEPOT_SECTION lists {len(depots)} depots; several are not supported")
    if not depots:
        source.notes.append(f"no depot is named, so it is vertex {labels[0]}")
    return labels.index(depots[0]) if depots else 0
