"""Keeps the rows' names in sight while a wide sheet is scrolled sideways, as a frozen pane does."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QTableView, QWidget

from ..widgets import theme
from ..widgets.cells import LEFT, TEXT_MARGIN

_MOST_LETTERS = 21


class FrozenNames(QWidget):
    """It lies over the view's left edge once less than its own width of the first column shows."""

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self.hide()
        for bar in (view.horizontalScrollBar(), view.verticalScrollBar()):
            bar.valueChanged.connect(self.follow)
            bar.rangeChanged.connect(self.follow)
        view.model().dataChanged.connect(self.follow)
        view.selectionModel().currentChanged.connect(self.follow)

    def follow(self) -> None:
        view, top = self._view, self._view.horizontalHeader().y()
        area, scrolled = view.viewport().geometry(), view.horizontalScrollBar().value()
        width = min(view.columnWidth(0), self.fontMetrics().horizontalAdvance("0") * _MOST_LETTERS)
        self.setGeometry(area.left(), top, width, area.bottom() + 1 - top)
        self.setVisible(scrolled > view.columnWidth(0) - width)
        self.update()

    def uncover(self, column: int) -> None:
        """Scroll back until the column is clear of the names."""
        covered = self.width() - self._view.columnViewportPosition(column)
        if not self.isHidden() and covered > 0:
            bar = self._view.horizontalScrollBar()
            bar.setValue(bar.value() - covered)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, model, painter = self._view, self._view.model(), QPainter(self)
        heading = QRect(0, 0, self.width(), view.horizontalHeader().height())
        painter.fillRect(self.rect(), theme.colour(QPalette.ColorRole.Window))
        title = model.headerData(0, Qt.Orientation.Horizontal)
        painter.drawText(heading, Qt.AlignmentFlag.AlignCenter, title)
        for line in range(max(0, view.rowAt(0)), model.rowCount()):
            top = heading.height() + view.rowViewportPosition(line)
            if top > self.height():
                break
            room = QRect(TEXT_MARGIN, top, self.width() - 2 * TEXT_MARGIN, view.rowHeight(line))
            if line == view.currentIndex().row():
                painter.fillRect(room, theme.faded(theme.curve_colour(0), 0.25))
            name = self.fontMetrics().elidedText(
                model.index(line, 0).data(), Qt.TextElideMode.ElideMiddle, room.width()
            )
            painter.drawText(room, LEFT, name)
        painter.setPen(theme.text_colour(0.3))
        painter.drawLine(self.rect().topRight(), self.rect().bottomRight())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        view = self._view
        line = view.rowAt(int(event.position().y()) - view.horizontalHeader().height())
        if line >= 0:
            view.setCurrentIndex(view.model().index(line, 0))
            view.horizontalScrollBar().setValue(0)
            view.setFocus()
