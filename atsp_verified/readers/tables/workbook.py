"""Excel workbooks, read by openpyxl."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import MAX_MATRIX_VERTICES, Instance
from atsp_verified.readers.basics.names import named, words_of
from atsp_verified.readers.basics.numbers import Stored, is_number, listed, shown
from atsp_verified.readers.basics.source import MAX_BYTES, Input
from atsp_verified.readers.basics.units import without_unit
from atsp_verified.readers.tables.cells import Line, Table
from atsp_verified.readers.tables.reader import read_table

MAX_CELLS = (MAX_MATRIX_VERTICES + 100) ** 2  # empty ones between filled ones included
_MAX_ROWS = 2**20  # as in Excel
_HIDDEN = re.compile(rb"<(?:\w+:)?(row|col) [^>]*hidden=.(?:1|true)")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell ")
_RECALCULATED = re.compile(rb"fullCalcOnLoad=.(?:1|true)")
_STAND_INS = ("7", "11")  # for formulas without a value, to see whether they matter

Result = TypeVar("Result")


@dataclass
class Sheet:
    title: str
    table: Table
    uncomputed: list[Any]  # the cells whose formula has no saved value
    hidden: list[str]  # "rows", "columns", both or neither
    has_merged_cells: bool

    def read(self, reader: Callable[[Table, Input], Result], source: Input) -> Result:
        """What `reader` makes of the cells. That must not depend on a value that is unknown."""
        if self.uncomputed and not self._is_determined(reader, source):
            raise InputError(
                f"sheet {shown(self.title)}, cell {self.uncomputed[0].coordinate}: the formula has "
                "no saved value; open the workbook in a spreadsheet program, recalculate and save"
            )
        try:
            result = reader(self._filled(_STAND_INS[0]), source)
        except InputError as error:
            raise type(error)(f"sheet {shown(self.title)}: {error}") from None
        if self.hidden:
            source.notes.append(
                f"the sheet has hidden {' and '.join(self.hidden)}, which are read like the "
                "others; delete them to leave them out"
            )
        return result

    def _is_determined(self, reader: Callable[[Table, Input], object], source: Input) -> bool:
        try:
            first, second = (reader(self._filled(text), replace(source)) for text in _STAND_INS)
        except InputError:
            return False
        if isinstance(first, Instance) and isinstance(second, Instance):
            return first.graph == second.graph
        return first == second

    def _filled(self, text: str) -> Table:
        cells = {line.number: line.cells for line in self.table.lines}
        for cell in self.uncomputed:
            cells[cell.row][cell.column - 1] = text
        return self.table


def read_workbook(source: Input, format: str | None) -> Instance:
    sheets = _load_sheets(source)
    sheet = _data_sheet(sheets, source, format)
    instance = sheet.read(
        lambda table, reading: read_table(table, reading, format, source.name.name), source
    )
    source.settle("format", "xlsx")
    source.settle("sheet", sheet.title)
    if others := listed(other.title for other in sheets if other is not sheet):
        source.notes.insert(
            0, f"read from sheet {shown(sheet.title)}; {option('sheet')} picks {others}"
        )
    if sheet.has_merged_cells and instance.missing_arc_count and instance.format == "matrix":
        source.notes.append("of merged cells only the first has a value; the others are empty")
    return replace(instance, format=f"{instance.format} in a workbook")


def sheet_about(role: str, labels: Container[str], source: Input) -> Sheet:
    """The sheet that is called after its role, such as "stops", or the only one with labels."""
    sheets = _load_sheets(source)
    called = [sheet for sheet in sheets if role in words_of(sheet.title)]
    labelled = [
        sheet
        for sheet in sheets
        if any(cell in labels for line in sheet.table.lines[:200] for cell in line.cells[:200])
    ]
    choices = called or labelled or sheets[:1]
    if len(choices) > 1:
        titles = listed(sheet.title for sheet in choices)
        raise InputError(f"the {role} could be in sheets {titles}; call just one of them {role!r}")
    source.note_unused("sheets", (sheet.title for sheet in sheets if sheet is not choices[0]))
    return choices[0]


def _load_sheets(source: Input) -> list[Sheet]:
    """The sheet that the user named, or else every visible sheet that holds anything."""
    try:
        _check_archive(source.data)
        with warnings.catch_warnings(), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            sheets = [sheet for sheet in _sheets(source, archive) if sheet.table.lines]
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise InputError(f"this is not a readable .xlsx workbook: {shown(str(error))}") from None
    if not sheets:
        raise InputError("the workbook has no data")
    return sheets


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError("this is a zip archive, but no .xlsx workbook; unpack or convert it")
        # zipfile never unpacks more than a member declares.
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"larger than the limit of {MAX_BYTES // 2**20} MiB, unpacked")


def _sheets(source: Input, archive: zipfile.ZipFile) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    formulas, values = (
        load_workbook(io.BytesIO(source.data), read_only=True, data_only=only, keep_links=False)
        for only in (False, True)
    )
    titles = [sheet.title for sheet in formulas.worksheets]
    if source.sheet is None:
        hidden = [title for title in titles if formulas[title].sheet_state != "visible"]
        source.note_unused("hidden sheets", hidden)
        titles = [title for title in titles if title not in hidden]
    elif (position := named(titles, source.sheet)) is not None:
        titles = [titles[position]]
    else:
        raise InputError(f"there is no sheet {shown(source.sheet)}, only {listed(titles)}")
    # openpyxl tells neither of these: it invents the first, and skips the rest when it streams.
    settings = b"".join(archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
    for title in titles:
        xml = archive.read(formulas[title]._worksheet_path)  # type: ignore[attr-defined]
        kinds = {"rows" if tag == b"row" else "columns" for tag in _HIDDEN.findall(xml)}
        rows, uncomputed = _values(
            formulas[title], values[title], bool(_RECALCULATED.search(settings))
        )
        yield Sheet(
            title, _table(rows, values[title]), uncomputed, sorted(kinds), bool(_MERGED.search(xml))
        )


def _values(formulas: Any, values: Any, recalculates: bool) -> tuple[dict[int, Any], list[Any]]:
    """The rows by number, and the cells with a formula that nothing has computed yet."""
    rows = dict(_rows(formulas, values_only=True))
    computed = []
    if any(_is_formula(value) for row in rows.values() for value in row):
        for number, cells in _rows(values, values_only=False):
            pairs = zip(cells, rows.get(number, ()), strict=False)
            computed += [cell for cell, formula in pairs if _is_formula(formula)]
            rows[number] = [cell.value for cell in cells]
    # An empty string that a formula gave is saved with the type "str".
    uncomputed = [cell for cell in computed if cell.value is None and cell.data_type == "n"]
    # XlsxWriter, which pandas uses, saves 0 and asks for a recalculation on loading.
    if recalculates and all(_text(cell.value) in ("", "0", "0:00:00") for cell in computed):
        uncomputed = computed
    for cell in uncomputed:
        rows[cell.row][cell.column - 1] = _STAND_INS[0]
    return rows, uncomputed


def _table(rows: dict[int, Any], sheet: Any) -> Table:
    lines = [Line(number, list(map(_text, row))) for number, row in rows.items()]
    lines = [line for line in lines if any(line.cells)]
    # One empty column more stands for a vertex that no arc enters.
    width = max((line.extent for line in lines), default=0) + 1
    if width * len(lines) > MAX_CELLS:
        raise _too_large(sheet)
    return Table([Line(number, (cells + [""] * width)[:width]) for number, cells in lines])


def _rows(sheet: Any, *, values_only: bool) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # some programs declare them wrongly
    cells = 0
    for number, row in enumerate(sheet.iter_rows(values_only=values_only), 1):
        cells += len(row)
        if cells > MAX_CELLS or number > _MAX_ROWS:
            raise _too_large(sheet)
        if row:
            yield number, row


def _too_large(sheet: Any) -> InputError:
    return InputError(
        f"sheet {shown(sheet.title)} spans more than {MAX_CELLS:,} cells or {_MAX_ROWS:,} rows"
    )


def _is_formula(value: object) -> bool:
    return value.startswith("=") if isinstance(value, str) else "Formula" in type(value).__name__


def _text(value: object) -> str:
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return str(value)
    if isinstance(value, float):
        return Stored(repr(value).removesuffix(".0"))
    return "" if value is None else str(value).strip()


def _data_sheet(sheets: list[Sheet], source: Input, format: str | None) -> Sheet:
    """The sheet with the most numbers, provided that no other sheet holds an instance too."""

    def numbers(sheet: Sheet) -> int:
        cells = (cell for line in sheet.table.lines[:200] for cell in line.cells[:200])
        return sum(is_number(without_unit(cell)) for cell in cells)

    best = max(sheets, key=lambda sheet: (numbers(sheet), len(sheet.table.lines)))
    rivals = [
        sheet.title
        for sheet in sheets
        if sheet is best
        or ((numbers(sheet) > 1 or numbers(best) <= 1) and _is_instance(sheet, source, format))
    ]
    if len(rivals) > 1:
        raise InputError(
            f"the instance could be in sheets {listed(rivals)}; choose one with {option('sheet')}"
        )
    return best


def _is_instance(sheet: Sheet, source: Input, format: str | None) -> bool:
    """A sheet of remarks may pass for an edge list, but not for one whose arcs join up."""
    try:
        instance = read_table(sheet.table, replace(source), format)
    except InputError:
        return False
    return sum(not row.costs for row in instance.graph.rows) <= 1 < instance.arc_count
