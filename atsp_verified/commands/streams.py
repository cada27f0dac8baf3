"""Standard streams that are closed, that fail, or whose encoding lacks the paper's symbols."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO, TypeVar, cast

Result = TypeVar("Result")

_IS_WINDOWS = os.name == "nt"  # which reports a closed pipe as an invalid argument
_SPELLINGS = dict(
    pair.split(" ", 1)
    for pair in [
        *("α alpha", "β beta", "γ gamma", "δ delta", "ε epsilon", "η eta", "θ theta"),
        *("κ kappa", "λ lambda", "μ mu", "σ sigma", "φ phi", "ω omega"),
        *("π pi", "ρ rho", "τ tau", "Δ Delta", "Σ sum ", "Φ Phi", "≤ <=", "≥ >=", "≠ !=", "≪ <<"),
        *("− -", "– -", "— --", "· *", "× x", "± +-", "² ^2", "½ 1/2", "√ sqrt", "∞ infinity"),
        *("→ ->", "∈ in", "∉ not in", "∪ union", "∩ meet", "∖ \\", "⊊ strictly in", "∅ {}"),
        *("′ '", "’ '", "… ...", "⁺ +", "⁻ -", "ℓ l", "𝓛 L", "Ŵ W^", "\N{COMBINING TILDE} ~"),
    ]
)


def prepare() -> None:
    """What goes to a stream that was never open is dropped, and no character fails to print."""
    codecs.register_error("atsp-verified", _spelled_out)
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # this also keeps our files off its descriptor
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="atsp-verified")


class OutputError(Exception):
    """Standard output cannot be written. An OSError from anywhere else is a different matter."""

    def __init__(self, cause: OSError) -> None:
        super().__init__(f"cannot write the result: {cause.strerror or cause}")
        closed = (errno.EPIPE, errno.EINVAL) if _IS_WINDOWS else (errno.EPIPE,)
        self.reader_left = cause.errno in closed


@contextmanager
def watched_output() -> Iterator[None]:
    """In this block, or at its end, a failure of standard output raises OutputError."""
    with redirect_stdout(cast(TextIO, _Watched(sys.stdout))) as output:
        yield
        output.flush()


class _Watched:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return _watching(lambda: self._stream.write(text))

    def flush(self) -> None:
        _watching(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


def _watching(action: Callable[[], Result]) -> Result:
    try:
        return action()
    except OSError as error:
        raise OutputError(error) from error


def abandon(stream: TextIO) -> None:
    """After a failed write. Otherwise Python tries again as it exits, and changes the status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _spelled_out(error: UnicodeError) -> tuple[str | bytes, int]:
    """Symbols by name. Anything else, such as a label in Greek, by its code points."""
    if isinstance(error, UnicodeEncodeError):
        text = error.object[error.start : error.end]
        is_word = len(text) > 2 and all(unicodedata.category(c)[0] == "L" for c in text)
        if not is_word and set(text) <= _SPELLINGS.keys():
            return "".join(_SPELLINGS[c] for c in text), error.end
    return codecs.backslashreplace_errors(error)
