"""The Python interface. The solver's libraries load on first use, so `check` needs none of them."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import nullcontext, suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, TypeAlias, TypedDict, Unpack

from atsp_verified.errors import InfeasibleError, InputError, option
from atsp_verified.model.control import Control, Flag, Progress, Reason
from atsp_verified.model.instance import Instance
from atsp_verified.problems.posing import Number, PerVertex, Request
from atsp_verified.readers import Inputs, InstanceLike, ReadingOptions, advice_on_parts
from atsp_verified.solution import ProvedInfeasibleError, Solution
from atsp_verified.writers.storage import PathLike
from invariants import Certificate, CertificateError, Verdict, load, verify
from invariants.certificate import OpenPath, PrizeCollecting, Problem, VisitAll
from invariants.claims import judge_decoded
from invariants.codec import decode, encode
from invariants.judge import Judge
from invariants.verdict import at_most

if TYPE_CHECKING:
    from atsp_verified.solver import Outcome

Tour: TypeAlias = Iterable[Hashable] | Iterable[Iterable[Hashable]] | PathLike | Solution

_FLOAT_ERROR = Fraction(1, 10**5)  # more than sums in single precision gather


class TourOptions(TypedDict, total=False):
    """The keywords of `solve` that suit a tour through all vertices."""

    start: Hashable | None
    visit_once: bool
    improve: bool
    exact: bool | None
    rounding: Literal["vygen", "priced"]
    alpha: Number | None
    seed: int
    time_limit: float | None
    initial: Tour | None
    target_gap: Number | None
    progress: Callable[[Progress], object] | None
    stop: Flag | None


def solve(
    instance: InstanceLike,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    open: bool = False,
    visit_once: bool = False,
    stops: Iterable[Hashable] | os.PathLike[str] | None = None,
    penalties: PerVertex | PathLike | None = None,
    demands: PerVertex | os.PathLike[str] | None = None,
    capacity: Number | None = None,
    depot: Hashable | None = None,
    improve: bool = True,
    exact: bool | None = None,
    rounding: Literal["vygen", "priced"] = "vygen",
    alpha: Number | None = None,
    seed: int = 0,
    initial: Tour | None = None,
    time_limit: float | None = None,
    target_gap: Number | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Flag | None = None,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Solution:
    """Find a cheap walk through every vertex, prove its gap, and check the proof.

    With `stops`, `penalties` or `demands`, or from a routing file, solve that problem instead.

    Parameters
    ----------
    instance
        What `read` returns, a path, a NumPy array, nested lists, a SciPy sparse matrix or a
        NetworkX graph. It is never changed. A float means its shortest decimal form.
    start, end
        Labels. Two different ones ask for a path; `start` alone says where the tour begins.
    open
        Find a path that may begin at any vertex unless `start` is given, and may end at any vertex
        unless `end` is given.
    visit_once
        Forbid revisits. The gap is still proved, but no ratio is guaranteed in advance. In routing,
        each customer is then reached exactly once, when it is served.
    stops
        Labels, or the `Path` of a file of them. Visit these, with `start` and `end`, and pass
        through any other vertices.
    penalties
        Prize collecting from the root `start`: what skipping a vertex costs. A mapping of labels
        to numbers, one number for each vertex, or the path of a file. Not listed means 0.
    demands, capacity, depot
        Routing with any number of vehicles; each takes the place of a routing file's. The demands
        are a mapping of the customers' labels to numbers, one number for each vertex, or the
        `Path` of a file. The depot is by default `start`, or else the first vertex.
    improve
        If false, return the walk of the paper's algorithm as it is.
    exact
        True searches until the answer is proved optimal, and False does not search for that proof.
        By default the search does a bounded amount of work, which is usually enough up to a few
        hundred vertices.
    rounding
        "vygen" is the paper's algorithm, with the guarantee 14.696. "priced" is a variant after
        Hajiaghayi and Yun, with the guarantee 12.32 and much the same walks: see docs/priced.md.
    alpha
        The paper's α, at least 5.8294; the default is 5.853, or 5.834 for the priced rounding.
        A smaller one improves the guarantee.
    seed
        For the improvement. The same input and seed give the same certificate.
    initial
        An answer to start from, in any form that `certify` takes. It is returned unless a strictly
        cheaper one is found. The paper's algorithm still runs, so the guarantee holds.
    time_limit
        Seconds after which the improvement and the search stop, with the best answer and bound so
        far. The LP, the rounding, one quick improvement and the check always finish. The result's
        `timed_out` says whether the limit cut in.
    target_gap
        Stop once `best_gap` is at most this, such as 0.01 or "1%". With `exact`, go on until it is.
    progress
        A function that gets a `Progress` as each stage begins, at each better cost or bound, and
        about twice a second during a search. It runs in the caller's thread.
    stop
        Such as a `threading.Event`. Once it is set, the improvement and the search end as they do
        at Ctrl-C, and the result is `interrupted`. The LP, the rounding and the check still finish.
    weight
        The edge attribute, or the column of a file, that holds the costs.
    **reading
        Further keywords of `read`. `decimal` and `encoding` hold for all files of the call.

    Returns
    -------
    Solution
        The walk, its cost, the proved bounds, and the certificate that the checker has accepted.

    Raises
    ------
    InputError
        If the instance or an option cannot be used.
    InfeasibleError
        If there is no such walk, or a customer cannot be served. With `visit_once` it is
        a ProvedInfeasibleError, which has a certificate, unless the search for one gave up.
    NoSolutionFoundError
        If, with `visit_once` and missing arcs, the search gave up.

    Examples
    --------
    >>> costs = [[0, 4.5, None], [3.1, 0, 2], [6, 2.2, 0]]
    >>> solve(costs)
    <Solution: cost 11.8, lower bound 11.8, optimal, 3 vertices>
    >>> solve(costs, start=2, end=0).walk
    [2, 1, 0]

    References
    ----------
    Jens Vygen, Better approximation guarantee for Asymmetric TSP, 2026. arXiv:2603.14334.
    """
    from atsp_verified.dispatch import control_for

    control = control_for(
        improve=improve,
        exact=exact,
        rounding=rounding,
        alpha=alpha,
        seed=seed,
        time_limit=time_limit,
        target_gap=target_gap,
        progress=progress,
        stop=stop,
    )
    amounts = {"penalties": penalties, "demands": demands, "capacity": capacity}
    answer = _listed(initial)
    given = Inputs(instance, stops=stops, **amounts, answer=answer, weight=weight, **reading)
    request = _request(given, start=start, end=end, open=open, visit_once=visit_once, depot=depot)
    solution = _run(given, request, control, has_answer=initial is not None)
    once, plain = option("visit_once", True), option("improve", False)
    unsearched = not improve and not visit_once
    idle = (
        (visit_once and alpha is not None, "alpha", once),
        (visit_once and rounding != "vygen", "the rounding", once),
        (unsearched and seed, "the seed", plain),
        (unsearched and time_limit is not None, "the time limit", plain),
    )
    remarks = (f"{what} has no effect with {other}" for applies, what, other in idle if applies)
    return replace(solution, _remarks=(*remarks, *solution._remarks))


def certify(
    instance: InstanceLike,
    tour: Tour,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    open: bool = False,
    visit_once: bool = False,
    stops: Iterable[Hashable] | os.PathLike[str] | None = None,
    penalties: PerVertex | PathLike | None = None,
    demands: PerVertex | os.PathLike[str] | None = None,
    capacity: Number | None = None,
    depot: Hashable | None = None,
    exact: bool | None = None,
    time_limit: float | None = None,
    target_gap: Number | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Flag | None = None,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Solution:
    """Prove that anyone's tour or routes are optimal, or how far from the optimum they can be.

    Parameters
    ----------
    instance, visit_once, stops, penalties, demands, capacity, depot
        As for `solve`.
    exact, time_limit, target_gap, progress, stop, weight, **reading
        As for `solve`.
    tour
        Labels in order, or the path of a tour file. The return to the first may be left out.
        Numbers that are not the labels may count the vertices, from 0 or from 1.
        With stops or penalties: a walk along arcs, or else just the order of the vertices that
        count, between which it then takes cheapest ways.
        In routing: for each route the labels of its customers in order, or the path of a CVRPLIB
        solution file. For any problem, an earlier `Solution` will do.
    start, end
        Two different labels say that this is a path between them; `start` alone rotates a tour.
    open
        This is a path, to be compared with all paths whose ends are free unless given.

    Returns
    -------
    Solution
        The given tour, with its cost, the proved bounds and their certificate, but no guarantee.
        If a cheaper tour turned up, `notes` gives its cost, and `solve` with `initial` finds it.

    Raises
    ------
    InfeasibleError
        If the tour misses a vertex, or uses an arc that does not exist, or a route is overloaded.
    InputError
        If the instance or the tour cannot be read. The error for a label that is no vertex is
        both an InputError and an InfeasibleError.

    Examples
    --------
    >>> certify([[0, 1, 9], [1, 0, 1], [8, 1, 0]], [0, 2, 1], visit_once=True)
    <Solution: cost 11, lower bound 10, gap <= 10.00%, 3 vertices>

    References
    ----------
    docs/trust.md says what the certificate proves.
    """
    from atsp_verified.dispatch import control_for

    control = control_for(
        improve=exact is not False,  # the search rules out far more from a good answer
        exact=exact,
        time_limit=time_limit,
        target_gap=target_gap,
        progress=progress,
        stop=stop,
    )
    amounts = {"penalties": penalties, "demands": demands, "capacity": capacity}
    given = Inputs(instance, stops=stops, **amounts, answer=_listed(tour), weight=weight, **reading)
    request = _request(given, start=start, end=end, open=open, visit_once=visit_once, depot=depot)
    return _run(given, request, replace(control, certifying=True), has_answer=True)


def check(
    instance: InstanceLike,
    certificate: Certificate | PathLike | bytes | BinaryIO,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    open: bool = False,
    visit_once: bool = False,
    stops: Iterable[Hashable] | os.PathLike[str] | None = None,
    penalties: PerVertex | PathLike | None = None,
    demands: PerVertex | os.PathLike[str] | None = None,
    capacity: Number | None = None,
    depot: Hashable | None = None,
    strict: bool = False,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Verdict:
    """Check a certificate, and that it is about this instance.

    Parameters
    ----------
    instance, weight, **reading
        As for `solve`.
    certificate
        A solution's `certificate`, or a certificate file: its path, its bytes or a binary stream.
    start, end, open, visit_once, stops, penalties, demands, capacity, depot
        As for `solve`. If you give any of them, the certificate must match all of them: with
        `start` but without `visit_once`, a visit-once certificate is rejected. If you give none,
        any problem on this instance is accepted, and the verdict's `problem` says which it is.
        A routing file poses its own problem, which the certificate must match.
    strict
        Demand a match even if you give none. The problem is then the default one: a tour that
        visits every vertex at least once.

    Returns
    -------
    Verdict
        What the certificate proves. That may be that there is no solution: see `infeasible`.

    Raises
    ------
    CertificateError
        Unless the certificate is accepted: RejectedError if it breaks a rule, and MalformedError
        if it is no certificate at all.

    Examples
    --------
    >>> costs = [[0, 1, 9], [1, 0, 1], [8, 1, 0]]
    >>> verdict = check(costs, solve(costs).certificate, strict=True)
    >>> verdict.cost, verdict.optimal
    (Fraction(4, 1), True)

    References
    ----------
    docs/trust.md says what acceptance proves, and docs/certificate.md lists the rules.
    """
    amounts = {"penalties": penalties, "demands": demands, "capacity": capacity}
    given = Inputs(instance, stops=stops, **amounts, weight=weight, **reading)
    if isinstance(certificate, Certificate):
        certificate = decode(encode(certificate))
    elif isinstance(certificate, str | os.PathLike | bytes | bytearray | memoryview) or hasattr(
        certificate, "read"
    ):
        certificate = load(certificate)
    else:
        raise InputError(
            "expected a certificate, a path, bytes or a binary stream, "
            f"found {type(certificate).__name__}"
        )
    request = _request(given, start=start, end=end, open=open, visit_once=visit_once, depot=depot)
    problem = request.posed()[0] if strict else request.expected()
    return judge_decoded(certificate, given.instance.graph, Judge(), problem)


def networkx_method(
    graph: InstanceLike, weight: str = "weight", **options: Unpack[TourOptions]
) -> list[Hashable]:
    """A closed tour, for `method=` in NetworkX's `traveling_salesman_problem`.

    Further keywords go to `solve`.

    Returns
    -------
    list
        The nodes in order, with the first repeated at the end. On the table of distances that
        NetworkX passes, no other node is repeated.

    Examples
    --------
    >>> import networkx as nx
    >>> ring = nx.cycle_graph(4, nx.DiGraph)
    >>> nx.set_edge_attributes(ring, 1, "weight")
    >>> nx.approximation.traveling_salesman_problem(ring, method=networkx_method)
    [0, 1, 2, 3, 0]

    References
    ----------
    `networkx.algorithms.approximation.traveling_salesman_problem` describes `method`.
    """
    if _has_only_weights(graph):
        weight = "weight"
    solution = solve(graph, weight=weight, **options)
    return _without_repeats(solution) if solution.revisits else solution.walk


def _has_only_weights(graph: Any) -> bool:
    """NetworkX 3.2 passes the caller's name, but stores its complete distances as `weight`."""
    if not hasattr(graph, "adjacency"):
        return False
    rows = [row for _, row in graph.adjacency()]
    return all(
        len(row) == len(rows) - 1 and all(list(data) == ["weight"] for data in row.values())
        for row in rows
    )


