"""The errors that users can meet, apart from the checker's, and how messages name an option."""

from collections.abc import Callable
from contextvars import ContextVar

from invariants import AtspError


def _as_keyword(keyword: str, value: object) -> str:
    return keyword if value is None else f"{keyword}={value!r}"


# The command line sets this to its flags.
spelling: ContextVar[Callable[[str, object], str]] = ContextVar("spelling", default=_as_keyword)


def option(keyword: str, value: object = None) -> str:
    """An option as the caller writes it: `two_way=True` in Python, and `--two-way` in a shell."""
    return spelling.get()(keyword, value)


class InputError(AtspError, ValueError):
    """The input or an option cannot be used. The message names the cause and the place."""


class InfeasibleError(AtspError):
    """The problem is proved to have no solution, or a given tour is not one."""


class UnknownVertexError(InputError, InfeasibleError):
    """A tour names something that is no vertex. Programs may catch it as either of the two."""


class NoSolutionFoundError(AtspError):
    """The search found no solution, and could not prove that there is none."""
