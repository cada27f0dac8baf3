"""Between certificates and JSON. The types in certificate.py are the grammar, read strictly."""

import dataclasses
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial, reduce
from operator import or_
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from invariants.certificate import Certificate, Dual, LpCertificate, WalkProof
from invariants.judge import MalformedError

VERSIONS = (1, 2, 3)
MAX_DIGITS = 4_000
MAX_VERTICES = 1_000_000

ONLY_A_STEP = (
    "this is the certificate of a single step, and proves nothing about a tour; check it with "
    "python -m invariants, or with invariants.verify_step"
)

_BLANK: list[list[int]] = [[], []]
_TOO_LONG = 10**MAX_DIGITS
_DIGITS = f"[1-9][0-9]{{0,{MAX_DIGITS - 1}}}"
_RATIONAL = re.compile(f"0|-?{_DIGITS}(/{_DIGITS})?")

_T = TypeVar("_T")
_Reader = Callable[[Any, int, str], Any]  # of JSON data, the number of vertices and the place


def encode(value: Any, version: int = 2) -> Any:
    """Plain data for `json.dumps`. A certificate keeps the format that it names."""
    if isinstance(value, tuple):
        if set(map(type, value)) <= {int}:
            return list(value)
        # One list serves for all rows without arcs, of which there may be a million.
        blank: list[list[int]] = [[], []]
        return [blank if item == ((), ()) else encode(item, version) for item in value]
    if isinstance(value, LpCertificate) and version >= 3 and not value.has_primal:
        return {"dual": encode(value.dual)}
    if dataclasses.is_dataclass(value):
        version = getattr(value, "version", version)
        # What the format cannot hold is written all the same, so that `decode` refuses it.
        keys = required_keys(type(value), version)
        items = ((f.name, getattr(value, f.name)) for f in dataclasses.fields(value))
        return {key: encode(v, version) for key, v in items if key in keys or v is not None}
    if isinstance(value, Fraction):
        if max(abs(value.numerator), value.denominator) >= _TOO_LONG:
            raise MalformedError(f"a number has more than {MAX_DIGITS} digits")
        return str(value)
    return value


def decode(data: Any) -> Certificate:
    """A certificate in which every field has its type and every vertex exists."""
    if type(data) is not dict or data.get("format") != "atsp-verified":
        raise MalformedError("this is not an atsp-verified certificate")
    if is_step(data):
        raise MalformedError(ONLY_A_STEP)
    if (version := data.get("version")) not in VERSIONS:
        raise MalformedError("unknown format version: this checker reads versions 1 to 3")
    instance = data.get("instance")
    labels = instance.get("labels") if type(instance) is dict else None
    if type(labels) is not list or not 1 <= len(labels) <= MAX_VERTICES:
        raise _expected(f"a list of 1 to {MAX_VERTICES} labels", "certificate.instance.labels")
    return decode_as(Certificate, data, len(labels), version)


def is_step(data: Any) -> bool:
    return type(data) is dict and "step" in data and "claim" not in data


def decode_as(shape: type[_T], data: Any, n: int, version: int = VERSIONS[-1]) -> _T:
    """Read any type that is written like those of certificate.py, on n vertices."""
    key: Any = shape
    value: _T = _reader(key, version)(data, n, "certificate")
    return value


def misnumbered(proof: Any, n: int, place: str) -> str:
    """Why a decoded proof does not fit a graph of n vertices. It is empty if the proof fits.

    The rules rely on the reader for this, which only knows the size of the instance.
    """
    shape: Any = type(proof)
    try:
        _reader(shape, VERSIONS[-1])(encode(proof, VERSIONS[-1]), n, place)
    except MalformedError as error:
        return str(error)
    return ""


def _expected(what: str, place: str) -> MalformedError:
    return MalformedError(f"{place}: expected {what}")


def keys_of(shape: Any, version: int) -> list[str]:
    return [f.name for f in dataclasses.fields(shape) if f.metadata.get("since", 1) <= version]


def required_keys(shape: Any, version: int) -> list[str]:
    """An optional key is left out where its value is None."""
    optional = [f.name for f in dataclasses.fields(shape) if f.metadata.get("optional")]
    return [key for key in keys_of(shape, version) if key not in optional]


def exists(shape: Any, version: int) -> bool:
    """A kind of object is as new as the newest key that it cannot do without."""
    needed = (f.name for f in dataclasses.fields(shape) if f.default is dataclasses.MISSING)
    return set(needed) <= set(keys_of(shape, version))