def _without_repeats(solution: Solution) -> list[Hashable]:
    """NetworkX loops for ever on a repeated node, which can save a last digit of its distances."""
    from atsp_verified.graphs.digraph import Digraph

    instance = solution.instance
    graph, place = Digraph.of(instance.graph), {label: v for v, label in enumerate(instance.labels)}
    tour = [*dict.fromkeys(solution.walk), solution.walk[0]]
    if not graph.is_complete:
        return solution.walk
    cost = Fraction(graph.walk_cost([place[label] for label in tour]), instance.graph.denominator)
    return tour if cost <= solution.cost * (1 + _FLOAT_ERROR) else solution.walk


def _listed(answer: Tour | None) -> Tour | None:
    if not isinstance(answer, Solution):
        return answer
    return answer.walk if answer.served is None else answer.served


def _request(given: Inputs, **keywords: Any) -> Request:
    amounts = {"penalties": given.penalties, "demands": given.demands, "capacity": given.capacity}
    return Request(given.instance, stops=given.stops, **amounts, **keywords)


def _run(given: Inputs, request: Request, control: Control, has_answer: bool) -> Solution:
    from atsp_verified.dispatch import reduction_for
    from atsp_verified.solver import Refuted, run

    (problem, first), instance = request.posed(), request.instance
    as_given = has_answer and request.start is None  # the tour then begins where the given one does
    try:
        reduction = reduction_for(instance, problem, None if as_given else first, control)
        outcome = run(reduction, given if has_answer else None)
    except InfeasibleError as error:
        raise error if control.certifying else _noted(error, instance, problem) from None
    del reduction  # the check needs its memory
    if isinstance(outcome, Refuted):
        proved = ProvedInfeasibleError(outcome.message, *_checked(instance, outcome, control))
        raise _noted(proved, instance, problem)
    checked = None
    with suppress(MemoryError) if outcome.lighter else nullcontext():
        checked = _checked(instance, outcome, control)
    if checked is None:
        outcome, control.reason = outcome.lighter or outcome, Reason.MEMORY
    certificate, verdict = checked or _checked(instance, outcome, control)
    return Solution(
        instance=given.instance,
        certificate=certificate,
        verdict=verdict,
        interrupted=control.interrupted,
        timed_out=control.reason is Reason.TIME and not verdict.optimal,
        _exhaustive=bool(control.exact) or control.reason in (Reason.MEMORY, Reason.ROOM),
        _beaten=outcome.least != verdict.cost,
        _remarks=(*outcome.remarks, *_remarks(outcome.least, verdict, control)),
    )


