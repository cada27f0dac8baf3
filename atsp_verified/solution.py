"""What the checker has accepted: an answer, or a proof that there is none."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from atsp_verified.errors import InfeasibleError, option
from atsp_verified.model.instance import Instance
from atsp_verified.writers.answer import Leg, legs_of, stops_in_order, trips_of
from atsp_verified.writers.geojson import geojson
from atsp_verified.writers.legs import legs_csv, legs_workbook
from atsp_verified.writers.storage import (
    Destination,
    PathLike,
    certificate_bytes,
    suffix,
    write_atomically,
    write_certificate,
)
from atsp_verified.writers.summary import summary
from atsp_verified.writers.text import input_json
from atsp_verified.writers.tours import cvrplib_solution, tsplib_tour
from invariants import Certificate, Verdict
from invariants.certificate import (
    AnyRoutesProof,
    OpenPath,
    PrizeCollecting,
    Routing,
    VisitAll,
    VisitStops,
    Walk,
    WalkProof,
)
from invariants.verdict import at_least, at_most, figures, percent

if TYPE_CHECKING:
    import networkx as nx


class Floats(NamedTuple):
    """A solution's numbers, rounded to the nearest float. A gap that is unbounded is `inf`."""

    cost: float
    best_bound: float
    best_gap: float
    lower_bound: float
    gap: float
    rounded_cost: float | None
    guarantee: float | None


def _nearest_float(number: Fraction | None) -> float:
    try:
        return inf if number is None else float(number)
    except OverflowError:
        return inf


