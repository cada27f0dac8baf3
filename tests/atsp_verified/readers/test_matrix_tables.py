from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.atsp_verified.readers.reading import (
    ARCS,
    COSTS,
    NAMED,
    NAMES,
    arcs,
    arcs_of,
    lines,
    noted,
    parse,
    refusal,
)

CSV = lines(NAMED)
BARE = lines(COSTS)

SAME_MATRIX = {
    "clean": CSV,
    "tabs": lines(NAMED, "\t"),
    "padded": lines(NAMED, " , "),
    "decimal commas": lines(NAMED, ";").replace(".", ","),
    "separator hint": "sep=;\n" + lines(NAMED, ";"),
    "empty corner": CSV.removeprefix("city"),
    "no corner": CSV.removeprefix("city,"),
    "column names only": lines([NAMES, *COSTS]),
    "row names only": lines(NAMED[1:]),
    "title": "Travel times, May\n\n" + CSV,
    "padded title, empty corner": "Travel times,,,,\n" + CSV.removeprefix("city"),
    "comment": "# minutes\n" + CSV,
    "footnote": CSV + "Source: the dispatcher\n",
    "totals": CSV + "Total,1,2,3,4\n",
    "empty rows": CSV.replace("\n", "\n,,,,\n\n"),
    "trailing separators": CSV.replace("\n", ",,\n"),
    "left margin": lines([None, *row] for row in NAMED),
    "all quoted": lines([f'"{"" if c is None else c}"' for c in row] for row in NAMED),
    "header in capitals": lines([[name.upper() for name in NAMED[0]], *NAMED[1:]]),
    "columns in another order": lines([row[0], *row[:0:-1]] for row in NAMED),
    "names on the right": lines(row[::-1] for row in NAMED),
    "column of remarks": lines([[*NAMED[0], "Remarks"], *([*r, "checked"] for r in NAMED[1:])]),
    "row of dashes": lines([NAMED[0], ["", *"----"], *NAMED[1:]]),
    "thousands": CSV.replace("1340", '"1,340"'),
    "exponents": CSV.replace("1340", "1.34e+003"),
    "wide digits": CSV.replace("12.5", "１２．５"),
    "Markdown": "".join(
        f"| {lines([row], ' | ')[:-1]} |\n" for row in [NAMED[0], ["---"] * 5, *NAMED[1:]]
    ),
    "fenced": f"```csv\n{CSV}```\n",
    "spaces": lines(NAMED)
    .replace("Main Street", '"Main Street"')
    .replace(",,", ",-,")
    .replace(",", "   "),
}


@pytest.mark.parametrize("variant", SAME_MATRIX)
def test_ways_to_save_one_matrix(variant):
    assert arcs(parse(SAME_MATRIX[variant])) == ARCS


@pytest.mark.parametrize("mark", ["", "inf", "Inf", "null", "NULL", "-", "NA", "#N/A"])
def test_missing_arcs_are_not_free_arcs(mark):
    instance = parse(BARE.replace(",,", f",{mark},"))
    assert arcs(instance) == arcs_of(COSTS)
    assert (instance.vertex_count, instance.arc_count, instance.missing_arc_count) == (4, 11, 1)


@pytest.mark.parametrize("filler", ["", "x", "-1", "9999999", "1e+007", "#DIV/0!"])
def test_the_diagonal_may_hold_anything(filler):
    rows = [[*row[:i], filler, *row[i + 1 :]] for i, row in enumerate(COSTS)]
    assert arcs(parse(lines(rows))) == arcs_of(COSTS)


@pytest.mark.parametrize("cell", ["about 0", "#DIV/0!", "０"])
def test_a_word_in_the_first_cell_does_not_turn_costs_into_names(cell):
    assert arcs(parse(cell + BARE[1:])) == arcs_of(COSTS)
    assert arcs(parse(lines([NAMES]) + cell + BARE[1:])) == ARCS


