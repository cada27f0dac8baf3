"""Tables about the vertices of an instance: stops, penalties, demands and tours.

The column of labels is the one whose cells are vertices. What stands above them is the header.
"""

import csv
import re
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeVar

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.json_syntax import (
    as_table,
    flattened,
    is_list_of,
    looks_like_json,
    parse_json,
)
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import is_generic_name, names_order
from atsp_verified.readers.basics.numbers import is_number, is_text, listed
from atsp_verified.readers.basics.source import Input, Source, opened
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.tables.cells import SPACES, Line, Table
from atsp_verified.readers.tables.delimited import split_table

Result = TypeVar("Result")
Entry = tuple[str, object]  # a place in a file, and the label that stands there

_LONGEST_NAME = 8  # in words, where spaces part the cells


@contextmanager
def side_file(
    source: Source, role: str, notes: list[str] | None, **choices: str | None
) -> Iterator[Input]:
    """Open a file that goes with an instance, and pass on the notes of its reading."""
    with opened(source, **choices) as file:
        yield file
    if notes is not None:
        notes += [f"{role}: {note}" for note in file.notes]


def is_json(file: Input) -> bool:
    return not file.is_workbook and (
        looks_like_json(file.text) or (file.name.suffix == ".json" and "[" in file.text[:9])
    )


def read_rows(
    file: Input, vertices: Vertices, role: str, reader: Callable[[Table, Input], Result]
) -> Result:
    """What `reader` makes of the table in a text, a JSON document or a workbook."""
    if file.is_workbook:
        from atsp_verified.readers.tables.workbook import sheet_about

        return sheet_about(role, vertices, file).read(reader, file)
    if is_json(file):
        document = parse_json(file.text)
        if isinstance(document, dict) and "features" in document:  # GeoJSON
            document = document["features"]
        if is_list_of(dict, document):
            document = list(map(flattened, document))
        if isinstance(document, dict) and len(document) == 1:
            document = next((v for v in document.values() if isinstance(v, list | dict)), document)
        if isinstance(document, dict) and not all(isinstance(v, list) for v in document.values()):
            document = list(map(list, document.items()))
        return reader(as_table(document), file)
    table = split_table(file.text)
    if table.delimiter == SPACES:
        table.lines = [Line(n, _joined_names(cells, vertices)) for n, cells in table.lines]
    return reader(table, file)


def _joined_names(words: list[str], vertices: Vertices) -> list[str]:
    """Put the words of a label such as Main Street together again."""
    if not vertices.any_has(" "):
        return words
    cells, start = [], 0
    while start < len(words):
        stops = range(min(len(words), start + _LONGEST_NAME), start + 1, -1)
        stop = next((s for s in stops if " ".join(words[start:s]) in vertices), start + 1)
        cells.append(" ".join(words[start:stop]))
        start = stop
    return cells


@dataclass
class VertexTable:
    """The lines under the header, and the columns of them that could hold the labels."""

    table: Table
    names: list[str]  # empty ones if there is no header
    candidates: list[int]

    def cells(self, column: int) -> list[str]:
        return [line.cell(column) for line in self.table.lines]

    def entries(self, column: int) -> list[Entry]:
        return [(self.table.place(line), line.cell(column)) for line in self.table.lines]

    def called(self, column: int) -> str | int:
        return self.names[column] or column + 1

    def label_column(self) -> int:
        """The only candidate, or the only one that is called like a column of labels."""
        named = [column for column in self.candidates if is_generic_name(self.names[column])]
        same = len({tuple(self.cells(column)) for column in self.candidates}) == 1
        if not same and len(named) != 1:
            choices = listed(map(self.called, self.candidates))
            raise InputError(f"the labels could be in the columns {choices}; keep only one of them")
        return (named or self.candidates)[0]

    def account_for(self, used: Container[int | None], file: Input) -> None:
        columns = (c for c in range(len(self.names)) if c not in used and any(self.cells(c)))
        file.note_unused("columns", map(self.called, columns))


def vertex_table(
    table: Table, vertices: Vertices, file: Input, is_label: Callable[[str], bool] | None = None
) -> VertexTable:
    """Find the labels in a table. `is_label` may accept more than the vertices."""
    is_label = is_label or vertices.__contains__
    lines = table.lines
    width = max((line.extent for line in lines), default=0)
    if not width:
        raise InputError("there is no data")
    hits = [sum(is_label(line.cell(c)) for line in lines[:1000]) for c in range(min(width, 100))]
    candidates = [column for column, count in enumerate(hits) if 2 * count > max(hits)] or [0]
    start = next(
        (
            i
            for i, line in enumerate(lines)
            if not _is_heading(line, candidates, vertices, is_label)
        ),
        0,
    )
    above, body = lines[:start], lines[start:]
    header = above.pop() if above and above[-1].extent > min(1, width - 1) else None
    if header and (header.extent > max(line.extent for line in body) or width == 1):
        above, header = [*above, header], None
    table.note_skipped(above, file)
    names = [header.cell(column) if header else "" for column in range(width)]
    found = VertexTable(table.of(body), names, candidates)
    found.candidates = [c for c in candidates if not _is_counter(found, c)] or candidates
    return found


