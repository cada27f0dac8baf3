"""Another solver's tour: a TSPLIB file, a list of labels or of positions, or a table."""

import re
from collections.abc import Hashable, Sequence
from itertools import pairwise

from atsp_verified.errors import InputError, UnknownVertexError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.json_syntax import as_table, is_list_of, parse_json
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import end_columns, is_generic_name, names_order
from atsp_verified.readers.basics.numbers import coordinate, is_text, listed, shown, whole_number
from atsp_verified.readers.basics.source import Input, Source
from atsp_verified.readers.formats.tsplib_syntax import looks_like_tsplib, parse
from atsp_verified.readers.lists.vertex_tables import (
    VertexTable,
    is_json,
    lists_columns,
    names_in_line,
    read_rows,
    running_labels,
    side_file,
    vertex_table,
    without_headings,
)
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.lists.written import written_trips
from atsp_verified.readers.tables.cells import Line, Table

_SUMMARY = re.compile(r"(?m)^walk {9}(.*)$")  # as `solve` prints it


def read_tour(
    source: Source,
    instance: Instance,
    *,
    encoding: str | None = None,
    notes: list[str] | None = None,
    start: int = 0,
) -> list[Hashable]:
    """The labels that a tour file lists, in its order. Whether they form a tour is not checked.

    What was assumed or skipped is added to `notes`. A table without a leg stays at `start`.
    """
    vertices = Vertices(instance)
    with side_file(source, "tour", notes, encoding=encoding) as file:
        if (trips := written_trips(file, vertices)) is not None:
            if len(trips) > 1:
                raise InputError(f"this holds {len(trips)} routes, and not one tour")
            names = trips[0].walk if trips else [instance.labels[start]]
        elif is_json(file):
            names = _json_tour(file, vertices)
        elif not file.is_workbook and (walk := _SUMMARY.search(file.text)):
            names = list(walk[1].split(" -> "))
        elif not file.is_workbook and looks_like_tsplib(file.text):
            names = _tsplib_tour(file.text, vertices)
        else:
            names = read_rows(file, vertices, "tour", lambda t, f: _table_tour(t, f, vertices))
        return [instance.labels[v] for v in tour_positions(names, vertices, file.notes)]


def tour_positions(names: Sequence[object], vertices: Vertices, notes: list[str]) -> list[int]:
    """The vertices with these labels, or else those that the numbers count from 0 or from 1."""
    if not names:
        raise InputError("the tour is empty")
    found = list(map(vertices.get, names))
    if None not in found:
        return [v for v in found if v is not None]
    size, numbers = len(vertices.labels), list(map(_whole, names))
    first = 0 if 0 in numbers else 1
    if set(numbers) != set(range(first, first + size)):
        stop = found.index(None)
        raise UnknownVertexError(f"stop {stop + 1} of the tour: {vertices.unknown(names[stop])}")
    order, way = list(range(size)), "in the order of the input"
    values = [value for label in vertices.labels if (value := _whole(label)) is not None]
    if len(set(values)) == size and max(values) - min(values) == size - 1:
        order, way = sorted(order, key=values.__getitem__), "in ascending order"
    notes.append(
        f"the numbers are not the labels, so they count the vertices from {first}, {way}: "
        f"{first} is {shown(vertices.labels[order[0]])}"
    )
    return [order[number - first] for number in numbers if number is not None]


def _whole(name: object) -> int | None:
    value = coordinate(name)
    return value.numerator if value is not None and value.denominator == 1 else None


def _tsplib_tour(text: str, vertices: Vertices) -> list[object]:
    numbers = []
    ended = False
    for line, word in parse(text).section("TOUR_SECTION").words():
        if word == "-1":
            ended = True
        elif ended:
            raise InputError(f"line {line}: a second tour begins; give one tour")
        else:
            numbers.append(whole_number(word, f"line {line}"))
    positions = range(1, len(vertices.labels) + 1)
    if all(number in vertices for number in positions):
        return list(numbers)
    strays = [number for number in numbers if number not in positions]
    if not strays:
        return [vertices.labels[number - 1] for number in numbers]
    if set(strays) == {0} or all(number in vertices for number in numbers):
        return list(numbers)
    raise UnknownVertexError(
        f"the tour names vertex {shown(strays[0])}, but a TSPLIB tour of this instance counts "
        f"from 1 to {len(positions)}"
    )


def _json_tour(file: Input, vertices: Vertices) -> list[object]:
    document = parse_json(file.text)
    if isinstance(document, dict):  # such as the output of `solve --json`
        lists = [key for key, value in document.items() if isinstance(value, list)]
        keys = [key for key in ("walk", "tour", "route") if key in lists][:1] or lists
        document = document[keys[0]] if len(keys) == 1 else None
    if not isinstance(document, list) or any(isinstance(name, bool) for name in document):
        raise InputError("expected a JSON list of labels, or an object with a 'walk'")
    if is_list_of(dict, document) or (is_list_of(list, document) and document[0] not in vertices):
        return _table_tour(as_table(document), file, vertices)
    return document


