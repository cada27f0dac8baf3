"""Formats that we recognise and do not read, each with what to do instead."""

import re

from atsp_verified.errors import InputError

_AS_TABLE = "save the data as CSV or as .xlsx"
_AS_GRAPHML = "save the graph as GraphML"
_AS_PLACES = "save its points as GeoJSON, or as CSV with the columns name, lat and lon"
_BY_BYTES = {
    rb"(?s)PK\x03\x04.{26}[ -~]{1,200}\.kml": f"a zipped KML file (.kmz); {_AS_PLACES}",
    rb"BZh\d1AY&SY": "a bzip2 archive; unpack it first",
    rb"\xfd7zXZ\0": "an xz archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it first",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"\xd0\xcf\x11\xe0": f"an old (.xls) or password-protected workbook; {_AS_TABLE}",
    rb"(?s)PK\x03\x04.{26}mimetype.{0,40}opendocument": f"an OpenDocument file (.ods); {_AS_TABLE}",
    rb"(?s)PK\x03\x04.{26}[ -~]{1,200}\.npy": "a NumPy archive (.npz); save the matrix alone with "
    "numpy.save, or a sparse one with scipy.io.mmwrite",
    rb"MATLAB \d\.\d MAT-file|# Created by Octave.*\s+# name:": "a MATLAB or Octave file (.mat); "
    "save the matrix as CSV with writematrix or csvwrite",
    rb"\x89HDF\r\n": f"an HDF5 file; {_AS_TABLE}",
    rb"(?s)\x80[\x02-\x05].*\.\Z": f"a Python pickle, which could run code; {_AS_TABLE}",
    rb"%PDF-": f"a PDF document; {_AS_TABLE}",
    rb"PAR1[\0-\x1f]": f"a Parquet file; {_AS_TABLE}",
}
_BY_TEXT = {
    r"(?im)^[ \t]*PROBLEM_FILE\b": "a parameter file for LKH (.par); give its PROBLEM_FILE instead",
    r"(?im)^\*vertices\s+\d": f"a Pajek network; {_AS_GRAPHML}",
    r"(?m)^graph\s*\[\s*$": f"a GML graph; {_AS_GRAPHML}",
    r"\A\s*(?:strict )?(?:di)?graph\b[^\n{,;]*\{": f"a Graphviz graph; {_AS_GRAPHML}",
    r"\A[^\0]{0,200}<gexf\b": f"a GEXF graph; {_AS_GRAPHML}",
    r"\A[^\0]{0,400}<gpx\b": f"a GPX file; {_AS_PLACES}",
    r"\A[^\0]{0,400}<kml\b": f"a KML file; {_AS_PLACES}",
    r"(?i)\A\s*<(?:!doctype html|html|table)\b": f"a web page; {_AS_TABLE}",
}


def refuse_other_bytes(data: bytes) -> None:
    for pattern, what in _BY_BYTES.items():
        if re.match(pattern, data):
            raise InputError(f"this is {what}")


def refuse_other_text(text: str) -> None:
    for pattern, what in _BY_TEXT.items():
        if re.search(pattern, text[:10_000]):
            raise InputError(f"this is {what}")
