"""Exports results and pictures, off the window's thread."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.section import Section
from workbench.common.errors import InputError
from workbench.common.files import write_atomically
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.report import write_order_list, write_report

from ..tasks.runner import Runner
from ..widgets.banner import Banner
from ..widgets.controls import open_outside
from .dialogs import Dialogs
from .document import Document
from .study_files import StudyFiles, finish_typing, safe_file_name


class Exports(QObject):
    said = Signal(str)

    def __init__(
        self,
        document: Document,
        runner: Runner,
        files: StudyFiles,
        dialogs: Dialogs,
        banner: Banner,
    ) -> None:
        super().__init__()
        self._document, self._runner, self._files = document, runner, files
        self._dialogs, self._banner = dialogs, banner

    def export_report(self, ending: str) -> None:
        kinds = {".xlsx": _("Excel workbooks"), ".docx": _("Word documents"), ".pdf": "PDF"}
        name = self._files.file_name(ending)
        title = _("Export the results") if ending == ".xlsx" else _("Write the design note")
        path = self._dialogs.file_to_write(title, f"{kinds[ending]} (*{ending})", name)
        if path is None:
            return
        finish_typing()
        study, origin = self._document.baseline, self._document.path
        ready, folder = self.ready_sections(), origin.parent if origin else Path()
        remark = _("It is of the baseline, not of the scenario on show.")
        write = partial(write_report, study, path, ready=ready, folder=folder)
        self._write(path, write, remark if self._document.scenario else "")

    def export_order_list(self, system_id: str, ending: str) -> None:
        kind = _("Word documents") if ending == ".docx" else "PDF"
        name = self._files.file_name(f" - {_('order list of spares')}{ending}")
        path = self._dialogs.file_to_write(_("Save the order list"), f"{kind} (*{ending})", name)
        if path is None:
            return
        finish_typing()
        # A buyer must get the list that is on the page, even if that is a scenario's.
        study, ready = self._document.study, self._runner.fresh_sections()
        remark = _("It is of the scenario on show.") if self._document.scenario else ""
        self._write(path, partial(write_order_list, study, system_id, path, ready), remark)

    def ready_sections(self) -> dict[str, Section]:
        """Reports are of the baseline, so a scenario's results are of no use to them."""
        return {} if self._document.scenario else self._runner.fresh_sections()

    def choose_template(self) -> None:
        kinds = f"{_('Word documents')} (*.docx)"
        if (path := self._dialogs.file_to_open(_("Choose a template"), kinds)) is not None:
            self._document.set(("note", "template"), str(path))

    def export_template(self) -> None:
        kinds, name = f"{_('Excel workbooks')} (*.xlsx)", f"{_('Parts list')}.xlsx"
        if (path := self._dialogs.file_to_write(_("Save the template"), kinds, name)) is not None:

            def write() -> None:
                from workbench.exporting.workbook.parts_template import write_template

                write_template(path)

            self._write(path, write)

    def export_modes(self) -> None:
        kinds, name = f"{_('Excel workbooks')} (*.xlsx)", f"{_('Failure modes')}.xlsx"
        if (path := self._dialogs.file_to_write(_("Save the table"), kinds, name)) is not None:
            finish_typing()
            study = self._document.study

            def write() -> None:
                from workbench.exporting.workbook.modes_table import write_modes

                write_modes(study, path)

            self._write(path, write, _("Edit it, save it, and bring it back with Import."))

    def _write(self, path: Path, write: Callable[[], object], remark: str = "") -> None:
        def announce(_written: object) -> None:
            text = f"{_('Exported to “{file}”.').format(file=path)} {remark}".strip()
            show = partial(open_outside, path)
            self.said.emit(text)
            self._banner.say(text, Severity.NOTE, _("Open it"), show)

        self._runner.run(
            _("Writing “{file}”").format(file=path.name), write, announce, self._refuse
        )

    def export_picture(self, picture: Chart | Diagram, how: str) -> None:
        """`how` is "png" or "svg" for a file, or "copy" for the clipboard."""
        path = None
        if how != "copy":
            name = safe_file_name(f"{picture.title}.{how}")
            path = self._dialogs.file_to_write(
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
                self.said.emit(_("The picture is on the clipboard."))
            else:
                self.said.emit(_("Exported to “{file}”.").format(file=path))

        self._runner.run(_("Drawing the picture"), draw, announce, self._refuse)

    def _refuse(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self._dialogs.refuse(str(error))
