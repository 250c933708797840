"""F1: the user guide, opened at the part for the page or the panel at hand."""

import re
from dataclasses import dataclass
from importlib import resources
from itertools import product

from PySide6.QtCore import QEvent, QPoint, Qt, QUrl
from PySide6.QtGui import (
    QBrush,
    QImage,
    QKeySequence,
    QPalette,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from workbench.common.errors import InputError
from workbench.common.files import is_there, write_atomically
from workbench.common.i18n import _, current_language

from ..files.dialogs import Dialogs
from ..pages.study_pages import page_holding, pages_of
from ..widgets.controls import stack
from .workspace import Workspace

_RESOURCES = resources.files("workbench.resources")
# A comment above a heading lists the keys of the pages and panels that F1 opens there.
_HEADING = re.compile(r"^(?:<!-- ([\w ]+) -->\n)?(#{1,3}) (.+)$", re.MULTILINE)
_FIRST_TOPIC = "start"
_GLOSSARY_LINK = "../glossary.md"
_PARAGRAPH_GAP, _HEADING_GAP, _ITEM_GAP, _MARGIN = 8, 22, 4, 12


@dataclass(frozen=True)
class Heading:
    level: int
    title: str
    keys: tuple[str, ...]

    @property
    def link(self) -> str:
        """As code hosts make it, so that the same links work there."""
        if "glossary" in self.keys:
            return _GLOSSARY_LINK
        return "#" + re.sub(r"[^\w -]", "", self.title.lower()).replace(" ", "-")


def guide_in(language: str) -> str:
    """With the glossary as its last part."""
    folder = _RESOURCES / "help"
    files = folder / language / "guide.md", folder / "glossary.md"
    return "\n".join(each.read_text("utf-8") for each in files)


def headings_of(guide: str) -> list[Heading]:
    return [
        Heading(len(marks), title, tuple(keys.split()))
        for keys, marks, title in _HEADING.findall(guide)
    ]


def _rule(table: QTextTable, brush: QBrush) -> None:
    style = table.format()
    style.setCellPadding(_ITEM_GAP)
    style.setCellSpacing(0)
    style.setBorderCollapse(True)
    style.setTopMargin(_PARAGRAPH_GAP)
    table.setFormat(style)
    # Of a border that is set on the table alone, Qt draws only the right and the bottom.
    for row, column in product(range(table.rows()), range(table.columns())):
        cell = table.cellAt(row, column)
        lines = cell.format().toTableCellFormat()
        lines.setBorder(1)
        lines.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        lines.setBorderBrush(brush)
        cell.setFormat(lines)


class GuideText(QTextBrowser):
    def __init__(self, guide: str, language: str) -> None:
        super().__init__()
        self.setOpenLinks(False)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._pictures = {
            name: QImage.fromData((_RESOURCES / "help" / language / name).read_bytes())
            for name in re.findall(r"!\[[^]]*\]\(([^)]+)\)", guide)
        }
        self._markdown, self._room = _HEADING.sub(r"\2 \3", guide), 0
        self.heading_blocks: list[QTextBlock] = []
        self.fill()

    def fill(self) -> None:
        """Links take the colour of the theme that is in force now."""
        document = self.document()
        self.setMarkdown(self._markdown)
        document.setDocumentMargin(_MARGIN)
        self.heading_blocks, self._room = [], 0
        cursor = QTextCursor(document)
        cursor.beginEditBlock()
        # Qt sets Markdown's paragraphs and cells too close to be told apart at a glance.
        block = document.begin()
        while block.isValid():
            cursor.setPosition(block.position())
            spacing = block.blockFormat()
            if spacing.headingLevel():
                self.heading_blocks.append(block)
                spacing.setTopMargin(_HEADING_GAP)
            elif not cursor.currentTable():
                spacing.setTopMargin(_ITEM_GAP if block.textList() else _PARAGRAPH_GAP)
            cursor.setBlockFormat(spacing)
            block = block.next()
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                _rule(table, self.palette().brush(QPalette.ColorRole.Mid))
        cursor.endEditBlock()
        self._fit_pictures()

    def top_of(self, block: QTextBlock) -> int:
        return int(self.document().documentLayout().blockBoundingRect(block).top()) - _MARGIN

    def scroll_to(self, block: QTextBlock) -> None:
        self.document().documentLayout().documentSize()  # which completes the layout
        self.verticalScrollBar().setValue(self.top_of(block))

    def _fit_pictures(self) -> None:
        room, ratio = self.viewport().width() - 2 * _MARGIN - 2, self.devicePixelRatioF()
        if room == self._room or room <= 0:
            return
        self._room, document = room, self.document()
        for name, picture in self._pictures.items():
            # Qt's own scaling drops pixels, which leaves a screenshot's text unreadable.
            width = round(min(room, picture.width()) * ratio)
            fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            fitted.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), fitted)
        document.markContentsDirty(0, document.characterCount())

    def resizeEvent(self, event: QResizeEvent) -> None:
        first = self.cursorForPosition(QPoint(_MARGIN, _MARGIN + 2)).block()
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()
            self.scroll_to(first)


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Help"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        room = self.screen().availableSize()
        self.resize(min(1280, room.width() - 60), min(820, room.height() - 70))
        guide = guide_in(current_language())
        self._headings = headings_of(guide)
        self.contents, self.text = QListWidget(), GuideText(guide, current_language())
        for heading in self._headings:
            item = QListWidgetItem("    " * (heading.level == 3) + heading.title, self.contents)
            font = item.font()
            font.setBold(heading.level < 3)
            item.setFont(font)
        self.contents.setWordWrap(True)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search, self.not_found = QLineEdit(), QLabel(_("The guide has no such text."))
        self.search.setPlaceholderText(_("Search; Enter finds the next"))
        self.not_found.hide()
        side = QWidget()
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 38)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        stack(column, self.search, self.not_found, self.contents)
        layout = QHBoxLayout(self)
        layout.addWidget(side)
        layout.addWidget(self.text)
        self.contents.currentRowChanged.connect(self._show_row)
        self.contents.clicked.connect(lambda index: self._show_row(index.row()))
        self.text.anchorClicked.connect(self._follow)
        self.text.verticalScrollBar().valueChanged.connect(self._mark_row)
        self.search.returnPressed.connect(self._find_next)
        self.search.textChanged.connect(self.not_found.hide)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)

    def turn_to(self, key: str) -> None:
        self._show_row(next(at for at, each in enumerate(self._headings) if key in each.keys))

    def _follow(self, link: QUrl) -> None:
        self._show_row([each.link for each in self._headings].index(link.toString()))

    def _show_row(self, row: int) -> None:
        block = self.text.heading_blocks[row]
        self.text.setTextCursor(QTextCursor(block))  # a search goes on from here
        self.text.scroll_to(block)
        self._mark_row(self.text.top_of(block))

    def _mark_row(self, top: int) -> None:
        passed = sum(self.text.top_of(each) <= top for each in self.text.heading_blocks)
        self.contents.blockSignals(True)
        self.contents.setCurrentRow(max(passed - 1, 0))
        self.contents.blockSignals(False)

    def _find_next(self) -> None:
        document, words = self.text.document(), self.search.text().strip()
        found = document.find(words, self.text.textCursor())
        found = document.find(words) if found.isNull() else found
        self.not_found.setVisible(found.isNull() and bool(words))
        if not found.isNull():
            self.text.setTextCursor(found)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "text"):
            row = max(self.contents.currentRow(), 0)
            self.text.fill()
            self._show_row(row)
        super().changeEvent(event)


