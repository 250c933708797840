"""Servicing, availability and the maintenance period."""

from collections.abc import Hashable

from PySide6.QtWidgets import QGridLayout

from workbench.analyses.maintenance.availability import units_in_use
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.arrays import Array
from workbench.study.schema.maintenance import Period

from ..editor import Editor

_LONGEST_NAME = 32


class AvailabilityEditor(Editor):
    def shape(self) -> Hashable:
        return tuple((unit.id, unit.name) for unit in units_in_use(self.document.study, self.item))

    def build(self) -> None:
        grid = QGridLayout()
        for at, unit in enumerate(units_in_use(self.document.study, self.item)):
            form = self.form(unit.place, "restoration_time")
            is_long = len(unit.name) > _LONGEST_NAME
            form.relabel("restoration_time", unit.name[:_LONGEST_NAME] + "…" * is_long)
            form.setToolTip(unit.name)
            grid.addWidget(form, at // 2, at % 2)
        self.group(_("Restoration time of each unit type"), grid)
        self.body.addWidget(
            self.form(
                (*self.item.place, "requirements"), "restoration_time", "availability", across=2
            )
        )
        self.body.addWidget(self.form((*self.item.place, "plan"), "replaced"))
        self.add_findings()


class PeriodEditor(Editor):
    """A station has no figures of its own: it shows those of its arrays."""

    def shape(self) -> Hashable:
        return tuple((array.id, array.name) for array in arrays_of(self.document.study, self.item))

    def build(self) -> None:
        for array in arrays_of(self.document.study, self.item):
            form = self.form((*array.place, "period"), *captions(Period), across=2)
            if isinstance(self.item, Array):
                self.body.addWidget(form)
            else:
                self.group(array.name, form)
        self.add_findings()
