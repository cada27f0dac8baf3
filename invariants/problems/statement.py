"""What a claim is about: in words, and compared with the problem that the user has in mind."""

from collections.abc import Iterable
from fractions import Fraction

from invariants.certificate import Amount, Graph, OpenPath, Problem, Routing, VisitAll, VisitStops
from invariants.judge import Judge
from invariants.verdict import exact

_Walking = VisitAll | VisitStops | OpenPath
_KINDS = {
    "visit-all": "a walk through all vertices",
    "stops": "chosen stops",
    "routing": "capacitated routing",
    "prizes": "prize collecting",
}


def kind_of(problem: Problem) -> str:
    """An open path is of the kind that it would be with both ends given."""
    if isinstance(problem, OpenPath):
        return "visit-all" if problem.stops is None else "stops"
    return problem.kind


def in_words(graph: Graph, problem: Problem) -> str:
    """The whole problem, however long its list."""
    sentence, entries = statement(graph, problem)
    return f"{sentence}: {', '.join(entries)}" if entries else sentence


def statement(graph: Graph, problem: Problem) -> tuple[str, list[str]]:
    """A sentence, and each stop, demand or penalty. repr keeps control characters harmless."""
    labels, n = graph.labels, len(graph.labels)
    if isinstance(problem, _Walking):
        shape, once, stops = _parts(graph, problem)
        if stops is None:
            often = "exactly" if once else "at least"
            return f"{shape} that visits each of {n} vertices {often} once", []
        listed = [repr(labels[v]) for v in stops]
        return f"{shape} that stops at {len(stops)} of {n} vertices", listed
    if isinstance(problem, Routing):
        capacity = exact(Fraction(problem.capacity, problem.denominator))
        count, customers = len(problem.demands), {0: "no customer", 1: "the one customer"}
        sentence = (
            f"any number of routes from the depot {labels[problem.depot]!r}, each of capacity "
            f"{capacity}, that serve {customers.get(count, f'all {count} customers')}"
        ) + (" and reach each customer exactly once" if problem.once else "")
        return sentence, _listed(graph, "needs", problem.demands, problem.denominator)
    sentence = (
        f"a tour from {labels[problem.root]!r} that may skip any vertex, with a penalty for "
        f"{len(problem.penalties)} of {n}"
    )
    return sentence, _listed(graph, "costs", problem.penalties, problem.denominator)


def is_same_problem(graph: Graph, problem: Problem, other_graph: Graph, other: Problem) -> bool:
    return _terms(graph, problem) == _terms(other_graph, other)


def check_same_problem(
    graph: Graph, claimed: Problem, given_graph: Graph, given: Problem, judge: Judge
) -> None:
    """The two graphs have the same labels, but perhaps in another order."""
    found, expected = _terms(graph, claimed), _terms(given_graph, given)
    for term in expected | found:
        name, label = term
        about = f"in the certificate, {name}" + ("" if label is None else f" {label!r}")
        sides = found.get(term, "absent"), expected.get(term, "absent")
        vertices = (v for v, other in enumerate(graph.labels) if other == label)
        judge.equal("problem.same", *sides, about, vertices=vertices)


def _terms(graph: Graph, problem: Problem) -> dict[tuple[str, str | None], object]:
    """All that tells one problem from another: by its name, and the label that it is about."""
    labels = graph.labels
    whole: dict[str, object] = {"the problem": _KINDS[kind_of(problem)]}
    each: dict[int, object]
    if isinstance(problem, _Walking):
        whole["the walk"], whole["visit-once"], stops = _parts(graph, problem)
        name, each = "the stop", dict.fromkeys(stops or (), "present")
    else:
        if isinstance(problem, Routing):
            whole["the depot"] = repr(labels[problem.depot])
            whole["the capacity"] = Fraction(problem.capacity, problem.denominator)
            whole["visit-once"] = bool(problem.once)
            name, amounts = "the demand of", problem.demands
        else:
            whole["the root"] = repr(labels[problem.root])
            name, amounts = "the penalty of", problem.penalties
        each = {v: Fraction(amount, problem.denominator) for v, amount in amounts}
    terms: dict[tuple[str, str | None], object] = {(key, None): whole[key] for key in whole}
    return terms | {(name, labels[v]): value for v, value in each.items()}


def _parts(graph: Graph, problem: _Walking) -> tuple[str, bool, tuple[int, ...] | None]:
    """The shape of the walk in words, whether revisits are forbidden, and the stops if any."""
    ends = (problem.start, problem.end) if isinstance(problem, OpenPath) else problem.ends
    names = ["any vertex" if v is None else repr(graph.labels[v]) for v in ends or ()]
    shape = "a path from {} to {}".format(*names) if names else "a tour"
    once = not isinstance(problem, VisitStops) and problem.once
    return shape, once, None if isinstance(problem, VisitAll) else problem.stops


def _listed(graph: Graph, verb: str, amounts: Iterable[Amount], denominator: int) -> list[str]:
    return [f"{graph.labels[v]!r} {verb} {exact(Fraction(a, denominator))}" for v, a in amounts]
