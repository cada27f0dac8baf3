"""No option is ignored in silence."""

import doctest
import io
from pathlib import Path

import numpy as np
import pytest

from atsp_verified.errors import InputError
from atsp_verified.model import instance as instance_module
from atsp_verified.readers import as_instance, files, read
from tests.atsp_verified.readers.reading import GRAPHML, OSRM, TSPLIB, arcs, noted, parse

ROADS = "from;to;cost;km\nKöln;Bonn;1,5;7\nBonn;Köln;2;8\n"


@pytest.mark.parametrize("module", [files, instance_module])
def test_examples_in_docstrings(module, monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[3])
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROADS, {"weight": "Cost", "decimal": "comma", "encoding": "UTF8", "format": "edges"}),
        (ROADS, {"weight": "3"}),
        (ROADS, {"weight": "weight"}),
        (OSRM, {"weight": "duration", "format": "json"}),
        (GRAPHML, {"weight": "length"}),
    ],
)
def test_options_that_agree_with_an_instance_are_accepted(text, options):
    instance = parse(text)
    assert as_instance(instance, **options) is instance


@pytest.mark.parametrize(
    "options", [{"weight": "km"}, {"decimal": "point"}, {"encoding": "cp1250"}, {"format": "json"}]
)
def test_options_that_would_have_changed_an_instance_are_refused(options):
    with pytest.raises(InputError, match=r"comes too late.*to read\(\)"):
        as_instance(parse(ROADS), **options)


@pytest.mark.parametrize("options", [{"weight": "km"}, {"sheet": "a"}, {"encoding": "cp1250"}])
def test_options_that_do_not_concern_an_instance_are_noted(options):
    assert noted(as_instance(parse(TSPLIB), **options), "has no effect")


def test_options_that_do_not_concern_a_file_are_noted():
    array = io.BytesIO()
    np.save(array, np.zeros((2, 2)))
    for name, value in [("decimal", "comma"), ("encoding", "cp1250"), ("format", "tsplib")]:
        assert noted(parse(array.getvalue(), **{name: value}), f"--{name} {value} has no effect")
    assert noted(parse(GRAPHML, decimal="comma"), "--decimal comma has no effect")
    assert noted(read(io.StringIO(ROADS), encoding="cp1250"), "--encoding cp1250 has no effect")
    used = parse(ROADS, weight="km", decimal="comma", encoding="utf-8", format="edges")
    assert not noted(used, "no effect")


def test_the_options_for_arcs_suit_objects_too():
    rows = [[0, 0, 0], [6, 0, 0], [7, -1, 0]]
    instance = as_instance(np.array(rows), no_arc=-1, tail="columns")
    assert arcs(instance) == {(0, 1): 6, (0, 2): 7, (1, 0): 0, (2, 0): 0, (2, 1): 0}
    mirrored = as_instance(rows, no_arc=[0, -1], two_way=True)
    assert arcs(mirrored) == {(0, 1): 6, (1, 0): 6, (0, 2): 7, (2, 0): 7}
    with pytest.raises(InputError, match="comes too late"):
        as_instance(instance, two_way=True)
