"""An item that holds a table of rows, which can be typed, pasted or imported."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from workbench.exchange.reading.imported import Imported
from workbench.i18n import _
from workbench.study.document import Study

from ..sheet.model import SheetModel
from ..sheet.panel import SheetPanel
from ..widgets import action
from .editor import Editor

_LEAST_SHEET_LINES = 13


class RowsEditor(Editor):
    @staticmethod
    def read(path: Path, answers: Mapping[str, str], study: Study, item: Any) -> Imported[Any]:
        """`item` with its rows taken from a file. Runs off the window's thread."""
        raise NotImplementedError

    def make_panel(self, sheet: SheetModel) -> SheetPanel:
        self.panel = SheetPanel(sheet)
        self.panel.view.said.connect(self.said)
        load = action(
            self.panel, _("Import…"), lambda: self.import_wanted.emit(self.place), icon="import"
        )
        self.panel.tools.addAction(load)
        self.panel.setMinimumHeight(_LEAST_SHEET_LINES * self.fontMetrics().height())
        self.setFocusProxy(self.panel)
        return self.panel

    def refresh(self) -> None:
        super().refresh()
        self.panel.sheet.refresh()

    def show_results(self) -> None:
        super().show_results()
        sections = [result.section for result in self.results if result.section is not None]
        self.panel.sheet.show_notices([notice for each in sections for notice in each.notices])

    def reveal(self, place: tuple[str | int, ...]) -> None:
        super().reveal(place)
        self.panel.reveal(place)
