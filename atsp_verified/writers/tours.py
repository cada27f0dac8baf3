"""An answer in the files of other solvers: TSPLIB's tours and CVRPLIB's solutions."""

from collections.abc import Sequence
from fractions import Fraction

from atsp_verified.writers.answer import demands_of, trips_of
from atsp_verified.writers.text import plain_decimal
from invariants.certificate import AnyRoutesProof, Certificate


def tsplib_tour(certificate: Certificate, walk: Sequence[int], closed: bool) -> bytes:
    """The format counts from 1, and leaves the return to the start unsaid."""
    labels = certificate.instance.labels
    n = len(labels)
    numbers = [str(position + 1) for position in range(n)]
    if set(labels) == set(numbers):
        numbers = list(labels)
    stops = walk[:-1] if closed and len(walk) > 1 else walk
    comments = [] if closed else ["a path; it does not return to its start"]
    if len(stops) != n:
        comments.append(f"a walk of {len(stops)} stops on {n} vertices")
    # The walk alone does not say who serves a customer whom two routes pass.
    comments += _route_lines(certificate)
    head = ["NAME : tour", "TYPE : TOUR", *(f"COMMENT : {comment}" for comment in comments)]
    body = [f"DIMENSION : {n}", "TOUR_SECTION", *(numbers[v] for v in stops), "-1", "EOF", ""]
    return "\n".join([*head, *body]).encode()


def cvrplib_solution(certificate: Certificate) -> bytes:
    return "\n".join([*_route_lines(certificate), ""]).encode()


def _route_lines(certificate: Certificate) -> list[str]:
    """CVRPLIB counts the customers from 1, and leaves the depot unsaid."""
    if not isinstance(certificate.proof, AnyRoutesProof):
        return []
    number = {v: str(i) for i, v in enumerate(demands_of(certificate), start=1)}
    lines = [
        f"Route #{i}: {' '.join(number[v] for v in route.served)}"
        for i, route in enumerate(certificate.proof.routes, start=1)
    ]
    cost = sum((trip.cost for trip in trips_of(certificate)), Fraction(0))
    return [*lines, f"Cost {plain_decimal(cost)}"]
