"""A column of pages that scrolls and zooms. It asks for the image of each page that is in sight."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import (
    QImage,
    QKeyEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea

ACTUAL_SIZE = 96 / 72  # pixels a point
_LEAST_ZOOM, _MOST_ZOOM, _ZOOM_STEP = 0.2 * ACTUAL_SIZE, 3 * ACTUAL_SIZE, 1.25
_GAP = 10
_STALE_OPACITY = 0.55


class PageView(QAbstractScrollArea):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.images: dict[int, QImage] = {}
        self._sizes: Sequence[tuple[float, float]] = ()
        self._places: list[QRectF] = []
        self._sharp: set[int] = set()  # an old image stays, stretched, until the new one comes
        self._chosen_zoom: float | None = None
        self._is_stale = False
        self.zoom = ACTUAL_SIZE
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Mid)
        self.viewport().setAutoFillBackground(True)
        for bar in self.verticalScrollBar(), self.horizontalScrollBar():
            bar.setSingleStep(30)
            bar.valueChanged.connect(self.moved)

    @property
    def pixels_a_point(self) -> float:
        return self.zoom * self.devicePixelRatioF()

    @property
    def in_sight(self) -> list[int]:
        top, height = self.verticalScrollBar().value(), self.viewport().height()
        places = enumerate(self._places)
        return [at for at, place in places if place.bottom() > top and place.top() < top + height]

    @property
    def current(self) -> int:
        middle = self.verticalScrollBar().value() + self.viewport().height() / 2
        return max(sum(place.top() <= middle for place in self._places) - 1, 0)

    @property
    def wanted(self) -> int | None:
        """The next page that needs an image: those in sight, then their neighbours."""
        return next((at for at in self._near() if at not in self._sharp), None)

    def show_pages(self, sizes: Sequence[tuple[float, float]]) -> None:
        self._sizes, self._sharp = sizes, set()
        self._arrange()

    def show_image(self, index: int, image: QImage) -> None:
        self.images[index] = image
        self._sharp.add(index)
        self.images = {at: self.images[at] for at in self._near() if at in self.images}
        self._sharp &= self.images.keys()
        self.viewport().update()

    def set_stale(self, is_stale: bool) -> None:
        self._is_stale = is_stale
        self.viewport().update()

    def zoom_by(self, steps: float) -> None:
        self._chosen_zoom = min(max(self.zoom * _ZOOM_STEP**steps, _LEAST_ZOOM), _MOST_ZOOM)
        self._arrange()

    def fit_width(self) -> None:
        self._chosen_zoom = None
        self._arrange()

    def _near(self) -> list[int]:
        seen = self.in_sight
        beside = (seen[-1] + 1, seen[0] - 1) if seen else ()
        return [*seen, *(at for at in beside if 0 <= at < len(self._sizes))]

    def _arrange(self) -> None:
        room, down, across = self.viewport(), self.verticalScrollBar(), self.horizontalScrollBar()
        narrowest = min((width for width, _height in self._sizes), default=room.width())
        fitting = min(max((room.width() - 2 * _GAP) / narrowest, _LEAST_ZOOM), _MOST_ZOOM)
        before, self.zoom = self.zoom, self._chosen_zoom or fitting
        if self.zoom != before:
            self._sharp = set()
        # While the width is fitted, a turned page is shown smaller and so whole.
        zooms = [self._chosen_zoom or fitting * narrowest / width for width, _height in self._sizes]
        sizes = [(zoom * w, zoom * h) for zoom, (w, h) in zip(zooms, self._sizes, strict=True)]
        whole = max([room.width(), *(round(width) + 2 * _GAP for width, _height in sizes)])
        self._places, top = [], _GAP
        for width, height in sizes:
            self._places.append(QRectF(round((whole - width) / 2), top, width, height))
            top += round(height) + _GAP
        position = round(down.value() * self.zoom / before)
        off_centre = across.value() - across.maximum() // 2
        down.setRange(0, max(top - room.height(), 0))
        down.setPageStep(room.height())
        down.setValue(position)
        across.setRange(0, whole - room.width())
        across.setPageStep(room.width())
        across.setValue(across.maximum() // 2 + off_centre)
        room.update()
        self.moved.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(event.angleDelta().y() / 120)
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        bar = self.verticalScrollBar()
        if event.text() in ("+", "=", "-"):
            self.zoom_by(-1 if event.text() == "-" else 1)
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):
            bar.setValue(0 if event.key() == Qt.Key.Key_Home else bar.maximum())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.translate(
                -self.horizontalScrollBar().value(), -self.verticalScrollBar().value()
            )
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            for at in self.in_sight:
                place, image = self._places[at], self.images.get(at)
                painter.setOpacity(1)
                painter.fillRect(place, Qt.GlobalColor.white)
                if image is None:
                    continue
                painter.setOpacity(_STALE_OPACITY if self._is_stale else 1)
                exact = image.size().toSizeF() * (1 / self.devicePixelRatioF())
                # Stretching by a fraction of a pixel would blur the words.
                is_exact = abs(exact.width() - place.width()) < 2
                painter.drawImage(QRectF(place.topLeft(), exact) if is_exact else place, image)