def _remarks(least: Fraction, verdict: Verdict, control: Control) -> Iterator[str]:
    if least != verdict.cost:
        yield (
            f"a cheaper answer turned up, of cost {at_most(least)}: to get it, or a better one, "
            f"give solve your answer as {option('initial')}"
        )
    missed = control.target_gap is not None and (
        verdict.best_gap is None or verdict.best_gap > control.target_gap
    )
    if control.reason is Reason.MEMORY:
        yield "memory ran out: this is the best answer so far"
    elif control.reason is Reason.ROOM:
        yield "the search stopped at the largest size that it may have: this is its best answer"
    elif missed and not control.exact and control.reason in (None, Reason.WORK):
        yield f"the target gap is not reached: {option('exact', True)} searches until it is"


def _noted(error: InfeasibleError, instance: Instance, problem: Problem) -> InfeasibleError:
    """With the size of the largest part, and the reader's notes: either may show the cause."""
    advice = []
    if isinstance(problem, VisitAll):
        advice = advice_on_parts(instance, problem.ends or ())
    elif isinstance(problem, OpenPath) and problem.stops is None:
        advice = advice_on_parts(
            instance, [v for v in (problem.start, problem.end) if v is not None]
        )
    error.args = (". ".join([str(error), *advice]),)
    for note in instance.notes:
        error.add_note(f"note: {note}")
    return error


def _checked(
    instance: Instance, outcome: "Outcome", control: Control
) -> tuple[Certificate, Verdict]:
    claim, proof = outcome.claim, outcome.proof
    # Format 2 has no proof without a guarantee for chosen stops or prizes.
    chosen = getattr(claim.problem, "stops", None) or isinstance(claim.problem, PrizeCollecting)
    version: Literal[2, 3] = 3 if chosen and claim.ratio is None else 2
    certificate = Certificate(version=version, claim=claim, instance=instance.graph, proof=proof)
    try:
        with control.stage("check"):
            verdict = verify(certificate)
    except CertificateError as error:
        raise RuntimeError(f"the checker refused the solver's own certificate {error}") from error
    return certificate, verdict
