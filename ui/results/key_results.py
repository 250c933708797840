"""The answers of the page on show, and the main ones of the rest of the study."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtGui import QFontMetrics, QKeySequence, QPalette, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QHeaderView, QTableView

from workbench.analyses.core.notation import as_html
from workbench.analyses.core.requirement_words import requirement_text
from workbench.analyses.core.section import Value
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Severity
from workbench.common.numerals import format_quantity
from workbench.exporting.presentation import margin_of, value_text, verdict_text
from workbench.parts.part import Model
from workbench.study.schema.study import Study

from ..files.document import Document
from ..sheet.clipboard import copy_table, for_system
from ..tasks.runner import Result
from ..widgets import theme
from ..widgets.cells import (
    LEFT,
    RIGHT,
    TEXT_MARGIN,
    CellDelegate,
    CellModel,
    Index,
    Look,
    Role,
    wrapped_height,
)
from ..widgets.controls import action, tooltip

_TOP = QModelIndex()
_MOST_LETTERS, _MOST_LETTERS_COMPARED = 24, 14
_BRIEF_LINES = 3


@dataclass(frozen=True)
class Line:
    """A section's heading; a value, with the answer first; or the verdict on the value above."""

    label: str
    cells: Sequence[Value | None]
    is_stale: bool
    kind: Literal["heading", "value", "verdict"] = "value"
    awaits_check: bool = False


def _lines(result: Result, models: Sequence[Model], is_brief: bool) -> list[Line]:
    by_key: dict[str, dict[Model, Value]] = {}
    for value in result.section.values if result.section else ():
        by_key.setdefault(value.key, {})[value.model or models[0]] = value
    required, main, details, is_stale = [], [], [], result.are_figures_stale
    for same in by_key.values():
        first = same.get(models[0]) or next(iter(same.values()))
        line = Line(first.label, [same.get(model) for model in models], is_stale)
        if first.requirement is not None:
            label = _("required {limit}").format(limit=requirement_text(first))
            required += [
                line,
                Line(f"    {label}", [first], is_stale, "verdict", result.awaits_check),
            ]
        elif first.is_detail:
            details.append(line)
        else:
            main.append(line)
    most = 1 if result.wanted.page[:1] == ("units",) else _BRIEF_LINES
    # What is required comes first, where it is seen without scrolling.
    lines = (required or main[:most]) if is_brief else [*required, *main, *details]
    return [Line(result.wanted.title, (), is_stale, "heading"), *lines] if lines else []


def _verdict(value: Value) -> str:
    text = verdict_text(value, with_margin=False)
    margin = margin_of(value)
    is_plain = value.is_in_doubt or (value.is_provisional and value.is_met)
    if margin is None or margin < -1 or is_plain:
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
        self.headings: list[str] = []

    def show_lines(self, lines: list[Line]) -> None:
        if len(lines) == len(self.lines):
            self.lines = lines
            if lines:
                self.dataChanged.emit(self.index(0, 0), self.index(len(lines) - 1, len(Model)))
        else:
            self.beginResetModel()
            self.lines = lines
            self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else 1 + len(Model)

    def headerData(self, at: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom).value
        return self.headings[at] if role == Role.DisplayRole and at < len(self.headings) else None

    def _cell(self, row: int, column: int) -> Value | str | None:
        line = self.lines[row]
        cells = (line.label, *line.cells)
        return cells[column] if column < len(cells) else None

    def look(self, row: int, column: int, /) -> Look:
        line, cell = self.lines[row], self._cell(row, column)
        alignment = RIGHT if column else LEFT
        ink = theme.text_colour(0.35) if line.is_stale else None
        if not isinstance(cell, Value):
            if line.kind != "heading":
                return Look(cell or "", alignment, ink)
            paper = theme.colour(QPalette.ColorRole.Window)
            return Look(cell or "", alignment, ink, paper, theme.font(bold=True))
        if line.kind == "verdict":
            own = (
                theme.good_colour()
                if cell.is_confirmed and not cell.is_provisional
                else theme.severity_colour(Severity.ERROR if cell.is_missed else Severity.WARNING)
            )
            alignment = LEFT if len(self.headings) > 2 else alignment
            if line.awaits_check and not cell.is_missed:
                return Look(_("being checked"), alignment, theme.text_colour(0.6))
            return Look(_verdict(cell), alignment, own if ink is None else ink)
        if column > 1 or cell.is_comparison:
            # The answer gives the unit for its line, which leaves the label more room.
            text = value_text(cell, with_unit=column == 1 or line.cells[0] is None)
            return Look(text, alignment, theme.text_colour(0.65) if ink is None else ink)
        return Look(value_text(cell), alignment, ink, font=theme.font(bold=not cell.is_detail))

    def tip(self, row: int, column: int, /) -> str:
        if not isinstance(cell := self._cell(row, column), Value):
            return tooltip(cell or "")
        return verdict_text(cell) if self.lines[row].kind == "verdict" else explanation(cell)


