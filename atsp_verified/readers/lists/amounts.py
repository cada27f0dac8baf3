"""Files with a number for some vertices: penalties and demands."""

from collections.abc import Hashable
from fractions import Fraction

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Instance
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import counts_up
from atsp_verified.readers.basics.names import (
    is_generic_name,
    may_hold_costs,
    names_order,
    words_of,
)
from atsp_verified.readers.basics.numbers import is_number, listed, number_at, shown
from atsp_verified.readers.basics.out_of_scope import refuse_columns
from atsp_verified.readers.basics.source import Input, Source
from atsp_verified.readers.basics.units import OneUnit, without_unit
from atsp_verified.readers.lists.vertex_tables import (
    VertexTable,
    may_be_heading,
    read_rows,
    side_file,
    vertex_table,
)
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.tables.cells import Table
from atsp_verified.readers.tables.margins import trimmed
from atsp_verified.readers.tables.totals import is_total, summary_kinds

_PLURALS = {"penalty": "penalties", "demand": "demands"}


def read_amounts(
    source: Source,
    instance: Instance,
    what: str,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    notes: list[str] | None = None,
    beside_commas: bool = False,
) -> dict[Hashable, Fraction]:
    """The "penalty" or "demand" of each listed vertex. What was skipped is added to `notes`."""
    vertices, role = Vertices(instance), _PLURALS[what]
    with side_file(source, role, notes, decimal=decimal, encoding=encoding) as file:
        file.beside_commas = beside_commas
        return read_rows(file, vertices, role, lambda t, f: _amounts(t, f, vertices, what))


def read_penalties(
    source: Source,
    instance: Instance,
    *,
    decimal: str | None = None,
    encoding: str | None = None,
    notes: list[str] | None = None,
) -> dict[Hashable, Fraction]:
    return read_amounts(
        source, instance, "penalty", decimal=decimal, encoding=encoding, notes=notes
    )


def _amounts(table: Table, file: Input, vertices: Vertices, what: str) -> dict[Hashable, Fraction]:
    if not table.lines:
        raise InputError(f"there are no {_PLURALS[what]}")
    table, footnotes, _ = trimmed(table)
    table.note_skipped(footnotes, file)
    found = vertex_table(table, vertices, file)
    refuse_columns(found.names)
    labels, numbers = _columns(found, what)
    found.account_for((labels, numbers), file)
    lines = found.table.lines
    if len(lines) > 1 and _is_margin(lines[-1].cell(labels), found.cells(numbers), vertices):
        table.note_skipped([lines.pop()], file)
    cells = found.cells(numbers)
    settle_decimal_mark(((x.number, [x.cell(numbers)]) for x in lines), file, table.delimiter)
    amounts: dict[Hashable, Fraction] = {}
    for line, cell in zip(lines, cells, strict=True):
        place = table.place(line)
        if not cell or (
            line.extent > 2 and not any(found.names) and len(found.names) != line.extent
        ):
            raise InputError(f"{place}: expected a label and a {what}, found {shown(line.text)}")
        label = vertices.labels[vertices.find(line.cell(labels), place)]
        if label in amounts:
            raise InputError(f"{place}: {shown(label)} has a {what} already")
        amounts[label] = number_at(without_unit(cell), place, file.decimal)
    units = OneUnit()
    units.check(cells, lambda position: table.place(lines[position]), file.decimal)
    if units.unit:
        file.notes.append(f"the unit {shown(units.unit)} is taken to be the instance's own")
    return amounts


def _columns(found: VertexTable, what: str) -> tuple[int, int]:
    """The labels and the numbers. If both are numbers and no name tells, the labels come first."""
    names, lines = found.names, found.table.lines
    columns = [column for column in range(len(names)) if any(found.cells(column))]
    spelled = (what, _PLURALS[what])
    called = [c for c in columns if any(word in spelled for word in words_of(names[c]))]
    candidates = [column for column in found.candidates if column not in called]
    candidates = candidates or [column for column in columns if column not in called] or [0]
    distinct = [c for c in candidates if len(set(found.cells(c))) == len(lines)]
    named = [column for column in candidates if is_generic_name(names[column])]
    labels = (named or (distinct if any(names) else []) or candidates)[0]
    others = [column for column in columns if column != labels]
    if len(others) > 1 and not any(names) and not (labels and counts_up(found.cells(0))):
        line = max(lines, key=lambda line: line.extent)
        raise InputError(
            f"{found.table.place(line)}: expected a label and a {what}, found {shown(line.text)}"
        )
    numeric = [
        column
        for column in others
        if any(is_number(without_unit(cell)) for cell in found.cells(column))
        and may_hold_costs(names[column], column)
        and not (names_order(names[column]) and counts_up(found.cells(column)))
    ]
    choices = called or [c for c in numeric if not names_order(names[c])] or numeric or others
    if len(choices) > 1:
        raise InputError(
            f"the {_PLURALS[what]} could be in the columns {listed(map(found.called, choices))}; "
            f"call just one of them {what!r}"
        )
    return labels, choices[0] if choices else len(names)


def _is_margin(label: str, cells: list[str], vertices: Vertices) -> bool:
    if label in vertices:
        return False
    sums_up = summary_kinds([(cells[-1], cells[:-1], None)]) - {"rounded mean"}
    return is_total(label) or bool(
        sums_up and len(set(cells)) > 1 and (not label or may_be_heading(label, vertices))
    )
