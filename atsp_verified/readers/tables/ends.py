"""Which two columns of a table hold the ends of its arcs, and which of them holds the tails?

The ends are the columns that draw on the same labels. Their names then give the direction.
"""

import shlex
from collections.abc import Sequence
from itertools import combinations

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.names import (
    column_called,
    direction,
    end_columns,
    is_coordinate_name,
    is_cost_name,
    leaning,
)
from atsp_verified.readers.basics.numbers import listed
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.tables.delimited import Line

Pair = tuple[int, int]

_MAX_COLUMNS = 60
_NEARLY = 0.9  # two pairs of columns whose scores are this close are two readings


class Columns:
    """The columns of the lines under a header. A table without a header has empty names."""

    def __init__(self, names: Sequence[str], lines: Sequence[Line]) -> None:
        self.names, self.lines = names, lines
        self._labels: dict[int, set[str]] = {}

    def labels(self, column: int) -> set[str]:
        if column not in self._labels:
            cells = {line.cell(column) for line in self.lines}
            self._labels[column] = {cell.removesuffix(".0") for cell in cells if cell}
        return self._labels[column]

    def overlap(self, pair: Pair) -> float:
        """The share of their labels that two columns have in common."""
        first, second = map(self.labels, pair)
        return len(first & second) / max(len(first | second), 1)

    def score(self, pair: Pair) -> float:
        """1 for two columns with the same labels that list no arc twice, and few self-loops."""
        arcs = [(line.cell(pair[0]), line.cell(pair[1])) for line in self.lines]
        arcs = [arc for arc in arcs if arc[0] != arc[1]]
        return self.overlap(pair) * len(set(arcs)) / max(len(arcs), len(self.lines) / 2)

    def pairs(self, excluded: int | None = None) -> list[Pair]:
        """All that could be the ends, to judge by their names."""
        usable = [
            column
            for column, name in enumerate(self.names[:_MAX_COLUMNS])
            if column != excluded and not is_cost_name(name) and not is_coordinate_name(name)
        ]
        return list(combinations(usable, 2))

    def hold_arcs(self) -> bool:
        pairs = self.pairs() if len(self.names) <= _MAX_COLUMNS else []
        return any(self.overlap(pair) >= 0.5 and self.score(pair) >= 0.5 for pair in pairs)

    def called(self, column: int) -> str:
        return self.names[column] or str(column + 1)


def find_ends(columns: Columns, reading: Reading) -> Pair:
    """The columns of tails and of heads."""
    names = columns.names
    tail, head = (
        None if name is None else column_called(names, str(name), flag)
        for name, flag in ((reading.tail, "--from"), (reading.head, "--to"))
    )
    if tail is None and head is None:
        tail, head = _detected(columns, reading)
        _check_joined(columns, (tail, head), reading)
    elif tail is None or head is None:
        known = head if tail is None else tail
        pairs = [pair for pair in combinations(range(len(names)), 2) if known in pair]
        best = _best(columns, [pair for pair in pairs if pair in columns.pairs()] or pairs)
        if len(best) != 1:
            raise InputError("the other end of the arcs is in doubt; give both --from and --to")
        tail, head = best[0] if (best[0][0] == known) == (head is None) else best[0][::-1]
    if tail == head:
        raise InputError("--from and --to name the same column")
    reading.settle("tail", names[tail] or None, str(tail + 1))
    reading.settle("head", names[head] or None, str(head + 1))
    return tail, head


def _check_joined(columns: Columns, pair: Pair, reading: Reading) -> None:
    """Arcs that lead nowhere are more often another kind of table than an instance with no tour."""
    names = [columns.names[column] for column in pair]
    meant = reading.two_way or reading.format == "edges" or end_columns(names) or direction(*names)
    # Each line of a list has a name of its own, and numbers beside it. A star has neither.
    tails, heads = map(columns.labels, pair)
    is_list = 2 < len(columns.lines) == len(tails) < 2 * len(heads)
    numeric = all(any(map(str.isdigit, head)) for head in heads)
    if not meant and is_list and numeric and tails.isdisjoint(heads):
        raise InputError(
            f"the columns {listed(map(columns.called, pair))} share no label, so they seem not to "
            "hold the ends of arcs; name those with --from and --to, or say --format edges"
        )


