"""The user's options for reading, and the account of what became of each."""

import codecs
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import Any, SupportsFloat, TypeAlias, TypedDict

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Cost, Instance, ScaledRow, with_notes
from atsp_verified.readers.adjustments.directions import both_ways, transposed
from atsp_verified.readers.adjustments.largest_part import largest_part
from atsp_verified.readers.adjustments.suspicions import suspicions
from atsp_verified.readers.basics.names import stem
from atsp_verified.readers.basics.numbers import (
    coordinate,
    cost_at,
    cost_row,
    is_text,
    listed,
    shown,
)
from atsp_verified.readers.basics.units import OneUnit, measure, without_unit

Marks: TypeAlias = SupportsFloat | str | Iterable[SupportsFloat | str]

_ENDS = ("tail", "head")
_ROWS_ARE_HEADS = {
    **dict.fromkeys([("tail", "row"), ("head", "column")], False),
    **dict.fromkeys([("tail", "column"), ("head", "row")], True),
}


class ReadingOptions(TypedDict, total=False):
    """The keywords of `read`, other than `weight`, which `solve`, `certify` and `check` pass on."""

    format: str | None
    decimal: str | None
    encoding: str | None
    sheet: str | None
    cells: str | None
    tail: str | int | None
    head: str | int | None
    two_way: bool
    no_arc: Marks | None
    largest_part: bool
    places: str | PathLike[str] | None


