"""The rules of the priced rounding, and the paper's rules where prices change them."""

from tests.invariants.forgeries.registry import forges
from tests.invariants.priced import ACROSS, across, apart, fresh, inheriting, priced
from tests.invariants.second_checker import restated
from tests.invariants.sketches import Sketch, child
from tests.invariants.specimens import bare_chain, derivation_of, rounding_of, run_of, specimen

BOTH_RHO = ("priced.rho(C1)", "priced.rho(C2)")
TWICE = "01234560 01234560"


def children_of(document):
    return rounding_of(document)["calls"][0]["children"]


@forges("priced.theta(C0)")
def theta_too_small_for_lemma_10():
    return priced(specimen("priced-flat"), theta="71/100", rho="13")


@forges("priced.theta(C0)")
def theta_above_one():
    return priced(specimen("priced-flat"), theta="101/100", rho="15")


@forges("priced.rho(C1)")
def rho_too_small_for_a_fresh_backbone():
    return priced(specimen("priced-flat"), theta="1", rho="277/20")


@forges("priced.rho(C2)")
def rho_too_small_for_inheriting():
    return priced(specimen("priced-flat"), rho="247/20")


@forges("priced.rho(C3)", after=BOTH_RHO)
def rho_that_leaves_a_gap():
    return priced(specimen("priced-flat"), rho="1177/100")


@forges("constants.rho")
def priced_ratio_without_theta():
    document = specimen("priced-flat")
    del derivation_of(document)["constants"]["theta"]
    return document


@forges("priced.weight")
def weight_that_is_no_integer(at):
    return across(children=at.put(at.of(inheriting(26)), inheriting()))


@forges("priced.values", alone=False)
def passage_without_a_value(at):
    document = specimen("priced-across")
    at.of(children_of(document))["values"] = []
    return document


@forges("priced.values", alone=False)
def child_without_values():
    document = specimen("priced-across")
    del children_of(document)[0]["values"]
    return document


@forges("priced.values")
def two_values_for_one_passage(at):
    document = specimen("priced-across")
    at.of(children_of(document))["values"] *= 2
    return document


@forges("priced.values")
def values_out_of_order():
    document = specimen("priced-apart")
    children_of(document)[0]["values"].reverse()
    return document


@forges("priced.values")
def values_without_theta(at):
    document = priced(specimen("three-children"))
    document["proof"]["derivation"] = derivation_of(specimen("three-children"))
    restated(document)
    at.of(children_of(document))["values"] = []
    return document


@forges("priced.value")
def value_above_the_span(at):
    return across(children=at.put(at.of(inheriting(20)), inheriting()))


@forges("priced.cover(4)")
def cover_that_only_the_paper_allows():
    return across([ACROSS, ACROSS, "030"], f"{TWICE} 030")


@forges("priced.visits")
def five_visits():
    return across(["020", *["030"] * 5, "050"], "020" + " 030" * 5 + " 050", fresh())


@forges("priced.rest(T3)", after=("constants.alpha",))
def alpha_that_the_constants_do_not_give_in_prices():
    return priced(specimen("priced-paid"), alpha="12/25")


@forges("priced.last-cover(T3)", after=("priced.cover(4)",))
def last_cover_above_its_peaks():
    return across([ACROSS, ACROSS, "050"], f"{TWICE} 050")


@forges("priced.dearest")
def nice_passage_below_a_value(at):
    document = specimen("priced-apart")
    at.of(children_of(document))["values"][-1][2] += 1
    return restated(document)


@forges("priced.child", after=BOTH_RHO)
def child_that_rho_does_not_pay_for():
    return priced(specimen("priced-across"), rho="49/4")


@forges("priced.lift")
def lift_above_the_price(at):
    return across(lift="01234560 " + at.of(["121", "343", "565"]))


@forges("priced.gain")
def backbone_that_gains_nothing():
    document = bare_chain()
    rounding_of(document)["half_spans"] = [0, 0, 1]
    return priced(document)


@forges("call.choice", alone=False)
def fresh_backbone_although_the_passage_covers_q():
    return across(children=[child(25, "12", "121"), *inheriting()[1:]])


@forges("call.choice", alone=False)
def inherited_although_the_passage_covers_less_than_q():
    return across(children=[child(35, "12"), *inheriting()[1:]])


@forges("lift.attached", alone=False)
def priced_lift_attached_only_through_the_outside():
    sketch = Sketch([1, 5, 1, 1], [(1, 4, 6)])
    top = sketch.call(sketch.round(["010"]), lift="010", children=[child(5, "1")])
    return priced(sketch.laminar("0", top, sketch.call(sketch.round(["020", "131"]), lift="131")))


@forges("cover.crosses", alone=False)
def child_with_neither_passages_nor_values():
    document = across(["020", "050"], "020 050", fresh())
    children_of(document)[1].pop("values", None)
    return document


@forges("pair.arcs", alone=False)
def priced_initialization_with_an_unknown_arc():
    document = specimen("priced-apart")
    run_of(document)["initialization"].append(999)
    return document


@forges("circuit.closed", alone=False)
def initialization_that_lists_no_circuits():
    return apart(start="13 13 31 31")
