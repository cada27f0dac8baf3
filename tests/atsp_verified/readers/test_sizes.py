"""A matrix past the limit is refused before its cells are split, and none within it is."""

from io import StringIO

import pytest

from atsp_verified import InputError, read, solve
from atsp_verified.readers.tables import delimited


def matrix(n, header, names, totals):
    rows = [[0 if u == v else 1 + u * v % 3 for v in range(n)] for u in range(n)]
    labels = [f"{names}{v + 1}" for v in range(n)]
    if totals:
        rows = [[*row, sum(row)] for row in [*rows, [*map(sum, zip(*rows, strict=True))]]]
        labels.append("Total")
    if header:
        rows = [["", *labels], *([label, *row] for label, row in zip(labels, rows, strict=True))]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    "layout", [(False, "", False), (True, "", False), (True, "v", False), (True, "v", True)]
)
def test_the_limit_on_a_matrix_is_met_exactly(monkeypatch, layout):
    monkeypatch.setattr(delimited, "MAX_MATRIX_VERTICES", 12)
    monkeypatch.setattr("atsp_verified.model.instance.MAX_MATRIX_VERTICES", 12)
    assert delimited.split_table(matrix(12, *layout)).lines
    with pytest.raises(InputError, match=r"1 to 12 vertices .* found 13"):
        delimited.split_table(matrix(13, *layout))


def test_vertices_without_arcs_share_one_row():
    instance = read(StringIO("p sp 5000 2\na 7 9 1\na 9 7 2\n"))
    assert len(set(map(id, instance.graph.rows))) == 3
    assert solve(instance, stops=[7, 9]).cost == 3
