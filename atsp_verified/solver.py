"""The stages in order: LP, the paper's rounding, improvement, branch and cut. None is trusted."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from atsp_verified import events
from atsp_verified.errors import InfeasibleError, NoSolutionFoundError
from atsp_verified.exact import Searched, decide, prove
from atsp_verified.graphs.connectivity import FREE_END, require_spanning_walk
from atsp_verified.graphs.digraph import Digraph, next_multiple
from atsp_verified.graphs.euler import starting_at
from atsp_verified.improve import Improved, improve
from atsp_verified.improve.hamiltonian import hamiltonian_walk
from atsp_verified.lp import lp_value, solve_lp
from atsp_verified.lp.once import impossible, solve_once_lp
from atsp_verified.model.options import Options
from atsp_verified.rounding import round_lp
from invariants.certificate import Claim, Graph, LpCertificate, Search, VisitAll, WalkProof


class Solved(NamedTuple):
    claim: Claim
    proof: WalkProof
    interrupted: bool = False


class RefutedError(InfeasibleError):
    """There is no solution, and `search` is the proof that the checker has yet to see."""

    def __init__(self, message: str, search: Search) -> None:
        super().__init__(message)
        self.search = search


def solve_walk(
    instance: Graph, labels: Sequence[Hashable], problem: VisitAll, options: Options, first: int = 0
) -> Solved:
    """A walk through all vertices, with its proof. A tour begins at `first`."""
    graph = Digraph.of(instance)
    return solve_digraph(graph, instance.denominator, labels, problem, options, first)


def solve_digraph(
    graph: Digraph,
    denominator: int,
    labels: Sequence[Hashable],
    problem: VisitAll,
    options: Options,
    first: int,
) -> Solved:
    """As `solve_walk`, for integer costs that are to be divided by the denominator."""
    ends = problem.ends
    derivation = ratio = None
    if problem.once:
        lp, improved = _visit_once(graph, labels, problem, options)
    else:
        with events.stage("LP"):
            require_spanning_walk(graph, ends, labels)
            lp = solve_lp(graph, ends)
        with events.stage("rounding"):
            rounded, derivation, ratio = round_lp(
                graph, denominator, lp, ends, options.constants, FREE_END in labels
            )
        improved = _improved(graph, lp, rounded, problem, options)
    walk, searched = _searched(graph, denominator, lp, improved, problem, options)
    if ends is None:
        walk = starting_at(walk, first)
    proof = WalkProof(lp, derivation, tuple(walk), searched.search)
    claim = _claim(graph, denominator, problem, proof, ratio, searched.bound)
    return Solved(claim, proof, searched.interrupted)


def certify_walk(
    instance: Graph,
    labels: Sequence[Hashable],
    problem: VisitAll,
    walk: list[int],
    options: Options,
) -> tuple[Solved, Fraction]:
    """The proof of a given walk's gap, and the least cost of any walk that turned up."""
    graph, denominator = Digraph.of(instance), instance.denominator
    walk = walk[:1] if graph.n == 1 else walk  # a lone vertex is closed without an arc
    require_solution(graph, labels, problem, walk)
    with events.stage("LP"):
        arcs = [graph.arc(tail, head) for tail, head in pairwise(walk)]
        lp = solve_lp(graph, problem.ends, problem.once, arcs)
    improved = Improved(walk, False)
    if options.exact is not False:  # the search rules out far more from a good walk
        improved = _improved(graph, lp, walk, problem, options)
    cheapest, searched = _searched(graph, denominator, lp, improved, problem, options)
    proof = WalkProof(lp, None, tuple(walk), searched.search)
    claim = _claim(graph, denominator, problem, proof, None, searched.bound)
    least = Fraction(graph.walk_cost(cheapest), denominator)
    return Solved(claim, proof, searched.interrupted), least


def _improved(
    graph: Digraph, lp: LpCertificate, walk: list[int], problem: VisitAll, options: Options
) -> Improved:
    if not options.improve:
        return Improved(walk, False)
    with events.stage("improvement"):
        ends, once, seed, clock = problem.ends, problem.once, options.seed, options.clock
        return improve(graph, lp, walk, ends=ends, once=once, seed=seed, clock=clock)


