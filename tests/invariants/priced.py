"""True proofs of the priced rounding, written by hand. θ = 4/5 keeps their numbers small."""

from tests.invariants.second_checker import restated
from tests.invariants.sketches import Sketch, child, restart

# In each set D = 50 and q = 40. Across it the value is 50; in and out at one vertex, 20 or 30.
SETS = Sketch([1, 10, 15, 10, 15, 10, 15], [(1, 3, 60), (3, 5, 1), (5, 7, 100)])
ACROSS = "01 23 45 60"


def priced(document, **constants):
    """The same steps under the priced rules. Missing values become the true ones."""
    document |= {"version": 2}
    document["claim"]["best_bound"], document["proof"]["search"] = "0", None
    derivation = document["proof"]["derivation"]
    derivation["constants"] |= {"theta": "4/5", "rho": "309/25"} | constants
    return restated(document)


def one_call(*rounds, lift, children, start=""):
    """Each child's backbone holds both of its vertices, so its own call has nothing to do."""
    top = SETS.call(*rounds, start=start, lift=lift, children=children)
    return priced(SETS.laminar("0", top, SETS.call(), SETS.call(), SETS.call()))


def inheriting(half_span=25):
    return [child(half_span, passage) for passage in ("12", "34", "56")]


def fresh():
    return [child(25, "2", "121"), child(25, "3", "343"), child(25, "5", "565")]


def across(circuits=(ACROSS,), lift="01234560", children=None):
    """Each passage has an excess of 10."""
    return one_call(SETS.round(circuits), lift=lift, children=children or inheriting())


def apart(lift="131 020 050", start="131"):
    """Two circuits pass the first set without meeting, so the lift is not connected."""
    return one_call(SETS.round(["020", "050"]), start=start, lift=lift, children=fresh())


def paid():
    """An index pays for a circuit with an excess, and the last cover has none."""
    rounds = SETS.round(["23 41", "050"]), SETS.round(["010", "050"])
    return one_call(*rounds, lift="12341 010 050", children=[*inheriting()[:2], fresh()[2]])


def connector(circuit="01 20", lift="0120"):
    only = SETS.round(["23 41", "050"], connectors=[circuit])
    return one_call(only, lift=f"12341 {lift} 050", children=[*inheriting()[:2], fresh()[2]])


def detour():
    """The first passage covers exactly q = 50. The others cover 10 more than q and their value."""
    document = across(children=[child(30, "12"), *inheriting(24)[1:]])
    for other in document["proof"]["derivation"]["rounding"]["calls"][0]["children"][1:]:
        other["values"][0][2] = 40
    return priced(document, theta="5/6", rho="13")


def restarted():
    """The initialization has peaks, and (12) drops it."""
    rounds = SETS.round(["25 61"], [restart(0, 7)]), SETS.round(["010", "030"])
    children = [inheriting()[0], fresh()[1], inheriting()[2]]
    return one_call(*rounds, start="23 41 23 41", lift="12561 010 030", children=children)


BUILDERS = {
    f"priced-{build.__name__}": build
    for build in (across, apart, paid, connector, detour, restarted)
}
