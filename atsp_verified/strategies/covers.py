"""Covers that are chosen against the algorithm.

The analysis knows nothing of a cover but Theorem 4, so it must survive the worst that (4) and (5)
allow. The solver's own covers are the cheapest roundings of x, and far from that.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from hypothesis import strategies as st

from atsp_verified.strategies.choices import RulesLike, chance, pick
from atsp_verified.strategies.families import inflows
from atsp_verified.strategies.multisets import Arcs, LocalGraph
from atsp_verified.strategies.pairs import OwnPair, VertebratePair, in_numbers
from invariants.derivation.bounds import KAPPA, VISITS

Wishes = tuple[tuple[Arcs, ...], ...]


@dataclass(frozen=True)
class Adversary:
    """A `cover` for `paper.step` and `paper.run` that is lawful in any state of its pair.

    If a round's wished circuits leave every component, they are the cover. If not, the cover is the
    solver's own, with as many of them on top as (4) and (5) allow.

    Attributes
    ----------
    wishes
        The circuits for each of the first rounds, as positions in `pair.instance.arcs`.
    """

    wishes: Wishes = ()


@st.composite
def adversaries(
    draw: st.DrawFn, pair: VertebratePair | OwnPair, *, rules: RulesLike | None = None
) -> Adversary:
    """Covers with random local circuits, most of them as often as (5) allows.

    Parameters
    ----------
    pair
        From a strategy, or your own from `paper.pair`.
    rules
        A `paper.Rules`, for another number of visits in (5).

    Returns
    -------
    SearchStrategy[Adversary]
        It shrinks to no wishes, and so to the solver's own covers.

    Examples
    --------
    >>> from hypothesis import find
    >>> from atsp_verified.strategies import vertebrate_pairs
    >>> len(find(vertebrate_pairs().flatmap(adversaries), lambda covers: True).wishes) <= 3
    True

    References
    ----------
    Theorem 4 of the paper, and docs/conjectures.md.
    """
    pair = in_numbers(pair)
    graph, visits = LocalGraph(pair), VISITS if rules is None else rules.visits

    def for_one_round() -> Sequence[Arcs]:
        density = pick(draw, (2, 5, 10))
        found = [graph.circuit(draw, root) for root in graph.leaving if chance(draw, density)]
        return [circuit for circuit in found if circuit] * pick(draw, (1, int(visits), int(visits)))

    return lawful(pair, [for_one_round() for _ in range(pick(draw, (0, 1, 1, 2, 2, 3, 3)))], visits)


def lawful(
    pair: VertebratePair, rounds: Iterable[Sequence[Arcs]], visits: int | Fraction
) -> Adversary:
    """Without the circuits for which no cover at all would have room."""
    return Adversary(tuple(granted(pair, (), wished, visits) for wished in rounds))


def granted(
    pair: VertebratePair, given: Arcs, wished: Sequence[Arcs], visits: int | Fraction
) -> tuple[Arcs, ...]:
    """Each circuit in turn that keeps (4), and meets the backbone or is local and keeps (5)."""
    if not wished:
        return ()
    instance, backbone = pair.instance, set(pair.backbone)
    weights, unit = instance.vertex_weights, instance.flow_unit
    inflow = inflows(len(weights), instance.arcs)
    costs = [instance.cost(tail, head) for tail, head, _ in instance.arcs]
    lp = sum(cost * flow for cost, (_, _, flow) in zip(costs, instance.arcs, strict=True))
    free_mass = sum(2 * y for v, y in enumerate(weights) if v not in backbone)
    room = KAPPA * lp // unit + free_mass - sum(costs[arc] for arc in given)
    entered = Counter(instance.arcs[arc][0] for arc in given)

    def may_float(vertices: list[int]) -> bool:
        local = all(
            len({start <= v < stop for v in vertices}) == 1 for start, stop, _ in instance.sets
        )
        return local and all(
            (entered[v] + 1) * unit <= visits * inflow[v] for v in vertices if weights[v]
        )

    circuits = []
    for circuit in wished:
        vertices, cost = [instance.arcs[arc][0] for arc in circuit], sum(costs[a] for a in circuit)
        if cost <= room and (may_float(vertices) or not backbone.isdisjoint(vertices)):
            room -= cost
            entered.update(vertices)
            circuits.append(circuit)
    return tuple(circuits)
