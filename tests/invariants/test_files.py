"""Whatever is wrong with a file, the answer is one line that refuses it."""

import gzip
import io
import json
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest

from invariants import CertificateError, MalformedError, codec, files, load, verify
from invariants.claims import judge_decoded
from invariants.codec import decode, encode
from invariants.files import loads
from invariants.judge import Judge
from tests.invariants.broken_files import BROKEN, GOOD, cost, unit
from tests.invariants.changes import nodes, replaced
from tests.invariants.second_checker import is_true_proof
from tests.invariants.specimens import specimen, text_of


@pytest.mark.parametrize("name", BROKEN)
def test_broken_file_is_refused_with_its_reason(name, tmp_path):
    content, reason = BROKEN[name]
    (tmp_path / "proof").write_bytes(content)
    with pytest.raises(MalformedError) as caught:
        load(tmp_path / "proof")
    assert reason in str(caught.value)
    assert "\n" not in str(caught.value) and len(str(caught.value)) < 300


@pytest.mark.parametrize("name", ["missing", "", "nul\0"])
def test_what_is_no_file_is_refused(name, tmp_path):
    with pytest.raises(MalformedError, match="cannot read"):
        load(tmp_path / name)


def test_gzip_is_known_by_its_content(tmp_path):
    (tmp_path / "proof.json").write_bytes(gzip.compress(GOOD))
    assert load(tmp_path / "proof.json") == loads(GOOD)


class Trickle(io.RawIOBase):
    """As a socket or a pipe may be: it cannot seek or peek, and gives a byte at a time."""

    def __init__(self, content):
        self.rest = io.BytesIO(content)

    def read(self, size):
        return self.rest.read(min(size, 1))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("source", [bytes, bytearray, memoryview, io.BytesIO, Trickle])
def test_bytes_and_binary_streams_are_read(source, pack):
    given = source(pack(GOOD))
    assert load(given) == loads(GOOD)
    assert not getattr(given, "closed", False)


@pytest.mark.parametrize("source", [io.StringIO(GOOD.decode()), None, {}])
def test_other_sources_are_refused(source):
    with pytest.raises(MalformedError, match="expected a path, bytes or a binary stream"):
        load(source)


def test_every_truncation_is_refused():
    for end in range(len(GOOD.rstrip())):
        with pytest.raises(MalformedError):
            loads(GOOD[:end])


@pytest.mark.parametrize("name", ["once-tour", "three-walks", "laminar-path-nested"])
def test_a_value_of_another_type_is_refused_in_every_place(name):
    document = specimen(name)
    for path, value in nodes(document):
        if any(key not in (0, 1, 2) and isinstance(key, int) for key in path):
            continue
        for other in (True, 1, 1.0, "1", {}):
            if type(other) is not type(value) and (value, path[-1:]) != (None, ("ratio",)):
                with pytest.raises(MalformedError):
                    decode(replaced(document, path, other))


def test_random_damage_is_refused_or_leaves_a_true_proof():
    random = Random(0)
    pieces = [b"", b"0", b"1", b"9", b"-", b",", b"[", b"]", b"[]", b"null", b'"', b"/", b"\xff"]
    for name in ["flat-tour", "laminar-tour", "laminar-path", "equal-cost-path"] * 400:
        content = bytearray(text_of(name).encode())
        for _ in range(random.randint(1, 2)):
            at = random.randrange(len(content))
            content[at : at + random.randint(0, 2)] = random.choice(pieces)
        try:
            judge_decoded(loads(bytes(content)), None, Judge())
        except CertificateError as error:
            assert "\n" not in str(error)
        else:
            assert is_true_proof(json.loads(content))


@pytest.mark.parametrize("name", ["connectors", "laminar-path-nested", "three-walks"])
def test_the_longest_number_gets_a_short_answer_in_every_place(name):
    document, longest = specimen(name), 10**4000 - 1
    for path, value in nodes(document):
        rational = isinstance(value, str) and value[0].isdigit()
        if (rational or type(value) is int) and not {3, 4, 5}.intersection(path):
            changed = replaced(document, path, f"{longest}/{longest - 1}" if rational else longest)
            try:
                judge_decoded(decode(changed), None, Judge())
            except CertificateError as error:
                assert len(str(error)) < 500


@pytest.mark.parametrize("packed", [False, True])
def test_the_size_limit_counts_bytes_after_gunzip(packed, tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 2 << 20)
    path, pack = tmp_path / "proof", gzip.compress if packed else bytes
    path.write_bytes(pack(GOOD.ljust(2 << 20)))
    assert load(path) == loads(GOOD)
    too_large = GOOD.ljust((2 << 20) + 1)
    path.write_bytes(pack(too_large))
    with pytest.raises(MalformedError, match="larger than 2 MiB"):
        load(path)
    with pytest.raises(MalformedError, match="larger than 2 MiB"):
        loads(too_large)


def test_reading_stops_at_the_size_limit(tmp_path, monkeypatch):
    """The damage at the end of this file is never reached."""
    monkeypatch.setattr(files, "MAX_BYTES", 1 << 20)
    (tmp_path / "proof").write_bytes(gzip.compress(b" " * (4 << 20))[:-8])
    with pytest.raises(MalformedError, match="larger than 1 MiB"):
        load(tmp_path / "proof")


def test_4000_digits_are_read():
    assert loads(unit("9" * 4000)).proof.lp.flow_unit == 10**4000 - 1
    assert loads(cost(f'"-1/{"9" * 4000}"')).claim.cost == Fraction(-1, 10**4000 - 1)


def test_the_vertex_limit(monkeypatch):
    monkeypatch.setattr(codec, "MAX_VERTICES", 6)
    decode(specimen("gap-only"))
    with pytest.raises(MalformedError, match="1 to 6 labels"):
        decode(specimen("flat-tour"))


def test_a_file_that_does_not_fit_into_memory_is_refused(tmp_path, monkeypatch):
    def exhausted(content):
        raise MemoryError

    monkeypatch.setattr(files, "loads", exhausted)
    (tmp_path / "proof").write_bytes(GOOD)
    with pytest.raises(MalformedError, match="memory"):
        load(tmp_path / "proof")


@pytest.mark.parametrize("walk", [(0, -1, 0), (0, True, 0), (0, 1.0, 0), (0, 7, 0), None])
def test_a_certificate_built_in_memory_is_read_as_strictly(walk):
    certificate = loads(GOOD)
    with pytest.raises(MalformedError, match=r"proof\.walk"):
        verify(replace(certificate, proof=replace(certificate.proof, walk=walk)))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_fraction_too_long_to_read_is_not_written(sign):
    assert encode(Fraction(sign, 10**4000 - 1)) == f"{sign}/{'9' * 4000}"
    for value in (Fraction(sign * 10**4000), Fraction(sign, 10**4000)):
        with pytest.raises(MalformedError, match="4000 digits"):
            encode(value)


def test_a_type_that_poses_as_int_is_refused():
    class Posing(type):
        __hash__ = lambda cls: hash(int)  # noqa: E731
        __eq__ = lambda cls, other: True  # noqa: E731

    class Number(int, metaclass=Posing):
        pass

    data = json.loads(GOOD)
    walk = data["proof"]["walk"]
    middle = walk.index(1)  # neither the least vertex nor the largest
    walk[middle] = Number(1)
    with pytest.raises(MalformedError, match="a list of integers"):
        decode(data)
