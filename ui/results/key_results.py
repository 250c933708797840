"""The values of every section, with the models side by side."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtGui import QKeySequence, QPalette, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from workbench.analyses.core.notation import as_html
from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Value
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Severity
from workbench.common.numerals import format_quantity
from workbench.exporting.presentation import margin_of, value_text, verdict_text
from workbench.parts.part import Model

from ..sheet.clipboard import copy_table, for_system
from ..tasks.runner import Result
from ..widgets import theme
from ..widgets.cells import LEFT, RIGHT, TEXT_MARGIN, CellDelegate, CellModel, Index, Look
from ..widgets.controls import action, tooltip

_TOP = QModelIndex()
_CELL_LETTERS = 15
_MODELS = list(Model)


@dataclass(frozen=True)
class Line:
    """A heading, whose cells name the models; a value; or the verdict on the value above it.

    A single cell belongs to no model, and shares the room with its label.
    """

    label: str
    cells: Sequence[Value | str | None]
    is_stale: bool
    kind: Literal["heading", "value", "verdict"] = "value"


def _lines(result: Result) -> list[Line]:
    values = result.section.values if result.section else ()
    by_key: dict[str, dict[Model | None, Value]] = {}
    for value in values:
        by_key.setdefault(value.key, {})[value.model] = value
    names = [model.label for model in _MODELS] if any(each.model for each in values) else [""]
    lines = [Line(result.wanted.title, names, result.is_stale, "heading")] if values else []
    # What is required comes first, where it is seen without scrolling.
    for same in sorted(by_key.values(), key=lambda at: next(iter(at.values())).requirement is None):
        first = next(iter(same.values()))
        cells = [first] if None in same else [same.get(model) for model in _MODELS]
        lines.append(Line(first.label, cells, result.is_stale))
        if first.requirement is not None:
            label = _("required {limit}").format(limit=requirement_text(first))
            lines.append(Line(f"    {label}", cells, result.is_stale, "verdict"))
    return lines


def _verdict(value: Value) -> str:
    text = verdict_text(value, with_margin=False)
    margin = margin_of(value)
    if margin is None or value.is_in_doubt:
        return text
    return f"{text}, {'+' if margin > 0 else ''}{format_quantity(margin, PERCENT, digits=2)}"


def explanation(value: Value) -> str:
    """The tooltip of a result: its formula with numbers and legend, and how it was found."""
    lines = [f"<b>{html.escape(value.label)}</b>: {html.escape(value_text(value))}"]
    if value.formula is not None:
        lines += [
            as_html(form) for form in (value.formula.symbols, value.formula.with_numbers) if form
        ]
        lines += [
            f"{as_html(symbol)} – {html.escape(meaning)}"
            for symbol, meaning in value.formula.meanings
        ]
    lines.append(f"<i>{html.escape(_('Method: {method}').format(method=value.method.label))}</i>")
    return "<p style='white-space: pre'>" + "<br>".join(lines) + "</p>"


class KeyResultsModel(CellModel):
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

    def _cell(self, row: int, column: int) -> Value | str | None:
        line = self.lines[row]
        cells = line.cells if len(line.cells) > 1 else (None, *line.cells, None)
        return (line.label, *cells)[column]

    def look(self, row: int, column: int, /) -> Look:
        line, cell = self.lines[row], self._cell(row, column)
        alignment = RIGHT if column else LEFT
        ink = theme.text_colour(0.35) if line.is_stale else None
        if isinstance(cell, Value) and line.kind == "verdict":
            own = (
                theme.good_colour()
                if cell.is_confirmed
                else theme.severity_colour(Severity.ERROR if cell.is_missed else Severity.WARNING)
            )
            return Look(_verdict(cell), alignment, own if ink is None else ink)
        text = value_text(cell) if isinstance(cell, Value) else cell or ""
        if line.kind == "heading":
            paper = theme.colour(QPalette.ColorRole.Window)
            return Look(text, alignment, ink, paper, theme.font(bold=True))
        return Look(text, alignment, ink)

    def tip(self, row: int, column: int, /) -> str:
        if not isinstance(cell := self._cell(row, column), Value):
            return tooltip(cell or "")
        return verdict_text(cell) if self.lines[row].kind == "verdict" else explanation(cell)


class KeyResults(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.values = KeyResultsModel(self)
        self.setModel(self.values)
        self.setItemDelegate(CellDelegate(self))
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.hide()
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        copy = action(self, _("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def sizeHint(self) -> QSize:
        return QSize(680, 190)

    def mark_stale(self, results: Sequence[Result]) -> None:
        """The lines are dimmed whenever they are next painted; this asks for no painting."""
        lines = [line for result in results for line in _lines(result)]
        if [line.label for line in lines] == [line.label for line in self.values.lines]:
            self.values.lines = lines
        else:
            self.show_results(results)

    def show_results(self, results: Sequence[Result]) -> None:
        position = self.verticalScrollBar().value()
        self.values.show_lines([line for result in results for line in _lines(result)])
        self.clearSpans()
        width = self.fontMetrics().horizontalAdvance
        verdicts = (
            cell for line in self.values.lines if line.kind == "verdict" for cell in line.cells
        )
        widths = [width(_verdict(cell) + "0") for cell in verdicts if isinstance(cell, Value)]
        for column in range(1, 1 + len(_MODELS)):
            self.setColumnWidth(column, max([width("0") * _CELL_LETTERS, *widths]))
        for at, line in enumerate(self.values.lines):
            if line.cells == [""]:
                self.setSpan(at, 0, 1, 1 + len(_MODELS))
            elif len(line.cells) == 1:
                self.setSpan(at, 0, 1, 2)
                self.setSpan(at, 2, 1, 2)
        self._wrap_labels()
        self.verticalScrollBar().setValue(position)

    def _wrap_labels(self) -> None:
        metrics, usual = self.fontMetrics(), self.verticalHeader().defaultSectionSize()
        for at, line in enumerate(self.values.lines):
            room = sum(map(self.columnWidth, range(self.columnSpan(at, 0)))) - 2 * TEXT_MARGIN - 1
            is_long = metrics.horizontalAdvance(line.label) > room
            self.setRowHeight(at, usual + metrics.height() if is_long else usual)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._wrap_labels()

    def copy(self) -> None:
        """The selected lines; or, for one line, all of its section."""
        lines, chosen = self.values.lines, sorted({index.row() for index in self.selectedIndexes()})
        if len(chosen) == 1:
            starts = [at for at, line in enumerate(lines) if line.kind == "heading"]
            start = max(at for at in starts if at <= chosen[0])
            chosen = list(
                range(start, min((at for at in starts if at > start), default=len(lines)))
            )
        cell, columns = self.values.index, range(self.values.columnCount())
        rows = [[(cell(at, column).data() or "").strip() for column in columns] for at in chosen]
        for at, row in zip(chosen, rows, strict=True):
            # A label has a figure only in a verdict's line; elsewhere it may have a name.
            first = 0 if lines[at].kind == "verdict" else 1
            row[first:] = map(for_system, row[first:])
        filled = [column for column in columns if any(row[column] for row in rows)]
        copy_table([[row[column] for column in filled] for row in rows])
