"""Whatever a table holds, it is read rightly or refused; and the user can always overrule."""

import re
import shlex
from collections import Counter
from contextvars import Context
from random import Random

import pytest

from atsp_verified import InputError, read
from atsp_verified.cli import run
from atsp_verified.readers import as_instance
from invariants.export import instance_csv
from tests.atsp_verified.readers.reading import arcs, arcs_of, lines, noted, parse, refusal, saved
from tests.atsp_verified.readers.tables import PLAINEST, draw

BATCH = 200
NAMES = ["Mill", "Quay", "Farm", "Inn"]
COSTS = [[0, 4, 7, 8], [6, 0, 3, 5], [7, 7, 0, 2], [5, 9, 6, 0]]
ROWS = [[name, *row] for name, row in zip(NAMES, COSTS, strict=True)]


def tables(seeds):
    for seed in seeds:
        drawn = draw(Random(seed))
        # To the byte, these are also a bare matrix with one point more, and are read as that.
        twin = ("evenly on a line", "from 1", "zero corner")
        if (drawn.content, drawn.labels, drawn.layout) != twin:
            yield drawn


@pytest.mark.parametrize("batch", range(3))
def test_no_table_is_misread_and_few_are_refused(batch):
    refused = []
    for drawn in tables(range(batch * BATCH, (batch + 1) * BATCH)):
        try:
            instance = parse(drawn.text, **drawn.options)
        except InputError:
            refused.append(drawn)
            continue
        assert drawn.is_read_by(instance), drawn
        assert parse("".join(instance_csv(instance.graph))).graph == instance.graph, drawn
    assert not [drawn for drawn in refused if drawn.names and drawn.layout in PLAINEST]
    assert len(refused) <= 0.03 * BATCH, Counter(drawn.layout for drawn in refused)


def test_renaming_and_reordering_change_only_names_and_order():
    for drawn in tables(range(1000, 1060)):
        rng, size = Random(drawn.text), len(drawn.costs)
        for names in ([f"Place {v}" for v in range(size)], list(map(str, range(1, size + 1)))):
            order = rng.sample(range(size), size)
            rows = [[names[v], *(float(drawn.costs[v][w]) for w in order)] for v in order]
            instance = parse(lines([["", *(names[v] for v in order)], *rows]).replace(".0,", ","))
            assert instance.labels == tuple(names[v] for v in order)
            assert arcs(instance) == arcs_of(drawn.costs, names)


def test_a_matrix_that_has_lost_a_row_or_a_column_does_not_lose_a_town():
    for drawn in tables(range(2000, 2080)):
        rng, size = Random(drawn.text), len(drawn.costs)
        if drawn.names and size > 3:
            rows = [
                [name, *map(float, row)] for name, row in zip(drawn.names, drawn.costs, strict=True)
            ]
            rows, lost = [["", *drawn.names], *rows], rng.randint(1, size)
            narrower = [row[:lost] + row[lost + 1 :] for row in rows]
            for damaged in (rows[:lost] + rows[lost + 1 :], narrower):
                assert refusal(lines(damaged).replace(".0,", ",").replace(".0\n", "\n"))


@pytest.mark.parametrize("name", ["km", "minutes"])
@pytest.mark.parametrize("save", [lines, lambda rows: saved(costs=rows)], ids=["CSV", "workbook"])
def test_cells_choose_one_of_two_matrices(save, name):
    longer = [[row[0], *(2 * cost for cost in row[1:])] for row in ROWS]
    table = save([["Our towns"], [], ["km", *NAMES], *ROWS, [], ["minutes", *NAMES], *longer])
    assert "--cells B4:E7" in refusal(table)
    cells, factor = {"km": ("B4:E7", 1), "minutes": ("$b$10:$e$13", 2)}[name]
    instance = parse(table, cells=cells)
    assert arcs(instance) == {arc: factor * cost for arc, cost in arcs_of(COSTS, NAMES).items()}
    assert instance.cells == cells.upper().replace("$", "")


@pytest.mark.parametrize(
    ("rows", "cells", "labels"),
    [
        (COSTS, "A1:D4", None),
        (ROWS, "B1:E4", NAMES),
        ([NAMES, *COSTS], "A2:D5", NAMES),
        ([["", "a", "b", "Farm", "d"], *ROWS], "B2:E5", NAMES),
        ([["Kind", "x", "x", "y", "y"], *ROWS], "B2:E5", NAMES),
        ([['"Two\nlines"'], ["sep", *NAMES, "Other"], *([*r, 9] for r in ROWS)], "B3:E6", NAMES),
    ],
)
def test_with_cells_the_names_are_above_and_to_the_left(rows, cells, labels):
    assert arcs(parse(lines(rows), cells=cells)) == arcs_of(COSTS, labels)


