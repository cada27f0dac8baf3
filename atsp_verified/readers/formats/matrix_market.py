"""Matrix Market: a banner, the sizes, and then the entries or the whole columns of a matrix."""

from collections.abc import Iterator

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance, check_matrix_size, check_vertex_count, from_arcs
from atsp_verified.readers.basics.matrices import not_square
from atsp_verified.readers.basics.numbers import shown, whole_number
from atsp_verified.readers.basics.source import Input

_Line = tuple[str, list[str]]  # a place, and the words there
_Entry = tuple[str, int, int, str]  # a place, a row, a column and a value

_BANNER = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)


def looks_like_matrix_market(text: str) -> bool:
    return "%matrixmarket" in text[:1000].lower()


def read_matrix_market(source: Input) -> Instance:
    layout, field, symmetry = _banner(source.text)
    texts = enumerate(source.text.split("\n"), 1)
    lines = [(f"line {n}", words) for n, t in texts if (words := t.partition("%")[0].split())]
    sparse, symmetric = layout == "coordinate", symmetry == "symmetric"
    if not lines or len(lines[0][1]) != 2 + sparse:
        raise InputError(f"expected the numbers of rows, columns{' and entries' * sparse} first")
    size, columns, *count = (whole_number(word, lines[0][0]) for word in lines[0][1])
    if size != columns:
        raise not_square(size, columns)
    (check_vertex_count if sparse else check_matrix_size)(size)
    if sparse:
        entries = list(_listed(lines[1:], size, count[0], field == "pattern"))
    else:
        entries = list(_by_columns(lines[1:], size, symmetric))
    arcs = [
        (row - 1, column - 1, cost)
        for place, row, column, value in entries
        if row != column and (cost := source.cost(value, place)) is not None
    ]
    if symmetric:
        arcs += [(head, tail, cost) for tail, head, cost in arcs]
    if field == "pattern":
        source.notes.append("the file is a pattern without values, so every arc costs 1")
    return source.oriented(from_arcs(arcs, list(map(str, range(1, size + 1))), "Matrix Market"))


def _banner(text: str) -> list[str]:
    words = text[:1000].lower().partition("%matrixmarket")[2].partition("\n")[0].split()
    if len(words) != len(_BANNER):
        raise InputError("expected a first line like '%%MatrixMarket matrix array real general'")
    for word, known in zip(words, _BANNER, strict=True):
        if word not in known:
            raise InputError(f"a {shown(word)} file holds no costs; expected {' or '.join(known)}")
    return words[1:]


def _listed(lines: list[_Line], size: int, count: int, pattern: bool) -> Iterator[_Entry]:
    if len(lines) != count:
        raise InputError(f"expected {count} entries, as the line of sizes says, found {len(lines)}")
    for place, words in lines:
        if len(words) != 3 - pattern:
            raise InputError(f"{place}: expected {3 - pattern} numbers, found {len(words)}")
        row, column = (whole_number(word, place) for word in words[:2])
        if not (1 <= row <= size and 1 <= column <= size):
            raise InputError(f"{place}: expected a row and a column from 1 to {size}")
        yield place, row, column, "1" if pattern else words[2]


def _by_columns(lines: list[_Line], size: int, symmetric: bool) -> Iterator[_Entry]:
    """A symmetric matrix lists each column from the diagonal down."""
    values = [(place, word) for place, words in lines for word in words]
    count = size * (size + 1) // 2 if symmetric else size * size
    if len(values) != count:
        raise InputError(f"expected {count} values for {size} rows, found {len(values)}")
    indices = range(1, size + 1)
    cells = ((row, column) for column in indices for row in indices[(column - 1) * symmetric :])
    for (place, value), (row, column) in zip(values, cells, strict=True):
        yield place, row, column, value
