"""An array's levels."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.study.editing.items import free_name
from workbench.study.editing.presets import PRESETS, with_preset
from workbench.study.schema.arrays import ALL_SLOTS, RECEIVE_SLOTS, TRANSMIT_SLOTS, ArrayLevel

from ...forms.fields import ChoiceField
from ...forms.form import Form
from ...widgets.controls import action, button, paragraph, row
from .slot_reserve import ReserveForm
from .structure_editor import StructureEditor

_FIELDS = ("count", "allowed", "module", "supply", "name", "common_cause")
_PATH_FIELDS = tuple(
    name for pair in zip(TRANSMIT_SLOTS, RECEIVE_SLOTS, strict=True) for name in pair
)


class ArrayEditor(StructureEditor):
    collection = "levels"

    def build(self) -> None:
        self.presets = QPushButton(_("Presets"))
        menu = QMenu(self.presets)
        menu.addActions([action(menu, name, partial(self._use_preset, name)) for name in PRESETS])
        self.presets.setMenu(menu)
        self.body.addLayout(row(self.form(self.place, "name", "two_paths", across=2), self.presets))
        self.add_diagram()
        text = _("How much may fail is set by the criteria, and not level by level.")
        to_criteria = partial(self.page_wanted.emit, (*self.place, "criteria"))
        self._by_criteria = [paragraph(text), button(_("Open the criteria"), to_criteria)]
        line = row(*self._by_criteria)
        line.setStretch(0, 1)
        self.body.addLayout(line)
        self._levels = []
        for index in range(len(self.rows)):
            add = button("", partial(self._add_level, index), "add")
            add.setToolTip(_("Add a level above this one"))
            is_last = index == len(self.rows) - 1
            title = _("Level {number}: the channels") if is_last else _("Level {number}")
            title = title.format(number=index + 1)
            self._levels.append(self._add_level_card(index, title, add))
        self.add_findings("levels")

    def _add_level_card(self, index: int, title: str, add: QPushButton) -> Form:
        level = (*self.place, "levels", index)
        reserves = {slot: ReserveForm(self.document, level, slot) for slot in ALL_SLOTS}
        below = list(reserves.values())
        card = self.add_card(index, title, *_FIELDS, *_PATH_FIELDS, extra=add, below=below)
        for slot, reserve in reserves.items():
            field = card.fields[slot]
            assert isinstance(field, ChoiceField)
            field.combo.setMinimumContentsLength(4)
            field.box.setSpacing(2)
            field.box.addWidget(reserve.button)
            field.box.setStretch(0, 1)
            self.setTabOrder(field.control, reserve.button)
        self.forms += below
        return card

    def reveal(self, place: Place) -> None:
        for form in self.forms:
            if isinstance(form, ReserveForm) and place[: len(form.place)] == form.place:
                form.open()
        super().reveal(place)

    def refresh(self) -> None:
        super().refresh()
        for widget in self._by_criteria:
            widget.setVisible(not self.item.criteria.by_levels)
        for form in self._levels:
            form.show_only(*_FIELDS, *(_PATH_FIELDS if self.item.two_paths else ()))
            form.enable(self.item.criteria.by_levels, "allowed")

    def _add_level(self, index: int) -> None:
        name = free_name(_("Subarray"), (level.name for level in self.rows))
        levels = (*self.rows[:index], ArrayLevel(name), *self.rows[index:])
        self.set_rows(levels, _("Add a level"))

    def _use_preset(self, name: str) -> None:
        action = _("Use the preset {name}").format(name=name)
        self.document.set(self.place, with_preset(self.item, name), action)
