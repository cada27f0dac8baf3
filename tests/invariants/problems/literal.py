"""The further problems in the most literal way: Floyd's distances, and all sets instead of flows.

It shares no rule with the checker. The tour on the distances goes to the second checker.
"""

from fractions import Fraction
from itertools import combinations, pairwise
from math import ceil, lcm
from types import SimpleNamespace

from atsp_verified.fuzz import problem_oracles
from atsp_verified.fuzz.oracles import distances
from invariants import MalformedError
from invariants.codec import decode
from tests.invariants.second_checker import is_true_proof
from tests.invariants.second_checker.claim import arc_table
from tests.invariants.second_checker.search import examine_search


class FalseError(Exception):
    pass


def need(holds):
    if not holds:
        raise FalseError


def is_true(document):
    """For a document whose instance is well-formed."""
    claim, proof = document["claim"], document["proof"]
    examine = {"stops": _stops, "routing": _routing, "prizes": _prizes}[claim["problem"]["kind"]]
    try:
        proved = examine(document["instance"], claim["problem"], proof)
    except (FalseError, LookupError, MalformedError):
        return False
    return [claim[key] for key in ("cost", "lower_bound", "ratio")] == list(map(str, proved))


def optimum(document):
    """By brute force."""
    instance, problem = document["instance"], document["claim"]["problem"]
    table, unit = _table(instance), instance["denominator"]
    if problem["kind"] == "stops":
        start, end = problem["ends"] or problem["stops"][:1] * 2
        return Fraction(problem_oracles.cheapest_walk(table, start, problem["stops"], end), unit)
    if problem["kind"] == "routing":
        loads = dict(problem["demands"]), problem["capacity"]
        return Fraction(problem_oracles.cheapest_routes(table, problem["depot"], *loads), unit)
    penalties = {v: Fraction(a * unit, problem["denominator"]) for v, a in problem["penalties"]}
    return Fraction(problem_oracles.cheapest_choice(table, problem["root"], penalties), unit)


