import networkx as nx
import pytest

from tests.atsp_verified.readers.reading import ARCS, EDGES, arcs, lines, noted, parse, refusal

CSV = lines(EDGES)
BODY = lines(EDGES[1:])
SAME_ARCS = {
    "clean": CSV,
    "no header": BODY,
    "other names": "Source,Target,Weight\n" + BODY,
    "longer names": "origin_id,DestinationID,Travel time (min)\n" + BODY,
    "unknown names": "départ,arrivée,prix\n" + BODY,
    "header as a comment": "# from,to,cost\n" + BODY,
    "columns reversed": lines(row[::-1] for row in EDGES),
    "index column": lines([number or "", *row] for number, row in enumerate(EDGES)),
    "index column, no header": lines([number, *row] for number, row in enumerate(EDGES[1:])),
    "stacked by pandas": "level_0,level_1,0\n" + BODY,
    "remarks": lines([[*EDGES[0], "remark"], *([*row, "checked"] for row in EDGES[1:])]),
    "title": "Roads of May\n\n" + CSV,
    "counts": "4,11\n" + BODY,
    "decimal commas": lines(EDGES, ";").replace(".", ","),
    "trailing separators": CSV.replace("\n", ",\n"),
    "joined files": lines([*EDGES[:5], EDGES[0], *EDGES[5:]]),
    "missing arc": CSV + "Köln,Main Street,inf\n",
    "self-loop": CSV + "Köln,Köln,-1\n",
    "dearer parallel arc": CSV + "Depot,Köln,13\n",
    "decomposed accent": CSV.replace("\nKöln", "\nKo\u0308ln"),
}


@pytest.mark.parametrize("variant", SAME_ARCS)
def test_ways_to_save_one_edge_list(variant):
    assert arcs(parse(SAME_ARCS[variant])) == ARCS


def test_an_arc_without_a_cost_costs_one():
    instance = parse("a b 7\nb c\nc a 2  # back\n")
    assert arcs(instance) == {("a", "b"): 7, ("b", "c"): 1, ("c", "a"): 2}
    assert noted(instance, "read as cost 1: line 2")
    assert noted(parse("a b\nb c\nc a\n"), "every arc costs 1")


def test_weight_picks_the_column():
    text = "from,to,km,minutes\na,b,1,2\nb,a,3,4\n"
    assert "'km', 'minutes'; choose one with --weight" in refusal(text)
    for weight in ("minutes", "Minutes", "4"):
        assert arcs(parse(text, weight=weight)) == {("a", "b"): 2, ("b", "a"): 4}
    assert "there are 'km', 'minutes'" in refusal(text, weight="toll")
    assert arcs(parse("a b 1 2\nb a 3 4\n", weight="4")) == {("a", "b"): 2, ("b", "a"): 4}


def test_numpy_writes_vertices_as_floats():
    text = "1.000e+00 2.000e+00 2.500e+00\n2.000e+00 1.000e+00 4.000e+00\n"
    assert arcs(parse(text)) == {("1", "2"): 2.5, ("2", "1"): 4}


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_graphml])
def test_what_networkx_writes(tmp_path, write):
    graph = nx.DiGraph([("a", "b", {"weight": 2.5}), ("b", "a", {"weight": 0})])
    write(graph, tmp_path / "graph")
    assert arcs(parse((tmp_path / "graph").read_bytes())) == {("a", "b"): 2.5, ("b", "a"): 0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b -1\nb a 2", "line 1: -1 is negative"),
        ("a b x\nb a 2", "line 1: expected a number, found 'x'"),
        (CSV + "Köln,,3\n", "line 13: an end of the arc has no name"),
        (CSV + "Köln,Depot\n", "line 13: expected 3 cells"),
        (CSV + "Köln,Depot,3,5\n", "line 13: expected 3 cells"),
        ("from,to,cost\n", "no arcs"),
        (lines(row[1:] for row in EDGES), "expected columns for both ends"),
        ("x,y,cost\n1,2,5\n3,4,5\n5,6,5\n7,8,9", "a list of 4 points (--format places)"),
        ("a 1.5 2.5\nb 3.5 1.2\nc 1 1\nd 4 5", "points, not costs"),
        ("4,12\n" + BODY + "a,b,1\n", "counts of the 6 vertices"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)
