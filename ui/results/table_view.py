"""One table of a section. A row that carries an offer can be applied with a click or Enter."""

import textwrap
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTableView

from workbench.analyses.section import Cell, Table
from workbench.exchange.presentation import with_errors_joined
from workbench.i18n import _
from workbench.numerals import format_number

from .. import theme
from ..sheet.clipboard import copy_table
from ..sheet.model import UNUSED_ROLES, Index, Role
from ..widgets import action, tooltip

_TOP = QModelIndex()
_MOST_ROWS_SHOWN = 12
_ROWS_MEASURED = 40
_HEADING_LETTERS = 13
_LEAST_TEXT_LETTERS = 16


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or " ± " in cell


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = Table("", "", (), ())
        self.is_stale = False

    def text(self, row: int, column: int) -> str:
        if column == len(self.table.columns):
            offer = self.table.offers.get(row)
            return "" if offer is None else offer.verb or _("Apply")
        cell = self.table.rows[row][column]
        if isinstance(cell, str):
            return cell
        return format_number(cell, self.table.columns[column].measure)

    def is_worded(self, column: int) -> bool:
        rows = self.table.rows[:_ROWS_MEASURED] if column < len(self.table.columns) else ()
        return any(isinstance(row[column], str) for row in rows)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.table.columns) + bool(self.table.offers)

    def headerData(self, at: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole or orientation != Qt.Orientation.Horizontal:
            return None
        heading = self.table.columns[at].heading if at < len(self.table.columns) else ""
        return textwrap.fill(
            heading, max(_HEADING_LETTERS, len(heading) // 2), break_long_words=False
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in UNUSED_ROLES:
            return None
        row, column = index.row(), index.column()
        is_offer = column == len(self.table.columns)
        if role == Role.DisplayRole:
            return self.text(row, column)
        if role == Role.TextAlignmentRole and is_offer:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.TextAlignmentRole and _is_figure(self.table.rows[row][column]):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and (self.is_stale or is_offer):
            return theme.text_colour(0.35) if self.is_stale else theme.curve_colour(0)
        if role == Role.FontRole:
            font = QFont()
            font.setUnderline(is_offer)
            return font
        if role == Role.BackgroundRole and row in self.table.marked:
            return theme.faded(theme.curve_colour(0), 0.18)
        if role == Role.ToolTipRole and is_offer and row in self.table.offers:
            return tooltip(self.table.offers[row].label)
        return None


class TableView(QTableView):
    offer_taken = Signal(object)

    def __init__(self, fills: bool = False) -> None:
        """It is as tall as its rows, unless it `fills` the room that it is given."""
        super().__init__()
        self.cells = TableModel(self)
        self._source: Table | None = None
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setSizePolicy(
            QSizePolicy.Policy.Ignored,
            QSizePolicy.Policy.Ignored if fills else QSizePolicy.Policy.Fixed,
        )
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        copy = action(self, _("Copy the table"), self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.clicked.connect(self._click)

    def show_table(self, table: Table, is_stale: bool) -> None:
        self.cells.is_stale = is_stale
        if table is self._source:
            self.viewport().update()
            return
        is_first, position = not self.cells.table.rows, self.verticalScrollBar().value()
        self.cells.beginResetModel()
        self._source, self.cells.table = table, with_errors_joined(table)
        self.cells.endResetModel()
        self._fit()
        self.verticalScrollBar().setValue(position)
        if is_first and table.marked:
            self.scrollTo(self.cells.index(min(table.marked), 0), self.ScrollHint.PositionAtCenter)

    def _fit(self) -> None:
        """Columns of words give way, and wrap, before the table scrolls sideways."""
        self.resizeColumnsToContents()
        least = _LEAST_TEXT_LETTERS * self.fontMetrics().averageCharWidth()
        worded = [at for at in range(self.cells.columnCount()) if self.cells.is_worded(at)]
        spare = {at: max(0, self.columnWidth(at) - least) for at in worded}
        excess = self.horizontalHeader().length() - self.viewport().width()
        if excess > 0 and any(spare.values()):
            share = min(1.0, (excess + len(spare)) / sum(spare.values()))
            for at, room in spare.items():
                self.setColumnWidth(at, self.columnWidth(at) - round(room * share))
        if self.cells.rowCount() <= _ROWS_MEASURED:
            self.resizeRowsToContents()
        else:
            for row in range(_ROWS_MEASURED):
                self.setRowHeight(row, self.verticalHeader().defaultSectionSize())
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        rows = sum(map(self.rowHeight, range(min(self.cells.rowCount(), _MOST_ROWS_SHOWN))))
        is_wide = self.horizontalHeader().length() > self.viewport().width()
        bar = self.horizontalScrollBar().sizeHint().height() if is_wide else 0
        return QSize(
            200, self.horizontalHeader().sizeHint().height() + rows + bar + 2 * self.frameWidth()
        )

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def copy(self) -> None:
        table, text = self.cells.table, self.cells.text
        rows = [
            [text(row, at) for at in range(len(table.columns))] for row in range(len(table.rows))
        ]
        copy_table([[column.heading for column in table.columns], *rows])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def _click(self, index: Index) -> None:
        if index.column() == len(self.cells.table.columns):
            self._take(index.row())

    def _take(self, row: int) -> None:
        # An out-of-date answer was found for another study.
        if not self.cells.is_stale and row in self.cells.table.offers:
            self.offer_taken.emit(self.cells.table.offers[row])
