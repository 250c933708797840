"""An item that holds a table of rows, which can be typed, pasted or imported."""

from collections.abc import Mapping
from typing import Any, cast

from PySide6.QtWidgets import QVBoxLayout

from workbench.common.errors import Place
from workbench.importing.formats.files import Source
from workbench.importing.tables.imported import Imported
from workbench.study.schema.study import Study

from ...sheet.model import SheetModel
from ...sheet.panel import SheetPanel
from ...tasks.runner import Result
from ...widgets.controls import finding_label, tint_finding
from ..editor import Editor

_LEAST_SHEET_LINES = 14


class RowsEditor(Editor):
    @staticmethod
    def read(path: Source, answers: Mapping[str, str], study: Study, item: Any) -> Imported[Any]:
        """`item` with its rows taken from a file. Runs off the window's thread."""
        raise NotImplementedError

    def make_panel(self, sheet: SheetModel, imported: Place = ()) -> SheetPanel:
        self.panel = SheetPanel(sheet)
        # The tables are far down the page, so the main finding stands above the rows.
        self.verdict = finding_label()
        cast(QVBoxLayout, self.panel.layout()).insertWidget(0, self.verdict)
        self.panel.view.said.connect(self.said)
        self.panel.offer_import(lambda: self.import_wanted.emit(imported or self.place))
        self.panel.setMinimumHeight(_LEAST_SHEET_LINES * self.fontMetrics().height())
        self.setFocusProxy(self.panel)
        return self.panel

    def refresh(self) -> None:
        super().refresh()
        self.panel.sheet.refresh()

    def leading_result(self) -> Result | None:
        return self.results[0] if self.results else None

    def show_results(self) -> None:
        super().show_results()
        first = self.leading_result()
        headline = first.section.headline if first and first.section else None
        self.verdict.setText(headline or "")
        self.verdict.setVisible(bool(headline))
        tint_finding(self.verdict, bool(first and first.section and first.section.is_urgent))
        self.verdict.setEnabled(first is not None and not first.is_stale)
        for view in (view for each in self.findings for view in each.views.values()):
            if view.words.text() == self.verdict.text():
                view.words.hide()
        self.panel.sheet.show_notices([notice for each in self.results for notice in each.notices])

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        self.panel.reveal(place)
