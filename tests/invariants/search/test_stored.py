"""Files that version 2 of the format has promised to accept. Never regenerate them."""

import json
from fractions import Fraction

import pytest

from invariants import load, verify
from invariants.codec import encode
from tests.invariants.specimens import STORED

# The cost, the lower bound and the best bound.
VERDICTS = {
    "searched-tour": ("54", "105/2", "54"),
    "searched-once-tour": ("64", "105/2", "64"),
    "searched-path": ("50", "93/2", "50"),
    "searched-once-path": ("55", "93/2", "55"),
    "searched-stops": ("54", "105/2", "54"),
    "searched-routing": ("53", "42", "53"),
    "once-routes": ("110", "535/7", "110"),
    "given-routes": ("6", "6", "6"),
    "searched-prizes": ("59", "57", "59"),
    "no-routes": (None, None, None),
    "no-tour": (None, None, None),
    "open-path": ("33/2", "33/2", "33/2"),
    "open-once": ("39", "38", "39"),
    "open-stops": ("18", "18", "18"),
    "open-equal-cost": ("8", "8", "8"),
    "no-open-path": (None, None, None),
    "priced-tour": ("80", "42", "42"),
    "priced-path": ("249", "160", "160"),
    "priced-flat-tour": ("6", "6", "6"),
    "priced-equal-cost-path": ("7", "7", "7"),
    "priced-stops": ("204", "160", "160"),
    "priced-routing": ("260", "1534/9", "171"),
    "priced-prizes": ("196", "155", "155"),
}


@pytest.mark.parametrize("path", sorted(STORED.glob("format-2/*.json")), ids=lambda p: p.stem)
def test_stored_certificates_stay_accepted(path):
    certificate = load(path)
    verdict = verify(certificate)
    expected = [number and Fraction(number) for number in VERDICTS[path.stem]]
    assert [verdict.cost, verdict.lower_bound, verdict.best_bound] == expected
    assert verdict.infeasible == path.stem.startswith("no-")
    assert encode(certificate) == json.loads(path.read_text())
