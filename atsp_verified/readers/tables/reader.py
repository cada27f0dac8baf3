"""From a table to an instance: the user's choice if there is one, and else the arbiter's."""

import re
from collections.abc import Iterator

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.arbiter import Evidence, Proposal, alternatives, choose
from atsp_verified.readers.tables.arc_layouts import propose_arcs
from atsp_verified.readers.tables.cells import Classes, Table
from atsp_verified.readers.tables.matrix_layouts import propose_matrices
from atsp_verified.readers.tables.places import propose_places
from atsp_verified.readers.tables.squares import chosen_square

_NAMED = {None: None, "matrix": None, "bare-matrix": False, "named-matrix": True}
_HINTS = dict.fromkeys(("matrix", "mat"), "matrix")
_HINTS |= dict.fromkeys(("edges", "edgelist", "arcs"), "edges")

TABLE_FORMATS = ("matrix", "bare-matrix", "named-matrix", "edges", "places")


def read_table(table: Table, reading: Reading, format: str | None, name: str = "") -> Instance:
    """`name` is that of the file, in lower case."""
    if not table.lines:
        raise InputError("there is no data")
    if reading.cells is not None:
        if format not in _NAMED:
            raise InputError(f"{option('cells')} is for a matrix, not {option('format', format)}")
        return chosen_square(table, reading.cells, named=format != "bare-matrix").read(reading)
    classes = Classes(table, reading)
    if not (proposals := list(_proposals(table, classes, reading, format))):
        raise InputError(
            f"found no {format or 'matrix, list of arcs or list of places'} in the table; name a "
            f"matrix's costs with {option('cells')}, or the columns of arcs with "
            f"{option('tail')}, {option('head')} and {option('weight')}"
        )
    hinted = {_HINTS.get(word, "") for word in re.findall("[a-z]+", name)}
    best = choose(proposals, reading, {"edges"} if reading.weight else hinted)
    rivals = [
        other
        for other in proposals
        if other is not best and other.left_over == best.left_over and other.evidence
    ]
    if rivals and best.evidence < Evidence.SAME_NAMES and _has_no_words(table, classes):
        reading.notes.append("read as {}, not {}".format(*alternatives([best, rivals[0]])))
    return best.build(reading)


def _proposals(
    table: Table, classes: Classes, reading: Reading, format: str | None
) -> Iterator[Proposal]:
    names_ends = reading.names_ends
    if format in _NAMED:
        for proposal in propose_matrices(table, classes, _NAMED[format], format is not None):
            # Of a matrix, the named ends would be two vertices, and their costs pass for labels.
            if format or not names_ends or proposal.evidence == Evidence.SAME_NAMES:
                yield proposal
    if format in (None, "edges"):
        yield from propose_arcs(table, classes, reading, format is not None)
    if format == "places" or (format is None and not names_ends):
        yield from propose_places(table, classes, format is not None)


def _has_no_words(table: Table, classes: Classes) -> bool:
    return not any(classes.is_word(cell) for line in table.lines[-9:] for cell in line.cells[:9])
