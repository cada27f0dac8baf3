"""Theorem 3 in prices. The rounds are the paper's, but covers and the ledger have other bounds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from invariants.certificate import Arc, Constants, Cover, Run
from invariants.derivation.cover import check_cover
from invariants.derivation.pair import Pair
from invariants.derivation.priced import bounds
from invariants.derivation.priced.pair import PricedPair
from invariants.derivation.svensson import check_payments, replay
from invariants.judge import Judge


def check_priced_run(pair: PricedPair, constants: Constants, run: Run, judge: Judge) -> list[Arc]:
    """H, circuit after circuit as the rounds have built it. The pair has a backbone."""
    budgets, growth = replay(pair, constants, run, check_priced_cover, judge)
    start = [arc for component in growth.components.values() for arc in component.arcs]
    last = growth.last_cover  # F*
    others = Counter(pair.circuits(growth.arcs)) - Counter(pair.circuits(last))
    rest = [arc for circuit in others.elements() for arc in circuit]  # H°

    price, peaks = pair.price(rest), pair.peaks(rest)
    totals = budgets.of(pair.weights, pair.peaks(start)), budgets.of(pair.weights, peaks)
    ledger, unit = replace(growth.ledger(), last_cover=0), pair.unit
    check_payments(constants, ledger, price, totals, 0, judge, unit)
    allowed = bounds.rest_bound(constants.alpha, pair.free_mass(), sum(peaks.values()))
    judge.at_most("priced.rest(T3)", price, allowed, "the price of H without the last cover", unit)
    for_last = bounds.last_cover_bound(pair.lp(), sum(pair.peaks(last).values()))
    judge.at_most("priced.last-cover(T3)", pair.price(last), for_last, "its price", unit)
    judge.observe("ledger", ledger=run.ledger, growth=growth)
    return growth.arcs


def check_priced_cover(pair: Pair, current: Sequence[Arc], cover: Cover, judge: Judge) -> None:
    check_cover(pair, current, cover, judge)
    limit = bounds.cover_bound(pair.lp())
    judge.at_most("priced.cover(4)", pair.cost(cover.arcs), limit, "c(F)", pair.unit)
    for node, visits in Counter(head for _, head in pair.links(cover.arcs)).items():
        if pair.weights.get(node):
            at = pair.vertices([node])
            judge.at_most("priced.visits", visits, bounds.MAX_VISITS, f"node {node}", vertices=at)
