"""Which row and which column beside a square block name its vertices?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

from atsp_verified.readers.basics.matrices import counts_up, name_key
from atsp_verified.readers.basics.names import is_generic_name
from atsp_verified.readers.basics.numbers import is_missing, is_number, is_text
from atsp_verified.readers.tables.arbiter import Evidence
from atsp_verified.readers.tables.cells import SPACES, Classes, Line, rough
from atsp_verified.readers.tables.squares import Square

_HEADERS, _LABEL_COLUMNS = 6, 12  # how many of each are tried


def with_same_names(square: Square, above: list[Line], classes: Classes) -> Square | None:
    """With a row and a column that hold the same names, and in words if there are such."""
    found = []
    for header in _headers(square, above):
        for column in _label_columns(square):
            named = replace(square, header=header, label_column=column)
            if not _may_agree(named, classes):
                continue
            rows, worded = list(map(name_key, named.row_names)), classes.are_words(named.row_names)
            has_corner = len(rows) > 2 or not classes.is_number(named.caption(column))
            if sorted(rows) == sorted(map(name_key, named.column_names)):
                found.append((not worded, named))
            elif has_corner and named.names_are_offset:
                found.append((not worded, replace(named, lacks_diagonal=True)))
    return min(found, key=lambda pair: pair[0])[1] if found else None


def _may_agree(named: Square, classes: Classes) -> bool:
    """Words may repeat, as two shops do. Numbers may not, since costs would."""
    top, bottom, left, right = named.lines[0], named.lines[-1], named.columns[0], named.columns[-1]
    known = _keys(tuple(named.row(named.header or top)))
    ends = (name_key(line.cell(named.label_column or 0)) for line in (top, bottom))
    may_be_triangle = is_missing(top.cell(right)) or is_missing(bottom.cell(left))
    if sum(name in known for name in ends) < 2 - may_be_triangle:
        return False  # so a large table is judged by its corners
    names = named.row_names
    if classes.are_words(names):
        return all(names) and len(set(names)) >= min(2, len(names))
    return _distinct(names) and not any(is_missing(n) or n.startswith("-") for n in names)


@lru_cache(maxsize=2 * _HEADERS)
def _keys(names: tuple[str, ...]) -> set[str]:
    return set(map(name_key, names))


def with_any_names(square: Square, above: list[Line], classes: Classes, fillers: bool) -> Square:
    """Words are names. Numbers are if they count, or face words across an empty corner."""
    left = [c for c in _label_columns(square) if c < square.columns[0]]
    columns = [replace(square, label_column=column) for column in left]
    worded = [named for named in columns if classes.are_words(named.row_names)]
    square = max(worded, key=lambda named: _distinct(named.row_names), default=square)
    headers = [replace(square, header=header) for header in _headers(square, above)]
    worded = [named for named in headers if classes.are_words(named.column_names)]
    square = max(worded, key=lambda named: _distinct(named.column_names), default=square)
    if not square.header and headers and fillers and counts_up(headers[0].column_names):
        square = replace(square, header=headers[0].header)
    if not square.row_names and left:
        named = replace(square, label_column=left[-1])
        if _are_names(named.row_names, named, bool(square.header), fillers):
            square = named
    if not square.header and headers:
        named = replace(square, header=headers[0].header)
        if _are_names(named.column_names, named, bool(square.row_names), fillers):
            square = named
    return square


def _are_names(numbers: list[str], named: Square, faces_names: bool, fillers: bool) -> bool:
    corner = named.caption(named.label_column)
    if faces_names and (counts_up(numbers) or not corner or is_generic_name(corner)):
        return _distinct(numbers)
    codes = len(numbers[0]) > 2 and len(numbers) > 2 and are_codes(numbers, named)
    after_a_depot = is_text(numbers[0]) and len(numbers) > 2 and counts_up(numbers[1:])
    return fillers and (counts_up(numbers) or codes or after_a_depot)


def _headers(square: Square, above: list[Line]) -> Iterator[Line]:
    """The nearest first. One that lacks its corner, as R writes it, is moved over its columns."""
    last = square.columns[-1]
    width = max(len(line.cells) for line in square.lines[-2:])
    for line in reversed(above[-_HEADERS:]):
        if square.table.delimiter == SPACES and line.extent > max(width, last + 1):
            continue  # a title
        lacks_corner = line.cells[0] and line.extent + square.columns[0] in range(
            last + 1, width + 1
        )
        for shift in dict.fromkeys((0, square.columns[0] if lacks_corner else 0)):
            header = Line(line.number, [""] * shift + line.cells) if shift else line
            if header.cell(last) and 4 * square.row(header).count("") <= len(square.columns):
                yield header


def _label_columns(square: Square) -> list[int]:
    width = max(len(line.cells) for line in square.lines[:2])
    others = [*range(square.columns[0]), *range(square.columns[-1] + 1, width)]
    return [c for c in others if any(line.cell(c) for line in square.lines[:2])][:_LABEL_COLUMNS]


def _distinct(names: Sequence[str]) -> bool:
    return all(names) and len(set(names)) == len(names)


def are_codes(names: Sequence[str], square: Square) -> bool:
    """Are these numbers unlike the costs: consecutive, or of one length that no cost has?"""
    if not _distinct(names) or not all(n.isascii() and n.isdigit() and len(n) < 20 for n in names):
        return False
    values = list(map(int, names))
    if values == list(range(values[0], values[0] + len(values))) or counts_up(sorted(values)):
        return True
    digits = len(names[0])
    costs = (rough(cell) or 0 for line in square.lines[:9] for cell in square.row(line)[:9])
    lengths = {len(str(int(cost))) for cost in costs}
    stand_out = digits > max(lengths) or (digits > 3 and digits not in lengths)
    return digits > 2 and {*map(len, names)} == {digits} and stand_out


def numbers_as_names(named: Square) -> Evidence | None:
    """The same numbers stand above and beside the block, and their corner is like its diagonal.

    They may be names, or the costs of one more vertex in a symmetric matrix. Each number counts for
    names once if the other costs are not symmetric, and once if as costs the numbers would be
    strange. None means costs, and DIAGONAL is a tie with the reading as costs.
    """
    names = named.row_names
    if names != named.column_names or any(map(is_missing, names)):
        return None
    if len(names) < 2 or not _distinct(names):
        return None
    open_corner = named.caption(named.label_column) == "-" * (named.table.delimiter == SPACES)
    rows = [list(map(rough, named.row(line)[:9])) for line in named.lines[:9]]
    values = [rough(name) or 0 for name in names[:9]]
    pairs = list(combinations(range(len(rows)), 2))
    skewed = 2 * sum(rows[i][j] != rows[j][i] for i, j in pairs) > len(pairs)
    counting = counts_up(sorted(names, key=lambda name: (len(name), name)))
    codes = counting or (len(names[0]) > 3 - open_corner and are_codes(names, named))
    metric = all(
        abs(values[i] - values[j]) <= (rows[i][j] or 0) <= values[i] + values[j] for i, j in pairs
    )
    signs = len(names) * (skewed + (codes and (not metric or names[0] == "0")))
    like_a_header = open_corner and (codes or (skewed and len(names) > 2))
    signs += 3 * (like_a_header or (codes and len(names[0]) > 3 and not metric))
    plain_corner = not is_number(named.caption(named.label_column))
    signs += (counting and not metric) * ((names[0] == "0") + 2 * plain_corner)
    if (
        signs >= 6
        and (counting or len(names) > 2)
        and (counts_up(names) or open_corner or (codes and not metric))
    ):
        return Evidence.SAME_NAMES
    if signs >= 3:
        return Evidence.DIAGONAL if len(names) > 2 else Evidence.SHAPE
    return Evidence.FITS if codes or open_corner else None
