"""One target at work: a case from a seed, a search steered by a margin, a failure made small.

Cases come from random bytes through Hypothesis's `fuzz_one_input`. Unlike its own generator, that
does not revisit earlier cases, and it lets case i depend on nothing but the seed and i.
"""

import signal
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from random import Random

import hypothesis
from hypothesis import Phase, given, seed
from hypothesis.database import InMemoryExampleDatabase

from atsp_verified.fuzz.target import PropertyError, Tally, Target
from atsp_verified.strategies.searching import no_cache_left, quietly
from invariants import CertificateError

PATIENCE = 120.0  # CPU seconds, for a case that should take milliseconds
_BYTES = 8192  # the most that Hypothesis reads for one case


class _StuckError(BaseException):
    """No Exception, so that it ends Hypothesis's shrinking: each try could take as long again."""


@dataclass(frozen=True)
class Failure:
    target: str
    case: object
    reason: str


class Search:
    """`tally` sums the accepted cases, and `failure` is the latest one that was not."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.tally = Tally()
        self.failure: Failure | None = None
        self.notes: list[str] = []  # on the latest accepted case

        # The database carries a failure over to the shrinker.
        @quietly(database=InMemoryExampleDatabase(), phases=[Phase.reuse, Phase.shrink])
        @seed(0)
        @given(target.cases)
        def test(case: object) -> None:
            self._run(case)

        self._test = test

    def try_case(self, case: object) -> None:
        with self._keeping_failure():
            self._run(case)

    def try_seed(self, text: str) -> None:
        with self._keeping_failure():
            self._test.hypothesis.fuzz_one_input(Random(text).randbytes(_BYTES))  # type: ignore[attr-defined]

    def shrink(self) -> None:
        """After `try_seed` has failed. Ctrl-C keeps the progress so far."""
        with no_cache_left(), self._keeping_failure(), suppress(KeyboardInterrupt):
            self._test()

    def steer(self, rule: str, text: str, examples: int) -> object:
        """Let Hypothesis seek the rule's least margin, and return the case that has it, if any.

        A failure on the way is shrunk at once.
        """
        nearest, phases = None, [Phase.generate, Phase.target, Phase.shrink]

        @quietly(database=None, phases=phases, max_examples=examples)
        @seed(text)
        @given(self.target.cases)
        def test(case: object) -> None:
            nonlocal nearest
            before = self.tally.margin(rule)
            margin = self._run(case).margin(rule)
            if margin < before:
                nearest = case
            hypothesis.target(-margin)

        with no_cache_left(), self._keeping_failure():
            test()
        return nearest

    def _run(self, case: object) -> Tally:
        try:
            with _watchdog():
                tally = self.target.run(case)
        except (Exception, _StuckError) as error:
            self.failure = Failure(self.target.name, case, _describe(error))
            raise
        if self.failure is None:  # what the shrinker tries does not count
            self.tally.add(tally)
            self.notes = tally.notes
        return tally

    @contextmanager
    def _keeping_failure(self) -> Iterator[None]:
        try:
            yield
        except (Exception, _StuckError):
            if self.failure is None:  # the strategy is at fault, and there is no case to show
                raise


def _describe(error: BaseException) -> str:
    if isinstance(error, CertificateError):
        return f"the checker refused: {error}"
    if isinstance(error, PropertyError):
        return str(error)
    if isinstance(error, _StuckError):
        return f"no result after {PATIENCE:g} s of CPU time"
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{error!r} in {place.name} ({Path(place.filename).name}, line {place.lineno})"


@contextmanager
def _watchdog() -> Iterator[None]:
    """An endless loop is a failure too, where the system lets us interrupt one."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def give_up(*_: object) -> None:
        raise _StuckError

    previous = signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