def _topic_at_hand(workspace: Workspace) -> str:
    focused = workspace.window().focusWidget()
    for key, panel in (
        ("charts", workspace.charts),
        ("results", workspace.key_results),
        ("problems", workspace.problems),
    ):
        if focused is not None and panel.isVisible() and panel.isAncestorOf(focused):
            return key
    page = page_holding(pages_of(workspace.document.study), workspace.place or ())
    return _FIRST_TOPIC if page is None else page.help


def show_help(workspace: Workspace, key: str = "") -> None:
    window, key = workspace.window(), key or _topic_at_hand(workspace)
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    manual = window.findChild(HelpWindow, options=direct) or HelpWindow(window)
    manual.show()
    manual.turn_to(key)
    manual.raise_()
    manual.activateWindow()


def save_tutorial_files(workspace: Workspace, dialogs: Dialogs) -> None:
    """A file that is there already is left as it is: the user may have edited it."""
    folder = dialogs.folder_to_write(_("Choose a folder for the tutorial's files"))
    if folder is None:
        return
    files = sorted((_RESOURCES / "tutorial").iterdir(), key=lambda each: each.name)
    kept = [each.name for each in files if is_there(folder / each.name)]
    try:
        for each in files:
            if each.name not in kept:
                write_atomically(folder / each.name, each.read_bytes())
    except InputError as error:
        dialogs.refuse(str(error))
        return
    text = _("The tutorial's files are in “{folder}”.").format(folder=folder)
    if kept:
        remark = _("These were there already, and are unchanged: {files}.")
        text += " " + remark.format(files=", ".join(kept))
    workspace.said.emit(text)
