"""The instance, the walk, the LP and the claim."""

from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import ceil, gcd

from tests.invariants.second_checker.examiner import (
    components,
    is_eulerian,
    laminar_family,
    price,
)
from tests.invariants.second_checker.open_paths import examine_open_path
from tests.invariants.second_checker.rounding import examine_rounding
from tests.invariants.second_checker.search import examine_search


def arc_table(instance):
    n = len(instance["labels"])
    return {
        (u, v): cost
        for u, (heads, costs) in enumerate(instance["rows"])
        for v, cost in zip(
            [w for w in range(n) if w != u] if heads is None else heads, costs, strict=False
        )
    }


def examine_claim(examiner, document):
    instance, claim, proof = document["instance"], document["claim"], document["proof"]
    _instance(examiner, instance)
    c, n, unit = arc_table(instance), len(instance["labels"]), instance["denominator"]
    problem = claim["problem"]
    examiner.need((problem["kind"] == "open-path") == (proof["kind"] == "open-path"))
    if problem["kind"] == "open-path":
        examiner.need(document["version"] > 1)
        c, n, ends = examine_open_path(examiner, c, n, problem, proof)
        proof = proof["path"]
    else:
        ends = problem["ends"]
    once = problem["once"]
    examiner.need(ends is None or ends[0] != ends[1])
    if proof["kind"] == "infeasible":
        free = dict.fromkeys(c, 0)
        examiner.need(examine_search(examiner, free, n, ends, once, proof["search"]) >= 1)
        for key in ("cost", "lower_bound", "ratio", "best_bound"):
            examiner.declared(claim, key, None)
        return
    walk = proof["walk"]
    examiner.need(set(walk) == set(range(n)))
    examiner.need(walk[0] == walk[-1] if ends is None else [walk[0], walk[-1]] == ends)
    stops = walk if ends else walk[1:]
    examiner.need(not once or len(stops) == len(set(stops)))
    cost = Fraction(sum(c.get(link, 0) for link in pairwise(walk)), unit)
    examiner.need(all(link in c for link in pairwise(walk)))
    examiner.declared(claim, "cost", cost)
    bound = _dual(examiner, c, n, ends, once, proof["lp"]["dual"]) / unit
    examiner.declared(claim, "lower_bound", bound)
    if proof["lp"].keys() == {"dual"}:
        examiner.need(document["version"] > 2 and proof["derivation"] is None)
    else:
        examiner.need(_primal(examiner, c, n, ends, once, proof["lp"]) / unit == bound)
    if document["version"] > 1:
        step = Fraction(gcd(*c.values()), unit)
        best = ceil(bound / step) * step if step else bound
        if proof["search"] is not None:
            searched = examine_search(examiner, c, n, ends, once, proof["search"])
            best = max(best, Fraction(searched, unit))
        examiner.declared(claim, "best_bound", best)

    derivation, ratio = proof["derivation"], None
    if derivation is not None:
        examiner.need(not once)
        links, ratio = examine_rounding(examiner, c, n, ends, proof["lp"], derivation)
        examiner.need(is_eulerian(links + ([ends[::-1]] if ends else [])))
        examiner.need(len(components(range(n), links)) == 1)
        rounded = Fraction(sum(c[link] for link in links), unit)
        examiner.declared(derivation, "rounded_cost", rounded)
        examiner.at_most("rounding.ratio(T1)", rounded, ratio * bound)
        examiner.at_most("walk.no-dearer", cost, rounded)
    examiner.declared(claim, "ratio", ratio)


def _instance(examiner, instance):
    n, points = len(instance["labels"]), instance["coordinates"]
    examiner.need(len(set(instance["labels"])) == n == len(instance["rows"]))
    examiner.need(points is None or len(points) == n)
    for tail, (heads, costs) in enumerate(instance["rows"]):
        examiner.need(len(costs) == (n - 1 if heads is None else len(heads)))
        examiner.need(tail not in (heads or []) and all(u < v for u, v in pairwise(heads or [])))


def _dual(examiner, c, n, ends, once, dual):
    y, a = laminar_family(examiner, dual, [n])[1], dual["potentials"]
    examiner.need(once or min(y.values()) >= 0)
    examiner.need(not y.get(frozenset(range(n))))
    examiner.need(all(a[v] - a[u] + price(y, (u, v)) <= c[u, v] * dual["scale"] for u, v in c))
    value = a[ends[1]] - a[ends[0]] if ends else 0
    for vertices, weight in y.items():
        holds_end = not vertices.isdisjoint(ends or [])
        examiner.need(len(vertices) == 1 or not holds_end)
        value += weight if holds_end else 2 * weight
    return Fraction(value, dual["scale"])


def _primal(examiner, c, n, ends, once, lp):
    unit, links = lp["flow_unit"], [(u, v) for u, v, _ in lp["support"]]
    examiner.need(links == sorted(set(links)))
    x = (*map(tuple, lp["support"]), *([(ends[1], ends[0], unit)] if ends else []))
    for w in range(n):
        leaving = sum(flow for u, _, flow in x if u == w)
        examiner.need(leaving == sum(flow for _, v, flow in x if v == w))
        examiner.need(not once or n == 1 or leaving == unit)
    examiner.need(n == 1 or _least_cut(n, x) >= 2 * unit)
    return Fraction(sum(c[u, v] * flow for u, v, flow in lp["support"]), unit)


@cache
def _least_cut(n, x):
    cuts = range(1, 2 ** (n - 1))
    return min(sum(flow for u, v, flow in x if (cut >> u ^ cut >> v) & 1) for cut in cuts)