@cache
def _reader(shape: Any, version: int) -> _Reader:
    """The function that reads values of this type."""
    inner = partial(_reader, version=version)
    origin, parameters = get_origin(shape), get_args(shape)
    if kind := _integer_kind(shape):
        return partial(_integer, kind)
    if shape is Fraction:
        return _rational
    if shape in (str, bool):
        return partial(_plain, shape)
    if origin is Literal:
        return partial(_literal, parameters)
    if origin in (Union, UnionType):
        if NoneType in parameters:
            present = reduce(or_, [option for option in parameters if option is not NoneType])
            return partial(_optional, inner(present))
        options = (option for option in parameters if exists(option, version))
        return partial(_alternative, {option.kind: inner(option) for option in options})
    if origin is tuple:
        if parameters[-1] is not Ellipsis:
            return partial(_record, tuple, [*map(inner, parameters)])
        if kind := _integer_kind(parameters[0]):
            return partial(_integers, kind)
        return partial(_list, inner(parameters[0]))
    fields = {k: inner(v) for k, v in get_type_hints(shape, include_extras=True).items()}
    if dataclasses.is_dataclass(shape):
        for field in dataclasses.fields(shape):
            if growth := field.metadata.get("vertices"):
                fields[field.name] = partial(_with_more_vertices, growth, fields[field.name])
        known = {key: fields[key] for key in keys_of(shape, version)}
        make = _walk_proof if shape is WalkProof else shape
        read = partial(_object, make, known, required_keys(shape, version))
        return partial(_lp, read) if shape is LpCertificate and version >= 3 else read
    return partial(_record, shape._make, [*fields.values()])


def _integer_kind(shape: Any) -> str | None:
    if get_origin(shape) is Annotated:
        return str(get_args(shape)[1])
    return "signed" if shape is int else None


def _integer(kind: str, data: Any, n: int, place: str) -> int:
    if type(data) is not int:  # not isinstance: True is no number
        raise _expected("an integer", place)
    least = 1 if kind == "positive" else 0
    if kind != "signed" and data < least:
        raise _expected(f"an integer of at least {least}", place)
    if kind == "vertex" and data >= n:
        raise _expected(f"a vertex below {n}", place)
    return data


def _integers(kind: str, data: Any, n: int, place: str) -> tuple[int, ...]:
    """As `_list` of `_integer`, but quick enough for the rows of a large matrix."""
    if type(data) is not list or not all(type(item) is int for item in data):
        raise _expected("a list of integers", place)
    if data:
        _integer(kind, min(data), n, place + "[]")
        _integer(kind, max(data), n, place + "[]")
    return tuple(data)


def _rational(data: Any, n: int, place: str) -> Fraction:
    if type(data) is not str or not _RATIONAL.fullmatch(data):
        raise _expected('a rational such as "7" or "-7/2"', place)
    return Fraction(data)


def _plain(shape: type, data: Any, n: int, place: str) -> Any:
    if type(data) is not shape:
        raise _expected(f"a {shape.__name__}", place)
    return data


def _literal(options: tuple[Any, ...], data: Any, n: int, place: str) -> Any:
    if type(data) is not type(options[0]) or data not in options:
        raise _expected(" or ".join(map(repr, options)), place)
    return data


def _optional(read: _Reader, data: Any, n: int, place: str) -> Any:
    return None if data is None else read(data, n, place)


def _with_more_vertices(
    growth: tuple[int, int], read: _Reader, data: Any, n: int, place: str
) -> Any:
    """For a proof about a graph that is built from the instance, and may be larger."""
    times, more = growth
    return read(data, times * n + more, place)


def _alternative(readers: dict[str, _Reader], data: Any, n: int, place: str) -> Any:
    for kind, read in readers.items():
        if type(data) is dict and data.get("kind") == kind:
            return read(data, n, place)
    raise _expected("an object of kind " + " or ".join(readers), place)


def _object(
    make: Any, fields: dict[str, _Reader], required: list[str], data: Any, n: int, place: str
) -> Any:
    given = data if type(data) is dict else {}
    keys = [key for key in fields if key in required or given.get(key) is not None]
    if type(data) is not dict or data.keys() != set(keys):
        raise _expected("an object with exactly the keys " + ", ".join(keys), place)
    return make(**{key: fields[key](data[key], n, f"{place}.{key}") for key in keys})


def _lp(read_whole: _Reader, data: Any, n: int, place: str) -> Any:
    if type(data) is dict and data.keys() == {"dual"}:
        return LpCertificate(0, (), _reader(Dual, 3)(data["dual"], n, f"{place}.dual"))
    return read_whole(data, n, place)


def _walk_proof(**parts: Any) -> WalkProof:
    proof = WalkProof(**parts)
    if proof.derivation is not None and not proof.lp.has_primal:
        raise MalformedError("a proof with a derivation needs the flow_unit and support of its lp")
    return proof


def _record(make: Any, readers: list[_Reader], data: Any, n: int, place: str) -> Any:
    if type(data) is not list or len(data) != len(readers):
        raise _expected(f"a list of {len(readers)} items", place)
    return make([read(data[i], n, f"{place}[{i}]") for i, read in enumerate(readers)])


def _list(read: _Reader, data: Any, n: int, place: str) -> tuple[Any, ...]:
    if type(data) is not list:
        raise _expected("a list", place)
    items: list[Any] = []
    for i, item in enumerate(data):
        repeats = i > 0 and item == data[i - 1] == _BLANK  # it holds no number, so equal is equal
        items.append(items[-1] if repeats else read(item, n, f"{place}[{i}]"))
    return tuple(items)
