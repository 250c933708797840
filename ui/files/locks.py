"""Lock files, which tell a running window's file from one that a crashed one left."""

from pathlib import Path

from PySide6.QtCore import QLockFile


def lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock


def is_in_use(path: Path) -> bool:
    """A crashed window's lock is removed on the way."""
    lock = lock_of(path)
    if not lock.tryLock(0):
        return True
    lock.unlock()
    return False
