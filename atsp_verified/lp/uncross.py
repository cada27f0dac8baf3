"""From the multipliers of the LP's rows to a dual (a, y) on a laminar family."""

import numpy as np

from atsp_verified import events
from atsp_verified.graphs.components import Groups
from atsp_verified.graphs.digraph import Indices
from atsp_verified.lp.family import OpenDual
from atsp_verified.lp.linear_system import Rationals
from invariants.certificate import Dual, Ends

Bits = int  # a vertex set, one bit for each vertex


def laminar_dual(
    n: int, duals: Rationals, cuts: list[Indices], ends: Ends | None, once: bool
) -> Dual:
    leave, enter = duals.numerators[:n].copy(), duals.numerators[n : 2 * n].copy()
    if ends is not None and not once:
        # These two rows have right side 0, so lowering their multipliers costs nothing.
        enter[ends.start], leave[ends.end] = -leave[ends.start], -enter[ends.end]
    weighted = [(cut, y) for cut, y in zip(cuts, duals.numerators[2 * n :], strict=True) if y]
    # [e leaves U] = ½[e crosses U] + ½([tail in U] − [head in U]); the scale absorbs the ½.
    potentials, sets_around = enter - leave, np.zeros(n, dtype=np.int64)
    for cut, weight in weighted:
        potentials[cut] -= weight
        sets_around[cut] += 1
    dual = OpenDual(2 * duals.denominator, potentials.tolist(), (leave + enter).tolist(), {})
    root = int(np.argmin(sets_around)) if ends is None else ends.start
    sides = [(np.delete(np.arange(n), cut) if root in cut else cut, y) for cut, y in weighted]
    for bits, weight in _uncrossed(n, sides):
        all_but_root = bits.bit_count() == n - 1
        dual.add(frozenset([root] if all_but_root else _vertices(bits, n)), weight)
    return dual.frozen()


def _uncrossed(n: int, sets: list[tuple[Indices, int]]) -> list[tuple[Bits, int]]:
    """Sets that overlap form a cluster, and a new set need only meet the clusters it touches."""
    clusters = Groups(n)
    families: dict[int, dict[Bits, int]] = {}
    for vertices, weight in sorted(sets, key=lambda pair: len(pair[0])):
        touched = sorted({clusters.label[v] for v in vertices.tolist()})
        *smaller, family = sorted((families.pop(label, {}) for label in touched), key=len)
        for other in smaller:
            family.update(other)
        _insert(family, _bits(vertices, n), weight)
        clusters.join(touched)
        families[clusters.label[touched[0]]] = family
    return [item for family in families.values() for item in family.items()]


def _insert(family: dict[Bits, int], new: Bits, weight: int) -> None:
    """Add a set to a laminar family, moving weight from crossing pairs to ∩ and ∪."""
    waiting = {new: weight}
    while waiting:
        a = min(waiting, key=int.bit_count)
        weight = waiting.pop(a)
        crossing = [b for b in family if (both := a & b) and both != a and both != b]
        for b in sorted(crossing, key=int.bit_count):
            events.branch("lp.uncrossing")
            moved = min(weight, family[b])
            for result in (a & b, a | b):
                waiting[result] = waiting.get(result, 0) + moved
            weight -= moved
            family[b] -= moved
            if not family[b]:
                del family[b]
            if not weight:
                break
        else:
            family[a] = family.get(a, 0) + weight


def _bits(vertices: Indices, n: int) -> Bits:
    inside = np.zeros(n, dtype=bool)
    inside[vertices] = True
    return int.from_bytes(np.packbits(inside, bitorder="little").tobytes(), "little")


def _vertices(bits: Bits, n: int) -> list[int]:
    packed = np.frombuffer(bits.to_bytes((n + 7) // 8, "little"), dtype=np.uint8)
    vertices: list[int] = np.flatnonzero(np.unpackbits(packed, bitorder="little")).tolist()
    return vertices
