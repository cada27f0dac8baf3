"""Cases that take every branch and come near the paper's bounds without any luck.

Each run of `fuzz` begins with them. Many are streets, whose cheapest cover is unique, so that the
branch does not depend on how the solver breaks ties either.
"""

from collections.abc import Sequence
from typing import NamedTuple

from atsp_verified.fuzz.answers import MatrixCase
from atsp_verified.fuzz.path_rounding import OpenedCase
from atsp_verified.fuzz.priced import PricedCase, clusters, side_by_side
from atsp_verified.fuzz.problems import RoutingCase
from atsp_verified.fuzz.reductions import AugmentCase, OptimumCase
from atsp_verified.fuzz.restarts import RestartCase
from atsp_verified.fuzz.runs import CoverCase, RunCase, ThresholdCase, least_threshold
from atsp_verified.fuzz.tight import star, tower, twice_asked
from atsp_verified.fuzz.uncrossing import CutsCase
from atsp_verified.strategies import VertebratePair, two_lanes
from atsp_verified.strategies.built import arcs_along, hub, street, sum_of_walks, two_rings, wheel


class Fixed(NamedTuple):
    name: str
    target: str
    case: object
    branches: tuple[str, ...] = ()


def on_street(weights: Sequence[int], spent: Sequence[Sequence[int]] = ()) -> RunCase:
    """The initialization has three copies of each spent link."""
    pair, _ = street(weights)
    return RunCase(pair, arcs_along(pair, *spent) * 3)


# Each pair is left with less slack than any single vertex has.
SPENT_PAIRS = on_street((1, 1, 1, 1), [(0, 1), (2, 3)])
MIDDLE_LINK = (arcs_along(SPENT_PAIRS.pair, (1, 2)),)

RUNS = [
    # The cover pairs off 0–1, 2–3 and 4–5. X joins the first two pairs, but Z ends up as the
    # third, whose slack cannot pay for 3–4. The next cover takes 1–2, which is costly.
    (
        "three pairs",
        on_street((4, 1, 1, 100, 1, 5)),
        ("step3.discarded", "restart.after-round", "restart.by-6", "lemma6.merge"),
    ),
    ("two pairs", on_street((4, 1, 1, 5)), ("step3.kept", "cover.anchor-upper")),
    # The first pair cannot pay for 1–2, so H gets that pair alone at first.
    ("far pairs", on_street((4, 1, 100, 1)), ("run.several-rounds",)),
    # 0–1 is left with less slack than 1–2 has by itself, and with too little to be kept.
    ("spent pair", on_street((5, 5, 1), [(0, 1)]), ("restart.by-7", "lemma6.dropped-component")),
    ("spent pairs", SPENT_PAIRS, ("lemma6.dissolve",)),
    ("no weight", on_street((0, 0, 0)), ("run.budgets-zero",)),
]

# Nearly all flow through 1 has just entered the set {1, 2}, so it is witness flow.
DOORWAY = sum_of_walks(10, [(10, (0, 1, 2)), (1, (1, 2))], (1, 0, 0), [(1, 3, 1)])
# Each vertex of the rim gets a third of a unit from the hub.
FLAT_WHEEL = VertebratePair(
    sum_of_walks(3, [*((1, (0, v)) for v in (1, 2, 3)), (2, (1, 2, 3))], (1, 1, 1, 1)), ()
)
COVERS = [
    ("doorway", (VertebratePair(DOORWAY, (2,)), ()), "cover.anchor-lower"),
    ("flat wheel", (FLAT_WHEEL, arcs_along(FLAT_WHEEL, (1, 2, 3))), "cover.reroute-upper"),
    ("hub", hub((1, 1, 1, 1, 1)), "cover.anchor-upper"),
    ("wheel", wheel((1, 1)), "cover.reroute-lower"),
    ("two rings", two_rings((1,), (1,)), "cover.core-smaller"),
]

# A passage of {1, 2} misses the weight at 2.
DEAD_END = sum_of_walks(1, [(1, (0, 1)), (1, (1, 2))], (1, 0, 1), [(1, 3, 1)])
TWO_WAYS = sum_of_walks(2, [(1, (0, 1, 2, 3)), (1, (0, 3, 1, 2))], (1, 1, 1, 1), [(1, 4, 1)])
ONE_WAY = sum_of_walks(1, [(1, (0, 1, 2))], (1, 1, 1), [(1, 3, 1)])
# Opened at 0, the paths s–2–t and s–3–t are free, though each crosses a weighted vertex.
BOTH_WAYS_ROUND = sum_of_walks(2, [(1, (0, 2, 1, 3)), (1, (0, 3, 1, 2))], (1, 1, 1, 1))


# HiGHS cannot tell these costs apart, so the LP has to be finished in exact arithmetic.
SAME_DOUBLE = tuple(tuple(10**20 + (3 * u + v * v) % 7 for v in range(6)) for u in range(6))
THREE_WAYS = sum_of_walks(
    3, [(1, (0, 3, 4, 2, 1)), (1, (0, 2, 4, 3, 1)), (1, (0, 4, 3, 1, 2))], (1,) * 5
)
LANES = two_lanes(4)
# Found by steering: a call on the set costs 45% of Theorem 2's bound.
HEAVY_BACKBONE = sum_of_walks(
    2,
    [(1, (0, 1, 3, 2, 5, 6, 7, 8, 4)), (1, (0, 1, 3, 4, 6, 7, 8, 5, 2))],
    (10, *[1] * 8),
    [(0, 6, 1)],
)
# Each customer fills just over half a vehicle, and they are no distance apart.
HALF_LOADS = RoutingCase(
    tuple(tuple(int((u == 0) != (v == 0)) for v in range(6)) for u in range(6)),
    start=0,
    alpha=None,
    improve=False,
    demands=tuple((v, 51) for v in range(1, 6)),
    capacity=100,
)

