"""docs/problems.md stays true: its examples run."""

import re
import shlex
import shutil
from pathlib import Path

from atsp_verified import cli

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs" / "problems.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL))


def test_the_examples_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert [cli.run(shlex.split(line)[1:]) for line in blocks("sh").splitlines()] == [0] * 7
    exec(blocks("python"), {})
