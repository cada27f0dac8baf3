"""Tell the format of a file, and hand it to that format's reader."""

import re

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.json_syntax import looks_like_json
from atsp_verified.readers.basics.numbers import DECIMAL_MARKS, shown
from atsp_verified.readers.basics.options import Marks
from atsp_verified.readers.basics.other_formats import refuse_other_text
from atsp_verified.readers.basics.source import Input, Source, opened
from atsp_verified.readers.formats.dimacs import looks_like_dimacs, read_dimacs
from atsp_verified.readers.formats.graphs import looks_like_networkx_edges, read_networkx_edges
from atsp_verified.readers.formats.json_files import read_json
from atsp_verified.readers.formats.matrix_market import looks_like_matrix_market, read_matrix_market
from atsp_verified.readers.formats.tntp import looks_like_tntp, read_tntp
from atsp_verified.readers.formats.tsplib import read_tsplib
from atsp_verified.readers.formats.tsplib_syntax import looks_like_tsplib
from atsp_verified.readers.lists.positions import with_places
from atsp_verified.readers.tables.delimited import split_table
from atsp_verified.readers.tables.reader import TABLE_FORMATS, read_table

FORMATS = ("tsplib", "dimacs", *TABLE_FORMATS, "json", "graphml", "xlsx", "npy", "tntp", "mtx")

_ONE_SET_OF_COSTS: tuple[str, ...] = ("TSPLIB", "VRPLIB", "DIMACS", "Matrix Market", "NumPy array")
_ONE_SET_OF_COSTS += ("matrix", "matrix in a workbook", "list of places")
_ONE_SET_OF_COSTS += ("list of places in a workbook",)

_COSTS_ALONE = (("json", "matrix"), ("json", "edges"), ("tntp", "edges"))


def read(
    source: Source,
    *,
    format: str | None = None,
    weight: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    tail: str | int | None = None,
    head: str | int | None = None,
    two_way: bool = False,
    no_arc: Marks | None = None,
    largest_part: bool = False,
    places: Source | None = None,
) -> Instance:
    """Read an instance from a file: a matrix, an edge list, a graph or a list of places.

    An option that has no effect on the file is named in the instance's `notes`.

    Parameters
    ----------
    source
        A path, "-" for standard input, or an open file. It may be gzipped.
    format
        "tsplib", "dimacs", "matrix", "named-matrix", "bare-matrix", "edges", "places", "json",
        "graphml", "xlsx", "npy", "tntp" or "mtx". By default the format is detected.
    weight
        The column, attribute or table that holds the costs, where a file has several. A column
        can also be given by its number, counted from 1.
    decimal
        "point" or "comma": the decimal mark, for numbers such as 1,234 that could have either.
    encoding
        The text encoding, if it is not Unicode or Windows-1252.
    sheet
        The name of the sheet to read, if several sheets of a workbook hold an instance.
    cells
        The block of a table that holds the costs of a matrix, as a spreadsheet names it, such as
        "B2:F6". The row above it and the column to its left are the names, if there are any.
    tail, head
        The columns of an edge list, by name or number, that arcs lead from and to. For a matrix,
        tail="columns" says that its arcs lead from the columns to the rows.
    two_way
        If true, a cost that is given in one direction only holds in both. A matrix with one
        triangle full of zeros gets the costs of the other triangle there.
    no_arc
        A value, or a list of values, that marks a missing arc, such as 0, -1 or "x".
    largest_part
        If true, keep only the largest strongly connected part, in which every vertex can reach
        every other. The instance's `left_out` then lists the other vertices.
    places
        A list of places that gives the vertices their coordinates. The costs stay as they are.

    Returns
    -------
    Instance
        The graph with exact costs, ready for `solve`, `certify` and `check`. Its `notes` say
        what was assumed or left out.

    Raises
    ------
    InputError
        If the file cannot be read, or can be read in more than one way. The message names the
        place, or the option that settles the doubt.

    Examples
    --------
    >>> from atsp_verified import read
    >>> read("examples/town.csv")
    <Instance: edge list, 9 vertices, 16 arcs>

    A file with two columns of costs needs `weight`:

    >>> from io import StringIO
    >>> roads = StringIO("from,to,km,minutes\\nMill,Quay,2.5,6\\nQuay,Mill,3,7")
    >>> read(roads, weight="km").labels
    ('Mill', 'Quay')

    References
    ----------
    docs/formats.md describes every format, and how a file with two possible readings is treated.

    G. Reinelt, "TSPLIB: A Traveling Salesman Problem Library", ORSA Journal on Computing 3 (1991),
    376-384, introduces the TSPLIB format.
    """
    if format is not None and format not in FORMATS:
        raise InputError(f"format {shown(format)} is not one of {', '.join(FORMATS)}")
    if decimal is not None and decimal not in DECIMAL_MARKS:
        raise InputError(f"decimal {shown(decimal)} is neither 'point' nor 'comma'")
    weight = None if weight is None else str(weight)
    of_file = {"format": format, "decimal": decimal, "encoding": encoding, "sheet": sheet}
    of_arcs = {"weight": weight, "tail": tail, "head": head, "two_way": two_way, "no_arc": no_arc}
    with opened(source, **of_file, **of_arcs, cells=cells, largest_part=largest_part) as file:
        instance = _read_as(format, file)
        if weight not in (None, "weight") and instance.format in _ONE_SET_OF_COSTS:
            raise InputError(f"{option('weight', weight)} names nothing: there is one set of costs")
        instance = file.finished(instance)
    if places is None:
        return instance
    return with_places(instance, places, decimal=decimal, encoding=encoding)


