"""The Python interface. The solver's libraries load on first use, so `check` needs none of them."""

import os
from collections.abc import Hashable, Iterable
from typing import Literal, Protocol, SupportsFloat, TypeAlias, TypedDict, Unpack

from atsp_verified import events
from atsp_verified.errors import InfeasibleError, InputError
from atsp_verified.model.clock import Clock
from atsp_verified.model.instance import Instance
from atsp_verified.problems.matching import to_match
from atsp_verified.problems.posing import Request
from atsp_verified.readers import Inputs, InstanceLike, ReadingOptions, advice_on_parts
from atsp_verified.solution import ProvedInfeasibleError, Solution
from atsp_verified.writers.storage import PathLike
from invariants import Certificate, CertificateError, Verdict, load, verify
from invariants.certificate import (
    Claim,
    InfeasibilityProof,
    OpenPath,
    OpenProof,
    Problem,
    Proof,
    Routing,
    VisitAll,
)
from invariants.claims import judge_decoded
from invariants.codec import decode, encode
from invariants.judge import Judge
from invariants.verdict import at_most

Number: TypeAlias = SupportsFloat | str  # such as 3, 0.1, Fraction(1, 3), Decimal("2.5") or "2.5"


class Labelled(Protocol):
    """A mapping or a pandas Series, from labels to numbers."""

    def items(self) -> Iterable[tuple[Hashable, Number]]: ...


PerVertex: TypeAlias = Labelled | Iterable[SupportsFloat]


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
    time_limit: float | None = None,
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
        no route then passes a customer whom it does not serve.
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
    time_limit
        Seconds after which the improvement and the search stop, with the best answer and bound so
        far. The LP, the rounding, one quick improvement and the check always finish. The result's
        `timed_out` says whether the limit cut in.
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
    from atsp_verified.dispatch import options_for, solve_problem
    from atsp_verified.solver import RefutedError

    options = options_for(alpha, improve, seed, time_limit, exact, rounding)
    given = Inputs(
        instance,
        stops=stops,
        penalties=penalties,
        demands=demands,
        capacity=capacity,
        weight=weight,
        **reading,
    )
    instance = given.instance
    request = _request(given, start, end, open, visit_once, depot)
    problem, first = request.posed()
    try:
        claim, proof, interrupted = solve_problem(instance, problem, options, first)
    except RefutedError as error:
        nothing = Claim(problem, None, None, None)
        refutation = InfeasibilityProof(error.search)
        proof = OpenProof(refutation, ()) if isinstance(problem, OpenPath) else refutation
        checked = _checked(instance, nothing, proof)
        raise _noted(ProvedInfeasibleError(str(error), *checked), instance, problem) from None
    except InfeasibleError as error:
        raise _noted(error, instance, problem) from None
    idle = {
        "alpha has no effect with --visit-once": visit_once and alpha is not None,
        "the rounding has no effect with --visit-once": visit_once and rounding != "vygen",
        "the seed has no effect with --no-improve": seed and not improve and not visit_once,
        "the time limit has no effect with --no-improve": (
            time_limit is not None and not improve and not visit_once
        ),
    }
    remarks = [remark for remark, applies in idle.items() if applies]
    return _solution(instance, claim, proof, interrupted, options.clock, remarks)


