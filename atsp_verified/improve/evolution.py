"""The search: populations of locally optimal tours, each crossed until it stops improving."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor, inf
from random import Random

import numpy as np

from atsp_verified import events
from atsp_verified.improve.compiled import Array, is_compiled
from atsp_verified.improve.construction import random_tour
from atsp_verified.improve.crossover import Population, Scratch, cross, enrol, order_of
from atsp_verified.improve.exchange import Tour, local_search
from atsp_verified.improve.incumbent import Incumbent
from atsp_verified.improve.model import Model
from atsp_verified.model.control import Control, Reason, StopError

_SCOUTS = 6  # a small population goes first: it is soon done, and often reaches the bound
_MOST_SCOUTED = 5000  # vertices; beyond, it does neither
_FEWEST_TOURS, _MOST_TOURS = 20, 100
_POPULATION_VERTICES = 100_000  # tours × vertices, between those limits
_MOST_KICKS = 30_000  # for one tour; a kernel cannot be interrupted
_PATIENCE = 10  # generations in which no tour gets shorter
_MOST_WORK = 7 * 10**8  # for one population; a unit is about a vertex copied
_REFIT = 1000  # rounded weights are renewed when the gap has shrunk by this factor
_HURRIED_NOISE, _HURRIED_KICKS = (0.1, 0.1), 12  # the kicks are for each vertex
_INTERPRETED_TOURS, _INTERPRETED_KICKS, _INTERPRETED_WORK = 10, 30, 10**6


def evolve(best: Incumbent, control: Control, scouts_only: bool = False) -> None:
    """Offer the shortest tour found, whatever stops the search."""
    random = np.random.default_rng(Random(control.seed).getrandbits(64))
    model = None
    try:
        while True:
            before = best.cost
            model = Model(best, control.checkpoint)
            _search(best, model, _tours(model, random, scouts_only), control)
            if not control.improve or not model.rounded or best.cost is None or best.is_optimal:
                return
            if before is not None and before - best.bound < _REFIT * (best.cost - best.bound):
                return
    except StopError:
        if control.reason is not Reason.TIME:
            raise
        events.branch("improve.out-of-time")
        if not best.is_optimal:
            _hurry(best, model or Model(best, lambda: None, hurried=True), random)


def _hurry(best: Incumbent, model: Model, random: np.random.Generator) -> None:
    """One local search from the LP's solution, so that no time limit leaves a poor walk."""
    legs = model.legs
    tour = Tour.of(random_tour(legs, model.promising, random, _HURRIED_NOISE))
    kicks = _HURRIED_KICKS * min(legs.n, 10_000) if is_compiled(legs.n) else _INTERPRETED_KICKS
    local_search(legs, tour, kicks, random.integers(1, 2**31 - 1, 1))
    best.offer(model.walk(tour.order))


def _search(
    best: Incumbent, model: Model, tours: Iterator[tuple[int, Array]], control: Control
) -> None:
    complete = floor(model.floor) + model.legs.missing // 2  # a longer tour has a missing leg
    slack = (best.bound - best.lp_value) / model.unit if model.unit else 0
    goal = max(ceil(model.floor), floor(model.floor + slack)) if control.improve else complete
    record: tuple[int, Array] | None = None
    offered: Fraction | float = inf  # how far above the LP the last offer was
    try:
        for length, mates in tours:
            if record is None or length < record[0]:
                record = length, mates.copy()
                if length <= goal:
                    break
                if length <= complete and model.unit:
                    gap = (length - model.floor) * model.unit
                    best.report(gap)
                    if 2 * gap < offered or control.is_close_enough(best.lp_value + gap):
                        offered = gap
                        best.offer(model.walk(order_of(mates)))
            control.checkpoint()
    finally:
        if record is not None:
            best.offer(model.walk(order_of(record[1])))


def _tours(
    model: Model, random: np.random.Generator, scouts_only: bool
) -> Iterator[tuple[int, Array]]:
    size = min(_MOST_TOURS, max(_FEWEST_TOURS, _POPULATION_VERTICES // model.legs.n))
    size = size if is_compiled(model.legs.n) else _INTERPRETED_TOURS
    start = model.start
    if model.legs.n <= _MOST_SCOUTED:
        yield from generations(model, _SCOUTS, start, random)
        start = None
    if not scouts_only:
        events.branch("improve.full-population")
        yield from generations(model, size, start, random)


def generations(
    model: Model, size: int, start: Array | None, random: np.random.Generator
) -> Iterator[tuple[int, Array]]:
    """The length and the ports' mates of each first tour, and of a tour after each crossing."""
    legs = model.legs
    state = random.integers(1, 2**31 - 1, 1)
    population = Population.of(size, legs.n)
    mates, lengths = population.mates, population.lengths
    kicks, most_work = min(_MOST_KICKS, legs.n), _MOST_WORK
    if not is_compiled(legs.n):
        kicks, most_work = _INTERPRETED_KICKS, _INTERPRETED_WORK
    for i in range(size):
        tour = Tour.of(random_tour(legs, model.promising, random) if i or start is None else start)
        lengths[i] = local_search(legs, tour, kicks, state)
        enrol(legs, population, mates[i], tour.order)
        yield int(lengths[i]), mates[i]
    scratch, idle, work = Scratch.of(legs.n), 0, 0
    while idle < _PATIENCE and work < most_work:
        before = lengths.copy()
        ring = random.permutation(size).tolist()
        for parent, donor in zip(ring, ring[1:] + ring[:1], strict=True):
            gain, effort = cross(legs, population, scratch, mates[parent], mates[donor], state)
            lengths[parent] -= gain
            work += effort
            yield int(lengths[parent]), mates[parent]
        idle = idle + 1 if (lengths == before).all() else 0
