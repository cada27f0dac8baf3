"""A square block of a table with its names, and how it becomes an instance."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, check_matrix_size
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.matrices import (
    check_distinct,
    counts_up,
    match_names,
    name_key,
    note_diagonal,
    order_by_zeros,
    read_cells,
)
from atsp_verified.readers.basics.numbers import is_missing
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.out_of_scope import refuse_columns
from atsp_verified.readers.basics.units import in_minutes
from atsp_verified.readers.tables.axes import rows_are_heads
from atsp_verified.readers.tables.cells import Line, Table, block_called, block_name, column_name
from atsp_verified.readers.tables.coordinates import located


@dataclass(frozen=True)
class Square:
    table: Table
    lines: list[Line]
    columns: Sequence[int]
    header: Line | None = None  # its cells stand over the columns that they name
    label_column: int | None = None
    lacks_diagonal: bool = False  # it is a triangle, whose first or last vertex has no row
    moved: bool = False  # the cells stand elsewhere in the file
    chosen: bool = field(default=False, kw_only=True)  # by the user, so that nothing is guessed

    @property
    def name(self) -> str:
        return block_name(self.lines, self.columns)

    @cached_property
    def row_names(self) -> list[str]:
        column = self.label_column
        return [] if column is None else [line.cell(column) for line in self.lines]

    @cached_property
    def column_names(self) -> list[str]:
        return [self.header.cell(column) for column in self.columns] if self.header else []

    def row(self, line: Line) -> list[str]:
        first, size = self.columns[0], len(self.columns)
        if self.columns[-1] - first + 1 == size and first + size <= len(line.cells):
            return line.cells[first : first + size]
        return [line.cell(column) for column in self.columns]

    @cached_property
    def triangle(self) -> int:
        """1 if only fillers stand above the diagonal, -1 if only below it, and else 0."""
        if all(all(map(is_missing, self.row(x)[i + 1 :])) for i, x in enumerate(self.lines)):
            return 1
        return -all(all(map(is_missing, self.row(x)[:i])) for i, x in enumerate(self.lines))

    @property
    def names_are_offset(self) -> bool:
        """As in a road atlas, where the first town has no row and the last has no column."""
        rows, columns = (list(map(name_key, n)) for n in (self.row_names, self.column_names))
        if len(rows) < 2 or not columns or len({*rows, *columns}) != len(rows) + 1:
            return False
        if not any(map(Line.cell, self.lines, self.columns)):
            return False
        return (
            self.triangle == (1 if rows[:-1] == columns[1:] else -(columns[:-1] == rows[1:])) != 0
        )

    @cached_property
    def other_lines(self) -> list[Line]:
        used = {line.number for line in (*self.lines, self.header) if line}
        return [line for line in self.table.lines if line.number not in used]

    @cached_property
    def other_columns(self) -> list[int]:
        """Those that hold anything beside the square."""
        lines, used = (
            [*self.lines, *filter(None, [self.header])],
            {*self.columns, self.label_column},
        )
        unused = (c for c in range(max(len(line.cells) for line in lines)) if c not in used)
        return [c for c in unused if any(line.cell(c) for line in lines)]

    def caption(self, column: int | None) -> str:
        return self.header.cell(column) if self.header and column is not None else ""

    def read(self, reading: Reading) -> Instance:
        check_matrix_size(len(self.lines))
        self._account(reading)
        lines, rows, columns = self.lines, self.row_names, self.column_names
        cells = in_minutes(list(map(self.row, lines)))
        ragged = self.moved or any(len(line.cells) <= self.columns[-1] for line in lines)
        if (ragged or self.lacks_diagonal) and self.triangle and not reading.two_way:
            mirror = option("two_way", True)
            raise InputError(f"this is one triangle of a matrix; {mirror} mirrors it")
        if self.lacks_diagonal:
            blank = [""] * (len(cells) + 1)
            if self.triangle > 0:
                cells, lines = [blank, *([*row, ""] for row in cells)], [lines[0], *lines]
            else:
                cells, lines = [*(["", *row] for row in cells), blank], [*lines, lines[-1]]
            rows = columns = [*columns[:1], *rows] if self.triangle > 0 else [*rows, *columns[-1:]]
        labels, order = self._labels(rows, columns, cells, reading)
        if order:
            cells = [[row[column] for column in order] for row in cells]
        note_diagonal(cells, reading.notes)
        numbered = zip((line.number for line in lines), cells, strict=True)
        settle_decimal_mark(numbered, reading, self.table.delimiter)
        turned = False
        if self.header and rows and reading.rows_are_heads is None:
            corner = self.caption(self.label_column)
            turned = rows_are_heads(corner, self.header.number, self.other_lines[:9], cells)
        places = list(map(self.table.place, lines))
        instance = read_cells(cells, labels, "matrix", reading, places=places, turned=turned)
        if self.header and self.other_columns:
            instance = located(instance, Table([self.header, *self.lines]), reading.decimal)
        return replace(instance, cells=None if self.moved else self.name)

    def _account(self, reading: Reading) -> None:
        named = self.row_names or self.column_names
        reading.settle("format", "matrix", "named-matrix" if named else "bare-matrix")
        reading.settle("cells", self.name)
        if not self.chosen:
            refuse_columns(map(self.caption, self.other_columns))
        self.table.note_skipped([x for x in self.other_lines if x.text != "EOF"], reading)
        reading.note_unused(
            "columns", (self.caption(c) or column_name(c) for c in self.other_columns)
        )

    def _labels(
        self, rows: list[str], columns: list[str], cells: list[list[str]], reading: Reading
    ) -> tuple[Sequence[Hashable], list[int] | None]:
        """With the column of each, if the columns are in another order than the rows."""
        labels: Sequence[Hashable] = rows or columns or range(len(cells))
        order, guide = None, () if self.chosen else cells
        if rows and columns:
            labels, order = match_names(rows, columns, reading.notes, guide, self.chosen)
        elif rows or columns:
            check_distinct(labels, "rows" if rows else "columns")
            reading.notes.append(f"only the {'rows' if rows else 'columns'} have names")
            with suppress(InputError):  # then the note on the diagonal has to do
                order = order_by_zeros(guide)
            if order:
                reading.notes.append("rows and columns are matched by the one zero in each row")
                labels = [labels[column] for column in order] if columns else labels
        as_pandas_writes_no_names = labels[0] == "0" and counts_up(labels)
        return range(len(labels)) if as_pandas_writes_no_names else labels, order


def chosen_square(table: Table, name: str, *, named: bool) -> Square:
    """The row above and the column to the left are the names, if they tell the vertices apart."""
    numbers, columns = block_called(name)
    said = option("cells", name)
    if len(numbers) != len(columns):
        raise InputError(f"{said} is not square: {len(numbers)} rows, but {len(columns)} columns")
    width = max(len(line.cells) for line in table.lines)
    if numbers[-1] > table.lines[-1].number or columns[-1] >= width:
        raise InputError(
            f"{said} reaches past the table, {block_name(table.lines, [0, width - 1])}"
        )
    check_matrix_size(len(numbers))
    by_number = {line.number: line for line in table.lines}
    lines = [by_number.get(number, Line(number, [""] * width)) for number in numbers]
    header, left = by_number.get(numbers[0] - 1), columns[0] - 1
    if header and left >= 0 and len(header.cells) == len(columns) and header.cells[0]:
        header = Line(header.number, [""] * columns[0] + header.cells)  # it has no corner
    square = Square(table, lines, columns, header, left if left >= 0 else None, chosen=True)

    def are_names(names: list[str]) -> bool:
        alike = square.row_names == square.column_names
        return named and bool(names) and all(names) and (alike or len(set(names)) == len(names))

    header = header if are_names(square.column_names) else None
    square = replace(
        square, header=header, label_column=left if are_names(square.row_names) else None
    )
    return replace(square, lacks_diagonal=square.names_are_offset)
