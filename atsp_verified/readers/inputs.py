"""The one place where an instance and all that goes with it are read, with the caller's options."""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from atsp_verified.errors import InputError, option
from atsp_verified.model.instance import Instance, with_notes
from atsp_verified.readers.basics.numbers import number_at
from atsp_verified.readers.lists.amounts import read_amounts
from atsp_verified.readers.lists.routes import GivenRoutes, read_routes, route_positions
from atsp_verified.readers.lists.stop_lists import read_stops
from atsp_verified.readers.lists.tours import read_tour, tour_positions
from atsp_verified.readers.lists.vertices import Vertices
from atsp_verified.readers.objects import as_instance


class TypedStops(NamedTuple):
    """Stops as the command line has them: texts such as "A,B", and perhaps a file."""

    texts: Sequence[str]
    file: str | os.PathLike[str] | None


class Inputs:
    """An instance, with its stops, penalties, demands and capacity as values and no longer files.

    `answer` is a tour or routes. It is read on demand, since its meaning depends on the problem.
    """

    def __init__(
        self,
        source: object,
        *,
        stops: Any = None,
        penalties: Any = None,
        demands: Any = None,
        capacity: Any = None,
        answer: Any = None,
        **reading: Any,
    ) -> None:
        stops = TypedStops((), stops) if isinstance(stops, os.PathLike) else stops
        given = (stops.file if isinstance(stops, TypedStops) else None, penalties, demands, answer)
        shared = ["decimal", "encoding"] if any(map(_is_path, given)) else []
        shared += ["decimal"] if isinstance(capacity, str) else []
        self._instance = instance = as_instance(source, shared, **reading)
        self._answer = answer
        self._notes: list[str] = []
        decimal, self._encoding = reading.get("decimal"), reading.get("encoding")

        # An Instance was read by an earlier call, whose mark this one may have meant too.
        commas = isinstance(source, Instance) and "comma" in source.read_with.get("decimal", ())
        choices: dict[str, Any] = {
            "decimal": decimal,
            "encoding": self._encoding,
            "beside_commas": commas,
        }

        def amounts(given: Any, what: str) -> Any:
            if not _is_path(given):
                return given
            return read_amounts(given, instance, what, notes=self._notes, **choices)

        if isinstance(stops, TypedStops):
            stops = read_stops(instance, *stops, self._encoding, self._notes)
        self.stops: Iterable[Hashable] | None = stops
        self.penalties, self.demands = amounts(penalties, "penalty"), amounts(demands, "demand")
        is_text = isinstance(capacity, str)
        self.capacity = number_at(capacity, option("capacity"), decimal) if is_text else capacity

    @property
    def instance(self) -> Instance:
        """With the notes on all that has been read so far."""
        return with_notes(self._instance, self._notes)

    def walk(self, start: int | None = None) -> list[int]:
        """The answer as the positions of a walk's vertices. One without a leg stays at `start`."""
        tour = self._answer
        if _is_path(tour):
            tour = read_tour(
                tour, self._instance, encoding=self._encoding, notes=self._notes, start=start or 0
            )
        try:
            labels = list(tour)
        except TypeError:
            raise InputError("the tour: expected a list of labels, or the path of a file") from None
        return tour_positions(labels, Vertices(self._instance), self._notes)

    def routes(self, depot: int, customers: Sequence[int]) -> list[GivenRoutes]:
        """Each way to read the answer as routes."""
        vertices = Vertices(self._instance)
        if _is_path(self._answer):
            return read_routes(
                self._answer, vertices, depot, customers, self._notes, self._encoding
            )
        if not isinstance(self._answer, Iterable):
            raise InputError("the routes: expected lists of labels, or the path of a file")
        return [route_positions(self._answer, vertices, depot)]


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)
