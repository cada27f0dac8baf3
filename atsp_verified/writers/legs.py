"""The legs of an answer as a table: CSV, or an Excel workbook."""

import io
import re
import sys
from collections.abc import Iterator
from fractions import Fraction

from atsp_verified.errors import InputError
from atsp_verified.model.cell_text import csv_cell, workbook_cell
from atsp_verified.writers.answer import demands_of, legs_of, trips_of
from atsp_verified.writers.text import plain_decimal
from invariants import Certificate

Cell = str | int | Fraction | None

_COLUMNS = ("route", "leg", "from", "to", "cost", "total", "stop", "delivered")
_NEEDS_QUOTES = re.compile(
    r'[,;|"\t\r\n]|^\s|\s$'
)  # also for programs that take several separators
_MOST_ROWS, _LONGEST_TEXT = 1_048_576, 32_767  # in a workbook


def _table(certificate: Certificate) -> Iterator[tuple[Cell, ...]]:
    trips, demands = trips_of(certificate), demands_of(certificate)
    labels, halts = certificate.instance.labels, [set(trip.halts) for trip in trips]
    yield _COLUMNS
    for route, leg, tail, head, cost, total in legs_of(trips, labels):
        stops = leg in halts[route - 1]
        delivered = demands.get(trips[route - 1].walk[leg]) if stops else None
        yield route, leg, str(tail), str(head), cost, total, "yes" if stops else "no", delivered


def legs_csv(certificate: Certificate) -> bytes:
    return "".join(",".join(map(_field, row)) + "\r\n" for row in _table(certificate)).encode()


def _field(cell: Cell) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else plain_decimal(Fraction(cell))
    text = csv_cell(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def legs_workbook(certificate: Certificate) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    table = [[_workbook_value(cell) for cell in row] for row in _table(certificate)]
    if len(table) > _MOST_ROWS:
        raise InputError(f"a workbook holds only {_MOST_ROWS:,} rows; write CSV instead")
    book, content = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet("Legs")
    sheet.freeze_panes = "A2"
    for row in table:
        cells = [WriteOnlyCell(sheet, value) for value in row]
        for cell in cells:
            if isinstance(cell.value, str):  # openpyxl takes "=1+1" for a formula
                cell.data_type, cell.number_format = "s", "@"
        sheet.append(cells)
    book.save(content)
    return content.getvalue()


def _workbook_value(cell: Cell) -> str | float | None:
    """Its numbers are floats, so one that is too large for that goes in as text."""
    if isinstance(cell, Fraction):
        return float(cell) if cell <= sys.float_info.max else plain_decimal(cell)
    if isinstance(cell, str) and len(cell := workbook_cell(cell)) > _LONGEST_TEXT:
        raise InputError(f"a cell holds only {_LONGEST_TEXT:,} characters; write CSV instead")
    return cell
