"""Instances from what a Python caller holds. No library is imported to recognise its objects."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Protocol, TypeAlias, Unpack

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.matrices import check_square, look_like_arcs, read_cells
from atsp_verified.readers.basics.numbers import shown
from atsp_verified.readers.basics.options import Reading, ReadingOptions
from atsp_verified.readers.basics.out_of_scope import refuse_option
from atsp_verified.readers.basics.source import Source
from atsp_verified.readers.files import read
from atsp_verified.readers.formats.graphs import Edge, read_graph, read_nested
from atsp_verified.readers.lists.positions import with_places
from atsp_verified.readers.tables.frames import read_frame


class ArrayLike(Protocol):
    """A NumPy array or a data frame."""

    def __array__(self) -> object: ...


class SparseLike(Protocol):
    """A SciPy sparse matrix."""

    def tocoo(self) -> object: ...


class GraphLike(Protocol):
    """A NetworkX graph."""

    def is_directed(self) -> bool: ...


InstanceLike: TypeAlias = (
    Instance
    | Source
    | ArrayLike
    | SparseLike
    | GraphLike
    | Sequence[Sequence[object] | ArrayLike]
    | Mapping[Any, Mapping[Any, object]]
)


def as_instance(
    source: Any,
    shared: Sequence[str] = (),
    /,
    *,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Instance:
    """Take an instance in any form that docs/formats.md lists. `source` is never changed.

    The `shared` options serve other files too, so it is no fault if the instance needs none.
    """
    for name in reading:
        refuse_option(name, name)
    if isinstance(source, str | os.PathLike) or _has(source, "read"):
        instance = read(source, weight=weight, **reading)
        idle = [f"{option(name, reading.get(name))} has no effect on this input" for name in shared]
        return replace(instance, notes=tuple(n for n in instance.notes if n not in idle))
    if unknown := reading.keys() - ReadingOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    is_frame, places = _has(source, "iloc", "columns"), reading.pop("places", None)
    shared = [*shared, *("decimal", "encoding") * (places is not None)]
    own: dict[str, Any] = {
        k: v for k, v in reading.items() if k not in shared or (is_frame and k == "decimal")
    }
    options = Reading(weight=weight, **own)
    if isinstance(source, Instance):
        instance = options.applied_to(source)
    else:
        for name, value in options.given():
            if name in ("encoding", "sheet") or (name in ("format", "decimal") and not is_frame):
                raise InputError(f"{option(name, value)} is for reading a file, and this is none")
        instance = options.finished(_read_object(source, options))
    if places is None:
        return instance
    choices = {"decimal": reading.get("decimal"), "encoding": reading.get("encoding")}
    return with_places(instance, places, **choices)


def _read_object(source: Any, reading: Reading) -> Instance:
    weight = reading.weight
    if _has(source, "is_directed", "nodes", "edges"):
        edges = [Edge(u, v, data, source.is_directed()) for u, v, data in source.edges(data=True)]
        crs = getattr(source, "graph", {}).get("crs")
        return read_graph(dict(source.nodes(data=True)), edges, "NetworkX graph", reading, crs=crs)
    if _has(source, "iloc", "columns"):
        return read_frame(source, reading)
    if isinstance(source, Mapping):
        return read_nested(source, "nested mappings", reading)
    if weight not in (None, "weight"):
        raise InputError(f"weight={shown(weight)} names nothing: a matrix has one set of costs")
    if _has(source, "tocoo") or _has(source, "__array__"):
        from atsp_verified.readers.formats.arrays import read_array, read_sparse

        return (read_sparse if _has(source, "tocoo") else read_array)(source, reading)
    if isinstance(source, Sequence) and not isinstance(source, bytes | bytearray):
        rows = [_row(row) for row in source]
        if all(type(row) is tuple for row in rows) and look_like_arcs(rows):
            raise InputError(
                "these tuples look like (tail, head, cost): give edges as a NetworkX graph or as "
                "{tail: {head: cost}}, and a matrix as lists"
            )
        check_square(rows)
        return read_cells(rows, range(len(rows)), "matrix", reading)
    raise InputError(
        f"expected a path, a matrix, a data frame or a graph, found {type(source).__name__}"
    )


def _has(source: object, *attributes: str) -> bool:
    """Ask the type: a data frame offers its columns as attributes."""
    return all(hasattr(type(source), attribute) for attribute in attributes)


def _row(row: Any) -> Any:
    if getattr(row, "ndim", None) == 1:
        from atsp_verified.readers.formats.arrays import values_of

        return values_of(row) if hasattr(row.dtype, "itemsize") else list(row)
    return row
