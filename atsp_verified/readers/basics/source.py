"""From a path or a stream to bytes, and from bytes to text."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePath
from typing import IO, Any, cast

from atsp_verified.errors import InputError, option
from atsp_verified.readers.basics.options import Reading
from atsp_verified.readers.basics.other_formats import refuse_other_bytes

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

MAX_BYTES = 512 * 2**20  # before and after unpacking

_BYTE_ORDER_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_FENCE = re.compile(r"(?m)^```\w* *$")  # around data that was copied out of Markdown


@dataclass
class Input(Reading):
    """The reading of a file."""

    data: bytes
    name: PurePath  # in lower case, without .gz
    decoded: bool = False  # an open text file has chosen its encoding already
    _text: str | None = None

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\3\4")

    @property
    def text(self) -> str:
        """The content, with every line ending in a line feed."""
        if self._text is None:
            text = self._decode().lstrip("\ufeff").rstrip("\x1a\0")
            if "\0" in text:
                line = text.count("\n", 0, text.index("\0")) + 1
                raise InputError(f"line {line} holds a zero byte, so this is not a text file")
            if "\r" in text:
                text = text.replace("\r\n", "\n").replace("\r", "\n")
            self._text = _FENCE.sub("", text) if "```" in text else text
        return self._text

    def _decode(self) -> str:
        if self.decoded:
            return self.data.decode()
        encoding = self.encoding or _marked_encoding(self.data)
        try:
            text = self.data.decode(encoding or "utf-8")
            if encoding or not text.isascii():
                self.settle("encoding", encoding or "utf-8")
            return text
        except UnicodeDecodeError as error:
            if encoding:
                raise InputError(
                    f"byte {error.start + 1:,} is not valid {encoding}; "
                    f"name the right encoding with {option('encoding')}"
                ) from None
        except (LookupError, ValueError):
            raise InputError(f"{encoding!r} is not a known text encoding") from None
        return self._decode_legacy()

    def _decode_legacy(self) -> str:
        self.settle("encoding", "cp1252")
        text = self.data.decode(errors="surrogateescape")
        strays = _STRAY_BYTE.findall(text)
        valid = len(text) - len(text.encode("ascii", errors="ignore")) - len(strays)
        if valid < len(strays):
            self.notes.append(
                f"not UTF-8, so read as Windows-1252; {option('encoding')} names another"
            )
            return _windows_text(self.data)
        # A UTF-8 file that was added to in another editor: keep the names that are right.
        line = text.count("\n", 0, text.index(strays[0])) + 1
        self.notes.append(f"bytes that are not UTF-8, first in line {line}, read as Windows-1252")
        return _STRAY_BYTE.sub(lambda m: _windows_text(m[0].encode(errors="surrogateescape")), text)


def _windows_text(data: bytes) -> str:
    # Five bytes mean nothing in cp1252; escaping them keeps different names different.
    return data.decode("cp1252", errors="backslashreplace")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if declared := re.match(rb"""<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""", data):
        return declared[1].decode()
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and 8 * max(even, odd) > len(data[:400]):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


@contextmanager
def opened(source: Source, **choices: Any) -> Iterator[Input]:
    """Load `source`, and put its name in front of any InputError that reading it raises."""
    name = _name(source)
    try:
        content = _load(source)
        if isinstance(content, str):
            content = content.encode(errors="backslashreplace")
            choices["decoded"] = True
        refuse_other_bytes(data := _unpacked(content))
        yield Input(data, PurePath(name.lower().removesuffix(".gz")), **choices)
    except InputError as error:
        raise type(error)(f"{name if name.isprintable() else ascii(name)}: {error}") from None


def _name(source: Source) -> str:
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fsdecode(source)
    if not hasattr(source, "read"):
        raise InputError(f"expected a path or an open file, found {type(source).__name__}")
    name = getattr(source, "name", None)
    return name if isinstance(name, str) else "input"


def _load(source: Source) -> bytes | str:
    try:
        if source == "-":
            if sys.stdin is None:
                raise InputError("it is closed")
            return _within_limit(getattr(sys.stdin, "buffer", sys.stdin))
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                return _within_limit(file)
        return _within_limit(source)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def _unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as file:
            return cast(bytes, _within_limit(file))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from None


def _within_limit(file: Any) -> bytes | str:
    """All that `file` holds, as bytes or as str, whichever it gives."""
    chunks = []
    size = 0
    while chunk := file.read(2**22):
        size += len(chunk)
        if size > MAX_BYTES:
            raise InputError(f"larger than the limit of {MAX_BYTES // 2**20} MiB, unpacked")
        chunks.append(chunk)
    return chunks[0][:0].join(chunks) if chunks else b""