def _searched(
    graph: Digraph,
    denominator: int,
    lp: LpCertificate,
    improved: Improved,
    problem: VisitAll,
    options: Options,
) -> tuple[list[int], Searched]:
    """The best walk after branch and cut, and what that proved."""
    walk, interrupted = improved
    if walk is None:
        raise RuntimeError("the improvement lost its walk")
    if interrupted or not options.wants_search():
        return walk, Searched(walk, None, 0, interrupted)
    with events.stage("branch and cut"):
        searched = prove(
            graph,
            lp,
            walk,
            ends=problem.ends,
            once=problem.once,
            exhaustive=bool(options.exact),
            deadline=options.clock.deadline,
            denominator=denominator,
        )
    walk = searched.walk or walk
    if _best_bound(graph, lp, searched.bound) < graph.walk_cost(walk):
        options.clock.expired()  # with a gap left, a deadline in the past has cut the search short
    return walk, searched


def _visit_once(
    graph: Digraph, labels: Sequence[Hashable], problem: VisitAll, options: Options
) -> tuple[LpCertificate, Improved]:
    """Where arcs are missing, there may be no walk. Only branch and cut can certify that."""
    ends, seed, clock = problem.ends, options.seed, options.clock
    try:
        with events.stage("LP"):
            lp = solve_once_lp(graph, ends, labels)
    except InfeasibleError as reason:
        _decided(graph, problem, options, reason)
        raise RuntimeError("a walk exists although the LP has no solution") from reason
    try:
        with events.stage("improvement"):
            return lp, hamiltonian_walk(
                graph, lp, ends=ends, seed=seed, clock=clock, search=options.improve
            )
    except (InfeasibleError, NoSolutionFoundError) as reason:
        walk = _decided(graph, problem, options, reason)
    return lp, _improved(graph, lp, walk, problem, options)


def _decided(graph: Digraph, problem: VisitAll, options: Options, reason: Exception) -> list[int]:
    """A walk after all. Otherwise the reason for having none is raised, if possible with proof."""
    with events.stage("branch and cut"):
        exhaustive, deadline = bool(options.exact), options.clock.deadline
        found = decide(graph, ends=problem.ends, exhaustive=exhaustive, deadline=deadline)
    if found.walk is not None:
        return found.walk
    if found.search is not None:
        if not isinstance(reason, InfeasibleError):
            reason = impossible("branch and cut ruled out every order of the vertices")
        raise RefutedError(str(reason), found.search) from None
    if found.interrupted:
        raise KeyboardInterrupt
    remedy = "--exact without a time limit searches until it has one"
    raise type(reason)(f"{reason}. There is no certificate: {remedy}") from None


def require_solution(
    graph: Digraph, labels: Sequence[Hashable], problem: VisitAll, walk: Sequence[int]
) -> None:
    if problem.ends is not None and (walk[0], walk[-1]) != problem.ends:
        found, wanted = (
            f"from {labels[u]!r} to {labels[v]!r}" for u, v in ((walk[0], walk[-1]), problem.ends)
        )
        raise InfeasibleError(f"the walk runs {found}, not {wanted}")
    if missing := sorted(set(range(graph.n)) - set(walk)):
        more = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        raise InfeasibleError(f"the tour misses vertex {labels[missing[0]]!r}{more}")
    seen: set[int] = set()
    for vertex in walk if problem.ends else walk[1:]:
        if problem.once and vertex in seen:
            raise InfeasibleError(f"the tour visits vertex {labels[vertex]!r} more than once")
        seen.add(vertex)
    for step, (tail, head) in enumerate(pairwise(walk), start=1):
        if graph.find(tail, head) is None:
            raise InfeasibleError(
                f"step {step} of the tour: no arc leads from {labels[tail]!r} to {labels[head]!r}"
            )


def _claim(
    graph: Digraph,
    denominator: int,
    problem: VisitAll,
    proof: WalkProof,
    ratio: Fraction | None,
    searched_bound: int,
) -> Claim:
    cost, lp = Fraction(graph.walk_cost(proof.walk), denominator), lp_value(graph, proof.lp)
    best = _best_bound(graph, proof.lp, searched_bound)
    return Claim(problem, cost, lp / denominator, ratio, Fraction(best, denominator))


def _best_bound(graph: Digraph, lp: LpCertificate, searched_bound: int) -> int:
    return max(next_multiple(lp_value(graph, lp), graph.cost_step), searched_bound)
