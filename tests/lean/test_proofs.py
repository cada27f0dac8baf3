"""All libraries are proved from Lean's three standard axioms, and from nothing else."""

import re
from pathlib import Path

import pytest

from tests.lean.toolchain import LEAN, build, lake

SOURCES = sorted(p for p in LEAN.rglob("*.lean") if ".lake" not in p.relative_to(LEAN).parts)
MODULES = [".".join(path.relative_to(LEAN).with_suffix("").parts) for path in SOURCES]
ROOTS = ["Checker", "Main", "Priced", "Vygen"]
STANDARD = {"propext", "Classical.choice", "Quot.sound"}
# Each of these leaves a gap in a proof, or lets the code that runs differ from the code proved.
# The attribute `export` does the latter. The command `export A (b)` only shortens a name.
FORBIDDEN = re.compile(
    r"\b(sorry|sorryAx|admit|axiom|native|native_decide|bv_decide|ofReduceBool|ofReduceNat"
    r"|implemented_by|extern|export(?! \w+ \()|csimp|unsafe|skipKernelTC)\b"
)
COMMENT_OR_STRING = re.compile(r"""/-.*?-/|--[^\n]*|'\\?.'|"(?:\\.|[^"\\])*\"""", re.DOTALL)
HEADLINES = {
    "Checker": "check_sound check_claims",
    "Priced": "cover theorem3 pairs_solvable cover_ratio recurrence ratio further_ratios "
    "default_ratios path_ratio",
    "Vygen": "lemma5 lemma6 lemma7 theorem8 proposition9 lemma10 run_bound constants termination "
    "progress algorithm_correct theorem1 theorem2 theorem3 theorem4 remark "
    "theorem8_as_printed_fails theorem8_fails_with_local_arcs dropping_circuits_breaks_cover "
    "path_ratio unit_path_ratio open_path_ratio unit_open_path_ratio stops_ratio stops_path_ratio "
    "routing_ratio prize_ratio further_ratios singleton_ratio "
    "unit_support_ratio routing_all_vertices prizes_all_vertices prizes_from_tours "
    "path_bound open_path_bound stops_bound stops_path_bound routing_bound prize_bound",
}


def forbidden_words(source):
    """Strings are searched too, since they can hold code; comments are not."""
    code = COMMENT_OR_STRING.sub(lambda m: " " if m[0][0] in "/-" else m[0], source)
    return FORBIDDEN.findall(code)


@pytest.fixture(scope="module")
def built():
    return build()


def report(folder, modules, roots):
    """For each declaration under the roots, its kind and its axioms."""
    imports = "".join(f"import {module}\n" for module in modules)
    command = Path(__file__).with_name("Axioms.lean").read_text("utf-8")
    script = folder / "Report.lean"
    script.write_text(f"{imports}{command}\n#axioms {' '.join(roots)}\n", "utf-8")
    rows = (line.split("\t") for line in lake("env", "lean", script).splitlines() if "\t" in line)
    return {name: (kind, set(axioms)) for kind, name, *axioms in rows}


@pytest.fixture(scope="module")
def declarations(built, tmp_path_factory):
    """A file that no target builds makes the import fail."""
    return report(tmp_path_factory.mktemp("lean"), MODULES, ROOTS)


def test_every_file_belongs_to_a_library_or_the_program():
    assert {module.split(".")[0] for module in MODULES} == set(ROOTS)


def test_no_file_has_a_forbidden_word():
    found = {path.name: forbidden_words(path.read_text("utf-8")) for path in SOURCES}
    assert {name: words for name, words in found.items() if words} == {}


def test_forbidden_words_are_found_in_code_and_not_in_comments():
    source = '/- no axiom -/ def a := "--" ++ sorry -- extern\n@[implemented_by f] def b := 1'
    assert forbidden_words(source) == ["sorry", "implemented_by"]
    assert forbidden_words("export A (b)\n@[export c] def d := 1") == ["export"]


def test_nothing_rests_on_another_axiom(declarations):
    assert [name for name, (_, axioms) in declarations.items() if axioms - STANDARD] == []


def test_another_axiom_would_be_seen(tmp_path):
    """Lean's own library has some, for those who want them."""
    assert "sorryAx" in report(tmp_path, [], ["Init.Prelude"])["sorryAx"][1]


def test_the_headline_theorems_exist(declarations):
    names = [f"{library}.{name}" for library, names in HEADLINES.items() for name in names.split()]
    assert [name for name in names if declarations.get(name, ("",))[0] != "theorem"] == []
    assert declarations["Checker.check_sound"][1] == STANDARD


def test_the_kernel_accepts_every_module_again(built):
    replayed = re.findall(r"replaying (\S+)", lake("env", "leanchecker", "--verbose", *ROOTS))
    assert set(replayed) >= set(MODULES)


def test_the_further_problems_are_defined_in_a_short_file_without_the_algorithm():
    problems = (LEAN / "Vygen" / "Further" / "Problems.lean").read_text("utf-8")
    assert len(problems.splitlines()) <= 200
    assert re.findall(r"(?m)^import (\S+)", problems) == ["Vygen.Problem"]


@pytest.mark.parametrize(
    "files",
    [
        ("Vygen/Further/Statements.lean", "Vygen/Examples/Further.lean"),
        ("Priced/Statements.lean", "Priced/Examples.lean"),
    ],
)
def test_each_theorem_beyond_the_paper_is_applied_to_an_instance(files):
    statements, examples = ((LEAN / file).read_text("utf-8") for file in files)
    used = set(re.findall(r"\w+", COMMENT_OR_STRING.sub(" ", examples)))
    assert set(re.findall(r"(?m)^theorem (\w+)", statements)) - used == set()
