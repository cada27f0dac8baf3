"""From text to JSON values, also as people type them and as NumPy prints them."""

import json
import re
from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from typing import Any

from atsp_verified.errors import InputError
from atsp_verified.readers.basics.names import is_coordinate_name
from atsp_verified.readers.basics.numbers import Stored, shown
from atsp_verified.readers.tables.cells import Line, Table

# Strings come first, so that nothing inside one is touched.
_LOOSE_SYNTAX = re.compile(r'("(?:[^"\\\n]|\\.)*"?)|//.*|,(?=\s*[\]}])|\b(None|inf|nan)\b')
_START = re.compile(r'\{\s*(?:["}/]|$)|\[\s*(?:[\[{"\]/]|[-\d.]+\s*,|$)|(?:np\.)?array\(\[')
_PRINTED_ROW = re.compile(r"\[([^\[\]]*)\]")
_PRINTED_ARRAY = re.compile(
    r"\s*(?:(?:np\.)?array\((\[[^()]*\])(?:,\s*dtype=[\w.]+)?\)|(\[[^,]*\]))\s*"
)


def looks_like_json(text: str) -> bool:
    return _START.match(re.sub(r"(?m)^\s*//.*", "", text[:10_000]).lstrip()) is not None


def parse_json(text: str, decimals: type[str] = Stored) -> Any:
    """Decimals stay text. Comments, trailing commas and Python's None are let through."""
    loads = partial(
        json.loads, parse_float=decimals, parse_constant=decimals, object_pairs_hook=_object
    )
    try:
        with suppress(json.JSONDecodeError):
            return loads(text)
        if rows := _printed_rows(text):
            return rows
        if re.match(r"\s*\{.*\}\s*\n\s*\{", text):  # JSON Lines
            with suppress(json.JSONDecodeError):
                return [loads(line) for line in text.split("\n") if line.strip()]
        return loads(_LOOSE_SYNTAX.sub(lambda m: m[1] or ("null" if m[2] else " "), text))
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: bad JSON: {error.msg}"
        ) from None
    except InputError:
        raise
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) is not value:
            raise InputError(f"a JSON object has the key {shown(key)} twice")
    return members


def _printed_rows(text: str) -> list[list[str]] | None:
    """The rows of an array as NumPy's `print` or `repr` shows it."""
    if not (match := _PRINTED_ARRAY.fullmatch(text)):
        return None
    inner = (match[1] or match[2])[1:-1]
    if _PRINTED_ROW.sub("", inner).strip(", \t\n."):
        return None
    if "..." in inner:
        raise InputError("NumPy has left out part of this array; save it with numpy.save")
    rows = (row.replace(",", " ").split() for row in _PRINTED_ROW.findall(inner))
    return [list(map(Stored, row)) for row in rows]


def is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def names_in(value: Any, count: int) -> list[Hashable]:
    """The value if it is a list of `count` names or ids, and else an empty list."""
    usable = isinstance(value, list) and all(isinstance(name, str | int) for name in value)
    if not usable or len(value) != count:
        return []
    return [str(name).strip() if isinstance(name, str) else name for name in value]


def flattened(record: dict[str, Any]) -> dict[str, Any]:
    """Of a point in GeoJSON, or of a place with an object such as {"lat": 1, "lng": 2} inside."""
    inner = [item for value in record.values() if isinstance(value, dict) for item in value.items()]
    flat = dict(inner) | {k: value for k, value in record.items() if not isinstance(value, dict)}
    match record:
        case {"geometry": {"type": "Point", "coordinates": [lon, lat, *_]}}:
            others = (k for k in flat if k not in ("type", "coordinates"))  # the geometry decides
            return {k: flat[k] for k in others if not is_coordinate_name(k)} | {
                "lon": lon,
                "lat": lat,
            }
    return flat


def as_table(value: Any) -> Table:
    """The table in a list of objects, a list of rows, or an object with a list for each column."""
    if isinstance(value, dict):
        columns = [c if isinstance(c, dict) else dict(enumerate(c)) for c in value.values()]
        index = dict.fromkeys(key for column in columns for key in column)
        rows, first = [list(value), *([column.get(i) for column in columns] for i in index)], 0
    elif is_list_of(dict, value):
        keys = list(dict.fromkeys(key for record in value for key in record))
        rows, first = [keys, *([record.get(key) for key in keys] for record in value)], 0
    else:
        rows, first = [row if isinstance(row, list) else [row] for row in value], 1
    lines = (Line(number, list(map(_cell, row))) for number, row in enumerate(rows, first))
    return Table([line for line in lines if any(line.cells)])


def _cell(value: Any) -> str:
    if isinstance(value, list | dict):
        return json.dumps(value)
    if isinstance(value, Stored):
        return value
    return "" if value is None else str(value).encode(errors="backslashreplace").decode().strip()
