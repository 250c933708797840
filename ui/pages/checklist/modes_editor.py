"""The failure modes of a system, to review and add to."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from workbench.common.errors import Place
from workbench.common.i18n import _

from ...widgets.controls import action, row
from ..field_data.rows_editor import RowsEditor
from .chapter_tick import chapter_tick
from .modes_model import ROWS, ModesModel

_SHEET_LINES, _MOST_WARNINGS = 27, 3


class ModesEditor(RowsEditor):
    is_wide = True

    def build(self) -> None:
        self.sheet = ModesModel(self.document, self.place)
        self.sheet.table_pasted.connect(lambda: self.command_wanted.emit("paste"))
        panel = self.make_panel(self.sheet, ROWS)
        self.sheet.row_moved.connect(self._follow, Qt.ConnectionType.QueuedConnection)
        panel.tools.addAction(
            action(
                self,
                _("Edit in Excel…"),
                lambda: self.command_wanted.emit("export_modes"),
                icon="export",
            )
        )
        add = panel.view.insert_action
        add.setText(_("Add a mode"))
        add.setToolTip(f"{add.text()} ({add.shortcut().toString()})")
        if isinstance(button := panel.tools.widgetForAction(add), QToolButton):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        panel.view.horizontalHeader().setStretchLastSection(True)
        panel.setMinimumHeight(_SHEET_LINES * self.fontMetrics().height())
        self.body.addWidget(panel, 1)
        time = self.form(ROWS[:1], "time")
        self.body.addLayout(row(chapter_tick(self, "failure_modes"), None, time))
        self.add_findings("modes", "left_over")

    def _follow(self, line: int) -> None:
        self.panel.view.go_to(line, self.panel.view.currentIndex().column())

    def show_results(self) -> None:
        first = self.leading_result()
        self.sheet.show_section(first.section if first else None, bool(first and first.is_stale))
        super().show_results()
        # This page has no list of problems beside it.
        warnings = [
            each.text for each in (first.notices if first else ()) if each.place[:2] == ROWS
        ]
        self.panel.totals.setText("\n".join(warnings[:_MOST_WARNINGS]))
        self.panel.totals.setVisible(bool(warnings))

    def reveal(self, place: Place) -> None:
        if place[:2] == ROWS and len(place) > 2:
            stored = [each.at for each in self.sheet.modes]
            place = (*ROWS, stored.index(int(place[2])), *place[3:]) if place[2] in stored else ROWS
        super().reveal(place)
