"""The notes' links lead somewhere: to a file, and to the heading or name in it.

The table of results claims no more than Lean, the audit and the checker have.
"""

import ast
import re
from fnmatch import filter as matching
from graphlib import TopologicalSorter
from itertools import product
from pathlib import Path

import pytest

from atsp_verified.audit.errata import errata
from atsp_verified.audit.obligations import TOPICS, other_problems
from atsp_verified.audit.results import RESULTS
from invariants.rules import RULES

ROOT = Path(__file__).resolve().parent.parent
NOTES = ROOT / "proofs_notes"
INDEX = NOTES / "README.md"
PAGES = sorted(set(NOTES.glob("*.md")) - {INDEX})
LINK = re.compile(r"\[([^\[\]]+)\]\(([^()\s]+)\)")
# Each page has these rows, whose links lead into these folders.
ROWS = {
    "Solver": "atsp_verified",
    "Checker rules": "invariants",
    "Property test": "tests",
    "Obligations": "atsp_verified/audit/obligations",
}
OBLIGATIONS = {
    obligation.name: Path(topic.__file__).resolve()
    for topic in TOPICS
    for obligation in topic.obligations()
}
# Each file of statements, and what the audit puts before the names of its theorems.
STATEMENTS = {
    "Vygen/Statements.lean": "",
    "Vygen/Further/Statements.lean": "",
    "Priced/Statements.lean": "Priced.",
}
# A result's own theorem has its name, except for these.
OWN_THEOREMS = {
    "Paths": "path_ratio",
    "Unit-cost paths": "unit_path_ratio",
    "Routing": "routing_ratio",
    "Prizes": "prize_ratio",
    "Priced rounding": "Priced.ratio",
}
# Hypotheses that hold a hard part, and the words by which a line must own up to them.
ASSUMPTIONS = {"PairsSolvable": "assumes that all tight pairs"}
each_result = pytest.mark.parametrize("result", RESULTS, ids=lambda result: result.name)


def read(path):
    return path.read_text(encoding="utf-8")


def links(text):
    """The label without its backticks, the file, and the heading in it."""
    for label, target in LINK.findall(text):
        if "://" not in target:
            file, _, heading = target.partition("#")
            yield label.strip("`"), (NOTES / file).resolve(), heading


def row(page, title):
    return list(links("".join(re.findall(rf"^\| {title} \|.*", read(page), re.MULTILINE))))


def definitions(tree, prefix=""):
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield prefix + node.name
        if isinstance(node, ast.ClassDef):
            yield from definitions(node, f"{node.name}.")


