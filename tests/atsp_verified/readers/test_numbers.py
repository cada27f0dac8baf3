from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from atsp_verified.errors import InputError
from atsp_verified.readers import exact_number
from atsp_verified.readers.basics.numbers import cost_at, cost_row
from tests.atsp_verified.readers.reading import arcs, noted, parse, refusal


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.1, "1/10"),
        (np.float32(0.1), "1/10"),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (Decimal("2.50"), "5/2"),
        (1e30, 10**30),
        ("1e+007", 10**7),
        (" +.5 ", "1/2"),
        ("2/3", "2/3"),
        ("1 000", 1000),
        ("-0.0", 0),
    ],
)
def test_exact_number(value, expected):
    assert exact_number(value, "x") == Fraction(expected)


@pytest.mark.parametrize(
    "value", [True, None, "", "inf", -1, "1_0", "1,5", "1/0", "1e5000", "1e-5000", "9" * 5000, 1j]
)
def test_what_is_no_cost(value):
    with pytest.raises(InputError, match=r"^capacity: "):
        exact_number(value, "capacity")


@settings(max_examples=400)
@given(
    st.lists(
        st.text("0159.", max_size=5)
        | st.sampled_from(["inf", "1,5", "1e3", " 2", "2.5 ", "-1", "1_0", None, 3, 0.25, True]),
        min_size=1,
        max_size=4,
    ),
    st.sampled_from([None, "comma"]),
)
def test_a_row_at_once_is_the_row_cell_by_cell(cells, decimal):
    try:
        expected = [cost_at(cell, "", decimal) for cell in cells]
    except InputError:
        with pytest.raises(InputError):
            cost_row(cells, str, decimal)
    else:
        denominator, scaled = cost_row(cells, str, decimal)
        assert [cost and Fraction(cost, denominator) for cost in scaled] == expected


@pytest.mark.parametrize(
    ("cell", "point", "comma"), [("1,234", "1234", "1.234"), ("1.234", "1.234", "1234")]
)
def test_three_digits_after_a_mark_are_ambiguous(cell, point, comma):
    text = f"a;b;{cell}\nb;a;7\n"
    assert f"{point} with --decimal point, or {comma} with --decimal comma" in refusal(text)
    assert arcs(parse(text, decimal="point"))["a", "b"] == Fraction(point)
    assert arcs(parse(text, decimal="comma"))["a", "b"] == Fraction(comma)


@pytest.mark.parametrize(("other", "expected"), [("7,5", "1.234"), ("7.5", "1234")])
def test_another_number_settles_the_mark(other, expected):
    instance = parse(f"a;b;1,234\nb;a;{other}\n")
    assert arcs(instance)["a", "b"] == Fraction(expected)
    assert noted(instance, "commas")


def test_two_marks_in_one_file_are_refused():
    assert "line 2: '7.5' is not written with a decimal comma" in refusal("a;b;1,5\nb;a;7.5\n")
