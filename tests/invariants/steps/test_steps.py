"""The certificate of a single step. extension.json is a stored one: never regenerate it."""

import json
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from random import Random

import networkx as nx
import pytest

from atsp_verified import paper
from invariants import CertificateError, MalformedError, RejectedError, verify
from invariants.codec import decode, encode
from invariants.derivation.pair import Pair
from invariants.judge import Collector, Judge
from invariants.steps.certificate import decode_step
from invariants.steps.rounds import cheapest_way_out
from invariants.steps.rules import STEP_RULES
from invariants.steps.verdict import judge_step, verify_step
from tests.invariants.changes import changes, nodes, replaced
from tests.invariants.specimens import specimen

STORED = Path(__file__).with_name("extension.json")
FIVE = {(u, v): Fraction(1, 4) for u in "abcde" for v in "abcde" if u != v}


def stored():
    return json.loads(STORED.read_text())


def five(*circuits, rules=None):
    return paper.initialize(paper.pair(FIVE, dict.fromkeys("abcde", 1)), circuits, rules)


def street(*weights, rules=None):
    x = {arc: 1 for link in pairwise(range(len(weights))) for arc in (link, link[::-1])}
    return paper.initialize(paper.pair(x, dict(enumerate(weights))), (), rules)


def claimed(result):
    """What the result's certificate would be, even if the checker rejects it."""
    before, step, after = result._parts()
    first = encode(paper.initialize(before.pair).certificate)
    past = before._past
    states = {"before": past.state, "after": after._past.state}
    parts = {"initialization": past.initialization, "history": past.rounds, "step": step} | states
    constants = {"gamma": before.rules.gamma, "epsilon": before.rules.epsilon}
    return first | {key: encode(value) for key, value in (parts | constants).items()}


def changed(document, *path_and_value):
    return replaced(document, path_and_value[:-1], path_and_value[-1])


def test_the_stored_step_stays_accepted():
    verdict = verify_step(decode_step(stored()))
    assert verdict.to_dict() == {
        "verified": True,
        "kind": "extension",
        "gamma": "169/70",
        "epsilon": "1/200",
        "alpha": "160852017/27483400",
        "vertices": 12,
        "backbone": 7,
        "earlier_rounds": 1,
        "cost_of_h": "66",
        "components": 4,
    }
    assert "one step of Svensson's algorithm, and no tour" in str(verdict)
    assert encode(decode_step(stored())) == stored()


def test_a_large_gamma_cannot_pass_for_the_papers_bound():
    """A tour that is walked 100 times is light for γ = 100, and so ends the run at once."""
    run = paper.run(five(*[[*"abcde"]] * 100, rules=paper.Rules(gamma=100)))
    verdict = verify_step(run.certificate)
    assert verdict.cost_of_h == 100 * run.after.pair.lp < verdict.alpha * run.after.pair.lp
    assert "for this alpha" in str(verdict) and "\nalpha        102.02" in str(verdict)


def test_an_alpha_of_thousands_of_digits_is_shown():
    large = 10**3999
    constants = {"gamma": f"{9 * large + 1}/{large + 7}", "epsilon": f"{large // 10}/{large + 3}"}
    verdict = verify_step(decode_step(encode(five().certificate) | constants))
    assert len(verdict.to_dict()["alpha"]) > 10_000 and "\nalpha        11.407" in str(verdict)


def test_each_kind_is_accepted_as_what_it_is():
    state = five([*"ab"])
    results = {
        "state": state,
        "cover": paper.cover(state),
        "restart": paper.step(state, [[*"acde"]]),
        "extension": paper.step(five([*"abcd"]), [[*"abe"]]),
        "run": paper.run(state),
    }
    assert [verify_step(result.certificate).kind for result in results.values()] == [*results]


def test_a_step_is_no_answer_and_an_answer_no_step():
    with pytest.raises(MalformedError):
        verify(decode_step(stored()))
    with pytest.raises(MalformedError, match="not the certificate of a single step"):
        verify_step(decode(specimen("flat-tour")))


