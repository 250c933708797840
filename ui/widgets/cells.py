"""A table whose model is written in Python, and the painting of its cells."""

import re
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPalette
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
TEXT_MARGIN = 3
LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
CENTRE = Qt.AlignmentFlag.AlignCenter.value

_State = QStyle.StateFlag
_SELECTED, _FOCUSED = _State.State_Selected.value, _State.State_HasFocus.value
_INK = QPalette.ColorRole.Text


class Look(NamedTuple):
    """None stands for the table's own colour or font."""

    text: str = ""
    alignment: int = LEFT
    ink: QColor | None = None
    paper: QColor | None = None
    font: QFont | None = None


_PARTS_OF_LOOK: dict[int, str] = {
    Role.DisplayRole: "text",
    Role.TextAlignmentRole: "alignment",
    Role.ForegroundRole: "ink",
    Role.BackgroundRole: "paper",
    Role.FontRole: "font",
}


def wrapped_height(text: str, metrics: QFontMetrics, width: int) -> int:
    """Of the text in a cell of this width."""
    room = max(width - 2 * TEXT_MARGIN, 1)
    if metrics.horizontalAdvance(text) <= room:
        return metrics.height()
    return metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap.value, text).height()


def words_of(text: str) -> list[str]:
    """The pieces between which a line may break, each with its hyphen or space."""
    return re.findall(r"[^ ]+?(?:(?<=[^\W\d]{2})-|\ +|$)", text.replace("\n", " "))


def widest_word(text: str, metrics: QFontMetrics) -> int:
    return max((metrics.horizontalAdvance(word.rstrip()) for word in words_of(text)), default=0)


def wrapped(text: str, metrics: QFontMetrics, room: float) -> str:
    """With line breaks, for what draws them but makes none of its own."""
    lines = [""]
    for word in words_of(text):
        if lines[-1] and metrics.horizontalAdvance((lines[-1] + word).rstrip()) > room:
            lines.append("")
        lines[-1] += word
    return "\n".join(line.rstrip() for line in lines)


class CellModel(QAbstractTableModel):
    def look(self, row: int, column: int, /) -> Look:
        raise NotImplementedError

    def tip(self, row: int, column: int, /) -> str:
        raise NotImplementedError

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _PARTS_OF_LOOK:
            return getattr(self.look(index.row(), index.column()), _PARTS_OF_LOOK[role])
        return self.tip(index.row(), index.column()) if role == Role.ToolTipRole else None


class CellDelegate(QStyledItemDelegate):
    """Qt's own painting crosses into Python for each of a cell's eight roles, and each crossing
    waits for any worker that is running. This crosses once.
    """

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        model: Any = index.model()
        text, alignment, ink, paper, font = model.look(index.row(), index.column())
        rect, state = option.rect, option.state.value
        if state & _SELECTED:
            paper = option.palette.color(QPalette.ColorRole.Highlight)
            ink = option.palette.color(QPalette.ColorRole.HighlightedText)
        if paper is not None:
            painter.fillRect(rect, paper)
        self.paint_under_text(painter, option, index)
        if text or state & _FOCUSED:
            painter.setPen(option.palette.color(_INK) if ink is None else ink)
        if state & _FOCUSED:
            painter.drawRect(rect.adjusted(0, 0, -1, -1))
        if text:
            painter.setFont(option.font if font is None else font)
            room, metrics = rect.adjusted(TEXT_MARGIN, 0, -TEXT_MARGIN, 0), painter.fontMetrics()
            if metrics.horizontalAdvance(text) > room.width():
                if room.height() >= 2 * metrics.height():
                    alignment |= Qt.TextFlag.TextWordWrap.value
                else:
                    text = self.shortened(text, metrics, room.width(), index)
            painter.drawText(room, alignment, text)

    def paint_under_text(
        self, painter: QPainter, option: QStyleOptionViewItem, index: Index
    ) -> None:
        """For a subclass's bars."""

    def shortened(self, text: str, metrics: QFontMetrics, room: int, index: Index) -> str:
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
