"""The open study, its file and its undo history. Every edit goes through here."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from workbench.errors import Place
from workbench.i18n import _
from workbench.study.document import Study
from workbench.study.places import caption_at, value_at, with_value


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    # Undo and redo take the user to the page of the edit, so that nothing changes unseen.
    revisited = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.study = Study()
        self.path: Path | None = None
        self.history = QUndoStack(self)

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    def start(self, study: Study, path: Path | None = None, unsaved: bool = False) -> None:
        self.study, self.path = study, path
        self.history.clear()
        if unsaved:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()

    def edit(self, action: str, study: Study, place: Place = ()) -> None:
        """Make `study` the current one, as one undo step named `action`."""
        if study != self.study:
            self.history.push(_Edit(self, action, study, place))

    def set(self, place: Place, value: Any, action: str = "") -> None:
        if value != value_at(self.study, place):
            action = action or _("Change “{field}”").format(
                field=_(caption_at(self.study, place).label)
            )
            self.edit(action, with_value(self.study, place, value), place)

    def show(self, study: Study, revisit: Place = ()) -> None:
        self.study = study
        self.changed.emit()
        if revisit:
            self.revisited.emit(revisit)


class _Edit(QUndoCommand):
    def __init__(self, document: Document, action: str, after: Study, place: Place) -> None:
        super().__init__(action)
        self._document = document
        self._before, self._after, self._place = document.study, after, place
        self._was_undone = False

    def redo(self) -> None:
        self._document.show(self._after, self._place if self._was_undone else ())

    def undo(self) -> None:
        self._was_undone = True
        self._document.show(self._before, self._place)