@pytest.mark.parametrize(
    "change",
    [
        ("pair", None),
        ("pair", "labels", []),
        ("version", 2),
        ("format", "other"),
        ("pair", "vertex_weights", 0, -1),
        ("pair", "backbone", 0, 12),
        *((key, 1) for key in ("visits", "threshold", "skip", "alpha", "theta")),
    ],
    ids=str,
)
def test_no_field_can_be_bent_or_added(change):
    document = stored() | ({change[0]: None} if len(change) == 2 else {})
    with pytest.raises(MalformedError):
        decode_step(changed(document, *change))


def two_rings():
    x = {(0, 1): 1, (1, 0): 1, (2, 3): 1, (3, 2): 1, (1, 2): 1, (2, 1): 1}
    document = encode(paper.initialize(paper.pair(x, {})).certificate)
    return changed(document, "pair", "support", [[0, 1, 1], [1, 0, 1], [2, 3, 1], [3, 2, 1]])


def ring_with_a_set(backbone, sets, weights=(1, 1, 1), back=()):
    document = encode(street(0, 0, 0).certificate)
    support = sorted([[0, 1, 1], [1, 2, 1 + len(back)], [2, 0, 1], *back])
    pair = {"support": support, "backbone": backbone, "sets": sets, "vertex_weights": [*weights]}
    return document | {"pair": document["pair"] | pair}


def unfinished_run():
    document = encode(paper.step(five([*"ab"])).certificate)
    return document | {"step": {"kind": "run", "rounds": [document["step"]["round"]]}}


def cover_after_the_end():
    state = five([*"abcde"])
    return encode(state.certificate) | {"step": encode(paper.cover(five()).certificate.step)}


def exactly_affordable(threshold):
    """With γ = 3, the slack of vertex 1 is 12, and so is the cost of the circuit 1, 2."""
    state = street(0, 1, 5, 0, rules=paper.Rules(gamma=3, threshold=threshold))
    return claimed(paper.step(state, [[0, 1], [2, 3]]))


def between_7_and_9():
    """The circuit 1, 2 has too much slack for (7), but not for (9), and it is not costly."""
    rules = paper.Rules(skip=["(7)"])
    start = [[0, 1], [0, 1]]
    x = {arc: Fraction(1, 2) for u, v in pairwise([0, 1, 2, 0]) for arc in ((u, v), (v, u))}
    state = paper.initialize(paper.pair(x, {0: 3000, 1: 1000, 2: 177}), start, rules)
    return claimed(paper.step(state, [[1, 2]]))


def first_broken(document):
    try:
        verify_step(decode_step(document))
    except RejectedError as error:
        return error.rule
    return None


def what_if(rule, cover, **rules):
    state = five([*"ab"], rules=paper.Rules(**rules))
    return rule, lambda: claimed(paper.step(state, [[*circuit] for circuit in cover.split()]))


