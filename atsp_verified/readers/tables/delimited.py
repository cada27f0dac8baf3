"""From text to a table of cells: find the delimiter, and leave out comments and empty lines."""

import csv
import re
from collections.abc import Iterator

from atsp_verified.errors import InputError
from atsp_verified.model.instance import MAX_MATRIX_VERTICES, check_matrix_size
from atsp_verified.readers.basics.names import end_columns
from atsp_verified.readers.basics.numbers import is_missing, is_number
from atsp_verified.readers.basics.units import measure
from atsp_verified.readers.tables.cells import SPACES, Line, Table

_DELIMITERS = "\t;|,"  # of two that explain a text equally well, the earlier wins
_QUOTED = re.compile(r'"[^"]*"')
_QUOTED_CELL = re.compile(r'(?<![^\n\t;|,])"[^"]*+(?:""[^"]*+)*+"(?![^\n\t;|,])')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_SIGN = re.compile("[#%]")
_COMMENT = re.compile(r"\s*(?:#(?![A-Z/0]+[!?])|%|//)")  # but Excel's #DIV/0! is a cell


def split_table(text: str) -> Table:
    texts = text.split("\n")
    if hint := re.fullmatch(r'(?i)"?sep=(.)"?[;,\t ]*', texts[0]):
        texts[0] = ""
    joined = _on_one_line(text)
    delimiter = hint[1] if hint else _delimiter(joined or texts)
    comments = _comments(texts, delimiter) if any(sign in text for sign in "#%/") else {}
    for number in comments:
        texts[number - 1] = ""
    _refuse_a_huge_matrix(texts, delimiter)
    lines = list(_lines(texts, delimiter))
    if lines and (comment := comments.get(lines[0].number - 1)):
        # NumPy and many people write the header as a comment.
        for header in _lines([comment.lstrip("#%/ \t")], delimiter):
            if header.extent == lines[0].extent and end_columns(header.cells):
                lines.insert(0, Line(lines[0].number - 1, header.cells))
    if hint:  # a spreadsheet does not show that line
        lines = [Line(number - 1, cells) for number, cells in lines]
    return Table(lines, delimiter, "row" if hint or joined else "line")


def _refuse_a_huge_matrix(texts: list[str], delimiter: str) -> None:
    """Judged by its first and last rows: splitting all into cells would take gigabytes.

    A row that may be a header or hold totals is not counted, so no matrix that fits is refused.
    """
    long = [text for text in texts if len(text) > MAX_MATRIX_VERTICES]
    if len(long) <= MAX_MATRIX_VERTICES:
        return
    try:
        *first, last = _lines([*long[:3], long[-1]], delimiter)
    except ValueError:  # a quoted cell spans lines
        return
    if len(last.cells) > MAX_MATRIX_VERTICES:
        named = ([cell for cell in line.cells[2:] if cell] for line in first)
        headers = sum(_may_be_names(cells) for cells in named)
        ends_in_a_cost = is_number(last.cells[-1]) and last.cells[-1].strip("0.,") != ""
        totals = ends_in_a_cost and (headers > 0 or not is_number(last.cells[0]))
        check_matrix_size(min(len(long) - headers - totals, len(last.cells)))


def _may_be_names(cells: list[str]) -> bool:
    return not any(map(is_number, cells[:20])) or len(set(cells)) == len(cells)


def _on_one_line(text: str) -> list[str] | None:
    """The lines as they would be without the line breaks inside quoted cells, if there are any."""
    if '"' not in text:
        return None
    joined = _QUOTED_CELL.sub(lambda match: match[0].replace("\n", " "), text)
    return None if joined == text else joined.split("\n")


def _delimiter(texts: list[str]) -> str:
    data = [text for text in texts[:200] + texts[200:][-20:] if text.strip()]
    data = [text for text in data if not _COMMENT.match(text)] or data
    sample = [_QUOTED.sub("q", text[:2000]) for text in data[-20:]]
    common = [
        delimiter
        for delimiter in _DELIMITERS
        if (found := [_separates(delimiter, text) for text in sample])
        and (2 * sum(found) > len(found) or all(found[-2:]))
    ]
    if not common:
        return SPACES
    best = max(common, key=lambda delimiter: _tidiness(sample, delimiter))
    return SPACES if best == "\t" and _tabs_only_align(sample) else best


