"""The control of one call: how to solve, how far that has come, and when and why it stops.

Work that may be cut short calls `checkpoint` or `spend`, which raise once it should end. It keeps
its best result where its caller can find it, and runs inside `stoppable`.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from math import inf
from time import monotonic
from typing import Protocol

from atsp_verified import events
from invariants.certificate import Constants

_HEARTBEAT = 0.5  # seconds after which `progress` hears of a search that has no news


@dataclass(frozen=True)
class Progress:
    """What the `progress` function of `solve` gets. The checker has yet to see these numbers.

    Attributes
    ----------
    stage
        Such as "LP", "rounding", "improvement", "branch and cut" or "check".
    seconds
        Since the call began.
    cost
        Of the best answer so far, or None. It never rises.
    best_bound
        The highest lower bound so far, or None. It never falls.

    Examples
    --------
    >>> from atsp_verified import solve
    >>> seen = []
    >>> solution = solve([[0, 1, 9], [1, 0, 1], [8, 1, 0]], progress=seen.append)
    >>> seen[-1].stage, seen[-1].cost, seen[-1].best_bound
    ('check', Fraction(4, 1), Fraction(4, 1))
    """

    stage: str
    seconds: float
    cost: Fraction | None
    best_bound: Fraction | None


class Flag(Protocol):
    """Such as a `threading.Event`."""

    def is_set(self) -> bool: ...


class Reason(Enum):
    """Why work was cut short."""

    WORK = auto()
    ROOM = auto()  # the search has grown as large as it may
    GAP = auto()
    TIME = auto()
    MEMORY = auto()
    REQUEST = auto()  # the caller's flag is set
    CTRL_C = auto()


_FINAL = (Reason.MEMORY, Reason.REQUEST, Reason.CTRL_C)  # after these, no further work begins


class StopError(Exception):
    """Ends a search. `Control.reason` says why."""


@dataclass
class Control:
    constants: Constants | None = None  # of the rounding; None stands for the paper's
    improve: bool = True
    exact: bool | None = None  # branch and cut: to the end, not at all, or for a bounded work
    seed: int = 0
    time_limit: float = inf
    target_gap: Fraction | None = None
    stop: Flag | None = None
    progress: Callable[[Progress], object] | None = None

    # Work is counted from the sizes of the steps, in units of roughly a microsecond.
    work: float = inf
    spent: int = 0
    reason: Reason | None = None

    # The best cost and bound so far are integers over the denominator.
    denominator: int = 1
    cost: int | None = None
    bound: int | None = None
    certifying: bool = False  # then the cost stays that of the given answer

    _began: float = field(default_factory=lambda: monotonic())
    _stage: str = ""
    _told: float = 0

    @property
    def seconds_left(self) -> float:
        return self._began + self.time_limit - monotonic()

    @property
    def interrupted(self) -> bool:
        return self.reason in (Reason.REQUEST, Reason.CTRL_C)

    def is_close_enough(self, cost: int | Fraction | None) -> bool:
        """Whether an answer of this cost would meet the target gap."""
        if self.target_gap is None or cost is None or self.bound is None:
            return False
        return cost <= (1 + self.target_gap) * self.bound

    def checkpoint(self) -> None:
        """Call only when there is work left to do: stopping is recorded as work cut short."""
        if self.progress and monotonic() > self._told + _HEARTBEAT:
            self._tell()
        if self.reason in _FINAL:
            raise StopError
        if self.is_close_enough(self.cost):
            raise self.stopping(Reason.GAP)
        if self.stop is not None and self.stop.is_set():
            raise self.stopping(Reason.REQUEST)
        if self.seconds_left <= 0:
            raise self.stopping(Reason.TIME)

    def spend(self, work: float) -> None:
        """A checkpoint that also counts against the budget."""
        self.spent += int(work)
        self.checkpoint()
        if self.spent >= self.work:
            raise self.stopping(Reason.WORK)

    def allow(self, work: float) -> None:
        """The budget from here on, unless the search is to go on to the end."""
        self.spent, self.work = 0, inf if self.exact else work

    def stopping(self, reason: Reason) -> StopError:
        self.reason = reason
        return StopError()

    @contextmanager
    def stoppable(self) -> Iterator[None]:
        """Whatever stops the work in this block, the program goes on after it."""
        try:
            yield
        except StopError:
            pass
        except KeyboardInterrupt:
            self.reason = Reason.CTRL_C
        except MemoryError:
            self.reason = Reason.MEMORY

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        with events.stage(name):
            self._stage = name
            self._tell()
            yield

    def report(self, cost: int | None = None, bound: int | None = None) -> None:
        """An answer of this cost is in hand, or a proof of this bound."""
        before = self.cost, self.bound
        if cost is not None and (self.cost is None or (cost < self.cost and not self.certifying)):
            self.cost = cost
        if bound is not None and (self.bound is None or bound > self.bound):
            self.bound = bound
        if (self.cost, self.bound) != before:
            self._tell()

    def _tell(self) -> None:
        if self.progress is not None:
            cost, bound = (
                None if value is None else Fraction(value, self.denominator)
                for value in (self.cost, self.bound)
            )
            self.progress(Progress(self._stage, monotonic() - self._began, cost, bound))
            self._told = monotonic()
