"""The rows at one place of the study, as a table with a spare row at the end to type into."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QModelIndex, Qt

from workbench.common.errors import Place
from workbench.common.i18n import _, ngettext
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import mark_shown_by
from workbench.common.places import exists, value_at

from ..files.document import Document
from ..widgets import theme
from ..widgets.cells import LEFT, RIGHT, CellModel, Index, Look, Role
from ..widgets.controls import tooltip
from .columns import SheetColumn

_TOP = QModelIndex()
_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable


class SheetModel(CellModel):
    """A line is a position on the screen, and a row a position in the study; a filter parts them.

    Subclasses say how typed text goes into a row, and what the analyses add to it.
    """

    is_ordered = False  # True where the order of the rows is itself data, and must not be sorted
    is_repainted_by_results = False  # True where an edit need only repaint its own row

    def __init__(
        self, document: Document, place: Place, columns: Sequence[SheetColumn], blank: Any
    ) -> None:
        super().__init__()
        self.document, self.place, self.columns = document, place, columns
        self.rows: tuple[Any, ...] = ()
        self.lines: list[int] = []
        self.notices: dict[tuple[int, str], Notice] = {}
        self.is_stale = False
        self._blank = blank
        self._filter = ""
        self._is_typing = False
        self._texts: dict[tuple[int, str], str] = {}

    def written(self, row: Any, texts: Mapping[str, str], mark: str | None) -> Any:
        """The row after `texts`, by column key, are typed into it."""
        raise NotImplementedError

    def computed(self, row: int, key: str) -> str:
        """What to show in a cell that holds no input."""
        return ""

    def bar(self, row: int, key: str) -> float | None:
        """How much of the cell a bar fills."""
        return None

    def notice_at(self, row: int, key: str) -> Notice | None:
        return self.notices.get((row, key))

    def current_rows(self) -> tuple[Any, ...]:
        rows: tuple[Any, ...] = value_at(self.document.study, self.place)
        return rows

    def refresh(self) -> None:
        rows = self.current_rows()
        if self._is_typing:
            # As in Excel, a row does not vanish from a filtered list while it is being edited.
            lines = [at for at in self.lines if at < len(rows)]
            lines += range(len(self.rows), len(rows))
        elif self._filter:
            lines = [number for number, row in enumerate(rows) if self._matches(row)]
        else:
            lines = list(range(len(rows)))
        # Growing or shrinking at the end keeps the cursor and the scrolling; a reset does not.
        old, new = len(self.lines), len(lines)
        if new > old:
            self.beginInsertRows(_TOP, old + 1, new)
        elif new < old:
            self.beginRemoveRows(_TOP, new + 1, old)
        before, is_in_place = self.rows, lines == self.lines and len(rows) == len(self.rows)
        self.rows, self.lines, self._texts = rows, lines, {}
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        if is_in_place and self.is_repainted_by_results:
            edited = [line for line, at in enumerate(lines) if rows[at] is not before[at]]
            if len(edited) == 1:
                last = self.index(edited[0], len(self.columns) - 1)
                self.dataChanged.emit(self.index(edited[0], 0), last)
                return
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)
        self.repaint()

    def show_notices(self, notices: Sequence[Notice]) -> None:
        """Mark the cells that errors and warnings point to."""
        depth, self.notices = len(self.place), {}
        for notice in reversed(notices):
            cell = notice.place[depth:] if notice.place[:depth] == self.place else ()
            if len(cell) == 2 and notice.severity is not Severity.NOTE:
                self.notices[int(cell[0]), str(cell[1])] = notice
        self.repaint()

    def repaint(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self.lines), len(self.columns) - 1))

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self.refresh()

    def _matches(self, row: Any) -> bool:
        if row == self._blank:
            return True
        texts = (column.text(row) for column in self.columns if not column.is_number)
        return any(self._filter in text.casefold() for text in texts)

    def row_of(self, line: int) -> int:
        """Lines past the last one stand for rows yet to be added."""
        if line < len(self.lines):
            return self.lines[line]
        return len(self.rows) + line - len(self.lines)

    def write(
        self, cells: Mapping[tuple[int, int], str], action: str, usual_mark: str | None = None
    ) -> None:
        """Type into many cells, by line and column, as one undo step.

        `usual_mark` is the decimal mark where the cells show none; by default the language's.
        """
        marks = {
            mark_shown_by(text) for (_line, at), text in cells.items() if self.columns[at].is_number
        } - {None}
        mark = marks.pop() if len(marks) == 1 else usual_mark
        by_row: dict[int, dict[str, str]] = {}
        for (line, at), text in cells.items():
            if self.columns[at].is_editable:
                by_row.setdefault(self.row_of(line), {})[self.columns[at].key] = text
        rows = list(self.rows)
        for number, texts in sorted(by_row.items()):
            if number < len(rows) or any(text.strip() for text in texts.values()):
                rows += self._blanks(number + 1 - len(rows))
                rows[number] = self.written(rows[number], texts, mark)
        self._is_typing = True
        try:
            self._commit(rows, action)
        finally:
            self._is_typing = False

    def _blanks(self, count: int) -> list[Any]:
        """Each is an object of its own, since that is how a what-if follows its row."""
        return [replace(self._blank) for _row in range(count)]

    def insert(self, line: int, count: int) -> None:
        at = self.row_of(line)
        action = ngettext("Insert {count} row", "Insert {count} rows", count).format(count=count)
        self._commit([*self.rows[:at], *self._blanks(count), *self.rows[at:]], action)

    def delete(self, lines: Iterable[int]) -> None:
        gone = {self.lines[line] for line in lines if line < len(self.lines)}
        action = ngettext("Delete {count} row", "Delete {count} rows", len(gone))
        kept = [row for number, row in enumerate(self.rows) if number not in gone]
        self._commit(kept, action.format(count=len(gone)))

    def sort_by(self, column: int, descending: bool) -> None:
        """Reorder the study's rows, with the empty cells last either way."""
        keyed = [(self.sort_key(number, column), row) for number, row in enumerate(self.rows)]
        filled = [pair for pair in keyed if pair[0] is not None]
        filled.sort(key=lambda pair: pair[0], reverse=descending)
        empty = [pair for pair in keyed if pair[0] is None]
        self._commit([row for _key, row in filled + empty], _("Sort rows"))

    def sort_key(self, row: int, column: int) -> Any:
        return self.columns[column].order(self.rows[row])

    def _commit(self, rows: Sequence[Any], action: str) -> None:
        if exists(self.document.study, self.place):
            self.document.set(self.place, tuple(rows), action)

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.lines) + 1

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.columns[index.column()].is_editable else _SELECTABLE

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            if role == Role.ToolTipRole:
                return tooltip(self.columns[section].hint)
            return self.columns[section].title if role == Role.DisplayRole else None
        if role == Role.DisplayRole:
            return str(self.lines[section] + 1) if section < len(self.lines) else "+"
        return None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.EditRole:
            return super().data(index, role)
        if index.row() >= len(self.lines):
            return ""
        return self.columns[index.column()].text(self.rows[self.lines[index.row()]])

    def look(self, line: int, at: int, /) -> Look:
        if line >= len(self.lines):
            return Look()
        row, column = self.lines[line], self.columns[at]
        alignment, paper = RIGHT if column.is_number else LEFT, None
        if (notice := self.notice_at(row, column.key)) is not None:
            paper = theme.faded(theme.severity_colour(notice.severity), 0.3)
        elif self.document.baseline_text((*self.place, row, column.key)):
            paper = theme.varied_paper()
        if typed := self._typed(row, column):
            return Look(typed, alignment, None, paper)
        ink = theme.text_colour(0.35 if self.is_stale else 0.75)
        font = theme.font(italic=column.is_editable or column.is_italic)
        return Look(self.computed(row, column.key), alignment, ink, paper, font)

    def tip(self, line: int, at: int, /) -> str:
        if line >= len(self.lines):
            return ""
        row, column = self.lines[line], self.columns[at]
        if (notice := self.notice_at(row, column.key)) is not None:
            return tooltip(notice.text)
        if original := self.document.baseline_text((*self.place, row, column.key)):
            return tooltip(original)
        return "" if column.is_number else tooltip(self._typed(row, column))

    def _typed(self, row: int, column: SheetColumn) -> str:
        """Kept until the next edit, as results repaint the same cells again."""
        if (row, column.key) not in self._texts:
            self._texts[row, column.key] = column.text(self.rows[row])
        return self._texts[row, column.key]

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole:
            return False
        if value != self.data(index, Role.EditRole):
            self.write({(index.row(), index.column()): str(value)}, _("Edit a cell"))
        return True
