"""What the program does to its own process, and what the library leaves alone."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[3] / "examples" / "deliveries.csv"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and signals")


def python(script, *arguments):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def program(before, *arguments):
    return python(f"{before}\nfrom atsp_verified.__main__ import main\nmain()", *arguments)


@pytest.mark.parametrize("kilobytes", [100_000, 250_000, 350_000])
def test_little_memory_gives_the_answer_or_status_2(monkeypatch, kilobytes):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "8")
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_AS, [{kilobytes << 10}] * 2)"
    done = program(limit, "solve", EXAMPLE, "--json")
    if done.returncode == 0 and kilobytes > 100_000:
        assert json.loads(done.stdout)["cost"] == "853/10"
    else:
        assert (done.returncode, done.stdout) == (2, "")
        assert done.stderr.startswith("error: out of memory") and done.stderr.count("\n") == 1


@pytest.mark.parametrize(
    ("ctrl_c", "status"),
    [
        ("default_int_handler", 130),
        ("SIG_IGN", 130),  # as in a background job
        ("SIG_DFL", -signal.SIGTERM),  # as in the audit
        ("lambda *_: sys.exit(7)", 7),
    ],
)
def test_sigterm_does_what_ctrl_c_does(ctrl_c, status):
    before = (
        "import sys; from signal import *; from atsp_verified import api\n"
        f"api.solve = lambda *_, **__: (signal(SIGINT, {ctrl_c}), raise_signal(SIGTERM))"
    )
    assert program(before, "solve", EXAMPLE).returncode == status


def test_the_library_changes_nothing_global(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    script = """
import gc, os, signal, sys
def state():
    ours = [finder for finder in sys.meta_path if "atsp_verified." in type(finder).__module__]
    handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
    collector = gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), list(gc.callbacks)
    return os.environ.get("OPENBLAS_NUM_THREADS"), ours, handlers, collector
before = state()
import atsp_verified.__main__, atsp_verified.cli
assert not {"atsp_verified.commands.solve", "atsp_verified.commands.fuzz"} & set(sys.modules)
atsp_verified.solve(sys.argv[1])
assert state() == before
"""
    done = python(script, EXAMPLE)
    assert done.returncode == 0, done.stderr


def test_collection_resumes_after_the_start():
    script = """
import gc
from atsp_verified.commands import process
usual = gc.get_threshold()
with process.taken_over():
    assert gc.get_threshold() != usual
    kept = [[] for _ in range(1_000_000)]
    assert gc.get_threshold() == usual
"""
    assert python(script).returncode == 0
