"""Reading a certificate file, within limits that are enforced before memory is spent."""

import gzip
import io
import json
import os
import zlib
from typing import Any, BinaryIO

from invariants.certificate import Certificate
from invariants.codec import MAX_DIGITS, decode, is_step
from invariants.judge import MalformedError
from invariants.steps.certificate import decode_step

MAX_BYTES = 256 << 20

Source = str | os.PathLike[str] | bytes | bytearray | memoryview | BinaryIO | io.IOBase

_DIGITS_TO_ZERO = bytes.maketrans(b"123456789", b"000000000")


def load(path: Source) -> Certificate | Any:
    """Read a certificate, gzipped or not. This does not check it.

    Parameters
    ----------
    path
        The path of a file, its content as bytes, or a binary stream, which is left open.

    Returns
    -------
    Certificate
        In the format in which it was stored. Pass it to `verify`. A saved step of
        `atsp_verified.paper` gives a `StepCertificate` instead, which is for `verify_step`.

    Raises
    ------
    MalformedError
        If the file cannot be read, is no certificate, or is past a limit.

    Examples
    --------
    >>> load("examples/lecture.certificate.json").claim.problem.kind
    'visit-all'

    References
    ----------
    docs/certificate.md specifies the format and its limits.
    """
    return load_with_content(path)[0]


def load_with_content(path: Source) -> tuple[Certificate | Any, bytes]:
    """With the unpacked bytes, so that a second checker can judge the very same ones."""
    try:
        content = _content(path)
        return loads(content), content
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise MalformedError(f"cannot read the file: {error}") from None
    except MemoryError:
        raise MalformedError("the file does not fit into memory") from None


def loads(content: bytes) -> Certificate | Any:
    require_within_limits(content)
    try:
        data = json.loads(content.decode("utf-8"), object_pairs_hook=_without_duplicates)
    except ValueError as error:
        raise MalformedError(f"not JSON in UTF-8: {error}") from None
    except RecursionError:
        raise MalformedError("the JSON is nested too deeply") from None
    return decode_step(data) if is_step(data) else decode(data)


def require_within_limits(content: bytes) -> None:
    _require_size(len(content))
    if b"0" * (MAX_DIGITS + 1) in content.translate(_DIGITS_TO_ZERO):
        raise MalformedError(f"a number has more than {MAX_DIGITS} digits")


def _require_size(size: int) -> None:
    if size > MAX_BYTES:
        raise MalformedError(f"the certificate is larger than {MAX_BYTES >> 20} MiB")


def _content(source: Source) -> bytes:
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as file:
            content = _read(file)
    elif isinstance(source, bytes | bytearray | memoryview):
        content = bytes(source)
    else:
        content = _read(source)
    packed = content.startswith(b"\x1f\x8b")
    return _read(gzip.GzipFile(fileobj=io.BytesIO(content))) if packed else content


def _read(stream: Any) -> bytes:
    if not hasattr(stream, "read") or not isinstance(stream.read(0), bytes):
        found = type(stream).__name__
        raise MalformedError(f"expected a path, bytes or a binary stream, found {found}")
    chunks, size = [], 0
    while chunk := stream.read(1 << 20):
        size += len(chunk)
        _require_size(size)
        chunks.append(chunk)
    return b"".join(chunks)


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) != len(pairs):
        raise MalformedError("an object has the same key twice")
    return result
