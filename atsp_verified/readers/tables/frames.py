"""A pandas frame is read as its CSV file would be. Its labels stay the objects that they are."""

from dataclasses import replace
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, relabelled
from atsp_verified.readers.basics.names import leaning
from atsp_verified.readers.basics.numbers import Stored, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.cells import Line, Table
from atsp_verified.readers.tables.places import FORMAT as PLACES
from atsp_verified.readers.tables.reader import read_table


def read_frame(frame: Any, reading: Reading) -> Instance:
    index, names = list(frame.index), list(frame.columns)
    series = [frame.iloc[:, position] for position in range(len(names))]
    same_names = bool(index) and set(index) == set(names)
    margin, corner = ([index], [_corner(frame)]) if same_names else _index_columns(frame)
    format = reading.format or ("named-matrix" if same_names else None)
    instance = read_table(_table(frame, series, margin, corner), reading, format)
    if instance.format == PLACES:  # its labels are text, as in a file
        texts = [list(map(str, instance.labels))] * isinstance(instance.labels[0], str)
        return replace(_with_objects(instance, texts), cells=None)
    if instance.format != "matrix":
        origins = [*(one.tolist() for one in series), *margin]
    elif reading.weight in (None, "weight"):
        origins = [*margin, names, *(one.tolist() for one in series[:2])]
    else:
        raise InputError(f"{option('weight')} needs a frame with columns such as from and to")
    return replace(_with_objects(instance, origins), format="data frame", cells=None)


def _index_columns(frame: Any) -> tuple[list[list[Any]], list[str]]:
    """The levels of the index and their captions, or nothing if it merely counts the rows."""
    index, names = list(frame.index), list(frame.columns)
    if frame.index.name is None and all(type(label) is int for label in index):
        names_rows = len(index) == len(names) or set(index) <= set(names)
        return ([index], [""]) if names_rows else ([], [])
    levels = [list(frame.index.get_level_values(level)) for level in range(frame.index.nlevels)]
    return levels, list(map(_text, frame.index.names))


def _table(frame: Any, series: list[Any], margin: list[list[Any]], corner: list[str]) -> Table:
    # Text in some columns may have decimal commas, which must not affect the numbers in others.
    number = str if all(one.dtype.kind in "iuf" for one in series) else Stored
    columns = [list(map(_text, labels)) for labels in margin] + [_cells(s, number) for s in series]
    names = list(frame.columns)
    titles = list(map(_text, names))
    if not margin and len(frame) > len(names):
        # In a list, a header of numbers would pass for an arc.
        titles = [f"column {title}" if title.isdigit() else title for title in titles]
    header = [[*corner, *titles]] * bool(margin or names != list(range(len(names))))
    rows = enumerate([*header, *map(list, zip(*columns, strict=True))], start=1)
    return Table([Line(row, cells) for row, cells in rows if any(cells)], ",")


def _corner(frame: Any) -> str:
    """`pivot` names both sides."""
    sides = [str(frame.index.name), str(frame.columns.name)]
    return " \\ ".join(sides) if all(map(leaning, sides)) else _text(frame.index.name)


def _cells(series: Any, number: type[str]) -> list[str]:
    if series.dtype.kind == "f":  # NumPy prints the shortest form of its narrow floats too
        array = series.to_numpy(dtype=getattr(series.dtype, "numpy_dtype", None), na_value=0)
        texts = map(number, array.tolist() if array.itemsize == 8 else array.astype(str))
    else:
        texts = map(str if series.dtype.kind in "iu" else _text, series.tolist())
    return ["" if absent else text for text, absent in zip(texts, series.isna(), strict=True)]


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip()
    try:
        return "" if value is None else Stored(value)
    except ValueError:
        raise InputError(f"the frame holds {shown(value)}") from None


def _with_objects(instance: Instance, origins: list[list[Any]]) -> Instance:
    """The first of `origins` that spells a label gives its object."""
    wanted = set(instance.graph.labels)
    objects: dict[str, Any] = {}
    for values in origins:
        for value in values if len(objects) < len(wanted) else ():
            text = _text(value)
            text = text if text in wanted else text.removesuffix(".0")
            if text in wanted and text not in objects:
                objects[text] = value
    labels = zip(instance.graph.labels, instance.labels, strict=True)
    return relabelled(instance, [objects.get(text, label) for text, label in labels])
