"""The keys and commands of a spreadsheet, on a table of the study's rows."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QMenu, QTableView, QWidget

from workbench.common.i18n import _
from workbench.importing.formats.excel_clipboard import ROUNDED

from ..widgets.cells import Index, Role, wrapped_height
from ..widgets.controls import action
from .clipboard import copy_block, for_system, pasted
from .delegate import SheetDelegate
from .frozen_names import FrozenNames
from .model import SheetModel

Keys = QKeySequence.StandardKey
_MOST_LINES = 4
_ARROWS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right)


class SheetView(QTableView):
    said = Signal(str)

    def __init__(self, sheet: SheetModel) -> None:
        super().__init__()
        self.sheet = sheet
        self._is_closing_editor = False
        sheet.setParent(self)
        self.setModel(sheet)
        delegate = SheetDelegate(self)
        delegate.stepped.connect(self._step)
        self.setItemDelegate(delegate)
        self.setWordWrap(False)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._show_header_menu)
        self._fit_columns()
        self._wrapping = QTimer(self, singleShot=True, interval=0)
        self._wrapping.timeout.connect(self._wrap_rows)
        scroll = self.verticalScrollBar()
        for signal in (
            *(sheet.modelReset, sheet.dataChanged, sheet.rowsInserted, sheet.rowsRemoved),
            *(header.sectionResized, scroll.valueChanged, scroll.rangeChanged),
        ):
            signal.connect(self._wrap_soon)
        self.names = FrozenNames(self) if sheet.columns[0].key == "name" else None

        self.insert_action = action(self, _("Insert rows"), self.insert_rows, "Ctrl++", "add")
        self.insert_action.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        self.delete_action = action(self, _("Delete rows"), self.delete_rows, "Ctrl+-", "remove")
        self.fill_action = action(self, _("Fill down"), self.fill_down, "Ctrl+D", "down")
        self.sort_actions = [
            action(self, _("Sort ascending"), lambda: self.sort_rows(descending=False)),
            action(self, _("Sort descending"), lambda: self.sort_rows(descending=True)),
        ]
        for command in self.sort_actions:
            command.setVisible(not sheet.is_ordered)
        commands: list[QAction] = [
            action(self, _("Cut"), self.cut, Keys.Cut),
            action(self, _("Copy"), self.copy, Keys.Copy),
            action(self, _("Paste"), self.paste, Keys.Paste),
            action(self, _("Clear"), self.clear_cells, "Del"),
            self.fill_action,
            self.insert_action,
            self.delete_action,
            *self.sort_actions,
        ]
        for command in commands:
            command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions(commands)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setCurrentIndex(sheet.index(0, 0))

    def _fit_columns(self) -> None:
        measure = self.fontMetrics().horizontalAdvance
        for at, column in enumerate(self.sheet.columns):
            least = measure("0") * column.letters
            self.setColumnWidth(at, max(least, *map(measure, column.title.split("\n"))) + 10)

    def _wrap_soon(self) -> None:
        self._wrapping.start()

    def _wrap_rows(self) -> None:
        """A long name takes more lines. Only the rows in sight are measured, of thousands."""
        metrics, usual = self.fontMetrics(), self.verticalHeader().defaultSectionSize()
        shown = self._shown(0, len(self.sheet.columns))
        worded = [at for at in shown if not self.sheet.columns[at].is_number]
        first = max(self.rowAt(0), 0)
        last = min(first + self.viewport().height() // usual + 1, self.sheet.rowCount())
        for line in range(first, last):
            heights = (
                wrapped_height(self.sheet.look(line, at).text, metrics, self.columnWidth(at) - 1)
                for at in worded
            )
            height = min(max(heights, default=0), _MOST_LINES * metrics.lineSpacing())
            self.setRowHeight(line, max(usual, height + 3))

    def _shown(self, start: int, stop: int) -> list[int]:
        return [at for at in range(start, stop) if not self.isColumnHidden(at)]

    def _selection(self) -> tuple[range, list[int]]:
        """The selected lines and columns. No command touches a hidden column."""
        blocks = list(self.selectionModel().selection().toList())
        if not blocks:
            line, column = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
            return range(line, line + 1), self._shown(column, column + 1)
        return (
            range(min(each.top() for each in blocks), max(each.bottom() for each in blocks) + 1),
            self._shown(
                min(each.left() for each in blocks), max(each.right() for each in blocks) + 1
            ),
        )

    def _filled_selection(self) -> tuple[range, list[int]]:
        """As `_selection`, but a whole column does not take in the spare line."""
        lines, columns = self._selection()
        if len(lines) > 1:
            lines = range(lines.start, min(lines.stop, len(self.sheet.lines)))
        return lines, columns

    def _texts(self, role: Role, lines: range, columns: Sequence[int]) -> list[list[str]]:
        cell = self.sheet.index
        return [[self.sheet.data(cell(line, at), role) for at in columns] for line in lines]

    def copy(self) -> None:
        lines, columns = self._filled_selection()
        known = [self.sheet.columns[at] for at in columns]
        shown = [
            [
                for_system(text) if column.is_number or column.key == "factors" else text
                for column, text in zip(known, texts, strict=True)
            ]
            for texts in self._texts(Role.DisplayRole, lines, columns)
        ]
        copy_block(shown, self._texts(Role.EditRole, lines, columns))

    def cut(self) -> None:
        self.copy()
        self._fill(*self._selection(), "", _("Cut"))

    def clear_cells(self) -> None:
        self._fill(*self._selection(), "", _("Clear cells"))

    def _fill(self, lines: range, columns: Sequence[int], text: str, step: str) -> None:
        self.sheet.write({(line, at): text for line in lines for at in columns}, step)

    def paste(self) -> None:
        block, mark, may_be_rounded = pasted()
        lines, columns = self._filled_selection()
        if not block or not columns:
            return
        if len(block) == len(block[0]) == 1:
            block = [[block[0][0]] * len(columns)] * len(lines)
        known = self.sheet.columns
        targets = self._shown(columns[0], len(known))
        if any(text.strip() for texts in block for text in texts[len(targets) :]):
            self.said.emit(_("Nothing was pasted: the block runs past the table's last column."))
            return
        cells = {
            (lines.start + down, at): text
            for down, texts in enumerate(block)
            for at, text in zip(targets, texts, strict=False)
        }
        self.sheet.write(cells, _("Paste"), mark)
        if may_be_rounded:
            self.said.emit(_(ROUNDED))
        elif any(text.strip() and not known[at].is_editable for (_line, at), text in cells.items()):
            self.said.emit(_("Cells that fell on a computed column were not pasted."))

    def fill_down(self) -> None:
        lines, columns = self._filled_selection()
        # With one line selected, Excel fills it from the line above.
        source = lines.start - 1 if len(lines) == 1 else lines.start
        if source >= 0:
            (texts,) = self._texts(Role.EditRole, range(source, source + 1), columns)
            cells = {
                (line, at): text
                for line in range(source + 1, lines.stop)
                for at, text in zip(columns, texts, strict=True)
            }
            self.sheet.write(cells, _("Fill down"))

    def insert_rows(self) -> None:
        lines, _columns = self._filled_selection()
        self.sheet.insert(lines.start, len(lines))

    def delete_rows(self) -> None:
        lines, columns = self._selection()
        self.sheet.delete(lines)
        self.go_to(lines.start, min(columns, default=0))

    def sort_rows(self, descending: bool) -> None:
        self.sheet.sort_by(min(self._selection()[1], default=0), descending)

    def go_to(self, line: int, column: int) -> None:
        index = self.sheet.index(max(0, min(line, len(self.sheet.lines))), column)
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, flag)
        self.scrollTo(index)

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        super().scrollTo(index, hint)
        if self.names is not None and index.isValid():
            self.names.uncover(index.column())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._wrap_soon()
        if self.names is not None:
            self.names.follow()

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        self._is_closing_editor = True
        super().closeEditor(editor, hint)
        self._is_closing_editor = False

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Qt would paint every cell again after each entry, ahead of the curves."""
        if self._is_closing_editor:
            self.viewport().update(self.visualRect(self.currentIndex()))
        else:
            super().focusInEvent(event)

    def _step(self, lines: int) -> None:
        self.go_to(self.currentIndex().row() + lines, self.currentIndex().column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._step(1)
        else:
            if (event.text().isprintable() and event.text()) or event.key() == Qt.Key.Key_F2:
                self.scrollTo(self.currentIndex())  # nothing is typed out of sight
            super().keyPressEvent(event)
            if event.key() in _ARROWS:
                event.accept()  # at the sheet's edge, the page around it would scroll

    def _show_header_menu(self, position: QPoint) -> None:
        header = self.horizontalHeader()
        self.selectColumn(header.logicalIndexAt(position))
        QMenu.exec(self.sort_actions, header.mapToGlobal(position))
