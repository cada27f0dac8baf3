"""The stages in order, for every problem and for `solve` and `certify` alike. None is trusted."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, NamedTuple, Protocol, TypeVar

from atsp_verified.errors import InfeasibleError, InputError, NoSolutionFoundError, option
from atsp_verified.exact import Searched
from atsp_verified.model.control import Control, Reason
from atsp_verified.readers import GivenRoutes
from invariants.certificate import Claim, InfeasibilityProof, Problem, Proof, Search

Reduced = TypeVar("Reduced")
Actual = TypeVar("Actual")


class Answer(NamedTuple, Generic[Reduced, Actual]):
    cost: int  # of the actual one
    reduced: Reduced  # as the reduction's searches see it
    actual: Actual  # on the arcs of the input


class Given(Protocol):
    """Somebody's answer, which is read as the problem requires."""

    def walk(self, start: int | None = None) -> list[int]: ...

    def routes(self, depot: int, customers: Sequence[int]) -> list[GivenRoutes]: ...


class Reduction(ABC, Generic[Reduced, Actual]):
    """One problem on one instance. Its methods run in this order, and it holds the best answer.

    Costs and bounds are multiples of 1 / denominator.
    """

    lower_bound: Fraction
    bound: int  # the lower bound, raised to a cost that an answer can have
    ratio: Fraction | None = None  # if `round` has guaranteed one
    obstacle: str | None = None  # why there is no answer, where that is known but not yet proved
    is_affordable = True  # whether a bounded search can be expected to pay
    once_each = "vertex"

    def __init__(
        self, problem: Problem, labels: Sequence[Hashable], denominator: int, control: Control
    ) -> None:
        self.problem, self.labels = problem, labels
        self.denominator, self.control = denominator, control
        self.remarks: list[str] = []

    @abstractmethod
    def read(self, given: Given) -> Answer[Reduced, Actual]:
        """Raises InfeasibleError if that is no answer."""

    @abstractmethod
    def relax(self) -> None:
        """Solve the LP, and set both bounds or the obstacle."""

    @abstractmethod
    def round(self) -> None:
        """The paper's algorithm, where it applies: a first answer, and its ratio."""

    @abstractmethod
    def start_from(self, answer: Reduced) -> None: ...

    @property
    @abstractmethod
    def cost(self) -> int | None:
        """Of the best answer so far, if there is one."""

    @abstractmethod
    def improve(self) -> None:
        """Whatever stops this, the best answer that it met is kept."""

    def decide(self) -> Searched:
        """Where there may be no answer: find one, or else try to prove that there is none."""
        raise RuntimeError("the improvement lost its answer")

    @property
    def wants_search(self) -> bool:
        control = self.control
        wanted = self.is_affordable if control.exact is None else control.exact
        return control.improve and wanted and self.cost != self.bound

    @abstractmethod
    def search(self) -> Searched:
        """Branch and cut. A cheaper answer is kept."""

    @abstractmethod
    def answer(self) -> Answer[Reduced, Actual]: ...

    @abstractmethod
    def proof(self, answer: Answer[Reduced, Actual], search: Search | None) -> Proof: ...

    def refutation(self, search: Search) -> Proof:
        return InfeasibilityProof(search)


@dataclass(frozen=True)
class Solved:
    claim: Claim
    proof: Proof
    least: Fraction  # the least cost that turned up
    remarks: list[str]
    lighter: "Solved | None" = None  # the same without the search, which takes memory to check


@dataclass(frozen=True)
class Refuted:
    claim: Claim
    proof: Proof
    message: str


Outcome = Solved | Refuted


def run(reduction: Reduction[Reduced, Actual], given: Given | None = None) -> Outcome:
    """The given answer is the result when certifying, and otherwise unless a cheaper one is found.

    Raises InfeasibleError or NoSolutionFoundError if there is neither an answer nor a proof.
    """
    control, certifying, found = reduction.control, reduction.control.certifying, Searched()
    control.denominator = reduction.denominator
    kept = None if given is None else _read(reduction, given)
    reduction.relax()
    if reduction.obstacle is None:
        control.report(kept and kept.cost, reduction.bound)
        if not certifying:
            reduction.round()
        if kept and (certifying or reduction.cost is None or kept.cost <= reduction.cost):
            reduction.start_from(kept.reduced)
        _improve(reduction)
    if reduction.cost is None:
        with control.stoppable(), control.stage("branch and cut"):
            found = reduction.decide()
        if reduction.cost is None:
            return _refuted(reduction, found.search)
        _improve(reduction)
    if reduction.wants_search:
        with control.stoppable(), control.stage("branch and cut"):
            found = reduction.search()
    best = reduction.answer()
    answer = kept if kept and (certifying or kept.cost <= best.cost) else best
    control.cost, control.bound = answer.cost, max(reduction.bound, found.bound)
    return _solved(reduction, answer, best.cost, found)


def _read(reduction: Reduction[Reduced, Actual], given: Given) -> Answer[Reduced, Actual]:
    try:
        return reduction.read(given)
    except InfeasibleError as error:
        if reduction.control.certifying:
            raise
        # This says nothing on whether the problem has a solution.
        raise InputError(f"{option('initial')}: {error}") from None


def _improve(reduction: Reduction[Reduced, Actual]) -> None:
    control = reduction.control
    with control.stoppable():
        control.report(reduction.cost)
        if control.improve or reduction.cost is None:
            with control.stage("improvement"):
                reduction.improve()


def _solved(
    reduction: Reduction[Reduced, Actual],
    answer: Answer[Reduced, Actual],
    least: int,
    found: Searched,
) -> Solved:
    unit = Fraction(1, reduction.denominator)

    def proving(bound: int, search: Search | None, lighter: Solved | None) -> Solved:
        numbers = answer.cost * unit, reduction.lower_bound * unit, reduction.ratio, bound * unit
        claim, proof = Claim(reduction.problem, *numbers), reduction.proof(answer, search)
        return Solved(claim, proof, least * unit, reduction.remarks, lighter)

    plain = proving(reduction.bound, None, None)
    return proving(found.bound, found.search, plain) if found.bound > reduction.bound else plain


def _refuted(reduction: Reduction[Reduced, Actual], search: Search | None) -> Refuted:
    """Nothing is called proved without a certificate."""
    task, obstacle = f"visiting each {reduction.once_each} exactly once", reduction.obstacle
    if search is not None:
        why = obstacle or "branch and cut ruled out every order"
        nothing = Claim(reduction.problem, None, None, None)
        return Refuted(nothing, reduction.refutation(search), f"{task} is proved impossible: {why}")
    if reduction.control.reason is Reason.CTRL_C:
        raise KeyboardInterrupt
    if reduction.control.reason is Reason.MEMORY:
        raise MemoryError
    remedy = f"{option('exact', True)} without a time limit searches until it has one"
    if obstacle is not None:
        raise InfeasibleError(
            f"{task} appears impossible: {obstacle}. There is no certificate: {remedy}"
        )
    raise NoSolutionFoundError(
        f"{task}: none found within the search's limits, though a solution may exist. "
        f"There is no certificate: {remedy}"
    )
