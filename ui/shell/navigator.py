"""The tree of a study's pages, in the order of the job."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QRect, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QIcon, QMouseEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from workbench.analyses.core.analysis import Stage
from workbench.common.errors import Place
from workbench.common.i18n import _

from ..pages.study_pages import Page
from ..widgets import theme
from ..widgets.controls import tooltip
from .steps import STEPS, Marks, stage_title

_LETTERS = 29
_INDENT, _MARK_WIDTH, _ICON_WIDTH, _PADDING = 12, 22, 22, 8  # pixels
_MARK = 1


def _no_icon() -> QIcon:
    blank = QPixmap(_ICON_WIDTH, _ICON_WIDTH)
    blank.fill(Qt.GlobalColor.transparent)
    return QIcon(blank)


class Navigator(QTreeWidget):
    """What is no step of the job is folded away until one of its pages is on show."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setIndentation(_INDENT)
        self.setItemsExpandable(False)
        self.setWordWrap(True)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(_MARK_WIDTH)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(_MARK, _MARK_WIDTH)
        self.marks: Marks = {}
        self._pages: Sequence[Page] = ()
        self._items: dict[Stage | Place, QTreeWidgetItem] = {}
        self._rows: list[QTreeWidgetItem] = []
        self._folded: list[QTreeWidgetItem] = []
        self.currentItemChanged.connect(self._announce)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on a heading opens the first page under it, and one on an arrow its own page."""
        if (item := self.itemAt(event.position().toPoint())) is not None:
            self.setCurrentItem(self._first_page(item))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click may have folded an item, so another row is now under the pointer."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():  # for the same reason
            super().mouseMoveEvent(event)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("n") * _LETTERS, 300)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._wrap()

    def show_pages(self, pages: Sequence[Page], current: Place | None) -> None:
        with QSignalBlocker(self):
            if pages != self._pages:
                self._fill(pages)
            item = self._items.get(current or ())
            around = []
            while item is not None:
                around.append(item)
                item = item.parent()
            for each in self._folded:
                each.setExpanded(each in around)
            if around:
                self.setCurrentItem(around[0])

    def show_marks(self, marks: Marks) -> None:
        if marks != self.marks:
            self.marks = marks
            self.retint()

    def retint(self) -> None:
        for page in self._pages:
            if page.icon:
                self._items[page.place].setIcon(0, theme.icon(page.icon))
        # A step's own page is its heading, so the steps' marks are set last.
        for key in sorted(self._items, key=lambda each: isinstance(each, Stage)):
            mark = self.marks.get(key)
            self._items[key].setIcon(_MARK, QIcon() if mark is None else mark.icon)
            label = "" if mark is None else mark.label
            if key is Stage.NOTE and mark:
                label = _("It can be written now, but the steps before it are not all done.")
            for role in (Qt.ItemDataRole.ToolTipRole, Qt.ItemDataRole.AccessibleTextRole):
                self._items[key].setData(_MARK, role, label)

    def _fill(self, pages: Sequence[Page]) -> None:
        self.clear()
        self._pages, self._items, self._rows, self._folded = pages, {}, [], []
        for stage, group in groupby(pages, lambda page: page.stage):
            own = list(group)
            top = self._items[stage] = self._add(self.invisibleRootItem(), stage_title(stage))
            top.setFont(0, theme.font(bold=stage in STEPS or stage is Stage.SUMMARY))
            if own[0].is_heading:
                self._items[own.pop(0).place] = top
            self._fill_stage(top, own)
            if stage in STEPS:
                top.setExpanded(True)
            else:
                self._folded.append(top)
        self.retint()
        self._wrap()

    def _fill_stage(self, top: QTreeWidgetItem, pages: Sequence[Page]) -> None:
        """An item's pages stand under its own, or under its name if they need telling apart."""
        places = {page.place for page in pages}
        owners = {page.place[:2] for page in pages if page.owner} - places
        parents: dict[Place, QTreeWidgetItem] = {}
        for page in pages:
            owner = page.place[:2]
            if owner in owners and len(owners) > 1 and owner not in parents:
                parents[owner] = self._add(top, page.owner)
            item = self._items[page.place] = self._add(parents.get(owner, top), page.title)
            if page.owner and owner in places:
                item.setIcon(0, _no_icon())  # so that it stands to the right of its item
            if not page.owner:
                parents[owner] = item
            elif owner in parents:
                parents[owner].setExpanded(True)
        if pages and pages[0].stage not in STEPS:
            self._folded += parents.values()

    def _add(self, parent: QTreeWidgetItem, title: str) -> QTreeWidgetItem:
        self._rows.append(QTreeWidgetItem(parent, [title]))
        self._rows[-1].setToolTip(0, tooltip(title))
        return self._rows[-1]

    def _wrap(self) -> None:
        """Qt wraps a long name, but makes no room for its second line."""
        for item in self._rows:
            depth, parent = 1, item.parent()
            while parent is not None:
                depth, parent = depth + 1, parent.parent()
            width = self.viewport().width() - _MARK_WIDTH - depth * _INDENT - _PADDING
            room = QRect(0, 0, width - (0 if item.icon(0).isNull() else _ICON_WIDTH), 0)
            text = QFontMetrics(item.font(0)).boundingRect(
                room, Qt.TextFlag.TextWordWrap, item.text(0)
            )
            item.setSizeHint(0, QSize(0, text.height() + (_PADDING if depth == 1 else 3)))

    def _first_page(self, item: QTreeWidgetItem) -> QTreeWidgetItem:
        while self._place_of(item) is None and item.childCount():
            item = item.child(0)
        return item

    def _place_of(self, item: QTreeWidgetItem) -> Place | None:
        return next((p.place for p in self._pages if self._items[p.place] is item), None)

    def _announce(self, current: QTreeWidgetItem | None) -> None:
        """The keys pass over an open heading, and open a folded one."""
        if current is not None:
            item = current if current.isExpanded() else self._first_page(current)
            if (place := self._place_of(item)) is not None:
                self.chosen.emit(place)
