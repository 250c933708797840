"""Times between failures, monitored for deterioration."""

from collections.abc import Mapping
from dataclasses import replace

from workbench.importing.field_data.intervals import read_intervals
from workbench.importing.formats.files import Source
from workbench.importing.tables.imported import Imported
from workbench.study.schema.monitors import IntervalRow, Monitor
from workbench.study.schema.study import Study

from ...sheet.records import RecordsModel
from .rows_editor import RowsEditor

_FIELDS = ("name", "equipment", "rate", "worse_rate", "alpha", "repair_time", "both_against")


class MonitorEditor(RowsEditor):
    @staticmethod
    def read(
        path: Source, answers: Mapping[str, str], study: Study, item: Monitor
    ) -> Imported[Monitor]:
        found = read_intervals(path, answers)
        return Imported(
            replace(item, rows=found.rows), len(found.rows), found.notices, found.skipped
        )

    def build(self) -> None:
        self.settings = self.form(self.place, *_FIELDS, across=2)
        self.body.addWidget(self.settings)
        sheet = RecordsModel(self.document, (*self.place, "rows"), IntervalRow())
        sheet.is_ordered = True
        self.body.addWidget(self.make_panel(sheet), 1)
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        self.settings.enable(self.item.equipment == "pair", "both_against")
