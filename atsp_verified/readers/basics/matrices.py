"""Square matrices of cells, whatever they came from, and the matching of columns to rows."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache, partial
from itertools import starmap
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.model.instance import (
    Instance,
    Point,
    ScaledRow,
    check_matrix_size,
    from_scaled_rows,
)
from atsp_verified.readers.basics.numbers import coordinate, is_missing, is_number, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.units import without_unit


def not_square(rows: int, columns: int) -> InputError:
    return InputError(
        f"the matrix is not square: expected {rows} columns for {rows} rows, found {columns}"
    )


def check_square(rows: Sequence[Any]) -> None:
    """Check a list of lists."""
    check_matrix_size(len(rows))
    for position, row in enumerate(rows):
        if not isinstance(row, Sequence) or isinstance(row, str | bytes):
            raise InputError(f"row {position}: expected a list of costs, found {shown(row)}")
    if len({len(row) for row in rows}) == 1 and len(rows[0]) != len(rows):
        raise not_square(len(rows), len(rows[0]))
    for position, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(
                f"the matrix is not square: expected {len(rows)} costs in row {position}, "
                f"found {len(row)}"
            )


def look_like_arcs(rows: Sequence[Sequence[Any]]) -> bool:
    """Three triples are a matrix too, unless they join up and have no filler on the diagonal."""
    if len(rows) < 2 or any(len(row) != 3 for row in rows):
        return False
    ends = [(repr(tail), repr(head)) for tail, head, _ in rows]
    joins = all(tail != head for tail, head in ends) and len({v for e in ends for v in e}) <= 3
    return len(rows) != 3 or (joins and not has_filler_diagonal([list(map(str, r)) for r in rows]))


def read_cells(
    rows: Iterable[Sequence[Any]],
    labels: Sequence[Hashable],
    format: str,
    reading: Reading,
    *,
    order: Sequence[int] | None = None,
    places: Sequence[str] | None = None,
    coordinates: Sequence[Point] | None = None,
    turned: bool = False,
) -> Instance:
    """`order` gives the column of each label, and `places` where each row stands in its file."""

    def place(tail: int, head: int) -> str:
        cell = f"row {shown(labels[tail])}, column {shown(labels[head])}"
        return f"{places[tail]} ({cell})" if places else cell

    def scaled(tail: int, row: Sequence[Any]) -> ScaledRow:
        cells = [row[column] for column in order] if order else row
        return reading.costs(cells, partial(place, tail), [tail])

    check_matrix_size(len(labels))
    scaled_rows = (scaled(tail, row) for tail, row in enumerate(rows))
    instance = from_scaled_rows(scaled_rows, labels, format, coordinates)
    return reading.oriented(instance, turned)


def has_filler_diagonal(rows: Sequence[Sequence[str]]) -> bool:
    """Is the diagonal what people put there: nothing, or one zero, mark or large number?"""
    diagonal = {row[i] for i, row in enumerate(rows) if i < len(row) and not is_missing(row[i])}
    values = {coordinate(without_unit(cell), "comma" if "," in cell else None) for cell in diagonal}
    if values <= {0, -1}:
        return True
    if len(diagonal) > 1:
        return False
    if (filler := values.pop()) is None:
        return diagonal.isdisjoint(c for i, r in enumerate(rows) for c in (*r[:i], *r[i + 1 :]))
    return all(filler > (coordinate(cell) or 0) for cell in {*rows[0][1:], *rows[-1][:1]})


def note_diagonal(rows: Sequence[Sequence[Any]], notes: list[str]) -> None:
    """Costs on the diagonal can mean that the rows and the columns are not the same places."""
    diagonal = [row[position] for position, row in enumerate(rows)]
    if all(cell in (0, "0", "", None) for cell in diagonal):
        return
    if not has_filler_diagonal([list(map(str, row[:50])) for row in rows[:50]]):
        notes.append(f"the diagonal is ignored, though it holds {listed(map(str, diagonal))}")


def counts_up(names: Sequence[Hashable]) -> bool:
    """Are these 0, 1, 2, ... or 1, 2, 3, ...?"""
    return any(all(str(name) == str(i) for i, name in enumerate(names, first)) for first in (0, 1))


def match_names(
    rows: Sequence[Hashable],
    columns: Sequence[Hashable],
    notes: list[str],
    cells: Sequence[Sequence[Any]] = (),
    chosen: bool = False,
) -> tuple[Sequence[Hashable], list[int] | None]:
    """The labels, and the column of each if the columns are in another order.

    If the user has `chosen` these cells, a row and its column may have any two names.
    """
    if list(rows) == list(columns):
        return _numbered_apart(rows, notes), None
    check_distinct(rows, "rows")
    check_distinct(columns, "columns")
    keys: tuple[Callable[[Hashable], Hashable], ...] = (lambda name: name, _loosely, name_key)
    for key in keys:
        positions = {key(name): position for position, name in enumerate(columns)}
        if len(positions) == len(rows) and set(map(key, rows)) == set(positions):
            order = [positions[key(name)] for name in rows]
            if order == sorted(order):
                return rows, None
            notes.append("the columns are in another order than the rows, and matched by name")
            return rows, order
    loose_columns = set(map(_loosely, columns))
    strays = [name for name in rows if _loosely(name) not in loose_columns]
    unnamed = counts_up(columns) and (counts_up(rows) or str(columns[0]) == "0")  # as in pandas
    if len(strays) == len(rows) or (strays and unnamed):
        by_zeros = order_by_zeros(cells)
        way = "by the one zero in each row" if by_zeros else "by position"
        notes.append(f"rows and columns have different names, and are matched {way}")
        if counts_up(rows) and not counts_up(columns):
            return [columns[c] for c in by_zeros or range(len(columns))], by_zeros
        return rows, by_zeros
    loose_rows = set(map(_loosely, rows))
    differing = [(_loosely(a), _loosely(b)) for a, b in zip(rows, columns, strict=True)]
    differing = [(a, b) for a, b in differing if a != b]
    if len(differing) == len(strays) and (chosen or all(starmap(_are_alike, differing))):
        notes.append(f"matched by position, as their columns are spelt otherwise: {listed(strays)}")
        return rows, None
    others = [name for name in columns if _loosely(name) not in loose_rows]
    raise InputError(
        f"rows and columns must have the same names; only rows have {listed(strays or rows)}, "
        f"and only columns have {listed(others or columns)}"
    )


def order_by_zeros(cells: Sequence[Sequence[Any]]) -> list[int] | None:
    """The column of each row, if the zeros or blanks of the diagonal stand somewhere else."""

    def is_zero(cell: Any) -> bool:
        if cell is None or (isinstance(cell, str) and is_missing(cell)):
            return True
        return any(coordinate(without_unit(cell), mark) == 0 for mark in ("point", "comma"))

    diagonal = [row[i] for i, row in enumerate(cells)]
    if len(cells) < 3 or len(set(map(str, diagonal))) == 1 or all(map(is_zero, diagonal)):
        return None
    zeros = []
    for row in cells:
        zeros.append([column for column, cell in enumerate(row) if is_zero(cell)])
        if not zeros[-1]:
            return None
    if len({column for found in zeros for column in found}) < len(cells):
        return None
    if any(len(found) > 1 for found in zeros):
        raise InputError(
            "the diagonal holds costs and the zeros stand elsewhere, so the columns seem to be in "
            "another order than the rows; give the rows and the columns the same names"
        )
    return [found[0] for found in zeros]


def _numbered_apart(names: Sequence[Hashable], notes: list[str]) -> Sequence[Hashable]:
    """Rows and columns in the same order need no distinct names: a second Shop is 'Shop (2)'."""
    seen: Counter[Hashable] = Counter()
    labels = []
    for name in names:
        seen[name] += 1
        labels.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    check_distinct(labels, "rows")
    if renamed := [label for label in labels if label not in seen]:
        notes.append(f"vertices with the name of an earlier one are called {listed(renamed)}")
    return labels


def check_distinct(names: Sequence[Hashable], what: str) -> None:
    for name, count in Counter(names).items():
        if name == "":
            raise InputError(f"number {names.index(name) + 1} of the {what} has no name")
        if count > 1:
            raise InputError(f"{count} {what} are named {shown(name)}")


def _loosely(name: Hashable) -> str:
    text = unicodedata.normalize("NFKC", str(name)).casefold()
    return " ".join(text.split()).removesuffix(".0")


@lru_cache(maxsize=2**15)
def name_key(name: Hashable) -> str:
    """The same for the spellings of one name. R turns the column '1st Ave' into 'X1st.Ave'."""
    text = _loosely(name)
    return text if is_number(text) else re.sub(r"^x(?=\d)|[\W_]", "", text) or text


def _are_alike(first: str, second: str) -> bool:
    """Could one be short for the other, or a misspelling? Two numbers are not."""
    short, long = sorted((first[:200], second[:200]), key=len)
    letters = iter(long)
    abbreviates = all(letter in letters for letter in short if letter.isalnum())
    numbers = [re.findall(r"\d+", name) for name in (first, second)]
    similar = abbreviates or SequenceMatcher(None, short, long).ratio() >= 0.5
    return similar and (numbers[0] == numbers[1] or not all(numbers))
