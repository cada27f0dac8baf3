"""Settings for the whole process, which only the command may make: the library shares its own."""

import atexit
import gc
import mmap
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

# All our libraries together make fewer objects than this as they load, and little garbage.
_OBJECTS_AT_START = 400_000

# These end the process, or spin for ever, if memory runs out as they start: OpenBLAS, of which
# NumPy and SciPy each have a copy, and LLVM. The numbers are MiB of address space.
_NEEDED_TO_LOAD = {"numpy": 176, "scipy.linalg": 176, "scipy.special": 176, "numba": 340}
_NEARLY_NONE = 64


@contextmanager
def taken_over() -> Iterator[None]:
    """The block must flush the standard streams, and end with `sys.exit`."""
    # Our matrices are too small to gain from threads, which cost time and memory as they start.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, _as_ctrl_c)
    sys.meta_path.insert(0, _RoomCheck())
    _postpone_collection()
    # Python would take every module apart as it exits. The first handler runs after all others.
    statuses: list[int] = []
    atexit.register(lambda: statuses and os._exit(statuses[0]))
    try:
        yield
    except SystemExit as stop:
        if isinstance(stop.code, int):
            statuses.append(stop.code)
        raise


def memory_is_exhausted() -> bool:
    """Libraries report that in many ways, such as an ImportError or a thread that cannot start."""
    return not _has_room(_NEARLY_NONE)


def _as_ctrl_c(number: int, frame: FrameType | None) -> None:
    """Whatever Ctrl-C does at this moment. A background job ignores that, but must not this."""
    handler = signal.getsignal(signal.SIGINT)
    if handler == signal.SIG_DFL:
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
    (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, frame)


def _postpone_collection() -> None:
    usual = gc.get_threshold()

    def resume(phase: str, _: object) -> None:
        if phase == "stop":
            gc.callbacks.remove(resume)
            gc.set_threshold(*usual)

    gc.set_threshold(_OBJECTS_AT_START)
    gc.callbacks.append(resume)


class _RoomCheck:
    """Sees each import first, and finds no module itself."""

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name in _NEEDED_TO_LOAD and not _has_room(_NEEDED_TO_LOAD[name]):
            raise MemoryError(f"no room to load {name}")


def _has_room(mebibytes: int) -> bool:
    """The pages are never touched, so this costs nothing. Only private ones count as data."""
    try:
        mmap.mmap(-1, mebibytes << 20, access=mmap.ACCESS_COPY).close()
    except (OSError, MemoryError):
        return False
    return True
