"""Starts an import from a file, a drop or the clipboard, and puts the result into the study."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.common.places import exists, with_item, with_value
from workbench.importing.formats.files import ENDINGS, Pasted, Source
from workbench.study.storage import study_file

from ..files.study_files import finish_typing
from ..sheet.clipboard import spreadsheet_in
from .kinds import PARTS, Request
from .preview import Preview

if TYPE_CHECKING:
    from ..shell.main_window import MainWindow


def dropped_files(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


class Importer:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self.preview: Preview | None = None
        self._waiting: list[Path] = []

    def from_file(self, collection: str, target: str | None = None) -> None:
        patterns = " ".join(f"*{ending}" for ending in ENDINGS)
        kinds = f"{_('Spreadsheets')} ({patterns});;{_('All files')} (*)"
        if (path := self._window.dialogs.file_to_open(_("Import a table"), kinds)) is not None:
            # The toolbar's one Import button takes any table. A parts list is tried first.
            is_open = collection == PARTS and target is None
            self._begin(path, None if is_open else collection, target)

    def into(self, place: Place) -> None:
        self.from_file(str(place[0]), str(place[1]))

    def from_clipboard(self) -> None:
        data = QGuiApplication.clipboard().mimeData()
        if data is not None and (dropped_files(data) or data.text().strip()):
            self.take(data)
        else:
            self._window.say(_("The clipboard holds no table. Copy one with its header first."))

    def take(self, data: QMimeData) -> None:
        """Dropped or copied files, one after another, or else text."""
        self._waiting = dropped_files(data)
        if self._waiting:
            self._next_file()
        else:
            self._begin(Pasted(data.text(), spreadsheet_in(data)))

    def _next_file(self) -> None:
        if self._waiting:
            path = self._waiting.pop(0)
            if path.suffix.lower() == study_file.SUFFIX:
                self._window.files.open(path)
                self._next_file()
            else:
                self._begin(path)

    def _begin(
        self, source: Source, collection: str | None = None, target: str | None = None
    ) -> None:
        finish_typing()
        window = self._window
        request = Request(source, collection, {}, target, array=window.items.array_on_show)
        # The preview is modal, so the study cannot change under it.
        self.preview = Preview(window, window.runner, window.document.study, request)
        self.preview.finished.connect(self._finish)
        self.preview.open()

    def _finish(self, is_accepted: int) -> None:
        preview, self.preview, window = self.preview, None, self._window
        assert preview is not None
        preview.deleteLater()
        tried = preview.attempt
        if is_accepted and tried is not None and tried.found is not None:
            item, count = tried.found.item, tried.found.count
            study, place = window.document.study, item.place
            is_known = exists(study, place)
            study = (
                with_value(study, place, item) if is_known else with_item(study, place[:1], item)
            )
            if not window.document.edit(_("Import a table"), study, place):
                return
            window.workspace.open_soon(place)
            window.say(
                ngettext("Imported {count} row.", "Imported {count} rows.", count).format(
                    count=count
                )
            )
            self._next_file()
