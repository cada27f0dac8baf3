"""An accepted search as the page shows it: each bound, the cuts it rests on, and their places.

Vertices keep the numbers of the search's own graph. `spots` says where the map has each.
"""

from collections.abc import Sequence
from fractions import Fraction

from atsp_verified.explain.bounds import Bound, SearchRecord
from atsp_verified.explain.comparisons import Data
from atsp_verified.explain.evidence import Evidence
from atsp_verified.explain.figures import figure
from atsp_verified.explain.scene import page_vertices
from atsp_verified.writers.text import printable
from invariants.certificate import (
    ArcBranch,
    Combination,
    PrizeCollecting,
    RoundRow,
    Routing,
    RowBranch,
    SetRow,
)
from invariants.judge import show
from invariants.search.arcs import Arcs, Coefficients

_MOST_WEIGHTS = 50_000  # in all the cases of a tree; each keeps its share of the heaviest cuts
_LEAST_WEIGHTS = 3


def search_data(evidence: Evidence, record: SearchRecord) -> Data:
    problem, pool = evidence.certificate.claim.problem, record.search.rows
    cuts = [
        _set(record, row, problem) if isinstance(row, SetRow) else _rounded(record, row)
        for row in pool
    ]
    first = 2 * len(record.graph.rows)
    for cut, limit in zip(cuts, record.lower[first:], strict=True):
        cut["limit"] = show(limit)
    for number, at_x in enumerate(_at_x(evidence, record)):
        cuts[number] |= at_x
    return {
        "target": figure(record.target),
        "unit": figure(record.unit),
        "labels": [printable(label) for label in record.graph.labels],
        "spots": _spots(evidence, record),
        "arcs": sum(len(row.costs) for row in record.graph.rows),
        "cuts": cuts,
        "stages": [_bound(record, bound, len(pool)) for bound in record.stages],
        "nodes": _nodes(record) if record.branches else [],
    }


def _spots(evidence: Evidence, record: SearchRecord) -> Sequence[int | None]:
    problem = evidence.certificate.claim.problem
    if isinstance(problem, Routing):
        return [problem.depot, *(v for v, _ in problem.demands)]
    if isinstance(problem, PrizeCollecting):  # the gates are nowhere
        listed = [problem.root, *(v for v, _ in problem.penalties)]
        return [*listed, *[None] * len(listed)]
    return page_vertices(evidence)[: len(record.graph.rows)]


def _set(record: SearchRecord, row: SetRow, problem: object) -> Data:
    side = record.side(row)
    if not isinstance(problem, Routing):
        return side._asdict()
    load = sum(problem.demands[v - 1].amount for v in side.vertices)
    return side._asdict() | {
        "demand": figure(Fraction(load, problem.denominator)),
        "capacity": figure(Fraction(problem.capacity, problem.denominator)),
        "fills": str(-(-load // problem.capacity)),
    }


def _rounded(record: SearchRecord, row: RoundRow) -> Data:
    """The rows of single vertices go in groups that read alike."""
    n, total = len(record.graph.rows), 0
    groups: dict[tuple[bool, int, int], list[int]] = {}
    earlier = []
    for number, multiplier in zip(row.sum.rows, row.sum.multipliers, strict=True):
        limit = record.lower[number]  # a negative multiplier belongs to an equation
        total += multiplier * limit
        if number < 2 * n:
            groups.setdefault((number >= n, multiplier, limit), []).append(number % n)
        else:
            earlier.append((number - 2 * n, show(multiplier)))
    return {
        "degrees": [
            {"balance": balance, "times": show(times), "limit": show(limit), "vertices": vertices}
            for (balance, times, limit), vertices in sorted(groups.items())
        ],
        "earlier": earlier,
        "total": show(total),
        "divisor": show(row.sum.divisor),
        "quotient": figure(Fraction(total, row.sum.divisor)),
    }


def _at_x(evidence: Evidence, record: SearchRecord) -> list[Data]:
    """What each cut counts of the LP's solution. Nothing, if the LP is on another graph."""
    walk = evidence.record
    if walk is None or walk.graph is not record.graph or not walk.lp.support:
        return []
    n, lp = len(record.graph.rows), walk.lp
    flows = [(*arc, number) for number, arc in enumerate(lp.support)]
    if walk.ends is not None:
        flows.append((walk.ends.end, walk.ends.start, lp.flow_unit, -1))
    tails, heads, amounts, numbers = map(list, zip(*sorted(flows), strict=True))
    rows = Coefficients(n, record.search.rows, Arcs(tails, heads, [], [], []))
    found = []
    for row in range(2 * n, len(record.lower)):
        counts = rows.of(Combination(1, (row,), (1,)))
        value = Fraction(sum(a * x for a, x in zip(counts, amounts, strict=True)), lp.flow_unit)
        arcs = [number for number, a in zip(numbers, counts, strict=True) if a and number >= 0]
        found.append({"x": figure(value), "broken": value < record.lower[row], "arcs": arcs})
    return found


def _bound(record: SearchRecord, bound: Bound, most: int) -> Data:
    cuts = sorted(record.cuts_of(bound.dual), key=lambda cut: -abs(cut[1]))
    return {
        "value": None if bound.value is None else figure(bound.value),
        "exact": show(bound.value),
        "proved": figure(bound.proved),
        "closed": bound.proved == record.target,
        "arcs": bound.arcs,
        "links": bound.links,
        "degrees": sum(map(bool, bound.dual.multipliers)) - len(cuts),
        "cuts": len(cuts),
        "weights": [(number, figure(weight)) for number, weight in cuts[:most]],
    }


def _nodes(record: SearchRecord) -> list[Data]:
    """In preorder. A branch has the number of its cases, and the least of their bounds."""
    first = 2 * len(record.graph.rows)
    most = max(_LEAST_WEIGHTS, _MOST_WEIGHTS // len(record.leaves))
    nodes: list[Data] = []
    for number, above in record.nodes():
        parent, condition = above[-1] if above else (None, "All solutions")
        node, data = record.search.tree[number], {"parent": parent, "when": printable(condition)}
        if isinstance(node, ArcBranch):
            nodes.append(data | {"arc": (node.tail, node.head)})
        elif isinstance(node, RowBranch):
            nodes.append(data | {"cut": node.row - first if node.row >= first else None})
        else:
            nodes.append(data | _bound(record, record.leaves[number], most))
    below: dict[int, list[tuple[int, Fraction]]] = {}
    for number in reversed(range(len(nodes))):
        if number in record.leaves:
            cases, least = 1, record.leaves[number].proved
        else:
            (left, low), (right, high) = below.pop(number)
            cases, least = left + right, min(low, high)
        nodes[number] |= {"cases": cases, "proved": figure(least)}
        below.setdefault(nodes[number]["parent"], []).append((cases, least))
    return nodes
