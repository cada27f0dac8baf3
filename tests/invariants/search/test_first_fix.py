"""Skipping dear arcs before the first fix changes nothing but the time."""

from random import Random

from invariants.codec import decode
from invariants.judge import Judge
from invariants.search import arcs, check_search, tree
from tests.invariants import searches


class Trace(Judge):
    def __init__(self):
        super().__init__()
        self.seen = []

    def observe(self, event, **facts):
        self.seen.append((event, facts))


def random_case(random):
    """Multipliers of the size of the cheap arcs, so that the fix drops some arcs but not all."""
    n, once, factor = random.randint(3, 9), random.random() < 0.5, random.choice([1, 3])
    heads = [[v for v in range(n) if v != u and random.random() < 0.9] for u in range(n)]
    rows = [searches.set_row(*sorted(random.sample(range(n), n // 2))) for _ in range(2)]
    rows += [searches.round_row({0: 3, n + 1: -2}, 2)] * (random.random() < 0.2)
    divisor = random.choice([1, 2, 5])

    def dual():
        signed = [(once or r >= n) and r < 2 * n for r in range(2 * n + len(rows))]
        terms = {r: random.randint(-2 * sign, 3) * divisor // 2 for r, sign in enumerate(signed)}
        return searches.combination(terms, divisor)

    tail = max(range(n), key=lambda u: len(heads[u]))
    nodes = [searches.on_arc(tail, head, 0) for head in heads[tail][-1:]]
    nodes += [{"dual": dual(), "kind": "leaf"} for _ in range(len(nodes) + 1)]
    proof = searches.search(random.randint(0, 2 * n), rows, [dual(), dual()], nodes)
    ends = random.choice([None, random.sample(range(n), 2)])
    document = searches.infeasibility(heads, proof, ends, once)
    for row in document["instance"]["rows"]:
        row[1] = [factor * random.randint(0, 30) for _ in row[1]]
        row[0] = None if len(row[0]) == n - 1 else row[0]
    return decode(document)


def trace(certificate):
    judge, problem = Trace(), certificate.claim.problem
    return check_search(certificate.instance, problem, certificate.proof.search, judge), judge.seen


def test_every_bound_and_every_arc_that_is_left_is_as_with_all_arcs(monkeypatch):
    random, skipped = Random(0), []

    def counting(graph, *rest):
        chosen = list(arcs.cheap_arcs(graph, *rest))
        skipped.append(sum(len(row.costs) for row in graph.rows) - sum(map(len, chosen)))
        return chosen

    def every_arc(graph, *rest):
        return [range(len(row.costs)) for row in graph.rows]

    for _ in range(400):
        certificate = random_case(random)
        monkeypatch.setattr(tree, "cheap_arcs", counting)
        quick = trace(certificate)
        monkeypatch.setattr(tree, "cheap_arcs", every_arc)
        assert quick == trace(certificate)
    assert sum(map(bool, skipped[1::2])) > 200  # or the two ways would hardly differ
