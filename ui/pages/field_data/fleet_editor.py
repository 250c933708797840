"""A fleet's failures, period by period, against their control limit."""

from collections.abc import Mapping

from workbench.importing.field_data.fleet import read_fleet
from workbench.importing.formats.files import Source
from workbench.importing.tables.imported import Imported
from workbench.study.schema.fleets import Fleet, FleetRow
from workbench.study.schema.study import Study

from ...sheet.records import RecordsModel
from .rows_editor import RowsEditor

_FIELDS = ("name", "source", "exposure_in", "rate", "period_time", "unit")


class FleetEditor(RowsEditor):
    @staticmethod
    def read(
        path: Source, answers: Mapping[str, str], study: Study, item: Fleet
    ) -> Imported[Fleet]:
        return read_fleet(path, answers, item)

    def build(self) -> None:
        self.settings = self.form(self.place, *_FIELDS, across=2)
        self.body.addWidget(self.settings)
        sheet = RecordsModel(self.document, (*self.place, "rows"), FleetRow())
        self.body.addWidget(self.make_panel(sheet), 1)
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        self.settings.enable(self.item.exposure_in == "units", "period_time")
        for source in ("rate", "unit"):
            self.settings.enable(self.item.source == source, source)
