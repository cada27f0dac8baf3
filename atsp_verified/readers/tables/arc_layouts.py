"""Every way in which a table may list arcs: its header, and the two columns that hold the ends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import end_columns, is_cost_name, leaning, named
from atsp_verified.readers.basics.numbers import is_number, is_text, listed, shown
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.units import without_unit
from atsp_verified.readers.tables.arbiter import Evidence, Proposal
from atsp_verified.readers.tables.arcs import read_arcs
from atsp_verified.readers.tables.cells import MAX_TITLE_LINES, Classes, Line, Table
from atsp_verified.readers.tables.ends import Columns, Ends, possible_ends
from atsp_verified.readers.tables.margins import trimmed
from atsp_verified.readers.tables.totals import is_total


def propose_arcs(
    whole: Table, classes: Classes, reading: Reading, asked: bool
) -> Iterator[Proposal]:
    """`asked` is the user's word that this is a list of arcs."""
    table, footnotes, margin = trimmed(whole)
    titles, header, lines = _parts(table, reading)
    names = header.cells[: header.extent] if header else []
    if not asked and len({line.cells[0] for line in lines[:100]} & {*names[1:]} - {""}) > 2:
        return  # rows that are called like columns belong to a matrix
    names[2:] = ["value"] if len(names) == 3 and is_number(names[2]) else names[2:]
    some = lines if len(lines) < 2000 else lines[:1000] + lines[-1000:]
    if not header and (reading.tail, reading.head) == (None, None) and _are_counted(some, lines):
        lines, margin = [Line(number, cells[1:]) for number, cells in lines], margin + 1
    width = max([2, len(names), *(line.extent for line in lines if len(line.cells) > len(names))])
    columns = Columns([*names, *[""] * (width - len(names))], lines)
    misfits = _misfits(lines, header, reading)
    strays = [line for line in titles if not (_is_count(line) or _counts_columns(line))]
    left_over = sum(classes.numbers(line.cells[:200]) for line in strays)
    left_over += sum(max(1, abs(line.extent - (len(names) or 3))) for line in misfits[:200])
    objection = _objection(table, titles, header, columns, misfits)

    def build(ends: Ends, reading: Reading) -> Instance:
        table.note_skipped(titles + footnotes, reading)
        return read_arcs(table.of(lines), columns.names, ends[:2], reading, margin)

    proposal = Proposal(
        "edges",
        f"an edge list of {len(lines)} arcs",
        option("format", "edges"),
        partial(build, Ends(0, 1, Evidence.NONE)),
        Evidence.CAPTIONS if header and not lines else Evidence.NONE,
        used=3 * len(lines),
        left_over=left_over,
        objection=objection,
    )
    try:
        found = list(possible_ends(columns, reading, asked)) if lines else []
    except InputError as error:
        yield replace(proposal, objection=str(error))
        return
    for ends in found:
        tail, head = map(columns.called, ends[:2])
        yield replace(
            proposal,
            description=proposal.description + f" from {tail!r} to {head!r}" * (len(found) > 1),
            choice=f"{option('tail', tail)} {option('head', head)}",
            build=partial(build, ends),
            evidence=ends.evidence,
            fit=ends.fit,
            objection=objection or ends.doubt,
        )
    if not found and (asked or not lines):
        remedy = f"name them with {option('tail')} and {option('head')}"
        yield replace(proposal, objection=objection or f"no two columns share labels; {remedy}")


def _parts(table: Table, reading: Reading) -> tuple[list[Line], Line | None, list[Line]]:
    """The lines that are skipped, the header, and the arcs."""
    top = enumerate(table.lines[:MAX_TITLE_LINES])
    others = ((i, x, table.lines[i + 1 : i + 1001] or table.lines[:i]) for i, x in top)
    found = next((i + 1 for i, line, rest in others if _names_ends(line, rest, reading)), 0)
    start = found or _first_arc(table)
    titles, lines, header = table.lines[:start], table.lines[start:], None
    if found or (titles and 2 < titles[-1].extent in (table.width, len(lines[-1].cells))):
        header = titles.pop()
        lines = [line for line in lines if line.cells != header.cells]  # files joined end to end
        if lines and _is_units_row(lines[0], end_columns(header.cells) or (0, 1)):
            titles.append(lines.pop(0))
    for end in () if header else (0, -1):
        if len(lines) > 3 and _stands_apart(lines[end], lines[1:] if end == 0 else lines[:-1]):
            titles.append(lines.pop(end))
    if len(lines) > 1 and is_total(lines[-1].text.split()[0]) and "" in lines[-1].cells[:-1]:
        titles.append(lines.pop())
    return titles, header, lines


def _names_ends(line: Line, below: Sequence[Line], reading: Reading) -> bool:
    """Is this a header such as from,to,cost? In "u v / v u" the first line is an arc."""
    names = line.cells[: line.extent]
    if names[2:] == ["0"]:  # as pandas calls the costs of a stacked matrix
        is_arc = (names[0] and names[0] == names[1]) or any(map(is_number, names[:2]))
        ends = None if is_arc or len(below) < 3 or line.number > 1 else (0, 1)
    elif any(map(is_number, names)) or len(names) > 200:  # the costs may be called by a year
        ends = end_columns(names[:2]) if len(names) == 3 and len(names[0]) > 1 else None
    else:
        given = [named(names, str(end)) for end in (reading.tail, reading.head) if end is not None]
        sides = list(map(leaning, names))
        ends = end_columns(names)
        if given and None not in given:
            ends = given[0] or 0, given[-1] or 0
        elif not ends and {1, -1} <= set(sides) and below and len(names) <= len(below[-1].cells):
            ends = sides.index(1), sides.index(-1)
    if not ends or (below and len(below[-1].cells) <= max(ends) >= len(below[0].cells)):
        return False
    words = {names[end] for end in ends}
    others = (other for other in below if other.cells != line.cells or len(names) < 3)
    return not any(other.cell(end) in words - {""} for other in others for end in ends)


