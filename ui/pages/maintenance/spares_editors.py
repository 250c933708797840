"""The pages of spares: the list to order from, and the published estimates."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtWidgets import QGridLayout

from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.study.editing.plans import units_in_use
from workbench.study.schema.plan import TypePlan

from ...forms.form import Form
from ...widgets.controls import button, paragraph, row
from ..editor import Editor
from .plan_link import PlanReader

SUPPLY_FIELDS = ("supply", "delivery", "top_up", "price")
# More rows than this would push the list off a small screen.
_MOST_UNFOLDED = 8


class SparesEditor(PlanReader):
    def shape(self) -> Hashable:
        units = units_in_use(self.document.study, self.item)
        return self.owner.place, self.owner.name, tuple((each.id, each.name) for each in units)

    def build(self) -> None:
        self.link = None
        self.rows: dict[str, dict[str, Form]] = {}
        if self.owner.place != self.item.place:
            self._point_to_station()
            return
        self.sizing = self.form(self.place, "sizing", "sufficiency", across=2)
        self.aim = self.form(self.place, "availability", "budget")
        self.body.addWidget(self.sizing)
        self.body.addWidget(self.aim)
        self.body.addWidget(self.new_link())
        grid = QGridLayout()
        grid.setSpacing(2)
        for column, name in enumerate(SUPPLY_FIELDS, 1):
            grid.addWidget(paragraph(_(captions(TypePlan)[name].label)), 0, column)
        for line, unit in enumerate(units_in_use(self.document.study, self.item), 1):
            place = (*self.plan_place, "types", unit.id)
            self.rows[unit.id] = {name: self.form(place, name) for name in SUPPLY_FIELDS}
            grid.addWidget(paragraph(unit.name), line, 0)
            for column, form in enumerate(self.rows[unit.id].values(), 1):
                form.head_by(unit.name)
                grid.addWidget(form, line, column)
        grid.setColumnStretch(0, 4)
        grid.setColumnStretch(1, 3)
        title = _("Supply of each type")
        # Once the ways of supply are entered, the list to order from gets the room.
        is_new = not self.owner.plan.types
        self.add_fold(title, grid, is_open=is_new and len(self.rows) <= _MOST_UNFOLDED)
        self.fleet = self.form(self.place, "stations", "transfer", across=2)
        self.add_fold(_("Group kit for a fleet"), self.fleet)
        self.add_findings("supply", "kit.supply", "kit.price", "group_kit.price")
        self.as_pdf, self.for_word = (
            button(text, partial(self.command_wanted.emit, f"order_list{ending}"), "note-file")
            for text, ending in (
                (_("Order list as PDF…"), ".pdf"),
                (_("Order list for Word…"), ".docx"),
            )
        )
        self.body.insertLayout(self.body.count() - 1, row(self.as_pdf, self.for_word, None))

    def _point_to_station(self) -> None:
        text = _("The spares of this array are in the list of its station, “{station}”.")
        page = (*self.owner.place, "spares")
        self.open = button(_("Open the station's spares"), lambda: self.page_wanted.emit(page))
        self.body.addWidget(paragraph(text.format(station=self.owner.name)))
        self.body.addLayout(row(self.open, None))
        self.body.addStretch()

    def refresh(self) -> None:
        super().refresh()
        if self.rows:
            given = self.owner.spares
            aim = {"each": (), "sufficiency": (), "availability": ("availability",)}
            self.aim.show_only(*aim.get(given.sizing, ("budget",)))
            self.aim.setHidden(given.sizing in ("each", "sufficiency"))
            self.fleet.enable(given.stations > 1, "transfer")
        for unit_id, forms in self.rows.items():
            forms["top_up"].enable(self.owner.plan.of_type(unit_id).supply == "periodic", "top_up")


class PublishedSparesEditor(Editor):
    def build(self) -> None:
        self.body.addWidget(self.form((*self.item.place, "spares"), "sufficiency"))
        self.add_findings()
