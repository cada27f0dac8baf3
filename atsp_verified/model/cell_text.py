"""Labels in tables that a spreadsheet may open: how they stay text, and how they come back."""

import re

# The checker writes such tables too, and imports nothing from the solver.
from invariants.export import csv_cell, label_in_csv

__all__ = ["csv_cell", "label_in_csv", "label_in_workbook", "workbook_cell"]


def workbook_cell(label: str) -> str:
    """A workbook marks text as such, but writes `_x001B_` for a character that XML would lose."""
    lost = r"[\x00-\x08\x0b-\x1f\ufffe\uffff]"
    return re.sub(rf"{lost}|_(?=x[0-9A-Fa-f]{{4}})", lambda m: f"_x{ord(m[0]):04X}_", label)


def label_in_workbook(cell: str) -> str:
    """The inverse of `workbook_cell`."""
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda m: chr(int(m[1], 16)), cell)
