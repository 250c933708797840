"""The values of every section, with the models side by side."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt
from PySide6.QtGui import QFont, QKeySequence, QPalette
from PySide6.QtWidgets import QHeaderView, QTableView

from workbench.analyses.notation import as_html
from workbench.analyses.section import Value
from workbench.i18n import _
from workbench.numerals import format_quantity
from workbench.parts.part import Model

from .. import theme
from ..runner import Result
from ..sheet.clipboard import copy_block
from ..sheet.model import Index, Role
from ..widgets import action

_TOP = QModelIndex()
_MODELS = list(Model)


@dataclass(frozen=True)
class Line:
    """A section's heading, whose cells name the models, or one of its values."""

    label: str
    cells: Sequence[Value | str | None]
    is_stale: bool
    is_heading: bool = False


def _lines(result: Result) -> list[Line]:
    values = result.section.values if result.section else ()
    if result.section is not None and not values:
        return []
    by_key: dict[str, list[Value]] = {}
    for value in values:
        by_key.setdefault(value.key, []).append(value)
    has_models = any(value.model for value in values)
    names = [model.label if has_models else "" for model in _MODELS]
    lines = [Line(result.wanted.title, names, result.is_stale, is_heading=True)]
    for same in by_key.values():
        at = {value.model: value for value in same}
        # A value that holds under every model is repeated, so that it is never read as E's.
        cells = [at.get(model, at.get(None) if has_models else None) for model in _MODELS]
        lines.append(
            Line(same[0].label, cells if has_models else [same[0], None, None], result.is_stale)
        )
    return lines


def explanation(value: Value) -> str:
    """The tooltip of a result: its formula, the numbers put in, and how it was found."""
    lines = [f"<b>{html.escape(value.label)}</b>"]
    if value.formula is not None:
        lines += [
            as_html(form) for form in (value.formula.symbols, value.formula.with_numbers) if form
        ]
    lines.append(f"<i>{html.escape(_('Method: {method}').format(method=value.method.label))}</i>")
    return "<p style='white-space: pre'>" + "<br>".join(lines) + "</p>"


class KeyResultsModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.lines: list[Line] = []

    def show_lines(self, lines: list[Line]) -> None:
        if len(lines) == len(self.lines):
            self.lines = lines
            if lines:
                self.dataChanged.emit(self.index(0, 0), self.index(len(lines) - 1, len(_MODELS)))
        else:
            self.beginResetModel()
            self.lines = lines
            self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else 1 + len(_MODELS)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line = self.lines[index.row()]
        cell = line.cells[index.column() - 1] if index.column() else line.label
        if role == Role.DisplayRole:
            return format_quantity(cell.number, cell.measure) if isinstance(cell, Value) else cell
        if role == Role.ToolTipRole:
            return explanation(cell) if isinstance(cell, Value) else html.escape(cell or "")
        if role == Role.TextAlignmentRole and index.column():
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and line.is_stale:
            return theme.text_colour(0.35)
        if role == Role.FontRole and line.is_heading:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.BackgroundRole and line.is_heading:
            return theme.colour(QPalette.ColorRole.Window)
        return None


class KeyResults(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.values = KeyResultsModel(self)
        self.setModel(self.values)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.hide()
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0") * 15)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        copy = action(self, _("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def sizeHint(self) -> QSize:
        return QSize(620, 200)

    def show_results(self, results: Sequence[Result]) -> None:
        position = self.verticalScrollBar().value()
        self.values.show_lines([line for result in results for line in _lines(result)])
        self.verticalScrollBar().setValue(position)

    def copy(self) -> None:
        block: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda at: (at.row(), at.column())):
            block.setdefault(index.row(), []).append(index.data() or "")
        copy_block(list(block.values()))
