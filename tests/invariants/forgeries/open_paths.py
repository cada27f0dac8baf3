"""Paths with a free end."""

from tests.invariants.changes import replaced
from tests.invariants.forgeries.registry import forges
from tests.invariants.sketches import dual
from tests.invariants.specimens import specimen

# The star with centre 0, whose arcs cost 2. Both ends are free, and the answer is 2 0 3 0 1.
STAR = "format-2/open-equal-cost"


def with_walk(name, walk):
    return replaced(specimen(name), ("proof", "walk"), walk)


def with_problem(document, **fields):
    document["claim"]["problem"].update(fields)
    return document


def wrapped(name, **fields):
    """The proof of a path between two given ends, posing as that of an open one."""
    document = specimen(name)
    (start, end), proof = document["claim"]["problem"]["ends"], document["proof"]
    once = document["claim"]["problem"]["once"]
    problem = {"kind": "open-path", "start": start, "end": end, "once": once, "stops": None}
    document["claim"]["problem"] = problem | fields
    document["proof"] = {"kind": "open-path", "path": proof, "walk": proof["walk"]}
    return document


@forges("open.free-end")
def both_ends_given():
    return wrapped("format-2/searched-path")


@forges("open.once")
def stops_without_revisits():
    return with_problem(specimen("format-2/open-once"), stops=list(range(6)))


@forges("open.numbering", alone=False)
def vertex_beyond_the_sink():
    """The graph has 6 vertices and a source, so there is no vertex 7."""
    document = specimen("format-2/open-once")
    document["proof"]["path"]["lp"]["dual"]["order"][-1] = 7
    return document


@forges("open.no-walk")
def walk_beside_a_refutation():
    return with_walk("format-2/no-open-path", [1, 0, 2])


@forges("search.infeasible", alone=False)
def refutation_of_a_path_that_exists():
    """With an arc from 1 to 2, the star has the path 1 2 0 3."""
    return replaced(specimen("format-2/no-open-path"), ("instance", "rows", 1), [[0, 2], [2, 2]])


@forges("open.cost")
def dearer_than_claimed():
    return with_walk(STAR, [0, 2, 0, 3, 0, 1])


@forges("walk.visits")
def open_path_that_misses_a_vertex():
    return with_walk(STAR, [2, 0, 3, 0, 2])


@forges("walk.ends", alone=False)
def open_path_without_a_vertex():
    return with_walk(STAR, [])


@forges("walk.ends", alone=False)
def open_path_that_misses_its_given_end():
    document = specimen("format-2/open-once")
    document["proof"]["walk"].reverse()
    return document


@forges("walk.arcs", alone=False)
def open_path_that_jumps():
    return with_walk(STAR, [0, 1, 2, 3])


@forges("walk.once", alone=False)
def open_path_with_a_revisit():
    document = specimen("format-2/open-once")
    document["proof"]["walk"][:0] = document["proof"]["walk"][1:2]
    return document


@forges("path.equal-cost", alone=False)
def weight_on_a_free_end():
    document = specimen(STAR)
    derivation = document["proof"]["path"]["derivation"]
    order = derivation["laminar"]["order"]
    derivation["laminar"] = dual([2, 2, 2, 2, 1, 0], potentials=[0, 0, 0, 0, 3, -2])
    derivation["laminar"] |= {"order": order, "scale": 2}
    return document
