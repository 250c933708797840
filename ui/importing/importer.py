"""Starts an import from a file, a drop or the clipboard, and puts the result into the study."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.common.places import exists, with_item, with_value
from workbench.importing.formats.files import ENDINGS, Pasted, Source
from workbench.study.storage import study_file

from ..files.dialogs import Dialogs
from ..files.document import Document
from ..files.study_files import StudyFiles, finish_typing
from ..sheet.clipboard import spreadsheet_in
from ..tasks.runner import Runner
from .kinds import PARTS, Request
from .preview import Preview


def dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


class Importer(QObject):
    """`array_on_show` gives the array that a new log belongs to."""

    said = Signal(str)
    imported = Signal(object)

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        runner: Runner,
        files: StudyFiles,
        dialogs: Dialogs,
        array_on_show: Callable[[], str | None],
    ) -> None:
        super().__init__(parent)
        self._parent, self._document, self._runner = parent, document, runner
        self._files, self._dialogs, self._array_on_show = files, dialogs, array_on_show
        self.preview: Preview | None = None
        self._waiting: list[Path] = []
        # Taken once for all the dropped files, since each import turns to its own page.
        self._array: str | None = None

    def from_file(self, collection: str, target: str | None = None) -> None:
        patterns = " ".join(f"*{ending}" for ending in ENDINGS)
        kinds = f"{_('Spreadsheets and Word documents')} ({patterns});;{_('All files')} (*)"
        if (path := self._dialogs.file_to_open(_("Import a table"), kinds)) is not None:
            # The toolbar's one Import button takes any table. A parts list is tried first.
            is_open = collection == PARTS and target is None
            self._array = self._array_on_show()
            self._begin(path, None if is_open else collection, target)

    def into(self, place: Place) -> None:
        self.from_file(str(place[0]), str(place[1]))

    def from_clipboard(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data is not None and (dropped_files(data) or data.text().strip()):
            self.take(data)
        else:
            self.said.emit(_("The clipboard holds no table. Copy one with its header first."))

    def take(self, data: QMimeData) -> None:
        """Dropped or copied files, one after another, or else text."""
        self._waiting, self._array = dropped_files(data), self._array_on_show()
        if self._waiting:
            self._next_file()
        else:
            self._begin(Pasted(data.text(), spreadsheet_in(data), data.html()))

    def _next_file(self) -> None:
        if self._waiting:
            path = self._waiting.pop(0)
            if path.suffix.lower() == study_file.SUFFIX:
                self._files.open(path)
                self._array = self._array_on_show()
                self._next_file()
            else:
                self._begin(path)

    def _begin(
        self, source: Source, collection: str | None = None, target: str | None = None
    ) -> None:
        finish_typing()
        request = Request(source, collection, {}, target, array=self._array)
        # The preview is modal, so the study cannot change under it.
        self.preview = Preview(self._parent, self._runner, self._document.study, request)
        self.preview.finished.connect(self._finish)
        self.preview.open()

    def _finish(self, is_accepted: int) -> None:
        preview, self.preview = self.preview, None
        assert preview is not None
        preview.deleteLater()
        tried = preview.attempt
        if is_accepted and tried is not None and tried.found is not None:
            item, count = tried.found.item, tried.found.count
            study, place = self._document.study, item.place
            for each in (item, *tried.found.inner):
                if exists(study, each.place):
                    study = with_value(study, each.place, each)
                else:
                    study = with_item(study, place[:1], each)
            if not self._document.edit(_("Import a table"), study, place):
                return
            self.imported.emit(place)
            self.said.emit(
                ngettext("Imported {count} row.", "Imported {count} rows.", count).format(
                    count=count
                )
            )
            self._next_file()
