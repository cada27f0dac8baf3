"""Comparing two instances, and writing one out."""

import csv
import io
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from invariants import RejectedError
from invariants.certificate import Amount, Graph, Row
from invariants.claims import judge_decoded
from invariants.codec import decode
from invariants.export import csv_cell, instance_csv, label_in_csv
from invariants.instance import check_same_graph, heads_of
from invariants.judge import Judge
from invariants.problems.statement import is_same_problem
from tests.invariants.problems.proofs import stored


def arcs_of(graph):
    return {
        (graph.labels[tail], graph.labels[head]): Fraction(cost, graph.denominator)
        for tail, row in enumerate(graph.rows)
        for head, cost in zip(heads_of(graph, tail), row.costs, strict=True)
    }


def spelt(labels, arcs, random):
    """One of the ways to write this graph down."""
    labels, rows = random.sample(labels, len(labels)), []
    denominator = 3000 * random.choice([1, 1, 7])
    for tail in labels:
        heads = tuple(v for v, head in enumerate(labels) if (tail, head) in arcs)
        costs = tuple(int(arcs[tail, labels[v]] * denominator) for v in heads)
        unlisted = len(heads) == len(labels) - 1 and random.random() < 0.5
        rows.append(Row(None if unlisted else heads, costs))
    return Graph(tuple(labels), denominator, tuple(rows), None)


def random_arcs(labels, random):
    density, costs = random.choice([0.2, 0.7, 1]), ["0", "1", "2", "1/3", "2.5", "1.234"]
    pairs = [(u, v) for u in labels for v in labels if u != v and random.random() < density]
    return {pair: Fraction(random.choice(costs)) for pair in pairs}


def difference(graph, given):
    judge = Judge()
    try:
        with judge.labelled(graph.labels):
            check_same_graph(graph, given, judge)
    except RejectedError as error:
        return error
    return None


def test_graphs_are_the_same_exactly_if_their_arcs_are():
    random = Random(0)
    for _ in range(400):
        labels = list("abcde"[: random.randint(2, 5)])
        arcs = random_arcs(labels, random)
        assert difference(spelt(labels, arcs, random), spelt(labels, arcs, random)) is None
        other, arc = dict(arcs), tuple(random.sample(labels, 2))
        if other.pop(arc, None) is None or random.random() < 0.5:
            other[arc] = arcs.get(arc, -Fraction(1, 3000)) + Fraction(1, 3000)
        error = difference(spelt(labels, arcs, random), spelt(labels, other, random))
        assert (error.rule, error.place.arcs) == ("instance.same", (arc,))


TRIANGLE = Graph(("a", "b", "c"), 1, (Row(None, (1, 2)),) * 3, None)


def test_equal_rows_over_another_denominator_or_under_other_labels_differ():
    assert difference(TRIANGLE, replace(TRIANGLE, denominator=2))
    assert difference(TRIANGLE, replace(TRIANGLE, labels=("c", "b", "a")))
    assert difference(TRIANGLE, replace(TRIANGLE, labels=("a", "x", "c"))).place.vertices == ("b",)
    smaller = Graph(("a", "b"), 1, (Row(None, (1,)),) * 2, None)
    assert difference(smaller, TRIANGLE).detail == "the number of vertices is 2, but must be 3"


def test_coordinates_count_only_if_both_have_them():
    drawn = replace(TRIANGLE, coordinates=((0, 0), (1, 0), (0, 1)))
    assert difference(drawn, TRIANGLE) is difference(TRIANGLE, drawn) is None
    moved = replace(drawn, coordinates=((0, 0), (1, 0), (0, 2)))
    assert difference(drawn, moved).place.vertices == ("c",)


def test_a_given_problem_numbers_its_vertices_as_the_given_instance_does():
    certificate = decode(stored("routing"))
    graph, problem = certificate.instance, certificate.claim.problem
    given = spelt(graph.labels, arcs_of(graph), Random(0))
    new = [given.labels.index(label) for label in graph.labels]
    demands = tuple(sorted(Amount(new[v], amount) for v, amount in problem.demands))
    same = replace(problem, depot=new[problem.depot], demands=demands)
    assert judge_decoded(certificate, given, Judge(), same).cost == certificate.claim.cost
    assert is_same_problem(graph, problem, given, same)
    assert not is_same_problem(graph, problem, given, problem)
    with pytest.raises(RejectedError, match=r"problem\.same") as caught:
        judge_decoded(certificate, given, Judge(), replace(same, demands=demands[1:]))
    assert caught.value.place.vertices == (given.labels[demands[0].vertex],)


def test_the_table_has_every_arc_exactly_and_the_vertices_in_order():
    random, names = Random(0), ["a", "b c", 'say "hi"', "x,y", "two\nlines", " ", "-5", "Köln"]
    for _ in range(300):
        labels = random.sample(names, random.randint(1, 6))
        graph = spelt(labels, random_arcs(labels, random), random)
        header, *lines = csv.reader(io.StringIO("".join(instance_csv(graph)), newline=""))
        assert header == ["from", "to", "cost"]
        assert tuple(dict.fromkeys(end for line in lines for end in line[:2])) == graph.labels
        assert {(u, v): Fraction(cost) for u, v, cost in lines if u != v} == arcs_of(graph)
        assert len(lines) == len({(u, v) for u, v, _ in lines})


def test_a_matrix_needs_no_loops_and_no_cost_looks_like_thousands():
    graph = Graph(("a", "b\ud800"), 3000, (Row(None, (3702,)), Row((0,), (1000,))), None)
    assert [*instance_csv(graph)][1:] == ['a,"b\\ud800",1.2340\n', '"b\\ud800",a,1/3\n']


@pytest.mark.parametrize(
    ("label", "text"),
    [
        ("=1+1", "'=1+1"),
        ("'=1+1", "''=1+1"),
        (" @x", "' @x"),
        ("a;=1+1", "a;'=1+1"),
        ('a;"=1', "a;'\"=1"),
        ("a\n+1", "a\n'+1"),
        *((plain, plain) for plain in ("-5", "a-b", "a;b", "'s-Gravenhage")),
    ],
)
def test_a_label_never_becomes_a_formula(label, text):
    assert (csv_cell(label), label_in_csv(text)) == (text, label)
