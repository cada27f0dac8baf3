"""NumPy arrays and .npy files, and SciPy sparse matrices."""

import io
import warnings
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
from atsp_verified.readers.basics.matrices import (
    not_square,
    read_cells,
)
from atsp_verified.readers.basics.numbers import shown
from atsp_verified.readers.basics.options import Reading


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
