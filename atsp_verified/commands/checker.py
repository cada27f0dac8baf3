"""atsp-verified checker"""

import hashlib
import io
import os
import zipfile
from pathlib import Path

import click

import invariants
from atsp_verified.commands import shared
from atsp_verified.errors import InputError
from atsp_verified.writers.storage import write_atomically

_MAIN = """\
import sys

try:
    from invariants.__main__ import main
except ImportError as error:  # this Python is too old; a traceback would give status 1
    sys.stderr.write("UNUSABLE: %s\\n" % error)
    sys.exit(2)
sys.exit(main(name="python " + sys.argv[0]))
"""


@click.command(short_help="Write the checker as one file that needs only Python.")
@click.argument("out")
def command(out: str) -> None:
    """Write the checker as one file, such as checker.pyz, to pass on with a certificate.

    "python OUT CERT" then checks a certificate, with Python 3.11 or later and nothing installed.
    OUT is a zip archive of the checker's source, so whoever gets it can read what it does.
    """
    shared.require_writable([out], [])
    if not out.lower().endswith(".pyz") and os.path.isfile(out) and not zipfile.is_zipfile(out):
        raise InputError(f"cannot write {out}: it holds something else; name a file such as x.pyz")
    if out.lower().endswith(".gz"):
        raise InputError(f"cannot write {out}: Python would not run it; name a file such as x.pyz")
    content = archive()
    write_atomically(out, content)
    print(f"wrote {out}, with the SHA-256 {hashlib.sha256(content).hexdigest()}")
    print(f"check a certificate with: python {out} CERT")


def archive() -> bytes:
    """The same source gives the same bytes. Nothing is packed, as that would depend on zlib."""
    package = Path(invariants.__file__).parent
    files = {"__main__.py": _MAIN.encode()}
    for path in [*package.rglob("*.py"), *package.glob("*.json")]:
        files[path.relative_to(package.parent).as_posix()] = path.read_bytes()
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as packed:
        for name in sorted(files):
            entry = zipfile.ZipInfo(name)  # without a date
            entry.create_system, entry.external_attr = 3, 0o644 << 16
            packed.writestr(entry, files[name])
    return content.getvalue()
