"""One table of a section. A row that carries an offer can be applied with a click or Enter."""

import re
from typing import Any

from PySide6.QtCore import QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QTableView

from workbench.analyses.core.section import Cell, Table
from workbench.common.i18n import _
from workbench.common.numerals import INTERVAL_SIGN, format_number
from workbench.exporting.presentation import with_errors_joined

from ..sheet.clipboard import copy_table, for_system
from ..widgets import theme
from ..widgets.cells import (
    CENTRE,
    LEFT,
    RIGHT,
    TEXT_MARGIN,
    CellDelegate,
    CellModel,
    Index,
    Look,
    Role,
    widest_word,
    wrapped,
    wrapped_height,
)
from ..widgets.controls import action, tooltip

_TOP = QModelIndex()
_MOST_ROWS_SHOWN, _MOST_ROWS_WRAPPED = 12, 200
_ROWS_MEASURED, _LAST_ROWS_MEASURED = 40, 5
_PADDING, _ROW_PADDING = 2 * TEXT_MARGIN + 3, 6
_HEADING_LETTERS, _MOST_FITS = 13, 3
_TYPE_SCALES = (1.0, 0.92, 0.85)
_WRITTEN_OUT = re.compile(r"[\W\d]*\d[.,]\d[\W\d⁰¹²³⁴⁵⁶⁷⁸⁹]*(?:\N{NO-BREAK SPACE}\S+)?")
_LEAST_TEXT_LETTERS = 12


class NumberText(str):
    """A number that is written out already, and stands to the right like the others."""


def _is_figure(cell: Cell) -> bool:
    if not isinstance(cell, str) or isinstance(cell, NumberText):
        return True
    return " ± " in cell or INTERVAL_SIGN in cell


def _holds_figures(cell: Cell) -> bool:
    """Some results come as text, such as 0.5 % or > 1.2. A name such as 0805 is none."""
    return type(cell) is not str or bool(_WRITTEN_OUT.fullmatch(cell))


