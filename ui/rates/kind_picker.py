"""The handbook's kinds, to search and to choose one from."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from workbench.common.i18n import _
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.library import is_found
from workbench.parts.names import name_key

from ..widgets.controls import stack, tooltip
from .lists import flat_list

_Button = QDialogButtonBox.StandardButton
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def kind_label(key: str) -> str:
    """A study from a later version may hold a kind that this one lacks."""
    return KINDS[key].label if key in KINDS else key


class KindPicker(QDialog):
    def __init__(self, parent: QWidget, current: str, choose: Callable[[str], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Handbook kind"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._choose = choose
        self.query = QLineEdit(placeholderText=_("Search the kinds"), clearButtonEnabled=True)
        self.list = flat_list({_("Handbook kind"): 0, _("Group"): 200, _("Section"): 0})
        self._keys = list(KINDS)
        for key, kind in KINDS.items():
            item = QTreeWidgetItem(self.list, [kind.label, kind.group, kind.section])
            item.setToolTip(1, tooltip(kind.group))
            if key == current:
                self.list.setCurrentItem(item)
        self.list.resizeColumnToContents(0)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.proceed = buttons.button(_Button.Ok)
        stack(QVBoxLayout(self), self.query, self.list, buttons)
        self.resize(self.list.columnWidth(0) + 340, 540)
        self.query.installEventFilter(self)
        self.query.textChanged.connect(self._search)
        self.list.itemSelectionChanged.connect(self._enable)
        self.list.itemDoubleClicked.connect(self._take)
        buttons.accepted.connect(self._take)
        buttons.rejected.connect(self.reject)
        self._enable()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrows move in the list while the cursor stays in the search box."""
        if isinstance(event, QKeyEvent) and event.key() in _MOVES:
            return QApplication.sendEvent(self.list, event)
        return False

    def _search(self, query: str) -> None:
        self.list.clearSelection()
        for at, (key, kind) in enumerate(KINDS.items()):
            words = "\n".join(map(name_key, (kind.label, kind.group, kind.section, key)))
            item = self.list.topLevelItem(at)
            assert item is not None
            item.setHidden(not is_found(query, words))
            if not item.isHidden() and not self.list.selectedItems():
                self.list.setCurrentItem(item)

    def _enable(self) -> None:
        self.proceed.setEnabled(bool(self.list.selectedItems()))

    def _take(self) -> None:
        self._choose(self._keys[self.list.indexOfTopLevelItem(self.list.selectedItems()[0])])
        self.accept()
