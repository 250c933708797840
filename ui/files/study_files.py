"""New, open, save and the recent files. None of them loses unsaved work without asking."""

import logging
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication

from workbench.common.errors import InputError
from workbench.common.file_versions import (
    ABSENT,
    BACKUP_SUFFIX,
    ChangedOnDiskError,
    Written,
    backup_of,
    overwrite_version,
    write_version,
)
from workbench.common.files import is_there
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.study.schema.study import Study
from workbench.study.storage import study_file
from workbench.study.storage.examples import example
from workbench.study.storage.size import rows_in

from ..tasks.runner import Runner
from .conflict import Conflict, Remedy
from .dialogs import Answer, Dialogs
from .document import Document
from .file_work import FileWork

_MOST_RECENT = 8
# Less than this is opened or saved too quickly to hold the window up.
_MANY_ROWS, _MANY_BYTES = 500, 100_000

_log = logging.getLogger(__name__)


def safe_file_name(name: str) -> str:
    """A name to suggest, without the characters that Windows forbids."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", name)


def _is_same(path: Path, other: Path | None) -> bool:
    """One file can have several paths: through a link, or by a mapped drive and a share's name."""
    with suppress(OSError):
        return other is not None and (path == other or path.samefile(other))
    return False


def _is_large(path: Path) -> bool:
    with suppress(OSError, ValueError):  # reading the file says what is wrong
        return path.stat().st_size > _MANY_BYTES
    return False


def _conversion_text(study: Study) -> str:
    sentences = [_("This file is from the earlier version of the program.")]
    if study.systems:
        plan = _(
            "Its plan was made from the old settings, and assumed where they were silent. "
            "Check the plan: the verdict and the spares follow it."
        )
        sentences.append(plan)
    saving = _("The earlier version cannot open it once saved, so a copy of the old file is kept.")
    return " ".join([*sentences, saving])


def finish_typing() -> None:
    """What is typed in a cell or field goes into the study when the focus leaves it."""
    focused = QApplication.focusWidget()
    if focused is not None:
        parent = focused.parentWidget()
        focused.clearFocus()
        (focused if focused.isVisible() or parent is None else parent).setFocus()


