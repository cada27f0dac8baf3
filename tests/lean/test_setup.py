"""./test and tools/lean.sh, with stand-ins for the installer and the tools."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.lean.toolchain import LEAN, ROOT

INSTALLER = """#!/bin/sh
echo "$@" >> "$HOME/calls"
mkdir -p "$ATSP_LEAN/bin" "$ATSP_LEAN/conda-meta" && cp "$0" "$ATSP_LEAN/bin/lake"
"""


@pytest.fixture
def machine(tmp_path):
    """The environment of a machine that has neither Lean nor an installer."""
    (tmp_path / "bin").mkdir()
    for name in ("bash", "dirname", "sed", "ls", "rmdir", "touch", "mkdir", "cp", "cmp", "nice"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    return {
        "PATH": tmp_path / "bin",
        "HOME": tmp_path,
        "ATSP_LEAN": tmp_path / "lean",
        "ATSP_REQUIRE_LEAN": "1",
    }


def provide(machine, name, script=INSTALLER):
    (machine["PATH"] / name).write_text(script)
    (machine["PATH"] / name).chmod(0o755)


def prepare(machine):
    script = "set -euo pipefail; source tools/lean.sh; prepare_lean; command -v lake || true"
    command = [machine["PATH"] / "bash", "-c", script]
    done = subprocess.run(command, cwd=ROOT, env=machine, capture_output=True)
    return done.returncode, done.stdout.decode().strip()


@pytest.mark.parametrize("installer", ["micromamba", "mamba", "conda"])
def test_the_pinned_version_is_installed_once(machine, installer):
    provide(machine, installer)
    assert prepare(machine) == prepare(machine) == (0, f"{machine['ATSP_LEAN']}/bin/lake")
    (call,) = (machine["HOME"] / "calls").read_text().splitlines()
    assert call.endswith("lean4=" + (LEAN / "lean-toolchain").read_text().split(":v")[1].strip())


def test_a_lake_on_the_path_comes_first(machine):
    provide(machine, "conda")
    provide(machine, "lake")
    assert prepare(machine) == (0, f"{machine['PATH']}/lake")
    assert not machine["ATSP_LEAN"].exists()


def test_a_folder_with_other_files_is_left_alone(machine):
    provide(machine, "conda")
    machine["ATSP_LEAN"].mkdir()
    (machine["ATSP_LEAN"] / "thesis.tex").touch()
    assert prepare(machine) == (2, "")
    assert os.listdir(machine["ATSP_LEAN"]) == ["thesis.tex"]


@pytest.mark.parametrize("installer", [None, "#!/bin/sh\nexit 1\n"])
def test_a_required_lean_that_cannot_be_had_is_a_failure(machine, installer):
    if installer:
        provide(machine, "micromamba", installer)
    assert prepare(machine) == (2, "")


def run_test_script(machine, *arguments, failing=""):
    """With stand-ins for the tools, in an environment that looks ready."""
    venv = machine["HOME"] / "venv"
    venv.mkdir(exist_ok=True)
    shutil.copy(ROOT / "pyproject.toml", venv / "installed[test].toml")
    for tool in ("ruff", "mypy", "lint-imports", "pytest"):
        status = int(tool == failing)
        provide(machine, tool, f'#!/bin/sh\necho {tool} "$@" >> "$HOME/tools"; exit {status}\n')
    environment = machine | {"ATSP_VENV": venv, "ATSP_REQUIRE_LEAN": ""}
    command = [machine["PATH"] / "bash", ROOT / "test", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


def test_lean_is_fetched_only_on_request_and_used_from_then_on(machine):
    provide(machine, "micromamba")
    done = run_test_script(machine)
    assert done.returncode == 0 and done.stdout.count("\n") == 1 and "--lean" in done.stdout
    assert run_test_script(machine, "tests/lean").returncode == 0
    assert not machine["ATSP_LEAN"].exists()
    assert run_test_script(machine, "--lean", "-k", "this").returncode == 0
    assert machine["ATSP_LEAN"].exists()
    assert (machine["HOME"] / "tools").read_text().endswith("pytest -k this\n")
    done = run_test_script(machine)
    assert (done.returncode, done.stdout) == (0, "")


@pytest.mark.parametrize("tool", ["ruff", "mypy", "lint-imports", "pytest"])
def test_a_failure_of_any_tool_fails_the_script(machine, tool):
    assert run_test_script(machine, failing=tool).returncode == 1


@pytest.mark.parametrize(("required", "outcome"), [("", "1 skipped"), ("1", "1 error")])
def test_the_tests_skip_a_missing_lean_unless_it_is_required(machine, required, outcome):
    test = "tests/lean/test_program.py::test_infeasibility_in_words"
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", test]
    environment = machine | {"ATSP_REQUIRE_LEAN": required}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert outcome in done.stdout and "Lean is missing" in done.stdout
