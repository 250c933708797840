"""Times typed with a unit, in English, Ukrainian or Russian."""

import re
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.numerals import parse_number

HOURS_IN_YEAR = 8760.0


class Clock(Enum):
    """The value is the untranslated unit of a field on this clock, short enough for a form."""

    OPERATING = N_("op. h")
    CALENDAR = N_("cal. h")

    @property
    def in_full(self) -> str:
        return N_("operating h") if self is Clock.OPERATING else N_("calendar h")


class _Unit(NamedTuple):
    """`parts` of them make a year of the field's clock, or else an hour."""

    name: str
    parts: int
    of_year: bool
    spellings: str


_UNITS = (
    _Unit(N_("in minutes"), 60, False, "min mins minutes? хв хвилин[аиу]? мин минут[аыу]?"),
    # «год» is a year in Russian, but it is this program's own Ukrainian symbol of the hour.
    _Unit(N_("in hours"), 1, False, "h hrs? hours? год годин[аиу]? ч час(а|ов)?"),
    _Unit(N_("in days"), 365, True, "d days? д дн день дн(і|ів|я|ей) доб[аиу] діб сут сут(ки|ок)"),
    _Unit(N_("in months"), 12, True, "mos? months? міс місяц(ь|і|я|ів) мес месяц(а|ев)?"),
    _Unit(N_("in years"), 1, True, "y yrs? years? р рік рок(и|у|ів) года лет"),
)
# Hours or years, and minutes or months.
_AMBIGUOUS = ("г", "m", "м")
_WITH_WORD = re.compile(r"(?P<number>.*[\d⁰¹²³⁴⁵⁶⁷⁸⁹.,])\s*(?P<word>[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹_]+)\.?")


class Duration(NamedTuple):
    amount: Decimal
    unit: _Unit

    def hours(self, hours_a_year: float) -> float:
        whole = Decimal(repr(hours_a_year)) if self.unit.of_year else 1
        return float(self.amount * whole / self.unit.parts)


def parse_duration(text: str, mark: str | None = None) -> Duration | None:
    """None if the text is not a number followed by a word."""
    found = _WITH_WORD.fullmatch(text.strip())
    if not found:
        return None
    word = found["word"].casefold()
    for unit in _UNITS:
        if re.fullmatch(unit.spellings.replace(" ", "|"), word):
            return Duration(parse_number(found["number"], mark), unit)
    if word in _AMBIGUOUS:
        message = _("“{unit}” can mean two units of time. Write it in full.")
    elif len(word) == 1 and text.strip() == found["number"] + found["word"]:
        return None  # as in 12o, a slip of the finger is likelier than a unit
    else:
        message = _("“{unit}” is not a unit of time. Use minutes, hours, days, months or years.")
    raise InputError(message.format(unit=found["word"]))
