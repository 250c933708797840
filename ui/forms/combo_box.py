"""A combo box that fits a narrow form, and still shows the whole of its choice."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPaintEvent, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QStyle, QStyleOptionComboBox, QStylePainter

from ..widgets.cells import widest_word, wrapped

_MOST_LINES = 4


class ComboBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.currentTextChanged.connect(self._make_room)

    def _text_room(self) -> QRect:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        control, part = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(control, option, part, self)
        return QRect(room.left() + 1, 0, room.width() - 2, self.height())

    def _lines(self) -> list[str]:
        return wrapped(self.currentText(), self.fontMetrics(), self._text_room().width()).split(
            "\n"
        )

    def _make_room(self) -> None:
        """A choice that is too long for the box takes more lines."""
        more = min(len(self._lines()), _MOST_LINES) - 1
        height = self.sizeHint().height() + more * self.fontMetrics().lineSpacing()
        self.setMinimumHeight(height if more else 0)
        self.updateGeometry()

    def minimumSizeHint(self) -> QSize:
        hint, metrics = super().minimumSizeHint(), self.fontMetrics()
        word = min(widest_word(self.currentText(), metrics), 2 * hint.width())
        return hint.expandedTo(QSize(word + self.width() - self._text_room().width(), 0))

    def sizeHint(self) -> QSize:
        hint, text = super().sizeHint(), self.fontMetrics().horizontalAdvance(self.currentText())
        wanted = min(text, 2 * hint.width()) + self.width() - self._text_room().width()
        return hint.expandedTo(QSize(wanted, 0))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._make_room()

    def paintEvent(self, event: QPaintEvent) -> None:
        if len(lines := self._lines()) == 1:
            super().paintEvent(event)
            return
        option, painter = QStyleOptionComboBox(), QStylePainter(self)
        self.initStyleOption(option)
        painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
        painter.setPen(self.palette().color(QPalette.ColorRole.ButtonText))
        text = "\n".join(lines[:_MOST_LINES]) + "…" * (len(lines) > _MOST_LINES)
        painter.drawText(self._text_room(), Qt.AlignmentFlag.AlignVCenter, text)

    def showPopup(self) -> None:
        """The box may be too narrow for its choices, but their list never is."""
        view = self.view()
        view.setMinimumWidth(min(view.sizeHintForColumn(0), self.window().width() // 2) + 24)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a form past the box must not change the design.
        event.ignore()
