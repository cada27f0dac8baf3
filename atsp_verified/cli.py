"""The command line: its commands, and the exit status for each way in which they can end."""

import os
import sys
import traceback
from collections import UserDict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, NoReturn

import click

from atsp_verified import __version__
from atsp_verified.commands import process, streams
from atsp_verified.commands.flags import flag
from atsp_verified.commands.shared import UndeliveredError
from atsp_verified.errors import InfeasibleError, InputError, NoSolutionFoundError, spelling
from atsp_verified.writers.text import printable
from invariants import MalformedError, RejectedError

NAME = "atsp-verified"
REFUTED, UNUSABLE, INTERNAL, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141
_OUT_OF_MEMORY = "error: out of memory: this run needs more than is available"


class _Commands(UserDict[str, Any]):
    """Each is the `command` of the module with its name, which loads when it is asked for."""

    def __getitem__(self, name: str) -> Any:
        return import_module(f"atsp_verified.commands.{self.data[name]}").command


COMMANDS = ("solve", "check", "checker", "certify", "read", "explain", "audit", "fuzz")


@click.group(
    commands=_Commands({name: name for name in COMMANDS}),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name=NAME)
def program() -> None:
    """Find cheap tours for the Asymmetric Travelling Salesman Problem, each with a proof of how
    near the optimum it is.

    Start with "atsp-verified solve FILE". Each command has its own --help.

    \b
    Exit status:
      0  success, or the certificate is accepted
      1  a proof or tour is rejected, there is no solution, or a test fails
      2  the input or an option cannot be used, or memory or an output failed
      3  internal error; nothing is proved
    """


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    streams.prepare()
    status = run(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            streams.abandon(stream)
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """The exit status. Errors go to standard error, in one line and perhaps some notes."""
    try:
        with streams.watched_output(), program.make_context(NAME, list(arguments)) as context:
            context.call_on_close(partial(spelling.reset, spelling.set(flag)))
            program.invoke(context)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else INTERNAL
    except click.ClickException as error:
        with suppress(OSError):
            error.show()
        return UNUSABLE
    except RejectedError as error:
        return _fail(REFUTED, f"REJECTED {error}")
    except streams.OutputError as error:
        return PIPE_CLOSED if error.reader_left else _fail(UNUSABLE, f"error: {error}")
    except UndeliveredError as error:
        return _fail(UNUSABLE, *(f"error: {line}" for line in error.args))
    except InputError as error:  # first, since an unknown label in a tour is both
        return _fail(UNUSABLE, f"error: {error}")
    except (InfeasibleError, NoSolutionFoundError) as error:
        return _fail(REFUTED, f"error: {error}", *getattr(error, "__notes__", ()))
    except MalformedError as error:
        return _fail(UNUSABLE, f"error: unusable certificate: {error}")
    except KeyboardInterrupt:
        return _fail(INTERRUPTED, "interrupted")
    except MemoryError:
        pass  # until this block ends, the error keeps alive all that filled the memory
    except Exception as error:
        return _unexpected(error)
    else:
        return 0
    return _fail(UNUSABLE, _OUT_OF_MEMORY)


def _unexpected(error: Exception) -> int:
    """A crash must never look like a verdict."""
    if os.environ.get("ATSP_VERIFIED_TRACEBACK"):
        with suppress(OSError):
            traceback.print_exception(error)
    if process.memory_is_exhausted():
        return _fail(UNUSABLE, _OUT_OF_MEMORY)
    return _fail(INTERNAL, f"internal error, nothing is proved: {error!r}")


def _fail(status: int, *lines: str) -> int:
    with suppress(OSError):  # the status must not depend on whether anyone listens
        print(*map(printable, lines), sep="\n", file=sys.stderr)
    return status