def certify(
    instance: InstanceLike,
    tour: Iterable[Hashable] | Iterable[Iterable[Hashable]] | PathLike,
    *,
    start: Hashable | None = None,
    end: Hashable | None = None,
    open: bool = False,
    visit_once: bool = False,
    demands: PerVertex | os.PathLike[str] | None = None,
    capacity: Number | None = None,
    depot: Hashable | None = None,
    exact: bool | None = None,
    time_limit: float | None = None,
    weight: str | None = None,
    **reading: Unpack[ReadingOptions],
) -> Solution:
    """Prove that anyone's tour or routes are optimal, or how far from the optimum they can be.

    Parameters
    ----------
    instance, visit_once, demands, capacity, depot, exact, time_limit, weight, **reading
        As for `solve`.
    tour
        Labels in order, or the path of a tour file. The return to the first may be left out.
        Numbers that are not the labels may count the vertices, from 0 or from 1.
        In routing: for each route the labels of its customers in order, or the path of a CVRPLIB
        solution file.
    start, end
        Two different labels say that this is a path between them; `start` alone rotates a tour.
    open
        This is a path, to be compared with all paths whose ends are free unless given.

    Returns
    -------
    Solution
        The given tour, with its cost, the proved bounds and their certificate, but no guarantee.
        If a cheaper tour turned up, `notes` gives its cost.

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
    from atsp_verified.dispatch import certify_answer, options_for
    from atsp_verified.problems.distances import Distances
    from atsp_verified.problems.routing import certify_routes

    options = options_for(None, True, 0, time_limit, exact)
    given = Inputs(
        instance, demands=demands, capacity=capacity, answer=tour, weight=weight, **reading
    )
    instance = given.instance
    remarks: list[str] = []
    proof: Proof
    request = _request(given, start, end, open, visit_once, depot)
    problem, first = request.to_certify()
    if isinstance(problem, Routing):
        readings = given.routes(problem.depot, [v for v, _ in problem.demands])
        network = Distances(instance.graph)
        claim, proof, interrupted, least = certify_routes(
            network, instance.labels, problem, readings, options, remarks
        )
    else:
        walk = given.walk()
        claim, proof, interrupted, least = certify_answer(instance, problem, walk, options, first)
    if least != claim.cost:
        remarks.append(
            f"a cheaper answer turned up, of cost {at_most(least)}: solve looks for the best"
        )
    return _solution(given.instance, claim, proof, interrupted, options.clock, remarks)


def check(
    instance: InstanceLike,
    certificate: Certificate | PathLike,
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
        A solution's `certificate`, or the path of a certificate file.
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
    given = Inputs(
        instance,
        stops=stops,
        penalties=penalties,
        demands=demands,
        capacity=capacity,
        weight=weight,
        **reading,
    )
    if isinstance(certificate, Certificate):
        certificate = decode(encode(certificate))
    elif isinstance(certificate, str | os.PathLike):
        certificate = load(certificate)
    else:
        raise InputError(f"expected a certificate or a path, found {type(certificate).__name__}")
    request = _request(given, start, end, open, visit_once, depot)
    problem = request.posed()[0] if strict else request.expected()
    graph, problem = to_match(given.instance.graph, problem, certificate)
    return judge_decoded(certificate, graph, Judge(), problem)


def networkx_method(
    graph: InstanceLike, weight: str = "weight", **options: Unpack[TourOptions]
) -> list[Hashable]:
    """A closed tour, for `method=` in NetworkX's `traveling_salesman_problem`.

    Further keywords go to `solve`.

    Returns
    -------
    list
        The nodes in order, with the first repeated at the end.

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
    return solve(graph, weight=weight, **options).walk


def _request(
    given: Inputs, start: Hashable, end: Hashable, open: bool, visit_once: bool, depot: Hashable
) -> Request:
    numbers = given.penalties, given.demands, given.capacity
    return Request(given.instance, start, end, visit_once, given.stops, *numbers, depot, open)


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


def _solution(
    instance: Instance,
    claim: Claim,
    proof: Proof,
    interrupted: bool,
    clock: Clock,
    remarks: list[str],
) -> Solution:
    certificate, verdict = _checked(instance, claim, proof)
    return Solution(
        instance=instance,
        certificate=certificate,
        verdict=verdict,
        interrupted=interrupted,
        timed_out=clock.timed_out and not verdict.optimal,
        _remarks=tuple(remarks),
    )


def _checked(instance: Instance, claim: Claim, proof: Proof) -> tuple[Certificate, Verdict]:
    certificate = Certificate(claim=claim, instance=instance.graph, proof=proof)
    try:
        with events.stage("check"):
            verdict = verify(certificate)
    except CertificateError as error:
        raise RuntimeError(f"the checker refused the solver's own certificate {error}") from error
    return certificate, verdict