def test_a_diagonal_of_costs_is_pointed_out():
    assert noted(parse(lines(row[::-1] for row in [NAMES, *COSTS])), "the diagonal is ignored")
    assert not noted(parse(SAME_MATRIX["columns in another order"]), "the diagonal")


@pytest.mark.parametrize("corner", [",", "id,", ""])
def test_numbers_as_names(corner):
    ids = ["101", "7", "33", "4000"]
    text = corner + lines([ids, *([name, *row] for name, row in zip(ids, COSTS, strict=True))])
    assert arcs(parse(text)) == arcs_of(COSTS, ids)


def test_pandas_without_names_counts_from_zero():
    rows = [["", 0, 1, 2, 3], *([i, *row] for i, row in enumerate(COSTS))]
    assert arcs(parse(lines(rows))) == arcs_of(COSTS)
    assert arcs(parse(lines(row[1:] for row in rows))) == arcs_of(COSTS)


def test_the_format_decides_whether_the_first_row_is_names():
    text = ",5,6\n5,,7\n6,7,\n"
    assert noted(parse(text), "--format named-matrix")
    assert parse(text, format="bare-matrix").vertex_count == 3
    assert arcs(parse(text, format="named-matrix")) == {("5", "6"): 7, ("6", "5"): 7}


def test_one_triangle_is_not_mirrored():
    instance = parse(",a,b,c\na,0,1,2\nb,,0,3\nc,,,0\n")
    assert instance.arc_count == 3
    assert noted(instance, "one triangle")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,-0.4,5\n3,0,2\n6,2,0", "line 1 (row 0, column 1): -0.4 is negative"),
        (CSV.replace("1300", "far"), "row 'Main Street', column 'Depot'): expected a number"),
        (BARE.replace("1300", "#REF!"), "line 3 (row 2, column 0): expected a number"),
        (lines(COSTS[:3]), "expected 3 columns for 3 rows, found 4"),
        ("0,1,2\n1,0,3\n", "expected 2 columns for 2 rows, found 3"),
        (BARE.replace("5,0,6", "5,0"), "expected 4 costs in each of its 4 rows, found 3"),
        (lines(NAMED[:4]), "and leave out the columns 'Zürich', say --cells B2:D4"),
        (lines([NAMES, *COSTS[1:]]), "expected 3 columns for 3 rows, found 4"),
        (CSV.replace("\nKöln", "\nBonn"), "only rows have 'Bonn', and only columns have 'Köln'"),
        (CSV.replace("\nKöln", "\nDepot"), "2 rows are named 'Depot'"),
        (CSV.replace("1300", '"1300'), "line 4: a quotation mark is never closed"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)


@settings(max_examples=150)
@given(st.data())
def test_a_written_matrix_reads_back(data):
    size = data.draw(st.integers(4, 6))
    cost = st.integers(0, 99).map(Fraction) | st.integers(0, 10**6).map(lambda c: Fraction(c, 100))
    row = st.lists(cost | st.none(), min_size=size, max_size=size)
    matrix = data.draw(st.lists(row, min_size=size, max_size=size))
    delimiter = data.draw(st.sampled_from(",;\t "))
    gap = data.draw(st.sampled_from(["inf", "-", "null", *[""] * (delimiter != " ")]))
    mark = data.draw(st.sampled_from(".," if delimiter in ";\t" else "."))
    rows = [
        [gap if cost is None else f"{float(cost):g}".replace(".", mark) for cost in row]
        for row in matrix
    ]
    for position, row in enumerate(rows):
        row[position] = "0"
    names = data.draw(st.sampled_from([None, ["a", "é", "start", "end", "x7", "to"][:size]]))
    if names:
        rows = [["", *names], *([name, *row] for name, row in zip(names, rows, strict=True))]
    assert arcs(parse(lines(rows, delimiter))) == arcs_of(matrix, names)
