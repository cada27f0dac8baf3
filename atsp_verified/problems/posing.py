"""From a caller's keywords to the problem that a claim names. `solve` and `check` share this."""

from collections.abc import Hashable, Iterable, Set
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, Literal, Protocol, SupportsFloat, TypeAlias, TypeGuard, runtime_checkable

from atsp_verified.errors import InfeasibleError, InputError, option
from atsp_verified.model.instance import MAX_COST_DIGITS, Instance
from atsp_verified.readers import Vertices, exact_number, shown
from invariants.certificate import (
    Amount,
    Ends,
    OpenPath,
    PrizeCollecting,
    Problem,
    Routing,
    VisitAll,
    VisitStops,
)
from invariants.verdict import exact

Number: TypeAlias = SupportsFloat | str  # such as 3, 0.1, Fraction(1, 3), Decimal("2.5") or "2.5"

_TOO_LONG = 10**MAX_COST_DIGITS


@runtime_checkable
class Labelled(Protocol):
    """A mapping or a pandas Series, from labels to numbers."""

    def items(self) -> Iterable[tuple[Hashable, Number]]: ...


PerVertex: TypeAlias = Labelled | Iterable[SupportsFloat]


@dataclass(frozen=True)
class Request:
    """What the caller said about the problem. None means that nothing was said."""

    instance: Instance
    start: Hashable | None = None
    end: Hashable | None = None
    visit_once: bool = False
    _: KW_ONLY
    open: bool = False
    stops: Iterable[Hashable] | None = None
    penalties: PerVertex | None = None
    demands: PerVertex | None = None
    capacity: Number | None = None
    depot: Hashable | None = None

    def posed(self) -> tuple[Problem, int]:
        """The problem to solve, and the vertex at which its answer begins."""
        kind = self._kind()
        if kind == "routing":
            routing = self._routing()
            return routing, routing.depot
        if self._has_free_end:
            return self._open_path(), 0
        first, ends = self._ends()
        if kind == "prizes":
            if first is None:
                raise InputError("penalties need a start: the root, which the tour always visits")
            return self._prizes(first, ends), first
        if kind == "stops":
            return self._stops(first, ends)
        first = self.instance.start if first is None else first
        return VisitAll(ends, bool(self.visit_once)), first or 0

    def expected(self) -> Problem | None:
        """What a certificate must be about: all that `posed` gives, or anything if nothing is said.

        No part is taken from the claim, which could otherwise choose an easier question.
        """
        flagged = self.visit_once or self.open
        silent = self._kind() is None and not flagged and self._ends()[0] is None
        return None if silent else self.posed()[0]

    @cached_property
    def _vertices(self) -> Vertices:
        return Vertices(self.instance)

    @property
    def _has_free_end(self) -> bool:
        return bool(self.open) and (self.start is None or self.end is None)

    def _kind(self) -> str | None:
        """Which of the further problems is meant. They do not combine."""
        keywords = ("stops", "penalties", "demands", "capacity", "depot")
        kinds = {
            {"stops": "stops", "penalties": "prizes"}.get(name, "routing"): option(name)
            for name in keywords
            if getattr(self, name) is not None
        }
        if self.instance.capacity is not None:
            kinds["routing"] = "the input's capacity"
        names = list(kinds.values())
        if self.visit_once and "routing" not in kinds:
            names.append(option("visit_once", True))
        if len(names) > 1:
            raise InputError(
                f"{names[0]} and {names[1]} cannot be combined: they belong to different problems"
            )
        if self.open and kinds.keys() - {"stops"}:
            raise InputError(
                f"{option('open', True)} and {names[0]} cannot be combined: in that problem, "
                "a walk returns to where it began"
            )
        return next(iter(kinds), None)

    def _ends(self) -> tuple[int | None, Ends | None]:
        """Where the walk begins, and both ends if it is a path."""
        if self.start is None:
            if self.end is not None:
                raise InputError(
                    f"an end needs a start; to leave the start free, say {option('open', True)}"
                )
            return None, None
        first = self._vertices.find(self.start, "start")
        last = first if self.end is None else self._vertices.find(self.end, "end")
        return first, None if first == last else Ends(first, last)

    def _open_path(self) -> OpenPath:
        start, end = (
            None if label is None else self._vertices.find(label, role)
            for label, role in ((self.start, "start"), (self.end, "end"))
        )
        stops = None if self.stops is None else tuple(sorted(set(self._all_stops(start, end))))
        return OpenPath(start, end, bool(self.visit_once), stops)

    def _stops(self, first: int | None, ends: Ends | None) -> tuple[VisitStops, int]:
        listed = self._all_stops(first, ends and ends.end)
        return VisitStops(tuple(sorted(set(listed))), ends), listed[0]

    def _all_stops(self, start: int | None, end: int | None) -> list[int]:
        if isinstance(self.stops, str | bytes) or not _is_iterable(self.stops):
            raise InputError(f"stops: expected a list of labels, found {shown(self.stops)}")
        listed = [self._vertices.find(label, "stops") for label in self.stops]
        if isinstance(self.stops, Set):  # its order may change from run to run
            listed.sort()
        listed = [v for v in (start, *listed, end) if v is not None]
        if not listed:
            raise InputError("stops: the list is empty")
        return listed

    def _prizes(self, root: int, ends: Ends | None) -> PrizeCollecting:
        if ends is not None:
            raise InputError(
                "penalties and an end cannot be combined: the tour returns to its root"
            )
        penalties = self._per_vertex(self.penalties, "penalties")
        positive = {v: penalty for v, penalty in penalties.items() if penalty and v != root}
        denominator = self._denominator(positive.values(), "penalties")
        return PrizeCollecting(root, denominator, _amounts(positive, denominator))

    def _routing(self) -> Routing:
        """Keywords take the place of what a routing file says."""
        instance, depot = self.instance, self._depot()
        given = instance.demands if self.demands is None else self.demands
        capacity = instance.capacity if self.capacity is None else self.capacity
        if given is None or capacity is None:
            missing = "demands" if given is None else "capacity"
            raise InputError(f"routing needs demands and a capacity, but found no {missing}")
        demands, capacity = self._per_vertex(given, "demands"), exact_number(capacity, "capacity")
        if demands.pop(depot, 0):
            raise InputError(f"demands: the depot, {shown(instance.labels[depot])}, has a demand")
        for v, demand in demands.items():
            if demand > capacity:
                raise InfeasibleError(
                    f"no route can serve customer {shown(instance.labels[v])}: its demand, "
                    f"{exact(demand)}, is above the capacity, {exact(capacity)}"
                )
        if not capacity:
            raise InputError("capacity: expected a positive number, found 0")
        unit = self._denominator([capacity, *demands.values()], "demands and capacity")
        once: Literal[True] | None = True if self.visit_once else None
        return Routing(depot, unit, int(capacity * unit), _amounts(demands, unit), once)

    def _depot(self) -> int:
        depot = self.instance.depot
        if self.depot is not None:
            depot = self._vertices.find(self.depot, "depot")
        first, ends = self._ends()
        if ends is not None or (None not in (first, depot) and first != depot):
            raise InputError(
                "routes start and end at the depot, so no other start or end is possible"
            )
        for vertex in (depot, first, self.instance.start):
            if vertex is not None:
                return vertex
        raise InputError(
            f"the depot is by default the input's first vertex, which "
            f"{option('largest_part', True)} has left out; name another with {option('depot')}"
        )

    def _per_vertex(self, given: PerVertex | None, role: str) -> dict[int, Fraction]:
        """From a mapping of labels to numbers, or from one number for each vertex."""
        labels = self.instance.labels
        if isinstance(given, Labelled):
            entries = [(self._vertices.find(label, role), value) for label, value in given.items()]
        elif isinstance(given, str | bytes | Set) or not _is_iterable(given):
            raise InputError(
                f"{role}: expected a mapping of labels to numbers, or a number for each vertex, "
                f"found {shown(given)}"
            )
        elif len(entries := list(enumerate(given))) != len(labels):
            raise InputError(
                f"{role}: expected {len(labels)} numbers, one for each vertex, found {len(entries)}"
            )
        numbers: dict[int, Fraction] = {}
        for v, value in entries:
            if v in numbers:
                raise InputError(f"{role}: {shown(labels[v])} is listed twice")
            numbers[v] = exact_number(value, f"{role}, at {shown(labels[v])}")
        return numbers

    def _denominator(self, numbers: Iterable[Fraction], role: str) -> int:
        """The least common one. Over it, the numbers must fit into a certificate."""
        common, largest = 1, Fraction(1)
        for number in numbers:
            common, largest = lcm(common, number.denominator), max(largest, number)
            if largest * common >= _TOO_LONG:
                raise InputError(f"{role}: these need more than {MAX_COST_DIGITS:,} digits")
        return common


def _is_iterable(value: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def _amounts(numbers: dict[int, Fraction], denominator: int) -> tuple[Amount, ...]:
    return tuple(Amount(v, int(numbers[v] * denominator)) for v in sorted(numbers))