def _first_arc(table: Table) -> int:
    """How many lines at the top are titles, a header in unknown words, or a line of counts."""
    last = min(MAX_TITLE_LINES, len(table.lines) - 1)
    for position, line in enumerate(table.lines[:last]):
        has_cost = line.extent > 2 and not all(map(is_text, filter(None, line.cells[2:])))
        numeric = any(is_number(without_unit(cell)) for cell in line.cells[:200])
        if has_cost and (line.extent <= table.width or is_number(line.cells[2])):
            return position
        if numeric and line.extent == table.width > 2:
            return position
        below = table.lines[position + 1 :]
        counts = _is_count(line) and (line.extent == 1 or line.cells[1] == str(len(below)))
        if counts and (line.extent == 1 or all(other.extent > 2 for other in below)):
            continue
        if not numeric and any(map(is_cost_name, line.cells[2:])):
            continue
        joins = any(cell in line.cells[:2] for other in below for cell in other.cells[:2] if cell)
        if joins or (line.extent == 2 and (table.width == 2 or not is_text(line.cells[0]))):
            return position
    return last


def _stands_apart(line: Line, arcs: list[Line]) -> bool:
    """A title, a header or a footnote that would do as an arc, but is unlike all and joins none."""
    if _counts_columns(line) and not all(map(is_number, arcs[0].cells)):
        columns = slice(line.extent - 3, line.extent - 1)  # those of the ends
        joins = any(cell in ("0", "1") for other in arcs for cell in other.cells[columns])
        return is_text(arcs[0].cell(line.extent - 2)) and not joins
    ends, some = set(line.cells[:2]), [cell for other in arcs[:100] for cell in other.cells[:2]]
    unlike = all(map(is_text, ends)) and (
        all(map(is_number, some))
        or line.cells[0].endswith(":")
        or re.fullmatch(r"(19|20)\d\d", line.cell(2))
    )
    return bool(unlike) and all(ends.isdisjoint(other.cells[:2]) for other in arcs)


def _counts_columns(line: Line) -> bool:
    """As pandas writes the header of a frame without names."""
    return line.text in ("0 1 2", "0 1 2 3")


def _is_count(line: Line) -> bool:
    return line.extent < 3 and all(cell.isdigit() for cell in line.cells[: line.extent])


def _is_units_row(line: Line, ends: tuple[int, int]) -> bool:
    nameless = all(re.fullmatch(r"-?|[(\[].*[)\]]", line.cell(end)) for end in ends)
    return nameless and not any(map(is_number, line.cells))


def _are_counted(some: list[Line], lines: list[Line]) -> bool:
    """Is this a row number, two names and a cost, as pandas writes them without a header?"""
    worded = all(line.extent == 4 and is_text(line.cells[2]) for line in some)
    return worded and counts_up([line.cells[0] for line in lines])


def _misfits(lines: list[Line], header: Line | None, reading: Reading) -> list[Line]:
    """The lines with too few cells or too many."""
    least, most = 2, 3 if reading.weight is None else 10**6
    if header:
        least, most = header.extent, header.extent if header.extent > 2 else len(header.cells)
    return [x for x in lines if len(x.cells) < least or (len(x.cells) > most and x.extent > most)]


def _objection(
    table: Table, titles: list[Line], header: Line | None, columns: Columns, misfits: list[Line]
) -> str:
    lines = columns.lines
    if not lines:
        return "the edge list has no arcs"
    if misfits:
        line, wanted, advice = misfits[0], "'tail head [cost]'", ""
        if header:
            wanted = f"{header.extent} cells, as in the header"
        elif line.extent > 3:
            advice = f"; {option('weight')} takes the number of the column of costs"
        return (
            f"{table.place(line)}: expected {wanted}, found "
            f"{line.extent} ({shown(line.text)}){advice}"
        )
    if len(alike := [line for line in titles if line.extent == table.width > 2]) > 3:
        return f"{table.place(alike[1])}: expected an arc, found {shown(alike[1].text)}"
    if not header and len(columns.names) == 2 and is_cost_name(lines[0].cell(1)):
        found = listed(lines[0].cells)
        if all(is_number(line.cell(1)) for line in lines[1:100]):
            return f"expected columns for both ends of an arc and its cost, found {found}"
    for line in filter(_is_count, [] if header else titles):
        counts = [str(len(columns.labels(0) | columns.labels(1))), str(len(lines))]
        if line.cells[: line.extent] not in (counts, counts[:1], counts[1:]):
            return (
                f"{table.place(line)}: expected an arc, or the counts of the {counts[0]} vertices "
                f"and {counts[1]} arcs below, found {shown(line.text)}"
            )
    return ""