def _read_as(format: str | None, file: Input) -> Instance:
    if format == "xlsx" or (file.is_workbook and format in (None, *TABLE_FORMATS)):
        from atsp_verified.readers.tables.workbook import read_workbook

        return read_workbook(file, format)
    if file.sheet is not None:
        raise InputError(f"{option('sheet')} needs a workbook, and this is none")
    if format == "npy" or file.data.startswith(b"\x93NUMPY"):
        from atsp_verified.readers.formats.arrays import read_npy

        if format in (None, "npy"):
            file.settle("format", "npy")
        return read_npy(file.data, file)
    if not file.text or file.text.isspace():
        raise InputError("the file is empty")
    detected = _text_format(file)
    if file.cells is not None and detected == "edges":
        detected = None
    if format is None:
        refuse_other_text(file.text)
    elif (detected, format) in _COSTS_ALONE:
        format = detected
    file.settle("format", format or detected)
    match format or detected:
        case "tsplib":
            return read_tsplib(file)
        case "dimacs":
            return read_dimacs(file)
        case "tntp":
            return read_tntp(file)
        case "mtx":
            return read_matrix_market(file)
        case "json":
            return read_json(file)
        case "graphml":
            from atsp_verified.readers.formats.graphml import read_graphml

            return read_graphml(file)
        case "edges" | None if looks_like_networkx_edges(file.text):
            file.settle("format", "edges")
            return read_networkx_edges(file)
        case layout:
            return read_table(split_table(file.text), file, layout, file.name.name)


def _text_format(file: Input) -> str | None:
    """None stands for a table. The content goes first, since names are often wrong."""
    text, suffix = file.text, file.name.suffix
    if re.match(r"\s*<(?:[?!]|[\w:]*graphml|html)", text):
        return "graphml"
    if looks_like_tntp(text):
        return "tntp"
    if looks_like_matrix_market(text):
        return "mtx"
    if looks_like_json(text):
        return "json"
    if looks_like_dimacs(text):
        return "dimacs"
    if looks_like_tsplib(text):
        return "tsplib"
    if suffix == ".json" and text.lstrip()[0] in "[{":
        return "json"
    if suffix == ".gr" and re.search(r"(?m)^a \d+ \d+ \S", text):
        return "dimacs"
    return "edges" if suffix in (".edges", ".edgelist") else None
