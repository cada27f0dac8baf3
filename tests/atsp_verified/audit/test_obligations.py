"""What the audit proves is what the checker enforces and the solver uses."""

import inspect
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pkgutil import iter_modules

import pytest
import z3

from atsp_verified.audit import symbols
from atsp_verified.audit.errata.examples import broken_rule, example
from atsp_verified.audit.obligations import TOPICS, budgets, catalogue
from atsp_verified.audit.solvers import installed_solvers
from atsp_verified.audit.verdicts import decide
from atsp_verified.rounding import constants
from atsp_verified.rounding.constants import DEFAULT, constants_for
from invariants.certificate import Constants
from invariants.derivation import bounds
from invariants.derivation.constants import check_constants, power

Z3 = installed_solvers()[:1]
ADMISSIBLE = z3.And(*symbols.admissible_alpha(), *symbols.rho_conditions())
FORMULAS = [
    name
    for name, value in vars(bounds).items()
    if name.isupper() or (inspect.isfunction(value) and value.__module__ == bounds.__name__)
]
TINY = Fraction(1, 10**9)


def evaluated(term, **values):
    pairs = [
        (z3.Real(name), z3.RealVal(value)) for name, value in values.items() if value is not None
    ]
    return z3.simplify(z3.substitute(term, *pairs))


def admissible(chosen):
    return z3.is_true(evaluated(ADMISSIBLE, **vars(chosen)))


def accepted(chosen):
    return broken_rule(lambda judge: check_constants(chosen, judge)) is None


def content(obligation):
    return [term.sexpr() for term in (*obligation.given, obligation.claim)]


def test_names_are_distinct_and_fit_for_files():
    names = [obligation.name for obligation in catalogue()]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"[a-z0-9]+([.-][a-z0-9]+)+", name) for name in names)


def test_every_topic_is_in_the_catalogue():
    package = inspect.getmodule(catalogue)
    assert {f"{package.__name__}.{found.name}" for found in iter_modules(package.__path__)} == {
        topic.__name__ for topic in TOPICS
    }


@pytest.fixture(scope="module")
def unchanged():
    return {obligation.name: content(obligation) for obligation in catalogue()}


@pytest.mark.parametrize("name", FORMULAS)
def test_a_slip_in_any_formula_of_the_checker_fails_the_audit(name, unchanged, monkeypatch):
    right = getattr(bounds, name)
    # A lower bound on a constant is made laxer by lowering it, and anything else by raising it.
    lower_bound = name.startswith("least_") or name.endswith("_floor")
    factor = Fraction(1, 2) if name == "rho_floor" else Fraction(99 if lower_bound else 101, 100)
    wrong = (lambda *values: right(*values) * factor) if callable(right) else right * 4
    monkeypatch.setattr(bounds, name, wrong)
    if name == "inheritance_margin":  # only its sign counts
        monkeypatch.setattr(bounds, name, lambda *values: right(*values) + Fraction(1, 100))
    changed = (
        obligation
        for topic in TOPICS
        for obligation in topic.obligations()
        if content(obligation) != unchanged[obligation.name]
    )
    assert any(decide(obligation, Z3).status != "proved" for obligation in changed)


@pytest.mark.parametrize("edit", ["VISITS = 1", "VISITS = 3", "KAPPA = 1", "KAPPA = 3"])
def test_editing_a_constant_in_the_checkers_source_fails_the_audit(edit, unchanged, monkeypatch):
    source, edits = re.subn(rf"(?m)^{edit[:-1]}2\b", edit, inspect.getsource(bounds))
    exec(source, edited := {})
    for name in FORMULAS:
        monkeypatch.setattr(bounds, name, edited[name])
    changed = [each for each in catalogue() if content(each) != unchanged[each.name]]
    cover = "theorem-4.degree" if edit.startswith("VISITS") else "theorem-4.cost"
    assert edits == 1 and cover in [obligation.name for obligation in changed]
    assert any(decide(obligation, Z3).status != "proved" for obligation in changed)


@pytest.mark.parametrize("alpha", [None, "5.8295", "5.83", "5.853", "5.9", "6", "7.5", "1000"])
def test_the_solvers_constants_meet_the_hypotheses(alpha):
    chosen = DEFAULT if alpha is None else constants_for(Fraction(alpha))
    assert admissible(chosen)
    assert power(chosen) * chosen.epsilon >= 2
    assert chosen.rho < 9 + chosen.alpha


def test_the_default_ratios_are_below_those_that_the_paper_names():
    assert constants.KAPPA == bounds.KAPPA
    assert max(DEFAULT.rho, bounds.path_ratio_floor()) < Fraction("14.7")
    assert bounds.equal_cost_path_ratio(DEFAULT.alpha) < 11


def test_the_checker_accepts_exactly_the_admissible_constants():
    """On each boundary, and just either side of it."""
    outcomes = []
    nudges = (-TINY, 0, TINY)
    for epsilon in (Fraction(1, 200), bounds.MAX_EPSILON, bounds.MAX_EPSILON + TINY):
        for more_gamma, more_alpha in product(nudges, nudges):
            gamma = bounds.least_gamma(epsilon) + more_gamma
            alpha = bounds.least_alpha(gamma, epsilon) + more_alpha
            # Just above κ, the Remark's inequality holds again, and only the floor rejects.
            for rho in (bounds.KAPPA + TINY, 8 + alpha, 9 + alpha):
                chosen = Constants(gamma, epsilon, alpha, rho)
                outcomes.append(accepted(chosen))
                assert outcomes[-1] == admissible(chosen), chosen
    for nudge in nudges:
        on_the_edge = replace(DEFAULT, alpha=6 + Fraction(2, 13) + nudge, rho=Fraction(15))
        assert accepted(on_the_edge) == admissible(on_the_edge) == (nudge <= 0)
    assert outcomes.count(True) == 8
    assert not accepted(zero := replace(DEFAULT, epsilon=Fraction(0)))
    assert not admissible(zero)


def test_the_checkers_budgets_are_the_audits():
    weights = {"a": 0, "b": 1, "c": 7, "d": 5000}
    case = example(weights, backbone="")
    found = case.initialization().budgets
    values = vars(DEFAULT) | {"n": 4, "total_load": 2 * sum(weights.values())}
    for letter, y in weights.items():
        proved = evaluated(budgets.budget(2 * y, budgets.budget_floor()), **values)
        assert found.of([case.node(letter)]) == proved.as_fraction()