@dataclass(kw_only=True)
class Reading:
    """The options for one input, what the readers made of them, and the notes that they leave."""

    format: str | None = None
    weight: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    cells: str | None = None
    tail: str | int | None = None
    head: str | int | None = None
    two_way: bool = False
    no_arc: Marks | None = None
    largest_part: bool = False
    beside_commas: bool = False  # another file of the call has decimal commas
    notes: list[str] = field(default_factory=list, init=False)
    settled: dict[str, tuple[object, ...]] = field(default_factory=dict, init=False)
    computed: bool = field(default=False, init=False)  # the costs follow from coordinates
    _units: OneUnit = field(default_factory=OneUnit, init=False)

    def __post_init__(self) -> None:
        marks = () if self.no_arc is None else self.no_arc
        several = isinstance(marks, Iterable) and not isinstance(marks, str)
        self._marks: tuple[Any, ...] = tuple(marks) if several else (marks,)  # type: ignore[arg-type]
        self.no_arc = self._marks or None
        self._marked: dict[Any, bool] = {}

    def settle(self, name: str, *values: object) -> None:
        """Record that an option matters for this input, and the values that say how it is read."""
        known = (*self.settled.get(name, ()), *values, *self._values(name))
        self.settled[name] = tuple(dict.fromkeys(v for v in known if v is not None))

    def _values(self, name: str) -> tuple[object, ...]:
        value = getattr(self, name)
        if name == "no_arc":
            return self._marks
        return () if value is None or value is False else (value,)

    def given(self) -> list[tuple[str, object]]:
        """NetworkX passes weight="weight" unasked, so that one is no choice of the user's."""
        names = ["weight"] * (self.weight != "weight") + list(ReadingOptions.__annotations__)
        names.remove("places")  # a file of its own, which is read last
        return [(name, value) for name in names for value in self._values(name)]

    def note_unused(self, what: str, names: Iterable[object]) -> None:
        if text := listed(names, most=50):
            self.notes.append(f"{what} not used: {text}")

    # Costs

    def names_weight(self, name: str) -> bool:
        """'duration' and 'Durations' are the same choice."""
        return self.weight is not None and stem(name) == stem(self.weight)

    def chosen(self, offered: Sequence[str], usual: str) -> str:
        """Which of several named sets of costs to read."""
        matching = [name for name in offered if stem(name) == stem(self.weight or usual)]
        if not matching and self.weight is not None:
            matching = [name for name in offered if stem(self.weight) in stem(name).split("_")]
            if len(matching) != 1:
                raise InputError(f"{option('weight', self.weight)} is not among {listed(offered)}")
        if not matching and len(offered) > 1:
            raise InputError(
                f"the costs could be {listed(offered)}; choose with {option('weight')}"
            )
        choice = (matching or offered)[0]
        self.settle("weight", choice)
        others = [name for name in offered if name != choice]
        advice = f"; {option('weight')} picks {listed(others)}" if others else ""
        self.notes.append(f"costs from {shown(choice)}{advice}")
        return choice

    @property
    def _mark(self) -> str | None:
        """Some formats fix the decimal mark, whatever the user says."""
        return self.decimal if "decimal" in self.settled else None

    @cached_property
    def _mark_values(self) -> set[object]:
        return {_value(mark, "comma" if "," in str(mark) else None) for mark in self._marks}

    def marks_no_arc(self, cell: object) -> bool:
        if not self._marks or isinstance(cell, bool | list | dict):
            return False
        if (key := (type(cell), str(cell))) not in self._marked:
            self._marked[key] = _value(cell, self._mark) in self._mark_values
        return self._marked[key]

    def cost(self, cell: object, place: str) -> Cost | None:
        """One cost, or None for a missing arc."""
        if self.marks_no_arc(cell):
            self.settle("no_arc")
            return None
        try:
            cost = cost_at(without_unit(cell), place, self._mark)
        except InputError as error:
            raise InputError(f"{error}{_no_arc_advice(cell)}") from None
        if cost and (self._units.unit != "" or measure(cell)):
            self._units.check([cell], lambda _: place, self._mark)
        return cost

    def costs(
        self, cells: Sequence[Any], place: Callable[[int], str], loops: Iterable[int] = ()
    ) -> ScaledRow:
        """A row of costs. `place` names a position, and those in `loops` may hold anything."""
        cells, loops = list(cells), set(loops)
        if self._marks:
            marked = {i for i, cell in enumerate(cells) if self.marks_no_arc(cell)} - loops
            cells = [None if i in marked else cell for i, cell in enumerate(cells)]
            if marked:
                self.settle("no_arc")
        for i in loops:  # a zero of the row's own kind keeps the row quick to read
            cells[i] = "0" if isinstance(cells[i - 1], str) else 0
        try:
            row = cost_row(cells, place, self._mark, _no_arc_advice)
        except InputError:
            if not any(map(measure, cells)):
                raise
            row = cost_row(list(map(without_unit, cells)), place, self._mark, _no_arc_advice)
            self._units.check(cells, place, self._mark)
            return row
        if self._units.unit != "":
            first = next((i for i, cost in enumerate(row.cells) if cost), -1)
            self._units.check(cells[: first + 1], place, self._mark)
        return row

    # Directions

    @property
    def rows_are_heads(self) -> bool | None:
        """What --from or --to say about a matrix, if they are `rows` or `columns`."""
        said = {_ROWS_ARE_HEADS.get((n, stem(str(v)))) for n, v in self.given() if n in _ENDS}
        if said == {True, False}:
            raise InputError(
                f"{option('tail')} and {option('head')} name the same side of the matrix"
            )
        return said.pop() if len(said) == 1 else None

    @property
    def names_ends(self) -> bool:
        """Whether the user has named a column of tails or of heads, and no side of a matrix."""
        return self.rows_are_heads is None and (self.tail, self.head) != (None, None)

    def oriented(self, matrix: Instance, rows_are_heads: bool = False) -> Instance:
        """`matrix` was read with arcs from rows to columns; the user or its layout may differ."""
        if self.rows_are_heads is not None:
            rows_are_heads = self.rows_are_heads
        elif self.tail is not None or self.head is not None:
            return matrix  # `finished` refuses them
        self.settle("tail", "columns" if rows_are_heads else "rows")
        self.settle("head", "rows" if rows_are_heads else "columns")
        if rows_are_heads:
            self.notes.append(
                f"arcs lead from the columns to the rows; {option('tail', 'rows')} turns them round"
            )
        return transposed(matrix) if rows_are_heads else matrix

    # The account

    def finished(self, instance: Instance) -> Instance:
        """The instance with all notes, and one more for each option that no reader needed."""
        if self.two_way and (mirrored := both_ways(instance)) is not instance:
            instance = mirrored
            self.settle("two_way")
        doubts = [] if self.computed else list(suspicions(instance))
        if self.largest_part and (part := largest_part(instance)) is not instance:
            instance = part
            self.settle("largest_part")
        notes = [*self.notes, *self._units.notes, *instance.notes]
        for name, value in self.given():
            if name == "cells" and name not in self.settled:
                raise InputError(f"{option('cells')} needs a table, and this is none")
            if name in _ENDS and name not in self.settled:
                raise InputError(
                    f"{option(name)} takes a column of an edge list, or "
                    "'rows' or 'columns' for a matrix, "
                    f"so {shown(value)} does not fit here; a path's ends are "
                    f"{option('start')} and {option('end')}"
                )
            if name not in self.settled:
                notes.append(f"{option(name, value)} has no effect on this input")
        return replace(instance, notes=(*notes, *doubts), read_with=self.settled)

    def applied_to(self, instance: Instance) -> Instance:
        """An Instance has been read already, so options can only agree with that reading.

        The exception is `largest_part`, which needs nothing but the graph.
        """
        idle = []
        for name, value in self.given():
            keyword, used = option(name, value), instance.read_with.get(name)
            if _spelling(name, value) in [_spelling(name, other) for other in used or ()]:
                continue
            if name == "largest_part" and (part := largest_part(instance)) is not instance:
                instance = replace(part, read_with={**part.read_with, name: (True,)})
                continue
            if _would_change(instance, name, value):
                before = f"with {name}={shown(used[0])}" if used else f"without {name}"
                raise InputError(
                    f"{keyword} comes too late: this Instance was read {before}; "
                    f"pass {keyword} to read(), or pass the file in place of the Instance"
                )
            idle.append(f"{keyword} has no effect on this Instance")
        return with_notes(instance, idle)


