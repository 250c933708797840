"""Reads and writes whole files, and says plainly why when it cannot."""

import errno
import logging
import os
import secrets
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

_HELD = N_(
    "Another program holds it, such as a virus scanner or a backup or sync tool, "
    "or you may not replace it. Try again in a moment, or choose another name."
)
_NEW_FILE_HELD = N_(
    "The newly written file could not be given its name. A virus scanner may be holding it, "
    "or you may not rename files in this folder. Try again in a moment, or choose another folder."
)
_OPEN_IN = N_("It is open in {program}. Close it there and try again.")
_PERHAPS_OPEN_IN = N_(
    "It is open in another program, such as {program}, or you may not replace it. "
    "Close it there and try again."
)
_FOLDER = N_("It is a folder, not a file.")
_READ_ONLY_FOLDER = N_("You may not write to this folder. Choose another one.")
_NO_FOLDER = N_("The folder does not exist.")
_FULL = N_("The disk is full.")
_BAD_NAME = N_("The name is too long, or has a character that a file name cannot have.")

_SHARING_VIOLATIONS = (32, 33)  # Windows error codes
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)  # seconds between attempts
_USUAL_PROGRAMS = {".xlsx": "Excel", ".xlsm": "Excel", ".docx": "Word", ".pdf": "Acrobat Reader"}
_WRITE_CAUSES = {
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
    errno.EISDIR: _FOLDER,
    errno.EACCES: _READ_ONLY_FOLDER,
    errno.EPERM: _READ_ONLY_FOLDER,
    errno.EROFS: _READ_ONLY_FOLDER,
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EBUSY: _HELD,
    errno.ENAMETOOLONG: _BAD_NAME,
    errno.EINVAL: _BAD_NAME,
}

_log = logging.getLogger(__name__)
Result = TypeVar("Result")


def retried(step: Callable[[], Result]) -> Result:
    """On Windows a virus scanner or an indexer holds a fresh file for a moment."""
    for pause in _PAUSES:
        try:
            return step()
        except OSError as error:
            if not _may_be_held(error):
                raise
            _log.info("Refused, to be tried again: %s", error)
        time.sleep(pause)
    return step()


def is_there(path: Path) -> bool:
    """Unlike `Path.exists`, never raises."""
    return os.path.lexists(path)


def read_bytes(path: str | Path, most: int | None = None) -> bytes:
    def read() -> bytes:
        file = Path(path)
        if most is None or file.stat().st_size <= most:
            return file.read_bytes()
        with file.open("rb") as stream:
            return stream.read(most)

    try:
        return retried(read)
    except OSError as error:
        if isinstance(error, FileNotFoundError | NotADirectoryError):
            cause = _("There is no such file.")
        elif isinstance(error, PermissionError | IsADirectoryError):
            denied = _("Another program has locked it, or you may not read it.")
            cause = _(_FOLDER) if os.path.isdir(path) else denied  # noqa: PTH112 - never raises
        else:
            cause = error.strerror or str(error)
        message = _("Cannot open “{file}”. {cause}").format(file=path, cause=cause)
        raise InputError(message) from error


def write_atomically(
    path: str | Path, content: bytes, last_check: Callable[[], None] = lambda: None
) -> None:
    """The file gets all of `content` or stays as it was, even if the power fails.

    `last_check` runs just before each attempt to replace the file, and may raise to prevent it.
    """
    target = Path(path)
    # Replacing a link would leave the file that it points to out of date.
    with suppress(OSError):  # Windows cannot resolve a path on every drive or share
        target = Path(os.path.realpath(path))
    temporary = _temporary_beside(target)

    def replace() -> None:
        last_check()
        temporary.replace(target)

    try:
        if target.exists():
            _refuse_if_protected(path, target)
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        try:
            retried(replace)
        except OSError as error:
            if not _may_be_held(error):
                raise
            raise _refusal(path, _rename_cause(temporary, target)) from error
    except OSError as error:
        raise _refusal(path, _write_cause(error)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _temporary_beside(target: Path) -> Path:
    return target.parent / f"~{secrets.token_hex(6)}.tmp"


def _may_be_held(error: OSError) -> bool:
    # Windows gives a lock, a sharing violation and a lack of rights the same errno.
    if error.filename is not None and os.path.isdir(error.filename):  # noqa: PTH112 - never raises
        return False
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY


def _rename_cause(temporary: Path, target: Path) -> str:
    """Either end of a rename can be held. A rename to a free name shows which."""
    try:
        moved = temporary.replace(_temporary_beside(target))
    except OSError:
        return _(_NEW_FILE_HELD)
    with suppress(OSError):
        moved.unlink()
    if is_there(target.with_name(f".~lock.{target.name}#")):
        return _(_OPEN_IN).format(program="LibreOffice")
    program = _USUAL_PROGRAMS.get(target.suffix.lower())
    if program is None:
        return _(_HELD)
    # Office marks an open file with another beside it. Word drops up to two letters of the name.
    cuts = {"Excel": (0,), "Word": (0, 1, 2)}.get(program, ())
    is_marked = any(is_there(target.with_name(f"~${target.name[cut:]}")) for cut in cuts)
    return _(_OPEN_IN if is_marked else _PERHAPS_OPEN_IN).format(program=program)


def _refuse_if_protected(path: str | Path, target: Path) -> None:
    if not target.is_file():
        raise _refusal(path, _(_FOLDER) if target.is_dir() else _("It is not an ordinary file."))
    if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
        raise _refusal(path, _("The file is read-only. Choose another name."))


def _write_cause(error: OSError) -> str:
    if getattr(error, "winerror", None) in _SHARING_VIOLATIONS:
        return _(_HELD)
    known = _WRITE_CAUSES.get(error.errno or 0)
    return _(known) if known else error.strerror or str(error)


def _refusal(path: str | Path, cause: str) -> InputError:
    _log.info("Cannot write %s: %s", path, cause)
    return InputError(_("Cannot write “{file}”. {cause}").format(file=path, cause=cause))
