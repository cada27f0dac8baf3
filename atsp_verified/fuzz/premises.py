"""What a case must be before its target says anything about it.

The strategies make only such cases. A saved one may have been edited, or written from scratch.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import Any

from atsp_verified import paper
from atsp_verified.errors import InfeasibleError, InputError
from atsp_verified.fuzz.path_rounding import OpenedCase
from atsp_verified.fuzz.priced import PricedCase
from atsp_verified.fuzz.reductions import AugmentCase, OptimumCase
from atsp_verified.fuzz.restarts import RestartCase
from atsp_verified.fuzz.runs import CoverCase, RunCase, ThresholdCase, least_threshold, rules_of
from atsp_verified.fuzz.uncrossing import CutsCase
from atsp_verified.graphs.connectivity import Names, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.model.instance import from_matrix
from atsp_verified.paper.refusals import Notary
from atsp_verified.paper.session import require_numbers
from atsp_verified.strategies import LaminarInstance
from atsp_verified.strategies.choices import constants_of
from atsp_verified.strategies.families import inflows
from invariants import Place
from invariants.certificate import Arcs, Cover, Ends
from invariants.derivation.cover import check_cover, check_decomposition
from invariants.graphs import Partition, unbalanced

_NEED_A_WALK = ("lp", "evolution", "annealing")  # the others also test that none is made up


def require_premises(target: str, case: Any) -> None:
    """Raise an InputError that names the premise that the case does not meet."""
    constants_of(getattr(case, "alpha", None))
    if isinstance(case, RunCase):
        _run(case)
    elif isinstance(case, ThresholdCase):
        _run(case.start)
        least = least_threshold(case.start.alpha)
        _need(least <= case.threshold <= 1, f"the threshold must lie between {least} and 1")
    elif isinstance(case, RestartCase):
        pair = _run(case.start)
        for arcs in case.candidates:
            _local(pair, arcs, "a candidate")
            links, tails = pair._checked.links(arcs), pair._checked.tails(arcs)
            _need(len(Partition(links).roots(tails)) == 1, "a candidate must be connected")
            _need(target == "lemma_6" or len(tails) == len(arcs), "a candidate must be a circuit")
    elif isinstance(case, CoverCase):
        _local(paper.pair(case.pair), case.multiset, "the multiset")
    elif isinstance(case, OptimumCase | AugmentCase | OpenedCase | PricedCase):
        _optimum(case)
    elif isinstance(case, CutsCase):
        for side, weight in case.cuts:
            _vertices(side, case.vertices, "a cut")
            _need(
                0 < len(side) < case.vertices and weight >= 0, "a cut must be proper, with y >= 0"
            )
        _need(case.vertices > 1, "there must be two vertices")
    else:
        _matrix(target, case)


def _need(holds: bool, premise: str) -> None:
    if not holds:
        raise InputError(premise)


def _vertices(listed: Iterable[int], n: int, what: str) -> None:
    vertices = list(listed)
    _need(all(0 <= v < n for v in vertices), f"{what} must name vertices from 0 to {n - 1}")
    _need(len(set(vertices)) == len(vertices), f"{what} must not name a vertex twice")


class _InAnyState(Notary):
    """Wishes need not leave every component, since the solver's cover can complete them."""

    def reject(self, rule: str, detail: str, place: Place | None = None) -> None:
        if rule != "cover.crosses":
            super().reject(rule, detail, place)


def _run(case: RunCase) -> paper.Pair:
    pair = paper.initialize(case.pair, case.initialization, rules_of(case.alpha)).pair
    for number, wished in enumerate(case.wishes):
        what, arcs = f"the wished cover of round {number}", tuple(chain(*wished))
        require_numbers(pair, arcs, what)
        cover, judge = Cover(arcs, pair._checked.cost(arcs)), _InAnyState(pair._stored.labels)
        with judge.refusing(what):
            check_decomposition(pair._checked, cover, wished, judge)
            check_cover(pair._checked, (), cover, judge)
    return pair


def _local(pair: paper.Pair, arcs: Arcs, what: str) -> None:
    require_numbers(pair, arcs, what)
    checked = pair._checked
    _need(not unbalanced(checked.links(arcs)), f"{what} must be Eulerian")
    _need(checked.local.issuperset(arcs), f"{what} must be local")
    _need(checked.backbone.isdisjoint(checked.tails(arcs)), f"{what} must avoid the backbone")


def _optimum(case: OptimumCase | AugmentCase | OpenedCase | PricedCase) -> None:
    instance, n = case.instance, len(case.instance.vertex_weights)
    if isinstance(case, OpenedCase) and case.equal_costs:  # then each vertex has weight
        instance = LaminarInstance(instance.flow_unit, instance.arcs, (1,) * n)
    paper.laminar(instance)
    if isinstance(case, OpenedCase) or (isinstance(case, PricedCase) and case.path):
        _need(inflows(n, instance.arcs)[0] == instance.flow_unit, "x must pass vertex 0 once")
    elif isinstance(case, AugmentCase):
        paper.pair(instance, backbone=range(n))
        regions = [(0, n), *(subset[:2] for subset in instance.sets)]
        _need(n > 1 and case.region in regions, "the region must be a set, or all of two or more")
        inside = all(v in range(*case.region) for v in case.backbone)
        _need(inside and bool(case.backbone), "the backbone must be a part of the region")


def _matrix(target: str, case: Any) -> None:
    """These cases share the names of their fields."""
    fields = vars(getattr(case, "matrix", case)) | vars(case)
    constants_of(fields.get("alpha"))
    costs, n = fields["costs"], len(fields["costs"])
    _need(n > 0 and all(len(row) == n for row in costs), "the costs must be a square matrix")
    _need(min(_numbers(fields), default=0) >= 0, "no number may be negative")
    _need(fields.get("capacity") != 0, "the capacity must be positive")
    for key in ("start", "end"):
        _vertices([] if fields.get(key) is None else [fields[key]], n, key)
    for key in ("ends", "stops"):
        _vertices(fields.get(key) or (), n, key)
    for key in fields.keys() & ("demands", "penalties"):
        _vertices([fields["start"], *(v for v, _ in fields[key])], n, f"start and {key}")

    ends, equal = fields.get("ends"), {c for u, r in enumerate(costs) for c in r[:u] + r[u + 1 :]}
    if target in ("tours", "paths", "equal_cost_paths"):
        _need((ends is None) == (target == "tours"), "a path must have ends, and a tour none")
    if target == "equal_cost_paths":
        _need(len(equal - {None}) <= 1, "all arcs must cost the same")
    if target == "open_paths":
        fixed, stops = {fields["start"], fields["end"]} - {None}, fields["stops"]
        _need(None in (fields["start"], fields["end"]), "an end must be free")
        if stops is not None:
            lawful = bool(stops) and fixed <= set(stops) and not fields["once"]
            _need(lawful, "the stops must include the fixed end, and allow revisits")
    if target == "annealing":
        amounts, capacity = fields["amounts"], fields["capacity"]
        _need(len(amounts) == n, "there must be one amount for each vertex")
        _need(capacity is None or max(amounts) <= capacity, "no demand may exceed the capacity")
    if target in _NEED_A_WALK:
        try:
            graph = Digraph.of(from_matrix(costs, range(n), "saved").graph)
            require_spanning_walk(graph, ends and Ends(*ends), Names(range(n)))
        except InfeasibleError as error:
            raise InputError(str(error)) from None


def _numbers(value: object) -> Iterator[int | Fraction]:
    if isinstance(value, int | Fraction):
        yield value
    elif isinstance(value, tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _numbers(item)
