"""Replaces a file that others may have saved meanwhile, and keeps the replaced version."""

import hashlib
import logging
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from workbench.common.errors import InputError
from workbench.common.files import is_there, read_bytes, write_atomically
from workbench.common.i18n import _

BACKUP_SUFFIX = ".bak"
# What stands in place of a fingerprint for no file, and for a file that was never seen.
ABSENT, UNKNOWN = "absent", "unknown"

_log = logging.getLogger(__name__)


class ChangedOnDiskError(InputError):
    """Nothing was written. `found` is the fingerprint of what is there now."""

    def __init__(self, path: Path, found: str) -> None:
        message = _("Someone has just saved “{file}”, so nothing was written. Try again.")
        super().__init__(message.format(file=path.name))
        self.found = found


@dataclass(frozen=True)
class Written:
    fingerprint: str
    kept_as: Path | None = None  # where the replaced version went, if it is kept for good
    warning: str = ""  # why there is no backup


def fingerprint(content: bytes | None) -> str:
    """Time stamps will not do: a share rounds them, and a copy or a sync tool sets them."""
    return ABSENT if content is None else hashlib.sha256(content).hexdigest()


def fingerprint_on_disk(path: Path) -> str:
    return fingerprint(_content_of(path))


def backup_of(path: Path) -> Path:
    return path.with_name(path.name + BACKUP_SUFFIX)


def write_version(
    path: Path,
    content: bytes,
    expected: str | None,
    label_to_keep: Callable[[bytes], str] = lambda _previous: "",
) -> Written:
    """Replace the version with the fingerprint `expected`, or any if None, and back it up.

    A version that gets a label is also kept for good, with the label in its name.
    """
    try:
        previous = _content_of(path)
    except InputError as error:
        if expected is not None:
            raise
        write_atomically(path, content)
        return Written(fingerprint(content), warning=_no_backup(path, error))
    if expected not in (None, fingerprint(previous)) and previous != content:
        raise ChangedOnDiskError(path, fingerprint(previous))
    label = "" if previous is None else label_to_keep(previous)
    kept_as = _keep_and_write_over(path, content, previous, label)
    # After the file itself, which must have the last free space. A repeated save moves nothing.
    if previous is not None and previous != content:
        try:
            _write_copy(backup_of(path), previous, path)
        except InputError as error:
            return Written(fingerprint(content), kept_as, _no_backup(path, error))
    return Written(fingerprint(content), kept_as)


def overwrite_version(path: Path, content: bytes) -> Written:
    """Replace somebody else's version. It gets a name of its own, which no later save reuses."""
    label = f"{datetime.now():%Y-%m-%d %H-%M-%S}"
    kept_as = _keep_and_write_over(path, content, _content_of(path), label)
    return Written(fingerprint(content), kept_as)


def _keep_and_write_over(
    path: Path, content: bytes, theirs: bytes | None, label: str
) -> Path | None:
    kept_as = None
    if label and theirs is not None and theirs != content:
        kept_as = _free_name(path, label)
        try:
            _write_copy(kept_as, theirs, path)
        except InputError as error:
            message = _("“{file}” was not overwritten, as its version could not be kept. {cause}")
            raise InputError(message.format(file=path.name, cause=error)) from error
    try:
        _write_over(path, content, theirs)
    except InputError as error:
        # If a third version has come meanwhile, the copy may be all that is left of the second.
        if kept_as is not None and not isinstance(error, ChangedOnDiskError):
            with suppress(OSError):
                kept_as.unlink()
        raise
    return kept_as


def _content_of(path: Path) -> bytes | None:
    try:
        return read_bytes(path)
    except InputError as error:
        if isinstance(error.__cause__, FileNotFoundError | NotADirectoryError):
            return None
        raise


def _write_over(path: Path, content: bytes, previous: bytes | None) -> None:
    def check() -> None:
        if (now := _content_of(path)) != previous:
            raise ChangedOnDiskError(path, fingerprint(now))

    write_atomically(path, content, check)


def _write_copy(copy: Path, content: bytes, original: Path) -> None:
    write_atomically(copy, content)
    with suppress(OSError):
        shutil.copymode(original, copy)


def _free_name(path: Path, label: str) -> Path:
    stem = f"{path.stem} {label}"
    names = (path.with_stem(stem if n == 1 else f"{stem} ({n})") for n in count(1))
    return next(name for name in names if not is_there(name))


def _no_backup(path: Path, error: InputError) -> str:
    _log.info("No backup of %s: %s", path, error)
    message = _("“{file}” is saved, but its previous version could not be kept. {cause}")
    return message.format(file=path.name, cause=error)