def _separates(delimiter: str, text: str) -> bool:
    if delimiter != "," or "," not in text:
        return delimiter in text.rstrip("\t")
    # In "a b 1,5" the comma is a decimal mark.
    words = text.split()
    if len(words) == 2 and measure(text.rpartition(",")[2]):  # "1,2,300 km" has one cost
        return True
    marks_only = all(is_number(w) and w.strip(",") == w for w in words if "," in w)
    return len(words) == 1 or not marks_only


def _tidiness(sample: list[str], delimiter: str) -> tuple[int, int]:
    """Splitting at the true delimiter gives many numbers, and few cells with other delimiters."""
    cells = [cell.strip() for text in sample for cell in text.split(delimiter)[:40]]
    others = [cell for cell in cells if not (is_number(cell) or measure(cell))]
    untidy = sum(any(mark in cell for mark in _DELIMITERS) for cell in others)
    return len(cells) - len(others), -untidy


def _tabs_only_align(sample: list[str]) -> bool:
    """Were tabs typed as mere white space, mixed with spaces or several in a row?"""
    rows = [text.rstrip().split("\t") for text in sample if "\t" in text]
    for words in (cell.split(" ") for cell in rows[-1] if not is_number(cell.strip())):
        if sum(map(is_number, words)) > 1 and all(is_number(word) for word in words if word):
            return True
    ragged = len({text.count("\t") for text in sample if "\t" in text}) > 1
    counts = {len(text.split()) for text in sample if "\t" in text}
    if counts == {3} and all(len(row) == 2 for row in rows):  # "a b<tab>5"
        return all(is_number(row[1].strip()) for row in rows)
    return ragged and len(counts) == 1 and counts != {len(rows) - 1}


def _comments(texts: list[str], delimiter: str) -> dict[int, str]:
    """The comment lines by number. "#1" is no comment if other lines use it as a name."""
    marked = {number: text for number, text in enumerate(texts, 1) if _COMMENT.match(text)}
    separator = None if delimiter == SPACES else delimiter
    names = {
        cell.strip(' "')
        for text in texts
        if _SIGN.search(text.lstrip(), 1)
        for cell in text.split(separator)[1:]
    }

    def is_data(text: str) -> bool:
        first = text.split(separator)[0].strip()
        if first == "#":  # the corner of a matrix, or the title of a column that counts rows
            return separator is not None and text.strip(f"# {delimiter}") != ""
        is_address = (
            separator is not None and re.match(r"#\d+ +[^\W\d]", first) and separator in text
        )
        return first in names or is_missing(first) or bool(is_address)

    return {number: text for number, text in marked.items() if not is_data(text)}


def _lines(texts: list[str], delimiter: str) -> Iterator[Line]:
    texts = ["" if "-" in text[:9] and _is_rule(text) else text for text in texts]
    quoted = any('"' in text for text in texts)
    split = _csv_rows if quoted else _plain_rows
    rows = _spaced_rows(texts) if delimiter == SPACES else split(texts, delimiter)
    return (Line(number, cells) for number, cells in rows if any(cells))


def _is_rule(text: str) -> bool:
    """Is this the line under the header of a Markdown table?"""
    return "---" in text and not text.strip("-|+: ")


def _spaced_rows(texts: list[str]) -> Iterator[tuple[int, list[str]]]:
    for number, text in enumerate(texts, 1):
        if '"' in text:
            found = _WORD.findall(text)
            words = [bare or quoted.replace('""', '"').strip() for quoted, bare in found]
        else:
            words = text.split()
        if "#" in text:  # a comment may follow the data, but "#2" is a name and "#N/A" a value
            starts = (
                i for i, w in enumerate(words) if re.match(r"(?i)#(?!\d|n/a|[a-z/0]+[!?]$)", w)
            )
            words = words[: next((i for i in starts if i > 1), None)]
        yield number, words


def _plain_rows(texts: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Most cells have nothing to strip, and stripping each would take a tenth of the time."""
    before, after = f" {delimiter}", f"{delimiter} "
    for number, text in enumerate(texts, 1):
        cells = text.strip(" ").split(delimiter)
        padded = before in text or after in text or not text.isprintable()
        yield number, list(map(str.strip, cells)) if padded else cells


def _csv_rows(texts: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    row = number = 1  # a quoted cell may span lines
    try:
        reader = csv.reader(
            (text + "\n" for text in texts), delimiter=delimiter, skipinitialspace=True
        )
        for cells in reader:
            if number < reader.line_num == len(texts) and cells[-1].endswith("\n"):
                raise InputError(f"line {number}: a quotation mark is never closed")
            yield row, list(map(str.strip, cells))
            row, number = row + 1, reader.line_num + 1
    except InputError:
        raise
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {number}: {error}") from None
