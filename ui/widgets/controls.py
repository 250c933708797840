"""Small pieces that many panels are built from."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLabel, QLayout, QPushButton, QWidget

from workbench.analyses.core.notation import SYMBOLS_IN_TEXT, sentence_as_html

from . import theme


def action(
    owner: QWidget,
    text: str,
    on_trigger: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str | None = None,
    icon: str = "",
) -> QAction:
    made = QAction(text, owner)
    made.triggered.connect(lambda: on_trigger())
    if isinstance(shortcut, str):
        made.setShortcut(QKeySequence(shortcut))
    elif shortcut is not None:
        made.setShortcuts(shortcut)
    if icon:
        made.setProperty("icon_name", icon)
        made.setIcon(theme.icon(icon))
    return made


def button(text: str, on_click: Callable[[], object], icon: str = "") -> QPushButton:
    made = QPushButton(text)
    made.clicked.connect(lambda: on_click())
    if icon:
        made.setProperty("icon_name", icon)
        made.setIcon(theme.icon(icon))
    return made


def open_outside(path: Path) -> None:
    """In the program that the system has for such a file or folder."""
    QDesktopServices.openUrl(QUrl.fromLocalFile(path.absolute()))


def paragraph(text: str = "") -> QLabel:
    """A wrapping label that never reads a user's text as markup."""
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(True)
    return label


def heading(text: str, scale: float = 1.0) -> QLabel:
    label = paragraph(text)
    font = label.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setBold(True)
    label.setFont(font)
    return label


def say(label: QLabel, text: str) -> None:
    """Plain text, but for the subscripts of symbols."""
    has_symbols = SYMBOLS_IN_TEXT.search(text) is not None
    label.setTextFormat(Qt.TextFormat.RichText if has_symbols else Qt.TextFormat.PlainText)
    label.setText(sentence_as_html(text).replace("\n", "<br>") if has_symbols else text)


def finding_label() -> QLabel:
    label = paragraph()
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    tint_finding(label, is_bad=False)
    return label


def tint_finding(label: QLabel, is_bad: bool) -> None:
    style = f"background: rgba({'220, 60, 50' if is_bad else '80, 150, 220'}, 45); padding: 5px"
    if label.styleSheet() != style:
        label.setStyleSheet(style)


def tooltip(text: str) -> str:
    """Plain text as a tooltip that wraps."""
    return f"<p>{sentence_as_html(text)}</p>".replace("\n", "<br>") if text else ""


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Widgets side by side; None takes up the spare room."""
    layout = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return layout


def stack(layout: QBoxLayout, *items: QWidget | QLayout) -> None:
    for item in items:
        if isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
