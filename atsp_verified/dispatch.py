"""From a caller's arguments to the control of the call, and to the problem's reduction."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from numbers import Integral, Real
from typing import Any

from atsp_verified.errors import InputError, option
from atsp_verified.graphs.connectivity import Names
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.model.control import Control, Flag, Progress
from atsp_verified.model.instance import Instance
from atsp_verified.problems.distances import Distances
from atsp_verified.problems.open_paths import OpenPaths
from atsp_verified.problems.prizes import Prizes
from atsp_verified.problems.routing import Deliveries
from atsp_verified.problems.stops import Stops
from atsp_verified.problems.walks import Walks
from atsp_verified.readers import exact_number, shown
from atsp_verified.rounding.constants import DEFAULT, constants_for
from atsp_verified.rounding.priced.constants import PRICED, priced_constants_for
from atsp_verified.solver import Reduction
from invariants.certificate import Constants, OpenPath, Problem, Routing, VisitAll, VisitStops


def reduction_for(
    instance: Instance, problem: Problem, first: int | None, control: Control
) -> Reduction[Any, Any]:
    """A tour begins at `first`, or else where the given one does."""
    graph, labels = instance.graph, instance.labels
    if isinstance(problem, VisitAll):
        return Walks(Digraph.of(graph), graph.denominator, Names(labels), problem, first, control)
    if isinstance(problem, OpenPath):
        return OpenPaths(Distances(graph), labels, problem, control)
    if isinstance(problem, VisitStops):
        return Stops(Distances(graph), labels, problem, first, control)
    if isinstance(problem, Routing):
        return Deliveries(Distances(graph), labels, problem, control)
    return Prizes(Distances(graph), labels, problem, control)


def control_for(
    *,
    exact: bool | None,
    time_limit: object,
    target_gap: object,
    stop: Flag | None,
    progress: Callable[[Progress], object] | None,
    improve: bool,
    seed: object = 0,
    rounding: object = "vygen",
    alpha: object = None,
) -> Control:
    """The time limit starts now."""
    if exact not in (None, False, True):
        raise _expected("exact", "True, False or None", exact)
    if exact and not improve:
        raise InputError(
            f"{option('exact', True)} and {option('improve', False)} cannot be combined: "
            "a proof of optimality needs the best walk"
        )
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise _expected("seed", "an integer of at least 0", seed)
    time_limit = inf if time_limit is None else time_limit
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise _expected("time_limit", "seconds, at least 0", time_limit)
    if stop is not None and not callable(getattr(stop, "is_set", None)):
        raise _expected("stop", "an object with is_set(), such as a threading.Event", stop)
    if progress is not None and not callable(progress):
        raise _expected("progress", "a function", progress)
    return Control(
        constants=_constants(rounding, alpha),
        improve=improve,
        exact=None if exact is None else bool(exact),
        seed=int(seed),
        time_limit=float(time_limit),
        target_gap=None if target_gap is None else _gap(target_gap),
        stop=stop,
        progress=progress,
    )


def _expected(keyword: str, what: str, found: object) -> InputError:
    return InputError(f"{option(keyword)}: expected {what}, found {shown(found)}")


def _gap(given: object) -> Fraction:
    if isinstance(given, str) and given.strip().endswith("%"):
        return exact_number(given.strip()[:-1].strip(), option("target_gap")) / 100
    return exact_number(given, option("target_gap"))


def _constants(rounding: object, alpha: object) -> Constants:
    """They also say which rounding runs: the priced one has a θ."""
    if rounding == "vygen":
        return DEFAULT if alpha is None else constants_for(exact_number(alpha, option("alpha")))
    if rounding == "priced":
        return (
            PRICED if alpha is None else priced_constants_for(exact_number(alpha, option("alpha")))
        )
    raise _expected("rounding", "'vygen' or 'priced'", rounding)
