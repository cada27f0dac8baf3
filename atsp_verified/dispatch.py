"""From a caller's arguments to the solver that takes the problem."""

from fractions import Fraction
from numbers import Integral, Real
from time import monotonic

from atsp_verified.errors import InputError
from atsp_verified.graphs.euler import starting_at
from atsp_verified.model.clock import Clock
from atsp_verified.model.instance import Instance
from atsp_verified.model.options import Options
from atsp_verified.problems.distances import Distances
from atsp_verified.problems.open_paths import certify_open_path, solve_open_path
from atsp_verified.problems.prizes import solve_prizes
from atsp_verified.problems.routing import solve_routing
from atsp_verified.problems.stops import solve_stops
from atsp_verified.readers import exact_number
from atsp_verified.rounding.constants import DEFAULT, constants_for
from atsp_verified.rounding.priced.constants import PRICED, priced_constants_for
from atsp_verified.solver import certify_walk, solve_walk
from invariants.certificate import (
    Claim,
    Constants,
    OpenPath,
    Problem,
    Proof,
    Routing,
    VisitAll,
    VisitStops,
)


def options_for(
    alpha: object,
    improve: bool,
    seed: object,
    time_limit: object,
    exact: bool | None,
    rounding: object = "vygen",
) -> Options:
    """The time limit starts now."""
    if exact not in (None, False, True):
        raise InputError(f"exact: expected True, False or None, found {exact!r}")
    if exact and not improve:
        raise InputError(
            "--exact and --no-improve cannot be combined: a proof of optimality needs the best walk"
        )
    exact = None if exact is None else bool(exact)
    constants = _constants(rounding, alpha)
    if not isinstance(seed, Integral) or int(seed) < 0:
        raise InputError(f"seed: expected an integer of at least 0, found {seed!r}")
    if time_limit is None:
        return Options(constants, improve, int(seed), Clock(), exact)
    if not isinstance(time_limit, Real) or not float(time_limit) >= 0:
        raise InputError(f"time limit: expected seconds, at least 0, found {time_limit!r}")
    return Options(constants, improve, int(seed), Clock(monotonic() + float(time_limit)), exact)


def _constants(rounding: object, alpha: object) -> Constants:
    """They also say which rounding runs: the priced one has a θ."""
    if rounding == "vygen":
        return DEFAULT if alpha is None else constants_for(exact_number(alpha, "alpha"))
    if rounding == "priced":
        return PRICED if alpha is None else priced_constants_for(exact_number(alpha, "alpha"))
    raise InputError(f"rounding: expected 'vygen' or 'priced', found {rounding!r}")


def solve_problem(
    instance: Instance, problem: Problem, options: Options, first: int
) -> tuple[Claim, Proof, bool]:
    """The claim, its proof, and whether Ctrl-C cut the work short."""
    if isinstance(problem, VisitAll):
        return solve_walk(instance.graph, instance.labels, problem, options, first)
    if isinstance(problem, OpenPath):
        return solve_open_path(instance.graph, instance.labels, problem, options)
    network = Distances(instance.graph)
    if isinstance(problem, VisitStops):
        return solve_stops(network, instance.labels, problem, options, first)
    if isinstance(problem, Routing):
        return solve_routing(network, instance.labels, problem, options)
    return solve_prizes(network, instance.labels, problem, options)


def certify_answer(
    instance: Instance,
    problem: VisitAll | OpenPath,
    walk: list[int],
    options: Options,
    first: int | None,
) -> tuple[Claim, Proof, bool, Fraction]:
    """As `solve_problem`, for a given walk. The last value is the least cost that turned up."""
    graph, labels = instance.graph, instance.labels
    if isinstance(problem, OpenPath):
        return certify_open_path(graph, labels, problem, walk, options)
    if problem.ends is None and walk[0] != walk[-1]:
        walk = [*walk, walk[0]]
    if problem.ends is None and first is not None and first in walk:
        walk = starting_at(walk, first)
    solved, least = certify_walk(graph, labels, problem, walk, options)
    return *solved, least
