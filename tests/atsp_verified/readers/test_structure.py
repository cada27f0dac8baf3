"""What a table holds decides how it is read. Where that leaves a doubt, the advice settles it."""

import re
import shlex

import pytest

from tests.atsp_verified.readers.reading import arcs, arcs_of, lines, noted, parse, refusal

NAMES = ["Mill", "Quay", "Farm", "Inn"]
COSTS = [[0, 4, 7, 8], [6, 0, 3, 5], [7, 7, 0, 2], [5, 9, 6, 0]]
ARCS = arcs_of(COSTS, NAMES)
ROWS = [[name, *row] for name, row in zip(NAMES, COSTS, strict=True)]
TURNED = [[name, *column] for name, *column in zip(NAMES, *COSTS, strict=True)]
EDGES = [[*ends, cost] for ends, cost in ARCS.items()]
BACKWARDS = [[head, tail, cost] for tail, head, cost in EDGES]
WITH_IDS = [[number, *row] for number, row in enumerate(ROWS, 11)]
HOURS = [[8 + i % 3, 9 + i % 3, *edge] for i, edge in enumerate(EDGES)]
KEYWORDS = {"--from": "tail", "--to": "head"}


@pytest.mark.parametrize(
    "rows",
    [
        [["tosku", "fromsku", "setup"], *BACKWARDS],
        [["T_NODE", "F_NODE", "len"], *BACKWARDS],
        [["next_job", "prev_job", "setup"], *BACKWARDS],
        [["s", "e", "setup"], *EDGES],
        [["start", "end", "from_site", "to_site", "minutes"], *HOURS],
        [["from", "to", "km"], *EDGES, ["All", "All", 69]],
        [["from", "to", "km"], *EDGES, ["", "", 69]],
        [["From (columns) To (rows)", *NAMES], *TURNED],
        [["", "From"], ["", *NAMES], *TURNED],
        [["", "", 11, 12, 13, 14], ["", "", *NAMES], *WITH_IDS],
        WITH_IDS,
        [[4, 4], *ROWS],
    ],
    ids=lambda rows: lines(rows[:1]).strip(),
)
def test_one_instance_in_many_layouts(rows):
    assert arcs(parse(lines(rows))) == ARCS


@pytest.mark.parametrize(
    "rows",
    [
        [["link", "state", "p", "q", "time"], *([i, "new", *edge] for i, edge in enumerate(EDGES))],
        [[cost, tail, head] for tail, head, cost in EDGES],
        [["km", "p", "q"], *([c, v, w] for v, w, c in EDGES)],
        [["to/from", *NAMES], *ROWS],
    ],
    ids=lambda rows: lines(rows[:1]).strip(),
)
def test_the_first_advice_on_a_doubtful_direction_works(rows):
    advice = shlex.split(re.search(r"(?i)say (--from \w+(?: --to \w+)?)", refusal(lines(rows)))[1])
    options = {KEYWORDS[flag]: value for flag, value in zip(advice[::2], advice[1::2], strict=True)}
    assert arcs(parse(lines(rows), **options)) == ARCS


@pytest.mark.parametrize(
    "text",
    [
        "0\n6 0\n7 7 0\n5 9 6 0",
        "0 6 7 5\n0 7 9\n0 6\n0",
        "6\n7 7\n5 9 6",
        "4\n6 7 5\n7 9\n6",
        "0,6,7,5\n0,0,7,9\n0,0,0,6\n0,0,0,0",
    ],
)
def test_a_triangle_is_mirrored_on_request(text):
    mirrored = [[0, 6, 7, 5], [6, 0, 7, 9], [7, 7, 0, 6], [5, 9, 6, 0]]
    assert arcs(parse(text, two_way=True)) == arcs_of(mirrored)
    assert noted(parse(text), "--two-way") if "," in text else "--two-way" in refusal(text)


def test_names_that_are_opposites_beat_costs_that_look_like_labels():
    text = "setup,next_job,prev_job\n1,2,1\n2,3,2\n2,1,3\n3,1,2"
    assert arcs(parse(text)) == {("1", "2"): 1, ("2", "3"): 2, ("3", "1"): 2, ("2", "1"): 3}


def test_a_column_says_which_lines_hold_both_ways():
    text = "Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,2\n"
    assert arcs(parse(text)) == {("a", "b"): 1, ("b", "a"): 1, ("b", "c"): 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            lines([["", *NAMES, "Top"], *([*r, max(r[1:])] for r in ROWS), ["Top", 7, 9, 7, 8, 9]]),
            "look like a margin",
        ),
        ("city,east,north\na,1,2\nb,3,4\nc,5,1\n", "--format places"),
        ("1 37 52 1\n2 49 49 3\n3 52 64 5\n4 20 26 2\n", "the first column counts the rows"),
        ("from,to,km\na,b,\nb,c,\nc,a,\n", "should hold the costs, is empty"),
        ("a,b,4 km\nb,a,900 m\n", "not written in the same unit"),
        ("[[0,1,5],[1,2,3],[2,0,4]]", "look like arcs"),
        ('{"origins": ["a", "b"], "destinations": ["c", "d"], "km": [[1, 2], [3, 4]]}', "the same"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("text", ["a b 1\na c 2\na d 3", "b a 1\nc a 2\nd a 3", "a b\nc d\ne f"])
def test_a_graph_without_a_tour_is_still_a_graph(text):
    assert parse(text).arc_count == text.count("\n") + 1


def test_numbers_are_names_only_if_the_diagonal_agrees():
    assert parse("x 7 1 6\n6 x 3 9\n1 3 x 9\n7 1 6 x", no_arc="x").vertex_count == 4
    assert parse(";3;1;2\n1;;-;9.5\n2;8.5;;-\n3;-;1.5;\n").labels == ("1", "2", "3")
