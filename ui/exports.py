"""Exports results and pictures, off the window's thread."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from PySide6.QtGui import QGuiApplication, QImage

from workbench.analyses.chart import Chart, Diagram
from workbench.analyses.plan import analyse
from workbench.errors import InputError
from workbench.files import write_atomically
from workbench.i18n import _

from .study_files import finish_typing, safe_file_name

if TYPE_CHECKING:
    from .main_window import MainWindow


class Exports:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window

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

        self._write(path, write)

    def export_template(self) -> None:
        window = self._window
        kinds, name = f"{_('Excel workbooks')} (*.xlsx)", f"{_('Parts list')}.xlsx"
        if (path := window.dialogs.file_to_write(_("Save the template"), kinds, name)) is not None:

            def write() -> None:
                from workbench.exchange.parts_template import write_template

                write_template(path)

            self._write(path, write)

    def _write(self, path: Path, write: Callable[[], None]) -> None:
        def announce(_nothing: None) -> None:
            self._window.say(_("Exported to “{file}”.").format(file=path))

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
