"""An LP with too many rows and columns to write down: they are added as they are needed."""

from collections.abc import Callable
from itertools import count
from typing import TypeVar

from atsp_verified import events

Lp = TypeVar("Lp")


def generate(in_doubles: Callable[[], int], exactly: Callable[[], tuple[Lp, int]]) -> Lp:
    """Each step solves the restricted LP, adds what that violates, and says how much that was.

    Doubles find nearly all that is needed, and rationals have the last word.
    """
    for rounds in count(1):
        if not (added := in_doubles()):
            break
        events.progress(f"round {rounds}, {added} cuts and arcs added")
    while True:
        lp, added = exactly()
        if not added:
            return lp
        events.branch("lp.exact-round")
        events.progress(f"exact round, {added} cuts and arcs added")
