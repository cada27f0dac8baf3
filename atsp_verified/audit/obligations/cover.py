"""The arithmetic in the proof of Theorem 4, which the paper cites; see proofs_notes/."""

import z3

from atsp_verified.audit.obligation import Obligation, Stronger, count, nonnegative, tight
from invariants.derivation import bounds


def obligations() -> list[Obligation]:
    return [_witness_cut(), _degree(), _cost()]


def _witness_cut() -> Obligation:
    into_part, into_rest, across = z3.Reals("outside_to_part outside_to_rest part_to_rest")
    return tight(
        "theorem-4.witness-cut",
        "Theorem 4",
        "what enters a proper part of a tight set from outside can pass on to the rest of the set",
        [
            *nonnegative(into_part, into_rest, across),
            into_part + into_rest == 1,
            into_rest + across >= 1,
        ],
        into_part,
        across,
    )


def _degree() -> Obligation:
    rounded = z3.ToReal(z3.Int("rounded"))
    throughput, inflow = z3.Reals("throughput inflow")
    tight_vertex, repaired = z3.Bools("tight entered_by_bypass_or_repair")
    given = [
        inflow >= 1,
        # x is doubled only if there is a backbone, and then each weighted vertex is tight.
        z3.If(tight_vertex, z3.And(inflow == 1, throughput <= 2), throughput <= inflow),
        throughput >= 0,
        rounded < throughput + 1,
    ]
    return Obligation(
        "theorem-4.degree",
        "(5)",
        "rounding up, and one more arc in a part with a bypass, give at most 2·x(δ⁻(v)) arcs",
        [*given, z3.Implies(repaired, throughput < 1)],
        rounded + count(repaired) <= bounds.degree_bound(inflow),
        Stronger("the same if a part that has an anchor may be repaired", given=given),
    )


def _cost() -> Obligation:
    lp, free_mass, factor, rounded, repairs = z3.Reals("lp free_mass mu rounded repairs")
    return tight(
        "theorem-4.cost",
        "(4)",
        "a circulation of cost at most 2·LP and repairs of at most Σ 2y_v meet the checker's (4)",
        [lp >= 0, factor <= 2, rounded <= factor * lp, repairs <= free_mass, repairs >= 0],
        rounded + repairs,
        bounds.cover_bound(lp, free_mass),
        positive=[lp, free_mass],
    )
