"""Theorems 2 and 1 on a given x and y."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.graphs.euler import starting_at
from atsp_verified.paper import instances, text
from atsp_verified.paper.instances import Laminar, Pair
from atsp_verified.paper.picture import notebook_html
from atsp_verified.paper.refusals import TOTALS
from atsp_verified.paper.results import Run
from atsp_verified.paper.rules import Number, Rules
from atsp_verified.paper.session import Session, run_of
from atsp_verified.readers import exact_number, shown
from atsp_verified.rounding import round_lp
from atsp_verified.strategies import LaminarInstance, VertebratePair
from atsp_verified.strategies.choices import constants_of
from atsp_verified.writers.storage import Destination, write_certificate
from invariants import Certificate, Inequality
from invariants.certificate import Arcs, Claim, Cover, Round, VisitAll, WalkProof
from invariants.claims import judge_decoded
from invariants.codec import decode, encode
from invariants.derivation import pair as checker
from invariants.derivation.recursion import Task
from invariants.family import Family
from invariants.judge import Collector, Judge

_SHOWN = ("backbone.cost", "lift.cost", "call.bound(T2)", "rounding.ratio(T1)", *TOTALS)


@dataclass(frozen=True, repr=False)
class Tour(text.Brief):
    """The paper's tour of a strongly laminar instance, before any improvement.

    Attributes
    ----------
    laminar
        The instance.
    walk
        The vertices in order, with the first repeated at the end.
    cost, lp, guarantee
        cost ≤ guarantee · lp.
    certificate
        That of a whole answer, so it is for `invariants.verify`.
    inequalities
        All that the checker has decided, from the LP to the ratio.
    """

    laminar: Laminar
    walk: tuple[Hashable, ...]
    cost: Fraction
    lp: Fraction
    guarantee: Fraction
    certificate: Certificate
    inequalities: tuple[Inequality, ...]
    _rules: Rules

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        """One for each call of the recursion. A contracted set is a frozenset of its vertices."""
        watcher = _Runs(self.laminar.vertices, self._rules)
        judge_decoded(self.certificate, None, watcher)
        return tuple(watcher.runs)

    def _instance(self) -> Laminar:
        return self.laminar

    def save(self, path: Destination) -> None:
        """Write the certificate as JSON, gzipped if the name ends in .gz."""
        write_certificate(self.certificate, path)

    def _headline(self) -> str:
        return f"cost {text.figure(self.cost)}, LP = {text.figure(self.lp)}"

    def __repr__(self) -> str:
        return f"<Tour: {self._headline()}>"

    def __str__(self) -> str:
        table = text.inequality_table((i for i in self.inequalities if i.rule in _SHOWN), False)
        return "\n".join([f"Tour: {self._headline()}", f"walk: {text.names(self.walk)}", *table])

    def _repr_html_(self) -> str:
        laminar = self.laminar
        number = {name: v for v, name in enumerate(laminar.vertices)}
        walk = [*pairwise(number[name] for name in self.walk)]
        layers = {"x": [arc[:2] for arc in laminar._optimum.support], "tour": walk}
        return notebook_html(laminar._graph, laminar.vertices, layers, (), str(self))


def tour(
    laminar: Laminar | LaminarInstance | VertebratePair, *, alpha: Number | None = None
) -> Tour:
    """Theorems 2 and 1 on this very x and y. No LP is solved, and nothing is improved.

    Parameters
    ----------
    laminar
        From `laminar` or `laminar_instance`, or a value of `laminar_instances`.
    alpha
        As for `solve`.

    Returns
    -------
    Tour
        Its `cost`, the `lp`, and the `runs` of Svensson's algorithm that have built it.

    Examples
    --------
    >>> tour(laminar([[0, 1, 9], [1, 0, 1], [8, 1, 0]]))
    <Tour: cost 4, LP = 4>

    References
    ----------
    Theorems 1 and 2 of the paper, and docs/steps.md.
    """
    if not isinstance(laminar, Laminar | LaminarInstance | VertebratePair):
        raise InputError(
            f"expected what `paper.laminar` makes of an instance, found {shown(laminar)}"
        )
    given = instances.laminar(laminar)
    constants = constants_of(None if alpha is None else exact_number(alpha, "alpha"))
    graph, denominator = Digraph.of(given._graph), given._graph.denominator
    walk, derivation, ratio = round_lp(
        graph, denominator, given._optimum, None, constants, dual=given._dual
    )
    walk, cost, lp = starting_at(walk, 0), derivation.rounded_cost, given.lp
    best = Fraction(next_multiple(lp * denominator, graph.cost_step), denominator)
    claim = Claim(VisitAll(None, False), cost, lp, ratio, best)
    proof = WalkProof(given._optimum, derivation, tuple(walk))
    certificate = decode(encode(Certificate(claim=claim, instance=given._graph, proof=proof)))
    judge_decoded(certificate, None, judge := Collector())
    named, rules = tuple(given.vertices[v] for v in walk), Rules(constants.gamma, constants.epsilon)
    return Tour(given, named, cost, lp, ratio, certificate, tuple(judge.inequalities), rules)


class _Runs(Judge):
    """Makes each quotient a pair of its own, and follows its run there."""

    def __init__(self, names: Sequence[Hashable], rules: Rules) -> None:
        super().__init__()
        self.runs: list[Run] = []
        self._names, self._rules = names, rules
        self._seen: dict[str, Any] = {"task": None}

    def observe(self, event: str, **facts: Any) -> None:
        if event in ("laminar", "call"):
            self._seen |= facts
        elif event == "run":
            family, task = self._seen["laminar"].family, self._seen["task"]
            pair, number = _alone(facts["pair"], family, task, self._names)
            session = Session(pair, self._rules, _mapped(facts["run"].initialization, number))
            before, rounds = session.state, facts["run"].rounds
            self.runs.append(run_of(before, [session.follow(_moved(r, number)) for r in rounds]))


def _alone(
    quotient: checker.Pair, family: Family, task: Task | None, names: Sequence[Hashable]
) -> tuple[Pair, dict[int, int]]:
    """The pair, and the new number of each arc. Parallel arcs cost the same, and become one."""
    nodes = sorted({*quotient.weights, *quotient.backbone} - {checker.OUTSIDE})
    members = {v: family.members(inner) for v, inner in quotient.contracted.items()}
    groups = [[names[v] for v in members.get(node, [family.order[node]])] for node in nodes]
    called = [group[0] if len(group) == 1 else frozenset(group) for group in groups]
    weights = [quotient.weights.get(v, family.vertex_weights[family.order[v]]) for v in nodes]
    met = family.met(task.region, task.backbone) if task else set()
    sets = [(bisect_left(nodes, s.start), bisect_left(nodes, s.stop), s.weight) for s in met]
    if task and checker.OUTSIDE in quotient.backbone:
        sets += [(0, len(nodes), task.half_span)] if task.half_span else []
        called.append(frozenset(names).difference(*groups))
        weights.append(0)
    place = {node: v for v, node in enumerate([*nodes, checker.OUTSIDE])}
    ends = {arc: (place[u], place[v]) for arc, (u, v) in quotient.ends.items()}
    flows: Counter[tuple[int, int]] = Counter()
    for arc, link in ends.items():
        flows[link] += quotient.flows[arc]
    number = {link: arc for arc, link in enumerate(sorted(flows))}
    arcs = tuple((*link, flows[link]) for link in number)
    sets.sort(key=lambda s: (s[0], -s[1]))
    instance = LaminarInstance(quotient.flow_unit, arcs, tuple(weights), tuple(sets))
    data = VertebratePair(instance, tuple(sorted(place[v] for v in quotient.backbone)))
    pair = instances.pair_of(data, tuple(called), quotient.unit, drawn=False)
    return pair, {arc: number[link] for arc, link in ends.items()}


def _mapped(arcs: Arcs, number: dict[int, int]) -> Arcs:
    return tuple(number[arc] for arc in arcs)


def _moved(round_: Round, number: dict[int, int]) -> Round:
    if (extension := round_.extension) is not None:
        moved = (replace(c, arcs=_mapped(c.arcs, number)) for c in extension.connectors)
        extension = replace(extension, connectors=tuple(moved))
    cover = Cover(_mapped(round_.cover.arcs, number), round_.cover.cost)
    circuits = tuple(_mapped(circuit, number) for circuit in round_.circuits)
    return Round(cover, circuits, round_.restarts, extension)
