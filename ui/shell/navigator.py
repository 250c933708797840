"""The tree of a study's pages."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from workbench.common.errors import Place

from ..pages.study_pages import Page, sub_page_titles
from ..widgets import theme
from ..widgets.controls import tooltip

_AROUND_TITLE = 50  # pixels, for the indent and the scroll bar


class Navigator(QTreeWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._pages: Sequence[Page] = ()
        self._items: dict[Place, QTreeWidgetItem] = {}
        self.currentItemChanged.connect(self._announce)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on a heading opens the first page under it, and one on an arrow its own page."""
        if (item := self.itemAt(event.position().toPoint())) is not None:
            self.setCurrentItem(item if item in self._items.values() else item.child(0))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click may have folded an item, so another row is now under the pointer."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():  # for the same reason
            super().mouseMoveEvent(event)

    def sizeHint(self) -> QSize:
        widest = max(map(self.fontMetrics().horizontalAdvance, sub_page_titles()))
        return QSize(max(180, widest + _AROUND_TITLE), 300)

    def show_pages(self, pages: Sequence[Page], current: Place | None) -> None:
        with QSignalBlocker(self):
            if pages != self._pages:
                self._fill(pages)
            # An array has a dozen pages, so only the item at hand shows its own.
            for place, item in self._items.items():
                item.setExpanded(place == (current or ())[:2])
            if current in self._items:
                self.setCurrentItem(self._items[current])

    def retint(self) -> None:
        for page in self._pages:
            if page.icon:
                self._items[page.place].setIcon(0, theme.icon(page.icon))

    def _fill(self, pages: Sequence[Page]) -> None:
        self.clear()
        self._pages, self._items = pages, {}
        groups = {"": self.invisibleRootItem()}
        for page in pages:
            if page.group not in groups:
                heading = groups[page.group] = QTreeWidgetItem(self, [page.group])
                heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
                font = self.font()
                font.setBold(True)
                heading.setFont(0, font)
            parent = self._items.get(page.place[:-1], groups[page.group])
            item = self._items[page.place] = QTreeWidgetItem(parent, [page.title])
            item.setToolTip(0, tooltip(page.title))
        self.retint()
        self.expandAll()

    def _announce(self, current: QTreeWidgetItem | None) -> None:
        for place, item in self._items.items():
            if item is current:
                self.chosen.emit(place)
                return
