"""Theorem 4: subtour covers, and their decomposition into circuits."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, zip_longest

from invariants.certificate import Arc, Arcs, Cover
from invariants.derivation import bounds
from invariants.derivation.pair import Pair
from invariants.graphs import Partition, unbalanced
from invariants.judge import Judge, Number


def check_cover(
    pair: Pair, current: Sequence[Arc], cover: Cover, judge: Judge, visits: Number = bounds.VISITS
) -> None:
    """`current` is H, which lies outside the backbone."""
    pair.require_arcs(cover.arcs, judge)
    links = pair.links(cover.arcs)
    odd, about = unbalanced(links), "the list of unbalanced nodes"
    judge.equal("cover.eulerian", odd, [], about, vertices=pair.vertices(odd))

    parts = Partition(pair.links(current))
    left = {parts.find(tail) for tail, head in links if parts.find(tail) != parts.find(head)}
    uncrossed = sorted(parts.roots(pair.weights) - left)
    first = [v for root in uncrossed[:1] for v in pair.weights if parts.find(v) == root]
    about = "the list of components that F does not leave"
    judge.equal("cover.crosses", uncrossed, [], about, vertices=pair.vertices(first))

    pieces = Partition(links)
    attached = pieces.roots(pair.backbone)
    floating = [arc for arc in cover.arcs if pieces.find(pair.ends[arc][0]) not in attached]
    remote = [arc for arc in floating if arc not in pair.local]
    about = "the list of non-local arcs away from the backbone"
    judge.equal("cover.local", remote, [], about, arcs=pair.real(remote))
    inflows = pair.inflows()
    for node, entries in Counter(head for _, head in pair.links(floating)).items():
        if pair.weights[node] > 0:
            sides = entries * pair.flow_unit, bounds.degree_bound(inflows[node], visits)
            at = pair.vertices([node])
            judge.at_most("cover.degree(5)", *sides, f"node {node}", pair.flow_unit, vertices=at)

    cost = pair.cost(cover.arcs)
    judge.equal("cover.declared", cover.cost, cost, "the declared cost")
    limit = bounds.cover_bound(pair.lp(), pair.free_mass())
    judge.at_most("cover.cost(4)", cost, limit, "c(F)", pair.unit)


def check_decomposition(pair: Pair, cover: Cover, circuits: Sequence[Arcs], judge: Judge) -> None:
    for circuit in circuits:
        check_circuit(pair, circuit, judge)
    together = [arc for circuit in circuits for arc in circuit]
    check_same_arcs(pair, "circuit.sum", together, cover.arcs, "the sum of the circuits", judge)


def check_same_arcs(
    pair: Pair, rule: str, found: Sequence[Arc], expected: Sequence[Arc], about: str, judge: Judge
) -> None:
    """As multisets. The place is the first arc in which they differ."""
    sides = sorted(found), sorted(expected)
    beyond = len(pair.support)
    differing = (min(two) for two in zip_longest(*sides, fillvalue=beyond) if two[0] != two[1])
    judge.equal(rule, *sides, about, arcs=pair.real(islice(differing, 1)))


def check_circuit(pair: Pair, circuit: Arcs, judge: Judge) -> None:
    pair.require_arcs(circuit, judge)
    tails = [tail for tail, _ in pair.links(circuit)]
    heads = [head for _, head in pair.links(circuit)]
    about = "the list of a circuit's heads"
    judge.equal("circuit.closed", heads, tails[1:] + tails[:1], about, arcs=pair.real(circuit))
    simple = 0 < len(tails) == len(set(tails))
    failure = "a circuit is empty, or visits a node twice"
    judge.require("circuit.simple", simple, failure, arcs=pair.real(circuit))
