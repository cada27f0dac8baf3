"""No spreadsheet runs a label, and each label can be had back."""

import csv
import io
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from atsp_verified import certify
from atsp_verified.model.cell_text import csv_cell, label_in_csv, label_in_workbook, workbook_cell
from atsp_verified.writers.legs import legs_csv, legs_workbook

PIECES = [*"=+-@＝;,|\t\r\n '\"a1_\x1b", "_x0041_", "_x0041", "#N/A"]
LABELS = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)
PAIR = certify([[0, 1], [1, 0]], [0, 1], exact=False).certificate


def named(*labels):
    return replace(PAIR, instance=replace(PAIR.instance, labels=labels))


def cells(content, separator):
    return list(csv.reader(io.StringIO(content.decode(), newline=""), delimiter=separator))


@settings(max_examples=400)
@given(LABELS, LABELS)
def test_no_cell_is_a_formula_whatever_separates_the_cells(first, second):
    content = legs_csv(named(first, second))
    assert [label_in_csv(cell) for cell in cells(content, ",")[1][2:4]] == [first, second]
    assert label_in_workbook(workbook_cell(first)) == first
    for separator in ",;\t|":
        for cell in (cell for row in cells(content, separator) for cell in row):
            assert not re.match(r"\s*[=+\-@＝]", cell) or re.fullmatch(r"-\d+", cell)


def test_the_example_of_the_manual():
    assert csv_cell("a;=1+1") == "a;'=1+1"


@pytest.mark.parametrize(
    "label", ["Main St - North", "52.1,-1.3", "a;b", "'t Zand", "-3", "O'Hare"]
)
def test_ordinary_labels_stay_as_they_are(label):
    assert csv_cell(label) == label_in_csv(label) == workbook_cell(label) == label


@pytest.mark.parametrize("labels", [("=1+1", "007"), ("#N/A", " a\r\n\x1b"), ("_x0041_", "1e3")])
def test_labels_in_a_workbook_are_text(labels):
    (found,) = load_workbook(io.BytesIO(legs_workbook(named(*labels)))).active["C2:D2"]
    assert [(c.data_type, label_in_workbook(c.value)) for c in found] == [("s", x) for x in labels]
