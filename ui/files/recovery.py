"""Keeps a copy of unsaved work, so that it comes back after the program is killed."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QObject, QThreadPool, QTimer, Signal

from workbench.common.cancellation import reporting_to
from workbench.common.errors import InputError
from workbench.common.file_versions import UNKNOWN
from workbench.common.files import read_bytes, retried, write_atomically
from workbench.study.schema.study import Study
from workbench.study.storage import study_file

from ..tasks.paint_priority import PaintPriority
from .document import Document
from .locks import is_in_use, lock_of

_DELAY_MS = 300


@dataclass(frozen=True)
class RecoveryCopy:
    """Unsaved work whose program is no longer running. `origin` is the file it came from."""

    copy: Path
    study: Study
    origin: Path | None
    fingerprint: str


class Recovery(QObject):
    failed = Signal(str)

    def __init__(
        self, parent: QObject, document: Document, folder: Path, priority: PaintPriority
    ) -> None:
        super().__init__(parent)
        self._document, self._folder, self._priority = document, folder, priority
        with suppress(OSError):  # the first write says so, if the folder cannot be made
            folder.mkdir(parents=True, exist_ok=True)
        self._copy = folder / f"{secrets.token_hex(8)}{study_file.SUFFIX}"
        self._lock = lock_of(self._copy)
        self._lock.tryLock(0)
        # One thread, so that copies are written and removed in order.
        self._writer = QThreadPool(self)
        self._writer.setMaxThreadCount(1)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_soon)
        document.changed.connect(self._schedule)
        document.history.cleanChanged.connect(self._schedule)

    def _schedule(self) -> None:
        # Not restarted by further edits, so that steady typing is saved too.
        if not self._timer.isActive():
            self._timer.start()

    def _write_soon(self) -> None:
        study, origin = self._document.baseline, self._document.path
        fingerprint = self._document.fingerprint
        self._writer.clear()  # a copy that has not been started is out of date
        if self._document.is_modified:
            self._writer.start(lambda: self._write_behind(study, origin, fingerprint))
        else:
            self._writer.start(lambda: _remove(self._copy))

    def _write_behind(self, study: Study, origin: Path | None, fingerprint: str) -> None:
        with reporting_to(lambda _done: self._priority.wait_while_paused(is_long=True)):
            self._write(study, origin, fingerprint)

    def _write(self, study: Study, origin: Path | None, fingerprint: str) -> bool:
        try:
            note = str(origin or "").encode("utf-8", "surrogatepass")
            write_atomically(self._copy.with_suffix(".origin"), note)
            # Not read back as a saved study is: that would hold the window up on a long list.
            write_atomically(self._copy, study_file.dumps(study).encode("utf-8"))
            # Last, so that a kill in between leaves an old one, which only makes a save ask.
            write_atomically(self._copy.with_suffix(".fingerprint"), fingerprint.encode())
        except InputError as error:
            self.failed.emit(str(error))
            return False
        return True

    def write_now(self) -> bool:
        """Whether the work is safe, in its own file or in the copy."""
        self._writer.waitForDone()
        document = self._document
        return not document.is_modified or self._write(
            document.baseline, document.path, document.fingerprint
        )

    def newest_abandoned_copy(self) -> RecoveryCopy | None:
        copies = self._folder.glob(f"*{study_file.SUFFIX}")
        for copy in sorted(copies, key=lambda path: path.stat().st_mtime, reverse=True):
            if copy == self._copy or is_in_use(copy):
                continue
            # A copy that cannot be read, perhaps a newer version's, is left for that version.
            with suppress(InputError):
                origin, fingerprint = _note_of(copy, ".origin"), _note_of(copy, ".fingerprint")
                path = Path(origin) if origin else None
                return RecoveryCopy(copy, study_file.load(copy), path, fingerprint or UNKNOWN)
        return None

    def restore(self, abandoned: RecoveryCopy) -> None:
        self._document.start(abandoned.study, abandoned.origin, abandoned.fingerprint, unsaved=True)
        self._writer.waitForDone()
        if self._write(abandoned.study, abandoned.origin, abandoned.fingerprint):
            _remove(abandoned.copy)

    def close(self) -> None:
        """The user has saved the work or chosen to drop it."""
        self._document.changed.disconnect(self._schedule)
        self._document.history.cleanChanged.disconnect(self._schedule)
        self._timer.stop()
        self._writer.waitForDone()
        _remove(self._copy)
        self._lock.unlock()


def _note_of(copy: Path, suffix: str) -> str:
    try:
        return read_bytes(copy.with_suffix(suffix)).decode("utf-8", "surrogatepass")
    except (InputError, UnicodeError):
        return ""


def _remove(copy: Path) -> None:
    for path in (copy, copy.with_suffix(".origin"), copy.with_suffix(".fingerprint")):
        with suppress(OSError):
            retried(path.unlink)
