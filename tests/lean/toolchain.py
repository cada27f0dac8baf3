"""Running Lean's tools on the project in lean/."""

import fcntl
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LEAN = ROOT / "lean"


def lake(*arguments):
    if shutil.which("lake") is None:
        advice = "Lean is missing: install elan, or install micromamba and run ./test --lean"
        (pytest.fail if os.environ.get("ATSP_REQUIRE_LEAN") == "1" else pytest.skip)(advice)
    done = subprocess.run(["lake", *arguments], cwd=LEAN, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build(*targets):
    with open(LEAN / "lakefile.toml") as lock:  # tests in other processes may be building too
        fcntl.flock(lock, fcntl.LOCK_EX)
        lake("build", *targets)
    return LEAN / ".lake" / "build"
