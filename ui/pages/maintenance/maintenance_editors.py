"""Availability and the published optimal period."""

from collections.abc import Hashable

from workbench.common.i18n import _
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import PRICES

from .plan_link import PlanReader


class AvailabilityEditor(PlanReader):
    def build(self) -> None:
        self.body.addWidget(self.new_link())
        self.add_findings()


class PeriodEditor(PlanReader):
    """The plan's times and costs, and those that an array has kept from an older study."""

    def _arrays(self) -> list[Array]:
        return arrays_of(self.document.study, self.item)

    def shape(self) -> Hashable:
        arrays = tuple((each.id, each.name, _has_own_figures(each)) for each in self._arrays())
        return self.plan_place, self.owner.name, arrays

    def build(self) -> None:
        title = _("From the plan of “{name}”").format(name=self.owner.name)
        self.group(title, self.form(self.plan_place, *PRICES, across=2))
        for array in self._arrays():
            names = (*PRICES, "tolerance") if _has_own_figures(array) else ("tolerance",)
            form = self.form((*array.place, "period"), *names, across=2)
            if _has_own_figures(array):
                text = _("“{name}”: figures that replace the plan's on this page")
                self.group(text.format(name=array.name), form)
            elif isinstance(self.item, Array):
                self.body.addWidget(form)
            else:
                self.group(array.name, form)
        self.add_findings()


def _has_own_figures(array: Array) -> bool:
    return any(getattr(array.period, name) is not None for name in PRICES)
