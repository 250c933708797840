"""What every kind of file is turned into: sheets of cells that know their addresses."""

from dataclasses import dataclass, field, replace
from enum import IntEnum, auto
from typing import NamedTuple

from workbench.common.errors import InputError
from workbench.common.i18n import _

MOST_ROWS = 200_000
MOST_CELLS = 2_000_000
MOST_LETTERS = 50_000_000
# In a table that runs over several sheets, the rows of each further sheet are numbered this higher.
ROWS_PER_SHEET = 1 << 32


class Kind(IntEnum):
    TEXT = auto()  # as typed: may spell a number with either decimal mark
    NUMBER = auto()  # stored as a number: spelt with a point, and with % if it is shown so
    DATE = auto()
    ERROR = auto()
    UNCOMPUTED = auto()
    MERGED = auto()  # covered by the cell above, whose text it carries
    STRUCK = auto()  # struck out as a whole
    PARAGRAPH = auto()  # of a document, above or below its table


class Cell(NamedTuple):
    text: str
    kind: Kind = Kind.TEXT
    struck: str = ""  # the characters that were struck out, which the text is without
    indent: int = 0  # in spaces


EMPTY = Cell("")


def indented(cell: Cell | None, steps: int) -> Cell | None:
    """With the indent of its style. One step is as wide as three spaces."""
    if not steps or cell is None or cell.kind is not Kind.TEXT:
        return cell
    return cell._replace(indent=cell.indent + 3 * steps)


class SheetRow(NamedTuple):
    """The filled cells of one row, by column from 0. Rows count from 1, as in a spreadsheet."""

    number: int
    cells: dict[int, Cell]
    width: int = 0  # in delimited text, the number of fields, filled or not
    hidden: bool = False

    @property
    def is_paragraph(self) -> bool:
        return self.cells.get(0, EMPTY).kind is Kind.PARAGRAPH

    def text(self, column: int | None) -> str:
        return "" if column is None else self.cells.get(column, EMPTY).text


@dataclass(frozen=True, slots=True)
class Origin:
    """A file, and the sheet in it if it is a workbook."""

    file: str
    sheet: str = ""
    further_sheets: tuple[str, ...] = field(default=(), compare=False)
    is_document: bool = field(default=False, compare=False)  # its sheets are its tables

    def __str__(self) -> str:
        if not self.sheet:
            return self.file
        if self.is_document:
            return _("{file}, table {number}").format(file=self.file, number=self.sheet)
        return _("{file}, sheet “{sheet}”").format(file=self.file, sheet=self.sheet)

    def of_row(self, row: int) -> "Origin":
        page = row // ROWS_PER_SHEET if self.further_sheets else 0
        return (
            replace(self, sheet=self.further_sheets[page - 1], further_sheets=()) if page else self
        )

    def row(self, row: int) -> str:
        """Row 0 stands for the header of a table that has none."""
        if not row:
            return str(self)
        return _("{source}, row {row}").format(source=self.of_row(row), row=row % ROWS_PER_SHEET)

    def cell(self, row: int, column: int) -> str:
        if not row:
            text = _("{source}, column {letters}")
            return text.format(source=self, letters=column_letters(column))
        return _("{source}, cell {cell}").format(source=self.of_row(row), cell=address(row, column))


@dataclass(frozen=True, slots=True)
class Sheet:
    origin: Origin
    rows: tuple[SheetRow, ...]  # empty rows are left out
    separator: str = ""
    guessed_encoding: str = ""  # set when the bytes did not prove their encoding
    may_be_rounded: bool = False  # set when a paste from Excel gave only the displayed numbers
    hidden: bool = False
    warnings: tuple[str, ...] = ()  # given if the table is read from this sheet


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row % ROWS_PER_SHEET}"


def located(where: object, cause: object) -> str:
    """A message with its place in front."""
    return _("{where}: {cause}").format(where=where, cause=cause)


class SizeCounter:
    """Counts what a file holds, and refuses it as soon as that is past a limit."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._rows = self._cells = self._letters = 0

    def add_row(self, cells: dict[int, Cell], times: int = 1) -> None:
        letters = sum([len(cell.text) for cell in cells.values()])
        self.add(times, times * len(cells), times * letters)

    def add(self, rows: int = 0, cells: int = 0, letters: int = 0) -> None:
        self._rows += rows
        self._cells += cells
        self._letters += letters
        if self._rows > MOST_ROWS:
            cause = _("There are more than {limit} rows. Copy the table into a file of its own.")
            raise InputError(located(self._file, cause.format(limit=MOST_ROWS)))
        if self._cells > MOST_CELLS:
            cause = _("There are more than {limit} cells. Copy the table into a file of its own.")
            raise InputError(located(self._file, cause.format(limit=MOST_CELLS)))
        if self._letters > MOST_LETTERS:
            cause = _("The cells hold more than {limit} characters in all.")
            raise InputError(located(self._file, cause.format(limit=MOST_LETTERS)))
