"""Each rule's stable name and what it demands.

A name ends with the paper's number where there is one: (10) is an inequality, (T3) a theorem,
(L10) a lemma and (P9) a proposition.
"""

from invariants.derivation.rules import DERIVATION_RULES
from invariants.problems.rules import PROBLEM_RULES
from invariants.steps.rules import STEP_RULES

RULES = {
    "instance.labels": "the labels are distinct",
    "instance.coordinates": "each vertex has one point",
    "instance.rows": "each vertex has one row, and each arc one cost",
    "instance.simple": "a row's heads rise, and do not include its tail",
    "instance.same": "the certificate is about the given instance",
    "claim.cost": "the claimed cost is the answer's",
    "claim.bound": "the claimed lower bound is the one proved",
    "claim.best-bound": "the claimed best bound is the highest one proved",
    "claim.ratio": "the claimed ratio is the one derived",
    "walk.distinct-ends": "a path has two different ends",
    "walk.ends": "the walk is closed, or runs between the given ends",
    "walk.arcs": "the walk uses arcs of the instance",
    "walk.visits": "the walk visits every vertex",
    "walk.once": "the walk visits no vertex twice",
    "walk.no-dearer": "the final walk costs no more than the rounded one",
    "family.order": "the order lists each vertex once",
    "family.lengths": "each vertex has one potential and one weight",
    "family.laminar": "the sets are listed in order and properly nested",
    "lp.dual-cuts": "only cuts of the LP have weight",
    "lp.dual-sign": "no weight is negative, unless degrees are fixed",
    "lp.dual-feasible": "the dual is feasible on every arc of the instance",
    "lp.support": "x lives on arcs of the instance, listed once and in order",
    "lp.circulation": "x conserves flow",
    "lp.degree": "x leaves each vertex exactly once",
    "lp.cuts(1)": "x crosses every cut at least twice",
    "lp.optimal": "x and the dual have the same value",
    "search.vertices": "a search has at least two vertices",
    "search.set": "a set row lists some vertices but not all, once and in order",
    "search.combination": "each multiplier has a row; these rise, and are there already",
    "search.sign": "a row with a negative multiplier has an upper limit",
    "search.size": "a rounded row is within the checker's limit",
    "search.branch": "a branch names an arc of the instance, or a row",
    "search.tree": "the nodes form one complete binary tree",
    "search.infeasible": "even with free arcs, the bound is positive",
    "open.free-end": "an open path has a free end",
    "open.once": "stops and a ban on revisits are not combined",
    "open.numbering": "the proof names vertices of the extended graph only",
    "open.no-walk": "a proof that there is no solution comes without a walk",
    "open.cost": "the open path costs what the path in the extended graph does",
    **DERIVATION_RULES,
    **PROBLEM_RULES,
    **STEP_RULES,
}
