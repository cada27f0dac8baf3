"""The summary of an accepted answer, for people."""

from collections.abc import Hashable, Sequence
from fractions import Fraction

from atsp_verified.model.instance import Instance
from atsp_verified.writers.answer import answer_of, penalties_paid, stops_in_order, trips_of
from atsp_verified.writers.text import brief, in_shell_or_python, input_rows, rows
from invariants import Certificate, Verdict
from invariants.certificate import PrizeCollecting, Routing
from invariants.verdict import at_most, exact, figures

Row = tuple[str, str]

_LONGEST_WALK = 500  # a longer one would push the result off the screen
_LONGEST_PROBLEM = 100  # characters, if it ends in a list


def summary(
    instance: Instance,
    certificate: Certificate,
    verdict: Verdict,
    standing: str,
    notes: Sequence[str],
) -> str:
    """First the answer and what it answers, and then its proof."""
    short = brief(verdict, certificate, _LONGEST_PROBLEM, f"in full with {_json()}")
    answer = [
        ("cost", at_most(figures(verdict).cost)),
        ("optimal", standing),
        *_answer_rows(certificate, instance.labels),
        ("problem", short.problem),
        *input_rows(instance),
        *(("note", note) for note in notes),
    ]
    # The checker's own words, but for what stands above.
    proof = [line for line in str(short).splitlines() if line.split()[0] not in ("cost", "problem")]
    ending = [("verified", "yes: the checker accepted the certificate")]
    if verdict.rounded_cost is not None:
        ending.insert(0, ("algorithm", f"cost before improvement: {at_most(verdict.rounded_cost)}"))
    return "\n".join([rows(answer), "", *proof, rows(ending)])


def _answer_rows(certificate: Certificate, labels: Sequence[Hashable]) -> list[Row]:
    problem = certificate.claim.problem
    if isinstance(problem, Routing):
        return _route_rows(certificate, labels)
    entries = []
    if (stops := stops_in_order(certificate)) is not None:
        entries.append(("stops", _walk([labels[v] for v in stops])))
    if isinstance(problem, PrizeCollecting):
        entries += _penalty_rows(certificate, labels)
    (walk,) = answer_of(certificate).routes
    return [*entries, ("walk", _walk([labels[v] for v in walk]))]


def _route_rows(certificate: Certificate, labels: Sequence[Hashable]) -> list[Row]:
    trips = trips_of(certificate)
    entries = [("routes", f"{len(trips)}; the number of vehicles is not limited")]
    for number, trip in enumerate(trips, start=1):
        halts = set(trip.halts)
        names = [labels[v] if i in halts else f"({labels[v]})" for i, v in enumerate(trip.walk)]
        entries.append((f"route {number}", f"{trip.in_words()}: {_walk(names)}"))
    return entries


def _penalty_rows(certificate: Certificate, labels: Sequence[Hashable]) -> list[Row]:
    (trip,), paid = trips_of(certificate), penalties_paid(certificate)
    names = [_in_a_list(str(labels[v])) for v in list(paid)[:_LONGEST_WALK]]
    if len(paid) > len(names):
        names.append(f"{len(paid) - len(names)} more with a penalty (see {_json()})")
    if free := len(labels) - len(set(trip.walk)) - len(paid):
        names.append(f"{free} without a penalty")
    return [
        ("travel", exact(trip.cost)),
        ("penalties", exact(sum(paid.values(), Fraction(0)))),
        ("skipped", ", ".join(names) or "none"),
    ]


def _json() -> str:
    return in_shell_or_python("--json", "to_dict()")


def _in_a_list(label: str) -> str:
    return f'"{label}"' if "," in label else label


def _walk(walk: Sequence[Hashable]) -> str:
    if len(walk) > _LONGEST_WALK:
        return f"{_walk(walk[:10])} -> ... ({len(walk)} vertices: in full with {_json()})"
    return " -> ".join(map(str, walk))
