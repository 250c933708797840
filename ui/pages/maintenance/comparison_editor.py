"""The simulation of an array's strategies."""

from collections.abc import Hashable

from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from workbench.common.i18n import _
from workbench.study.schema.comparison import Stock
from workbench.study.schema.plan import PRICES

from ...widgets.controls import button, row
from .plan_link import PlanReader


class ComparisonEditor(PlanReader):
    """The inputs are many and are set once, so they fold away and leave room for the results."""

    def shape(self) -> Hashable:
        return self.plan_place, tuple(self._spare_type_names()), tuple(self.item.unit_ids)

    def _spare_type_names(self) -> list[str]:
        units = (self.document.study.unit(stock.unit) for stock in self.item.comparison.stocks)
        return [unit.name if unit else _("(deleted)") for unit in units]

    def build(self) -> None:
        array = self.item.place
        self.add_run_bar((*self.place, "simulate"))
        is_priced = all(getattr(self.owner.plan, name) is not None for name in PRICES)
        self.add_fold(
            _("Times, costs and rules"),
            self.new_link(),
            self.form(self.plan_place, *PRICES, "downtime_cost", across=2),
            self.form((*array, "strategy"), "gamma", "rule", "margin", "horizon", across=2),
            is_open=not is_priced,
        )
        self.add_fold(
            _("Spares"), self.form((*array, "strategy"), "lead_time"), *self._stock_fields()
        )
        names = ("aim", "shown", "precision", "most_histories", "seed")
        self.add_fold(_("The run"), self.form(self.place, *names, across=2))
        self.add_findings()

    def _stock_fields(self) -> list[QWidget | QLayout]:
        stocks, grid = self.item.comparison.stocks, QGridLayout()
        for at, name in enumerate(self._spare_type_names()):
            form = self.form((*self.place, "stocks", at), "quantity")
            form.relabel("quantity", _("{name} in stock").format(name=name))
            grid.addWidget(form, at // 2, at % 2)
        fields: list[QWidget | QLayout] = [grid]
        if stocks:
            fields.append(self.form(self.place, "is_restocked"))
        if [stock.unit for stock in stocks] != self.item.unit_ids:
            fields.append(row(button(_("Limit the stock of each type"), self._list_types), None))
        return fields

    def _list_types(self) -> None:
        held = {stock.unit: stock for stock in self.item.comparison.stocks}
        stocks = tuple(held.get(unit, Stock(unit)) for unit in self.item.unit_ids)
        self.document.set((*self.place, "stocks"), stocks, _("Limit the spares"))
