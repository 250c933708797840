"""What every kind of file is turned into: sheets of cells that know their addresses."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from workbench.errors import InputError
from workbench.i18n import _

MOST_CELLS = 2_000_000


class Kind(IntEnum):
    TEXT = auto()  # as typed: may spell a number with either decimal mark
    NUMBER = auto()  # stored as a number: spelt with a point, and with % if it is shown so
    DATE = auto()
    ERROR = auto()
    UNCOMPUTED = auto()
    MERGED = auto()  # covered by the cell above, whose text it carries


class Cell(NamedTuple):
    text: str
    kind: Kind = Kind.TEXT


EMPTY = Cell("")


class Row(NamedTuple):
    """The filled cells of one row, by column from 0. Rows count from 1, as in a spreadsheet."""

    number: int
    cells: dict[int, Cell]
    width: int = 0  # in delimited text, the number of fields, filled or not
    hidden: bool = False

    def text(self, column: int | None) -> str:
        return "" if column is None else self.cells.get(column, EMPTY).text


@dataclass(frozen=True, slots=True)
class Origin:
    """A file, and the sheet in it if it is a workbook."""

    file: str
    sheet: str = ""

    def __str__(self) -> str:
        if not self.sheet:
            return self.file
        return _("{file}, sheet “{sheet}”").format(file=self.file, sheet=self.sheet)

    def row(self, row: int) -> str:
        return _("{source}, row {row}").format(source=self, row=row)

    def cell(self, row: int, column: int) -> str:
        return _("{source}, cell {cell}").format(source=self, cell=address(row, column))


@dataclass(frozen=True, slots=True)
class Sheet:
    origin: Origin
    rows: tuple[Row, ...]  # empty rows are left out
    separator: str = ""
    guessed_encoding: str = ""  # set when the bytes did not prove their encoding


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def located(where: object, cause: object) -> str:
    """A message with its place in front."""
    return _("{where}: {cause}").format(where=where, cause=cause)


def refuse_if_too_many(cells: int, file: str) -> None:
    if cells > MOST_CELLS:
        cause = _("There are more than {limit} cells. Copy the table into a file of its own.")
        raise InputError(located(file, cause.format(limit=MOST_CELLS)))
