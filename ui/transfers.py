"""Imports parts lists and exports results, off the window's thread."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtGui import QGuiApplication, QImage

from workbench.analyses.chart import Chart, Diagram
from workbench.analyses.plan import analyse
from workbench.errors import InputError
from workbench.exchange.reading import QuestionError
from workbench.exchange.reading.parts import PartsImport, read_parts
from workbench.files import write_atomically
from workbench.i18n import _, ngettext
from workbench.notices import Severity
from workbench.study.items import new_unit

from . import import_dialog
from .study_files import finish_typing, safe_file_name

if TYPE_CHECKING:
    from .main_window import MainWindow

_SHEET_ENDINGS = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"


class Transfers:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def import_parts(self, path: Path | None = None) -> None:
        kinds = f"{_('Spreadsheets')} ({_SHEET_ENDINGS});;{_('All files')} (*)"
        path = path or self._window.dialogs.file_to_open(_("Import a parts list"), kinds)
        if path is not None:
            self._read(path, {})

    def _read(self, path: Path, answers: Mapping[str, str]) -> None:
        def ask_or_refuse(error: Exception) -> None:
            if not isinstance(error, QuestionError):
                self._refuse(error)
            elif (answer := import_dialog.ask(self._window, error)) is not None:
                self._read(path, {**answers, error.key: answer})

        title = _("Reading “{file}”").format(file=path.name)
        self._window.runner.run(title, partial(read_parts, path, answers), self._add, ask_or_refuse)

    def _add(self, found: PartsImport) -> None:
        window = self._window
        unit = new_unit(window.document.study, found.name, found.parts)
        window.items.add("units", unit, _("Import a parts list"))
        count = len(found.parts)
        summary = ngettext("Imported {count} row.", "Imported {count} rows.", count).format(
            count=count
        )
        remarks = [notice.text for notice in (*found.unreadable, *found.warnings)]
        remarks += [str(skipped) for skipped in found.skipped]
        if remarks:
            text = _("Remarks on the file: {count}.").format(count=len(remarks))
            severity = Severity.WARNING if found.unreadable or found.warnings else Severity.NOTE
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
