"""What the workbook formats share: numbers shown by a format, and merged blocks."""

import re
from bisect import bisect_right
from datetime import datetime, timedelta
from decimal import Decimal
from enum import IntEnum, auto

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.formats.cells import Cell, Kind, SheetRow, SizeCounter, located

BUILT_IN_FORMATS = {9: "0%", 10: "0%", 46: "[h]:mm:ss"} | dict.fromkeys(
    (*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)), "d"
)
DAYS_FROM_1900_TO_1904 = 1462
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_LONGEST_FORMAT = 255


class NumberFormat(IntEnum):
    PLAIN = auto()
    PERCENT = auto()  # 0.44 shown as 44%
    PERCENT_SIGN = auto()  # 44 shown as 44%
    DATE = auto()
    HOURS = auto()  # 50 days shown as 1200 or 1200:00
    MINUTES = auto()
    SECONDS = auto()


ELAPSED = {"h": NumberFormat.HOURS, "m": NumberFormat.MINUTES, "s": NumberFormat.SECONDS}
IN_A_DAY = {NumberFormat.HOURS: 24, NumberFormat.MINUTES: 1440, NumberFormat.SECONDS: 86400}


def shown_by(code: str) -> NumberFormat:
    for literal in _LITERALS.findall(code[:_LONGEST_FORMAT].lower()):
        if elapsed := re.fullmatch(r"\[([hms])\1*\]", literal):
            return ELAPSED[elapsed[1]]
    bare = _LITERALS.sub("", code[:_LONGEST_FORMAT]).lower().replace("general", "")
    if "%" in bare:
        return NumberFormat.PERCENT
    if "%" in code.replace("_%", ""):
        return NumberFormat.PERCENT_SIGN
    return NumberFormat.DATE if re.search("[dmyhs]", bare) else NumberFormat.PLAIN


@plain_cache(4096)
def number_cell(value: float, shown: NumberFormat, epoch: int = 0) -> Cell:
    """`epoch` is the day from which the workbook counts its dates."""
    # Excel shows 15 digits; those after them are the noise of binary arithmetic.
    text = f"{value:.15g}"
    if shown is NumberFormat.PERCENT:
        text = f"{Decimal(text).scaleb(2):f}%"
    elif shown is NumberFormat.PERCENT_SIGN:
        text += "%"
    elif shown in IN_A_DAY:
        # The days were rounded to 15 digits, which the product would show.
        text = f"{value * IN_A_DAY[shown]:.13g}"
    elif shown is NumberFormat.DATE:
        if 0 <= value < 2e6:
            moment = datetime(1899, 12, 30) + timedelta(epoch, round(value * 86400))
            text = moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")
        return Cell(text, Kind.DATE)
    return Cell(text, Kind.NUMBER)


def mark_merged(
    rows: list[SheetRow], column: int, top: int, bottom: int, tally: SizeCounter
) -> None:
    """Fill the cells under the top of a merged block, so that they do not pass for empty."""
    start, end = (bisect_right(rows, edge, key=lambda row: row.number) for edge in (top, bottom))
    if start and rows[start - 1].number == top and (text := rows[start - 1].text(column)):
        covered = rows[start:end]
        tally.add(cells=len(covered), letters=len(covered) * len(text))
        is_struck = rows[start - 1].cells[column].kind is Kind.STRUCK
        for row in covered:
            row.cells[column] = Cell(text, Kind.STRUCK if is_struck else Kind.MERGED)


def damaged(file: str) -> InputError:
    cause = _("The workbook is damaged or incomplete. Open it in Excel and save it again.")
    return InputError(located(file, cause))


def protected(file: str) -> InputError:
    return InputError(located(file, _("The workbook has a password. Save a copy without one.")))


def unknown_kind(file: str) -> InputError:
    cause = _("This kind of file cannot be read. Save the table as .xlsx or .csv.")
    return InputError(located(file, cause))
