"""The CPU time of the whole command, from the start of Python to its end."""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent.parent


def write_tsplib(table: Any, path: Path) -> Path:
    head = f"TYPE: ATSP\nDIMENSION: {len(table)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
    rows = "\n".join(" ".join(map(str, row)) for row in table.tolist())
    path.write_text(f"{head}EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{rows}\nEOF\n")
    return path


def measure_command(file: Path, flags: list[str], checkout: Path = HERE) -> dict[str, Any]:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    printed = subprocess.run(
        [sys.executable, "-m", "atsp_verified", "solve", file, "--json", *flags],
        cwd=checkout,
        env=os.environ | {"PYTHONPATH": str(checkout)},
        stdout=subprocess.PIPE,
        check=True,
    ).stdout
    return {"seconds": used() - before, "proved": json.loads(printed)["optimal"]}
