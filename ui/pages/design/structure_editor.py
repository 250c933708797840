"""What the editors of arrays and stations share: a block diagram above a card for each row."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QWidget

from workbench.common.errors import Place
from workbench.common.i18n import _

from ...charts.diagram_view import DiagramView
from ...forms.form import Form
from ...widgets.controls import button
from ..editor import Editor


class StructureEditor(Editor):
    """`collection` names the item's field that holds the rows."""

    collection = ""

    @property
    def rows(self) -> tuple[Any, ...]:
        rows: tuple[Any, ...] = getattr(self.item, self.collection)
        return rows

    def shape(self) -> Hashable:
        return len(self.rows)

    def set_rows(self, rows: tuple[Any, ...], action: str) -> None:
        self.document.set((*self.place, self.collection), rows, action)

    def add_diagram(self) -> None:
        self.diagram = DiagramView()
        self.diagram.chosen.connect(self.page_wanted)
        self.diagram.picture_wanted.connect(self.picture_wanted)
        self.body.addWidget(self.diagram)

    def add_card(
        self,
        index: int,
        title: str,
        *names: str,
        extra: QWidget | None = None,
        below: Sequence[QWidget] = (),
    ) -> Form:
        form = self.form((*self.place, self.collection, index), *names, across=2)
        remove = button("", partial(self._remove, index), "remove")
        remove.setToolTip(_("Remove"))
        remove.setEnabled(len(self.rows) > 1)
        layout = QHBoxLayout()
        layout.addWidget(form, 1)
        for control in filter(None, (extra, remove)):
            layout.addWidget(control, 0, Qt.AlignmentFlag.AlignTop)
        self.group(title, layout, *below)
        return form

    def _remove(self, index: int) -> None:
        self.set_rows(self.rows[:index] + self.rows[index + 1 :], _("Remove a level or a member"))

    def show_results(self) -> None:
        super().show_results()
        result = self.runner.result(f"diagram:{self.item.id}")
        if result is not None and result.section is not None:
            self.diagram.show_diagram(result.section.diagram, result.is_stale)

    def reveal(self, place: Place) -> None:
        self.diagram.select(place)
        super().reveal(place)