def _would_change(instance: Instance, name: str, value: object) -> bool:
    if name == "two_way":
        return both_ways(instance) is not instance
    if name == "no_arc":
        cost, graph = coordinate(value), instance.graph
        return cost is not None and any(cost * graph.denominator in r.costs for r in graph.rows)
    return name in instance.read_with


def _value(cell: object, decimal: str | None) -> object:
    number = coordinate(without_unit(cell), decimal)
    return str(cell).strip().casefold() if number is None else number


def _no_arc_advice(cell: object) -> str:
    if isinstance(cell, bool) or not isinstance(cell, str | int | float):
        return ""
    text = cell if isinstance(cell, str) else shown(cell)
    if len(text) > 20 or not text.isprintable():
        return ""
    advice = f"; if it marks a missing arc, say {option('no_arc', text)}"
    if text.startswith(("-", "−")) and coordinate(
        without_unit(cell), None if "," not in text else "comma"
    ):
        return (
            f"{advice}; if it is a cost, add one amount K to all costs so that none is negative, "
            f"and say {option('visit_once', True)}: the same tour is then the best, and its "
            "cost is too high by K for each of its arcs"
        )
    is_mark = text.startswith("-") or (is_text(text) and not any(map(str.isdigit, text)))
    return advice if is_mark else ""


def _spelling(name: str, value: object) -> object:
    """The same for 'Duration' and 'durations', for 'UTF8' and 'utf-8', and for 0 and '0.0'."""
    if name == "no_arc":
        return _value(value, None)
    if name == "encoding":
        with suppress(LookupError, ValueError):
            return codecs.lookup(str(value)).name
    return stem(str(value))
