"""Measurements as Markdown tables."""

from collections.abc import Iterable, Sequence
from typing import Any

Result = dict[str, Any]

STAGES = ("LP", "rounding", "improvement", "branch and cut", "check", "writing")
_COLUMNS = (
    "instance",
    "solver",
    "CPU s",
    "command s",
    "MB",
    "cost",
    "bound",
    *STAGES,
    "certificate MB",
)
_TOTALS = (
    "solver",
    "tours",
    "total s",
    "s on rbg",
    "s on others",
    "whole commands s",
    "proved",
    "optimal",
    "worst excess",
)


def row(cells: Iterable[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def header(columns: Sequence[str] = _COLUMNS) -> str:
    return row(columns) + "\n" + "|---" * len(columns) + "|"


def result_row(result: Result) -> str:
    def number(value: float | None, places: int) -> str:
        return "" if value is None else f"{value:.{places}f}"

    stages = result.get("stages", {})
    return row(
        [
            result["instance"],
            result["solver"],
            number(result.get("seconds"), 2),
            number(result.get("command_seconds"), 2),
            number(result.get("megabytes"), 0),
            result.get("failure") or number(result["cost"], 0),
            number(result.get("bound"), 1),
            *(number(stages.get(stage), 2) for stage in STAGES),
            number(result.get("certificate_megabytes"), 2),
        ]
    )


def totals(results: Sequence[Result]) -> str:
    """Each solver over the TSPLIB files, and the checker's share of our time."""
    tsplib = [result for result in results if result["group"] == "tsplib"]
    solvers = dict.fromkeys(result["solver"] for result in tsplib)
    rows = [_total_row(name, [r for r in tsplib if r["solver"] == name]) for name in solvers]
    lines = [header(_TOTALS), *rows, ""] if rows else []
    if ours := [result for result in results if "stages" in result]:
        checking = sum(result["stages"]["check"] for result in ours)
        solving = sum(result["seconds"] for result in ours) - checking
        lines.append(
            f"Checking {checking:.1f} s, solving {solving:.1f} s: {checking / solving:.2f}"
        )
    return "\n".join(lines)


def _total_row(solver: str, results: Sequence[Result]) -> str:
    """The rbg files are timed apart, because they dominate most solvers' totals."""
    total = sum(result.get("seconds", 0) for result in results)
    rbg = sum(r.get("seconds", 0) for r in results if r["instance"].startswith("rbg"))
    solved = [result for result in results if "cost" in result]
    excess = [result["cost"] / result["optimum"] - 1 for result in solved if result["optimum"]]
    quality = [f"{excess.count(0)} of {len(excess)}", f"{max(excess):.2%}"] if excess else ["", ""]
    times = (f"{seconds:.1f}" for seconds in (total, rbg, total - rbg))
    commands = sum(result.get("command_seconds", 0) for result in results)
    proved = sum(result["bound"] == result["cost"] for result in solved)
    return row(
        [
            solver,
            f"{len(solved)} of {len(results)}",
            *times,
            f"{commands:.1f}" if commands else "",
            proved,
            *quality,
        ]
    )