# In each, the other variant of the bypass is infeasible or too dear.
UPPER_BYPASS = clusters(
    (1, 1, 3), [(0, 1, 3, 4, 2), (0, 2, 3, 4, 1), (0, 1, 4, 2, 3)], (0, 1, 0, 5, 5)
)
LOWER_BYPASS = clusters(
    (1, 1, 3), [(0, 2, 4, 3, 1), (0, 3, 4, 2, 1), (0, 1, 2, 4, 3)], (2, 9, 0, 1, 0)
)
DEAR_COVER = side_by_side((1, 2, 1), [(0, 2, 1, 3), (0, 3, 1, 2)], (9, 0, 3, 9))
DEAR_RESTART = side_by_side(
    (1, 2, 1, 2), [(0, 1, 2, 3, 5, 4), (0, 4, 5, 3, 2, 1)], (2, 2, 0, 1, 9, 5)
)
DEAR_CONNECTOR = side_by_side(
    (1, 1, 1, 3, 1, 1),
    [(0, 6, 2, 7, 3, 4, 5, 1), (0, 1, 4, 5, 3, 7, 2, 6)],
    (1, 3, 5, 0, 1, 0, 3, 3),
)
PRICED_ROUNDINGS = [
    ("dear restart", PricedCase(DEAR_RESTART), ("priced.excess-restart",)),
    ("dear X", PricedCase(DEAR_CONNECTOR), ("priced.excess-connector",)),
    ("dear cover", PricedCase(DEAR_COVER), ("priced.excess-cover",)),
    ("dead end", PricedCase(DEAD_END, path=True), ("priced.path-spanning",)),
    ("both ways", PricedCase(BOTH_WAYS_ROUND, path=True), ("priced.path-merged",)),
]

FIXED = [
    *(Fixed(name, "theorem_3", case, branches) for name, case, branches in RUNS),
    *(Fixed(name, "theorem_4", CoverCase(*built), (branch,)) for name, built, branch in COVERS),
    *(
        Fixed(name, lemma, RestartCase(start, MIDDLE_LINK), (branch,))
        for lemma in ("lemma_5", "lemma_6", "lemma_7")
        for name, start, branch in (
            ("fresh pairs", RunCase(SPENT_PAIRS.pair), "lemma6.merge"),
            ("spent pairs", SPENT_PAIRS, "lemma6.dissolve"),
        )
    ),
    Fixed("dead end", "theorem_2", AugmentCase(DEAD_END, (0, 3), (0,)), ("backbone.fresh",)),
    Fixed("no span", "theorem_2", AugmentCase(DOORWAY, (0, 3), (0,)), ("backbone.inherited",)),
    Fixed("doorway", "theorem_2", AugmentCase(DOORWAY, (1, 3), (2,)), ("lift.through-outside",)),
    Fixed("one way", "laminar", OptimumCase(ONE_WAY), ("laminar.tightened",)),
    Fixed("dead end", "theorem_1", OptimumCase(DEAD_END), ("rounding.laminar-tour",)),
    Fixed("both ways", "theorem_1", OptimumCase(BOTH_WAYS_ROUND), ("rounding.flat-tour",)),
    Fixed(
        "dead end",
        "path_rounding",
        OpenedCase(DEAD_END),
        ("path.backbone-spanning", "path.dropped-set"),
    ),
    Fixed(
        "both ways",
        "path_rounding",
        OpenedCase(BOTH_WAYS_ROUND),
        ("path.delta-positive", "rounding.laminar-path"),
    ),
    Fixed("two ways", "path_rounding", OpenedCase(TWO_WAYS), ("path.backbone-merged",)),
    Fixed("one way", "path_rounding", OpenedCase(ONE_WAY), ("path.dropped-vertex",)),
    Fixed("equal", "path_rounding", OpenedCase(TWO_WAYS, True), ("rounding.equal-cost-path",)),
    Fixed("three ways", "path_rounding", OpenedCase(THREE_WAYS, True), ("path.several-walks",)),
    Fixed("upper", "priced_cover", UPPER_BYPASS, ("priced.bypass-upper",)),
    Fixed("lower", "priced_cover", LOWER_BYPASS, ("priced.bypass-lower",)),
    *(Fixed(name, "priced_rounding", case, taken) for name, case, taken in PRICED_ROUNDINGS),
    Fixed("crossing", "uncrossing", CutsCase(4, (((1, 2), 2), ((2, 3), 1))), ("lp.uncrossing",)),
    Fixed("same double", "lp", MatrixCase(SAME_DOUBLE), ("lp.refinement", "lp.exact-round")),
    Fixed("two lanes", "paths", MatrixCase(LANES.costs, (LANES.start, LANES.end))),
    Fixed("heavy backbone", "theorem_2", AugmentCase(HEAVY_BACKBONE, (0, 6), (0,))),
    Fixed("half loads", "routing", HALF_LOADS),
    *(Fixed("tower", target, tower(30, 12)) for target in ("theorem_3", "theorem_8")),
    *(Fixed("toll", target, tower(30, 12, toll=1)) for target in ("theorem_3", "lemma_10")),
    Fixed("star", "proposition_9", star(20)),
    Fixed("twice asked", "section_5_1", ThresholdCase(twice_asked(), least_threshold(None))),
]
