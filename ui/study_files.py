"""New, open, save and the recent files. None of them loses unsaved work without asking."""

import re
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QApplication

from workbench.errors import InputError
from workbench.i18n import _
from workbench.study import storage
from workbench.study.document import Study
from workbench.study.examples import example

from .dialogs import Answer, Dialogs
from .document import Document

_MOST_RECENT = 8


def safe_file_name(name: str) -> str:
    """A name to suggest, without the characters that Windows forbids."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", name)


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

    def __init__(
        self, parent: QObject, document: Document, dialogs: Dialogs, preferences: QSettings
    ) -> None:
        super().__init__(parent)
        self._document, self._dialogs, self._preferences = document, dialogs, preferences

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

    def may_replace_study(self) -> bool:
        finish_typing()
        if not self._document.is_modified:
            return True
        answer = self._dialogs.ask_to_save(self.name)
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def new(self) -> None:
        if self.may_replace_study():
            self._document.start(Study())

    def open_example(self, name: str) -> None:
        if self.may_replace_study():
            self._document.start(example(name))

    def open(self, path: Path | None = None) -> None:
        if not self.may_replace_study():
            return
        path = path or self._dialogs.file_to_open(_("Open a study"), self._kinds())
        if path is None:
            return
        try:
            study = storage.load(path)
        except InputError as error:
            self._dialogs.refuse(str(error))
            return
        self._document.start(study, path.absolute())
        self._remember(path.absolute())

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        suggested = self.file_name(storage.SUFFIX)
        path = self._dialogs.file_to_write(_("Save the study"), self._kinds(), suggested)
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        finish_typing()
        try:
            storage.save(self._document.baseline, path)
        except InputError as error:
            self._dialogs.refuse(str(error))
            return False
        self._document.mark_saved(path)
        self._remember(path)
        self.said.emit(_("Saved “{file}”.").format(file=path))
        return True

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path, *self.recent]))[:_MOST_RECENT]
        self._preferences.setValue("recent", "\n".join(map(str, paths)))
        self.recent_changed.emit()

    @staticmethod
    def _kinds() -> str:
        return f"{_('Studies')} (*{storage.SUFFIX});;{_('All files')} (*)"
