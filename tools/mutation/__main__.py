"""Plant one small mistake at a time in the checker, and see whether its tests notice."""

import argparse
import re
import sys
from pathlib import Path

import pytest

from tools.mutation.mutants import mutants
from tools.mutation.runner import Runner

PACKAGE, TESTS = Path("invariants"), Path("tests/invariants")
# Leaving out slow tests can only lower the score.
SLOW_TESTS = "a_change_is_accepted"
SLOW_FILES = ["test_standalone.py", "test_deep_nesting.py", "test_broken_solver.py"]
REQUIRED_SHARE = 0.95


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.mutation", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="the files to change; by default all")
    parser.add_argument("--again", type=Path, help="retry what this earlier report says survived")
    parser.add_argument("--tests", type=Path, default=TESTS, help="run only these, to save time")
    arguments = parser.parse_args()
    chosen = (m for path in arguments.files or sorted(PACKAGE.rglob("*.py")) for m in mutants(path))
    if arguments.again:
        earlier = set(map(_without_line, arguments.again.read_text("utf-8").splitlines()))
        chosen = (mutant for mutant in chosen if _without_line(f"survived {mutant}") in earlier)
    runner = Runner(PACKAGE, chosen)
    options = ["-qq", "--capture=sys", "-p", "no:cacheprovider", "-k", f"not {SLOW_TESTS}"]
    options += [f"--ignore={TESTS / name}" for name in SLOW_FILES]
    if pytest.main([str(arguments.tests), *options], plugins=[runner]) or not runner.tried:
        return 2
    for path, tried in runner.tried.items():
        print(f"{runner.killed[path]:5} of {tried:5} killed in {path}")
    killed, tried = runner.killed.total(), runner.tried.total()
    print(f"{killed:5} of {tried:5} killed in all: {killed / tried:.1%}")
    return int(killed < REQUIRED_SHARE * tried)


def _without_line(report: str) -> str:
    return re.sub(r":\d+ ", " ", report, count=1)


if __name__ == "__main__":
    sys.exit(main())
