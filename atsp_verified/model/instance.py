"""An instance as the user sees it, and the one way to build it from costs.

Standard library only: `check` reads its input through here.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from types import NoneType
from typing import NamedTuple, cast

from atsp_verified.errors import InputError
from invariants.certificate import Graph, Row

Cost = int | Fraction
Point = tuple[Fraction, Fraction]
Ratio = tuple[int, int]  # numerator and denominator

MAX_VERTICES = 1_000_000
MAX_MATRIX_VERTICES = 5_000
MAX_COST_DIGITS = 1_000  # over the common denominator; leaves the LP room in a certificate
_TOO_LONG = 10**MAX_COST_DIGITS


@dataclass(frozen=True, repr=False)
class Instance:
    """A directed graph with exact costs, as `read` returns it. It cannot be changed.

    Attributes
    ----------
    graph
        The arcs and costs in the form that a certificate stores. Each vertex has a row of arcs,
        whose integer costs are to be divided by `graph.denominator`.
    labels
        The input's name for each vertex, in the input's order. `solve` takes and returns these.
    format
        What the input was read as, in words, such as "edge list" or "TSPLIB".
    notes
        Sentences that say what reading assumed, left out or found suspicious.
    name
        The NAME of a TSPLIB file, or None.
    depot
        For a routing file, the position of the depot in `labels`. Otherwise None.
    capacity
        For a routing file, the load that one vehicle can carry. Otherwise None.
    demands
        For a routing file, the demand of each vertex in the order of `labels`. Otherwise None.
    read_with
        For each option of `read` that mattered for this input, the values that describe how it
        was read, whether you gave them or they were detected. A column has a name and a number.
    lon_lat
        The longitude and latitude of each vertex in decimal degrees, in the order of `labels`,
        if the input says where on Earth its vertices lie. Otherwise None.
    left_out
        The labels of the input's vertices that `largest_part` has removed.
    cells
        For a table, the block that the costs or the coordinates were read from, as a spreadsheet
        names it, such as "B2:F6". Otherwise None.
    start
        The position in `labels` at which a tour begins unless `solve` is told otherwise, and the
        default depot: 0, or where a VROOM request's vehicle starts. None if `largest_part` has
        removed that vertex.

    Examples
    --------
    >>> from atsp_verified import read
    >>> town = read("examples/town.csv")
    >>> town.format, town.labels[:3]
    ('edge list', ('Depot', 'Bridge', 'Mill'))
    >>> town.read_with["weight"]
    ('minutes', '3')
    """

    graph: Graph
    labels: tuple[Hashable, ...]
    format: str
    notes: tuple[str, ...] = ()
    name: str | None = None
    depot: int | None = None
    capacity: Fraction | None = None
    demands: tuple[Fraction, ...] | None = None
    read_with: Mapping[str, tuple[object, ...]] = field(default_factory=dict, compare=False)
    lon_lat: tuple[Point, ...] | None = None
    left_out: tuple[Hashable, ...] = ()
    cells: str | None = field(default=None, compare=False)
    start: int | None = 0

    @property
    def vertex_count(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @cached_property
    def arc_count(self) -> int:
        """The number of arcs. Self-loops do not count, and parallel arcs count as one."""
        return sum(len(row.costs) for row in self.graph.rows)

    @property
    def missing_arc_count(self) -> int:
        """The number of ordered pairs of two vertices with no arc from the first to the second."""
        return self.vertex_count * (self.vertex_count - 1) - self.arc_count

    def __repr__(self) -> str:
        return f"<Instance: {self.format}, {self.vertex_count} vertices, {self.arc_count} arcs>"


class ScaledRow(NamedTuple):
    """Costs as integers over one denominator, which is far quicker than a Fraction for each."""

    denominator: int
    cells: Sequence[int | None]


def scaled_row(ratios: Sequence[Ratio | None]) -> ScaledRow:
    common = _common_denominator({ratio[1] for ratio in ratios if ratio})
    return ScaledRow(common, [ratio and ratio[0] * (common // ratio[1]) for ratio in ratios])


def from_matrix(
    matrix: Iterable[Sequence[Cost | None]],
    labels: Sequence[Hashable],
    format: str,
    coordinates: Sequence[Point] | None = None,
) -> Instance:
    """Build from a square matrix of non-negative costs. None is no arc; the diagonal is ignored."""
    return from_scaled_rows(map(_scaled, matrix), labels, format, coordinates)


def from_scaled_rows(
    matrix: Iterable[ScaledRow],
    labels: Sequence[Hashable],
    format: str,
    coordinates: Sequence[Point] | None = None,
) -> Instance:
    """As `from_matrix`, for rows that are integers already."""
    rows = []
    for tail, (denominator, cells) in enumerate(matrix):
        costs = (*cells[:tail], *cells[tail + 1 :])
        heads = None
        if None in costs:
            heads = tuple([w for w, cost in enumerate(cells) if cost is not None and w != tail])
            costs = tuple([cells[head] for head in heads])
        rows.append((denominator, Row(heads, cast(tuple[int, ...], costs))))
    return Instance(_graph(labels, rows, coordinates), tuple(labels), format)


def from_arcs(
    arcs: Iterable[tuple[int, int, Cost]],
    labels: Sequence[Hashable],
    format: str,
    coordinates: Sequence[Point] | None = None,
    denominator: int = 1,
) -> Instance:
    """Build from (tail, head, non-negative cost), with the ends as positions in `labels`.

    Each cost is divided by `denominator`.
    No cheapest walk needs a self-loop or the dearer of two parallel arcs, so those are left out.
    """
    check_vertex_count(len(labels))
    cheapest: dict[int, dict[int, Cost]] = defaultdict(dict)
    loops = parallels = 0
    for tail, head, cost in arcs:
        if tail == head:
            loops += 1
        elif head in cheapest[tail]:
            parallels += 1
            cheapest[tail][head] = min(cost, cheapest[tail][head])
        else:
            cheapest[tail][head] = cost
    rows = [(1, Row(() if len(labels) > 1 else None, ()))] * len(labels)
    for tail, leaving in cheapest.items():
        heads = tuple(sorted(leaving))
        own, costs = _scaled([leaving[head] for head in heads])
        listed = None if len(heads) == len(labels) - 1 else heads
        rows[tail] = own * denominator, Row(listed, cast(tuple[int, ...], tuple(costs)))
    notes = [f"self-loops left out: {loops}"] if loops else []
    if parallels:
        notes.append(f"parallel arcs left out, keeping the cheapest: {parallels}")
    return Instance(_graph(labels, rows, coordinates), tuple(labels), format, tuple(notes))


def with_notes(instance: Instance, notes: Iterable[str]) -> Instance:
    """The instance with these notes ahead of its own."""
    added = tuple(notes)
    return replace(instance, notes=(*added, *instance.notes)) if added else instance


def relabelled(instance: Instance, labels: Sequence[Hashable]) -> Instance:
    graph = replace(instance.graph, labels=_label_texts(labels))
    return replace(instance, graph=graph, labels=tuple(labels))


def on_earth(instance: Instance, points: Sequence[Point | None] | None) -> Instance:
    """The instance with these longitudes and latitudes, if every vertex has a possible pair."""
    possible = [p for p in points or () if p and abs(p[0]) <= 180 and abs(p[1]) <= 90]
    if len(possible) != instance.vertex_count:
        return instance
    return replace(instance, lon_lat=tuple(possible))


def check_vertex_count(count: int) -> None:
    if not 1 <= count <= MAX_VERTICES:
        raise InputError(f"expected 1 to {MAX_VERTICES:,} vertices, found {count:,}")


def check_matrix_size(count: int) -> None:
    """Call before reading a cost for every pair of `count` vertices."""
    if not 1 <= count <= MAX_MATRIX_VERTICES:
        raise InputError(
            f"expected 1 to {MAX_MATRIX_VERTICES:,} vertices where every pair has a cost, "
            f"found {count:,}"
        )


def _scaled(costs: Sequence[Cost | None]) -> ScaledRow:
    if set(map(type, costs)) <= {int, NoneType}:
        return ScaledRow(1, cast(Sequence[int | None], costs))
    return scaled_row([None if cost is None else cost.as_integer_ratio() for cost in costs])


def _graph(
    labels: Sequence[Hashable], rows: list[tuple[int, Row]], coordinates: Sequence[Point] | None
) -> Graph:
    """Put rows, each with a denominator of its own, over their least common denominator.

    So equal costs give equal graphs, however they were written.
    """
    check_vertex_count(len(labels))
    common = _common_denominator({own // gcd(own, *row.costs) for own, row in rows if own > 1})
    for tail, (own, row) in enumerate(rows):
        if not row.costs:
            continue
        if own != common:
            row = Row(row.heads, tuple([cost * common // own for cost in row.costs]))
            rows[tail] = common, row
        if max(row.costs) >= _TOO_LONG:
            raise InputError(
                f"a cost out of {labels[tail]!r} needs more than {MAX_COST_DIGITS:,} digits"
            )
    points = None if coordinates is None else tuple(coordinates)
    return Graph(_label_texts(labels), common, tuple(row for _, row in rows), points)


def _common_denominator(denominators: Iterable[int]) -> int:
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        if common >= _TOO_LONG:
            raise InputError(f"the costs' common denominator has over {MAX_COST_DIGITS:,} digits")
    return common


def _label_texts(labels: Sequence[Hashable]) -> tuple[str, ...]:
    """Certificates name vertices by distinct strings, though 1 and "1" may both be labels."""
    # JSON can hold half of a surrogate pair, which no file could be written with.
    texts = tuple(str(label).encode(errors="backslashreplace").decode() for label in labels)
    if len(set(texts)) == len(texts):
        return texts
    return tuple(f"{text} (#{position})" for position, text in enumerate(texts))
