"""Which two columns of a table hold the ends of its arcs, and which of them holds the tails?

The ends are the columns that draw on the same labels. Their names then give the direction.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.names import (
    column_called,
    direction,
    end_columns,
    is_coordinate_name,
    is_cost_name,
    leaning,
    named,
)
from atsp_verified.readers.basics.numbers import is_missing, listed
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.arbiter import Evidence
from atsp_verified.readers.tables.cells import Line, rough
from atsp_verified.readers.tables.coordinates import axes_in

Pair = tuple[int, int]

_MAX_COLUMNS = 60


class Ends(NamedTuple):
    tail: int
    head: int
    evidence: Evidence
    fit: float = 0
    doubt: str = ""  # about the direction


class Columns:
    """The columns of the lines under a header. A table without a header has empty names."""

    def __init__(self, names: Sequence[str], lines: Sequence[Line]) -> None:
        self.names, self.lines = names, lines
        self._labels: dict[int, set[str]] = {}

    def labels(self, column: int) -> set[str]:
        if column not in self._labels:
            cells = {cells[column] for _, cells in self.lines if column < len(cells)}
            self._labels[column] = {cell.removesuffix(".0") for cell in cells if cell}
        return self._labels[column]

    def arcs(self, pair: Pair) -> list[tuple[str, str]]:
        return [(line.cell(pair[0]), line.cell(pair[1])) for line in self.lines[:5000]]

    def overlap(self, pair: Pair) -> float:
        """The share of their labels that two columns have in common."""
        first, second = map(self.labels, pair)
        return len(first & second) / max(len(first | second), 1)

    def score(self, pair: Pair) -> float:
        """1 for two columns with the same labels that list no arc twice, and few self-loops."""
        every = self.arcs(pair)
        arcs = [arc for arc in every if arc[0] != arc[1]]
        return self.overlap(pair) * len(set(arcs)) / max(len(arcs), len(every) / 2)

    def pairs(self, weight: str | None = None) -> list[Pair]:
        """All that could be the ends, to judge by their names."""
        usable = [
            column
            for column, name in enumerate(self.names[:_MAX_COLUMNS])
            if not (is_cost_name(name) or is_coordinate_name(name))
            and not (weight and (weight == str(column + 1) or named([name], weight) == 0))
        ]
        return list(combinations(usable, 2))

    def hold_arcs(self) -> bool:
        pairs = self.pairs() if len(self.names) <= _MAX_COLUMNS else []
        return any(self.overlap(pair) >= 0.5 and self.score(pair) >= 0.5 for pair in pairs)

    def called(self, column: int) -> str:
        return self.names[column] or str(column + 1)


def possible_ends(columns: Columns, reading: Reading, asked: bool) -> Iterator[Ends]:
    """`asked` is the user's word that the table lists arcs."""
    names = columns.names
    if reading.names_ends:
        yield from _chosen(columns, reading)
        return
    has_cost = any(map(is_cost_name, names[:_MAX_COLUMNS]))
    pairs = columns.pairs(reading.weight) if len(names) <= _MAX_COLUMNS else []
    joined = False
    for tail, head, weight in _captioned(columns, pairs):
        overlap = columns.overlap((tail, head))
        evidence = Evidence.CAPTIONS if overlap or has_cost else Evidence.SHARED_LABELS
        fit = weight * columns.score((tail, head))
        if axes_in(names) and not has_cost and fit < 1.8:  # they may be a place's opening hours
            evidence, fit = evidence if weight > 1 else Evidence.SHARED_LABELS, 0
        yield Ends(tail, head, evidence, fit)
        joined |= overlap > 0
    if joined or (len(names) == 2 and end_columns(names)):
        return
    usual = (1, 2) if len(names) > 2 and not names[0] and names[1] else (0, 1)  # after a counter
    usual = pairs[0] if len(pairs) == 1 and has_cost else usual
    leads = usual == (0, 1) or not names[0]
    repeats = len(columns.labels(usual[0])) < len(columns.lines)
    if columns.overlap(usual) >= 0.5 and (repeats or len(names) < 4) and usual in (*pairs, (0, 1)):
        pairs = []
    least = 0.5 if len(names) > 3 or any(names) else 0.9
    others = [p for p in pairs if p != usual and columns.overlap(p) >= least]
    others = [p for p in others if len(columns.labels(p[1])) > 2 or len(names) > 3]
    possible = len(names) < 4 or not any(names) or reading.two_way or columns.overlap(usual)
    for pair in [usual] * bool(possible and not end_columns(names)) + others:
        evidence = _by_content(columns, pair, asked)
        fit = columns.score(pair)
        if has_cost and (len(names) == 3 or fit > (0.9 if axes_in(names) else 0.25)):
            evidence = Evidence.CAPTIONS
        elif len(names) > 3 and any(names) and evidence == Evidence.FITS:
            evidence = Evidence.NONE  # any table with a header would do as well
        counted = not any(names) and pair == (1, 2) and len(names) > 3
        tail, head, doubt = _directed(columns, pair, (pair == usual and leads) or counted, reading)
        if not (asked or reading.two_way) and _lead_nowhere(columns, pair):
            doubt = (
                f"the columns {listed(map(columns.called, pair))} share no label, so they seem not "
                f"to hold the ends of arcs; if they do, say {option('format', 'edges')}"
            )
        yield Ends(tail, head, evidence, fit, doubt)