class KeyResults(QTableView):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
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
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        caption = captions(Study)["shows_comparison"]
        self.comparison = QCheckBox(_(caption.label), header)
        self.comparison.setToolTip(tooltip(_(caption.hint)))
        self.comparison.clicked.connect(self._compare)
        self.comparison.adjustSize()
        self.comparison.move(TEXT_MARGIN, 1)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        copy = action(self, _("Copy"), self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def sizeHint(self) -> QSize:
        return QSize(680, 190)

    def _compare(self, is_on: bool) -> None:
        study = replace(self._document.study, shows_comparison=is_on)
        self._document.edit(self.comparison.text(), study)

    def _models(self) -> list[Model]:
        return sorted(Model, key=lambda model: model is not self._document.study.settings.model)

    def _all_lines(self, own: Sequence[Result], others: Sequence[Result]) -> list[Line]:
        """The page's own results in full, and the main ones of the others."""
        models = self._models()
        return [
            line
            for results, is_brief in ((own, False), (others, True))
            for result in results
            for line in _lines(result, models, is_brief)
        ]

    def mark_stale(self, own: Sequence[Result], others: Sequence[Result]) -> None:
        """The lines are dimmed whenever they are next painted; this asks for no painting."""
        lines = self._all_lines(own, others)
        is_alike = [line.label for line in lines] == [line.label for line in self.values.lines]
        if is_alike and self._headings(lines) == self.values.headings:
            self.values.lines = lines
        else:
            self.show_results(own, others)

    def _headings(self, lines: Sequence[Line]) -> list[str]:
        design, *others = self._models()
        used = {cell.model for line in lines for cell in line.cells if cell}
        if not used - {None}:
            return ["", _("Answer")]
        compared = [model.label for model in others] if used & {*others} else []
        return ["", _("Answer, model {model}").format(model=design.label), *compared]

    def show_results(self, own: Sequence[Result], others: Sequence[Result]) -> None:
        position, lines = self.verticalScrollBar().value(), self._all_lines(own, others)
        self.comparison.setChecked(self._document.study.shows_comparison)
        self.values.headings = headings = self._headings(lines)
        self.values.show_lines(lines)
        self.horizontalHeader().viewport().update()
        self.clearSpans()
        width = QFontMetrics(theme.font(bold=True)).horizontalAdvance
        # Beside a comparison, a verdict has the room of the other models, which get none.
        is_compared = len(headings) > 2
        spanned = {"heading": 0, "verdict": 1} if is_compared else {"heading": 0}
        measured = [at for at, line in enumerate(lines) if line.kind not in spanned]
        # A result in words wraps.
        most = width("0") * (_MOST_LETTERS_COMPARED if is_compared else _MOST_LETTERS)
        for column in range(1, self.values.columnCount()):
            self.setColumnHidden(column, column >= len(headings))
            if column < len(headings):
                texts = [self.values.look(at, column).text for at in measured]
                widest = max(width(text + "0") for text in (headings[column], *texts))
                self.setColumnWidth(column, min(widest, most))
        for at, line in enumerate(lines):
            if (first := spanned.get(line.kind)) is not None:
                self.setSpan(at, first, 1, len(headings) - first)
        self._wrap_labels()
        self.verticalScrollBar().setValue(position)

    def _wrap_labels(self) -> None:
        is_tight = self.columnWidth(0) < self.comparison.geometry().right()
        self.horizontalHeader().setFixedHeight((1 + is_tight) * self.comparison.height() + 2)
        usual = self.verticalHeader().defaultSectionSize()
        for at, line in enumerate(self.values.lines):
            filled = [0, *(n for n, cell in enumerate(line.cells, 1) if cell)]
            cells = [
                (n, sum(map(self.columnWidth, range(n, n + self.columnSpan(at, n)))))
                for n in filled
            ]
            heights = (
                wrapped_height(look.text, QFontMetrics(look.font or self.font()), width - 1)
                for column, width in cells
                for look in [self.values.look(at, column)]
            )
            self.setRowHeight(at, max(usual, max(heights) + 4))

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
            if lines[at].kind == "heading":
                row[1 : len(self.values.headings)] = self.values.headings[1:]
        filled = [column for column in columns if any(row[column] for row in rows)]
        copy_table([[row[column] for column in filled] for row in rows])
