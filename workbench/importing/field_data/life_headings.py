"""The headings and the words of a table of lives, in English, Ukrainian and Russian."""

import re

from workbench.common.i18n import N_
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.questions import Topic

_FAILURE = r"fail|відмов|отказ|\bdea(?:d|th)|\bdied|broke"
_SUSPENSION = (
    r"\bcens|rightcens|susp|surviv|unfailed|nonfail|not failed|no fail|withdr|remov|running"
    r"|working|alive|runout|цензур|призупин|приостан|\bзнят|\bснят|\bсправн|\bисправ"
    r"|працездат|работоспос|працює|работает|\b(?:не|без) ?(?:відмов|отказ)"
)
_TIME = (
    r"time|\blife|\blives|\bage\b|duration|\b[tm]t[bt]?f\b|напрацюв|наробіт|наработк|\bчас\b"
    r"|\bвремя|ресурс|довговічн|долговечн|тривалі|длительн|\bвік\b|возраст|\bсрок|\bстрок\b"
)
_UNIT = (
    r"hours?\b|\bk?hrs?\b|\byears?\b|\bdays?\b|\bweeks?\b|\bmonths?\b|minutes|seconds|cycles"
    r"|\brev|\bmile|\bkm\b|kilomet|distance|\bгод|\bчас(?:ы|ов)\b|\bроки|\bроків|\bлет\b|\bцикл"
    r"|\bоберт|\bоборот|\bдн(?:і|и|ів|ей)\b|\bдіб\b|\bсут|\bмісяц|\bмесяц|\bкм\b|пробі?е?г"
)
_SYMBOL = r"^[tт]i?\b|\bk?h\b|\bч\b"
_NUMBER = (
    r"\bcounts?\b|quantit|\bqty|freq|\bnumber\b|\bnum\b|кількіст|кільк\b|\bксть|количеств"
    r"|\bколво|\bчисло"
)
_STATUS = r"status|\bstate\b|статус|\bстан\b|состояни|ознака|признак|indicator|\bflag"
_TO_AN_EVENT = rf"\b(?:to|until|до) (?:\w+ )?(?:{_FAILURE}|event)|cens|цензур"
_FROM_NEW = r"(?:from|від|от) (?:new|start|початку|начала)"
# A heading that can only mean how many, or that may.
COUNTS = re.compile(rf"{_NUMBER}|^(?:n|no\.?|#) |\bшт\b|\bpcs\b")
PLURAL = re.compile(r"failures|deaths|suspensions|survivors|\bвідмов\b|відмовило|отказ(?:ы|ов|ало)")


def _term(key: str, label: str, patterns: tuple[str, ...], unless: str = "") -> HeadingTerm:
    topic = Topic(f"{key}-column", label, metavar="LETTER")
    return HeadingTerm(key, label, patterns, topic, unless)


VOCABULARY = Vocabulary(
    (
        _term(
            "from",
            N_("Start of the interval"),
            (
                r"\b(?:from|start|begin|lower|left|від|от|початок|начало|нижня|нижняя)\b"
                r"|last (?:seen|good|inspect)",
            ),
            f"cens|цензур|{_FROM_NEW}",
        ),
        _term(
            "to",
            N_("End of the interval"),
            (r"\b(?:to|end|until|upper|right|до|кінець|конец|верхня|верхняя)\b",),
            _TO_AN_EVENT,
        ),
        _term("time", N_("Operating time"), (f"{_TIME}|{_UNIT}", _SYMBOL), _STATUS),
        _term("suspended", N_("Suspended"), (_SUSPENSION,), rf"^(?:{_FAILURE})|uncens|нецензур"),
        _term("failed", N_("Failed"), (f"{_FAILURE}|uncens|нецензур",), _STATUS),
        _term(
            "status",
            N_("State"),
            (
                _STATUS,
                r"event|observed|outcome|result|поді[яї]|событи|результат|^delta$|^δ$|^f ?/ ?s$",
                r"^(?:type|category|тип)$",
            ),
            _NUMBER,
        ),
        _term("count", N_("Count"), (_NUMBER, r"^(?:n|weights?|units|items|шт\.?|частота)$")),
    ),
    lambda keys: "time" in keys or ("to" in keys and len(keys) > 1),
    N_(
        "No table of lives was found. It needs a heading such as “Time, h”, or the two headings "
        "“From, h” and “To, h”."
    ),
    ignored=(
        r"\bdate|\bдат[аи]\b|serial|\bid\b|^№|\bномер"
        r"|(?:unit|item|part|sample|test|row) (?:number|no\b)"
        r"|\bmode\b|cause|причин|\bвид\b|\brate\b|[іи]нтенсивн|at risk|cumul|накопич|накопл"
        r"|comment|\bnotes?\b|приміт|примеч|repair|відновлен|восстановлен"
    ),
)

_YES = re.compile(r"1(?:[.,]0*)?|y|yes|t|true|так|да|істина|истина")
_NO = re.compile(r"0(?:[.,]0*)?|n|no|false|ні|нет|хибність|ложь")
_MEANINGS = (
    ("left", re.compile(r"^(?:l$|left)|зліва|слева")),
    ("interval", re.compile(r"^(?:i$|interval)|[іи]нтервал")),
    ("failed", re.compile(r"^(?:uncens|not cens|нецензур|неработ|непрацезд|не прац|not work)")),
    ("suspended", re.compile(rf"{_SUSPENSION}|not fail|n't fail|^(?:s|c|r|right|ok|passed)$")),
    ("failed", re.compile(rf"{_FAILURE}|^(?:f|exact|event|несправ\w*|неисправ\w*)$")),
)


def legend(heading: str) -> dict[str, str]:
    """The states that a heading gives to digits, as in “Status (1 = failed, 0 = censored)”."""
    text = normalised(heading)
    forms = (
        r"(?P<digit>\d) ?[-=:] ?(?P<word>[^\W\d][^\d,;/()]*)",
        r"(?P<word>[^\W\d][^\d,;/()=]*)[(=] ?(?P<digit>\d)",
    )
    readings = [
        {
            found["digit"]: state
            for found in re.finditer(form, text)
            if (state := state_named(found["word"]))
        }
        for form in forms
    ]
    named = max(readings, key=len)
    if len(named) == 1 and (digit := next(iter(named))) in "01":
        named[str(1 - int(digit))] = "suspended" if named[digit] == "failed" else "failed"
    return named


def says_yes(text: str) -> bool | None:
    word = normalised(text)
    return True if _YES.fullmatch(word) else False if _NO.fullmatch(word) else None


def state_named(text: str) -> str | None:
    """One of "failed", "suspended", "left" and "interval", whatever the column's heading."""
    word = normalised(text).strip(".")
    return next((state for state, pattern in _MEANINGS if pattern.search(word)), None)
