"""Draws a block diagram, and says which block is clicked."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QResizeEvent,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from workbench.analyses.core.chart import Box, Diagram
from workbench.common.errors import Place
from workbench.common.notices import Severity

from ..widgets import theme
from .pictures import picture_button

# The diagram is drawn at this many pixels to a text line and then scaled, so text keeps its fit.
_LINE = 20.0
_TEXT_PIXELS = 16
_MARGIN = 6


class DiagramView(QWidget):
    chosen = Signal(object)
    picture_wanted = Signal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.diagram: Diagram | None = None
        self.selected: Place = ()
        self._is_stale = False
        self._export = picture_button(self, lambda how: self.picture_wanted.emit(self.diagram, how))
        self._export.setParent(self)
        self.setMouseTracking(True)
        self.hide()

    def show_diagram(self, diagram: Diagram | None, is_stale: bool) -> None:
        self.diagram, self._is_stale = diagram, is_stale
        self.setVisible(diagram is not None)
        self._fit()
        self.update()

    def select(self, place: Place) -> None:
        self.selected = place
        self.update()

    def _scale(self, diagram: Diagram) -> float:
        """Screen pixels to a text line."""
        room = self.width() - 2 * (_MARGIN + self._export.sizeHint().width())
        return max(1.0, min(self.fontMetrics().height(), room / diagram.width))

    def _fit(self) -> None:
        if self.diagram is not None:
            self.setFixedHeight(
                round(self.diagram.height * self._scale(self.diagram)) + 2 * _MARGIN
            )
            self._export.move(self.width() - self._export.sizeHint().width(), 0)

    def _transform(self, diagram: Diagram) -> QTransform:
        scale = self._scale(diagram)
        left = (self.width() - diagram.width * scale) / 2
        return QTransform.fromTranslate(left, _MARGIN).scale(scale / _LINE, scale / _LINE)

    def rectangle_of(self, box: Box) -> QRectF:
        """Where a box of the present diagram is on the screen."""
        assert self.diagram is not None
        return self._transform(self.diagram).mapRect(_rectangle(box))

    def _box_at(self, point: QPointF) -> Box | None:
        boxes = self.diagram.boxes if self.diagram else ()
        hit = [box for box in boxes if box.place and self.rectangle_of(box).contains(point)]
        return min(hit, key=lambda box: box.width * box.height, default=None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_over = self._box_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        box = self._box_at(event.position())
        if box is not None and event.button() == Qt.MouseButton.LeftButton:
            self.select(box.place)
            self.chosen.emit(box.place)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.diagram is None:
            return
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour(QPalette.ColorRole.Base))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(0.35 if self._is_stale else 1)
            painter.setTransform(self._transform(self.diagram))
            font = self.font()
            font.setPixelSize(_TEXT_PIXELS)
            painter.setFont(font)
            painter.setPen(QPen(theme.text_colour(), 1.4))
            for wire in self.diagram.wires:
                painter.drawPolyline([QPointF(x, y) * _LINE for x, y in wire])
            for box in sorted(self.diagram.boxes, key=lambda box: box.kind != "frame"):
                self._paint_box(painter, box)

    def _paint_box(self, painter: QPainter, box: Box) -> None:
        area, is_frame = _rectangle(box), box.kind == "frame"
        pen = QPen(theme.text_colour(0.6 if is_frame else 1), 1.4)
        if box.kind == "critical":
            pen = QPen(theme.severity_colour(Severity.ERROR), 3)
        if box.place and box.place == self.selected:
            pen = QPen(theme.colour(QPalette.ColorRole.Highlight), 4)
        if is_frame:
            pen.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(pen)
        painter.setBrush(
            Qt.BrushStyle.NoBrush if is_frame else theme.colour(QPalette.ColorRole.Window)
        )
        painter.drawRect(area)
        painter.setPen(theme.text_colour())
        top = area.top() + (
            0.15 * _LINE if is_frame else (area.height() - len(box.lines) * _LINE) / 2
        )
        for number, text in enumerate(box.lines):
            line = QRectF(area.left(), top + number * _LINE, area.width(), _LINE)
            painter.drawText(line, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def _rectangle(box: Box) -> QRectF:
    return QRectF(box.x * _LINE, box.y * _LINE, box.width * _LINE, box.height * _LINE)
