"""The rows that are not entries of a table, and what each was."""

from dataclasses import dataclass
from enum import StrEnum

from workbench.common.i18n import N_, _
from workbench.importing.formats.cells import ROWS_PER_SHEET, located


class Skip(StrEnum):
    TITLE = N_("Above the header")
    EMPTY = N_("Empty")
    COLUMN_NUMBERS = N_("Column numbers")
    HEADER = N_("Repeated header")
    TOTAL = N_("Total")
    REMARK = N_("Text with no figures")
    FRAME = N_("Frame or title block of the form")
    GROUP = N_("Group heading")
    NOT_FITTED = N_("Not fitted")
    PARAGRAPH = N_("Text outside the table")
    STRUCK = N_("Struck out")
    PARTLY_FITTED = N_("Not fitted; the rest of the row is counted")
    GATE = N_("Gate of a package that is counted above")
    IN_ASSEMBLY = N_("Covered by the rate of its assembly")
    SECTION = N_("Section heading")
    DOCUMENT = N_("Document")
    SUMMARY = N_("Summary under the list")
    FENCE = N_("End of a Markdown block")
    LISTED_TWICE = N_("Listed twice")
    RUN_ON = N_("Joined to the entry that it is a line of")


@dataclass(frozen=True, slots=True)
class Skipped:
    """A row that was left out. A run of empty rows is one entry."""

    row: int
    reason: Skip
    text: str = ""
    last_row: int | None = None
    sheet: str = ""  # set if the table runs over several

    def __str__(self) -> str:
        if self.last_row:
            message = _("Rows {row}–{last}: {reason}")
        else:
            message = _("Row {row}: {reason} ({text})") if self.text else _("Row {row}: {reason}")
        row, last = (number % ROWS_PER_SHEET for number in (self.row, self.last_row or 0))
        text = message.format(row=row, last=last, reason=_(self.reason.value), text=self.text)
        return located(self.sheet, text) if self.sheet else text
