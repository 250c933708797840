"""F1: the manual's topic for the page or the panel at hand."""

import re
from dataclasses import dataclass
from importlib import resources

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from workbench.common.i18n import _, current_language

from ..pages.study_pages import page_holding, pages_of
from .workspace import Workspace

# A topic is a comment with its key, then a heading, then the text.
_TOPIC_MARK = re.compile(r"^<!-- (\w+) -->\n", re.MULTILINE)
_FIRST_TOPIC = "start"
_PARAGRAPH_GAP = 8


@dataclass(frozen=True)
class HelpTopic:
    title: str
    markdown: str


def topics_in(language: str) -> dict[str, HelpTopic]:
    source = resources.files("workbench.resources") / "help" / language / "topics.md"
    pieces = _TOPIC_MARK.split(source.read_text("utf-8"))
    return {
        key: HelpTopic(text.splitlines()[0].removeprefix("## "), text)
        for key, text in zip(pieces[1::2], pieces[2::2], strict=True)
    }


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Help"))
        self.resize(820, 560)
        self._topics = topics_in(current_language())
        self.contents, self.text = QListWidget(), QTextBrowser()
        self.contents.addItems([topic.title for topic in self._topics.values()])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 32)
        self.contents.currentRowChanged.connect(self._show_row)
        self.text.setOpenLinks(False)
        self.text.document().setDocumentMargin(12)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.text)

    def turn_to(self, key: str) -> None:
        self.contents.setCurrentRow(list(self._topics).index(key))

    def _show_row(self, row: int) -> None:
        self.text.setMarkdown(list(self._topics.values())[row].markdown)
        # Qt sets Markdown's paragraphs too close to be told apart at a glance.
        cursor = QTextCursor(self.text.document())
        while cursor.movePosition(QTextCursor.MoveOperation.NextBlock):
            spacing = cursor.blockFormat()
            spacing.setTopMargin(_PARAGRAPH_GAP)
            cursor.setBlockFormat(spacing)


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


def show_help(workspace: Workspace) -> None:
    window = workspace.window()
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    manual = window.findChild(HelpWindow, options=direct) or HelpWindow(window)
    manual.turn_to(_topic_at_hand(workspace))
    manual.show()
    manual.raise_()
    manual.activateWindow()
