"""The page of the requirements for the units' suppliers."""

from collections.abc import Hashable

from PySide6.QtWidgets import QGridLayout

from workbench.common.i18n import _
from workbench.study.editing.plans import units_in_use

from ...forms.form import Form
from ...widgets.controls import paragraph
from ..editor import Editor
from .chapter_tick import chapter_tick


class ApportionmentEditor(Editor):
    is_wide = True
    _weighting = ""

    def shape(self) -> Hashable:
        units = units_in_use(self.document.study, self.item)
        return tuple((each.id, each.name) for each in units)

    def build(self) -> None:
        self.body.addWidget(chapter_tick(self, "apportionment"))
        self.body.addWidget(self.form(self.place, "weighting"))
        self.rows: dict[str, Form] = {}
        grid = QGridLayout()
        grid.setSpacing(2)
        for line, unit in enumerate(units_in_use(self.document.study, self.item)):
            place = (*self.place, "types", unit.id)
            self.rows[unit.id] = self.form(place, "is_held", "weight", across=2)
            for field in self.rows[unit.id].fields.values():
                field.control.setAccessibleDescription(unit.name)
            grid.addWidget(paragraph(unit.name), line, 0)
            grid.addWidget(self.rows[unit.id], line, 1)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 2)
        self.add_fold(_("Weights, and types kept as predicted"), grid, key="weights")
        self.add_findings()

    def refresh(self) -> None:
        super().refresh()
        given = self.item.apportionment
        if given.weighting == "own" != self._weighting:
            self._folds["weights"].set_open(True)
        self._weighting = given.weighting
        for unit_id, form in self.rows.items():
            form.enable(given.weighting == "own" and not given.of_type(unit_id).is_held, "weight")
