"""Runs built to come near the paper's bounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from atsp_verified.rounding.constants import DEFAULT
from atsp_verified.strategies.built import arcs_along, circuits_along, ring, sum_of_walks
from atsp_verified.strategies.choices import RulesLike
from atsp_verified.strategies.covers import Adversary, lawful
from atsp_verified.strategies.multisets import Arcs
from atsp_verified.strategies.pairs import VertebratePair
from invariants.derivation.bounds import VISITS

Walk = Sequence[int]

_UNIT = 1000  # the weight of an ordinary vertex: large enough that rounding hardly matters


class _Published(NamedTuple):
    gamma: Fraction = DEFAULT.gamma
    epsilon: Fraction = DEFAULT.epsilon
    visits: int = VISITS


PUBLISHED: RulesLike = _Published()


@dataclass(frozen=True)
class HardRun:
    """All that a run of Svensson's algorithm depends on.

    Attributes
    ----------
    pair, initialization
        What `paper.initialize` takes. The latter has positions in `pair.instance.arcs`.
    adversary
        The `cover` for `paper.step` and `paper.run`.
    rules
        Those given to `hard_runs`. `paper.step` and `paper.run` follow them.
    """

    pair: VertebratePair
    initialization: Arcs
    adversary: Adversary
    rules: RulesLike | None = None


def tower(width: int, height: int, rules: RulesLike = PUBLISHED, toll: int = 0) -> HardRun:
    """(10) and (14): each round, one more ring pays nearly all that it may.

    There are `height` ≥ 2 rings of `width` ≥ 4 vertices, each lighter than the one before, and
    rungs join each to the next. Vertex 1 has rungs to the first ring. With a toll, {0, 1} is a
    backbone and a set of that weight, and a last cover spends all that (4) allows on reaching it.
    """
    rings = [range(2 + i * width, 2 + (i + 1) * width) for i in range(height)]
    rungs = [list(zip(*two, strict=True)) for two in pairwise(rings)]
    doors = [(1, v) for v in rings[0]]
    laps, links, decline = _spending(width, rules)
    levels = [_UNIT]
    while len(levels) < height:
        levels.append(floor(levels[-1] * decline) + 1)
    weights = [0, 0, *(y for y in reversed(levels) for _ in range(width))]

    # x passes each vertex of a ring once. A rung has 1/width, and the ring's two ways the rest.
    walks: list[tuple[int, Walk]] = [(2 * width, (0, 1))]
    walks += ((2, rung) for level in (doors, *rungs) for rung in level)
    for lap in rings:
        walks += ((width - 2 + (lap is rings[-1]), way) for way in (lap, lap[::-1]))
    instance = sum_of_walks(2 * width, walks, weights, [(0, 2, toll)] if toll else [])

    initialization: list[Walk] = [] if toll else [(0, 1)]
    initialization += (walk for lap in rings for walk in [lap] * laps + [lap[:2]] * links)
    rounds: list[list[Walk]] = []
    for paying in reversed(range(height - 1)):
        # The heavier rings are joined among themselves, and so stay out of Z.
        others = [doors[0], *(level[0] for level in rungs[: max(0, paying - 1)])]
        rounds.append(
            [*([] if toll and not paying else others), *rungs[paying] * int(rules.visits)]
        )
    if toll:
        rounds.append([doors[0]] * (3 * sum(weights) // (toll + weights[2]) + 2))
    return _case(VertebratePair(instance, (0, 1) if toll else ()), initialization, rules, rounds)


def _spending(width: int, rules: RulesLike) -> tuple[int, int, Fraction]:
    """How many laps and two-vertex circuits spend a ring's budget, and the ratio of ring weights.

    In units of one vertex's 2y, a ring keeps the least slack s ≥ γ(1 − ε) that it can. With a ratio
    just above s − 1, its rungs to the next ring meet (9) and (11), and it cannot pay for a rung to
    the ring before as an X circuit.
    """
    budget = rules.gamma * width
    visits = floor(budget - rules.gamma * (1 - rules.epsilon))
    laps = 1 + (visits >= 2 * width and (visits - width) % 2)
    links = (visits - laps * width) // 2
    return laps, links, budget - laps * width - 2 * links - 1


def flower(petals: int, inside: int, outside: int, rules: RulesLike) -> HardRun:
    """Figure 1: H̃ is a ring, and at each of its vertices the cover has as many petals as it may.

    A petal leads to one vertex outside. If that weighs too much, only (6) protects (10).
    """
    centre, tips = range(petals), range(petals, 2 * petals)
    stalks = list(zip(centre, tips, strict=True))
    walks: list[tuple[int, Walk]] = [(1, walk) for walk in (centre, tips, *stalks)]
    instance = sum_of_walks(2, walks, [inside] * petals + [outside] * petals)
    return _case(VertebratePair(instance, ()), [centre], rules, [stalks * int(rules.visits)])


def ring_road(
    weights: Sequence[int], skipped: Sequence[Sequence[int]], rules: RulesLike
) -> HardRun:
    """A `ring` with no initialization.

    Link i joins vertex i to the next. Each round wishes for all links but the skipped ones.
    """
    circle = range(len(weights))
    rounds = [[(v, (v + 1) % len(circle)) for v in circle if v not in gaps] for gaps in skipped]
    return _case(ring(weights)[0], [], rules, rounds)


def twice_asked(rules: RulesLike = PUBLISHED) -> HardRun:
    """Lemma 10's rule: unless X takes link 1 in the first round, vertex 2 pays in the second too.

    That link is as dear as (11) allows, so X takes it only with a threshold near the least one.
    """
    beside = min(_UNIT - 1, floor(_UNIT / (rules.gamma * (1 - rules.epsilon) - 1)))
    return ring_road((2 * _UNIT, beside, _UNIT, 1, 4 * _UNIT, 1), [(1, 3, 5), (2, 3, 5)], rules)


def star(rays: int, rules: RulesLike = PUBLISHED) -> HardRun:
    """Proposition 9: all rays pay for an X circuit to the centre, each with nearly all its slack.

    The cover joins each weighted vertex to a twin without weight, which leaves the rest to X.
    """
    tips = range(2, 2 + 2 * rays, 2)
    walks: list[tuple[int, Walk]] = [
        (100 * rays, range(2 + 2 * rays)),
        *((1, (0, v)) for v in tips),
    ]
    walks += ((1, (v, v + 1)) for v in (0, *tips))
    centre = floor((rules.gamma - 1) * _UNIT)
    instance = sum_of_walks(100 * rays, walks, (centre, 0, *(_UNIT, 0) * rays))
    return _case(VertebratePair(instance, ()), [], rules, [[(v, v + 1) for v in (0, *tips)]])


def _case(
    pair: VertebratePair, start: Sequence[Walk], rules: RulesLike, rounds: Sequence[Sequence[Walk]]
) -> HardRun:
    wishes = (circuits_along(pair, walks) for walks in rounds)
    return HardRun(pair, arcs_along(pair, *start), lawful(pair, wishes, rules.visits))
