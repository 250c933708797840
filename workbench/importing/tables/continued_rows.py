"""Joins the lines of a drawing-office list into entries, and tells them from group headings."""

import re
from collections.abc import Collection, Sequence
from itertools import zip_longest

from workbench.common.cancellation import checkpoint
from workbench.importing.formats.cells import EMPTY, Cell, Kind, SheetRow
from workbench.importing.tables.drawing_form import DrawingForm
from workbench.importing.tables.skipped_rows import Skip

_CLASS = (
    r"(?:конденсатор|резистор|транзистор|м[іи]кросхем|(?:св[іе]тл?о)?д[іи]од|стаб[іи]л[іи]трон"
    r"|дросс?ел|трансформатор|з.?єднувач|соединител|роз.?[єе]м|разъ[её]м|вилк|розетк|ф[іи]льтр"
    r"|резонатор|генератор|ко?[ат]?т?ушк|запобіжник|предохранител|перемикач|переключател|оптопар"
    r"|варистор|тиристор|[іи]ндикатор|модул|плат|блок|кнопк|пристро|устройств)"
)
_ONE_OF_CLASS = re.compile(rf"{_CLASS}[аь]?\b|реле\b", re.IGNORECASE)
_MANY_OF_CLASS = re.compile(rf"{_CLASS}[иыії]\b|реле$|устройства$", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\*|примітк|примечани", re.IGNORECASE)
_UNFINISHED = (",", "-", "–", "…", "..", ";")
_MOST_LINES = 200


class Joiner:
    """An entry takes the number of its line that holds the figures."""

    def __init__(
        self, form: DrawingForm, values: Collection[int], page_tops: Collection[int]
    ) -> None:
        self._form = form
        self._values = set(values) - {form.position, form.name}
        self._page_tops = page_tops
        self.entries: list[SheetRow] = []
        self.skipped: list[tuple[SheetRow, Skip]] = []
        self._lines: list[SheetRow] = []
        self._heading: list[SheetRow] = []
        self._type = ""  # from a heading such as "Резистори С2-33Н ОЖ0.467.093 ТУ"
        self._letters = ""  # of the designators under that heading

    def join(self, rows: Sequence[SheetRow]) -> None:
        for at, (row, following) in enumerate(zip_longest(rows, rows[1:])):
            if at % 500 == 0:
                checkpoint()
            if self._lines and self._continues(row, following):
                self._lines.append(row)
                continue
            self._close_entry()
            if self._own(row, self._form.position) or self._has_values(row):
                self._close_heading(row)
                self._lines = [row]
            elif (name := self._name(row)) and not _FOOTNOTE.match(name):
                if self._heading and (_names_class(name) or not self._adjoins(self._heading, row)):
                    self._close_heading(row if _names_class(name) else None)
                self._heading.append(row)
            else:
                self.skipped.append((row, Skip.REMARK))
        self._close_entry()
        self._close_heading(None)

    def _own(self, row: SheetRow, column: int) -> str:
        cell = row.cells.get(column, EMPTY)
        return "" if cell.kind is Kind.MERGED else cell.text

    def _name(self, row: SheetRow) -> str:
        return self._own(row, self._form.name)

    def _has_values(self, row: SheetRow) -> bool:
        return any(self._own(row, column) for column in self._values)

    def _letters_of(self, row: SheetRow | None) -> str:
        found = self._form.designators(row) if row else []
        return found[0][0] if found else ""

    def _adjoins(self, lines: list[SheetRow], row: SheetRow) -> bool:
        return row.number == lines[-1].number + 1 or row.number in self._page_tops

    def _continues(self, row: SheetRow, following: SheetRow | None) -> bool:
        name, position = self._name(row), self._own(row, self._form.position)
        if not self._adjoins(self._lines, row) or len(self._lines) > _MOST_LINES:
            return False
        if _names_class(name) or _FOOTNOTE.match(name):
            return False
        if self._has_values(row) and any(map(self._has_values, self._lines)):
            return False
        if position:
            so_far = self._joined(self._form.position)
            return bool(self._form.designators(row)) and (
                so_far.endswith(_UNFINISHED) or not (name or self._has_values(row))
            )
        if self._has_values(row) or not name.replace(" ", "").isalpha() or not name.istitle():
            return True
        # A lone word before designators of another letter heads their group.
        return self._letters_of(following) in ("", self._letters_of(self._lines[0]))

    def _joined(self, column: int) -> str:
        text = ""
        for piece in filter(None, (self._own(line, column) for line in self._lines)):
            if not text or text.endswith("-"):
                text += piece
            elif column == self._form.position and not text.endswith(_UNFINISHED):
                text += f", {piece}"
            else:
                text += f" {piece}"
        return text

    def _close_entry(self) -> None:
        if not self._lines:
            return
        main = next(filter(self._has_values, self._lines), self._lines[0])
        cells = dict(main.cells)
        if len(self._lines) > 1:
            for column in {at for line in self._lines for at in line.cells} - self._values:
                if text := self._joined(column):
                    cells[column] = Cell(text)
            self.skipped += ((line, Skip.RUN_ON) for line in self._lines if line is not main)
        name = cells.get(self._form.name, EMPTY)
        if self._letters_of(self._lines[0]) != self._letters:
            self._type = ""
        if self._type and name.text and not _names_class(name.text):
            cells[self._form.name] = name._replace(text=f"{self._type} {name.text}")
        self.entries.append(main._replace(cells=cells, hidden=any(r.hidden for r in self._lines)))
        self._lines = []

    def _close_heading(self, below: SheetRow | None) -> None:
        if not self._heading:
            return
        text = " ".join(map(self._name, self._heading))
        is_typed = any(map(str.isdigit, text))
        letters = self._letters_of(below)
        is_continued = below is not None and not _names_class(self._name(below))
        # Anything else may be a part whose quantity was forgotten, which needs a warning.
        is_group = bool(_MANY_OF_CLASS.match(text)) or bool(
            letters and (is_continued if _names_class(text) else not is_typed)
        )
        self._type, self._letters = text if is_group and is_typed else "", letters
        self.skipped += ((row, Skip.GROUP if is_group else Skip.REMARK) for row in self._heading)
        self._heading = []


def _names_class(text: str) -> bool:
    return text[:1].isupper() and bool(_ONE_OF_CLASS.match(text) or _MANY_OF_CLASS.match(text))