class StudyFiles(QObject):
    recent_changed = Signal()
    said = Signal(str)
    noted = Signal(str, object)  # for the banner, with a Severity
    converted = Signal(str)  # what to tell of a study that was of an earlier format
    in_step = Signal()  # the study has been written to its file, or read from it again

    def __init__(
        self,
        parent: QObject,
        document: Document,
        runner: Runner,
        dialogs: Dialogs,
        preferences: QSettings,
    ) -> None:
        super().__init__(parent)
        self._document, self._dialogs, self._preferences = document, dialogs, preferences
        self._is_leaving = False
        self._opening, self._saving = FileWork(runner), FileWork(runner)
        document.replaced.connect(self._opening.drop)

    @property
    def name(self) -> str:
        path = self._document.path
        return path.stem if path else self._document.study.title or _("Untitled")

    def file_name(self, ending: str) -> str:
        return safe_file_name(self.name) + ending

    @property
    def recent(self) -> list[Path]:
        listed = str(self._preferences.value("recent", ""))
        return [Path(line) for line in listed.split("\n") if line]

    def finish_saving(self) -> None:
        self._saving.finish()

    def may_replace_study(self) -> bool:
        finish_typing()
        self.finish_saving()
        path = self._document.path
        # Once its file is gone, the window may have the only copy of the study.
        if not self._document.is_modified and (path is None or is_there(path)):
            return True
        answer = self._dialogs.ask_to_save(self.name)
        self._is_leaving = True
        try:
            return self.save() if answer == Answer.Save else answer == Answer.Discard
        finally:
            self._is_leaving = False

    def new(self) -> None:
        if self.may_replace_study():
            self._document.start(Study())

    def open_example(self, name: str) -> None:
        if self.may_replace_study():
            self._document.start(example(name))

    def open(self, path: Path | None = None, then: Callable[[], None] = lambda: None) -> None:
        """`then` follows the attempt to read the file, whether that succeeds or not."""
        if not self.may_replace_study():
            return
        path = path or self._dialogs.file_to_open(_("Open a study"), self._kinds())
        if path is None:
            return
        given_up = self._document.baseline

        def show(read: Callable[[], study_file.Opened]) -> None:
            finish_typing()
            self.finish_saving()
            version = self._read(read)
            if version and (self._document.baseline is given_up or self.may_replace_study()):
                self._start(path, version)
            then()

        _log.info("Opening %s", path)
        title = _("Opening “{file}”").format(file=path.name)
        self._opening.start(title, partial(study_file.load_version, path), show, _is_large(path))

    def _start(self, path: Path, version: study_file.Opened) -> None:
        study, fingerprint, is_of_earlier_format = version
        if path.suffix.lower() == BACKUP_SUFFIX:
            # It gets no file, because the next save of its study replaces the backup.
            self._document.start(study)
            text = _("This is the backup “{file}”. To keep it, save it under a name of its own.")
            self.noted.emit(text.format(file=path.name), Severity.NOTE)
        else:
            self._document.start(study, path.absolute(), fingerprint)
            self._remember(path.absolute())
            if is_of_earlier_format:
                self.converted.emit(_conversion_text(study))

    def open_previous(self) -> None:
        path = self._document.path
        if path is not None and is_there(backup_of(path)):
            self.open(backup_of(path))
        else:
            self._dialogs.refuse(
                _("There is no previous version yet. One is kept when a save replaces a file.")
            )

    def save(self) -> bool:
        """Whether it is saved by now. A long study is written while the user works on."""
        self.finish_saving()
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self, suggested: str = "") -> bool:
        self.finish_saving()
        suggested = suggested or self.file_name(study_file.SUFFIX)
        path = self._dialogs.file_to_write(_("Save the study"), self._kinds(), suggested)
        if path is None:
            return False
        if path == self._document.path and not is_there(path):
            return self._save_to(path, ABSENT)  # the user has seen that the name is free
        return self._save_to(path)

    def resolve(self, conflict: Conflict, remedy: Remedy | None) -> bool:
        """Whether the user's version is now saved."""
        finish_typing()
        self.finish_saving()
        path = conflict.path
        if remedy is Remedy.COPY:
            name = _("{study} (copy)").format(study=path.stem) + study_file.SUFFIX
            return self.save_as(str(path.with_name(name)))
        if remedy is Remedy.OVERWRITE:
            if conflict.found == ABSENT:
                return self._save_to(path, ABSENT)
            return self._write(path, lambda content: overwrite_version(path, content))
        read = partial(study_file.load_version, path)
        if remedy is Remedy.RELOAD and (version := self._read(read)) is not None:
            had_edits = self._document.is_modified and version.study != self._document.baseline
            self._document.reload(version.study, version.fingerprint)
            self.in_step.emit()
            self.said.emit(_("Reloaded “{file}”.").format(file=path))
            if had_edits:
                text = _("Your unsaved edits are not in this version. Ctrl+Z brings them back.")
                self.noted.emit(text, Severity.WARNING)
        return False

    def _read(self, read: Callable[[], study_file.Opened]) -> study_file.Opened | None:
        try:
            return read()
        except InputError as error:
            self._refuse(error)
            return None

    def _save_to(self, path: Path, expected: str | None = None) -> bool:
        # For any other file, the dialog has asked whether to replace it.
        if expected is None and _is_same(path, self._document.path):
            expected = self._document.fingerprint
        label = study_file.earlier_format_label
        return self._write(path, lambda content: write_version(path, content, expected, label))

    def _write(self, path: Path, write: Callable[[bytes], Written]) -> bool:
        finish_typing()
        study = self._document.baseline
        is_saved = self._saving.start(
            _("Saving “{file}”").format(file=path.name),
            lambda: write(study_file.content_for(study, path)),
            partial(self._report_saving, study, path),
            is_long=not self._is_leaving and rows_in([study]) > _MANY_ROWS,
        )
        return bool(is_saved)

    def _report_saving(self, study: Study, path: Path, outcome: Callable[[], Written]) -> bool:
        try:
            written = outcome()
        except ChangedOnDiskError as error:
            if not _is_same(path, self._document.path):
                self._refuse(error)
                return False
            _log.info("%s has changed on disk", path)
            conflict = Conflict(path, self._document.fingerprint, error.found)
            return self.resolve(conflict, self._dialogs.ask_about(conflict))
        except InputError as error:
            self._refuse(error)
            return False
        _log.info("Saved %s", path)
        self._document.mark_saved(path, written.fingerprint, study)
        self._remember(path)
        self.in_step.emit()
        self.said.emit(_("Saved “{file}”.").format(file=path))
        if written.kept_as is not None:
            text = _("The overwritten version is kept as “{file}”.")
            self.noted.emit(text.format(file=written.kept_as.name), Severity.NOTE)
        if written.warning and self._is_leaving:  # a banner would go with the study, unread
            self._dialogs.refuse(written.warning)
        elif written.warning:
            self.noted.emit(written.warning, Severity.WARNING)
        return True

    def _refuse(self, error: InputError) -> None:
        _log.info("%s", error)
        self._dialogs.refuse(str(error))

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path, *self.recent]))[:_MOST_RECENT]
        self._preferences.setValue("recent", "\n".join(map(str, paths)))
        self.recent_changed.emit()

    @staticmethod
    def _kinds() -> str:
        return f"{_('Studies')} (*{study_file.SUFFIX});;{_('All files')} (*)"
