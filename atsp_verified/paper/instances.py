"""Strongly laminar instances and vertebrate pairs (the paper's section 2.1)."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any, Unpack

from atsp_verified.errors import InputError
from atsp_verified.graphs.connectivity import Names, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.lp import solve_lp
from atsp_verified.paper import forms, text
from atsp_verified.paper.given import Given, numbered, read_instance
from atsp_verified.paper.refusals import Notary, RuleError
from atsp_verified.paper.rules import Number
from atsp_verified.readers import InstanceLike, ReadingOptions, as_instance
from atsp_verified.rounding.laminar import tighten
from atsp_verified.rounding.pair import Pair as SolverPair
from atsp_verified.rounding.tours import laminar_dual
from atsp_verified.strategies import LaminarInstance, VertebratePair
from invariants import MalformedError, Place
from invariants.certificate import Dual, Graph, LpCertificate
from invariants.codec import decode_as, encode
from invariants.derivation import pair as checker
from invariants.derivation.laminar import check_connected, check_tight
from invariants.steps.certificate import StoredPair
from invariants.steps.pair import check_laminar, check_pair

Arc = tuple[Hashable, Hashable]
Flows = Mapping[Any, Number]  # of arcs (u, v)
Weights = Mapping[Any, Number]  # of vertices, or of frozensets of them


@dataclass(frozen=True, repr=False)
class _Weighted(text.Brief):
    vertices: tuple[Hashable, ...]
    _optimum: LpCertificate
    _dual: Dual
    _unit: int  # the weight that stands for 1

    @property
    def x(self) -> Mapping[Arc, Fraction]:
        """For each arc of the support."""
        names, unit = self.vertices, self._optimum.flow_unit
        support = self._optimum.support
        return MappingProxyType({(names[u], names[v]): Fraction(f, unit) for u, v, f in support})

    @property
    def y(self) -> Mapping[Hashable, Fraction]:
        """For each single vertex."""
        weights = (Fraction(weight, self._unit) for weight in self._dual.vertex_weights)
        return MappingProxyType(dict(zip(self.vertices, weights, strict=True)))

    @property
    def sets(self) -> Mapping[frozenset[Hashable], Fraction]:
        """y for each set of two or more vertices."""
        order = [self.vertices[v] for v in self._dual.order]
        sets = self._dual.sets
        return MappingProxyType(
            {frozenset(order[a:b]): Fraction(y, self._unit) for a, b, y in sets}
        )

    @property
    def lp(self) -> Fraction:
        """The cost of x."""
        inner = sum(self._dual.vertex_weights[v] * flow for _, v, flow in self._optimum.support)
        outer = sum(weight for _, _, weight in self._dual.sets)  # these are tight
        return 2 * (Fraction(inner, self._optimum.flow_unit) + outer) / self._unit

    def _sizes(self) -> str:
        counts = len(self.vertices), len(self._optimum.support), len(self._dual.sets)
        return ", ".join(map(text.counted, counts, ("vertex", "arc", "set")))

    def __str__(self) -> str:
        """x and y, as one would write them on a board."""
        flows = [(" -> ".join(map(text.name, arc)), x) for arc, x in self.x.items()]
        weights = [(text.name(key), y) for key, y in (*self.y.items(), *self.sets.items()) if y]
        head = f"{type(self).__name__}: {self._sizes()}, LP = {text.figure(self.lp)}"
        tables = text.table(("arc", "x"), flows), text.table(("vertex or set", "y"), weights)
        return "\n".join([head, *tables[0], *tables[1]])


@dataclass(frozen=True, repr=False)
class Laminar(_Weighted):
    """A strongly laminar instance. It has `vertices`, `x`, `y`, `sets` and `lp`."""

    _graph: Graph

    def __repr__(self) -> str:
        return f"<Laminar: {self._sizes()}>"


@dataclass(frozen=True, repr=False)
class Pair(_Weighted):
    """A vertebrate pair. It has `vertices`, `x`, `y`, `sets`, `backbone` and `lp`."""

    _data: VertebratePair
    _stored: StoredPair = field(compare=False)
    _checked: checker.Pair = field(compare=False)
    _drawn: bool = field(compare=False)  # from a strategy, so that its arcs have numbers

    @property
    def backbone(self) -> frozenset[Hashable]:
        """Its vertices, which count as connected."""
        return frozenset(self.vertices[v] for v in self._data.backbone)

    @cached_property
    def _solver(self) -> SolverPair:
        return forms.solver_pair(self._data)

    def __repr__(self) -> str:
        backbone = text.counted(len(self.backbone), "vertex")
        return f"<Pair: {self._sizes()}, a backbone of {backbone}>"

    def __str__(self) -> str:
        backbone = text.names([self.vertices[v] for v in self._data.backbone]) or "empty"
        return f"{super().__str__()}\nbackbone: {backbone}"


def pair(
    x: Flows | VertebratePair | LaminarInstance | Laminar | Pair,
    y: Weights | None = None,
    sets: Weights | None = None,
    backbone: Iterable[Hashable] = (),
) -> Pair:
    """A vertebrate pair: a strongly laminar instance, and a backbone that meets each of its sets.

    Parameters
    ----------
    x
        A mapping of arcs (u, v) to numbers, feasible for LP (1). The arcs with x > 0 are the graph.
        Or, in place of x, y and `sets`: a laminar instance, or a value of `vertebrate_pairs`.
    y
        A mapping of vertices to weights. A vertex that is not listed has 0.
    sets
        A mapping of frozensets to weights. A set of weight 0 is left out.
    backbone
        Its vertices, which count as connected. It may be empty if there are no sets. Then, as in
        Graph TSP, x may pass a weighted vertex more than once.

    Returns
    -------
    Pair

    Raises
    ------
    InputError
        If this is no vertebrate pair. The message names the condition and the place.

    Examples
    --------
    >>> pair({(1, 2): 1, (2, 1): 1}, y={1: 3, 2: "1/2"}).lp
    Fraction(7, 1)

    References
    ----------
    Section 2.1 of the paper, and docs/steps.md.
    """
    drawn = isinstance(x, VertebratePair | LaminarInstance)
    if isinstance(x, VertebratePair | Pair):
        if y is not None or sets is not None or backbone:
            raise InputError("a pair brings its own y, sets and backbone")
        if isinstance(x, Pair):
            return x
        backbone, x = x.backbone, x.instance
    given = _given(x, y, sets)
    number = {name: v for v, name in enumerate(given.names)}
    spine = tuple(sorted(set(numbered(backbone, number, "backbone"))))
    return pair_of(VertebratePair(given.instance, spine), given.names, given.scale, drawn)


def pair_of(data: VertebratePair, names: tuple[Hashable, ...], scale: int, drawn: bool) -> Pair:
    with _checking("the pair", data, names, scale) as (stored, judge):
        checked = check_pair(stored, judge)
    optimum = forms.optimum_of(data.instance)
    return Pair(names, optimum, optimum.dual, scale, data, stored, checked, drawn)


def laminar_instance(x: Flows, y: Weights, sets: Weights | None = None) -> Laminar:
    """A strongly laminar instance from its x and y, which are as for `pair`.

    x must cross each weighted set and vertex exactly twice, so that x and y are both optimal.

    Returns
    -------
    Laminar

    Raises
    ------
    InputError
        If this is no strongly laminar instance. The message names the condition and the place.

    Examples
    --------
    >>> laminar_instance({(1, 2): 1, (2, 1): 1}, y={1: 3})
    <Laminar: 2 vertices, 2 arcs, 0 sets>

    References
    ----------
    Section 2.1 of the paper, and docs/steps.md.
    """
    return _laminar_of(_given(x, y, sets), strong=True)


def laminar(
    instance: InstanceLike | LaminarInstance | VertebratePair | Laminar,
    *,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Laminar:
    """The strongly laminar instance on which `solve` would round a tour. This solves the LP.

    If all arcs cost the same, y is half that cost at each vertex, as in the paper's Graph TSP.
    A value of `laminar_instances` keeps its x, and its y unless that is not strongly laminar.

    Parameters
    ----------
    instance, weight, **reading
        As for `solve`.

    Returns
    -------
    Laminar

    Examples
    --------
    >>> laminar([[0, 1, 9], [1, 0, 1], [8, 1, 0]]).lp
    Fraction(4, 1)

    References
    ----------
    Section 2.1 of the paper, and proofs_notes/laminar.md.
    """
    if isinstance(instance, Laminar):
        return instance
    if isinstance(instance, VertebratePair):
        instance = instance.instance
    if isinstance(instance, LaminarInstance):
        return _laminar_of(_given(instance, None, None), strong=False)
    read = as_instance(instance, weight=weight, **reading)
    graph = Digraph.of(read.graph)
    require_spanning_walk(graph, None, Names(read.labels))
    optimum = solve_lp(graph)
    dual = laminar_dual(graph, optimum)
    return Laminar(read.labels, optimum, dual, dual.scale * read.graph.denominator, read.graph)


def _given(x: object, y: object, sets: object) -> Given:
    if not isinstance(x, Laminar | LaminarInstance):
        return read_instance(x, y, sets)
    if y is not None or sets is not None:
        raise InputError("a laminar instance brings its own y and sets")
    if isinstance(x, Laminar):
        return read_instance(x.x, x.y, x.sets)
    return Given(x, tuple(range(len(x.vertex_weights))), 1)


def _laminar_of(given: Given, strong: bool) -> Laminar:
    instance, names, scale = given
    with _checking("the instance", VertebratePair(instance, ()), names, scale) as (stored, judge):
        checked = check_laminar(stored, judge)
        check_tight(checked, judge)
        if strong:
            check_connected(checked, judge)
    graph, optimum = forms.graph_of(instance, names, scale), forms.optimum_of(instance)
    optimum = replace(optimum, dual=replace(optimum.dual, scale=scale // graph.denominator))
    dual = tighten(optimum).frozen()
    return Laminar(names, optimum, dual, dual.scale * graph.denominator, graph)


@contextmanager
def _checking(
    what: str, data: VertebratePair, names: tuple[Hashable, ...], scale: int
) -> Iterator[tuple[StoredPair, Notary]]:
    """The checker's rules rely on its strict reader, and do not say which cut is too thin."""
    try:
        stored = decode_as(StoredPair, encode(forms.stored_pair(data, names, scale)), len(names))
    except MalformedError as error:
        raise InputError(f"{what}: {str(error).removeprefix('certificate.')}") from None
    judge = Notary(stored.labels)
    try:
        with judge.refusing(what):
            yield stored, judge
    except RuleError as error:
        if error.rule not in ("lp.cuts(1)", "laminar.tight"):
            raise
        side = set(error.place.vertices if error.rule == "laminar.tight" else _least_cut(stored))
        inside = [label in side for label in stored.labels]
        crossing = sum(flow for u, v, flow in stored.support if inside[u] != inside[v])
        place = Place(vertices=tuple(label for label in stored.labels if label in side))
        detail = f"x(delta) is {Fraction(crossing, stored.flow_unit)}"
        raise RuleError(what, error.rule, detail, place) from None


def _least_cut(stored: StoredPair) -> list[str]:
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(len(stored.labels))
    for u, v, flow in stored.support:
        graph.add_edge(u, v, weight=flow + graph.get_edge_data(u, v, {"weight": 0})["weight"])
    sides = [*nx.connected_components(graph)]
    return [
        stored.labels[v] for v in min(sides if sides[1:] else nx.stoer_wagner(graph)[1], key=len)
    ]
