"""The specification and the trust page say what the checker does."""

import re
from fractions import Fraction
from pathlib import Path

from invariants import codec, files, verify
from invariants.derivation import constants
from invariants.rules import RULES
from invariants.search import rows
from invariants.steps.rules import STEP_RULES
from tests.invariants.changes import nodes
from tests.invariants.forgeries import FORGERIES
from tests.invariants.problems import test_forgeries as problems
from tests.invariants.specimens import NAMES, specimen

DOCS = Path(__file__).parents[2] / "docs"
SPECIFICATION = (DOCS / "certificate.md").read_text("utf-8")


def rules_in_tables(page):
    return sorted(re.findall(r"^\| `([a-z0-9]+\.[^`/]+)` \|", page, re.MULTILINE))


def test_each_rule_is_specified_once():
    tables = re.findall(r"^\| Rule \|.*?\n\n", SPECIFICATION, re.DOTALL | re.MULTILINE)
    assert rules_in_tables("".join(tables)) == sorted(RULES)


def test_each_key_is_specified():
    keys = {key for name in NAMES for path, _ in nodes(specimen(name)) for key in path[-1:]}
    assert [key for key in keys if isinstance(key, str) and f"`{key}`" not in SPECIFICATION] == []


def test_the_example_is_accepted():
    (example,) = re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)
    verdict = verify(files.loads(example.encode()))
    assert (verdict.cost, verdict.optimal) == (Fraction(6), True)


def test_the_limits_are_the_stated_ones():
    stated = [f"{files.MAX_BYTES >> 20} MiB", f"{codec.MAX_DIGITS:,}"]
    stated += [f"1 to {codec.MAX_VERTICES:,}", f"{constants.MAX_POWER:,}"]
    stated.append(f"10^{len(str(rows.MAX_SIZE)) - 1}")
    table = SPECIFICATION.split("| Limit | Value |\n|---|---|\n")[1].split("\n\n")[0]
    assert [row.split("|")[2].strip() for row in table.splitlines()] == stated


def test_the_trust_page_lists_the_rules_that_no_file_breaks_first():
    first = {forgery.rule for forgery in FORGERIES if not forgery.after and not forgery.in_step}
    first |= {*problems.ONLY_OBSTACLE, *problems.OTHERS, *STEP_RULES}
    # Of the calls, those of a chain are given false numbers. The others check a whole file.
    chains = (problems.prize_chain, problems.routing_chain)
    first |= {rule for rule, call in problems.CALLS if getattr(call, "func", None) not in chains}
    implied = sorted(RULES.keys() - first)
    assert rules_in_tables((DOCS / "trust.md").read_text("utf-8")) == implied
