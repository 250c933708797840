"""A module made from a parts list."""

from shiboken6 import isValid

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.parts.conditions import AS_STATED

from ...rates.commands import RateCommand
from ...rates.menu import rates_button
from ...sheet.groups import ColumnGroups
from ...sheet.panel import SheetPanel
from ...tasks.runner import Task
from ...widgets.controls import row
from ..editor import Editor
from .parts_model import COLUMN_GROUPS, PartsModel
from .parts_totals import needed_columns, totals_text

# A longer list is summed off the window's thread.
_SHORT_LIST = 300


class PartsEditor(Editor):
    def build(self) -> None:
        self.parts = PartsModel(self.document, (*self.place, "parts"))
        self.panel = SheetPanel(self.parts)
        self.panel.view.said.connect(self.said)
        self.panel.filter.textChanged.connect(self._show_totals)
        top = row(self.form(self.place, "name"), self.form(("settings",), "model"))
        for at in (0, 1):
            top.setStretch(at, 1)
        self.body.addLayout(top)
        self._add_conditions()
        self.body.addWidget(self.panel, 1)
        self.groups = ColumnGroups(self.panel, COLUMN_GROUPS)
        self.panel.offer_import(lambda: self.import_wanted.emit(self.place))
        self.panel.tools.addWidget(rates_button(self._ask_for_rates))
        self.setFocusProxy(self.panel)
        self._summing: Task | None = None

    def _ask_for_rates(self, command: RateCommand) -> None:
        view, shown = self.panel.view, self.parts.lines
        lines = {index.row() for index in view.selectedIndexes()} or {view.currentIndex().row()}
        selected = [shown[line] for line in sorted(lines) if 0 <= line < len(shown)]
        self.rates_wanted.emit(command, self.parts.place, selected)

    def _add_conditions(self) -> None:
        at = (*self.place, "conditions")
        names = (
            "stated_for",
            "works_in",
            "duty",
            "dormant_share",
            "load_limit",
            "temperature_limit",
        )
        self.add_fold(
            _("Conditions of use"),
            self.form(at, *names, across=2),
            row(self.form(self.place, "life_factor"), self.form(at, "by_quality")),
            is_open=self.item.conditions != AS_STATED,
        )
        self._life_factor = 1.0

    def refresh(self) -> None:
        super().refresh()
        self.parts.refresh()
        # Another page sets the life factor, and it must not lie unseen in a closed fold.
        if self.item.life_factor not in (1, self._life_factor):
            self._folds[_("Conditions of use")].set_open(True)
        self._life_factor = self.item.life_factor
        self._show_totals()

    def show_results(self) -> None:
        super().show_results()
        result = self.runner.result(f"unit:{self.place[1]}")
        if result is not None:
            self.parts.show_section(result.section, result.is_stale)

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        self.panel.reveal(place)

    def _show_totals(self) -> None:
        unit, rows = self.item, self.parts.lines

        def summed() -> tuple[list[str], str]:
            return needed_columns(unit), totals_text(unit, rows)

        def show(summary: tuple[list[str], str]) -> None:
            if isValid(self):
                self.groups.follow(summary[0])
                self.panel.totals.setText(summary[1])
                self.panel.totals.setEnabled(True)

        if self._summing is not None:
            self._summing.cancelled = True
        if len(unit.parts) <= _SHORT_LIST:
            show(summed())
        else:
            self.panel.totals.setEnabled(False)
            self._summing = self.runner.run(unit.name, summed, show, is_long=False)
