"""A menu of the groups of columns that a sheet shows only when they are wanted."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from workbench.common.i18n import _

from .panel import SheetPanel


class ColumnGroups(QToolButton):
    """`groups` gives the keys of each group's columns, by its untranslated title."""

    def __init__(self, panel: SheetPanel, groups: Mapping[str, Sequence[str]]) -> None:
        super().__init__(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setText(_("Columns"))
        self._panel = panel
        self._needed: set[str] = set()
        self.switches: dict[str, QAction] = {}
        menu = QMenu(self)
        for title, keys in groups.items():
            switch = menu.addAction(_(title))
            switch.setCheckable(True)
            switch.toggled.connect(self._apply)
            self.switches |= dict.fromkeys(keys, switch)
        self.setMenu(menu)
        panel.tools.addWidget(self)
        panel.column_wanted.connect(self.show_column)
        self._apply()

    def show_column(self, key: str) -> None:
        if key in self.switches:
            self.switches[key].setChecked(True)

    def follow(self, needed: Collection[str]) -> None:
        """Show the columns that have come into use. One that the user then hides stays hidden."""
        for key in set(needed) - self._needed:
            self.show_column(key)
        self._needed = set(needed)

    def _apply(self) -> None:
        view = self._panel.view
        for at, column in enumerate(view.sheet.columns):
            if column.key in self.switches:
                view.setColumnHidden(at, not self.switches[column.key].isChecked())
        if view.isColumnHidden(view.currentIndex().column()):
            view.go_to(view.currentIndex().row(), 0)
