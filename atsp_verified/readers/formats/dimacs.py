"""DIMACS shortest-path graphs: `p sp VERTICES ARCS`, then `a TAIL HEAD COST` for each arc."""

import re
from collections.abc import Iterator

from atsp_verified.errors import InputError
from atsp_verified.model.instance import Cost, Instance, check_vertex_count, from_arcs
from atsp_verified.readers.basics.decimal_marks import settle_decimal_mark
from atsp_verified.readers.basics.numbers import shown, whole_number
from atsp_verified.readers.basics.source import Input

_PROBLEM_LINE = re.compile(r"(?im)^[^\S\n]*p[^\S\n]+[a-z]+[^\S\n]+\d+[^\S\n]+\d+[^\S\n]*$")


def looks_like_dimacs(text: str) -> bool:
    """Is there a problem line, with nothing but comments above it?"""
    match = _PROBLEM_LINE.search(text, 0, 2**16)
    return match is not None and all(
        line.lstrip()[:1] in "cC#%" for line in text[: match.start()].split("\n")
    )


def read_dimacs(source: Input) -> Instance:
    vertex_count = arc_count = found = 0
    arcs: list[tuple[int, int, Cost]] = []
    if source.decimal or "," in source.text:
        settle_decimal_mark(_statements(source.text), source)
    for number, words in _statements(source.text):
        place = f"line {number}"
        if not vertex_count:
            vertex_count, arc_count = _problem(words, place)
            continue
        if words[0] not in ("a", "A") or len(words) != 4:
            raise InputError(
                f"{place}: expected 'a TAIL HEAD COST', found {shown(' '.join(words))}"
            )
        tail, head = whole_number(words[1], place), whole_number(words[2], place)
        for end in (tail, head):
            if not 1 <= end <= vertex_count:
                raise InputError(
                    f"{place}: expected a vertex from 1 to {vertex_count}, found {end}"
                )
        found += 1
        cost = 0 if tail == head else source.cost(words[3], place)
        if cost is not None:
            arcs.append((tail - 1, head - 1, cost))
    if not vertex_count:
        raise InputError("the line 'p sp VERTICES ARCS' is missing")
    if found != arc_count:
        raise InputError(f"expected {arc_count} arcs, as the 'p' line says, found {found}")
    return from_arcs(arcs, range(1, vertex_count + 1), "DIMACS")


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if words and words[0][0] not in "cC#%":
            yield number, words


def _problem(words: list[str], place: str) -> tuple[int, int]:
    if len(words) != 4 or [word.lower() for word in words[:2]] != ["p", "sp"]:
        raise InputError(f"{place}: expected 'p sp VERTICES ARCS', found {shown(' '.join(words))}")
    vertex_count = whole_number(words[2], place)
    check_vertex_count(vertex_count)
    return vertex_count, whole_number(words[3], place)
