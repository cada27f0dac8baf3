"""A failing case as a JSON file, and back."""

import dataclasses
import gzip
import json
import re
import zlib
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from atsp_verified.errors import InputError
from atsp_verified.fuzz.registry import TARGETS
from atsp_verified.fuzz.search import Failure
from atsp_verified.writers.storage import PathLike, write_atomically
from invariants.codec import encode

_FORMAT = "atsp-verified-fuzz"
_FRACTION = re.compile("-?[0-9]+(/[1-9][0-9]*)?")


def as_json(failure: Failure) -> dict[str, Any]:
    return {"target": failure.target, "reason": failure.reason, "case": encode(failure.case)}


def save(failure: Failure, path: PathLike) -> None:
    write_atomically(path, json.dumps({"format": _FORMAT} | as_json(failure)).encode() + b"\n")


def load(path: PathLike) -> tuple[str, object]:
    """The target's name and the case. Only its types are checked here."""
    try:
        content = Path(path).read_bytes()
        data = json.loads(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)
        if not isinstance(data, dict) or data.get("format") != _FORMAT:
            raise ValueError("this is not a file that fuzz has saved")
        name = data.get("target")
        if not isinstance(name, str) or name not in TARGETS:
            raise ValueError(f"unknown target {name!r}")
        return name, _typed(data.get("case"), TARGETS[name].case_type, "case")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    except (ValueError, EOFError, RecursionError, zlib.error) as error:
        raise InputError(f"cannot replay {path}: {error}") from None


def _typed(data: Any, shape: Any, place: str) -> Any:
    """Cases are made of dataclasses, tuples, unions, fractions and JSON's own scalars."""
    parts = get_args(shape)
    if get_origin(shape) in (Union, UnionType):
        for part in parts:
            with suppress(ValueError):
                return _typed(data, part, place)
    elif dataclasses.is_dataclass(shape) and isinstance(shape, type):
        fields = get_type_hints(shape)
        needed = {f.name for f in dataclasses.fields(shape) if f.default is dataclasses.MISSING}
        if isinstance(data, dict) and needed <= data.keys() <= fields.keys():
            return shape(**{key: _typed(data[key], fields[key], f"{place}.{key}") for key in data})
    elif get_origin(shape) is tuple and isinstance(data, list):
        parts = parts[:1] * len(data) if parts[-1] is Ellipsis else parts
        if len(parts) == len(data):
            return tuple(_typed(item, parts[i], f"{place}[{i}]") for i, item in enumerate(data))
    elif shape is Fraction and isinstance(data, str) and _FRACTION.fullmatch(data):
        return Fraction(data)
    elif shape in (int, bool, str, NoneType) and type(data) is shape:
        return data
    raise ValueError(f"{place} has the wrong form")
