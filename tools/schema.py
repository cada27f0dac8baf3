"""python -m tools.schema: write invariants/certificate.schema.json from the types of a certificate.

Those types are the checker's grammar too, and a test holds the two readings together.
"""

import dataclasses
import json
from fractions import Fraction
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin, get_type_hints

from invariants import codec
from invariants.certificate import Certificate, LpCertificate, WalkProof
from invariants.steps.certificate import StepCertificate

FILE = Path(codec.__file__).with_name("certificate.schema.json")

Schema = dict[str, Any]

_ABOUT = (
    "The shape of a certificate of atsp-verified, for an answer or for a single step. "
    "docs/certificate.md says what each key means. A file that fits has not been checked. The "
    "checker also demands that each vertex exists, that no integer has a point or an exponent, "
    "that no key is repeated, and that the file keeps its limits on size."
)
_LEAVES: dict[str, Schema] = {
    "natural": {"type": "integer", "minimum": 0},
    "positive": {"type": "integer", "minimum": 1},
    "vertex": {"description": "A position in the labels.", "type": "integer", "minimum": 0},
    "rational": {"type": "string", "pattern": "^(0|-?[1-9][0-9]*(/[1-9][0-9]*)?)$"},
}
_PLAIN = {int: "integer", str: "string", bool: "boolean", NoneType: "null"}


def schema() -> Schema:
    definitions = _Definitions()
    cases = [
        _when("version", version, definitions.of(Certificate, version))
        for version in reversed(codec.VERSIONS)
    ]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "atsp-verified certificate",
        "description": _ABOUT,
        "if": {"required": ["step"]},
        "then": definitions.of(StepCertificate, 3),
        "else": _one_of("version", list(codec.VERSIONS), cases),
        "$defs": definitions.named,
    }


class _Definitions:
    """A type keeps its name in the newest format. Where an older one differs, it gets a suffix."""

    def __init__(self) -> None:
        self.named = dict(_LEAVES)

    def of(self, shape: Any, version: int) -> Schema:
        origin, parameters = get_origin(shape), get_args(shape)
        if origin is Annotated or shape is Fraction:
            return _reference(parameters[1] if parameters else "rational")
        if shape in _PLAIN:
            return {"type": _PLAIN[shape]}
        if origin is Literal:
            return {"enum": list(parameters)}
        if origin in (Union, UnionType):
            return self._union(parameters, version)
        if origin is tuple and parameters[-1] is Ellipsis:
            return {"type": "array", "items": self.of(parameters[0], version)}
        if origin is tuple:
            return _record([self.of(item, version) for item in parameters])
        hints = get_type_hints(shape, include_extras=True)
        if dataclasses.is_dataclass(shape):
            return self._define(shape, self._object(shape, hints, version), version)
        items = [{"title": key} | self.of(hint, version) for key, hint in hints.items()]
        return self._define(shape, _record(items), version)

    def _union(self, options: tuple[Any, ...], version: int) -> Schema:
        if NoneType in options:
            present = tuple(option for option in options if option is not NoneType)
            inner = self._union(present, version) if present[1:] else self.of(present[0], version)
            return {"if": {"type": "null"}, "else": inner}
        known = [option for option in options if codec.exists(option, version)]
        cases = [_when("kind", option.kind, self.of(option, version)) for option in known]
        return _one_of("kind", [option.kind for option in known], cases)

    def _object(self, shape: Any, hints: dict[str, Any], version: int) -> Schema:
        required = codec.required_keys(shape, version)
        keys = {key: self.of(hints[key], version) for key in codec.keys_of(shape, version)}
        # An optional key is left out rather than null.
        keys = {key: value if key in required else value["else"] for key, value in keys.items()}
        result: Schema = {"type": "object", "properties": keys, "required": required}
        primal = ["flow_unit", "support"]
        if shape is LpCertificate and version >= 3:
            result |= {"required": ["dual"], "dependentRequired": dict.fromkeys(primal, primal)}
        if shape is WalkProof and version >= 3:
            result["if"] = {"properties": {"derivation": {"type": "null"}}}
            result["else"] = {"properties": {"lp": {"required": primal}}}
        return result | {"additionalProperties": False}

    def _define(self, shape: Any, body: Schema, version: int) -> Schema:
        names = [shape.__name__, *(f"{shape.__name__}-{v}" for v in reversed(codec.VERSIONS))]
        known = [name for name in names if self.named.get(name) == body]
        name = (
            known[0] if known else f"{names[0]}-{version}" if names[0] in self.named else names[0]
        )
        self.named[name] = body
        return _reference(name)


def _reference(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _record(items: list[Schema]) -> Schema:
    return {"type": "array", "prefixItems": items, "minItems": len(items), "items": False}


def _when(key: str, value: object, then: Schema) -> Schema:
    return {"if": {"properties": {key: {"const": value}}, "required": [key]}, "then": then}


def _one_of(key: str, values: list[Any], cases: list[Schema]) -> Schema:
    """Unlike with oneOf, a validator then reports the fault in the case that was meant."""
    tag = {"properties": {key: {"enum": values}}, "required": [key]}
    return {"type": "object", **tag, "allOf": cases}


def text() -> str:
    """What fits on one line stays on it."""
    return _lines(schema(), 0) + "\n"


def _lines(value: Any, depth: int) -> str:
    flat, indent = json.dumps(value), "  " * (depth + 1)
    if len(flat) <= 100 or not isinstance(value, dict | list):
        return flat
    if isinstance(value, list):
        items, brackets = [_lines(item, depth + 1) for item in value], "[]"
    else:
        items, brackets = [f'"{k}": {_lines(v, depth + 1)}' for k, v in value.items()], "{}"
    body = ",\n".join(indent + item for item in items)
    return f"{brackets[0]}\n{body}\n{indent[2:]}{brackets[1]}"


if __name__ == "__main__":
    FILE.write_text(text(), "utf-8")
