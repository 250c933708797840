"""The reserve of one slot of an array: a menu of the usual ones, and fields for any other."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QMenu, QToolButton

from workbench.analyses.topology.wording import reserve_name, slot_name
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.places import value_at
from workbench.study.schema.arrays import SlotReserve, reserve_field

from ...files.document import Document
from ...forms.fields import NumberField
from ...forms.form import Form
from ...widgets.controls import action

_USUAL = (
    SlotReserve(1, 1),
    SlotReserve(1, 1, "cold"),
    SlotReserve(2, 1),
    SlotReserve(2, 1, "cold"),
)


class ReserveForm(Form):
    """It shows once the slot has several pieces, or on request. `button` goes beside the slot."""

    def __init__(self, document: Document, level: Place, slot: str) -> None:
        self.place = (*level, reserve_field(slot))
        super().__init__(document, self.place, "needed", "reserve", "standby", across=3)
        self._document, self._slot, self._is_asked = document, slot, False
        for name, label in zip(self.fields, (f"{slot_name(slot)}, k+n", "+", ""), strict=True):
            self.relabel(name, label)
            field = self.fields[name]
            field.setToolTip(_(field.caption.label))
            if isinstance(field, NumberField):
                field.make_narrow()
        grid = self.layout()
        assert isinstance(grid, QGridLayout)
        grid.setColumnStretch(1, 0)
        grid.setColumnStretch(3, 0)
        self.button = QToolButton()
        self.button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.button.setAccessibleName(_("Reserve"))
        self.button.setToolTip(_("Reserve: k working pieces and n more that stand by for them."))
        menu = QMenu(self.button)
        for each in (SlotReserve(), *_USUAL):
            name = reserve_name(each) or _("No reserve")
            menu.addAction(action(menu, name, partial(self._take, each)))
        menu.addAction(action(menu, _("Another k+n…"), self._ask))
        self.button.setMenu(menu)

    def refresh(self) -> None:
        super().refresh()
        study = self._document.study
        own: SlotReserve = value_at(study, self.place)
        is_filled = self._slot in value_at(study, self.place[:2]).slot_names and (
            value_at(study, (*self.place[:-1], self._slot)) is not None
        )
        # The fields must not vanish from under the cursor.
        self._is_asked |= any(field.control.hasFocus() for field in self.fields.values())
        self.button.setText(f"{own.needed}+{own.reserve}")
        self.button.setEnabled(is_filled)
        is_varied = any(self._document.baseline_text(each.place) for each in self.fields.values())
        self.setVisible(is_filled and (own.total > 1 or is_varied or self._is_asked))

    def open(self) -> None:
        self._is_asked = True
        self.refresh()

    def _ask(self) -> None:
        self.open()
        self.fields["needed"].setFocus()

    def _take(self, reserve: SlotReserve) -> None:
        self.button.setFocus()
        self._is_asked = False
        self._document.set(self.place, reserve, _("Change the reserve"))
        self.refresh()