def search_bound(document):
    """What the search of a routing or prize certificate proves."""
    instance, problem = document["instance"], document["claim"]["problem"]
    amounts = problem.get("demands") or problem["penalties"]
    stops = [problem.get("depot", problem.get("root")), *(v for v, _ in amounts)]
    arcs, vertices, n = arc_table(instance), range(len(instance["labels"])), len(stops)
    costs = [[arcs.get((u, v)) for v in vertices] for u in vertices]
    table = problem_oracles.legs_without_passing(costs, stops if problem.get("once") else ())
    legs = {(i, j): table[u][v] for i, u in enumerate(stops) for j, v in enumerate(stops) if i != j}
    legs = {leg: cost for leg, cost in legs.items() if cost is not None}
    examiner, search = SimpleNamespace(need=need), document["proof"]["search"]

    def vehicles(members):
        away = set(range(n)) - set(members) if 0 in members else members
        loads, capacity = [amounts[v - 1][1] for v in away], problem["capacity"]
        sizes = [d for d in loads if 0 < d <= capacity]
        counts = [Fraction(sum(other >= d for other in loads), capacity // d) for d in sizes]
        return ceil(max(1, Fraction(sum(loads), capacity), *counts))

    unit = instance["denominator"]
    if problem["kind"] == "routing":
        bound = examine_search(examiner, legs, n, None, True, search, vehicles)
    else:
        unit, stretch = (common := lcm(unit, problem["denominator"])), common // unit
        gated = {(i, j or n): cost * stretch for (i, j), cost in legs.items()}
        gated |= {(0, n): 0, (2 * n - 1, 0): 0}
        for v, (_, penalty) in enumerate(amounts, start=1):
            gated[n + v - 1, v] = penalty * unit // problem["denominator"]
            gated[n + v - 1, n + v] = gated[v, n + v] = 0
        n *= 2
        bound = examine_search(examiner, gated, n, None, True, search)
    need(all(v < n for row in search["rows"] for v in row.get("members", ())))
    return Fraction(bound, unit)


def _table(instance):
    arcs, vertices = arc_table(instance), range(len(instance["labels"]))
    return distances([[arcs.get((u, v)) for v in vertices] for u in vertices])


def _rises(items):
    return all(a < b for a, b in pairwise(items))


def _walk_cost(instance, walk, ends=None):
    need([walk[0], walk[-1]] == (ends or [walk[0]] * 2))
    arcs = arc_table(instance)
    return Fraction(sum(arcs[link] for link in pairwise(walk)), instance["denominator"])


def _among(instance, stops):
    if len(stops) == len(instance["labels"]):
        return instance
    table, rows = _table(instance), []
    for u in stops:
        heads = [i for i, v in enumerate(stops) if v != u and table[u][v] is not None]
        rows.append([heads, [table[u][stops[i]] for i in heads]])
    return instance | {"labels": list(map(str, stops)), "rows": rows, "coordinates": None}


def _tour(instance, stops, ends, proof):
    """Its cost, LP value and ratio."""
    need(proof["derivation"] is not None and set(ends or ()) <= set(stops))
    among, derivation, lp = _among(instance, stops), proof["derivation"], proof["lp"]
    ends, arcs = ends and [stops.index(v) for v in ends], arc_table(among)
    value = sum(arcs[u, v] * flow for u, v, flow in lp["support"])
    alpha, rho = (Fraction(derivation["constants"][name]) for name in ("alpha", "rho"))
    ratios = {"flat-tour": alpha, "laminar-tour": rho, "laminar-path": max(rho, 13)}
    proved = {
        "cost": _walk_cost(among, proof["walk"], ends),
        "lower_bound": Fraction(value, lp["flow_unit"] * among["denominator"]),
        "ratio": ratios.get(derivation["rounding"]["kind"], 2 * alpha - 1),
    }
    claim = {"problem": {"ends": ends, "once": False, "kind": "visit-all"}}
    claim |= {key: str(number) for key, number in proved.items()}
    inner = {"format": "atsp-verified", "version": 1, "claim": claim, "proof": proof}
    decode(inner := inner | {"instance": among})
    need(is_true_proof(inner))
    return proved.values()


def _stops(instance, problem, proof):
    stops, ends = problem["stops"], problem["ends"]
    need(stops and _rises(stops) and set(stops) <= set(proof["walk"]))
    cost, bound, ratio = _tour(instance, stops, ends, proof["tour"])
    need(_walk_cost(instance, proof["walk"], ends) == cost)
    return cost, bound, ratio


def _terminals(home, amounts):
    listed = [v for v, _ in amounts]
    need(_rises(listed) and home not in listed)
    return sorted([home, *listed])


def _routes_cost(instance, problem, routes):
    demand = dict(problem["demands"])
    need(sorted(v for _, served in routes for v in served) == sorted(demand))
    for walk, served in routes:
        need(tuple(served) in combinations(walk, len(served)))
        need(sum(demand[v] for v in served) <= problem["capacity"])
    return sum(_walk_cost(instance, walk, [problem["depot"]] * 2) for walk, _ in routes)


def _routing(instance, problem, proof):
    depot, table = problem["depot"], _table(instance)
    stops = _terminals(depot, problem["demands"])
    cost, split = (_routes_cost(instance, problem, proof[key]) for key in ("routes", "split"))
    tour, lp, ratio = _tour(instance, stops, None, proof["tour"])
    firsts = [proof["tour"]["walk"].index(stops.index(v)) for _, s in proof["split"] for v in s]
    need(_rises(firsts) and Fraction(proof["rounded_cost"]) == split)
    radial = sum(d * (table[depot][v] + table[v][depot]) for v, d in problem["demands"])
    radial = Fraction(radial, problem["capacity"] * instance["denominator"])
    need(cost <= split <= tour + 2 * radial)
    return cost, max(lp, radial), ratio + 2


def _prizes(instance, problem, proof):
    root, lp, rounded = problem["root"], proof["lp"], proof["rounded"]
    terminals = _terminals(root, problem["penalties"])
    penalty = {root: 0} | {v: Fraction(a, problem["denominator"]) for v, a in problem["penalties"]}
    penalties = [penalty[v] for v in terminals]
    bound = prize_lp_value(_among(instance, terminals), terminals.index(root), penalties, lp)
    need(rounded and proof["rounded_cost"] and rounded["tour"]["derivation"] is not None)
    rho = Fraction(rounded["tour"]["derivation"]["constants"]["rho"])
    least = rho / (rho + 1) * lp["flow_unit"]
    stops = [v for v, z in zip(terminals, lp["visits"], strict=True) if z >= least]
    travel = _stops(instance, {"stops": stops, "ends": None}, rounded)[0]
    first = travel + sum(p for v, p in penalty.items() if v not in rounded["walk"])
    cost = _walk_cost(instance, proof["walk"], [root, root])
    cost += sum(p for v, p in penalty.items() if v not in proof["walk"])
    need(cost <= first == Fraction(proof["rounded_cost"]))
    return cost, bound, rho + 1


def prize_lp_value(instance, root, penalties, lp):
    n, unit = len(penalties), instance["denominator"]
    c = {link: Fraction(cost, unit) for link, cost in arc_table(instance).items()}
    need(len(lp["visits"]) == len(lp["potentials"]) == n)
    need(_rises([(u, v) for u, v, _ in lp["support"]]))
    x = {(u, v): Fraction(flow, lp["flow_unit"]) for u, v, flow in lp["support"]}
    z = [Fraction(visit, lp["flow_unit"]) for visit in lp["visits"]]
    need(z[root] == 1 == max(z))
    for w in range(n):
        need(sum(flow * ((u == w) - (v == w)) for (u, v), flow in x.items()) == 0)
    others = [v for v in range(n) if v != root]
    sets = [list(U) for size in range(n) for U in combinations(others, size)]
    for U in sets:
        outflow = sum(flow for (u, v), flow in x.items() if u in U and v not in U)
        need(all(z[v] <= outflow for v in U))
    need(all(U in sets for U, _ in lp["cuts"]))
    y = [(U, v, Fraction(s, lp["scale"])) for U, shares in lp["cuts"] for v, s in shares]
    need(all(v in U for U, v, _ in y))
    need(all(sum(s for _, v, s in y if v == w) <= penalties[w] for w in range(n)))
    a = [Fraction(potential, lp["scale"]) for potential in lp["potentials"]]
    for (u, v), cost in c.items():
        need(a[v] - a[u] + sum(s for U, _, s in y if u in U and v not in U) <= cost)
    value = sum(c[link] * flow for link, flow in x.items())
    value += sum(penalty * (1 - visit) for penalty, visit in zip(penalties, z, strict=True))
    need(value == sum(s for *_, s in y))
    return value
