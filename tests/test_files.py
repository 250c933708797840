import errno
import os
import sys
from pathlib import Path

import pytest

from workbench.errors import InputError
from workbench.files import read_bytes, write_atomically


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "Звіт.xlsx"
    path.write_bytes(b"old")
    return path


def failing(error):
    def fail(*_arguments, **_options):
        raise error

    return fail


def test_the_file_is_replaced_and_nothing_is_left_beside_it(target):
    write_atomically(target, b"new")
    assert read_bytes(target) == b"new"
    assert list(target.parent.iterdir()) == [target]


@pytest.mark.parametrize(
    ("owner", "step", "code", "cause"),
    [
        (Path, "replace", errno.EACCES, "such as Excel"),
        (os, "fsync", errno.ENOSPC, "disk is full"),
        (Path, "open", errno.EACCES, "may not write to this folder"),
        (Path, "open", errno.EROFS, "may not write to this folder"),
        (os, "fsync", errno.EIO, os.strerror(errno.EIO)),
    ],
)
def test_a_failed_write_keeps_the_old_file(target, monkeypatch, owner, step, code, cause):
    with monkeypatch.context() as patch:
        patch.setattr(owner, step, failing(OSError(code, os.strerror(code))))
        with pytest.raises(InputError, match=f"Звіт.xlsx.*{cause}"):
            write_atomically(target, b"new")
    assert target.read_bytes() == b"old"
    assert list(target.parent.iterdir()) == [target]


def test_a_path_that_cannot_be_resolved_is_still_written(target, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "realpath", failing(OSError(errno.EINVAL, "Unknown volume")))
        write_atomically(target, b"new")
    assert target.read_bytes() == b"new"


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
def test_a_file_that_is_held_open_is_kept(target):
    with target.open("r+b"), pytest.raises(InputError, match="such as Excel"):
        write_atomically(target, b"new")
    assert target.read_bytes() == b"old"
    assert list(target.parent.iterdir()) == [target]


def test_a_read_only_file_is_kept(target):
    target.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(target, b"new")
    assert target.read_bytes() == b"old"


def test_a_missing_folder_and_a_folder_in_the_way_are_named(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"):
        write_atomically(tmp_path / "gone" / "a.apaa", b"")
    with pytest.raises(InputError, match="is a folder"):
        write_atomically(tmp_path, b"")
    with pytest.raises(InputError, match="is a folder"):
        read_bytes(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        read_bytes(tmp_path / "gone")


@pytest.mark.skipif(os.name == "nt", reason="POSIX links and permissions")
def test_a_link_and_the_permissions_survive(target):
    target.chmod(0o640)
    link = target.with_name("link")
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o640)
