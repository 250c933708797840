"""Dates as people write them. The day comes before the month, unless the year comes first."""

import re
from datetime import datetime

from workbench.common.errors import InputError
from workbench.common.i18n import _

_DATE = re.compile(
    r"(?P<a>\d{1,4})(?P<mark>[-./])(?P<b>\d{1,2})(?P=mark)(?P<c>\d{1,4})(?:\s*(?:р|г)\.?)?"
    r"(?:[\sT,]+(?P<hour>\d{1,2}):(?P<minute>\d{2})(?::(?P<second>\d{2})(?:\.\d+)?)?"
    r"\s*(?P<half>[ap]m)?)?",
    re.IGNORECASE,
)
_FIRST_YEAR_OF_LAST_CENTURY = 70


def proven_order(text: str) -> bool | None:
    """Whether a date like 13/02/2024 has its day first; None if it could be read either way."""
    found = _DATE.fullmatch(text.strip())
    if not found or len(found["a"]) == 4:
        return None
    first, second = int(found["a"]), int(found["b"])
    return True if first > 12 else False if second > 12 else None


def is_ambiguous(text: str) -> bool:
    """Only dates with dots are day-first everywhere."""
    found = _DATE.fullmatch(text.strip())
    if not found or len(found["a"]) == 4 or found["mark"] == ".":
        return False
    return proven_order(text) is None and int(found["a"]) != int(found["b"])


def parse_date(text: str, day_first: bool | None = None) -> datetime:
    found = _DATE.fullmatch(text.strip())
    refusal = _("“{text}” is not a date. Write it as 2024-03-25 or 25.03.2024.")
    if not found or (len(found["a"]) != 4 and len(found["c"]) not in (2, 4)):
        raise InputError(refusal.format(text=text))
    if day_first is None and is_ambiguous(text):
        message = _("“{text}” can be read in two ways. Write it as 2024-03-25 or 25.03.2024.")
        raise InputError(message.format(text=text))
    day, month, year = (int(found[name]) for name in "abc")
    if len(found["a"]) == 4:
        day, year = year, day
    elif found["mark"] != "." and (proven_order(text) if day_first is None else day_first) is False:
        day, month = month, day
    if year < 100:
        year += 1900 if year >= _FIRST_YEAR_OF_LAST_CENTURY else 2000
    hour, minute, second = (int(found[name] or 0) for name in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + (12 if found["half"].lower() == "pm" else 0)
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        raise InputError(refusal.format(text=text)) from None


def iso_date(moment: datetime) -> str:
    return moment.isoformat(" ").removesuffix(":00").removesuffix(" 00:00")
