"""Cases 0, 1, 2, … of a seed, in batches on several cores, until one fails or the time is up."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import count
from time import monotonic, process_time
from typing import NamedTuple

from atsp_verified.fuzz.fixed import FIXED
from atsp_verified.fuzz.premises import require_premises
from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Failure, Search
from atsp_verified.fuzz.target import Tally
from atsp_verified.fuzz.workers import in_order

_BATCH = 100  # the first always runs, and holds all fixed cases
_STEERED_BATCH = 400  # one search by Hypothesis, which climbs in its second half


@dataclass
class Outcome:
    """`number` is the failing case's place in its seed's sequence.

    In a steered run, `nearest` is the accepted case with the rule's least margin. It has the form
    of a failure, so that it can be saved and replayed like one.
    """

    tally: Tally = field(default_factory=Tally)
    cpu_seconds: float = 0.0
    failure: Failure | None = None
    number: int | None = None
    interrupted: bool = False
    nearest: Failure | None = None
    notes: Sequence[str] = ()  # of a replay


class _Batch(NamedTuple):
    seed: int
    names: tuple[str, ...]
    numbers: range
    rule: str | None


def run_campaign(
    names: Sequence[str],
    seed: int,
    *,
    examples: int | None,
    seconds: float | None,
    jobs: int,
    rule: str | None = None,
    on_progress: Callable[[str], None] = lambda text: None,
) -> Outcome:
    """Batches count in order, so the outcome does not depend on the number of jobs.

    With a `rule`, Hypothesis steers towards cases that nearly break it.
    """
    total = Outcome()
    batches = _batches(
        seed, tuple(name for name in TARGETS if name in names), examples, seconds, rule
    )
    try:
        with closing(in_order(_run if rule is None else _run_steered, batches, jobs)) as outcomes:
            for outcome in outcomes:
                if rule and outcome.tally.margin(rule) < total.tally.margin(rule):
                    total.nearest = outcome.nearest
                total.tally.add(outcome.tally)
                total.cpu_seconds += outcome.cpu_seconds
                total.failure, total.number = outcome.failure, outcome.number
                if total.failure is not None:
                    break
                on_progress(f"{total.tally.instances.total():,} instances")
        if total.failure is not None and rule is None:
            on_progress(f"shrinking a failure of {total.failure.target}")
            total.failure = _shrunk(total.failure, f"{seed}/{total.number}")
    except KeyboardInterrupt:
        total.interrupted = True
    return total


def replay(name: str, case: object) -> Outcome:
    """A case that does not meet its target's premises is refused, as it would say nothing."""
    search, began = Search(TARGETS[name]), process_time()
    require_premises(name, case)
    search.try_case(case)
    return Outcome(search.tally, process_time() - began, search.failure, notes=search.notes)


def _schedule(names: Sequence[str]) -> tuple[str, ...]:
    """Interleaved, so that even a short run tries each target."""
    chosen = [target for target in TARGETS.values() if target.name in names]
    turns = range(max(target.share for target in chosen))
    return tuple(target.name for turn in turns for target in chosen if turn < target.share)


def _batches(
    seed: int, names: tuple[str, ...], examples: int | None, seconds: float | None, rule: str | None
) -> Iterator[_Batch]:
    began, size = monotonic(), _BATCH if rule is None else _STEERED_BATCH
    for first in count(0, size):
        stop = first + size if examples is None else min(first + size, examples)
        yield _Batch(seed, names, range(first, stop), rule)
        if stop == examples or (seconds is not None and monotonic() - began >= seconds):
            return


def _run(batch: _Batch) -> Outcome:
    """Random cases go to the targets in turn. At first, every second case is a fixed one."""
    outcome, began = Outcome(), process_time()
    searches, schedule = (
        {name: Search(TARGETS[name]) for name in batch.names},
        _schedule(batch.names),
    )
    fixed = [each for each in FIXED if each.target in searches]
    for number in batch.numbers:
        fixed_so_far = min(number // 2, len(fixed))
        if number % 2 and fixed_so_far < len(fixed):
            search = searches[fixed[fixed_so_far].target]
            search.try_case(fixed[fixed_so_far].case)
        else:
            search = searches[schedule[(number - fixed_so_far) % len(schedule)]]
            search.try_seed(f"{batch.seed}/{number}")
        if search.failure is not None:
            outcome.failure, outcome.number = search.failure, number
            break
    for search in searches.values():
        outcome.tally.add(search.tally)
    outcome.cpu_seconds = process_time() - began
    return outcome


def _run_steered(batch: _Batch) -> Outcome:
    """The targets take turns, a whole batch each."""
    first, rule, began = batch.numbers.start, batch.rule or "", process_time()
    name = batch.names[first // _STEERED_BATCH % len(batch.names)]
    search = Search(TARGETS[name])
    case = search.steer(rule, f"{batch.seed}/{first}", len(batch.numbers))
    nearest = Failure(name, case, f"accepted, with the least margin of {rule}")
    number = first + search.tally.instances.total() if search.failure else None
    return Outcome(search.tally, process_time() - began, search.failure, number, nearest=nearest)


def _shrunk(failure: Failure, seed: str) -> Failure:
    """A failure that the seed does not bring back, such as a fixed case, stays as it is."""
    search = Search(TARGETS[failure.target])
    search.try_seed(seed)
    if search.failure is not None:
        search.shrink()
    return search.failure or failure
