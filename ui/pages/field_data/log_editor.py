"""A failure log, with the decision that follows from it."""

from collections.abc import Hashable, Mapping

from workbench.common.i18n import _
from workbench.importing.field_data.log import read_log
from workbench.importing.formats.files import Source
from workbench.importing.tables.imported import Imported
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.strategy import KINDS
from workbench.study.schema.study import Study

from .log_model import LogModel
from .rows_editor import RowsEditor

_CLOCK = ("array", "start_time", "present_time")
_CALENDAR = ("start_date", "duty")


class LogEditor(RowsEditor):
    @staticmethod
    def read(
        path: Source, answers: Mapping[str, str], study: Study, item: FailureLog
    ) -> Imported[FailureLog]:
        return read_log(path, answers, study, item)

    def shape(self) -> Hashable:
        study = self.document.study
        array = study.array(self.item.array)
        return array and (array.id, study.plan_owner(array).id)

    def build(self) -> None:
        self._log = self.form(self.place, "name", *_CLOCK, *_CALENDAR, across=2)
        self.body.addWidget(self._log)
        if (array := self.document.study.array(self.item.array)) is not None:
            owner = self.document.study.plan_owner(array)
            self._plan = self.form((*owner.place, "plan"), "policy", "period", across=2)
            self._plan.relabel("policy", _("The plan's service policy"))
            self.body.addWidget(self._plan)
            strategy = (*array.place, "strategy")
            self._strategy = self.form(strategy, "estimator", "rule", "kind", across=2)
            self._strategy.relabel("kind", _("Strategy that advises"))
            self.body.addWidget(self._strategy)
        sheet = LogModel(self.document, (*self.place, "rows"), LogRow())
        self.body.addWidget(self.make_panel(sheet))
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        has_dates = any(row.date and row.time is None for row in self.item.rows)
        self._log.show_only("name", *_CLOCK, *(_CALENDAR if has_dates else ()))
        if (array := self.document.study.array(self.item.array)) is not None:
            plan = self.document.study.plan_owner(array).plan
            self._plan.show_only("policy", *["period"] * (plan.policy == "period"))
            self._strategy.show_only("estimator", "rule", *["kind"] * (plan.policy not in KINDS))
            self._strategy.enable(array.under(plan).strategy.kind == "reliability", "rule")
        rows = [row for row in self.item.rows if not row.is_blank]
        failures = sum(row.count or 1 for row in rows if row.event == "failure")
        text = _("Rows: {rows}.   Failures: {failures}.")
        self.panel.totals.setText(text.format(rows=len(rows), failures=failures))
