"""A sheet with its commands above it and its totals below."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QLineEdit,
    QMenu,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from workbench.common.errors import Place
from workbench.common.i18n import _

from ..widgets import theme
from ..widgets.cells import Index
from ..widgets.controls import action, paragraph, row, stack
from .model import SheetModel
from .view import SheetView


class SheetPanel(QWidget):
    column_wanted = Signal(str)

    def __init__(self, sheet: SheetModel) -> None:
        super().__init__()
        self.sheet, self.view = sheet, SheetView(sheet)
        self.totals, self.problem = paragraph(), paragraph()
        self.filter = QLineEdit(placeholderText=_("Filter"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(220)
        self.filter.textChanged.connect(sheet.set_filter)
        self.tools = QToolBar(iconSize=QSize(16, 16))
        self.tools.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.tools.addActions([self.view.insert_action, self.view.delete_action])
        self.tools.addAction(self.view.fill_action)
        for command in self.tools.actions():
            button = self.tools.widgetForAction(command)
            assert isinstance(button, QToolButton)
            # Their words would push the other commands off a narrow window.
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            command.setToolTip(f"{command.text()} ({command.shortcut().toString()})")
        sort = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        sort.setText(_("Sort"))
        menu = QMenu(sort)
        menu.addActions(self.view.sort_actions)
        sort.setMenu(menu)
        self.tools.addWidget(sort).setVisible(not sheet.is_ordered)
        layout = self._layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        stack(layout, row(self.tools, self.filter), self.view, self.problem, self.totals)
        self.problem.hide()
        self.filter.setVisible(any(not column.is_number for column in sheet.columns))
        self.setFocusProxy(self.view)
        self.view.selectionModel().currentChanged.connect(self._explain)
        sheet.dataChanged.connect(lambda: self._explain(self.view.currentIndex()))

    def yield_height(self) -> None:
        """The sheet shrinks to a few rows before what stands under it goes out of sight."""
        self.view.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.view.setMinimumHeight(self.fontMetrics().height() * 10)
        self._layout.setStretchFactor(self.view, 1)

    def offer_import(self, start: Callable[[], object]) -> None:
        self.tools.addAction(action(self, _("Import…"), start, icon="import"))

    def reveal(self, place: Place) -> None:
        """Go to the cell at `place`, if it is in this sheet."""
        depth = len(self.sheet.place)
        if place[:depth] != self.sheet.place or len(place) <= depth:
            return
        self.filter.clear()
        self.column_wanted.emit(str(place[-1]))
        keys = [column.key for column in self.sheet.columns]
        self.view.go_to(int(place[depth]), keys.index(place[-1]) if place[-1] in keys else 0)
        self.view.setFocus()

    def _explain(self, index: Index) -> None:
        """A tooltip cannot be reached from the keyboard, so the cell's problem is spelt out."""
        cell = (self.sheet.row_of(max(0, index.row())), self.sheet.columns[index.column()].key)
        notice = self.sheet.notice_at(*cell) if cell[0] < len(self.sheet.rows) else None
        self.problem.setVisible(notice is not None)
        if notice is not None:
            self.problem.setText(notice.text)
            self.problem.setStyleSheet(f"color: {theme.severity_colour(notice.severity).name()}")
