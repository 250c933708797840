"""Imports parts lists and exports results, off the window's thread."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from PySide6.QtGui import QGuiApplication, QImage

from workbench.analyses.chart import Chart, Diagram
from workbench.analyses.plan import analyse
from workbench.errors import InputError, Place
from workbench.exchange.reading import QuestionError
from workbench.exchange.reading.imported import Imported
from workbench.exchange.reading.parts import PartsImport, read_parts
from workbench.files import write_atomically
from workbench.i18n import _, ngettext
from workbench.notices import Severity
from workbench.study.items import new_unit
from workbench.study.places import exists, value_at

from . import import_dialog
from .pages import DATA_KINDS
from .study_files import finish_typing, safe_file_name

if TYPE_CHECKING:
    from .main_window import MainWindow

_SHEET_ENDINGS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"


class Transfers:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def import_parts(self) -> None:
        def add(found: PartsImport) -> None:
            unit = new_unit(self._window.document.study, found.name, found.parts)
            self._window.items.add("units", unit, _("Import a parts list"))
            notices = (*found.unreadable, *found.warnings)
            self._report(Imported(unit, len(found.parts), notices, found.skipped))

        if (path := self._choose(_("Import a parts list"))) is not None:
            self._read(path, partial(read_parts, path), add, {})

    def import_data(self, collection: str) -> None:
        """Make a new log, or other table from operation, of a file."""
        window, kind = self._window, DATA_KINDS[collection]

        def add(found: Imported[Any]) -> None:
            # Another item may have taken the id while the file was being read.
            item = replace(found.item, id=window.items.new_data(collection).id)
            window.items.add(collection, item, _("Import a table"))
            self._report(found)

        if (path := self._choose(_(kind.import_command).removesuffix("…"))) is not None:
            item, study = window.items.new_data(collection, path.stem), window.document.study
            self._read(path, lambda answers: kind.editor.read(path, answers, study, item), add, {})

    def import_into(self, place: Place) -> None:
        """Replace the rows of the item at `place` with a file's."""
        document, kind = self._window.document, DATA_KINDS[str(place[0])]

        def put(found: Imported[Any]) -> None:
            if exists(document.study, place):
                document.set(place, found.item, _("Import a table"))
                self._report(found)

        if (path := self._choose(_(kind.import_command).removesuffix("…"))) is not None:
            item, study = value_at(document.study, place), document.study
            self._read(path, lambda answers: kind.editor.read(path, answers, study, item), put, {})

    def _choose(self, title: str) -> Path | None:
        kinds = f"{_('Spreadsheets')} ({_SHEET_ENDINGS});;{_('All files')} (*)"
        return self._window.dialogs.file_to_open(title, kinds)

    def _read(
        self,
        path: Path,
        read: Callable[[Mapping[str, str]], Any],
        use: Callable[[Any], None],
        answers: Mapping[str, str],
    ) -> None:
        def ask_or_refuse(error: Exception) -> None:
            if not isinstance(error, QuestionError):
                self._refuse(error)
            elif (answer := import_dialog.ask(self._window, error)) is not None:
                self._read(path, read, use, {**answers, error.key: answer})

        title = _("Reading “{file}”").format(file=path.name)
        self._window.runner.run(title, partial(read, answers), use, ask_or_refuse)

    def _report(self, found: Imported[Any]) -> None:
        window = self._window
        summary = ngettext("Imported {count} row.", "Imported {count} rows.", found.count)
        summary = summary.format(count=found.count)
        remarks = [*(notice.text for notice in found.notices), *map(str, found.skipped)]
        if remarks:
            text = _("Remarks on the file: {count}.").format(count=len(remarks))
            is_doubtful = any(notice.severity is not Severity.NOTE for notice in found.notices)
            severity = Severity.WARNING if is_doubtful else Severity.NOTE
            show = partial(window.dialogs.inform, summary, "\n".join(remarks))
            window.banner.say(f"{summary} {text}", severity, _("Show them"), show)
        else:
            window.say(summary)

    def export_workbook(self) -> None:
        window = self._window
        kinds = f"{_('Excel workbooks')} (*.xlsx)"
        path = window.dialogs.file_to_write(
            _("Export the results"), kinds, window.files.file_name(".xlsx")
        )
        if path is None:
            return
        finish_typing()
        study, ready = window.document.study, window.runner.fresh_sections()
        title = study.title or window.files.name

        def write() -> None:
            # openpyxl takes a noticeable time to load, so the window opens without it.
            from workbench.exchange.workbook import write_workbook

            write_workbook(title, analyse(study, ready), path)

        def announce(_nothing: None) -> None:
            window.say(_("Exported to “{file}”.").format(file=path))

        window.runner.run(
            _("Writing “{file}”").format(file=path.name), write, announce, self._refuse
        )

    def export_picture(self, picture: Chart | Diagram, how: str) -> None:
        """`how` is "png" or "svg" for a file, or "copy" for the clipboard."""
        window, path = self._window, None
        if how != "copy":
            name = safe_file_name(f"{picture.title}.{how}")
            path = window.dialogs.file_to_write(
                _("Save the picture"), f"{how.upper()} (*.{how})", name
            )
            if path is None:
                return

        def draw() -> bytes:
            from workbench.exchange.figures import chart_image, diagram_image

            kind: Literal["png", "svg"] = "svg" if how == "svg" else "png"
            image = (
                chart_image(picture, kind)
                if isinstance(picture, Chart)
                else diagram_image(picture, kind)
            )
            if path is not None:
                write_atomically(path, image)
            return image

        def announce(image: bytes) -> None:
            if path is None:
                QGuiApplication.clipboard().setImage(QImage.fromData(image))
                window.say(_("The picture is on the clipboard."))
            else:
                window.say(_("Exported to “{file}”.").format(file=path))

        window.runner.run(_("Drawing the picture"), draw, announce, self._refuse)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._window.dialogs.refuse(str(error))
