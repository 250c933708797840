"""Reads and writes whole files, and says plainly why when it cannot."""

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from workbench.errors import InputError
from workbench.i18n import N_, _

_LOCKED = N_("It is open in another program, such as Excel. Close it there and try again.")
_FOLDER = N_("It is a folder, not a file.")
_READ_ONLY_FOLDER = N_("You may not write to this folder. Choose another one.")
_NO_FOLDER = N_("The folder does not exist.")
_FULL = N_("The disk is full.")
_BAD_NAME = N_("The name is too long, or has a character that a file name cannot have.")

_SHARING_VIOLATIONS = (32, 33)  # Windows error codes
_WRITE_CAUSES = {
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
    errno.EISDIR: _FOLDER,
    errno.EACCES: _READ_ONLY_FOLDER,
    errno.EPERM: _READ_ONLY_FOLDER,
    errno.EROFS: _READ_ONLY_FOLDER,
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EBUSY: _LOCKED,
    errno.ENAMETOOLONG: _BAD_NAME,
    errno.EINVAL: _BAD_NAME,
}


def read_bytes(path: str | Path) -> bytes:
    try:
        return Path(path).read_bytes()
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


def write_atomically(path: str | Path, content: bytes) -> None:
    """The file gets all of `content` or stays as it was, even if the power fails."""
    target = Path(path)
    # Replacing a link would leave the file that it points to out of date.
    with suppress(OSError):  # Windows cannot resolve a path on every drive or share
        target = Path(os.path.realpath(path))
    temporary = target.parent / f"~{secrets.token_hex(6)}.tmp"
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
            temporary.replace(target)
        except PermissionError as error:
            # The folder took the temporary file, so it is the target that is held.
            raise _refusal(path, _(_LOCKED)) from error
    except OSError as error:
        raise _refusal(path, _write_cause(error)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def _refuse_if_protected(path: str | Path, target: Path) -> None:
    if not target.is_file():
        raise _refusal(path, _(_FOLDER) if target.is_dir() else _("It is not an ordinary file."))
    if not target.stat().st_mode & 0o222 or not os.access(target, os.W_OK):
        raise _refusal(path, _("The file is read-only. Choose another name."))


def _write_cause(error: OSError) -> str:
    if getattr(error, "winerror", None) in _SHARING_VIOLATIONS:
        return _(_LOCKED)
    known = _WRITE_CAUSES.get(error.errno or 0)
    return _(known) if known else error.strerror or str(error)


def _refusal(path: str | Path, cause: str) -> InputError:
    return InputError(_("Cannot write “{file}”. {cause}").format(file=path, cause=cause))
