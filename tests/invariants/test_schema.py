"""The JSON Schema fits every stored certificate, and refuses the shapes that the checker does."""

import json
from pathlib import Path
from random import Random

import pytest
from jsonschema import Draft202012Validator

from invariants import MalformedError
from invariants.files import loads
from tests.invariants.changes import nodes, replaced
from tests.invariants.specimens import specimen
from tests.invariants.test_format_3 import MALFORMED
from tools import schema

ROOT = Path(__file__).parents[2]
STORED = sorted(
    [*ROOT.glob("tests/**/stored/**/*.json"), *ROOT.glob("examples/*.certificate.json")]
)
STEP = ROOT / "tests/invariants/steps/extension.json"
VALIDATOR = Draft202012Validator(json.loads(schema.FILE.read_text("utf-8")))


def test_the_file_is_a_schema_and_is_up_to_date():
    Draft202012Validator.check_schema(VALIDATOR.schema)
    assert schema.FILE.read_text("utf-8") == schema.text(), "run python -m tools.schema"


@pytest.mark.parametrize("path", [*STORED, STEP], ids=lambda path: path.stem)
def test_every_stored_certificate_fits(path):
    VALIDATOR.validate(json.loads(path.read_bytes()))


@pytest.mark.parametrize("name", MALFORMED)
def test_a_primal_that_is_wrongly_left_out_does_not_fit(name):
    assert not VALIDATOR.is_valid(MALFORMED[name])


def reshaped(value):
    """Other values for this place. None of them holds a vertex that might not exist."""
    options = [None, True, 0, -1, "0", "1/0", "x", [], {}]
    if isinstance(value, dict):
        options += [value | {"extra": 0}, value | {"search": None}, value | {"theta": "1"}]
        options += [{k: v for k, v in value.items() if k != key} for key in value]
    return [*options, value[1:], value + value[:1]] if isinstance(value, list) else options


@pytest.mark.parametrize(
    "name",
    [
        "flat-tour",
        "format-2/priced-flat-tour",
        "format-2/no-routes",
        "format-3/given-prizes",
        "../steps/extension",
    ],
)
def test_the_schema_and_the_reader_refuse_the_same_shapes(name):
    document, outcomes = specimen(name), set()
    places = [(path, value) for path, value in nodes(document) if set(path) & {1, 2} == set()]
    cases = [
        (path, new) for path, value in places if "labels" not in path for new in reshaped(value)
    ]
    for path, new in Random(0).sample(cases, 60):
        changed = replaced(document, path, new)
        try:
            fits = bool(loads(json.dumps(changed).encode()))
        except MalformedError:
            fits = False
        assert VALIDATOR.is_valid(changed) == fits, (path, new)
        outcomes.add(fits)
    assert outcomes == {True, False}
