"""The arcs in a table with one on each line, once its header and margins are known."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

from atsp_verified.errors import InputError, option
from atsp_verified.model.cell_text import label_in_csv
from atsp_verified.model.instance import Instance, ScaledRow, from_arcs
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import (
    cost_column,
    end_columns,
    named,
    names_coordinates,
)
from atsp_verified.readers.basics.numbers import coordinate, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.units import in_minutes
from atsp_verified.readers.tables.cells import Table, block_name
from atsp_verified.readers.tables.directions import (
    along_their_ways,
    back_column,
    is_backward,
    way_columns,
)
from atsp_verified.readers.tables.ends import Pair
from atsp_verified.readers.tables.totals import summary_kinds


def read_arcs(
    table: Table, names: Sequence[str], ends: Pair, reading: Reading, margin: int
) -> Instance:
    """`names` has one for each column, perhaps empty. `margin` columns stood before the first."""
    ways = way_columns(table, names, ends)
    column, back = _cost_columns(table, names, ends, ways, reading)
    way = ways[0] if ways and back is None else None
    if reading.two_way and (says := way if back is None else back) is not None:
        raise InputError(
            f"the column {shown(names[says])} says which lines hold both ways; "
            f"leave out {option('two_way', True)}, or remove the column"
        )
    _account_for(names, ends, column, back, way, reading)
    if column is not None:
        table = _without_total(table, ends, column, reading)
    tail, head = ends
    written = [(line.cell(tail), line.cell(head)) for line in table.lines]
    labels, positions = _vertices(written, reading)
    if "" in positions:
        line = next(x for x, pair in zip(table.lines, written, strict=True) if "" in pair)
        raise InputError(f"{table.place(line)}: an end of the arc has no name")
    if list(names) == ["from", "to", "cost"]:  # as we write an instance, safe for spreadsheets
        texts = [label_in_csv(str(label)) if "'" in str(label) else label for label in labels]
        labels = texts if len(set(texts)) == len(labels) else labels
    pairs = [(positions[tail], positions[head]) for tail, head in written]
    denominator, costs = _costs(table, pairs, [c for c in (column, back) if c is not None], reading)
    if back is not None:
        pairs += [(head, tail) for tail, head in pairs]
    arcs = [(*pair, cost) for pair, cost in zip(pairs, costs, strict=True)]
    if way is not None:
        arcs = list(along_their_ways(table, names, arcs, way, reading))
    present = ((tail, head, cost) for tail, head, cost in arcs if cost is not None)
    instance = from_arcs(present, labels, "edge list", denominator=denominator)
    cells = None if column is None else block_name(table.lines, [margin + column])
    return replace(instance, cells=cells)


def _without_total(table: Table, ends: Pair, column: int, reading: Reading) -> Table:
    """A last line that joins no vertex of the others, and holds the sum or mean of their costs."""
    *lines, last = table.lines
    named = {last.cell(end) for end in ends}
    if (
        len(lines) < 2
        or len(named - {""}) > 1
        or any(x.cell(e) in named for x in lines for e in ends)
    ):
        return table
    if not summary_kinds([(last.cell(column), [line.cell(column) for line in lines], None)]):
        return table
    table.note_skipped([last], reading)
    return table.of(lines)


def _account_for(
    names: Sequence[str],
    ends: Pair,
    column: int | None,
    back: int | None,
    way: int | None,
    reading: Reading,
) -> None:
    if column is None and names_coordinates(names) and reading.format != "edges":
        raise InputError(
            "these arcs have coordinates, but no costs; add a column of costs, give each place "
            f"once under lat and lon, or say {option('format', 'edges')} for a cost of 1 each"
        )
    reading.settle("format", "edges")
    for keyword, end in zip(("tail", "head"), ends, strict=True):
        reading.settle(keyword, names[end] or None, str(end + 1))
    if column is not None:
        reading.settle("weight", names[column] or None, str(column + 1))
    elif len(names) > 2:
        reading.settle("weight")
    roles = {
        "arcs from": ends[0],
        "to": ends[1],
        "costs from": column,
        "costs of the way back from": back,
        "directions from": way,
    }
    if len(names) > 3 or (any(names) and not end_columns(names)) or way is not None:
        used = (f"{role} {shown(names[c] or c + 1)}" for role, c in roles.items() if c is not None)
        guessed = not end_columns(names) and reading.tail is None and reading.head is None
        remedy = f"; {option('tail')} and {option('head')} name other ends" * guessed
        reading.notes.append(", ".join(used).replace(", to ", " to ", 1) + remedy)
    unused = (name or c + 1 for c, name in enumerate(names) if c not in roles.values())
    reading.note_unused("columns", unused)


def _cost_columns(
    table: Table, names: Sequence[str], ends: Pair, ways: list[int], reading: Reading
) -> tuple[int | None, int | None]:
    """The column of costs, and that of the costs in the opposite direction."""
    if not any(names) and reading.weight is None:
        return next((c for c in range(len(names)) if c not in ends), None), None
    sample = table.lines[:1000] + table.lines[-1000:]
    numeric = [any(re.match(r"\W*\d", line.cell(c)) for line in sample) for c in range(len(names))]
    others = [c for c in range(len(names)) if c not in (*ends, *ways) and numeric[c]]
    if len(others) > 1 and not others[0] and counts_up([line.cell(0) for line in table.lines]):
        numeric[0] = False
    backs = [c for c in others if is_backward(names[c]) and len(others) > 1]
    if reading.weight is not None and named(names, reading.weight) in backs:
        backs = []
    column = cost_column(names, (*ends, *ways, *backs), numeric, reading.weight)
    return column, None if column is None else back_column(names, column, backs, bool(ways))


def _vertices(
    pairs: Sequence[tuple[Hashable, Hashable]], reading: Reading
) -> tuple[list[Hashable], dict[Hashable, int]]:
    """The labels in order of appearance, and the position for each way that one is written."""
    written = list(map(str, dict.fromkeys(end for pair in pairs for end in pair)))
    labels: list[str] = []
    by_form: dict[str, int] = {}
    positions: dict[Hashable, int] = {}
    for name, label in zip(written, _without_fractions(written), strict=True):
        positions[name] = by_form.setdefault(unicodedata.normalize("NFC", label), len(labels))
        if positions[name] == len(labels):
            labels.append(label)
    cases = Counter(map(str.casefold, labels))
    if len(cases) < len(labels):
        alike = listed(label for label in labels if cases[label.casefold()] > 1)
        reading.notes.append(f"names that differ only in case are different vertices: {alike}")
    return list(labels), positions


def _without_fractions(names: list[str]) -> list[str]:
    """NumPy and pandas write vertex 7 as 7.0 or 7.000e+00 once a table holds decimals."""
    plain = []
    for name in names:
        value = coordinate(name) if "." in name or "+" in name else None
        if not name.isdigit() and (value is None or value.denominator != 1):
            return names
        plain.append(name if value is None else str(value))
    return plain


def _costs(table: Table, pairs: list[Pair], columns: list[int], reading: Reading) -> ScaledRow:
    """The costs in each of `columns`, one column after the other."""
    lines = table.lines * len(columns)
    if not columns:
        reading.notes.append("there is no column of costs, so every arc costs 1")
        return ScaledRow(1, [1] * len(pairs))
    cells: list[str] = []
    loops = []
    for column in columns:
        for line, (tail, head) in zip(table.lines, pairs, strict=True):
            if tail == head:  # like a diagonal, a self-loop may hold anything
                loops.append(len(cells))
                cells.append("0")
            elif column < len(line.cells):
                cells.append(line.cells[column])
            elif len(line.cells) == 2:
                cells.append("1")
            else:
                raise InputError(f"{table.place(line)}: there is no column {column + 1}")
    if len(columns) == 2:  # as in pgRouting, a negative cost closes that direction
        cells = ["" if re.match(r"-[0.,]*[1-9]", cell) else cell for cell in cells]
    (cells,) = in_minutes([cells])
    numbered = ((line.number, [cell]) for line, cell in zip(lines, cells, strict=True))
    settle_decimal_mark(numbered, reading, table.delimiter)
    costs = reading.costs(cells, lambda position: table.place(lines[position]), loops)
    if short := [line.number for line in table.lines if len(line.cells) <= columns[0]]:
        reading.notes.append(f"no cost given, so read as cost 1: line {listed(short)}")
    if len(cells) > 2 and not any(cells):
        raise InputError(f"column {columns[0] + 1}, which should hold the costs, is empty")
    if missing := costs.cells.count(None):
        reading.notes.append(f"number of costs that mark a missing arc: {missing}")
    return costs
