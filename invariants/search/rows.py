"""The rows of a search: linear forms in x, each with an interval in which its value lies."""

from collections.abc import Sequence
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from invariants.certificate import Combination, RoundRow, SetRow
from invariants.judge import Judge, show
from invariants.search.loads import Loads

MAX_SIZE = 10**30  # of a coefficient; rows that build on rows could make numbers explode


class Limits(NamedTuple):
    """For each row, the interval of its value. None is no upper limit."""

    lower: list[int]
    upper: list[int | None]

    def least(self, combination: Combination, judge: Judge) -> int:
        """The least value of the sum of multiplier times row."""
        total = 0
        for row, multiplier in zip(combination.rows, combination.multipliers, strict=True):
            limit = self.lower[row] if multiplier >= 0 else self.upper[row]
            if limit is None:
                judge.reject("search.sign", f"row {row} has the multiplier {show(multiplier)}")
            total += multiplier * (limit or 0)
        judge.record("search.sign", None, None)
        return total


def check_rows(
    n: int, once: bool, loads: Loads | None, pool: Sequence[SetRow | RoundRow], judge: Judge
) -> Limits:
    """The limits that every solution meets: those of out(v), out(v) − in(v), and the pool."""
    limits = Limits([1] * n + [0] * n, [*[1 if once else None] * n, *[0] * n])
    if loads is not None:
        limits.lower[0], limits.upper[0] = loads.exits([0]), None
    sizes = [1] * (2 * n)
    for number, row in enumerate(pool, start=2 * n):
        members = row.members if isinstance(row, SetRow) else ()
        with judge.step(f"row {number}", row=number, vertices=members):
            if isinstance(row, SetRow):
                proper = 0 < len(row.members) < n and _rises(row.members)
                judge.require("search.set", proper, f"its members are {show(row.members)}")
                lower, size = 1 if loads is None else loads.exits(row.members), 1
            else:
                check_combination(row.sum, number, judge)
                lower = rounded_up(limits.least(row.sum, judge), row.sum.divisor)
                parts = map(mul, map(abs, row.sum.multipliers), (sizes[r] for r in row.sum.rows))
                size = rounded_up(sum(parts), row.sum.divisor)
                judge.at_most("search.size", size, MAX_SIZE, "its size")
        limits.lower.append(lower)
        limits.upper.append(None)
        sizes.append(size)
    return limits


def check_combination(combination: Combination, row_count: int, judge: Judge) -> None:
    """It may use the rows below `row_count`."""
    rows, multipliers = combination.rows, combination.multipliers
    judge.equal("search.combination", len(multipliers), len(rows), "the number of multipliers")
    failure = f"the rows {show(rows)} do not rise, or are not all below {row_count}"
    judge.require("search.combination", _rises([*rows, row_count]), failure)


def rounded_up(numerator: int, divisor: int) -> int:
    return -(-numerator // divisor)


def _rises(numbers: Sequence[int]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))
