"""Branch and cut, with every row written out on every arc and no arc ever dropped."""

from fractions import Fraction
from itertools import pairwise
from math import ceil, gcd, inf

CLOSING = "closing"


class Model:
    """Arcs are (tail, head), or (tail, head, CLOSING). Rows are numbers."""

    def __init__(self, examiner, c, n, ends, once, vehicles=None):
        self.examiner, self.n, self.vehicles = examiner, n, vehicles
        self.unit = gcd(*c.values()) or 1
        self.costs = {arc: cost // self.unit for arc, cost in c.items()}
        self.intervals = dict.fromkeys(c, (0, 1 if once else n))
        if ends:
            self.costs[ends[1], ends[0], CLOSING] = 0
            self.intervals[ends[1], ends[0], CLOSING] = (1, 1)
        self.rows, self.sizes = [], []
        for v in range(n):
            limits = (vehicles([0]), inf) if vehicles and v == 0 else (1, 1 if once else inf)
            self._add({arc: int(arc[0] == v) for arc in self.costs}, *limits)
        for v in range(n):
            self._add({arc: (arc[0] == v) - (arc[1] == v) for arc in self.costs}, 0, 0)

    def _add(self, coefficients, lower, upper=inf, size=1):
        self.intervals[len(self.rows)] = (lower, upper)
        self.rows.append(coefficients)
        self.sizes.append(size)

    def add(self, row):
        if row["kind"] == "set":
            members = row["members"]
            self.examiner.need(members == sorted(set(members)) and 0 < len(members) < self.n)
            return self._add(
                {a: int(a[0] in members and a[1] not in members) for a in self.costs},
                self.vehicles(members) if self.vehicles else 1,
            )
        k, terms = row["sum"]["divisor"], self.terms(row["sum"])
        size = ceil(Fraction(sum(abs(m) * self.sizes[r] for r, m in terms), k))
        self.examiner.need(size <= 10**30)
        coefficients = {arc: ceil(Fraction(self.price(terms, arc), k)) for arc in self.costs}
        lower = ceil(Fraction(self.least(terms, self.intervals), k))
        return self._add(coefficients, lower, size=size)

    def terms(self, combination):
        rows, multipliers = combination["rows"], combination["multipliers"]
        self.examiner.need(len(rows) == len(multipliers))
        self.examiner.need(all(a < b for a, b in pairwise([*rows, len(self.rows)])))
        return list(zip(rows, multipliers, strict=False))

    def price(self, terms, arc):
        return sum(m * self.rows[r][arc] for r, m in terms)

    def least(self, terms, intervals):
        limits = [(m, intervals[r][m < 0]) for r, m in terms]
        self.examiner.need(all(limit != inf for _, limit in limits))
        return sum(m * limit for m, limit in limits if limit != inf)

    def bound(self, dual, intervals):
        terms = self.terms(dual)
        reduced = {a: dual["divisor"] * c - self.price(terms, a) for a, c in self.costs.items()}
        return self.least([*terms, *reduced.items()], intervals), reduced

    def fix(self, dual, target):
        """False if nothing below the target is left."""
        least, reduced = self.bound(dual, self.intervals)
        room = dual["divisor"] * (target - 1) - least
        for arc, r in reduced.items():
            if r > 0 <= room:
                lower, upper = self.intervals[arc]
                self.intervals[arc] = (lower, min(upper, lower + room // r))
        return room >= 0


def sides(node, intervals):
    key = node["row"] if node["kind"] == "row" else (node["tail"], node["head"])
    lower, upper = intervals[key]
    first, second = (lower, min(upper, node["at"])), (max(lower, node["at"] + 1), upper)
    return intervals | {key: first}, intervals | {key: second}


def is_empty(intervals):
    return any(lower > upper for lower, upper in intervals.values())


def examine_search(examiner, c, n, ends, once, search, vehicles=None):
    """The bound, in the units of the instance's rows."""
    examiner.need(n >= 2)
    model, target = Model(examiner, c, n, ends, once, vehicles), search["target"]
    for row in search["rows"]:
        model.add(row)
    for dual in search["fix"]:
        model.terms(dual)
    finished = not all(model.fix(dual, target) for dual in search["fix"])
    nodes = search["tree"][::-1]

    def value(intervals):
        node = nodes.pop()
        if node["kind"] != "leaf":
            return min([value(side) for side in sides(node, intervals)])
        model.terms(node["dual"])
        if finished or is_empty(intervals):
            return target
        return ceil(Fraction(model.bound(node["dual"], intervals)[0], node["dual"]["divisor"]))

    bound = min(target, value(model.intervals))
    examiner.need(not nodes)
    return bound * model.unit
