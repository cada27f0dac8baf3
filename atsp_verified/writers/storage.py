"""The files that we write. Each appears whole or not at all."""

import gzip
import io
import json
import os
import shutil
from pathlib import Path
from typing import IO, cast

from atsp_verified.errors import InputError
from invariants.certificate import Certificate
from invariants.codec import encode
from invariants.files import require_within_limits
from invariants.judge import MalformedError
from invariants.steps.certificate import StepCertificate

PathLike = str | os.PathLike[str]
Destination = PathLike | IO[bytes] | IO[str] | io.IOBase


def suffix(path: PathLike) -> str:
    """What the name says about the format, in lower case and whether it is gzipped or not."""
    _, dot, ending = os.fspath(path).lower().removesuffix(".gz").rpartition(".")
    return dot + ending if dot else ""


def certificate_bytes(certificate: Certificate | StepCertificate) -> bytes:
    """As JSON. Equal certificates give equal bytes."""
    content = json.dumps(encode(certificate), separators=(",", ":")).encode() + b"\n"
    try:
        require_within_limits(content)
    except MalformedError as error:
        raise InputError(f"cannot write what no checker would read: {error}") from None
    return content


def write_certificate(certificate: Certificate | StepCertificate, destination: Destination) -> None:
    """Gzipped if it goes to a path that ends in .gz."""
    if isinstance(destination, str | os.PathLike):
        write_atomically(destination, certificate_bytes(certificate))
    elif callable(getattr(destination, "write", None)):
        _pour(certificate_bytes(certificate), destination)
    else:
        raise InputError(f"expected a path or an open file, found {type(destination).__name__}")


def _pour(content: bytes, stream: IO[bytes] | IO[str] | io.IOBase) -> None:
    """The stream stays open, and its errors are its owner's to handle."""
    if hasattr(stream, "encoding"):  # wrappers of text files need not be a TextIOBase
        cast(IO[str], stream).write(content.decode())
    elif isinstance(stream, io.RawIOBase):  # which may take only a part at a time
        buffered = io.BufferedWriter(stream)
        buffered.write(content)
        buffered.detach()
    else:
        cast(IO[bytes], stream).write(content)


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
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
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