class TableModel(CellModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = Table("", "", (), ())
        self.is_stale, self.font = False, theme.font()
        self.headings: list[str] = []  # in lines that fit their columns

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
        return self.headings[at] if at < len(self.headings) else ""

    def heading(self, at: int) -> str:
        heading = self.table.columns[at].heading if at < len(self.table.columns) else ""
        return re.sub(r"(?<=\d) %", "\N{NO-BREAK SPACE}%", heading)

    def look(self, row: int, column: int, /) -> Look:
        ink = theme.text_colour(0.35) if self.is_stale else None
        paper = theme.faded(theme.curve_colour(0), 0.18) if row in self.table.marked else None
        if column == len(self.table.columns):
            ink = theme.curve_colour(0) if ink is None else ink
            link = QFont(self.font)
            link.setUnderline(True)
            return Look(self.text(row, column), CENTRE, ink, paper, link)
        alignment = RIGHT if _is_figure(self.table.rows[row][column]) else LEFT
        return Look(self.text(row, column), alignment, ink, paper)

    def tip(self, row: int, column: int, /) -> str:
        if column < len(self.table.columns):
            cell = self.table.rows[row][column]
            return tooltip(cell) if isinstance(cell, str) else ""
        return tooltip(self.table.offers[row].label) if row in self.table.offers else ""


class TableView(QTableView):
    offer_taken = Signal(object)

    def __init__(self, fills: bool = False) -> None:
        """It is as tall as its rows, unless it `fills` the room that it is given."""
        super().__init__()
        self.cells = TableModel(self)
        self._source: Table | None = None
        self._measured: dict[float, list[tuple[int, int]]] = {}
        self._fitted_width, self._is_fitting = 0, False
        self.setModel(self.cells)
        self.setItemDelegate(CellDelegate(self))
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setSizePolicy(
            QSizePolicy.Policy.Ignored,
            QSizePolicy.Policy.Ignored if fills else QSizePolicy.Policy.Fixed,
        )
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        self.horizontalHeader().setHighlightSections(False)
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
        self._measured.clear()
        self._fit()
        self.verticalScrollBar().setValue(position)
        if is_first and table.marked:
            self.scrollTo(self.cells.index(min(table.marked), 0), self.ScrollHint.PositionAtCenter)

    def _choose_type(self) -> list[tuple[int, int]]:
        """Smaller type, if that saves scrolling sideways. Gives the columns' widths in it."""
        for scale in (*_TYPE_SCALES, 1.0):
            font = QFont(theme.font())
            font.setPointSizeF(font.pointSizeF() * scale)
            if scale not in self._measured:
                self._measured[scale] = self._measure(QFontMetrics(font))
            if sum(least for _at_ease, least in self._measured[scale]) <= self.viewport().width():
                break
        self.cells.font = font
        self.setFont(font)
        self.horizontalHeader().setFont(font)
        return self._measured[scale]

    def _measure(self, metrics: QFontMetrics) -> list[tuple[int, int]]:
        """Each column's width at ease, and at its least. Qt would ask the model far more."""
        cells = self.cells
        measure, count = metrics.horizontalAdvance, cells.rowCount()
        rows = {*range(min(count, _ROWS_MEASURED)), *range(count)[-_LAST_ROWS_MEASURED:]}
        widths = []
        for at in range(cells.columnCount()):
            texts, heading = [cells.text(row, at) for row in rows], cells.heading(at)
            whole = least = max(map(measure, texts), default=0)
            if cells.is_worded(at):
                words = max(widest_word(text, metrics) for text in texts)
                least = min(whole, max(words, _LEAST_TEXT_LETTERS * metrics.averageCharWidth()))
            word = widest_word(heading, metrics)
            halved = wrapped(
                heading, metrics, max(measure("0") * _HEADING_LETTERS, 0.6 * measure(heading))
            )
            at_ease = max(whole, *map(measure, halved.split("\n")))
            widths.append((at_ease + _PADDING, max(least, word) + _PADDING))
        return widths

    def _fit(self) -> None:
        """A scroll bar may come or go in the middle of the fitting, which then starts again."""
        if self._is_fitting:
            return
        self._is_fitting = True
        for _try in range(_MOST_FITS):
            self._fitted_width = self.viewport().width()
            self._fit_to_width()
            if self.viewport().width() == self._fitted_width:
                break
        self._is_fitting = False

    def _fit_to_width(self) -> None:
        """Words and headings give way, and wrap, before the table scrolls sideways."""
        widths = self._choose_type()
        metrics, header, cells = self.fontMetrics(), self.horizontalHeader(), self.cells
        spare = [max(0, at_ease - least) for at_ease, least in widths]
        excess = sum(at_ease for at_ease, _least in widths) - self.viewport().width()
        share = min(1.0, (excess + len(spare)) / max(sum(spare), 1)) if excess > 0 else 0
        cells.headings = []
        for at, (at_ease, _least) in enumerate(widths):
            self.setColumnWidth(at, width := at_ease - round(spare[at] * share))
            cells.headings.append(wrapped(cells.heading(at), metrics, width - _PADDING))
        lines = max((each.count("\n") + 1 for each in cells.headings), default=1)
        header.setFixedHeight(lines * metrics.lineSpacing() + _ROW_PADDING + 2)
        # If it must scroll after all, the link that applies a row goes where it is seen.
        last = len(widths) - 1
        is_link_first = bool(cells.table.offers) and excess > sum(spare)
        for at in range(last + 1):
            header.moveSection(header.visualIndex(at), at)
        if is_link_first:
            header.moveSection(last, 0)
        worded = [at for at in range(last + 1) if cells.is_worded(at)]
        for row in range(min(cells.rowCount(), _MOST_ROWS_WRAPPED)):
            heights = (
                wrapped_height(cells.text(row, at), metrics, self.columnWidth(at) - 1)
                for at in worded
            )
            self.setRowHeight(row, max(heights, default=metrics.height()) + _ROW_PADDING)
        self.updateGeometries()
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        rows = sum(map(self.rowHeight, range(min(self.cells.rowCount(), _MOST_ROWS_SHOWN))))
        is_wide = self.horizontalHeader().length() > self.viewport().width()
        bar = self.horizontalScrollBar().sizeHint().height() if is_wide else 0
        return QSize(
            200, self.horizontalHeader().minimumHeight() + rows + bar + 2 * self.frameWidth()
        )

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.viewport().width() != self._fitted_width:
            self._fit()

    def copy(self) -> None:
        table, text = self.cells.table, self.cells.text
        rows = [
            [
                for_system(text(row, at)) if _holds_figures(cell) else str(cell)
                for at, cell in enumerate(cells)
            ]
            for row, cells in enumerate(table.rows)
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