def headings(path):
    titles = re.findall(r"^#+ (.*)", read(path), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def theorems(path):
    """The statement of each theorem in a Lean file, by its name. Comments do not count."""
    code = re.sub(r"/-.*?-/|--[^\n]*", "", read(path), flags=re.DOTALL)
    statement = r"^theorem (\S+)((?:let \S+ :=|.)*?):="
    return dict(re.findall(statement, code, re.MULTILINE | re.DOTALL))


def is_alive(label, file, heading):
    if not file.is_file():
        return False
    if file.suffix == ".lean":
        return label == file.name or label in theorems(file)
    if file.suffix != ".py":
        return not heading or heading in headings(file)
    if label in OBLIGATIONS and file in OBLIGATIONS.values():
        return OBLIGATIONS[label] == file
    if label in RULES:
        return f'"{label}"' in read(file)
    return label in definitions(ast.parse(read(file)))


@pytest.mark.parametrize("page", [INDEX, *PAGES], ids=lambda page: page.name)
def test_every_link_is_alive(page):
    assert [link for link in links(read(page)) if not is_alive(*link)] == []


@pytest.mark.parametrize(
    "text",
    [
        "[gone](theorem-99.md)",
        "[gone](notation.md#no-such-heading)",
        "[`no_such_function`](../atsp_verified/rounding.py)",
        "[`cover.no-such-rule`](../invariants/derivation/cover.py)",
        "[`cover.cost(4)`](../invariants/lp.py)",
        "[`lemma99`](../lean/Vygen/Statements.lean)",
        "[`lemma-7.slack`](../atsp_verified/audit/obligations/paths.py)",
    ],
)
def test_a_dead_link_is_noticed(text):
    (link,) = links(text)
    assert not is_alive(*link)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_page_links_solver_checker_test_and_audit(page):
    for title, folder in ROWS.items():
        found = row(page, title)
        assert found, f"no links in a row '| {title} |'"
        assert all(file.is_relative_to(ROOT / folder) for _, file, _ in found), title
    assert {label for label, _, _ in row(page, "Checker rules")} <= set(RULES)
    assert {label for label, _, _ in row(page, "Obligations")} <= set(OBLIGATIONS)


def test_the_index_lists_every_page():
    assert set(PAGES) <= {file for _, file, _ in links(read(INDEX))}


def test_every_obligation_about_tours_and_paths_is_explained_on_a_page():
    linked = {label for page in PAGES for label, _, _ in row(page, "Obligations")}
    further = Path(other_problems.__file__).resolve()
    assert {name for name, file in OBLIGATIONS.items() if file != further} <= linked


def test_every_erratum_is_explained_under_the_heading_of_its_kind():
    sections = dict(re.findall(r"^## (\w+)\n(.*?)(?=^## )", read(NOTES / "errata.md"), re.M | re.S))
    for erratum in errata():
        assert f"(`{erratum.name}`)" in sections[f"{erratum.kind.title()}s"]


def test_every_numbered_result_of_the_paper_has_a_line():
    kinds = ["Theorem"] * 4 + ["Lemma"] * 3 + ["Theorem", "Proposition", "Lemma"]
    numbered = [f"{kind} {number}" for number, kind in enumerate(kinds, 1)]
    assert [result.name for result in RESULTS[:10]] == numbered


@each_result
def test_proved_in_lean_means_a_theorem_of_that_name_with_its_assumptions_named(result):
    stated = {
        prefix + name: statement
        for file, prefix in STATEMENTS.items()
        for name, statement in theorems(ROOT / "lean" / file).items()
    }
    assert set(result.lean) <= set(stated)
    own = OWN_THEOREMS.get(result.name, result.name.replace(" ", "").lower())
    assert ("proved in Lean" in result.proof) == (own in result.lean) == (own in stated)
    for name, (hypothesis, caveat) in product(result.lean, ASSUMPTIONS.items()):
        if re.search(rf"{hypothesis}( \w+)?\s*[)→]", stated[name]):
            assert caveat in result.proof


@each_result
def test_a_result_names_real_obligations_and_rules(result):
    assert all(matching(OBLIGATIONS, pattern) for pattern in result.obligations)
    assert set(result.rules) <= set(RULES)


@each_result
def test_the_index_has_the_same_line_as_the_audit(result):
    cells = [result.proof, ", ".join(result.obligations) or "-", ", ".join(result.rules) or "-"]
    line = f"| {result.name} | {result.statement} | {' | '.join(cells)} |"
    assert line in LINK.sub(r"\1", read(INDEX)).replace("`", "").replace(" †", "").splitlines()


@each_result
def test_a_results_page_links_its_lean_theorems(result):
    linked = {
        label for label, file, _ in links(read(NOTES / result.page)) if file.suffix == ".lean"
    }
    assert {name.removeprefix("Priced.") for name in result.lean} <= linked
    assert f"| [{result.name}]({result.page}" in read(INDEX)


def test_the_notes_open_with_the_graph_of_what_rests_on_what():
    (graph,) = re.findall(r"```mermaid\n(.*?)```", read(INDEX).split("## What supports")[0], re.S)
    names = dict(re.findall(r'(\w+)\["(.*?)"\]', graph))
    drawn = set()
    for line in re.sub(r'\[".*?"\]', "", graph).splitlines()[1:]:
        sources, target = line.split(" --> ")
        drawn |= {(names[source.strip()], names[target]) for source in sources.split("&")}
    assert drawn == {(used, result.name) for result in RESULTS for used in result.rests_on}
    assert set(names.values()) == {result.name for result in RESULTS}
    TopologicalSorter({result.name: result.rests_on for result in RESULTS}).prepare()  # no circle


def test_every_erratum_belongs_to_a_result():
    assert {name for result in RESULTS for name in result.errata} == {e.name for e in errata()}