class _Certified:
    """The ways out for a certificate."""

    certificate: Certificate

    def certificate_bytes(self) -> bytes:
        """The certificate as JSON in UTF-8: what `save_certificate` writes."""
        return certificate_bytes(self.certificate)

    def save_certificate(self, path: Destination) -> None:
        """Write the certificate as JSON, gzipped if the name ends in .gz.

        In place of a path, give any stream that is open for bytes or for text. It stays open.
        """
        write_certificate(self.certificate, path)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Solution(_Certified):
    """What `solve` and `certify` return. All numbers are exact, and come from the checker.

    `print` shows the summary of the command line, and a notebook adds a picture.

    Attributes
    ----------
    instance
        The input, as it was read.
    certificate
        The proof of everything here.
    verdict
        What the checker made of it.
    interrupted
        Whether Ctrl-C cut the improvement or the search for a proof short.
    timed_out
        Whether the time limit did so.

    Examples
    --------
    >>> from atsp_verified import solve
    >>> solution = solve([[0, 1, 9], [1, 0, 1], [8, 1, 0]], visit_once=True)
    >>> solution.walk, solution.cost, solution.optimal
    ([0, 1, 2, 0], Fraction(10, 1), True)
    """

    instance: Instance
    certificate: Certificate
    verdict: Verdict
    interrupted: bool = False
    timed_out: bool = False
    _remarks: tuple[str, ...] = ()  # on this call, which the certificate does not record
    _exhaustive: bool = False  # `exact` was asked for already, so it is no remedy for a gap
    _beaten: bool = False  # a cheaper answer is known

    @property
    def walk(self) -> list[Hashable]:
        """The input's labels in order. A tour repeats its first at the end.

        In routing, this is all routes, one after the other.
        """
        return self._named(self._walk)

    @property
    def stops(self) -> list[Hashable] | None:
        """With chosen stops: those, in the order in which the walk first reaches them."""
        stops = stops_in_order(self.certificate)
        return None if stops is None else self._named(stops)

    @property
    def routes(self) -> list[list[Hashable]] | None:
        """In routing: for each vehicle, a closed walk from the depot."""
        proof = self.certificate.proof
        return (
            [self._named(r.walk) for r in proof.routes]
            if isinstance(proof, AnyRoutesProof)
            else None
        )

    @property
    def served(self) -> list[list[Hashable]] | None:
        """In routing: for each route, its customers in order. It only passes its other vertices."""
        proof = self.certificate.proof
        return (
            [self._named(r.served) for r in proof.routes]
            if isinstance(proof, AnyRoutesProof)
            else None
        )

    @property
    def route_costs(self) -> list[Fraction] | None:
        """In routing: what each route costs. They add up to `cost`."""
        return None if self.routes is None else [trip.cost for trip in trips_of(self.certificate)]

    @property
    def route_loads(self) -> list[Fraction] | None:
        """In routing: for each route, the sum of the demands that it serves."""
        if self.routes is None:
            return None
        return [trip.load for trip in trips_of(self.certificate) if trip.load is not None]

    @property
    def legs(self) -> list[Leg]:
        """Each arc of the walk in order, with its cost and its route's running total."""
        return legs_of(trips_of(self.certificate), self.instance.labels)

    @property
    def skipped(self) -> list[Hashable] | None:
        """In prize collecting: all vertices that the walk leaves out, with a penalty or without."""
        if not isinstance(self.certificate.claim.problem, PrizeCollecting):
            return None
        return self._named(sorted(set(range(self.instance.vertex_count)) - set(self._walk)))

    @property
    def cost(self) -> Fraction:
        """The cost of the walk, with the penalties of the vertices that it skips."""
        return figures(self.verdict).cost

    @property
    def lower_bound(self) -> Fraction:
        """The value of the LP, or in routing the radial bound if larger. No solution costs less."""
        return figures(self.verdict).lower_bound

    @property
    def gap(self) -> Fraction | None:
        """cost / lower_bound − 1, or None if only the bound is 0."""
        return self.verdict.gap

    @property
    def best_bound(self) -> Fraction:
        """The highest lower bound that is proved. It equals `cost` if the answer is optimal."""
        return figures(self.verdict).best_bound

    @property
    def best_gap(self) -> Fraction | None:
        """cost / best_bound − 1, or None if only the bound is 0."""
        return self.verdict.best_gap

    @property
    def floats(self) -> Floats:
        """The same numbers as floats, to print or plot: `f"{solution.floats.gap:.2%}"`."""
        always = self.cost, self.best_bound, self.best_gap, self.lower_bound, self.gap
        optional = self.rounded_cost, self.guarantee
        return Floats._make(
            [
                *map(_nearest_float, always),
                *(x if x is None else _nearest_float(x) for x in optional),
            ]
        )

    @property
    def notes(self) -> list[str]:
        """What the summary notes about this answer. The reader's own are in `instance.notes`."""
        notes, kind = list(self._remarks), self.verdict.kind
        if self.interrupted:
            notes.append("interrupted: this is the best answer so far")
        if self.timed_out:
            notes.append("the time limit cut the search short: more time may give a smaller gap")
        if self.revisits and kind != "routing":
            times = "once" if self.revisits == 1 else f"{self.revisits} times"
            remedy = f"; {option('visit_once', True)} forbids that" if kind == "visit-all" else ""
            notes.append(f"the walk revisits a vertex {times}{remedy}")
        routes = zip(self.routes or (), self.served or (), strict=True)
        if any(len(walk) > len(served) + 2 for walk, served in routes):
            notes.append("a route passes the vertices in brackets without serving them")
        return notes

    @property
    def rounded_cost(self) -> Fraction | None:
        """The cost of the paper's algorithm before improvement, if it ran."""
        return self.verdict.rounded_cost

    @property
    def guarantee(self) -> Fraction | None:
        """The ratio to the lower bound that was certain in advance, if any."""
        return self.verdict.guarantee

    @property
    def optimal(self) -> bool:
        """True only if `best_bound` proves it."""
        return self.verdict.optimal

    @property
    def verified(self) -> bool:
        """Always true: without the checker's verdict there is no Solution."""
        return True

    @property
    def revisits(self) -> int:
        """How often the walk comes back to a vertex, apart from closing a tour or a route."""
        walk, routes = self._walk, self.routes
        returns = self._closed and len(walk) > 1 if routes is None else len(routes)
        return len(walk) - len(set(walk)) - returns

    @property
    def _closed(self) -> bool:
        problem = self.certificate.claim.problem
        if isinstance(problem, VisitAll | VisitStops):
            return problem.ends is None
        return not isinstance(problem, OpenPath)

    @property
    def _walk(self) -> Walk:
        proof = self.certificate.proof
        if not isinstance(proof, AnyRoutesProof):
            return cast(WalkProof, proof).walk
        depot = cast(Routing, self.certificate.claim.problem).depot
        return (depot, *(v for route in proof.routes for v in route.walk[1:]))

    def _named(self, vertices: Iterable[int]) -> list[Hashable]:
        return [self.instance.labels[v] for v in vertices]

    def save_tour(self, path: PathLike) -> None:
        """Write the walk as a TSPLIB tour file. `save_legs` writes CSV.

        Routes are written as a CVRPLIB solution if the name ends in .sol.
        """
        if suffix(path) == ".sol" and self.routes is not None:
            write_atomically(path, cvrplib_solution(self.certificate))
        else:
            write_atomically(path, tsplib_tour(self.certificate, self._walk, self._closed))

    def save_legs(self, path: PathLike) -> None:
        """Write the legs as CSV, or as an Excel workbook if the name ends in .xlsx.

        The columns are route, leg, from, to, cost, total, stop and delivered.
        """
        table = legs_workbook if suffix(path) == ".xlsx" else legs_csv
        write_atomically(path, table(self.certificate))

    def save_geojson(self, path: PathLike) -> None:
        """Write the routes and their stops as GeoJSON. That needs `instance.lon_lat`."""
        write_atomically(path, geojson(self.instance, self.certificate))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. Exact numbers are strings, and labels are the input's own."""
        lists = {name: getattr(self, name) for name in ("stops", "routes", "served", "skipped")}
        amounts = {"route_costs": self.route_costs, "route_loads": self.route_loads}
        return self.verdict.to_dict() | {
            "walk": self.walk,
            **{name: labels for name, labels in lists.items() if labels is not None},
            **{name: list(map(str, each)) for name, each in amounts.items() if each is not None},
            "revisits": self.revisits,
            "interrupted": self.interrupted,
            "timed_out": self.timed_out,
            "notes": self.notes,
            "input": input_json(self.instance),
        }

    def to_networkx(self) -> "nx.MultiDiGraph[Hashable]":
        """The visited vertices, and an edge for each leg: a walk may use an arc twice.

        An edge has `route`, `leg`, `weight` and `total`. The last two are integers if all costs
        are, and otherwise fractions. A node has `pos` if the input has coordinates.
        """
        import networkx as nx

        graph: nx.MultiDiGraph[Hashable] = nx.MultiDiGraph()
        points = self.instance.graph.coordinates
        for v in self._walk:
            place = {} if points is None else {"pos": tuple(map(_nearest_float, points[v]))}
            graph.add_node(self.instance.labels[v], **place)
        number = int if self.instance.graph.denominator == 1 else Fraction
        for route, leg, tail, head, cost, total in self.legs:
            amounts = {"weight": number(cost), "total": number(total)}
            graph.add_edge(tail, head, key=None, route=route, leg=leg, **amounts)
        return graph

    def __str__(self) -> str:
        return summary(self.instance, self.certificate, self.verdict, self._standing, self.notes)

    @property
    def _standing(self) -> str:
        """Whether the answer is optimal, in words."""
        if self.optimal:
            return "yes, proved"
        gap = "the gap is unbounded"
        if self.best_gap is not None:
            gap = f"at most {percent(self.best_gap)} above the optimum"
        if self._beaten:
            return f"no: {gap}"
        remedy = f"; {option('exact', True)} searches until the optimum is proved"
        return f"not proved: {gap}{'' if self._exhaustive else remedy}"

    def _repr_html_(self) -> str:
        from atsp_verified.writers.notebook import notebook_html  # it needs NumPy and SciPy

        return notebook_html(self.certificate, str(self))

    def __repr__(self) -> str:
        gap = "gap unbounded" if self.best_gap is None else f"gap <= {percent(self.best_gap)}"
        return (
            f"<Solution: cost {at_most(self.cost)}, lower bound {at_least(self.best_bound)}, "
            f"{'optimal' if self.optimal else gap}, {self.instance.vertex_count} vertices>"
        )


class ProvedInfeasibleError(InfeasibleError, _Certified):
    """Nothing visits each vertex or customer exactly once, and the checker has accepted the proof.

    Attributes
    ----------
    certificate
        The proof.
    verdict
        What the checker made of it. Its `infeasible` is true.
    """

    def __init__(self, message: str, certificate: Certificate, verdict: Verdict) -> None:
        super().__init__(message)
        self.certificate, self.verdict = certificate, verdict

    def __reduce__(self) -> tuple[object, ...]:  # so that it can come back from another process
        return type(self), (str(self), self.certificate, self.verdict)
