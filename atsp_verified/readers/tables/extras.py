"""The rows and columns that stand beside a named matrix: remarks, ids, coordinates and totals."""

from atsp_verified.readers.basics.names import is_coordinate_name
from atsp_verified.readers.basics.numbers import is_number, is_text, listed
from atsp_verified.readers.tables.delimited import Line
from atsp_verified.readers.tables.totals import MAX_MARGINS, summary_kinds

_LEADING_COLUMNS = 3  # where ids and names stand


def only_costs(header: Line, lines: list[Line]) -> tuple[Line, list[Line], str | None]:
    """Move the row names to the left, wherever they stand, and drop what is no vertex.

    Nothing changes unless a square remains: a row that is lost must not cost a vertex its column.
    """
    titles = header.cells[: header.extent]
    if len(lines) < 2 or any(line.extent > len(titles) for line in lines):
        return header, lines, None
    worded = [
        column
        for column in range(len(titles))
        if not any(is_number(line.cell(column)) for line in lines)
        and any(is_text(line.cell(column)) for line in lines)
    ]
    candidates = [*worded, *range(min(_LEADING_COLUMNS, len(titles)))]
    shared = [c for c in candidates if _names_columns(titles, lines, c)][:1]
    names = shared or [column for column in worded if column == 0]
    vertices = {line.cell(column) for line in lines for column in names}
    strays = [c for c, title in enumerate(titles) if c not in names and title not in vertices]
    dropped = [column for column in strays if column in worded]
    rows = lines
    if shared:
        points = [column for column in strays if is_coordinate_name(titles[column])]
        dropped += points if len(points) > 1 else []
        dropped += [column for column in strays if column < names[0] < _LEADING_COLUMNS]
        body = [c for c in range(len(titles)) if c not in (*names, *strays)]
        rows, totals = _without_totals(titles, lines, names[0], body, set(strays) - set(dropped))
        dropped += totals
    costs = [column for column in range(len(titles)) if column not in {*names, *dropped}]
    if len(costs) != len(rows) or (not dropped and len(rows) == len(lines) and names in ([], [0])):
        return header, lines, None
    kept = {line.number for line in rows}
    skipped: dict[str, list[str | int]] = {
        "columns": [titles[column] or column + 1 for column in sorted(set(dropped))],
        "rows of sums or means": [line.cell(names[0]) for line in lines if line.number not in kept],
    }
    note = "; ".join(f"{what} skipped: {listed(found)}" for what, found in skipped.items() if found)
    header, *rows = (
        Line(line.number, [line.cell(column) for column in names + costs])
        for line in (header, *rows)
    )
    return header, rows, note or None


def _names_columns(titles: list[str], lines: list[Line], column: int) -> bool:
    """Are most cells of this column the titles of other columns?"""
    others = {*titles[:column], *titles[column + 1 :]} - {""}
    found = others.intersection(line.cell(column) for line in lines)
    return len(found) > 1 and 2 * len(found) > len(lines)


def _without_totals(
    titles: list[str], lines: list[Line], names: int, body: list[int], strays: set[int]
) -> tuple[list[Line], list[int]]:
    """The lines that are no totals, and those of the stray columns that are."""
    position = {titles[column]: i for i, column in enumerate(body)}
    inner = [line for line in lines if line.cell(names) in position]
    if len(lines) - len(inner) > MAX_MARGINS or len(strays) > MAX_MARGINS:
        return lines, []
    row_of = {line.cell(names): i for i, line in enumerate(inner)}

    def is_total_row(line: Line) -> bool:
        return line.cell(names) not in position and bool(
            summary_kinds(
                (line.cell(c), [other.cell(c) for other in inner], row_of[titles[c]]) for c in body
            )
        )

    def is_total_column(column: int) -> bool:
        return bool(
            summary_kinds(
                (line.cell(column), [line.cell(c) for c in body], position[line.cell(names)])
                for line in inner
            )
        )

    rows = [line for line in lines if not is_total_row(line)]
    return rows, list(filter(is_total_column, strays))
