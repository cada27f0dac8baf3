"""Text that several commands print: aligned rows, numbers, and what was read."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import Any

from atsp_verified.errors import option
from atsp_verified.model.instance import Instance
from invariants import Certificate, Verdict
from invariants.problems.statement import statement

_FLOAT_DIGITS = 17
_LONGEST_NAME = 60


def printable(text: str) -> str:
    """Users' text stays text: control characters, and so terminal escapes, are spelled out."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def in_shell_or_python(flag: str, method: str) -> str:
    """Names an output, which is a flag of the command but no keyword of the library."""
    return flag if option(flag.removeprefix("--")) == flag else method


def rows(entries: Iterable[tuple[str, str]]) -> str:
    """Lines that align with those of a verdict."""
    return "\n".join(f"{name:<13}{printable(text)}" for name, text in entries)


def plain_decimal(value: Fraction) -> str:
    """For other programs. Exact if any decimal is; otherwise as near as a float can hold."""
    sides = Decimal(value.numerator), Decimal(value.denominator)
    # No decimal that ends has more digits than this.
    enough = Context(prec=value.numerator.bit_length() + value.denominator.bit_length())
    quotient = enough.divide(*sides)
    if enough.flags[Inexact]:
        quotient = Context(prec=_FLOAT_DIGITS).divide(*sides)
    return f"{quotient:f}"


def brief(verdict: Verdict, certificate: Certificate, longest: int, whole: str) -> Verdict:
    """Without a long list of stops, demands or penalties. `whole` says where to find it."""
    sentence, entries = statement(certificate.instance, certificate.claim.problem)
    if entries and len(verdict.problem) > longest:
        return replace(verdict, problem=f"{sentence} ({whole})")
    return verdict


def input_rows(instance: Instance) -> list[tuple[str, str]]:
    """Enough to see that the input was read as it was meant."""
    first, last = (_name(instance.labels[i]) for i in (0, -1))
    ends = first if instance.vertex_count == 1 else f"{first} ... {last}"
    facts = [
        instance.format if instance.cells is None else f"{instance.format} in {instance.cells}",
        f"{_count(instance.vertex_count, 'vertex', 'vertices')} ({ends})",
        _count(instance.arc_count, "arc", "arcs"),
    ]
    if 0 < instance.missing_arc_count < instance.arc_count:  # a road graph lacks most arcs
        facts.append(_count(instance.missing_arc_count, "missing arc", "missing arcs"))
    return [("input", ", ".join(facts)), *(("note", note) for note in instance.notes)]


def _name(label: object) -> str:
    text = str(label)
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def _count(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def input_json(instance: Instance) -> dict[str, Any]:
    return {
        "format": instance.format,
        "vertices": instance.vertex_count,
        "arcs": instance.arc_count,
        "missing_arcs": instance.missing_arc_count,
        "cells": instance.cells,
        "notes": list(instance.notes),
    } | ({"left_out": list(instance.left_out)} if instance.left_out else {})
