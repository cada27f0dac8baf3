import bz2
import gzip
import io
import subprocess
import sys

import pytest

from atsp_verified.errors import InputError
from atsp_verified.readers import read
from atsp_verified.readers.basics import source
from tests.atsp_verified.readers import reading
from tests.atsp_verified.readers.reading import ARCS, NAMED, arcs, lines, noted, parse, refusal

CSV = lines(NAMED)
TEXTS = {
    "matrix": CSV,
    "edges": lines(reading.EDGES),
    "tsplib": reading.TSPLIB,
    "dimacs": reading.DIMACS,
    "graphml": reading.GRAPHML,
    "json": reading.GOOGLE,
}


@pytest.mark.parametrize("format", TEXTS)
def test_encodings_line_ends_and_gzip_change_nothing(format):
    text = TEXTS[format]
    clean = parse(text, format=format).graph
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
        for end in ("\n", "\r\n", "\r"):
            data = text.replace("\n", end).encode(encoding)
            assert parse(data).graph == parse(gzip.compress(data)).graph == clean


def test_a_code_page_is_never_assumed_in_silence():
    data = "Омск,Тула,1\nТула,Омск,2\n".encode("cp1251")
    assert noted(parse(data), "--encoding")
    assert parse(data, encoding="cp1251").labels == ("Омск", "Тула")
    assert "byte 1 is not valid utf-8" in refusal(data, encoding="utf-8")
    assert "not a known text encoding" in refusal(data, encoding="rot13")


def test_one_stray_byte_leaves_the_other_names_intact():
    instance = parse(CSV.encode().replace("\nKöln".encode(), b"\nK\xf6ln"))
    assert arcs(instance) == ARCS
    assert noted(instance, "first in line 3")


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CSV.encode("utf-16"))))
    assert arcs(read("-")) == ARCS


def test_the_content_counts_for_more_than_the_name(tmp_path):
    (tmp_path / "costs.csv").write_text(reading.TSPLIB)
    assert read(tmp_path / "costs.csv").format == "TSPLIB"


def test_errors_name_the_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(InputError, match=f"{path.name}: cannot be read"):
            read(path)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (b" \n", {}, "the file is empty"),
        (b"a b 1\nb \0 2", {}, "line 2 holds a zero byte"),
        (bz2.compress(b"0"), {}, "bzip2"),
        (gzip.compress(b"0" * 99, mtime=0)[:-9], {}, "gzip data is damaged"),
        (b"0", {"format": "csv2"}, "is not one of"),
        (b"0", {"decimal": "dot"}, "neither 'point' nor 'comma'"),
        (b"0", {"sheet": "a"}, "needs a workbook"),
        (reading.TSPLIB, {"weight": "km"}, "names nothing"),
        (b"[[0]]", {"weight": "km"}, "names nothing"),
    ],
)
def test_refusals(data, options, message):
    assert message in refusal(data, **options)


def test_unpacking_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 2**20)
    assert "limit of 1 MiB" in refusal(gzip.compress(b" " * 2**21))


def test_text_needs_no_heavy_library():
    script = f"""
import io, sys
from atsp_verified.readers import read
for text in {list(TEXTS.values())!a}:
    read(io.StringIO(text))
print(sorted({{"numpy", "scipy", "networkx", "openpyxl"}} & set(sys.modules)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