def _detected(columns: Columns, reading: Reading) -> Pair:
    names = columns.names
    if len(names) == 2:
        return end_columns(names) or _directed(columns, (0, 1), (0, 1), reading)
    if len(names) == 3 and not any(names):  # tail, head and cost, unless the labels disagree
        joined = [pair for pair in ((1, 2), (0, 2)) if columns.overlap(pair) > _NEARLY]
        if not joined or columns.overlap((0, 1)) >= 0.5 or len(columns.labels(2)) < 3:
            return 0, 1
        return _directed(columns, joined[0], (0, 1), reading)
    usual = (1, 2) if any(names) and not names[0] and names[1] else (0, 1)  # after a row counter
    named = end_columns(names)
    pairs = columns.pairs(None if reading.weight is None else _weight(names, reading.weight))
    opposed = [(a, b) for a, b in pairs if abs(leaning(names[a]) - leaning(names[b])) == 2]
    rivals = [pair for pair in opposed if named and not set(pair) & set(named)]
    if (
        named
        and columns.overlap(named)
        and all(columns.score(p) <= 2 * columns.score(named) for p in rivals)
    ):
        return named
    if joined := [pair for pair in opposed if columns.overlap(pair)]:
        joined = _best(columns, joined) if len(joined) > 1 else joined
        # An id and a name for each end describe the same arcs.
        sizes = {len(columns.labels(a) | columns.labels(b)) for a, b in joined}
        best = joined[:1] if len(sizes) == 1 else joined
    else:
        likely = [pair for pair in pairs if pair != usual and columns.overlap(pair) >= 0.5]
        best = _best(columns, likely if named else [usual, *likely])
        if named and not any(columns.score(pair) > _NEARLY for pair in best):
            return named
        repeats = len(columns.labels(usual[0])) < len(columns.lines)
        if usual in best and (repeats or len(names) == 3):
            best = [usual]
    if not best and (opposed or len(names) == 3 or not any(names) or reading.two_way):
        best = opposed or [usual]
    if len(best) != 1:
        found = {column for pair in best for column in pair} or range(len(names))
        choices = listed(map(columns.called, sorted(found)))
        raise InputError(
            f"the ends of the arcs could be any two of the columns {choices}; "
            "name them with --from and --to"
        )
    counted = not any(names) and len(columns.labels(0)) == len(columns.lines)
    return _directed(columns, best[0], (1, 2) if counted and best == [(1, 2)] else usual, reading)


def _weight(names: Sequence[str], weight: str) -> int | None:
    try:
        return column_called(names, weight, "--weight")
    except InputError:
        return None  # `cost_column` has the better message


def _best(columns: Columns, pairs: list[Pair]) -> list[Pair]:
    scores = {pair: columns.score(pair) for pair in pairs}
    top = max(scores.values(), default=0)
    return [pair for pair, score in scores.items() if score > _NEARLY * top]


def _directed(columns: Columns, pair: Pair, usual: Pair, reading: Reading) -> Pair:
    """Without a word from the names, only a table's leading columns are read from left to right."""
    left, right = pair
    sign = direction(columns.names[left], columns.names[right])
    if sign or (sign == 0 and pair == usual):
        return (right, left) if sign == -1 else pair
    arcs = {(line.cell(left), line.cell(right)) for line in columns.lines}
    if reading.two_way and not any((w, v) in arcs for v, w in arcs if v != w):
        return pair
    a, b = (shlex.quote(columns.called(column)) for column in pair)
    raise InputError(
        f"the arcs join the columns {listed(map(columns.called, pair))}, but in which direction? "
        f"Say --from {a} --to {b}, or --from {b} --to {a}"
    )
