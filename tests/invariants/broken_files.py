"""Files that are no certificates, each with the words that must refuse it."""

import gzip

from tests.invariants.specimens import text_of

GOOD = text_of("flat-tour").encode()
PACKED = gzip.compress(GOOD, mtime=0)


def edit(old, new):
    return GOOD.replace(old.encode(), new.encode(), 1)


def unit(text):
    return edit('"flow_unit":2', f'"flow_unit":{text}')


def cost(text):
    return edit('"cost":"24"', f'"cost":{text}')


BROKEN = {
    "empty": (b"", "not JSON"),
    "truncated": (GOOD[:500], "not JSON"),
    "two documents": (GOOD + GOOD, "not JSON"),
    "latin-1": (GOOD.replace(b'"a"', b'"\xe4"'), "UTF-8"),
    "utf-16": (GOOD.decode().encode("utf-16"), "UTF-8"),
    "truncated gzip": (PACKED[:-20], "cannot read"),
    "gzip with a wrong checksum": (PACKED[:-8] + bytes(8), "cannot read"),
    "gzip with a damaged stream": (PACKED[:10] + b"\xff" * 50, "cannot read"),
    "gzip twice": (gzip.compress(PACKED), "not JSON"),
    "deep lists": (b"[" * 200_000, "nested too deeply"),
    "deep objects": (b'{"a":' * 200_000, "nested too deeply"),
    "a list": (b"[]", "not an atsp-verified certificate"),
    "another format": (edit("atsp-verified", "vipr"), "not an atsp-verified certificate"),
    "version 4": (edit('"version":1', '"version":4'), "unknown format version"),
    "version 2 without its keys": (edit('"version":1', '"version":2'), "ratio, best_bound"),
    "version 1 with a key of 2": (edit('"cost":', '"best_bound":"1","cost":'), "exactly the keys"),
    "version 1 with a kind of 2": (edit('"kind":"walk"', '"kind":"infeasible"'), "walk or stops"),
    "version true": (edit('"version":1', '"version":true'), "version: expected 1"),
    "duplicate key": (cost('"1","cost":"24"'), "same key twice"),
    "duplicate key, escaped": (cost('"1","\\u0063ost":"24"'), "same key twice"),
    "unknown key": (cost('"24","note":"x"'), "claim: expected an object with exactly the keys"),
    "missing key": (edit('"cost":"24",', ""), "claim: expected an object with exactly the keys"),
    "unknown kind": (edit("flat-tour", "trust-me"), "rounding: expected an object of kind"),
    "unknown inequality": (edit('"inequality":6', '"inequality":8'), "expected 6 or 7"),
    "no instance": (edit('"instance"', '"graph"'), "labels"),
    "no vertices": (edit('["a","b","c","d","e","f","g"]', "[]"), "labels: expected a list of 1"),
    "NaN": (unit("NaN"), "flow_unit: expected an integer"),
    "Infinity": (unit("Infinity"), "flow_unit: expected an integer"),
    "boolean": (unit("true"), "flow_unit: expected an integer"),
    "float": (unit("2.0"), "flow_unit: expected an integer"),
    "exponent": (unit("1e999999999"), "flow_unit: expected an integer"),
    "zero unit": (unit("0"), "flow_unit: expected an integer of at least 1"),
    "zero cost denominator": (edit('"denominator":1', '"denominator":0'), "at least 1"),
    "too many digits": (unit("1" * 4001), "more than 4000 digits"),
    "negative cost": (edit("[3,3,3]", "[3,-3,3]"), "rows[0][1][]: expected an integer of at least"),
    "negative vertex": (edit('"walk":[0,6', '"walk":[0,-1'), "walk[]: expected an integer of at"),
    "vertex past the end": (edit('"walk":[0,6', '"walk":[0,7'), "expected a vertex below 7"),
    "negative arc": (edit('"arcs":[0,1', '"arcs":[0,-1'), "cover.arcs[]: expected an integer"),
    "point in space": (edit('"coordinates":null', '"coordinates":[["0","0","0"]]'), "2 items"),
    "short arc": (edit("[0,6,2],", "[0,6],"), "support[0]: expected a list of 3 items"),
    "long arc": (edit("[0,6,2],", "[0,6,2,2],"), "support[0]: expected a list of 3 items"),
    **{
        f"rational {text}": (cost(f'"{text}"'), "claim.cost: expected a rational")
        for text in ["24/0", "24.0", "1e5000", "2_4", " 24", "24\\n", "024", "-24/-1", "٢٤", ""]
    },
}
