"""Columns that say in which directions a line of an edge list holds, and at what cost."""

import re
from collections.abc import Iterator, Sequence

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.names import words_of
from atsp_verified.readers.basics.numbers import is_missing, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.cells import Table

_Arc = tuple[int, int, int | None]

_BACK, _FORTH = {"reverse", "rev", "back", "backward"}, {"forward", "fwd"}
# What a cell can say about its line: 1 for this way only, -1 for the other way only, 0 for both.
_WAYS = {"both": 0, "twoway": 0, "oneway": 1, "forward": 1, "backward": -1, "reverse": -1}
_WAYS |= {"undirected": 0, "mutual": 0, "directed": 1}  # as Gephi writes them
_YES, _NO = ("yes", "y", "true", "1"), ("no", "n", "false", "0", "")
_ONE_WAY = _WAYS | dict.fromkeys(_YES, 1) | dict.fromkeys((*_NO, "unknown"), 0) | {"-1": -1}
_ONE_WAY |= {"reversed": -1}  # as osm2pgrouting writes it
_TWO_WAY = _WAYS | dict.fromkeys(_YES, 0) | dict.fromkeys(_NO, 1)
_WAY_COLUMNS = dict.fromkeys(["oneway", "directed"], _ONE_WAY)
_WAY_COLUMNS |= dict.fromkeys(["twoway", "bidirectional", "bothways", "undirected"], _TWO_WAY)


def _words(name: str) -> list[str]:
    """pgRouting's manual shortens reverse_cost to rcost."""
    return words_of(re.sub(r"(?i)^r_?(?=cost)", "reverse ", name))


def is_backward(name: str) -> bool:
    return not _BACK.isdisjoint(_words(name))


def back_column(names: Sequence[str], column: int, backs: list[int], has_ways: bool) -> int | None:
    """The costs of the way back. 'reverse_cost' and 'cost' have the same subject."""
    subjects = [[word for word in _words(name) if word not in _BACK | _FORTH] for name in names]
    twins = [c for c in backs if subjects[c] in ([], subjects[column])]
    measured = [
        (a, names[b])
        for b in backs
        for a, s in zip(names, subjects, strict=True)
        if s == subjects[b] and a != names[b]
    ]
    if measured and not (twins or has_ways):
        forth, back = measured[0]
        raise InputError(
            f"the columns {listed((forth, back))} give each line a cost in both directions, but "
            f"{shown(names[column])} has only one; say {option('weight', forth)}, "
            f"or remove the column {shown(back)}"
        )
    return twins[0] if twins else None


def _joined(text: str) -> str:
    return "".join(words_of(text)).removeprefix("is")


def _ways(table: Table, name: str, column: int) -> list[int | None]:
    meanings = _WAY_COLUMNS.get(_joined(name), _WAYS)
    cells = [line.cell(column) for line in table.lines]
    texts = {
        c: "" if is_missing(c) else re.sub(r"(?<=.)[-_ ]|\.0$", "", c.casefold()) for c in {*cells}
    }
    return [meanings.get(texts[cell]) for cell in cells]


def way_columns(table: Table, names: Sequence[str], ends: Sequence[int]) -> list[int]:
    """Those that are understood come first. A 'direction' could also be north or south."""
    found = [
        column
        for column, name in enumerate(names)
        if column not in ends
        and (
            _joined(name) in _WAY_COLUMNS
            or (
                _joined(name) in ("direction", "dir", "type", "way")
                and 0 in _ways(table, name, column)
            )
        )
    ]
    return sorted(found, key=lambda c: len(found) > 1 and None in _ways(table, names[c], c))


def along_their_ways(
    table: Table, names: Sequence[str], arcs: list[_Arc], column: int, reading: Reading
) -> Iterator[_Arc]:
    """OSMnx lists a two-way road twice, with a cost for each direction; most tools list it once."""
    ways, titles = _ways(table, names[column], column), list(map(_joined, names))
    junction = titles.index("junction") if "junction" in titles else -1
    street = titles.index("wayid") if "wayid" in titles else -1
    for i, line in enumerate(table.lines if junction >= 0 else ()):
        if line.cell(junction).casefold() in ("roundabout", "circular") and is_missing(
            line.cell(column)
        ):
            ways[i] = 1  # OpenStreetMap leaves that unsaid
    keys = [(*arc[:2], line.cell(street)) for arc, line in zip(arcs, table.lines, strict=True)]
    two_way = {key: arc[2] for key, arc, way in zip(keys, arcs, ways, strict=True) if not way}
    unequal = 0
    for line, (tail, head, cost), way in zip(table.lines, arcs, ways, strict=True):
        listed_twice = (opposite := (head, tail, line.cell(street))) in two_way
        if way is None and not listed_twice:
            known = listed(filter(None, _WAY_COLUMNS.get(titles[column], _WAYS)))
            raise InputError(
                f"{table.place(line)}: {shown(line.cell(column))} in the column "
                f"{shown(names[column])} is not understood; write one of {known}"
            )
        unequal += not way and listed_twice and two_way[opposite] != cost
        if way != -1:
            yield tail, head, cost
        if way == -1 or (way == 0 and not listed_twice):
            yield head, tail, cost
    if unequal:
        reading.notes.append(
            f"{unequal} two-way lines have an opposite at another cost, and are read as roads that "
            "are listed twice; a column way_id tells parallel roads apart"
        )
