"""A table that was found: its sheet, its header, and which column holds what."""

from dataclasses import dataclass
from typing import NamedTuple

from workbench.common.notices import Notice
from workbench.importing.formats.cells import (
    Origin,
    Sheet,
    SheetRow,
)
from workbench.importing.tables.headings import Vocabulary
from workbench.importing.tables.questions import Guesses

NO_COLUMN = "none"  # the answer that keeps a field from being read


class Header(NamedTuple):
    rows: tuple[SheetRow, ...]
    headings: dict[int, str]
    candidates: dict[str, list[int]]


@dataclass(frozen=True)
class SheetTable:
    sheet: Sheet
    vocabulary: Vocabulary
    header: Header
    columns: dict[str, int]
    notices: tuple[Notice, ...] = ()  # what was assumed in finding the table

    @property
    def origin(self) -> Origin:
        return self.sheet.origin

    def heading(self, key: str) -> str:
        return self.header.headings.get(self.columns[key], "")

    def heading_cell(self, key: str) -> str:
        return self.origin.cell(self.header.rows[0].number, self.columns[key])


class TableGuesses(Guesses):
    """Guesses that also keep the table that the reader found."""

    table: SheetTable | None = None
    is_understood = False  # whether the headings alone make it a table of this kind
