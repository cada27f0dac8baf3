"""NumPy arrays and .npy files, SciPy sparse matrices, and pandas frames."""

import io
import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from atsp_verified.errors import InputError
from atsp_verified.model.instance import (
    Cost,
    Instance,
    check_matrix_size,
    check_vertex_count,
    from_arcs,
)
from atsp_verified.readers.basics.coordinates import axes_in
from atsp_verified.readers.basics.matrices import (
    match_names,
    not_square,
    read_cells,
    without_totals,
)
from atsp_verified.readers.basics.names import end_columns, leaning
from atsp_verified.readers.basics.numbers import Stored, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.arc_tables import read_arcs
from atsp_verified.readers.tables.delimited import Line, Table
from atsp_verified.readers.tables.ends import Columns
from atsp_verified.readers.tables.places import lists_places, read_places


def read_npy(data: bytes, reading: Reading) -> Instance:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            array = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # a damaged header fails in many ways, MemoryError among them
        raise InputError(f"this is not a readable .npy array: {shown(str(error))}") from None
    return read_array(array, reading)


def read_array(array: Any, reading: Reading) -> Instance:
    if not np.ma.isMaskedArray(array):
        array = np.asarray(array)
    size = _side(array.shape)
    check_matrix_size(size)
    # A row of an np.matrix is a matrix again, masked or not.
    rows = (values_of(row) for row in array)
    flat = (row[0] if array[0].ndim == 2 else row for row in rows)
    return read_cells(flat, range(size), "NumPy array", reading)


def _side(shape: tuple[int, ...]) -> int:
    if len(shape) != 2:
        raise InputError(f"expected a square matrix, found an array of shape {shape}")
    if shape[0] != shape[1]:
        raise not_square(shape[0], shape[1])
    return int(shape[0])


def values_of(array: Any) -> list[Any]:
    """Python values that mean what the entries mean: float32's 0.1 must not become a double."""
    if array.dtype.kind not in "iufOUT":
        raise InputError(f"expected numbers, found an array of type {array.dtype}")
    if array.dtype.kind == "f" and array.dtype.itemsize != 8:
        array = array.astype(str)
    values: list[Any] = array.tolist()
    return values


def read_sparse(matrix: Any, reading: Reading) -> Instance:
    size = _side(matrix.shape)
    check_vertex_count(size)
    entries = matrix.tocoo()
    arcs: list[tuple[int, int, Cost]] = []
    for tail, head, value in zip(
        entries.row.tolist(), entries.col.tolist(), values_of(entries.data), strict=True
    ):
        if tail != head and (cost := reading.cost(value, f"row {tail}, column {head}")) is not None:
            arcs.append((tail, head, cost))
    if getattr(matrix, "blocksize", (1, 1)) != (1, 1) and any(cost == 0 for *_, cost in arcs):
        raise InputError("a zero in a BSR block could be a free arc or padding; use CSR or COO")
    return reading.oriented(from_arcs(arcs, range(size), "sparse matrix"))


def read_frame(frame: Any, reading: Reading) -> Instance:
    """A matrix with the index as its rows, or an edge list with columns such as from and to."""
    index, names = list(frame.index), list(frame.columns)
    columns = [_column(frame.iloc[:, position]) for position in range(len(names))]
    titles = list(map(str, names))
    row_title = frame.index.name
    if len(names) == len(index) + 1 and set(map(str, columns[0])) == set(titles[1:]):
        row_title = None  # the corner of a file that read_csv took without index_col
        index, names, columns = columns[0], names[1:], columns[1:]
    elif set(index) != set(names) and (table := _table_of_places(frame, titles, columns, reading)):
        return read_places(table, reading)
    elif set(index) != set(names) and (table := _table_of_arcs(titles, columns, reading)):
        return replace(read_arcs(table, titles, reading, columns), format="data frame")
    if reading.weight is not None:
        raise InputError("weight needs a frame with columns such as from and to")
    check_matrix_size(_side((len(index), len(names))))
    rows: Any = list(zip(*columns, strict=True))
    labels, order = match_names(index, names, reading.notes, rows)
    if order:
        rows = [[row[column] for column in order] for row in rows]
    rows, kept = without_totals(rows, labels, reading.notes)
    turned = leaning(str(row_title)) < 0 < leaning(str(frame.columns.name))  # as `pivot` names them
    return read_cells(rows, [labels[i] for i in kept], "data frame", reading, rows_are_heads=turned)


def _column(series: Any) -> list[Any]:
    array = series.to_numpy()
    # pandas turns nullable integers into doubles, which lose digits.
    exact = array.dtype.kind == "f" and series.dtype.kind == "f"
    values = values_of(array) if exact else series.tolist()
    if series.dtype.kind == "m":  # durations, which print as clock times
        values = list(map(str, values))
    return [None if absent else value for value, absent in zip(values, series.isna(), strict=True)]


def _table_of_places(
    frame: Any, titles: list[str], columns: list[list[Any]], reading: Reading
) -> Table | None:
    """The frame as text, if it lists places. An index of words names them."""
    if axes_in(titles) is None or (reading.tail, reading.head, reading.weight) != (None,) * 3:
        return None
    if all(isinstance(label, str) for label in frame.index):
        titles, columns = ["name", *titles], [list(frame.index), *columns]
    rows = enumerate(zip(*columns, strict=True))
    table = Table([Line(0, titles), *(Line(i, list(map(_text, row))) for i, row in rows)])
    return table if lists_places(table) else None


def _table_of_arcs(titles: list[str], columns: list[list[Any]], reading: Reading) -> Table | None:
    """The frame as text, if it lists arcs."""
    chosen = reading.rows_are_heads is None and (reading.tail, reading.head) != (None, None)
    named = chosen or end_columns(titles) or {1, -1} <= set(map(leaning, titles))
    if not columns or not columns[0] or (not named and len(titles) == len(columns[0])):
        return None
    texts = ([_text(value) for value in column] for column in columns)
    table = Table([Line(row, list(cells)) for row, cells in enumerate(zip(*texts, strict=True))])
    if chosen or end_columns(titles):
        return table
    worded = not any(title.isdigit() for title in titles)
    return table if worded and Columns(titles, table.lines).hold_arcs() else None


def _text(value: object) -> str:
    return "" if value is None else Stored(value)
