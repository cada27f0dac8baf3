"""Local Eulerian multisets outside a backbone: the H of Theorem 4, and initializations."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import SupportsFloat

from hypothesis import strategies as st

from atsp_verified.readers import exact_number
from atsp_verified.strategies.choices import RulesLike, below, chance, constants_of, pick
from atsp_verified.strategies.families import inflows
from atsp_verified.strategies.pairs import OwnPair, VertebratePair, in_numbers

Arcs = tuple[int, ...]


class ArcNumbers(tuple[int, ...]):
    """For the caller's own pair, where a plain tuple of integers could be names of vertices."""


class LocalGraph:
    """The local arcs that avoid the backbone."""

    def __init__(self, pair: VertebratePair) -> None:
        self._arcs, sets = pair.instance.arcs, pair.instance.sets
        vertices = range(len(pair.instance.vertex_weights))
        around = [[start <= v < stop for start, stop, _ in sets] for v in vertices]
        self.leaving: dict[int, list[int]] = {v: [] for v in vertices if v not in pair.backbone}
        for arc, (tail, head, _) in enumerate(self._arcs):
            if around[tail] == around[head] and tail in self.leaving and head in self.leaving:
                self.leaving[tail].append(arc)

    def vertices(self, circuit: Arcs) -> set[int]:
        return {self._arcs[arc][0] for arc in circuit}

    def circuit(self, draw: st.DrawFn, root: int, avoided: Collection[int] = ()) -> Arcs:
        """A circuit through the root, or no arcs if there is none. It shrinks to a shortest one."""
        style = below(draw, 6)
        turn, depth_first = style % 3, style >= 4
        waiting: list[tuple[int, Arcs]] = [(root, ())]
        seen = {root, *avoided}
        while waiting:
            vertex, path = waiting.pop(-depth_first)
            arcs = self.leaving[vertex]
            for arc in arcs[turn:] + arcs[:turn]:
                head = self._arcs[arc][1]
                if head == root:
                    return (*path, arc)
                if head not in seen:
                    seen.add(head)
                    waiting.append((head, (*path, arc)))
        return ()


@st.composite
def local_multisets(draw: st.DrawFn, pair: VertebratePair | OwnPair) -> Arcs:
    """An Eulerian multiset of local arcs that avoids the backbone, whatever it costs.

    Returns
    -------
    SearchStrategy[Arcs]
        Positions in `pair.instance.arcs`, once for each copy.

    Examples
    --------
    >>> from hypothesis import find
    >>> from atsp_verified.strategies import vertebrate_pairs
    >>> find(vertebrate_pairs().flatmap(local_multisets), lambda arcs: True)
    ()

    References
    ----------
    This is the H of the paper's Theorem 4; see proofs_notes/theorem-4.md.
    """
    circuits = _circuits(draw, LocalGraph(in_numbers(pair)))
    return _multiset(pair, [arc for circuit in circuits for arc in circuit])


@st.composite
def light_initializations(
    draw: st.DrawFn,
    pair: VertebratePair | OwnPair,
    *,
    alpha: SupportsFloat | str | None = None,
    rules: RulesLike | None = None,
) -> Arcs:
    """A local multiset whose components all stay within their budgets, often only just.

    Parameters
    ----------
    pair
        From a strategy, or your own from `paper.pair`.
    alpha
        As for `solve`. It sets γ and ε, and so the budgets.
    rules
        A `paper.Rules`, whose γ and ε take the place of those.

    Returns
    -------
    SearchStrategy[Arcs]
        Positions in `pair.instance.arcs`, once for each copy.

    Examples
    --------
    >>> from hypothesis import find
    >>> from atsp_verified.strategies import vertebrate_pairs
    >>> find(vertebrate_pairs().flatmap(light_initializations), lambda arcs: True)
    ()

    References
    ----------
    This is the H̃ of the paper's algorithm; see proofs_notes/notation.md.
    """
    data = in_numbers(pair)
    graph, instance = LocalGraph(data), data.instance
    constants = rules or constants_of(None if alpha is None else exact_number(alpha, "alpha"))
    budgets = _budgets(data, list(graph.leaving), constants.gamma, constants.epsilon)
    copies = pick(draw, ((1,), (2,), (1, 2, 3), (6,)))
    # A component is named by its vertex set, and every vertex starts as one.
    slacks = {frozenset([v]): budget for v, budget in budgets.items()}
    arcs: list[int] = []
    for circuit in _circuits(draw, graph):
        cost = sum(instance.cost(*instance.arcs[arc][:2]) for arc in circuit)
        met = [part for part in slacks if not part.isdisjoint(graph.vertices(circuit))]
        slack = sum(slacks[part] for part in met)
        count = min(pick(draw, copies), slack // cost if cost else 1)
        if count:
            arcs += circuit * count
            slacks = {part: own for part, own in slacks.items() if part not in met}
            slacks[frozenset[int]().union(*met)] = Fraction(slack - count * cost)
    return _multiset(pair, arcs)


def _multiset(pair: VertebratePair | OwnPair, arcs: list[int]) -> Arcs:
    return tuple(sorted(arcs)) if isinstance(pair, VertebratePair) else ArcNumbers(sorted(arcs))


def _circuits(draw: st.DrawFn, graph: LocalGraph) -> list[Arcs]:
    """Mostly disjoint ones, since overlapping circuits soon leave a single component."""
    density, overlap = pick(draw, (0, 3, 7, 10, 10)), pick(draw, (0, 0, 2, 5))
    circuits = []
    used: set[int] = set()
    for root in graph.leaving:
        avoided = set() if chance(draw, overlap) else used
        wanted = root not in avoided and chance(draw, density)
        if wanted and (circuit := graph.circuit(draw, root, avoided)):
            circuits.append(circuit)
            used |= graph.vertices(circuit)
    return circuits


def _budgets(
    pair: VertebratePair, free: Sequence[int], gamma: Fraction, epsilon: Fraction
) -> dict[int, Fraction]:
    weights, unit = pair.instance.vertex_weights, pair.instance.flow_unit
    inflow = inflows(len(weights), pair.instance.arcs)
    loads = {v: 2 * weights[v] * inflow[v] for v in free}
    floor = epsilon * Fraction(sum(loads.values()), len(weights) * unit)
    per_load = gamma / unit
    return {v: max(per_load * load, floor) for v, load in loads.items()}
