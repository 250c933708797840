"""A module made from a parts list."""

from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget
from shiboken6 import isValid

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.parts.conditions import AS_STATED
from workbench.parts.library import has_rate, is_own_part
from workbench.parts.rates import is_predicted, row_rate

from ...rates.commands import RateCommand, RateCommands
from ...rates.menu import rates_button
from ...rates.working import working_line
from ...sheet.groups import ColumnGroups
from ...sheet.panel import SheetPanel
from ...tasks.runner import Task
from ...widgets.controls import button, finding_label, paragraph, row
from ..editor import Editor
from .parts_model import COLUMN_GROUPS, PartsModel
from .parts_totals import ListSummary, list_summary

# A longer list, or one with more to predict, is summed off the window's thread.
_SHORT_LIST, _FEW_PREDICTED = 300, 40
_IN_SIGHT = ("works_in", "ambient")


class PartsEditor(Editor):
    def build(self) -> None:
        self.parts = PartsModel(self.document, (*self.place, "parts"))
        self.panel = SheetPanel(self.parts)
        self.panel.yield_height()
        self.panel.view.said.connect(self.said)
        self.panel.filter.textChanged.connect(self._show_totals)
        top = row(self.form(self.place, "name"), self.form(("settings",), "model"))
        for at in (0, 1):
            top.setStretch(at, 1)
        self.body.addLayout(top)
        self._add_conditions()
        self.missing, self.working = finding_label(), paragraph()
        self.predict = button(
            _("Predict the failure rates…"), lambda: self._ask_for_rates(RateCommands.predict)
        )
        self.show_working = button(
            _("Working and inputs…"), lambda: self._ask_for_rates(RateCommands.show_working)
        )
        self._offer = self._add_line(self.missing, self.predict)
        self.body.addWidget(self.panel, 1)
        self._working_line = self._add_line(self.working, self.show_working)
        self.panel.view.selectionModel().currentRowChanged.connect(self._show_working_line)
        self.groups = ColumnGroups(self.panel, COLUMN_GROUPS)
        self.panel.offer_import(lambda: self.import_wanted.emit(self.place))
        self.panel.tools.addWidget(rates_button(self._ask_for_rates))
        self.setFocusProxy(self.panel)
        self._summing: Task | None = None

    def _add_line(self, text: QWidget, command: QWidget) -> QWidget:
        line, layout = QWidget(), row(text, command)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setStretch(0, 1)
        line.setLayout(layout)
        self.body.addWidget(line)
        line.hide()
        return line

    def _show_working_line(self) -> None:
        line, text = self.panel.view.currentIndex().row(), ""
        if 0 <= line < len(self.parts.lines):
            part = self.parts.rows[self.parts.lines[line]]
            text = working_line(part, row_rate(part, self.parts.unit.conditions))
        self.working.setText(text)
        self._working_line.setVisible(bool(text))

    def offer_remedy(self, place: Place) -> None:
        if place[:3] != self.parts.place or len(place) < 4 or int(place[3]) >= len(self.parts.rows):
            return
        part, field = self.parts.rows[int(place[3])], place[4:]
        if not is_own_part(part) or has_rate(part):
            return
        is_missing = field in ((), ("rate",)) and self.parts.own_rate(part) is None
        if is_missing or (part.kind and field == ("stresses",)):
            self._ask_for_rates(RateCommands.show_working if part.kind else RateCommands.predict)

    def _ask_for_rates(self, command: RateCommand) -> None:
        view, shown = self.panel.view, self.parts.lines
        lines = {index.row() for index in view.selectedIndexes()} or {view.currentIndex().row()}
        selected = [shown[line] for line in sorted(lines) if 0 <= line < len(shown)]
        self.rates_wanted.emit(command, self.parts.place, selected)

    def _add_conditions(self) -> None:
        at = (*self.place, "conditions")
        names = (
            "stated_for",
            "parts_quality",
            "duty",
            "dormant_share",
            "load_limit",
            "temperature_limit",
        )
        # These stand above the fold once rows are predicted, and in it until then.
        self._of_prediction = self.form(at, *_IN_SIGHT, across=2)
        self._in_sight, self._in_fold = QVBoxLayout(), QVBoxLayout()
        self._in_fold.addWidget(self._of_prediction)
        self.body.addLayout(self._in_sight)
        folded = self.item.conditions
        if self._has_kinds():
            folded = replace(
                folded, **{key: getattr(AS_STATED, key) for key in (*_IN_SIGHT, "parts_quality")}
            )
            if folded.stated_for == self.item.conditions.works_in:  # so no rate is moved
                folded = replace(folded, stated_for=AS_STATED.stated_for)
        self.add_fold(
            _("Conditions of use"),
            self._in_fold,
            self.form(at, *names, across=2),
            self.form(at, "reference_temperature", "grades"),
            row(self.form(self.place, "life_factor"), self.form(at, "by_quality")),
            is_open=folded != AS_STATED,
        )
        self._life_factor = 1.0

    def _has_kinds(self) -> bool:
        return any(part.kind for part in self.item.parts)

    def refresh(self) -> None:
        super().refresh()
        self.parts.refresh()
        # Another page sets the life factor, and it must not lie unseen in a closed fold.
        if self.item.life_factor not in (1, self._life_factor):
            self._folds[_("Conditions of use")].set_open(True)
        self._life_factor = self.item.life_factor
        holder = self._in_sight if self._has_kinds() else self._in_fold
        if not holder.count():
            holder.addWidget(self._of_prediction)
        self._show_working_line()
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

        def summed() -> ListSummary:
            return list_summary(unit, rows)

        def show(summary: ListSummary) -> None:
            if isValid(self):
                self.groups.follow(summary.columns)
                self.panel.totals.setText(summary.totals)
                count = summary.unknown
                text = ngettext(
                    "{count} row has no failure rate.", "{count} rows have no failure rate.", count
                )
                self.missing.setText(text.format(count=count))
                self._offer.setVisible(count > 0)
                self.panel.totals.setEnabled(True)

        def start() -> None:
            if self._to_sum is summed:
                self._summing = self.runner.run(unit.name, summed, show, is_long=False)

        self._to_sum: object = summed
        if self._summing is not None:
            self._summing.cancelled = True
        if len(unit.parts) <= _SHORT_LIST and sum(map(is_predicted, unit.parts)) <= _FEW_PREDICTED:
            show(summed())
        else:
            self.panel.totals.setEnabled(False)
            # Once the page's own job is asked for, this waits for it and finds its predictions.
            QTimer.singleShot(0, self, start)
