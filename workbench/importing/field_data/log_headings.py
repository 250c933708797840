"""The headings and words of a failure log, in Ukrainian, Russian and English."""

import re
from collections.abc import Collection

from workbench.common.i18n import N_
from workbench.importing.field_data.time_units import ELAPSED_UNITS
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.questions import Topic
from workbench.importing.tables.units import UnitQuestion

_FAILURE = "fail|fault|відмов|отказ|несправн|неисправн"
_REPLACEMENT = "replac|renew|замін|замен"
_NOT_A_TIME = (
    "repair|restor|down ?time|віднов|восстанов|ремонт|прост[ооії]|між|между|between|interval"
)

TIME_UNIT = UnitQuestion("time-unit", N_("the unit of the operating times"), ELAPSED_UNITS)
DATE_ORDER = Topic(
    "date-order",
    N_("how to read a date such as 01/02/2024"),
    {
        "day-first": N_("Day first: 01/02/2024 is 1 February"),
        "month-first": N_("Month first: 01/02/2024 is 2 January"),
    },
)


def _term(key: str, label: str, *patterns: str, unless: str = "") -> HeadingTerm:
    topic = Topic(f"{key}-column", N_("the column to read this from"), metavar="LETTER")
    return HeadingTerm(key, label, patterns, topic, unless)


def _is_log_header(keys: Collection[str]) -> bool:
    return "time" in keys or "date" in keys


LOG_VOCABULARY = Vocabulary(
    terms=(
        _term("date", N_("Date"), r"\bdate|\bдата", unless=f"{_REPLACEMENT}|{_NOT_A_TIME}"),
        _term(
            "time",
            N_("Operating time"),
            r"operating|наробіт|напрацюв|наработк",
            r"\btime\b|\bчас\b|\bвремя|\bмомент",
            r"\bhours?\b|^[tт]\w?\b",
            unless=_NOT_A_TIME,
        ),
        _term(
            "event", N_("Event"), r"\bevent|подія|событие|^action|^дія|^действие|вид (робіт|работ)"
        ),
        _term("replaced", N_("Replaced"), _REPLACEMENT, unless=r"\bdate|\bдата|\btime|\bчас|врем"),
        _term(
            "count",
            N_("Count"),
            r"^count|quantity|\bqty|кількіст|количеств|\bколво|\bксть|^number of|^failures\b",
            unless="total|cumul|сумар|суммар|накоп|загальн",
        ),
        _term(
            "module",
            N_("Module type"),
            r"\btype\b|\bтип",
            r"module|\bunit\b|модул|\bблок|найменуван|наименован",
            unless=rf"serial|\bno\b|number|номер|зав\.|(type of|тип) ?({_FAILURE})|failure type",
        ),
    ),
    is_enough=_is_log_header,
    no_header=N_(
        "No header of a failure log was found. One column must be headed “Operating time” "
        "or “Date”."
    ),
)


def event_named(text: str) -> str | None:
    """ "failure", "replacement" or "both"; None for other words."""
    words = normalised(text)
    failed, replaced = re.search(_FAILURE, words), re.search(_REPLACEMENT, words)
    if failed and replaced:
        return "both"
    return "failure" if failed or not words else "replacement" if replaced else None


def yes_or_no(text: str) -> bool | None:
    word = normalised(text)
    if word in ("yes", "y", "true", "так", "да", "+"):
        return True
    return False if word in ("no", "n", "false", "ні", "нет") else None