@pytest.mark.parametrize(
    ("text", "cells", "message"),
    [
        (lines(ROWS), "B1:E3", "is not square"),
        (lines(ROWS), "C1:F4", "reaches past the table, A1:E4"),
        (lines(ROWS), "B1", "names no block"),
        (lines(ROWS), "A1:D4", "expected a number, found 'Quay'"),
        ("[[0, 1], [2, 0]]", "A1:B2", "needs a table"),
    ],
)
def test_unusable_cells(text, cells, message):
    assert message in refusal(text, cells=cells)


def test_a_tie_is_refused_and_each_option_that_it_names_works():
    text = ",1,2,3\n1,,1,2\n2,1,,1\n3,2,1,\n"
    formats = re.findall(r"--format ([\w-]+)", refusal(text))
    assert sorted(parse(text, format=format).vertex_count for format in formats) == [3, 4]


def test_a_bare_matrix_whose_first_costs_count_up_names_the_other_reading():
    instance = parse("0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n")
    assert instance.vertex_count == 4 and noted(instance, "--format named-matrix")


@pytest.mark.parametrize("caption", ["lat lon", "lonlat", "x y"])
def test_the_advice_on_points_in_one_cell_works(caption):
    text = "name,{}\nA,POINT (0.0 0.0)\nB,POINT (0.0 1.0)\n"
    assert f"'{caption.replace('lonlat', 'lon lat')}'" in refusal(text.format("WKT"))
    assert arcs(parse(text.format(caption)))["A", "B"] == (1 if caption == "x y" else 111195)


def test_hours_and_minutes_are_minutes():
    text = "a,b,1 hour 5 mins\nb,c,2 hours\nc,a,1 day 1 hour\na,c,7 mins"
    assert list(arcs(parse(text)).values()) == [65, 7, 120, 1500]


def test_the_advice_on_a_negative_cost_gives_the_optimum(tmp_path, capsys):
    costs = [[0, -9, 2, 1], [4, 0, 1, 5], [2, 2, 0, 6], [1, 3, 2, 0]]
    advice = re.search(r"add one amount K.* say (\S+):", refusal(lines(costs)))[1]
    (path := tmp_path / "shifted.csv").write_text(lines([c + 9 for c in row] for row in costs))
    assert run(["solve", str(path), *shlex.split(advice)]) == 0
    assert int(capsys.readouterr().out.split()[1]) - 4 * 9 == -1


@pytest.mark.parametrize("index_col", [None, 0])
def test_a_frame_reads_as_its_csv_does(index_col, tmp_path):
    pandas = pytest.importorskip("pandas")
    for drawn in tables(range(3000, 3120)):
        if drawn.names and drawn.layout in (
            *PLAINEST,
            "totals",
            "demands",
            "remarks",
            "two labels",
        ):
            (path := tmp_path / "table.csv").write_text(drawn.text, encoding="utf-8")
            frame = pandas.read_csv(path, sep=None, engine="python", index_col=index_col)
            assert as_instance(frame).graph == read(path).graph, drawn


def test_the_labels_of_a_frame_stay_what_they_are():
    pandas = pytest.importorskip("pandas")
    for labels in ([7, 3, 5, 1], [(0, 0), (0, 1), (1, 0), (1, 1)], [0, 1, 2, 3]):
        assert arcs(as_instance(pandas.DataFrame(COSTS, labels, labels))) == arcs_of(COSTS, labels)
    assert as_instance(pandas.DataFrame(COSTS, [7, 3, 19, 12])).labels == (7, 3, 19, 12)
    filtered = pandas.DataFrame({"lat": [47, 48, 49], "lon": [15, 14, 14]}, [3, 8, 11])
    assert as_instance(filtered).labels == (0, 1, 2)
    edges = pandas.DataFrame([[7, 3, 1.5], [3, 7, 2], [3, 3, 0], [7, 7, 0]])
    assert arcs(as_instance(edges)) == {(7, 3): 1.5, (3, 7): 2}


def test_in_python_messages_name_keywords():
    assert "two_way=True mirrors it" in Context().run(refusal, "0\n6 0\n7 7 0")


def test_a_large_matrix_may_have_a_footnote():
    rows = [[0 if v == w else 1 + (v * w + v) % 7 for w in range(250)] for v in range(250)]
    assert parse(lines(rows) + "Source: the dispatcher\n").vertex_count == 250


def test_a_town_called_total_is_a_tie_and_costs_no_other_town_its_place():
    rows = [["", *NAMES[:3], "Total"], *ROWS[:3], ["Total", *COSTS[3]]]
    assert re.findall(r"--cells ([\w:]+)", refusal(lines(rows))) == ["B2:D4", "B2:E5"]
