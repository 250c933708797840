"""Exports results and pictures, off the window's thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtGui import QGuiApplication, QImage

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.section import Section
from workbench.common.errors import InputError
from workbench.common.files import write_atomically
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.report import write_report

from ..widgets.controls import open_outside
from .study_files import finish_typing, safe_file_name

if TYPE_CHECKING:
    from ..shell.main_window import MainWindow


class Exports:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

    def export_report(self, ending: str) -> None:
        window = self._window
        kinds = {".xlsx": _("Excel workbooks"), ".docx": _("Word documents"), ".pdf": "PDF"}
        name = window.files.file_name(ending)
        title = _("Export the results") if ending == ".xlsx" else _("Write the design note")
        path = window.dialogs.file_to_write(title, f"{kinds[ending]} (*{ending})", name)
        if path is None:
            return
        finish_typing()
        study, origin = window.document.baseline, window.document.path
        ready, folder = self.ready_sections(), origin.parent if origin else Path()
        remark = _("It is of the baseline, not of the scenario on show.")
        write = partial(write_report, study, path, ready=ready, folder=folder)
        self._write(path, write, remark if window.document.scenario else "")

    def ready_sections(self) -> dict[str, Section]:
        """Reports are of the baseline, so a scenario's results are of no use to them."""
        return {} if self._window.document.scenario else self._window.runner.fresh_sections()

    def choose_template(self) -> None:
        kinds = f"{_('Word documents')} (*.docx)"
        if (path := self._window.dialogs.file_to_open(_("Choose a template"), kinds)) is not None:
            self._window.document.set(("note", "template"), str(path))

    def export_template(self) -> None:
        window = self._window
        kinds, name = f"{_('Excel workbooks')} (*.xlsx)", f"{_('Parts list')}.xlsx"
        if (path := window.dialogs.file_to_write(_("Save the template"), kinds, name)) is not None:

            def write() -> None:
                from workbench.exporting.workbook.parts_template import write_template

                write_template(path)

            self._write(path, write)

    def _write(self, path: Path, write: Callable[[], object], remark: str = "") -> None:
        def announce(_written: object) -> None:
            text = f"{_('Exported to “{file}”.').format(file=path)} {remark}".strip()
            show = partial(open_outside, path)
            self._window.say(text)
            self._window.banner.say(text, Severity.NOTE, _("Open it"), show)

        self._window.runner.run(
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
            from workbench.exporting.pictures.images import chart_image, diagram_image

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
