"""The paper's algorithm one step at a time, in the caller's vertex names and the paper's units.

This is a face on `atsp_verified.rounding`, so the steps are those that `solve` takes. Every number
in a result is the checker's. docs/steps.md is the manual.

>>> x = {("a", "b"): 1, ("b", "c"): 1, ("c", "a"): 1}
>>> state = initialize(pair(x, y={"a": 1, "b": 1, "c": 1}))
>>> step(state).kind
'restart'
"""

from atsp_verified.paper.instances import Laminar, Pair, laminar, laminar_instance, pair
from atsp_verified.paper.refusals import RuleError
from atsp_verified.paper.refutation import refute
from atsp_verified.paper.results import Component, Cover, Ledger, Run, State, Step
from atsp_verified.paper.rules import Rules, best_rules
from atsp_verified.paper.svensson import cover, initialize, run, step
from atsp_verified.paper.tours import Tour, tour

__all__ = [
    "Component",
    "Cover",
    "Laminar",
    "Ledger",
    "Pair",
    "RuleError",
    "Rules",
    "Run",
    "State",
    "Step",
    "Tour",
    "best_rules",
    "cover",
    "initialize",
    "laminar",
    "laminar_instance",
    "pair",
    "refute",
    "run",
    "step",
    "tour",
]
