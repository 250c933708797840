"""A module made from a parts list."""

import math

from workbench.analyses.parts_tables import filled_inputs
from workbench.errors import Place
from workbench.i18n import _, ngettext
from workbench.measures import PER_MILLION_HOURS, PIECES
from workbench.numerals import format_quantity
from workbench.parts.conditions import AS_STATED

from ..sheet.groups import ColumnGroups
from ..sheet.panel import SheetPanel
from ..widgets import row
from .editor import Editor
from .parts_model import COLUMN_GROUPS, PartsModel
from .rate_tools import add_rate_tools


class PartsEditor(Editor):
    def build(self) -> None:
        self.parts = PartsModel(self.document, (*self.place, "parts"))
        self.panel = SheetPanel(self.parts)
        self.panel.view.said.connect(self.said)
        self.panel.filter.textChanged.connect(self._show_totals)
        self.body.addLayout(row(self.form(self.place, "name"), self.form(("settings",), "model")))
        self._add_conditions()
        self.body.addWidget(self.panel, 1)
        self.groups = ColumnGroups(self.panel, COLUMN_GROUPS)
        self.panel.offer_import(lambda: self.import_wanted.emit(self.place))
        add_rate_tools(self)
        self.setFocusProxy(self.panel)

    def _add_conditions(self) -> None:
        at = (*self.place, "conditions")
        names = (
            "stated_for",
            "works_in",
            "duty",
            "dormant_share",
            "load_limit",
            "temperature_limit",
        )
        self.add_fold(
            _("Conditions of use"),
            self.form(at, *names, across=2),
            row(self.form(self.place, "life_factor"), self.form(at, "by_quality")),
            is_open=self.item.conditions != AS_STATED,
        )
        self._life_factor = 1.0

    def _needed_columns(self) -> list[str]:
        unit, conditions = self.item, self.item.conditions
        switches = {
            "in_effect": unit.changes_rates,
            "part_class": conditions.is_moved or conditions.by_quality,
            "quality": conditions.by_quality,
            "dormant_rate": conditions.duty < 1,
            "load": conditions.load_limit is not None,
            "temperature": conditions.temperature_limit is not None,
        }
        return [*filled_inputs(unit.parts), *(key for key, is_on in switches.items() if is_on)]

    def refresh(self) -> None:
        super().refresh()
        self.parts.refresh()
        self.groups.follow(self._needed_columns())
        # Another page sets the life factor, and it must not lie unseen in a closed fold.
        if self.item.life_factor not in (1, self._life_factor):
            self._folds[_("Conditions of use")].set_open(True)
        self._life_factor = self.item.life_factor
        self._show_totals()

    def show_results(self) -> None:
        super().show_results()
        result = self.runner.result(f"unit:{self.place[1]}")
        if result is not None:
            self.parts.show_section(result.section, result.is_stale)

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        self.panel.reveal(place)

    def _show_totals(self) -> None:
        shown = [part for at in self.parts.lines if not (part := self.parts.rows[at]).is_blank]
        own = [part for part in shown if part.module is None and part.quantity != 0]
        rates = self.parts.all_in_effect(own)
        if missing := rates.count(None):
            rate = ngettext(
                "unknown, {count} row has no rate", "unknown, {count} rows have no rate", missing
            ).format(count=missing)
        elif any(part.quantity is None for part in own):
            rate = _("unknown until every row has a quantity and a rate")
        else:
            total = math.fsum(part.quantity * each for part, each in zip(own, rates, strict=True))
            rate = format_quantity(total, PER_MILLION_HOURS)
            if self.item.changes_rates:
                rate = _("{rate} in effect").format(rate=rate)
        if any(part.module for part in shown):
            rate = _("{rate}, not counting inner modules").format(rate=rate)
        is_filtered = len(self.parts.lines) < len(self.parts.rows)
        text = (
            _("Rows shown: {rows};   their quantity: {quantity};   their rate Σnλ: {rate}")
            if is_filtered
            else _("Rows: {rows};   total quantity: {quantity};   total rate Σnλ: {rate}")
        )
        quantity = format_quantity(sum(part.quantity or 0 for part in shown), PIECES)
        self.panel.totals.setText(text.format(rows=len(shown), quantity=quantity, rate=rate))
