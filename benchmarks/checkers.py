"""python -m benchmarks.checkers: the CPU time of both checkers on the solver's certificates.

Each runs as a program of its own on the same plain JSON file, so its time includes starting and
parsing. Lean skips the derivation and the LP's primal, so Python is also timed without the former.
"""

import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import click

from atsp_verified import solve
from atsp_verified.commands.lean import find_program
from atsp_verified.graphs.digraph import Digraph
from atsp_verified.rounding import round_lp
from atsp_verified.rounding.constants import DEFAULT
from benchmarks.cases import Case, data_option, family_cases, is_chosen, public_cases
from invariants.certificate import (
    Certificate,
    Claim,
    Dual,
    Graph,
    LpCertificate,
    Row,
    SupportArc,
    VisitAll,
    WalkProof,
    WeightedSet,
)
from invariants.codec import encode

PYTHON = [sys.executable, "-S", "-m", "invariants"]
DEPTH = 2_000


@click.command(context_settings={"show_default": True})
@data_option
@click.option("--sizes", default="1000", help="Of the generated instances; '' for none.")
@click.option("--only", default="*", help="Patterns for instance names, with commas between.")
@click.option("--repeats", default=3, help="The least of so many times is shown.")
def main(data: Path | None, sizes: str, only: str, repeats: int) -> None:
    """Print a table of CPU seconds."""
    lean = [find_program()]
    cases = [*public_cases(data)] if data else []
    cases += family_cases([int(n) for n in sizes.split(",") if n])
    makers: dict[str, Callable[[], Certificate]] = {c.name: partial(_solved, c) for c in cases}
    makers[f"nested-{DEPTH}"] = _nested_road
    makers |= _further_problems(data) if data else {}
    print("| Instance | kB | Python | Python, no derivation | Lean |\n|---|---|---|---|---|")
    for name, make in makers.items():
        if is_chosen(name, only):
            certificate = make()
            whole, bare = _plain_json(certificate), _without_derivation(certificate)
            runs = [(PYTHON, whole), (PYTHON, _plain_json(bare)) if bare else None, (lean, whole)]
            times = [
                f"{min(_seconds(*run) for _ in range(repeats)):.3f}" if run else "-" for run in runs
            ]
            print("|", " | ".join([name, f"{len(whole) / 1000:,.0f}", *times]), "|", flush=True)


def _solved(case: Case) -> Certificate:
    return solve(case.build()).certificate


def _further_problems(data: Path) -> dict[str, Callable[[], Certificate]]:
    rome, routing = data / "roads" / "rome99.gr", data / "routing" / "X-n101-k25.vrp"
    stops = [str(v) for v in range(3, 3001, 3)]
    penalties = {str(v): 7919 * v % 4000 for v in range(11, 3301, 11)}
    return {
        "rome99-stops": lambda: solve(rome, stops=stops).certificate,
        "rome99-prizes": lambda: solve(rome, start="1", penalties=penalties).certificate,
        "X-n101-k25": lambda: solve(routing).certificate,
    }


def _nested_road() -> Certificate:
    """A two-way road whose dual weighs each initial stretch. Our LP need not find this dual."""
    n = DEPTH + 2
    heads = [tuple(v for v in (u - 1, u + 1) if 0 <= v < n) for u in range(n)]
    rows = (Row(row, tuple(1 if min(u, v) else 2 for v in row)) for u, row in enumerate(heads))
    graph = Graph(tuple(map(str, range(n))), 1, tuple(rows), None)
    stretches = tuple(WeightedSet(0, stop, 1) for stop in range(n - 1, 1, -1))
    dual = Dual(1, (0,) * n, (2,) + (0,) * (n - 1), tuple(range(n)), stretches)
    lp = LpCertificate(1, tuple(SupportArc(u, v, 1) for u in range(n) for v in heads[u]), dual)
    walk, derivation, ratio = round_lp(Digraph.of(graph), 1, lp, None, DEFAULT)
    bound = Fraction(2 * n)
    claim = Claim(VisitAll(None, False), derivation.rounded_cost, bound, ratio, bound)
    return Certificate(claim=claim, instance=graph, proof=WalkProof(lp, derivation, tuple(walk)))


def _without_derivation(certificate: Certificate) -> Certificate | None:
    if not isinstance(certificate.proof, WalkProof):
        return None
    claim = replace(certificate.claim, ratio=None)
    return replace(certificate, claim=claim, proof=replace(certificate.proof, derivation=None))


def _plain_json(certificate: Certificate) -> bytes:
    return json.dumps(encode(certificate), separators=(",", ":")).encode()


def _seconds(checker: list[str], content: bytes) -> float:
    """Of CPU, for a run that accepts."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "proof.json")
        file.write_bytes(content)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        root = Path(__file__).parents[1]
        subprocess.run([*checker, file], check=True, stdout=subprocess.DEVNULL, cwd=root)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    main()
