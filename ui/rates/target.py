"""The parts list that a rate command works on, and the frame that its dialogs share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QPushButton, QVBoxLayout, QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.numerals import format_exact
from workbench.common.places import exists, value_at
from workbench.parts.library import is_own_part
from workbench.parts.part import Part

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
        self.parts: tuple[Part, ...] = value_at(context.document.study, place)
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

    def change(self, rows: Mapping[int, Part], step: str) -> None:
        document = self.context.document
        study = document.study
        if not exists(study, self._place) or value_at(study, self._place) != self.parts:
            self.context.dialogs.refuse(_("The parts list has changed meanwhile. Try again."))
            return
        document.set(self._place, tuple(rows.get(*pair) for pair in enumerate(self.parts)), step)
        count = sum(part != self.parts[row] for row, part in rows.items())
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


def rate_text(part: Part) -> str:
    """In 10⁻⁶/h."""
    if part.rate is None and part.base_rate is not None:
        return _("{rate} (base)").format(rate=format_exact(part.base_rate, PER_MILLION_HOURS))
    return format_exact(part.rate, PER_MILLION_HOURS) or dict(part.unread).get("rate", "")
