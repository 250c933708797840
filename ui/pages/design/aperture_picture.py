"""The units on an aperture, to be switched off and on by the mouse or the keyboard."""

from collections.abc import Set

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QWidget

from workbench.analyses.aperture.switched_off import Subarrays
from workbench.common.i18n import _

from ...widgets import theme

_SIDE, _MARGIN = 290, 3  # pixels
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
# An arrow prefers a farther unit straight ahead to a nearer one aside.
_ASIDE_PENALTY = 2
_NONE = -1


class AperturePicture(QWidget):
    """Drawn on the mesh of the elements, with y down. `current` is the unit under the cursor."""

    toggled = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.current = 0
        self._shown: Subarrays | None = None
        self._off: Set[int] = set()
        self._cells = np.full((1, 1), _NONE)
        self._centres = np.zeros((0, 2))
        self._borders: list[QLineF] = []
        self._scale = (1.0, 1.0)
        self.setFixedSize(_SIDE, _SIDE)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAccessibleName(_("Aperture"))

    def show_units(self, subarrays: Subarrays, off: Set[int]) -> None:
        if subarrays is not self._shown:
            self._shown = subarrays
            self._lay_out(subarrays)
        self._off = off
        self._move_to(min(self.current, subarrays.total - 1))

    def centre_of(self, unit: int) -> QPointF:
        return QPointF(*(self._centres[unit] + _MARGIN))

    def _lay_out(self, subarrays: Subarrays) -> None:
        layout, units = subarrays.layout, subarrays.of_elements
        rows, wide = layout.rows.max() - layout.rows, 2 if layout.is_hexagonal else 1
        self._cells = np.full((rows.max() + 1, layout.columns.max() + wide), _NONE)
        for part in range(wide):
            self._cells[rows, layout.columns + part] = units
        size = np.array(self._cells.shape[::-1]) * layout.steps
        scale = np.array(layout.steps) * (_SIDE - 2 * _MARGIN) / size.max()
        self._scale = (float(scale[0]), float(scale[1]))
        sums = [np.bincount(units, at) for at in (layout.columns + wide / 2, rows + 0.5)]
        self._centres = np.column_stack(sums) / np.bincount(units)[:, None] * scale
        self._borders = _borders(self._cells) if self._unit_side() >= 2 * _MARGIN else []

    def _unit_side(self) -> float:
        area = np.sum(self._cells != _NONE) * self._scale[0] * self._scale[1]
        return float(np.sqrt(area / len(self._centres)))

    def _move_to(self, unit: int) -> None:
        self.current = unit
        text = _("Unit {number}: off") if unit in self._off else _("Unit {number}: on")
        self.setAccessibleDescription(text.format(number=unit + 1))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        paper = theme.colour(QPalette.ColorRole.Base)
        colours = np.full(
            len(self._centres) + 1, theme.faded(theme.curve_colour(0), 0.3).rgba(), np.uint32
        )
        colours[list(self._off)], colours[_NONE] = theme.curve_colour(1).rgba(), 0
        pixels = np.ascontiguousarray(colours[self._cells])
        image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_ARGB32)
        with QPainter(self) as painter:
            painter.translate(_MARGIN, _MARGIN)
            painter.save()
            painter.scale(*self._scale)
            painter.drawImage(0, 0, image)
            painter.setPen(QPen(theme.text_colour(0.5), 0))
            painter.drawLines(self._borders)
            if self.hasFocus():
                cursor = QPen(theme.text_colour(), 3)
                cursor.setCosmetic(True)
                painter.setPen(cursor)
                painter.drawLines(_borders(np.where(self._cells == self.current, 0, _NONE)))
            painter.restore()
            side = self._unit_side() if len(self._centres) else 0
            if self.fontMetrics().horizontalAdvance(str(len(self._centres))) <= side:
                for unit, (x, y) in enumerate(self._centres):
                    painter.setPen(paper if unit in self._off else theme.text_colour())
                    box = QRectF(x - side, y - side, 2 * side, 2 * side)
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(unit + 1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        column, row = (
            int((pixel - _MARGIN) // scale)
            for pixel, scale in zip((at.x(), at.y()), self._scale, strict=True)
        )
        is_inside = 0 <= row < self._cells.shape[0] and 0 <= column < self._cells.shape[1]
        is_left = event.button() == Qt.MouseButton.LeftButton
        if is_left and is_inside and (unit := int(self._cells[row, column])) != _NONE:
            self._move_to(unit)
            self.toggled.emit(unit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.toggled.emit(self.current)
        elif key in _ARROWS and not event.modifiers() & Qt.KeyboardModifier.AltModifier:
            (x, y), offsets = _ARROWS[key], self._centres - self._centres[self.current]
            ahead, aside = offsets @ (x, y), np.abs(offsets @ (y, x))
            cost = np.where(ahead > aside / _ASIDE_PENALTY, ahead + _ASIDE_PENALTY * aside, np.inf)
            if np.isfinite(cost.min()):
                self._move_to(int(np.argmin(cost)))
        else:
            super().keyPressEvent(event)


def _borders(cells: np.ndarray) -> list[QLineF]:
    padded = np.pad(cells, 1, constant_values=_NONE)
    upright = np.argwhere(np.diff(padded[1:-1], axis=1)).tolist()
    level = np.argwhere(np.diff(padded[:, 1:-1], axis=0)).tolist()
    return [QLineF(x, y, x, y + 1) for y, x in upright] + [QLineF(x, y, x + 1, y) for y, x in level]
