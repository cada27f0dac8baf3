"""A pytest plugin that tries each mutant in a fork, on the tests that reach its line."""

import gc
import os
import resource
import signal
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import _lru_cache_wrapper
from itertools import zip_longest
from pathlib import Path
from time import process_time
from types import FrameType, FunctionType
from typing import Any

import pytest

from tools.mutation.mutants import Mutant

PATIENCE_SECONDS = 8.0  # of CPU, for one test of one mutant
MEMORY_BYTES = 8 << 30


class Runner:
    def __init__(self, package: Path, mutants: Iterable[Mutant]) -> None:
        self._package, self._mutants = f"{package.resolve()}{os.sep}", mutants
        self._reaching: dict[tuple[str, int], set[pytest.Item]] = defaultdict(set)
        self._seconds: dict[pytest.Item, float] = {}
        self._in_fork = False
        self.tried, self.killed = Counter[Path](), Counter[Path]()

    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[None]) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            if self._in_fork:
                os._exit(1)
            pytest.exit(f"{item.nodeid} fails without a mutant: {call.excinfo.value!r}")

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            pytest.exit("the tests cannot be collected")
        session.config.pluginmanager.unregister(name="terminalreporter")
        for item, following in zip_longest(session.items, session.items[1:]):
            began = process_time()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            self._seconds[item] = process_time() - began
        self._take_stock()
        self._trace(session.items)
        gc.freeze()
        for mutant in self._mutants:
            self.tried[mutant.path] += 1
            if self._is_killed(mutant):
                self.killed[mutant.path] += 1
            else:
                print(f"survived {mutant}", file=sys.__stdout__, flush=True)
        return True

    def _take_stock(self) -> None:
        """Find the package's live functions, and the caches that could hide a change to them."""
        self._functions: dict[tuple[str, str], list[FunctionType]] = defaultdict(list)
        self._caches = []
        gc.unfreeze()  # the tests freeze what they import, and that hides it from get_objects
        for thing in gc.get_objects():
            if type(thing) is FunctionType:
                self._functions[thing.__code__.co_filename, thing.__code__.co_qualname] += [thing]
            elif type(thing) is _lru_cache_wrapper:
                code = getattr(thing.__wrapped__, "__code__", None)
                self._caches += [thing] if code and self._package in code.co_filename else []

    def _trace(self, items: Sequence[pytest.Item]) -> None:
        reached: set[tuple[str, int]] = set()

        def note(frame: FrameType, event: str, argument: Any) -> Any:
            if not frame.f_code.co_filename.startswith(self._package):
                return None
            reached.add((frame.f_code.co_filename, frame.f_lineno))
            return note

        for item, following in zip_longest(items, items[1:]):
            self._clear_caches()
            sys.settrace(note)
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
            sys.settrace(None)
            while reached:
                self._reaching[reached.pop()].add(item)

    def _clear_caches(self) -> None:
        for cache in self._caches:
            cache.cache_clear()

    def _is_killed(self, mutant: Mutant) -> bool:
        file = mutant.code.co_filename
        reaching = set().union(*(self._reaching[file, line] for line in mutant.lines))
        items = sorted(reaching, key=self._seconds.__getitem__)
        if child := os.fork():
            return os.waitpid(child, 0)[1] != 0
        try:
            self._in_fork = True
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
            for function in self._functions[file, mutant.function]:
                function.__code__ = mutant.code
            self._clear_caches()
            for item, following in zip_longest(items, items[1:]):
                signal.setitimer(signal.ITIMER_PROF, PATIENCE_SECONDS)  # ends an endless loop
                item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        finally:
            os._exit(0)  # only a failing test, or the timer, counts as a kill
