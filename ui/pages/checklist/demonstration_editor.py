"""The plan of a demonstration test, and its log."""

from collections.abc import Hashable

from PySide6.QtWidgets import QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.schema.checklist.demonstration import Demonstration, LoggedFailure

from ...forms.fields import ChoiceField
from ...sheet.panel import SheetPanel
from ...sheet.records import RecordsModel
from ...widgets.controls import finding_label, say, tint_finding
from ..editor import Editor
from .chapter_tick import chapter_tick

_SHEET_LINES = 11


class DemonstrationEditor(Editor):
    @property
    def test(self) -> Demonstration:
        test: Demonstration = self.item.demonstration
        return test

    def shape(self) -> Hashable:
        return self.test.kind == "survival", self.test.life_data is None

    def build(self) -> None:
        is_counted = self.test.kind == "survival"
        self.answer = finding_label()
        self.body.addWidget(self.answer)
        choices = self.form(self.place, "kind", "unit", across=2)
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
        if self.test.life_data is not None:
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
        """The decision on the log or, while there is none, the plan stands above the inputs."""
        super().show_results()
        last = self.results[-1] if self.results else None
        section = last.section if last else None
        headline = section.headline if section else None
        say(self.answer, headline or "")
        self.answer.setVisible(bool(headline))
        self.answer.setEnabled(last is not None and not last.is_stale)
        tint_finding(self.answer, bool(section and section.is_urgent))
        for view in self.findings[0].views.values():
            if view.words.text() == self.answer.text():
                view.words.hide()
        if self.panel is not None:
            self.panel.sheet.show_notices([n for each in self.results for n in each.notices])

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        if self.panel is not None and place[3:4] == ("failures",):
            self._folds[_("Log of the test")].set_open(True)
            self.panel.reveal(place)
