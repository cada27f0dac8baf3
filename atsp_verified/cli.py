"""The command line: its commands, and the exit status for each way in which they can end."""

import errno
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NoReturn

import click

from atsp_verified import __version__
from atsp_verified.commands import audit, certify, check, explain, fuzz, solve, streams
from atsp_verified.commands.flags import flag
from atsp_verified.errors import InfeasibleError, InputError, NoSolutionFoundError, spelling
from atsp_verified.writers.text import printable
from invariants import MalformedError, RejectedError

REFUTED, UNUSABLE, INTERNAL, INTERRUPTED, PIPE_CLOSED = 1, 2, 3, 130, 141


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="atsp-verified")
def program() -> None:
    """Find cheap tours for the Asymmetric Travelling Salesman Problem, each with a proof of how
    near the optimum it is.

    Start with "atsp-verified solve FILE". Each command has its own --help.

    \b
    Exit status:
      0  success, or the certificate is accepted
      1  a proof or tour is rejected, there is no solution, or a test fails
      2  the input or an option cannot be used
      3  internal error; nothing is proved
    """


for module in (solve, check, certify, explain, audit, fuzz):
    program.add_command(module.command, module.__name__.rpartition(".")[2])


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
        with program.make_context("atsp-verified", list(arguments)) as context:
            context.call_on_close(partial(spelling.reset, spelling.set(flag)))
            program.invoke(context)
        sys.stdout.flush()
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
    return _fail(UNUSABLE, "error: out of memory: this input needs more than is available")


def _unexpected(error: Exception) -> int:
    """A crash must never look like a verdict."""
    if isinstance(error, OSError) and error.errno in (errno.EPIPE, errno.EBADF):
        return PIPE_CLOSED
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return _fail(UNUSABLE, f"error: cannot write the result: {error.strerror}")
    if os.environ.get("ATSP_VERIFIED_TRACEBACK"):
        with suppress(OSError):
            traceback.print_exception(error)
    return _fail(INTERNAL, f"internal error, nothing is proved: {error!r}")


def _fail(status: int, *lines: str) -> int:
    with suppress(OSError):  # the status must not depend on whether anyone listens
        print(*map(printable, lines), sep="\n", file=sys.stderr)
    return status
