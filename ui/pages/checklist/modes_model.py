"""The failure modes of a system as a sheet. A default row is stored once it is typed into."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal

from workbench.analyses.core.section import Section
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import PERCENT
from workbench.common.notices import Notice
from workbench.common.numerals import format_number
from workbench.common.places import exists, value_at, with_value
from workbench.common.rows import Row
from workbench.study.editing.items import free_name
from workbench.study.editing.mode_rows import (
    DEFAULT_MODE,
    ModeRow,
    folded,
    in_any_language,
    mode_name,
    mode_rows,
    unit_labels,
)
from workbench.study.schema.checklist.failure_modes import FailureMode

from ...files.document import Document
from ...sheet.columns import SheetColumn
from ...sheet.records import RecordsModel
from ...widgets.controls import tooltip

ROWS: Place = ("failure_modes", "rows")
_LETTERS = {"unit": 15, "mode": 15, "severity": 14, "detection": 15, "measures": 16}
_TITLES = {"share": "α, %", "chance": "β, %"}


class ModesModel(RecordsModel):
    is_ordered = True
    # A block with its header is matched by unit and mode, not by position.
    table_pasted = Signal()
    # The line that a row has gone to, among the others of its new unit.
    row_moved = Signal(int)

    def __init__(self, document: Document, page: Place) -> None:
        super().__init__(document, ROWS, FailureMode())
        self._page = page
        self._written: FailureMode | None = None
        self.modes: list[ModeRow] = []
        self._labels: dict[str, str] = {}
        self._found: dict[tuple[Any, Any], list[dict[str, Any]]] = {}
        typed = [
            replace(
                each, title=_TITLES.get(each.key, each.title), letters=_LETTERS.get(each.key, 5)
            )
            for each in self.columns
        ]
        hint = _("Computed from the structure: one failure, while all else works.")
        effect = SheetColumn(
            "effect",
            _("Effect"),
            hint,
            lambda _row: "",
            lambda _row: None,
            False,
            False,
            letters=26,
        )
        total = replace(
            effect, key="criticality", title="C", hint=_("Criticality C"), is_number=True, letters=7
        )
        self.columns = [*typed[:2], effect, *typed[2:5], total, *typed[5:]]

    def current_rows(self) -> tuple[Any, ...]:
        study, system = self.document.study, self._page[:2]
        self._labels = unit_labels(study)
        self.modes = mode_rows(study, [value_at(study, system)] if exists(study, system) else [])
        return tuple(each.row for each in self.modes)

    def options(self, key: str) -> dict[Any, str]:
        return self._labels if key == "unit" else super().options(key)

    def text_of(self, key: str, row: Row) -> str:
        if key == "mode" and isinstance(row, FailureMode) and not row.is_blank:
            return mode_name(row)
        return super().text_of(key, row)

    def written(self, row: Any, texts: Mapping[str, str], mark: str | None) -> Any:
        row = super().written(row, texts, mark)
        is_default = folded(row.mode) == folded(_(DEFAULT_MODE))
        self._written = replace(row, mode="") if is_default else row
        return self._written

    def write(
        self, cells: Mapping[tuple[int, int], str], action: str, usual_mark: str | None = None
    ) -> None:
        top = min((line for line, _at in cells), default=0)
        texts = {folded(text) for (line, _at), text in cells.items() if line == top}
        if len(texts) > 1 and texts & in_any_language(self.captions["mode"].label):
            self.table_pasted.emit()
            return
        self._written = None
        super().write(cells, action, usual_mark)
        if len(cells) == 1:
            for line, at in enumerate(self.lines):
                if self.rows[at] is self._written and line != top:
                    self.row_moved.emit(line)

    def show_section(self, section: Section | None, is_stale: bool) -> None:
        self._found, self.is_stale = defaultdict(list), is_stale
        if table := section and section.table("modes"):
            for row in table.rows:
                cells = {each.key: cell for each, cell in zip(table.columns, row, strict=True)}
                self._found[cells["unit"], cells["mode"]].append(cells)

    def computed(self, row: int, key: str) -> str:
        mode = self.modes[row]
        if mode.unit_id is None:
            return _("Not counted: no system has this unit") if key == "effect" else ""
        if key in ("share", "chance"):
            return format_number(mode.share if key == "share" else 1.0, PERCENT, digits=3)
        found = self._found.get((self._labels[mode.unit_id], mode_name(mode.row)))
        if not found:
            return ""
        if key == "criticality":
            return format_number(sum(each[key] for each in found), digits=3)
        if key == "effect":
            return ". ".join(dict.fromkeys(each[key] for each in found))
        return str(found[0][key]) if key == "severity" else ""

    def tip(self, line: int, at: int, /) -> str:
        if line < len(self.lines) and self.columns[at].key == "effect":
            return tooltip(self.computed(self.lines[line], "effect"))
        return super().tip(line, at)

    def notice_at(self, row: int, key: str) -> Notice | None:
        at = self.modes[row].at if 0 <= row < len(self.modes) else None
        return None if at is None else self.notices.get((at, key))

    def insert(self, line: int, count: int) -> None:
        """Further modes of the unit on this line, under it."""
        if not self.rows:
            return
        at = min(self.row_of(line), len(self.rows) - 1)
        unit = self.modes[at].unit_id or self.rows[at].unit
        taken, added = [each.row.mode for each in self.modes if each.unit_id == unit], []
        for _row in range(count):
            taken.append(free_name(_("New mode"), taken))
            added.append(FailureMode(unit, taken[-1]))
        # A copy is no longer the default row, so it is stored, and shares the failures.
        rows = [*self.rows[:at], replace(self.rows[at]), *added, *self.rows[at + 1 :]]
        self._commit(rows, _("Add a mode"))

    def _commit(self, rows: Sequence[Any], action: str) -> None:
        study = self.document.study
        defaults = {id(each.row) for each in self.modes if each.at is None}
        shown = {each.at for each in self.modes}
        kept = [row for at, row in enumerate(study.failure_modes.rows) if at not in shown]
        kept += [row for row in rows if id(row) not in defaults and not row.is_blank]
        counts = Counter(row.unit for row in kept)
        stored = (row for row in kept if row != FailureMode(row.unit) or counts[row.unit] > 1)
        self.document.edit(action, with_value(study, ROWS, tuple(stored)), self._page)
