"""The arcs that x may still use, and the rows' coefficients on them."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from invariants.certificate import Combination, Graph, RoundRow, SetRow, Vertex
from invariants.graphs import Link
from invariants.instance import heads_of
from invariants.search.rows import rounded_up


class Arcs(NamedTuple):
    """Parallel lists, sorted by tail. x uses an arc between `lower` and `upper` times."""

    tails: list[Vertex]
    heads: list[Vertex]
    costs: list[int]
    lower: list[int]
    upper: list[int]

    def where(self, kept: list[bool]) -> "Arcs":
        return Arcs(*(list(compress(column, kept)) for column in self))


def cheap_arcs(
    graph: Graph,
    unit: int,
    pool: Sequence[SetRow | RoundRow],
    dual: Combination,
    room: int,
    wanted: Iterable[Link],
) -> Iterator[Sequence[int]]:
    """For each row of the graph, the positions of the arcs whose reduced cost may be at most room.

    The dual takes at most at_tail + at_head off an arc, which counts every set around the tail as
    left. For a rounded row there is no such limit. The wanted arcs are always included.
    """
    n = len(graph.rows)
    at_tail, at_head = [0] * n, [0] * n
    for number, multiplier in zip(dual.rows, dual.multipliers, strict=True):
        if number < n:
            at_tail[number] += multiplier
        elif number < 2 * n:
            at_tail[number - n] += multiplier
            at_head[number - n] -= multiplier
        elif isinstance(row := pool[number - 2 * n], SetRow):
            for v in row.members:
                at_tail[v] += max(0, multiplier)
        else:
            yield from (range(len(costs)) for _, costs in graph.rows)
            return
    also: dict[Vertex, list[int]] = {}
    for tail, head in wanted:
        also.setdefault(tail, []).append(bisect_left(heads_of(graph, tail), head))
    most = max(at_head)
    for tail, (_, costs) in enumerate(graph.rows):
        dearest = (room + at_tail[tail] + most) // dual.divisor * unit
        cheap = [i for i, cost in enumerate(costs) if cost <= dearest]
        yield sorted({*cheap, *also[tail]}) if tail in also else cheap


class _Form(NamedTuple):
    """A row is 1 on the arcs out of `tails`, 1 on those into `heads`, and `rest` on top."""

    tails: Sequence[Vertex]
    heads: Sequence[Vertex]
    rest: list[tuple[int, int]]  # an arc's position, and a coefficient


class Coefficients:
    """Works out a row when it is first needed, and only on these arcs."""

    def __init__(self, n: int, pool: Sequence[SetRow | RoundRow], arcs: Arcs) -> None:
        self._n, self._pool, self._arcs = n, pool, arcs
        self._first = [bisect_left(arcs.tails, v) for v in range(n + 1)]
        self._forms: dict[int, _Form] = {}

    def of(self, combination: Combination) -> list[int]:
        """For each arc, the sum of multiplier times coefficient. The divisor plays no part."""
        for number in self._unknown(combination.rows):
            self._forms[number] = self._form(self._pool[number - 2 * self._n])
        return self._sum(combination)

    def _unknown(self, rows: Iterable[int]) -> list[int]:
        """The rows that these rest on and that have no form yet, earlier ones first."""
        found, waiting = set(), list(rows)
        while waiting:
            number = waiting.pop()
            if number >= 2 * self._n and number not in self._forms and number not in found:
                found.add(number)
                if isinstance(row := self._pool[number - 2 * self._n], RoundRow):
                    waiting += row.sum.rows
        return sorted(found)

    def _form(self, row: SetRow | RoundRow) -> _Form:
        if isinstance(row, RoundRow):
            divisor, sums = row.sum.divisor, enumerate(self._sum(row.sum))
            return _Form((), (), [(e, a) for e, s in sums if s and (a := rounded_up(s, divisor))])
        # An arc leaves S if it starts in S, or equally if it ends in V ∖ S, unless it lies inside
        # that side. The smaller side has few arcs inside, even in a complete graph.
        if 2 * len(row.members) <= self._n:
            return _Form(row.members, (), [(e, -1) for e in self._inside(row.members)])
        others = sorted(set(range(self._n)) - set(row.members))
        return _Form((), others, [(e, -1) for e in self._inside(others)])

    def _inside(self, vertices: Sequence[Vertex]) -> Iterator[int]:
        holds = set(vertices).__contains__
        for v in vertices:
            start, stop = self._first[v], self._first[v + 1]
            yield from compress(range(start, stop), map(holds, self._arcs.heads[start:stop]))

    def _sum(self, combination: Combination) -> list[int]:
        n = self._n
        at_tail, at_head, rests = [0] * n, [0] * n, []
        for number, multiplier in zip(combination.rows, combination.multipliers, strict=True):
            if number < n:  # out(v)
                at_tail[number] += multiplier
            elif number < 2 * n:  # out(v) − in(v)
                at_tail[number - n] += multiplier
                at_head[number - n] -= multiplier
            else:
                form = self._forms[number]
                for v in form.tails:
                    at_tail[v] += multiplier
                for v in form.heads:
                    at_head[v] += multiplier
                rests.append((multiplier, form.rest))
        ends = zip(self._arcs.tails, self._arcs.heads, strict=True)
        sums = [at_tail[tail] + at_head[head] for tail, head in ends]
        for multiplier, rest in rests:
            for arc, coefficient in rest:
                sums[arc] += multiplier * coefficient
        return sums
