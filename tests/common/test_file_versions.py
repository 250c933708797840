import os
import random
import time
from pathlib import Path

import pytest

from workbench.common.errors import InputError
from workbench.common.file_versions import (
    ABSENT,
    ChangedOnDiskError,
    backup_of,
    fingerprint,
    overwrite_version,
    write_version,
)

OLD = fingerprint(b"old")


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)
    (path := tmp_path / "Решітка 2.1.apaa").write_bytes(b"old")
    return path


def contents(folder):
    return sorted(each.read_bytes() for each in folder.iterdir())


def refuse_renames(monkeypatch, is_refused):
    def replace(source, target, move=Path.replace):
        if is_refused(target):
            raise PermissionError
        return move(source, target)

    monkeypatch.setattr(Path, "replace", replace)


def test_a_change_is_told_by_content_and_not_by_time(path):
    stamp = path.stat().st_mtime_ns
    path.write_bytes(b"odd")
    os.utime(path, ns=(stamp, stamp))
    with pytest.raises(ChangedOnDiskError):
        write_version(path, b"new", OLD)
    assert contents(path.parent) == [b"odd"]
    path.write_bytes(b"old")
    os.utime(path, (1e9, 1e9))
    write_version(path, b"new", OLD)
    assert (path.read_bytes(), backup_of(path).read_bytes()) == (b"new", b"old")


def test_saving_twice_leaves_the_backup(path):
    write_version(path, b"new", write_version(path, b"new", OLD).fingerprint)
    assert backup_of(path).read_bytes() == b"old"


def test_a_save_by_another_during_the_retries_is_noticed(path, monkeypatch):
    refuse_renames(monkeypatch, lambda _: path.read_bytes() == b"old" and path.write_bytes(b"odd"))
    with pytest.raises(ChangedOnDiskError):
        write_version(path, b"new", OLD)
    assert contents(path.parent) == [b"odd"]


def test_a_backup_that_fails_is_named_and_the_save_stands(path):
    backup_of(path).mkdir()
    assert "is a folder" in write_version(path, b"new", OLD).warning
    assert path.read_bytes() == b"new"


@pytest.mark.parametrize("is_copy_refused", [True, False])
def test_a_failed_overwrite_changes_nothing(path, monkeypatch, is_copy_refused):
    refuse_renames(monkeypatch, lambda target: (target != path) == is_copy_refused)
    with pytest.raises(InputError, match="not overwritten" if is_copy_refused else "holds it"):
        overwrite_version(path, b"new")
    assert contents(path.parent) == [b"old"]


@pytest.mark.parametrize("seed", range(3))
def test_no_version_is_lost_but_to_one_that_was_made_from_it(tmp_path, seed):
    draw, path = random.Random(seed), tmp_path / "shared.apaa"
    read, latest = [None] * 3, set()
    for step in range(40):
        writer, content = draw.randrange(3), b"%d" % step
        if path.exists() and draw.random() < 0.3:
            read[writer] = path.read_bytes()
        try:
            write_version(path, content, fingerprint(read[writer]) if read[writer] else ABSENT)
            latest.discard(read[writer])
        except ChangedOnDiskError:
            overwrite_version(path, content)
        read[writer] = content
        latest.add(content)
        assert latest <= set(contents(tmp_path))
    assert len(latest) > 5
