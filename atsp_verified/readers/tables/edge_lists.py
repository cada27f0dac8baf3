"""Find the arcs in a table with one on each line: its titles, its header and its totals."""

import re
from collections.abc import Sequence

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import (
    end_columns,
    is_cost_name,
    leaning,
    named,
    names_coordinates,
)
from atsp_verified.readers.basics.numbers import is_number, is_text, listed, shown
from atsp_verified.readers.basics.source import Input
from atsp_verified.readers.basics.units import without_unit
from atsp_verified.readers.tables.arc_tables import read_arcs
from atsp_verified.readers.tables.delimited import Line, Table
from atsp_verified.readers.tables.ends import Columns
from atsp_verified.readers.tables.margins import MAX_TITLE_LINES, is_total, note_skipped


def header_position(table: Table) -> int | None:
    """Where a header such as from,to,cost stands. In "u v / v u" the first line is an arc."""
    for position, line in enumerate(table.lines[:MAX_TITLE_LINES]):
        below = table.lines[position + 1 :]
        if not position and line.cells[2 : line.extent] == ["0"] and _is_stacked(line, below):
            return position
        ends = end_columns(line.cells[: line.extent])
        if not ends or (below and len(below[-1].cells) <= max(ends) and position + 1 < len(below)):
            continue
        names = {line.cells[end] for end in ends}
        others = below[:1000] or table.lines[:position]
        if not any(other.cell(end) in names for other in others for end in ends):
            return position
        if line.cells in (other.cells for other in below[:1000]) and line.extent > 2:
            return position
    return None


def _is_stacked(line: Line, below: list[Line]) -> bool:
    """pandas calls the costs of a stacked matrix 0, and its ends nothing unless they have names."""
    ends = line.cells[:2]
    labels = {cell for other in below for cell in other.cells[:2]}
    named = ends[0] != ends[1] and not any(map(is_number, ends))
    return len(below) > 2 and labels.isdisjoint(ends) and (named or not any(ends))


def read_edge_list(table: Table, source: Input) -> Instance:
    header, lines = _header_and_arcs(table, source)
    if not lines:
        raise InputError("the edge list has no arcs")
    if not header and source.tail is None and source.head is None:
        if _rows_are_counted(lines):
            lines = [Line(number, cells[1:]) for number, cells in lines]
            source.notes.append("the first column is skipped: it counts the rows")
        elif source.format is None and _are_points(lines):
            raise _only_points(table, lines[0], "--format edges")
    _check_widths(table, lines, header, source.weight)
    names = header.cells[: header.extent] if header else []
    if names[2:] == ["0"]:
        names[2] = "value"
    names += [""] * (max(2, *(line.extent for line in lines)) - len(names))
    return read_arcs(Table(lines, table.delimiter), names, source)


def _are_points(lines: list[Line]) -> bool:
    """Is this a list of places, as `name x y` or `x y`? As arcs, they would lead nowhere."""
    if len(lines) < 3 or not all(line.extent < 4 and is_number(line.cell(1)) for line in lines):
        return False
    tails, heads = {line.cells[0] for line in lines}, {line.cells[1] for line in lines}
    return len(tails) == len(lines) and 2 * len(tails - heads) > len(tails)


def _worded_header(table: Table, source: Input) -> int | None:
    """Where a header stands that the user's options name, or that has words such as from_sku."""
    given = [str(name) for name in (source.tail, source.head) if name is not None]
    for position, line in enumerate(table.lines[:MAX_TITLE_LINES]):
        if any(map(is_number, line.cells)):
            continue
        if given and all(named(line.cells, name) is not None for name in given):
            return position
        below = {cell for other in table.lines[position + 1 :][:1000] for cell in other.cells}
        opposed = {1, -1} <= {leaning(cell) for cell in line.cells if cell not in below}
        if opposed and table.width <= line.extent <= len(table.lines[-1].cells):
            return position
    return None


def _header_and_arcs(table: Table, source: Input) -> tuple[Line | None, list[Line]]:
    position = header_position(table)
    if position is None:
        position = _worded_header(table, source)
    start = _first_arc(table) if position is None else position + 1
    titles, lines = table.lines[:start], table.lines[start:]
    header = None
    if position is None and _tops_numbers(lines) and names_coordinates(lines[0].cells):
        raise _only_points(table, lines[0])
    if position is None and _tops_numbers(lines) and is_cost_name(lines[0].cells[1]):
        raise InputError(
            f"{table.place(lines[0])}: expected columns for both ends of an arc and its cost, "
            f"found {listed(lines[0].cells)}"
        )
    if position is not None or (titles and lines and _fits_over(titles[-1], lines, table)):
        header = titles.pop()
        if position is None and names_coordinates(header.cells):
            raise _only_points(table, header)
        # Files joined end to end repeat their header.
        lines = [line for line in lines if line.cells != header.cells]
        if lines and _is_units_row(lines[0], end_columns(header.cells) or (0, 1)):
            titles.append(lines.pop(0))
    if len(lines) > 1 and is_total(lines[-1].text.split()[0]) and "" in lines[-1].cells[:-1]:
        titles.append(lines.pop())
    if len(alike := [line for line in titles if line.extent == table.width > 2]) > 3:
        raise InputError(f"{table.place(alike[1])}: expected an arc, found {shown(alike[1].text)}")
    note_skipped(table, titles, source)
    return header, lines


