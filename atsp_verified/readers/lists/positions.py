"""A list of places that gives the vertices of an instance their coordinates, and nothing else."""

from dataclasses import replace

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.numbers import listed, shown
from atsp_verified.readers.basics.source import Input, Source
from atsp_verified.readers.lists.vertex_tables import read_rows, side_file
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.tables.cells import Line, Table
from atsp_verified.readers.tables.coordinates import Located, unnamed_points, with_axes, with_points
from atsp_verified.readers.tables.margins import trimmed


def with_places(instance: Instance, places: Source, **choices: str | None) -> Instance:
    vertices = Vertices(instance)
    notes: list[str] = []

    def placed(table: Table, file: Input) -> Instance:
        if not table.lines or (found := with_axes(trimmed(table).table)) is None:
            wanted = "expected a header with the columns lat and lon, or x and y"
            raise InputError((table.lines and unnamed_points(table)) or wanted)
        found = found._replace(table=table.of(_line_of_each(found, vertices, file)))
        points = [(x, y) for x, y in found.positions(found.axes[:2], file)]
        return with_points(replace(instance, lon_lat=None), points, found.axes.degrees)

    with side_file(places, "places", notes, **choices) as file:
        instance = read_rows(file, vertices, "places", placed)
    return replace(instance, notes=(*instance.notes, *notes))


def _line_of_each(found: Located, vertices: Vertices, file: Input) -> list[Line]:
    """By label; or in order, for vertices that the instance merely counts."""
    lines, labels = found.table.lines, vertices.labels
    columns = [column for column in range(len(found.names)) if column not in found.axes[:2]]
    named = max(([vertices.get(x.cell(c)) for x in lines] for c in columns), key=_count, default=[])
    counted = list(labels) in (list(range(len(lines))), list(range(1, len(lines) + 1)))
    if counted and not _count(named):
        file.notes.append("no column holds the vertices' numbers, so the lines are taken in order")
        return lines
    line_of: dict[int | None, Line] = {}
    for vertex, line in zip(named, lines, strict=False):
        if vertex is not None and line_of.setdefault(vertex, line) is not line:
            raise InputError(
                f"{found.table.place(line)}: a second place for {shown(labels[vertex])}"
            )
    if missing := [label for vertex, label in enumerate(labels) if vertex not in line_of]:
        raise InputError(f"there is no place for {listed(missing)}")
    if len(lines) > len(labels):
        file.notes.append(f"places that are no vertex, and not used: {len(lines) - len(labels)}")
    return [line_of[vertex] for vertex in range(len(labels))]


def _count(vertices: list[int | None]) -> int:
    return len(set(vertices) - {None})
