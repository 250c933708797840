"""Draws a sheet's bars, and edits its cells."""

from contextlib import suppress

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyleOptionViewItem,
    QWidget,
)

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError
from workbench.common.i18n import current_language
from workbench.common.numerals import format_number, parse_number

from ..widgets import theme
from ..widgets.cells import CellDelegate, Index
from .model import SheetModel

_STEPS = {Qt.Key.Key_Return: 1, Qt.Key.Key_Enter: 1, Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}


@plain_cache(2000)
def _rounded(text: str, _language: str) -> list[str]:
    number = float(parse_number(text))
    return [f"≈{format_number(number, digits=digits)}" for digits in (4, 3, 2, 1)]


def _sheet(index: Index) -> SheetModel:
    model = index.model()
    assert isinstance(model, SheetModel)
    return model


class SheetDelegate(CellDelegate):
    stepped = Signal(int)

    def paint_under_text(
        self, painter: QPainter, option: QStyleOptionViewItem, index: Index
    ) -> None:
        sheet = _sheet(index)
        if share := sheet.bar(sheet.row_of(index.row()), sheet.columns[index.column()].key):
            bar = option.rect.adjusted(1, 3, -1, -3)
            bar.setWidth(max(1, round(bar.width() * share)))
            painter.fillRect(bar, theme.faded(theme.curve_colour(0), 0.35))

    def shortened(self, text: str, metrics: QFontMetrics, room: int, index: Index) -> str:
        """Cutting a number short would hide its size, so it is rounded instead."""
        if _sheet(index).columns[index.column()].is_number:
            with suppress(InputError):
                rounded = _rounded(text, current_language())
                return next((x for x in rounded if metrics.horizontalAdvance(x) <= room), "###")
        return super().shortened(text, metrics, room, index)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        choices = _sheet(index).columns[index.column()].choices
        if choices is None:
            return QLineEdit(parent, frame=False)
        combo = QComboBox(parent, editable=True)
        combo.addItems(["", *choices()])
        return combo

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Results that arrive while the user types repaint the table, and must not reset the text.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and isinstance(editor, QLineEdit)
            and event.key() in _STEPS
        ):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, self.EndEditHint.NoHint)
            self.stepped.emit(_STEPS[Qt.Key(event.key())])
            return True
        return super().eventFilter(editor, event)