def _is_heading(
    line: Line, columns: list[int], vertices: Vertices, is_label: Callable[[str], bool]
) -> bool:
    """A line with a misspelt label is no heading, and must not be dropped as one."""
    if line.cells[:2] == ["", "0"] or (is_generic_name(line.cells[0]) and line.cells[1:] == ["0"]):
        return line.cells[0] not in vertices  # pandas calls a nameless column 0
    if any(is_label(line.cell(column)) for column in columns) or any(map(is_number, line.cells)):
        return False
    filled = list(filter(None, line.cells))
    return len(filled) > 1 or may_be_heading(filled[0], vertices)


def may_be_heading(text: str, vertices: Vertices) -> bool:
    numbered = re.fullmatch(r"\D{0,9}\d+", text) and not text.startswith("Unnamed")
    return is_text(text) and (is_generic_name(text) or not (numbered or vertices.near(text)))


def _is_counter(found: VertexTable, column: int) -> bool:
    """With vertices that are numbers, a column that counts the rows looks like labels."""
    name = found.names[column]
    if names_order(name):
        return True
    nameless_beside_names = not name and any(found.names)
    return column == 0 and nameless_beside_names and counts_up(found.cells(0))


def lists_columns(table: Table, vertices: Vertices) -> bool:
    """Is this a table with a column of labels, and not labels that run on from line to line?"""
    lines = [line for line in table.lines if line.extent > 1]
    if len(lines) < 2 or any(f"{table.delimiter} ".join(x.cells) in vertices for x in lines):
        return False
    if any((table.delimiter or "").join(line.cells) in vertices for line in lines):
        return False
    last = lines[-1]
    body = [line for line in lines if line.extent == last.extent or table.delimiter != SPACES]
    if len(body) < 2 or (table.delimiter and len({len(line.cells) for line in body[-9:]}) > 1):
        return False
    if len(body) > 2 and counts_up([line.cells[0] for line in body]):
        return True
    if len(body) > 2 and all(a.cell(1) == b.cells[0] for a, b in pairwise(body)):
        return True
    # Some column has no vertex in it, or the first line has none.
    columns = ([line.cell(c) for line in body] for c in range(last.extent))
    return any(not any(cell in vertices for cell in cells) for cells in (*columns, body[0].cells))


def running_labels(table: Table, file: Input, vertices: Vertices) -> Table:
    """The labels on each line. In a text, a line may hold them in any way."""
    if table.delimiter is None:
        return Table([Line(n, list(filter(None, cells))) for n, cells in table.lines])
    texts = enumerate(map(str.strip, file.text.split("\n")), 1)
    lines = [
        Line(n, names_in_line(text, vertices))
        for n, text in texts
        if not _is_comment(text, vertices)
    ]
    return table.of([line for line in lines if line.cells])


def _is_comment(text: str, vertices: Vertices) -> bool:
    marked = text.startswith("#") or text.lower().startswith("sep=")
    return marked and text not in vertices and re.split(r"[\s,;]", text)[0] not in vertices


def names_in_line(line: str, vertices: Vertices) -> list[str]:
    """Labels may hold commas and spaces, so split in the way that leaves the fewest unknown."""
    if line in vertices:
        return [line]
    readings = [re.split("->|→| - | > ", line), re.split(r"->|→|[\s,;\[\]]+", line)]
    with suppress(csv.Error):  # a very long field: the other readings will do
        for delimiter in ",;\t ":
            readings += csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    readings = [[name.strip() for name in names if name.strip()] for names in readings]
    readings.append([name.strip("'") for name in re.findall(r"'[^']*'|[^\s,\[\]()]+", line)])
    readings.append(_joined_names(readings[1], vertices))

    def unknown_text(names: list[str]) -> tuple[int, int]:
        unknown = [name for name in names if name not in vertices]
        return len(re.findall(r"[^\s,;]+", " ".join(unknown))), sum(map(is_text, unknown))

    return min(readings, key=unknown_text)


def without_headings(table: Table, vertices: Vertices, file: Input) -> list[Entry]:
    """The running labels under the lines that are titles."""
    lines = table.lines
    start = 0
    while start + 1 < len(lines) and all(
        cell not in vertices and may_be_heading(cell, vertices) for cell in lines[start].cells
    ):
        start += 1
    if not any(cell in vertices for line in lines[start : start + 1] for cell in line.cells):
        start = 0
    table.note_skipped(lines[:start], file)
    return [(table.place(line), cell) for line in lines[start:] for cell in line.cells]
