"""What the solver tells a listener: its stage, its progress, and the branches it takes."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import process_time


class Listener:
    """Counts branches and the CPU time of stages. The progress bar extends it."""

    def __init__(self) -> None:
        self.branches: Counter[str] = Counter()
        self.seconds: dict[str, float] = {}

    def on_stage(self, name: str) -> None:
        """A stage begins."""

    def on_progress(self, text: str) -> None:
        """The current stage has news."""

    def on_notice(self, text: str) -> None:
        """The user should hear of this even where no progress is shown."""


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def stage(name: str) -> Iterator[None]:
    listener = _listener.get() or Listener()
    listener.on_stage(name)
    began = process_time()
    try:
        yield
    finally:
        listener.seconds[name] = listener.seconds.get(name, 0.0) + process_time() - began


def progress(text: str) -> None:
    if listener := _listener.get():
        listener.on_progress(text)


def notice(text: str) -> None:
    if listener := _listener.get():
        listener.on_notice(text)


def branch(name: str) -> None:
    if listener := _listener.get():
        listener.branches[name] += 1
