import errno
import os
import sys
import time
from pathlib import Path

import pytest

from workbench.common.errors import InputError
from workbench.common.files import read_bytes, write_atomically
from workbench.importing.formats.files import read_sheets


@pytest.fixture
def target(tmp_path):
    path = tmp_path / "Звіт.xlsx"
    path.write_bytes(b"old")
    return path


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    slept = []
    monkeypatch.setattr(time, "sleep", slept.append)
    return slept


def refuse_at_first(monkeypatch, step, times):
    real, left = getattr(Path, step), iter(range(times))

    def attempt(*arguments, **options):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "Access is denied")
        return real(*arguments, **options)

    monkeypatch.setattr(Path, step, attempt)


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
        (Path, "replace", errno.EACCES, "virus scanner may be holding"),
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


def test_a_rename_that_is_refused_for_a_moment_is_tried_again(target, monkeypatch):
    refuse_at_first(monkeypatch, "replace", 4)
    write_atomically(target, b"new")
    assert target.read_bytes() == b"new"
    assert list(target.parent.iterdir()) == [target]


def test_a_read_that_is_refused_for_a_moment_is_tried_again(target, monkeypatch):
    refuse_at_first(monkeypatch, "open", 3)
    assert read_bytes(target) == b"old"
    refuse_at_first(monkeypatch, "open", 3)
    assert read_sheets(target)[0].rows[0].text(0) == "old"


def test_a_lasting_cause_is_not_waited_for(tmp_path, pauses):
    for path in (tmp_path, tmp_path / "gone"):
        with pytest.raises(InputError):
            read_bytes(path)
    assert not pauses


@pytest.mark.parametrize(
    ("name", "mark", "cause"),
    [
        ("Звіт.apaa", None, "holds it, such as a virus scanner"),
        ("Звіт.xlsx", None, "such as Excel"),
        ("Звіт.xlsx", "~$Звіт.xlsx", "is open in Excel"),
        ("Звіт.xlsx", ".~lock.Звіт.xlsx#", "is open in LibreOffice"),
        ("Записка 12.docx", "~$писка 12.docx", "is open in Word"),
        ("Записка.pdf", None, "such as Acrobat Reader"),
    ],
)
def test_the_holder_of_a_file_is_named(tmp_path, monkeypatch, pauses, name, mark, cause):
    path, move = tmp_path / name, Path.replace
    for each in filter(None, (name, mark)):
        (tmp_path / each).write_bytes(b"old")
    before, denied = set(tmp_path.iterdir()), failing(PermissionError(errno.EACCES, "Denied"))
    monkeypatch.setattr(Path, "replace", lambda a, b: denied() if b.name == name else move(a, b))
    with pytest.raises(InputError, match=cause) as refusal:
        write_atomically(path, b"new")
    assert ("Excel" in str(refusal.value)) == ("Excel" in cause)
    assert 1 < sum(pauses) < 3
    assert (path.read_bytes(), set(tmp_path.iterdir())) == (b"old", before)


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
