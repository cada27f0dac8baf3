"""The arcs in a table with one on each line, once its header and margins are known."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance, ScaledRow, from_arcs
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import cost_column, end_columns, named, words_of
from atsp_verified.readers.basics.numbers import coordinate, is_missing, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.delimited import Table
from atsp_verified.readers.tables.ends import Columns, Pair, find_ends
from atsp_verified.readers.tables.margins import note_skipped
from atsp_verified.readers.tables.totals import summary_kinds

_BACK, _FORTH = {"reverse", "rev", "back", "backward"}, {"forward", "fwd"}
# What a cell can say about its line: 1 for this way only, -1 for the other way only, 0 for both.
_WAYS = {"both": 0, "twoway": 0, "oneway": 1, "forward": 1, "backward": -1, "reverse": -1}
_WAYS |= {"undirected": 0, "mutual": 0, "directed": 1}  # as Gephi writes them
_YES, _NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0")
_WAY_COLUMNS = {
    "oneway": _WAYS | dict.fromkeys(_YES, 1) | dict.fromkeys((*_NO, ""), 0) | {"-1": -1},
    "twoway": _WAYS | dict.fromkeys(_YES, 0) | dict.fromkeys((*_NO, ""), 1),
}
_WAY_COLUMNS |= {"directed": _WAY_COLUMNS["oneway"], "bidirectional": _WAY_COLUMNS["twoway"]}
_WAY_COLUMNS |= dict.fromkeys(["bothways", "undirected"], _WAY_COLUMNS["twoway"])


def read_arcs(
    table: Table,
    names: Sequence[str],
    reading: Reading,
    objects: Sequence[Sequence[Hashable]] | None = None,
) -> Instance:
    """`names` has one for each column, perhaps empty. A data frame gives its own `objects` too."""
    ends = find_ends(Columns(names, table.lines), reading)
    ways = [c for c in range(len(names)) if c not in ends and _is_way_column(table, names[c], c)]
    column, back = _cost_columns(table, names, ends, ways, reading)
    way = ways[0] if ways and back is None else None
    if reading.two_way and (says := way if back is None else back) is not None:
        raise InputError(
            f"the column {shown(names[says])} says which lines hold both ways; "
            "leave out --two-way, or remove the column"
        )
    _account_for(names, ends, column, back, way, reading)
    if column is not None and not objects:
        table = _without_total(table, ends, column, reading)
    for line in table.lines:
        if not (line.cell(ends[0]) and line.cell(ends[1])):
            raise InputError(f"{table.place(line)}: an end of the arc has no name")
    if objects:
        written = list(zip(objects[ends[0]], objects[ends[1]], strict=True))
        labels = list(dict.fromkeys(end for pair in written for end in pair))
        positions = {label: position for position, label in enumerate(labels)}
    else:
        written = [(line.cells[ends[0]], line.cells[ends[1]]) for line in table.lines]
        labels, positions = _vertices(written, reading)
    pairs = [(positions[tail], positions[head]) for tail, head in written]
    denominator, costs = _costs(table, pairs, [c for c in (column, back) if c is not None], reading)
    if back is not None:
        pairs += [(head, tail) for tail, head in pairs]
    arcs = [(*pair, cost) for pair, cost in zip(pairs, costs, strict=True)]
    if way is not None:
        arcs = list(_along_their_ways(table, arcs, names[way], way))
    present = ((tail, head, cost) for tail, head, cost in arcs if cost is not None)
    return from_arcs(present, labels, "edge list", denominator=denominator)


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
    note_skipped(table, [last], reading)
    return Table(lines, table.delimiter)


def _account_for(
    names: Sequence[str],
    ends: Pair,
    column: int | None,
    back: int | None,
    way: int | None,
    reading: Reading,
) -> None:
    reading.settle("format", "edges")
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
        remedy = "; --from and --to name other ends" * guessed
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
    backs = [c for c in others if _BACK.intersection(words_of(names[c])) and len(others) > 1]
    if reading.weight is not None and named(names, reading.weight) in backs:
        backs = []
    column = cost_column(names, (*ends, *ways, *backs), numeric, reading.weight)
    if column is None or not backs:
        return column, None
    twins = [c for c in backs if _subject(names[c]) in ([], _subject(names[column]))]
    if not twins and not ways and (measured := _measured_both_ways(names, backs)):
        raise InputError(
            f"the columns {listed(measured)} give each line a cost in both directions, but "
            f"{shown(names[column])} has only one; say --weight {shown(measured[0])}, "
            f"or remove the column {shown(measured[1])}"
        )
    return column, twins[0] if twins else None


def _subject(name: str) -> list[str]:
    """'reverse_cost' and 'cost' have the same."""
    return [word for word in words_of(name) if word not in _BACK | _FORTH]


def _measured_both_ways(names: Sequence[str], backs: list[int]) -> tuple[str, str] | None:
    twins = ((a, names[b]) for b in backs for a in names if _subject(a) == _subject(names[b]))
    return next((twin for twin in twins if twin[0] != twin[1]), None)


def _joined(text: str) -> str:
    return "".join(words_of(text)).removeprefix("is")


def _way_text(cell: str) -> str:
    return "" if is_missing(cell) else re.sub(r"(?<=.)[-_ ]|\.0$", "", cell.casefold())


def _is_way_column(table: Table, name: str, column: int) -> bool:
    """Under another name, its values must tell: a 'direction' could be north or south."""
    if _joined(name) in _WAY_COLUMNS:
        return True
    if _joined(name) not in ("direction", "dir", "type", "way"):
        return False
    return any(_WAYS.get(_way_text(line.cell(column))) == 0 for line in table.lines)


def _along_their_ways(
    table: Table, arcs: list[tuple[int, int, int | None]], name: str, column: int
) -> Iterator[tuple[int, int, int | None]]:
    """OSMnx lists a two-way road twice, with a cost for each direction; most tools list it once."""
    meanings = _WAY_COLUMNS.get(_joined(name), _WAYS)
    ways = [meanings.get(_way_text(line.cell(column))) for line in table.lines]
    two_way = {arc[:2] for arc, way in zip(arcs, ways, strict=True) if not way}
    for line, (tail, head, cost), way in zip(table.lines, arcs, ways, strict=True):
        listed_twice = (head, tail) in two_way
        if way is None and not listed_twice:
            raise InputError(
                f"{table.place(line)}: {shown(line.cell(column))} in the column {shown(name)} "
                f"is not understood; write one of {listed(filter(None, meanings))}"
            )
        if way != -1:
            yield tail, head, cost
        if way == -1 or (way == 0 and not listed_twice):
            yield head, tail, cost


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
