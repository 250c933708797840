"""A module made from a parts list."""

import math

from workbench.errors import Place
from workbench.i18n import _
from workbench.measures import PER_MILLION_HOURS, PIECES
from workbench.numerals import format_quantity

from ..sheet.panel import SheetPanel
from ..widgets import row
from .editor import Editor
from .parts_model import PartsModel
from .rate_tools import add_rate_tools


class PartsEditor(Editor):
    def build(self) -> None:
        self.parts = PartsModel(self.document, (*self.place, "parts"))
        self.panel = SheetPanel(self.parts)
        self.panel.view.said.connect(self.said)
        self.panel.filter.textChanged.connect(self._show_totals)
        self.body.addLayout(row(self.form(self.place, "name"), self.form(("settings",), "model")))
        self.body.addWidget(self.panel, 1)
        self.panel.offer_import(lambda: self.import_wanted.emit(self.place))
        add_rate_tools(self)
        self.setFocusProxy(self.panel)

    def refresh(self) -> None:
        super().refresh()
        self.parts.refresh()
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
        if any(part.rate is None or part.quantity is None for part in own):
            rate = _("unknown until every row has a quantity and a rate")
        else:
            total = math.fsum(part.quantity * part.rate for part in own)
            rate = format_quantity(total, PER_MILLION_HOURS)
        if any(part.module for part in shown):
            rate = _("{rate}, not counting inner modules").format(rate=rate)
        is_filtered = len(self.parts.lines) < len(self.parts.rows)
        text = (
            _("Rows shown: {rows}.   Their quantity: {quantity}.   Their rate Σnλ: {rate}")
            if is_filtered
            else _("Rows: {rows}.   Total quantity: {quantity}.   Total rate Σnλ: {rate}")
        )
        quantity = format_quantity(sum(part.quantity or 0 for part in shown), PIECES)
        self.panel.totals.setText(text.format(rows=len(shown), quantity=quantity, rate=rate))
