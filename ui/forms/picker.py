"""A choice among thousands, found by typing any words of it."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QVBoxLayout

from workbench.common.i18n import _

from .combo_box import ComboBox

_MOST_LISTED = 500


class Picker(ComboBox):
    """`choices` gives names with their values, and is called only when the list opens."""

    picked = Signal(object)

    def __init__(self, name: str, choices: Callable[[], Sequence[tuple[str, Any]]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.addItem("")
        self._choices = choices
        self._all: Sequence[tuple[str, Any]] = ()
        self._listed: Sequence[tuple[str, Any]] = ()
        self.popup = _Popup(self, Qt.WindowType.Popup)
        self.search, self.matches = QLineEdit(), QListWidget()
        self.search.setPlaceholderText(_("Type any words to search"))
        self.matches.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self.popup)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.search)
        layout.addWidget(self.matches)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._pick)
        self.matches.itemClicked.connect(self._pick)
        self.popup.passed.connect(self.matches.keyPressEvent)

    def show_text(self, text: str) -> None:
        self.setItemText(0, text)

    def showPopup(self) -> None:
        self.search.clear()
        self.reload()
        self.popup.setFrameShape(QFrame.Shape.StyledPanel)
        self.popup.resize(max(self.width(), 420), 320)
        self.popup.move(self.mapToGlobal(self.rect().bottomLeft()))
        self.popup.show()
        self.search.setFocus()

    def reload(self) -> None:
        self._all = self._choices()
        self._filter()

    def _filter(self) -> None:
        words = self.search.text().casefold().split()
        found = [each for each in self._all if all(word in each[0].casefold() for word in words)]
        self._listed = found[:_MOST_LISTED]
        self.matches.clear()
        self.matches.addItems([name for name, _value in self._listed])
        if len(found) > _MOST_LISTED:
            self.matches.addItem(_("Type more words to see the rest."))
        self.matches.setCurrentRow(0)

    def _pick(self) -> None:
        if 0 <= (at := self.matches.currentRow()) < len(self._listed):
            self.popup.hide()
            self.picked.emit(self._listed[at][1])


class _Popup(QFrame):
    """Passes on the keys that move through the list while the cursor is in the search box."""

    passed = Signal(object)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.passed.emit(event)
            event.accept()
        else:
            super().keyPressEvent(event)
