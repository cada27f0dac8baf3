"""A rough optimum of the restricted LP, by a first-order method. It only guides the simplex method.

On a large map one simplex step touches most vertices, and the number of steps grows with the map
too. Here a fixed number of matrix products moves all of the map at once. The method is the
primal-dual hybrid gradient of Chambolle and Pock, with reflection and Halpern's anchor.
"""

import numpy as np
from scipy.sparse import diags_array

from atsp_verified.graphs.digraph import Floats, Indices
from atsp_verified.lp.linear_system import Matrix

_STEPS = 300
_DUAL_PACE = 100  # how much faster the multipliers move than x, for costs as `guide_costs` has them


def refined(
    matrix: "Matrix[np.int64]", costs: Floats, degrees: Indices, x: Floats, y: Floats, effort: int
) -> tuple[Floats, Floats]:
    """A point nearer to an optimal x ≥ 0 and its multipliers y.

    The first rows must be equal to `degrees`, and the others at least 1.
    """
    cuts = slice(len(degrees), None)
    right = np.pad(degrees, (0, len(y) - len(degrees)), constant_values=1)
    # Steps of one over the number of entries are short enough to converge.
    x_step = 1 / (_DUAL_PACE * abs(matrix).sum(axis=0))
    y_step = _DUAL_PACE / abs(matrix).sum(axis=1).clip(min=1)
    # With rows this short, a plain list of the entries multiplies fastest.
    gain = (diags_array(x_step) @ matrix.T).tocsc().tocoo()
    load = (diags_array(y_step) @ matrix).tocsc().tocoo()
    price, need = x_step * costs, y_step * right
    for _ in range(effort):
        first_x, first_y = x, y
        for step in range(_STEPS):
            next_x = np.maximum(gain @ y - price + x, 0)
            x = 2 * next_x - x
            next_y = need - load @ x + y
            next_y[cuts] = np.maximum(next_y[cuts], 0)
            y = 2 * next_y - y
            x += (first_x - x) * (1 / (step + 2))
            y += (first_y - y) * (1 / (step + 2))
        x, y = next_x, next_y
    return x, y
