"""The units in which tests and logs give their times: those of a parts list, and shorter ones."""

import re
from decimal import Decimal

from workbench.common.i18n import N_
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.units import ONE, TIME_UNITS, Units, time_unit

ELAPSED_UNITS: Units = {
    **TIME_UNITS,
    "hundred-hours": (Decimal(100), N_("Hundreds of hours")),
    "days": (Decimal(24), N_("Days of 24 hours")),
    "minutes": (ONE / 60, N_("Minutes")),
}
_SHORT = {
    "days": re.compile(r"\b(?:days|д[іо]б(?:и|ах)?|дн(?:і|и|ів|ей|ях)|сут(?:ки|ок|ках)?)\b"),
    # "Min" also stands for "minimum".
    "minutes": re.compile(
        r"\b(?:minutes|хв|хвилин\w*|минут\w*)\b|(?:(?<=[,(\[])|(?<=, ))(?:mins?|мин)(?=\W*$)"
    ),
}
# A working day has no set length, and a calendar day need not be a day of operation.
_NOT_ELAPSED = re.compile(r"work|business|calendar|робоч|рабоч|календар|/|\bper\b")


def elapsed_unit(heading: str) -> Decimal | None:
    """In hours. None if the heading states no unit, or two."""
    text = normalised(heading)
    for key, word in _SHORT.items():
        if word.search(text):
            if _NOT_ELAPSED.search(text) or time_unit(word.sub(" ", text)):
                return None
            multiple = time_unit(word.sub(" h ", text))
            return multiple and multiple * ELAPSED_UNITS[key][0]
    return time_unit(text)
