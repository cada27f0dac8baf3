"""Labels in tables that a spreadsheet may open: how they stay text, and how they come back."""

import re

_SIGN = r"[=+\-@＝＋－＠]"  # with which a formula begins

# Apostrophes in front of a sign count too, so that two labels never become one.
_FORMULA = re.compile(rf"'*(\s*{_SIGN}|[\t\r\n])")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")

# A program that expects another separator than the comma ignores our quotes, and starts a new cell
# in the middle of a label.
_AFTER_SEPARATOR = r"(?<=[;|\t\r\n])"
_BEFORE_SIGN = rf"(?=['\"\s]*{_SIGN})"


def csv_cell(label: str) -> str:
    """With an apostrophe wherever a formula could begin."""
    return re.sub(_AFTER_SEPARATOR + _BEFORE_SIGN, "'", f"'{label}" if _runs(label) else label)


def label_in_csv(cell: str) -> str:
    """The inverse of `csv_cell`."""
    text = re.sub(f"{_AFTER_SEPARATOR}'{_BEFORE_SIGN}", "", cell)
    return text[1:] if text.startswith("'") and _runs(text[1:]) else text


def _runs(label: str) -> bool:
    return bool(_FORMULA.match(label)) and not _NEGATIVE_NUMBER.fullmatch(label)


def workbook_cell(label: str) -> str:
    """A workbook marks text as such, but writes `_x001B_` for a character that XML would lose."""
    lost = r"[\x00-\x08\x0b-\x1f\ufffe\uffff]"
    return re.sub(rf"{lost}|_(?=x[0-9A-Fa-f]{{4}})", lambda m: f"_x{ord(m[0]):04X}_", label)


def label_in_workbook(cell: str) -> str:
    """The inverse of `workbook_cell`."""
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda m: chr(int(m[1], 16)), cell)
