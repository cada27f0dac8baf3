"""Lists of stops: the values of --stops, and a file of them."""

import csv
from collections.abc import Hashable, Iterable

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.source import Input, Source
from atsp_verified.readers.lists.vertex_tables import (
    Entry,
    lists_columns,
    read_rows,
    running_labels,
    side_file,
    vertex_table,
    without_headings,
)
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.tables.cells import Table


def read_stops(
    instance: Instance,
    values: Iterable[str],
    path: Source | None,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> list[Hashable]:
    """The labels in the values, then those in the file. What was skipped is added to `notes`."""
    vertices = Vertices(instance)
    stops = [v for value in values for v in _listed(value, vertices)]
    if path is not None:
        with side_file(path, "stops", notes, encoding=encoding) as file:
            entries = read_rows(file, vertices, "stops", lambda t, f: _entries(t, f, vertices))
            stops += [vertices.find(label, place) for place, label in entries]
    if not stops:
        raise InputError("stops: the list is empty")
    return [instance.labels[v] for v in stops]


def _entries(table: Table, file: Input, vertices: Vertices) -> list[Entry]:
    if not lists_columns(table, vertices):
        return without_headings(running_labels(table, file, vertices), vertices, file)
    found = vertex_table(table, vertices, file)
    if not any(found.names) and len(found.candidates) > 1 and counts_up(found.cells(0)):
        raise InputError("the first column could count the rows, or hold stops; add a header")
    column = found.label_column()
    found.account_for([column], file)
    return found.entries(column)


def _listed(text: str, vertices: Vertices) -> list[int]:
    """One label, whatever it holds; or else labels between commas, quoted as in CSV."""
    if text.strip() and text in vertices:
        return [vertices.find(text, "stops")]
    try:
        names = next(csv.reader([text], skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"stops: not a list of labels: {error}") from None
    try:
        return [vertices.find(name, "stops") for name in names if name.strip()]
    except InputError as error:
        if vertices.any_has(","):
            raise InputError(f"{error} (put a label with a comma in double quotes)") from None
        raise
