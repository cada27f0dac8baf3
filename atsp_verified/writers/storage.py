"""The files that we write. Each appears whole or not at all."""

import gzip
import json
import os
import secrets
import shutil
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from atsp_verified.errors import InputError
from atsp_verified.writers.text import plain_decimal
from invariants.certificate import Certificate
from invariants.codec import encode
from invariants.files import require_within_limits
from invariants.judge import MalformedError

PathLike = str | os.PathLike[str]


def write_certificate(certificate: Certificate, path: PathLike) -> None:
    """As JSON, gzipped if the name ends in .gz. Equal certificates give equal bytes."""
    content = json.dumps(encode(certificate), separators=(",", ":")).encode() + b"\n"
    try:
        require_within_limits(content)
    except MalformedError as error:
        raise InputError(f"cannot write {path}, as no checker would read it: {error}") from None
    write_atomically(path, content)


def write_tour(walk: Sequence[int], labels: Sequence[str], closed: bool, path: PathLike) -> None:
    """In TSPLIB's format, which counts from 1 and leaves the return to the start unsaid."""
    n = len(labels)
    numbers = [str(position + 1) for position in range(n)]
    if set(labels) == set(numbers):
        numbers = list(labels)
    stops = walk[:-1] if closed and len(walk) > 1 else walk
    lines = ["NAME : tour", "TYPE : TOUR"]
    if not closed:
        lines.append("COMMENT : a path; it does not return to its start")
    if len(stops) != n:
        lines.append(f"COMMENT : a walk of {len(stops)} stops on {n} vertices")
    lines += [f"DIMENSION : {n}", "TOUR_SECTION", *(numbers[v] for v in stops), "-1", "EOF", ""]
    write_atomically(path, "\n".join(lines).encode())


def write_routes(
    served: Sequence[Sequence[int]], customers: Sequence[int], cost: Fraction, path: PathLike
) -> None:
    """In CVRPLIB's format, which counts the customers from 1 and leaves the depot unsaid."""
    number = {v: str(i) for i, v in enumerate(customers, start=1)}
    lines = [
        f"Route #{i}: {' '.join(number[v] for v in route)}" for i, route in enumerate(served, 1)
    ]
    write_atomically(path, "\n".join([*lines, f"Cost {plain_decimal(cost)}", ""]).encode())


def write_atomically(path: PathLike, content: bytes) -> None:
    """Gzipped if the name ends in .gz."""
    if os.fspath(path).lower().endswith(".gz"):
        content = gzip.compress(content, compresslevel=6, mtime=0)
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or device must stay one
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
