"""A dual that is right to the last digit of long costs, by iterative refinement.

Each round solves the LP again with the errors of the last dual, magnified, as its costs.
"""

import highspy
import numpy as np
from scipy.sparse import eye_array, hstack

from atsp_verified.exact.duals import NO_LIMIT, Priced, compact, in_doubles, price, scaled
from atsp_verified.exact.relaxation import TOLERANCE, Point, Relaxation
from atsp_verified.graphs.digraph import Floats
from atsp_verified.lp import highs

_LARGEST_COST = 1 << 20
_NOISE_BITS = 10  # an error this small comes from rounding the multipliers


def refine(lp: Relaxation, point: Point, target: int) -> tuple[Priced, Floats]:
    """The dual, and the optimum that goes with it, which near ties can make another one."""
    system, x = lp.system, point.x
    rows, arcs = system.matrix.shape
    priced = lp.priced(point.y, int(system.upper.sum()).bit_length() + 2 * _NOISE_BITS)
    # Each row's value is a column of its own, so that its multiplier can be its cost.
    lower = np.append(system.lower, system.row_lower).astype(float)
    upper = np.append(system.upper, system.row_upper).astype(float)
    upper[upper == NO_LIMIT] = np.inf
    matrix = hstack([system.matrix, -eye_array(rows)], format="csc")
    model, everything = highs.new_model(), np.arange(arcs + rows, dtype=np.int32)
    highs.add_rows(model, np.zeros(rows), np.zeros(rows))
    highs.add_columns(model, np.zeros(len(lower)), lower, matrix)
    highs.succeed(model.changeColsBounds(len(everything), everything, lower, upper))
    values = np.append(x, system.matrix @ x)
    for _ in range(4 + target.bit_length() // 16):
        costs = np.append(priced.reduced, priced.multipliers)
        wrong = np.where(costs > 0, values > lower + TOLERANCE, values < upper - TOLERANCE)
        shift = int(abs(costs[wrong]).max(initial=0)).bit_length()
        if priced.worth >= target or shift <= _NOISE_BITS:
            break
        model.changeColsCost(len(costs), everything, in_doubles(costs, shift, _LARGEST_COST))
        model.setOptionValue("simplex_iteration_limit", 100 * rows)
        model.run()
        pivots = model.getInfoValue("simplex_iteration_count")[1]
        lp.control.spend(1000 + arcs * (1 + shift / 64) + pivots * (10 + matrix.nnz / 600))
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        solution = model.getSolution()
        values = np.array(solution.col_value)
        step = scaled(np.array(solution.row_dual), shift).astype(object)
        priced = price(system, priced.divisor, compact(priced.multipliers + step))
    return priced, values[:arcs]
