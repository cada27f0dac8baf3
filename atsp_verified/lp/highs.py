"""HiGHS, made to raise where it would only return a status."""

from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]

_OPTIMAL = highspy.HighsModelStatus.kOptimal


class _Model(highspy.Highs):  # type: ignore[misc, unused-ignore]
    """The first run in a thread fixes how many workers all later ones get, a caller's included."""

    def run(self) -> highspy.HighsStatus:
        self.setOptionValue("threads", 1)
        status = super().run()
        if self.getModelStatus().name == "kMemoryLimit":
            raise MemoryError
        if status != highspy.HighsStatus.kError:
            self.resetGlobalScheduler(True)
            return status
        self.setOptionValue("threads", 0)  # the caller has workers already: leave them as they are
        return super().run()


def new_model(devex: bool = True) -> Any:
    """Devex pricing restarts for free after new rows; steepest edge takes better steps."""
    model = _Model()  # type: ignore[no-untyped-call, unused-ignore]
    options: dict[str, bool | int | str] = {
        "output_flag": False,
        "presolve": "off",
        "solver": "simplex",
        "simplex_scale_strategy": 0,  # all entries are ±1
        "simplex_dual_edge_weight_strategy": 1 if devex else -1,
    }
    for name, value in options.items():
        succeed(model.setOptionValue(name, value))
    return model


def succeed(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to its model")


def optimize(model: Any) -> None:
    """Our LPs are all feasible and bounded, so any other outcome is numerical trouble."""
    model.run()
    if model.getModelStatus() != _OPTIMAL:
        model.clearSolver()
        model.run()
    if model.getModelStatus() != _OPTIMAL:
        raise RuntimeError(f"HiGHS ended with {model.modelStatusToString(model.getModelStatus())}")


def basic(model: Any) -> tuple[Mask, Mask]:
    """Which columns, and which rows' own slack variables, are basic."""
    status, variables = model.getBasicVariables()
    succeed(status)
    columns, rows = np.zeros(model.getNumCol(), bool), np.zeros(model.getNumRow(), bool)
    columns[variables[variables >= 0]] = True
    rows[-1 - variables[variables < 0]] = True
    return columns, rows


def set_basis(model: Any, columns: Mask, rows: Mask) -> None:
    kind = (highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic)
    basis = highspy.HighsBasis()
    basis.col_status = [kind[is_basic] for is_basic in columns.tolist()]
    basis.row_status = [kind[is_basic] for is_basic in rows.tolist()]
    succeed(model.setBasis(basis))


def start_near(model: Any, x: Any, reduced: Any, activities: Any, multipliers: Any) -> None:
    """Have the next run start from a basis near this point, or afresh if HiGHS finds none."""
    point = highspy.HighsSolution()
    point.col_value, point.col_dual = x, reduced
    point.row_value, point.row_dual = activities, multipliers
    point.value_valid = point.dual_valid = True
    if model.crossover(point) == highspy.HighsStatus.kError:
        model.clearSolver()


class Compressed(NamedTuple):
    """As much of a SciPy matrix as HiGHS needs. A real one takes longer to make than to solve."""

    indptr: NDArray[Any]
    indices: NDArray[Any]
    data: NDArray[Any]


def compressed(count: int, owners: NDArray[Any], places: NDArray[Any], values: Any) -> Compressed:
    """So many rows or columns, from the one that owns each entry and the entry's place in it."""
    order = np.argsort(owners, kind="stable")
    starts = np.searchsorted(owners[order], np.arange(count + 1))
    return Compressed(starts, places[order], np.broadcast_to(values, len(order))[order])


def add_columns(model: Any, costs: Any, lower: Any, matrix: Any) -> None:
    """`matrix` is in compressed column form."""
    upper = np.full(len(costs), highspy.kHighsInf)
    succeed(model.addCols(len(costs), costs, lower, upper, *_entries(matrix)))


def add_rows(model: Any, lower: Any, upper: Any, matrix: Any = None) -> None:
    """`matrix` is in compressed row form; without one the rows start empty."""
    empty = (0, np.zeros(len(lower), np.int32), np.zeros(0, np.int32), np.zeros(0))
    succeed(
        model.addRows(len(lower), lower, upper, *(empty if matrix is None else _entries(matrix)))
    )


def _entries(matrix: Any) -> tuple[int, Any, Any, Any]:
    starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return len(indices), starts, indices, matrix.data.astype(np.float64)