def _lead_nowhere(columns: Columns, pair: Pair) -> bool:
    """Each line of another kind of list has a name of its own, and numbers beside it."""
    tails, heads = map(columns.labels, pair)
    is_list = 2 < len(columns.lines) == len(tails) < 2 * len(heads) and tails.isdisjoint(heads)
    captioned = direction(*(columns.names[column] for column in pair))
    return is_list and not captioned and sum(not any(map(str.isdigit, h)) for h in heads) < 2


def _chosen(columns: Columns, reading: Reading) -> Iterator[Ends]:
    tail, head = (
        None if name is None else column_called(columns.names, str(name), keyword)
        for name, keyword in ((reading.tail, "tail"), (reading.head, "head"))
    )
    if tail == head:
        raise InputError(f"{option('tail')} and {option('head')} name the same column")
    for other in range(min(len(columns.names), 1 if None not in (tail, head) else _MAX_COLUMNS)):
        pair = other if tail is None else tail, other if head is None else head
        if pair[0] != pair[1]:
            likely = None not in (tail, head) or not is_cost_name(columns.names[other])
            yield Ends(*pair, Evidence.CAPTIONS if likely else Evidence.FITS, columns.score(pair))


def _captioned(columns: Columns, pairs: list[Pair]) -> Iterator[tuple[int, int, int]]:
    """The pairs whose names are opposites. One such as from and to weighs twice."""
    names, plain = columns.names, end_columns(columns.names)
    taken = [plain] if plain else []
    if plain:
        yield *plain, 2
    for a, b in pairs:
        # A name that leans says nothing of the other: `from` may stand beside `remark`.
        opposed = leaning(names[a]) == -leaning(names[b]) and direction(names[a], names[b])
        pair = (a, b) if opposed == 1 else (b, a)
        if not opposed or not (columns.overlap(pair) or len(names) < 4):
            continue
        # An id and a name for each end describe the same arcs.
        if not any(set(pair) & set(x) or _are_twins(columns, x, pair) for x in taken):
            taken.append(pair)
            yield *pair, 1


def _are_twins(columns: Columns, first: Pair, second: Pair) -> bool:
    ends = ([end for arc in columns.arcs(pair) for end in arc] for pair in (first, second))
    matched = set(zip(*ends, strict=True))
    return len(matched) == len({a for a, _ in matched}) == len({b for _, b in matched})


def _by_content(columns: Columns, pair: Pair, asked: bool) -> Evidence:
    arcs = columns.arcs(pair)
    ends = {end for arc in arcs[:4] for end in arc}
    if len(arcs) < 5 and not asked and any(is_missing(e) or (rough(e) or 0) % 1 for e in ends):
        return Evidence.NONE
    overlap = columns.overlap(pair)
    if overlap == 1 and len(columns.names) > 2 and all(tail != head for tail, head in arcs):
        return Evidence.SHAPE
    return Evidence.SHARED_LABELS if overlap >= 0.5 else Evidence.FITS


def _directed(columns: Columns, pair: Pair, leads: bool, reading: Reading) -> tuple[int, int, str]:
    """Without a word from the names, only a table's leading columns are read from left to right."""
    left, right = pair
    sign = direction(columns.names[left], columns.names[right])
    if sign or (sign == 0 and leads):
        return (right, left, "") if sign == -1 else (left, right, "")
    arcs = {(line.cell(left), line.cell(right)) for line in columns.lines if reading.two_way}
    if arcs and not any((w, v) in arcs for v, w in arcs if v != w):
        return left, right, ""
    a, b = map(columns.called, pair)
    ways = (f"{option('tail', v)} {option('head', w)}" for v, w in ((a, b), (b, a)))
    doubt = f"the arcs join the columns {listed((a, b))}, but in which direction?"
    return left, right, f"{doubt} Say {', or '.join(ways)}"
