"""One solver on one instance, in a process of its own. Prints CPU times and more, as JSON.

python -m benchmarks.worker SOLVER FILE SETTING

SETTING is JSON: further keywords for our `solve`, or the seconds for another solver.
"""

import json
import resource
import sys
import tempfile
from pathlib import Path
from time import process_time
from typing import Any

import numpy as np

from benchmarks.peers import PEERS

OURS = {"default": False, "once": True}


def measure_ours(file: str, once: bool, keywords: dict[str, Any]) -> dict[str, Any]:
    from scipy.sparse import load_npz

    from atsp_verified import events, solve
    from benchmarks.families import stacker_crane

    costs: Any = load_npz(file) if file.endswith(".npz") else np.load(file)
    solve(stacker_crane(100), exact=False)  # imports and compiled code are not what we time
    solve(stacker_crane(36))
    listener, began = events.Listener(), process_time()
    with events.listening(listener):
        solution = solve(costs, visit_once=once, **keywords)
    seconds, memory = process_time() - began, peak_megabytes()
    with tempfile.TemporaryDirectory() as folder:
        began = process_time()
        solution.save_certificate(path := Path(folder, "proof.json"))
        stages = listener.seconds | {"writing": process_time() - began}
        size = path.stat().st_size
    return {
        "seconds": seconds,
        "megabytes": memory,
        "cost": float(solution.cost),
        "bound": float(solution.best_bound),
        "stages": stages,
        "certificate_megabytes": size / 1e6,
    }


def measure_peer(name: str, file: str, limit: float) -> dict[str, Any]:
    run, matrix = PEERS[name](), np.load(file)
    rows, began = matrix.tolist(), process_time()
    order, bound = run(rows, limit)
    result = {"seconds": process_time() - began, "megabytes": peak_megabytes(), "bound": bound}
    if order is None or sorted(order) != list(range(len(rows))):
        return result | {"failure": "no tour"}
    return result | {"cost": float(matrix[order, np.roll(order, -1)].sum())}


def peak_megabytes() -> float:
    """On Linux, getrusage would include what the parent process held when it started this one."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6  # macOS counts bytes


if __name__ == "__main__":
    solver, file, setting = sys.argv[1:]
    if solver in OURS:
        print(json.dumps(measure_ours(file, OURS[solver], json.loads(setting))))
    else:
        print(json.dumps(measure_peer(solver, file, json.loads(setting))))
