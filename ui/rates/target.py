"""The parts list that a rate command works on, and the frame that its dialogs share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QPushButton, QVBoxLayout, QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_exact
from workbench.common.places import exists, value_at, with_value
from workbench.parts.conditions import Conditions
from workbench.parts.library import is_own_part
from workbench.parts.part import Part
from workbench.study.schema.units import Unit

from ..files.dialogs import Dialogs
from ..files.document import Document
from ..tasks.runner import Runner
from ..widgets.controls import stack
from .store import LibraryStore


@dataclass(frozen=True)
class RateContext:
    """What the rate commands and their dialogs use of the window. `say` fills its status bar."""

    parent: QWidget
    document: Document
    runner: Runner
    dialogs: Dialogs
    store: LibraryStore
    say: Callable[[str], None]


class Target:
    """The rows as they were when the command was given."""

    def __init__(self, context: RateContext, place: Place, selected: Sequence[int]) -> None:
        self.context, self._place = context, place
        self.unit: Unit = value_at(context.document.study, place[:-1])
        self.parts = self.unit.parts
        self.selected = [row for row in selected if is_own_part(self.parts[row])]

    @property
    def selection_text(self) -> str:
        if not self.selected:
            return _("No part is selected in the list, so there is no row to fill in.")
        if len(self.selected) == 1:
            row = self.selected[0]
            return _("Row {row}: {part}").format(row=row + 1, part=self.parts[row].name)
        count = len(self.selected)
        text = ngettext("{count} row is selected.", "{count} rows are selected.", count)
        return text.format(count=count)

    @property
    def conditions_to_predict(self) -> Conditions:
        """With no environment yet, that of its rates or of another module, or else fixed ground."""
        own, units = self.unit.conditions, self.context.document.study.units
        named = (own.works_in, own.stated_for, *(each.conditions.works_in for each in units))
        return replace(own, works_in=next((key for key in named if key != "unstated"), "GF"))

    def change(
        self, rows: Mapping[int, Part], step: str, conditions: Conditions | None = None
    ) -> None:
        """One undo step. Rows numbered past the end of the list are added to it."""
        document = self.context.document
        study = document.study
        if not exists(study, self._place) or value_at(study, self._place) != self.parts:
            self.context.dialogs.refuse(_("The parts list has changed meanwhile. Try again."))
            return
        before, unit = dict(enumerate(self.parts)), value_at(study, self._place[:-1])
        parts = tuple({**before, **rows}.values())
        unit = replace(unit, parts=parts, conditions=conditions or unit.conditions)
        if not document.edit(step, with_value(study, self._place[:-1], unit), self._place):
            return
        count = sum(part != before.get(row) for row, part in rows.items())
        text = ngettext("{count} row was changed.", "{count} rows were changed.", count)
        self.context.say(text.format(count=count))


class RateDialog(QDialog):
    def __init__(self, target: Target, title: str, verb: str) -> None:
        super().__init__(target.context.parent)
        self.target = target
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.proceed = QPushButton(verb)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.addButton(self.proceed, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self._apply)
        self._buttons.rejected.connect(self.reject)

    def arrange(self, *items: QWidget | QLayout) -> None:
        stack(QVBoxLayout(self), *items, self._buttons)
        self.proceed.setDefault(True)

    def changed_rows(self) -> dict[int, Part]:
        raise NotImplementedError

    def _apply(self) -> None:
        self.target.change(self.changed_rows(), self.windowTitle())
        self.accept()


class Draft(Target):
    """One row of an open dialog. What a further dialog makes of it goes to `take`."""

    def __init__(
        self,
        owner: RateDialog,
        row: int,
        part: Part,
        conditions: Conditions,
        take: Callable[[Part], None],
    ) -> None:
        self.context, self._take = replace(owner.target.context, parent=owner), take
        self.parts, self.selected = (Part(),) * row + (part,), [row]
        self.unit = replace(owner.target.unit, conditions=conditions)

    def change(
        self, rows: Mapping[int, Part], step: str, conditions: Conditions | None = None
    ) -> None:
        self._take(rows[self.selected[0]])


def rate_text(part: Part) -> str:
    """In 10⁻⁶/h."""
    if part.rate is None and part.base_rate is not None:
        return _("{rate} (base)").format(rate=format_exact(part.base_rate, PER_MILLION_HOURS))
    return format_exact(part.rate, PER_MILLION_HOURS) or dict(part.unread).get("rate", "")
