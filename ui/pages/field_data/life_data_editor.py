"""Life data and the laws fitted to it."""

from collections.abc import Mapping
from dataclasses import replace

from workbench.importing.field_data.life_data import read_lives
from workbench.importing.formats.files import Source
from workbench.importing.tables.imported import Imported
from workbench.study.schema.life_data import LifeData, LifeRow
from workbench.study.schema.study import Study

from ...sheet.records import RecordsModel
from .rows_editor import RowsEditor


class LifeDataEditor(RowsEditor):
    @staticmethod
    def read(
        path: Source, answers: Mapping[str, str], study: Study, item: LifeData
    ) -> Imported[LifeData]:
        found = read_lives(path, answers)
        filled = replace(item, rows=found.rows)
        return Imported(filled, len(found.rows), found.notices, found.skipped)

    def build(self) -> None:
        self.body.addWidget(self.form(self.place, "name", "unit", "confidence", across=3))
        sheet = RecordsModel(self.document, (*self.place, "rows"), LifeRow())
        self.body.addWidget(self.make_panel(sheet))
        self.add_findings()
