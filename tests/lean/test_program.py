"""atsp-check as a program: what it reads, what it prints, and inputs that are large or deep."""

import gzip
import json
import re
import subprocess
from random import Random

import pytest

from invariants.codec import encode
from tests.invariants import searches
from tests.invariants.broken_files import BROKEN, GOOD
from tests.invariants.derivation.test_deep_nesting import Road
from tests.invariants.solving import rounded
from tests.invariants.specimens import specimen, text_of
from tests.lean.comparison import ACCEPTED, REJECTED, UNUSABLE, agreed, by_lean
from tests.lean.toolchain import LEAN, ROOT

IN_THE_DERIVATION = {"unknown kind", "unknown inequality", "negative arc"}


def output(program, *arguments):
    done = subprocess.run([program, *arguments], capture_output=True, text=True, cwd=ROOT)
    return done.returncode, done.stdout, done.stderr


def test_the_readme_shows_what_it_prints(program):
    status, printed, errors = output(program, "examples/lecture.certificate.json")
    assert (status, errors) == (0, "")
    assert printed in (LEAN / "README.md").read_text("utf-8")
    assert "not checked  the derivation, and that the lower bound is the LP's optimum" in printed


def test_the_specification_is_short_and_stands_alone():
    specification = (LEAN / "Checker" / "Spec.lean").read_text("utf-8")
    assert len(specification.splitlines()) <= 200
    assert not re.search(r"(?m)^import", specification)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("stops-tour", "a tour that stops at 4 of 6 vertices (counting from 0): 1, 3, 4, 5\n"),
        ("routing", "capacity 2, that serve 4 of 6 vertices: 0 needs 4/3, 1 needs 1, 4 needs 0, "),
        ("prizes", "from vertex 2 (counting from 0) that may skip any vertex, with a penalty for "),
    ],
)
def test_the_whole_problem_in_words(program, name, words):
    assert words in output(program, f"tests/invariants/problems/stored/{name}.json")[1]


def test_a_single_step_is_declined(program):
    status, _, errors = output(program, "tests/invariants/steps/extension.json")
    assert status == UNUSABLE and "declined" in errors


def test_infeasibility_in_words(program, tmp_path):
    (tmp_path / "proof.json").write_text(text_of("bowtie"))
    assert "infeasible: no solution exists" in output(program, tmp_path / "proof.json")[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "usage"),
        (["a", "b"], "usage"),
        (["no-such-file"], "cannot read"),
        (["lean"], "cannot read"),
    ],
)
def test_what_cannot_be_used(program, arguments, words):
    status, printed, errors = output(program, *arguments)
    assert (status, printed) == (UNUSABLE, "") and words in errors


def test_a_gzipped_file_gets_advice(program, tmp_path):
    (tmp_path / "proof.json.gz").write_bytes(gzip.compress(GOOD))
    status, _, errors = output(program, tmp_path / "proof.json.gz")
    assert status == UNUSABLE and "gunzip" in errors


@pytest.mark.parametrize("name", BROKEN)
def test_broken_files(program, name):
    expected = ACCEPTED if name in IN_THE_DERIVATION else UNUSABLE
    assert by_lean(program, BROKEN[name][0]).status == expected


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        (rb"\u0061", b"a", REJECTED),
        (rb"\u00E4", "ä".encode(), REJECTED),
        (rb"\ud83d\ude00", "😀".encode(), REJECTED),
        (rb"\/\b\f\n\r\t", rb"/\u0008\u000c\u000a\u000d\u0009", REJECTED),
        (rb"\\\"", rb"\u005c\u0022", REJECTED),
        (rb"\ud800", rb"\uD800", REJECTED),
        (rb"\ud800", rb"\ud801", ACCEPTED),
        (rb"\ud800", rb"\\55296", ACCEPTED),
        (rb"\ud800\u0041", rb"\ud800A", REJECTED),
        (rb"\u0000", b"", ACCEPTED),
        (b"a", b"\x7f", ACCEPTED),
        (b"a", b"\t", UNUSABLE),
        (b"a", rb"\x41", UNUSABLE),
        (b"a", rb"\u+041", UNUSABLE),
        (b"a", b"\xed\xa0\x80", UNUSABLE),
        (b"a", b"\xc0\x80", UNUSABLE),
    ],
)
def test_two_labels_are_the_same_for_both_checkers_or_for_neither(program, first, second, status):
    content = text_of("two-vertices-once").encode().replace(b"v0", first).replace(b"v1", second)
    assert agreed(program, content).status == status


@pytest.mark.parametrize("name", ["gap-only", "bowtie", "once-tour"])
def test_changed_bytes(program, name):
    random, content, statuses = Random(0), text_of(name).encode(), set()
    pieces = [bytes([byte]) for byte in b' \t\n\r\f\0,:[]{}"\\/-+.eE0019'] + [b"", b"\xef\xbb\xbf"]
    for _ in range(400):
        i = random.choice([0, len(content), *random.sample(range(len(content)), 18)])
        changed = content[:i] + random.choice(pieces) + content[i + random.randint(0, 1) :]
        statuses.add(agreed(program, changed).status)
    assert statuses == {ACCEPTED, REJECTED, UNUSABLE}


@pytest.mark.parametrize(("digits", "status"), [(4000, ACCEPTED), (4001, UNUSABLE)])
def test_the_longest_number(program, digits, status):
    document = specimen("bowtie")
    document["instance"]["denominator"] = 10 ** (digits - 1)
    assert agreed(program, document).status == status


def test_a_family_2000_deep(program):
    assert agreed(program, encode(rounded(Road(2)))).verdict["lower_bound"] == "4004"


def test_a_deep_tree_and_a_long_chain_of_rows(program):
    document, depth = specimen("bowtie"), 5_000
    search = document["proof"]["search"]
    search["rows"] += [searches.round_row({12 + i: 1}, 1) for i in range(depth)]
    last = searches.leaf({12 + depth: 1})
    search["tree"] = [*[searches.on_row(10, 1)] * depth, *[last] * (depth + 1)]
    assert agreed(program, document).verdict["infeasible"]


def test_the_most_vertices_that_the_format_allows(program):
    """A one-way ring, whose tour is proved optimal by the search alone."""
    n = 1_000_000
    document = searches.infeasibility([[(v + 1) % n] for v in range(n)], None)
    dual = {"scale": 1, "potentials": [0] * n, "vertex_weights": [0] * n, "sets": []}
    lp = {"flow_unit": 1, "support": [], "dual": dual | {"order": list(range(n))}}
    search = searches.search(n, tree=[searches.leaf(dict.fromkeys(range(n), 1))])
    proof = {"kind": "walk", "lp": lp, "derivation": None, "walk": [*range(n), 0]}
    document["proof"] = proof | {"search": search}
    document["claim"] |= {"cost": str(7 * n), "lower_bound": "0", "best_bound": str(7 * n)}
    assert by_lean(program, json.dumps(document).encode()).verdict["optimal"]
