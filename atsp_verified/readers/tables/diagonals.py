"""What the diagonal of a square block says: whether it is a matrix, and where its margins are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from atsp_verified.readers.basics.matrices import name_key
from atsp_verified.readers.basics.numbers import is_missing
from atsp_verified.readers.tables.cells import Classes, Line, rough
from atsp_verified.readers.tables.leftovers import is_margin
from atsp_verified.readers.tables.squares import Square
from atsp_verified.readers.tables.totals import is_mean, is_total

MAX_MARGINS = 3  # rows and columns of sums or means


def _own_columns(square: Square) -> Sequence[int]:
    """For each row: the column with its name, or else the one in its position."""
    if square.row_names and square.header and square.row_names != square.column_names:
        called = dict(zip(map(name_key, square.column_names), square.columns, strict=True))
        if sorted(called) == sorted(map(name_key, square.row_names)):
            return [called[name_key(name)] for name in square.row_names]
    return square.columns


def diagonal_of(square: Square) -> list[str]:
    return list(map(Line.cell, square.lines, _own_columns(square)))


def edge_cells(square: Square) -> list[str]:
    """A large block is judged by its corners."""
    size = len(square.lines)
    some = {*range(size)[:8], *range(size)[-8:]}
    return [square.lines[i].cell(square.columns[j]) for i in some for j in some if i != j]


def fit_of(square: Square, classes: Classes) -> float:
    """1 for a diagonal of equal fillers, a half for mixed fillers, and 0 for costs."""
    named = square.row_names and square.header
    if not named and len(set(map(Line.cell, square.lines[:9], square.columns))) > 4:
        return 0
    cells = set(diagonal_of(square))
    if len(cells) > 4:
        return 0
    values = {rough(cell) for cell in cells if not is_missing(cell)}
    if values <= {0, -1}:
        alike = len(cells) == 1 or (len(values) == 1 and all(map(classes.is_number, cells)))
        return 1 if alike else 0.5
    if len(cells) > 1:
        return 0
    filler, others = values.pop(), edge_cells(square)
    if filler is None or (len(square.lines) > 2 and cells.isdisjoint(others)):
        return 1
    return float(all(filler > (rough(cell) or 0) for cell in others))


def without_margins(square: Square) -> Iterator[tuple[Square, bool]]:
    """Each with whether what it leaves out adds up. Equal costs are their own mean by chance."""
    size, own = len(square.lines), _own_columns(square)
    if size < 3 or square.lacks_diagonal:
        return
    diagonal = [rough(cell) or 0 for cell in diagonal_of(square)]
    filler, count = Counter(diagonal).most_common(1)[0]
    odd = [i for i, value in enumerate(diagonal) if value != filler]
    stands_out = count > 1 and 0 < len(odd) <= MAX_MARGINS
    for suspects in [odd] if stands_out else [[size - 1], [0]]:
        lines, columns = [square.lines[i] for i in suspects], [own[i] for i in suspects]
        kept = [column for column in square.columns if column not in columns]
        rows = [line for i, line in enumerate(square.lines) if i not in suspects]
        smaller = replace(square, lines=rows, columns=kept)
        kinds = [is_margin(smaller, line, None) for line in lines]
        kinds += [is_margin(smaller, None, column) for column in columns if all(kinds)]
        margin = {cell for line in lines for cell in smaller.row(line)}
        margin |= {line.cell(column) for line in rows for column in columns}
        name = square.row_names[suspects[0]] if square.row_names else ""
        named = is_total(name) or is_mean(name)
        blank = not lines[0].cell(columns[0]) and any(diagonal_of(smaller))
        exact = size > 4 and all(k - {"rounded mean"} for k in kinds)
        telling = len(margin) > 3 and (blank or exact)
        yield smaller, all(kinds) and (stands_out or named or telling)


def ends_like_a_margin(square: Square, smaller: Square, classes: Classes) -> bool:
    """Does the diagonal end in a cost, as with medians, or with totals that are out of date?"""
    if smaller.lines != square.lines[:-1] or not fit_of(smaller, classes):
        return False
    row = [rough(cell) or 0 for cell in smaller.row(square.lines[-1])]
    return 0 < min(row) <= (rough(diagonal_of(square)[-1]) or 0) <= 2 * sum(row)