def _table_tour(table: Table, file: Input, vertices: Vertices) -> list[object]:
    size = len(vertices.labels)
    counted = len(table.lines) == size + 1 and table.lines[0].cells == [str(size)] * 2
    if counted and table.lines[-1].extent == 3:  # Concorde's list of edges, with their lengths
        table = table.of([Line(n, cells[:2]) for n, cells in table.lines[1:]])
    if lists_columns(table, vertices) and not (table.delimiter and re.search("->|→", file.text)):
        cells = {cell for line in table.lines[-size:] for cell in line.cells}
        by_number = not any(cell in vertices and is_text(cell) for cell in cells)

        def is_label(cell: str) -> bool:
            return cell in vertices or (
                by_number and cell.isdigit() and _whole(cell) in range(size + 1)
            )

        return _column_tour(vertex_table(table, vertices, file, is_label), file)
    return _running_tour(running_labels(table, file, vertices), file, vertices)


def _column_tour(found: VertexTable, file: Input) -> list[object]:
    """A stop or a leg on each line, in the order of the lines unless a column gives another."""
    names, lines = found.names, found.table.lines
    ranks = [c for c in range(len(names)) if _is_ranking(found.cells(c)) or names_order(names[c])]
    ends = end_columns(names) if any(names) else None
    chains = (pair for pair in pairwise(found.candidates) if _is_chain(found, *pair))
    if ends := ends or (next(chains, None) if len(lines) > 2 else None):
        found.account_for(ends, file)
        return _along_legs(found, *ends)
    first = found.candidates[0]
    named = is_generic_name(names[first]) and names[first] != "index"
    if len(found.candidates) > 1 and counts_up(found.cells(first)) and not named:
        found.candidates.remove(first)
    column = found.label_column()
    ranks = [
        c for c in ranks if c != column and (names_order(names[c]) or not is_generic_name(names[c]))
    ]
    order = next((c for c in ranks if names_order(names[c])), None)
    found.account_for((column, order), file)
    if order is not None:
        keys = list(map(coordinate, found.cells(order)))
        if None in keys or len(set(keys)) < len(keys):
            raise InputError(f"the column {shown(names[order])} must number the stops, each once")
        lines.sort(key=lambda line: coordinate(line.cell(order)) or 0)
    elif ranks and not any(counts_up(found.cells(c)) for c in ranks):
        raise InputError(
            f"the column {shown(found.called(ranks[0]))} may give the order of the stops; "
            "call it 'order' in a header if it does, and remove it if it does not"
        )
    return list(found.cells(column))


def _is_ranking(cells: list[str]) -> bool:
    return counts_up(sorted(cells, key=lambda cell: (len(cell), cell)))


def _is_chain(found: VertexTable, tail: int, head: int) -> bool:
    return found.cells(tail)[1:] == found.cells(head)[:-1]


def _along_legs(found: VertexTable, tail: int, head: int) -> list[object]:
    """Legs in order, or in any order if no vertex is left twice, as a MIP solver lists them."""
    tails, heads = found.cells(tail), found.cells(head)
    if _is_chain(found, tail, head):
        return [tails[0], *heads]
    successor = dict(zip(tails, heads, strict=True))
    walk = [next(iter(successor.keys() - heads), tails[0])]
    while walk[-1] in successor:
        walk.append(successor.pop(walk[-1]))
    if len(walk) <= len(tails):
        columns = listed(map(found.called, (tail, head)))
        raise InputError(f"the legs in the columns {columns} do not join up to one walk")
    return list(walk)


def _running_tour(table: Table, file: Input, vertices: Vertices) -> list[object]:
    lines, size = table.lines, len(vertices.labels)
    while lines and lines[-1].cells[-1] in ("-1", "EOF") and lines[-1].cells[-1] not in vertices:
        lines[-1].cells.pop()
        lines = [line for line in lines if line.cells]
    words = [cell for line in lines for cell in line.cells]
    stops = words[1:-1] if len(words) == size + 2 and words[1] == words[-1] else words[1:]
    if words[:1] == [str(size)] and len(stops) == size == len(set(stops)):
        if set(stops) == set(map(str, range(size))):  # as Concorde writes a tour
            return [vertices.labels[int(word)] for word in words[1:]]
        if len(lines[0].cells) == 1 and words[-1] != words[0]:
            file.notes.append(f"the {size} in the first line is read as the number of stops")
            return list(words[1:])
    table = table.of(lines)
    return _among_remarks(table, file, vertices) or [
        name for _, name in without_headings(table, vertices, file)
    ]


def _among_remarks(table: Table, file: Input, vertices: Vertices) -> list[object]:
    """A tour through all vertices that a program has printed between lines such as "Cost: 9"."""
    size, texts = len(vertices.labels), file.text.split("\n") if table.delimiter else []

    def are_stops(names: list[str]) -> bool:
        return all(name in vertices or _whole(name) in range(size + 1) for name in names)

    stops: dict[int, list[str]] = {}
    for position, line in enumerate(table.lines):
        text = texts[line.number - 1] if texts else line.text
        if are_stops(line.cells):
            stops[position] = line.cells
        elif len(rest := names_in_line(text.partition(":")[2], vertices)) > 2 and are_stops(rest):
            stops[position] = rest  # after a caption, such as "Tour:"
        elif are_stops(line.cells[:1]) or (position and not re.search(r"\D[\s:=,;]+\d|:", text)):
            return []  # this is more like a wrong label than like a remark
    names = [name for found in stops.values() for name in found]
    if len(set(names)) != size or max(stops) - min(stops) >= len(stops):
        return []
    table.note_skipped([line for i, line in enumerate(table.lines) if i not in stops], file)
    return list(names)