FORGERIES = {
    "gamma too small": ("constants.gamma", lambda: changed(stored(), "gamma", "2")),
    "epsilon 0": ("constants.epsilon", lambda: changed(stored(), "epsilon", "0")),
    "p too large": ("constants.power", lambda: changed(stored(), "epsilon", "1/5001")),
    "a label twice": ("instance.labels", lambda: changed(stored(), "pair", "labels", ["a"] * 12)),
    "a loop": ("lp.support", lambda: ring_with_a_set([], [], back=[[2, 2, 1]])),
    "an arc twice": ("lp.support", lambda: ring_with_a_set([], [], back=[[2, 0, 1]])),
    "no circulation": ("lp.circulation", lambda: ring_with_a_set([], [], back=[[2, 1, 2]])),
    "a thin cut": ("lp.cuts(1)", two_rings),
    "too few weights": ("family.lengths", lambda: ring_with_a_set([], [], weights=[1])),
    "all as a set": ("family.laminar", lambda: ring_with_a_set([0], [[0, 3, 1]])),
    "no backbone": ("pair.flat", lambda: ring_with_a_set([], [[1, 3, 1]])),
    "a busy vertex": ("laminar.tight", lambda: ring_with_a_set([0], [], back=[[2, 1, 1]])),
    "a one-way set": ("laminar.connected", lambda: ring_with_a_set([1], [[1, 3, 1]])),
    "a set missed": (
        "pair.backbone",
        lambda: ring_with_a_set([0], [[1, 3, 1]], (1, 0, 0), back=[[2, 1, 1]]),
    ),
    "a vertex twice": ("pair.backbone", lambda: ring_with_a_set([0, 0], [])),
    "a heavy start": (
        "initialization.light",
        lambda: changed(encode(five([*"ab"]).certificate), "initialization", [0, 4] * 3),
    ),
    "another start before": (
        "state.initialization",
        lambda: changed(stored(), "before", "initialization", []),
    ),
    "another start after": (
        "state.initialization",
        lambda: changed(stored(), "after", "initialization", []),
    ),
    "no history": ("state.initialization", lambda: changed(stored(), "history", [])),
    "no step": ("run.result", lambda: changed(stored(), "step", {"kind": "state"})),
    "nobody pays": (
        "ledger.declared",
        lambda: changed(stored(), "after", "ledger", "circuits", []),
    ),
    "an unfinished run": ("run.connected", unfinished_run),
    "a cover after the end": ("run.rounds", cover_after_the_end),
    "three visits": what_if("cover.degree(5)", "ac ad ae", visits=3),
    "no test for (6)": what_if("step2.circuit(11)", "ac ad be", skip=["(6)"]),
    "no test for (7)": ("step2.no-restart(7)", between_7_and_9),
    "an X circuit passed over": ("step3.no-more", lambda: exactly_affordable("0.999")),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected_under_its_rule(name):
    rule, build = FORGERIES[name]
    assert first_broken(build()) == rule


def test_each_rule_of_steps_has_a_forgery():
    assert STEP_RULES.keys() <= {rule for rule, _ in FORGERIES.values()}


@pytest.mark.parametrize("name", ["no test for (7)", "an X circuit passed over"])
def test_only_a_rule_of_steps_stands_in_the_way_and_excusing_it_gives_no_verdict(name):
    rule, build = FORGERIES[name]
    judge = Collector(excused=[rule])
    with pytest.raises(RejectedError):
        judge_step(decode_step(build()), judge)
    assert [error.rule for error in judge.broken] == [rule]


def test_an_x_circuit_may_cost_exactly_the_slack():
    assert first_broken(exactly_affordable(1)) is None


def test_every_small_change_is_refused_or_only_restates_the_step():
    """Reordering a multiset, renaming, or rescaling y changes nothing that is claimed."""
    document, accepted = stored(), set()
    for path, new, forged in changes(document):
        try:
            judge_step(decode_step(forged), Judge())
        except CertificateError:
            continue
        old = dict(nodes(document))[path]
        if not (isinstance(new, list) and sorted(map(repr, new)) == sorted(map(repr, old))):
            accepted.add(tuple(key for key in path if isinstance(key, str)))
    # Some weights in the backbone are on no arc of the step, ε is not in its slacks, and the
    # circuit of the restart has (7) as well as (6).
    harmless = {("pair", key) for key in ("labels", "scale", "vertex_weights", "sets")}
    assert accepted <= harmless | {("epsilon",), ("history", "restarts", "inequality")}


def test_the_cheapest_way_out_is_that_of_all_circuits():
    random, found = Random(0), 0
    for _ in range(150):
        graph = nx.gnp_random_graph(6, 0.35, random, directed=True)
        ends = dict(enumerate(graph.edges))
        costs = {arc: random.choice([0, 1, 2, 7]) for arc in ends}
        local = frozenset(arc for arc in ends if random.random() < 0.9)
        z, price = set(random.sample(range(6), 3)), {ends[arc]: costs[arc] for arc in local}
        circuits = (c for c in nx.simple_cycles(nx.DiGraph([*price])) if z & {*c} and {*c} - z)
        least = min((sum(map(price.get, pairwise(c + c[:1]))) for c in circuits), default=None)
        cheapest = cheapest_way_out(Pair({}, frozenset(), ends, costs, local, {}, 1), z)
        assert (cheapest and cheapest[0]) == least
        found += least is not None
    assert 30 < found < 150
