import datetime
import io
import zipfile

import pytest
from openpyxl import load_workbook

from atsp_verified.readers.tables import workbook
from tests.atsp_verified.readers.reading import (
    ARCS,
    EDGES,
    NAMED,
    arcs,
    noted,
    parse,
    refusal,
    saved,
)


def edited(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file, "w") as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    return file.getvalue()


@pytest.mark.parametrize("rows", [NAMED, EDGES], ids=["matrix", "edges"])
def test_ways_to_lay_out_a_sheet(rows):
    framed = [["Travel times"], [], *([None, *row] for row in rows)]
    as_text = [[cell and str(cell) for cell in row] for row in rows]
    for layout in (rows, framed, as_text):
        assert arcs(parse(saved(costs=layout))) == ARCS


def test_a_stored_number_has_no_doubtful_mark():
    data = saved(costs=[["a", "b", 1.125], ["b", "a", "2,5"]])
    assert arcs(parse(data)) == {("a", "b"): 1.125, ("b", "a"): 2.5}


def test_the_sheet_with_the_instance_is_found():
    instance = parse(saved(about=[["Made in May"], ["Ask the office"]], costs=NAMED))
    assert arcs(instance) == ARCS
    assert noted(instance, "sheet 'costs'")


def test_two_instances_need_a_choice():
    data = saved(km=NAMED, minutes=[[0, 1], [2, 0]])
    assert "'km', 'minutes'; choose one with --sheet" in refusal(data)
    assert parse(data, sheet="Minutes").vertex_count == 2
    assert "no sheet 'hours'" in refusal(data, sheet="hours")


def test_a_formula_counts_by_its_saved_value():
    data = saved(costs=[["a", "b", "=1+1"], ["b", "a", 3]])
    assert "cell C1: the formula has no saved value" in refusal(data)
    computed = edited(edited(data, b"<v />", b"<v>2</v>"), b"<v></v>", b"<v>2</v>")
    assert arcs(parse(computed)) == {("a", "b"): 2, ("b", "a"): 3}


def test_times_are_seconds():
    rows = [["a", "b", datetime.time(0, 2, 5)], ["b", "a", datetime.timedelta(days=1)]]
    assert arcs(parse(saved(costs=rows))) == {("a", "b"): 125, ("b", "a"): 86400}


def test_damaged_and_hostile_workbooks(monkeypatch):
    data = saved(costs=NAMED)
    assert "not a readable .xlsx" in refusal(data[:-40])
    entity = b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'
    assert "not a readable .xlsx" in refusal(edited(data, b"<worksheet", entity))
    assert "spans more than" in refusal(edited(data, b'<row r="5"', b'<row r="2000000000"'))
    monkeypatch.setattr(workbook, "MAX_BYTES", len(data))
    assert "unpacked" in refusal(data)


def test_zeros_in_place_of_results_are_refused_only_where_they_matter():
    def as_xlsxwriter_saves(rows):
        return edited(edited(saved(costs=rows), b"<v />", b"<v>0</v>"), b"<v></v>", b"<v>0</v>")

    assert "cell C1: the formula" in refusal(as_xlsxwriter_saves([["a", "b", "=1"], ["b", "a", 3]]))
    assert arcs(parse(as_xlsxwriter_saves([*NAMED, ["Total", *["=SUM(B2:B5)"] * 4]]))) == ARCS
    computed = as_xlsxwriter_saves([["a", "b", "=0"], ["b", "a", 3]])
    assert arcs(parse(edited(computed, b'fullCalcOnLoad="1"', b"")))["a", "b"] == 0


def test_what_is_hidden_is_noted():
    book = load_workbook(io.BytesIO(saved(costs=EDGES, old=NAMED)))
    book["costs"].row_dimensions[3].hidden = True
    book["old"].sheet_state = "hidden"
    book.save(file := io.BytesIO())
    instance = parse(file.getvalue())
    assert arcs(instance) == ARCS
    assert noted(instance, "hidden rows") and noted(instance, "hidden sheets not used: 'old'")
