"""The plan of a demonstration test, and its log."""

from collections.abc import Hashable

from PySide6.QtWidgets import QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.schema.checklist.demonstration import Demonstration, LoggedFailure

from ...forms.fields import ChoiceField, NumberField
from ...sheet.panel import SheetPanel
from ...sheet.records import RecordsModel
from ...tasks.runner import Result
from ...widgets.controls import finding_label, tint_finding
from ..editor import Editor
from .chapter_tick import chapter_tick

_SHEET_LINES = 11
# The plan's value that stands for each field while it is empty.
_IMPLIED = {
    "mtbf": "rejectable",
    "survival": "rejectable",
    "mission": "piece_time",
    "pieces": "pieces",
}


class DemonstrationEditor(Editor):
    @property
    def test(self) -> Demonstration:
        test: Demonstration = self.item.demonstration
        return test

    @property
    def results(self) -> list[Result]:
        """The decision on the log comes before the plan."""
        return super().results[::-1]

    @property
    def borrowed(self) -> list[Result]:
        return self.results[:1]

    @property
    def _is_log_typed(self) -> bool:
        test = self.test
        return test.life_data is None or test.has_timed_log or test.has_counted_log

    def shape(self) -> Hashable:
        return self.test.kind == "survival", self._is_log_typed

    def build(self) -> None:
        is_counted = self.test.kind == "survival"
        self.answer = finding_label()
        self.body.addWidget(self.answer)
        choices = self.form(self.place, "kind", "unit")
        if isinstance(field := choices.fields["unit"], ChoiceField):
            field.renamed = {None: _("from the study")}
        self.body.addWidget(choices)
        own = ("survival", "mission") if is_counted else ("mtbf", "pieces", "piece_time")
        names = (own[0], "ratio", "supplier_risk", "customer_risk", *own[1:])
        self.levels = self.form(self.place, *names, across=2)
        self.body.addWidget(self.levels)
        self.body.addWidget(chapter_tick(self, "test_plans"))
        self.add_fold(_("Log of the test"), *self._log(is_counted), is_open=self.test.has_log)
        self.add_findings("log")

    def _log(self, is_counted: bool) -> list[QWidget]:
        self.panel: SheetPanel | None = None
        source = self.form(self.place, "life_data")
        if not self._is_log_typed:
            return [source]
        if is_counted:
            return [source, self.form(self.place, "trials", "failed_trials", across=2)]
        sheet = RecordsModel(self.document, (*self.place, "failures"), LoggedFailure())
        self.panel = SheetPanel(sheet)
        self.panel.view.said.connect(self.said)
        self.panel.setFixedHeight(_SHEET_LINES * self.fontMetrics().height())
        return [source, self.form(self.place, "time_run"), self.panel]

    def refresh(self) -> None:
        super().refresh()
        if self.test.kind != "survival":
            self.levels.enable(self.test.pieces is None, "piece_time")
        if self.panel is not None:
            self.panel.sheet.refresh()

    def show_results(self) -> None:
        """The first finding, or why there is none, stands above the inputs."""
        super().show_results()
        first = next(iter(self.findings[0].views.values()), None)
        section = self.results[0].section if self.results else None
        self.answer.setText(first.words.text() if first else "")
        self.answer.setVisible(bool(self.answer.text()))
        tint_finding(self.answer, bool(section and section.is_urgent))
        if first is not None:
            self.answer.setTextFormat(first.words.textFormat())
            self.answer.setEnabled(first.words.isEnabled())
            first.words.hide()
        self._show_implied()
        if self.panel is not None:
            self.panel.sheet.show_notices([n for each in self.results for n in each.notices])

    def _show_implied(self) -> None:
        """An empty field shows in grey what the study gives for it."""
        plan = self.results[-1].section if self.results else None
        found = {each.key: each.number for each in plan.values} if plan else {}
        for name, field in self.levels.fields.items():
            if name in _IMPLIED and isinstance(field, NumberField):
                field.edit.setPlaceholderText(field.as_text(found.get(_IMPLIED[name])))

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        if self.panel is not None and place[3:4] == ("failures",):
            self._folds[_("Log of the test")].set_open(True)
            self.panel.reveal(place)
