import io
import os
from tempfile import SpooledTemporaryFile

import pytest

from atsp_verified import InputError, ProvedInfeasibleError, solve
from atsp_verified.writers.storage import write_atomically


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing_behind(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (target := tmp_path / "proof.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"proof\.json: No space left"):
        write_atomically(target, b"new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("proof.json", "old")]


def test_a_link_and_the_permissions_survive(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o600)
    (link := tmp_path / "link").symlink_to(real)
    write_atomically(link, b"new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"through")
    assert (os.read(reader, 100), pipe.is_fifo()) == (b"through", True)
    os.close(reader)


def test_a_certificate_goes_out_as_bytes_and_to_any_stream(tmp_path):
    solution = solve({"Łódź": {"b": 1}, "b": {"Łódź": 2}}, improve=False)
    with pytest.raises(ProvedInfeasibleError) as caught:
        solve([[0, 1, None], [1, 0, 1], [None, 1, 0]], visit_once=True)
    for proved in (solution, caught.value):
        proved.save_certificate(file := tmp_path / "proof.json")
        assert proved.certificate_bytes() == file.read_bytes()
        for stream in (io.BytesIO(), io.StringIO(), Trickle(), SpooledTemporaryFile(mode="w+")):  # noqa: SIM115
            proved.save_certificate(stream)
            stream.seek(0)
            assert stream.read() in (file.read_bytes(), file.read_text())
            stream.close()
    with pytest.raises(InputError, match="a path or an open file, found int"):
        solution.save_certificate(3)


class Trickle(io.RawIOBase):
    """As a socket may, it takes a few bytes at a time."""

    def __init__(self):
        self.taken = io.BytesIO()
        self.seek, self.read = self.taken.seek, self.taken.read

    def writable(self):
        return True

    def write(self, content):
        return self.taken.write(content[:7])
