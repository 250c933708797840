"""A group of fields that can be folded away."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QToolButton, QVBoxLayout, QWidget

from ..widgets.controls import stack

_INDENT = 18


class Fold(QWidget):
    def __init__(self, title: str, *items: QWidget | QLayout, is_open: bool) -> None:
        super().__init__()
        self.handle = QToolButton(
            autoRaise=True, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
        self.handle.setText(title)
        self.handle.clicked.connect(lambda: self.set_open(not self.is_open))
        self._content = QWidget()
        inner, outer = QVBoxLayout(self._content), QVBoxLayout(self)
        inner.setContentsMargins(_INDENT, 0, 0, 4)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.setSpacing(0)
        stack(inner, *items)
        stack(outer, self.handle, self._content)
        self.set_open(is_open)

    @property
    def is_open(self) -> bool:
        return not self._content.isHidden()

    def set_open(self, is_open: bool) -> None:
        self._content.setVisible(is_open)
        self.handle.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