def _fits_over(title: Line, lines: list[Line], table: Table) -> bool:
    """Has this line a name for each column? The last columns may be mostly empty."""
    widths = {table.width, len(lines[-1].cells)}
    return title.extent > 2 and title.extent in widths


def _rows_are_counted(lines: list[Line]) -> bool:
    """Is this a row number, two names and a cost, as pandas writes them without a header?"""
    worded = all(line.extent == 4 and is_text(line.cells[2]) for line in lines)
    return worded and counts_up([line.cells[0] for line in lines])


def _tops_numbers(lines: list[Line]) -> bool:
    """Under "to,cost" or "x,y", the numbers would pass for the names of heads."""
    below = lines[1:100]
    return bool(below) and lines[0].extent == 2 and all(is_number(line.cell(1)) for line in below)


def _only_points(table: Table, header: Line, advice: str = "--from and --to") -> InputError:
    return InputError(
        f"{table.place(header)}: these look like points, not costs; for the distances between "
        f"them, say --format places, and call the columns lat and lon if they are degrees; "
        f"if they are arcs, say {advice}"
    )


def _is_units_row(line: Line, ends: tuple[int, int]) -> bool:
    nameless = all(re.fullmatch(r"-?|[(\[].*[)\]]", line.cell(end)) for end in ends)
    return nameless and not any(map(is_number, line.cells))


def _first_arc(table: Table) -> int:
    """How many lines at the top are titles, a header in unknown words, or a line of counts."""
    lines = table.lines
    for position, line in enumerate(lines[: min(MAX_TITLE_LINES, len(lines) - 1)]):
        has_cost = line.extent > 2 and not all(map(is_text, filter(None, line.cells[2:])))
        if has_cost and (line.extent <= table.width or is_number(line.cells[2])):
            return position
        numeric = any(is_number(without_unit(cell)) for cell in line.cells)
        if numeric and line.extent == table.width > 2:
            return position
        if not numeric and any(map(is_cost_name, line.cells[2:])):
            continue
        below = lines[position + 1 :]
        vertices = {cell for other in below for cell in other.cells[:2]}
        if _is_counts(line, below, len(vertices), table):
            continue
        if line.extent == table.width == 2 or not vertices.isdisjoint(line.cells[:2]):
            return position
        if line.extent == 2 and not is_text(line.cells[0]):
            return position
    return min(MAX_TITLE_LINES, len(lines) - 1)


def _is_counts(line: Line, below: list[Line], vertex_count: int, table: Table) -> bool:
    """Is this 'VERTICES' or 'VERTICES ARCS', above lines that all have a cost?"""
    counts = line.cells[: line.extent]
    if len(counts) > 2 or not all(count.isdigit() for count in counts):
        return False
    if len(counts) == 2 and (counts[1] != str(len(below)) or any(o.extent < 3 for o in below)):
        return False
    if counts not in ([str(len(below))], [str(vertex_count), str(len(below))][: len(counts)]):
        raise InputError(
            f"{table.place(line)}: expected an arc, or the counts of the {vertex_count} vertices "
            f"and {len(below)} arcs below, found {shown(line.text)}"
        )
    return True


def _check_widths(
    table: Table, lines: Sequence[Line], header: Line | None, weight: str | None
) -> None:
    if header:
        most, wanted = len(header.cells), f"{header.extent} cells, as in the header"
        if header.extent > 2:
            most = header.extent
    else:
        most, wanted = 3 if weight is None else lines[0].extent + 200, "'tail head [cost]'"
    for line in lines:
        if len(line.cells) < 2 or (len(line.cells) > most and line.extent > most):
            advice = ""
            if not header and line.extent > 3:
                arcs = Columns([""] * min(line.extent, 10), lines[:1000]).hold_arcs()
                advice = (
                    "; --weight N takes the costs from column N"
                    if arcs
                    else "; nor is this a square matrix"
                )
            raise InputError(
                f"{table.place(line)}: expected {wanted}, found {line.extent} "
                f"({shown(line.text)}){advice}"
            )
        if header and len(line.cells) < header.extent:
            raise InputError(f"{table.place(line)}: expected {wanted}, found {len(line.cells)}")
