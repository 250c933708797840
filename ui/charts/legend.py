"""The names of a chart's curves, in lines under the plot."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPainter

from ..widgets import theme
from .traces import Trace

_SAMPLE, _GAP, _SPACING = 22, 4, 14  # pixels
_WRAPPED = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value


class Legend(pg.GraphicsWidget):  # type: ignore[misc]
    """It takes the width that it is given, so long names never push the plot out of its pane."""

    clicked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._entries: Sequence[tuple[str, Trace]] = ()
        self.places: list[QRectF] = []
        self.setMinimumWidth(0)
        self.setFixedHeight(2 * _GAP)

    def show_entries(self, entries: Sequence[tuple[str, Trace]]) -> None:
        self._entries = entries
        self._arrange()

    def resizeEvent(self, event: Any) -> None:
        if event.newSize().width() != event.oldSize().width():
            self._arrange()

    def _arrange(self) -> None:
        metrics, room = QFontMetrics(self.font()), self.size().width()
        lines: list[list[float]] = []
        for label, _trace in self._entries:
            width = min(_SAMPLE + _GAP + metrics.horizontalAdvance(label) + _SPACING, room)
            if not lines or sum(lines[-1]) + width > room:
                lines.append([])
            lines[-1].append(width)
        self.places, top, names = [], _GAP, iter(self.names)
        for widths in lines:
            left = (room - sum(widths)) / 2
            for width in widths:
                # Only a name that has a line to itself can be too long for it.
                text = QRect(0, 0, max(int(width) - _SAMPLE - _GAP, _SAMPLE), 0)
                height = metrics.boundingRect(text, _WRAPPED, next(names)).height()
                self.places.append(QRectF(left, top, width, height))
                left += width
            top += height
        self.setFixedHeight(top + _GAP)
        self.update()

    @property
    def names(self) -> list[str]:
        return [label for label, _trace in self._entries]

    @staticmethod
    def text_room(place: QRectF) -> QRectF:
        return place.adjusted(_SAMPLE + _GAP, 0, 0, 0)

    def paint(self, painter: QPainter, *_unused: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for place, (label, trace) in zip(self.places, self._entries, strict=True):
            painter.save()
            painter.translate(place.topLeft() + QPointF(_SAMPLE / 2, place.height() / 2))
            if trace.main.isVisible():
                trace.paint_sample(painter, _SAMPLE)
            painter.restore()
            painter.setPen(theme.text_colour(1.0 if trace.main.isVisible() else 0.4))
            painter.drawText(self.text_room(place), _WRAPPED, label)

    def mouseClickEvent(self, event: Any) -> None:
        for place, (label, _trace) in zip(self.places, self._entries, strict=True):
            if event.button() == Qt.MouseButton.LeftButton and place.contains(event.pos()):
                event.accept()
                self.clicked.emit(label)
