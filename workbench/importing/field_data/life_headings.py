"""The headings and the words of a table of lives, in English, Ukrainian and Russian."""

import re

from workbench.common.i18n import N_
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.questions import Topic

_FAILURE = r"fail|відмов|отказ|\bdea(?:d|th)|\bdied|broke|cracked"
_SUSPENSION = (
    r"\bcens|rightcens|susp|surviv|unfailed|nonfail|not failed|no fail|(?:un|not )cracked"
    r"|withdr|remov|running"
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
_INTERVAL = r"^(?:intervals?|range|[іи]нтервал[иы]?|діапазон|диапазон)(?:$|[,(]| \()|^x$"
_CENSORING = r"\bcens|rightcens|suspen|unfailed|цензур|призупин|приостан|без (?:відмов|отказ)"
_LEFT = r"left ?cens|зліва|слева"
_TRUNCATION = r"trunc|усіч|усеч|^t[lr]$"
_RIGHT = r"right|справа|^tr$"
_LOWER, _UPPER = (
    r"^(?:x?l|lb|lo|(?:t|time) ?1)(?:$|,| ?\()",
    r"^(?:u|x?r|ub|hi|(?:t|time) ?2)(?:$|,| ?\()",
)
_INITIAL = r"initial|початков|начальн"
_EXIT = r"\b(?:stop|exit)\b|^tstop"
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
FAILURE, TRUNCATION, RIGHT = re.compile(_FAILURE), re.compile(_TRUNCATION), re.compile(_RIGHT)
BOUND_SYMBOL, BARE_ENTRY = re.compile(_LOWER), re.compile(r"^entry$")
INITIAL, FINAL, EXIT = re.compile(_INITIAL), re.compile("final|кінцев|конечн"), re.compile(_EXIT)
INSPECTION = re.compile(r"inspect|examin|огляд|перевір|осмотр|провер|контрол")
IN_MULTIPLES = re.compile(
    r"(?:^|\b(?:in|[ву]) |[(,:] ?)(?:hundreds|thousands|сот|тис|тыс)\w*\.? (?:of )?\w+"
)
AT_RISK = re.compile(r"at risk|під ризиком|на початок|на начало")
MODE = re.compile(
    r"\bmodes?\b|cause|reason|mechanism|причин|\bвид\b|характер"
    rf"|(?:{_FAILURE})\w* (?:type|code)|(?:type of|тип) (?:{_FAILURE})"
)
# What describes an item or its test, and is no part of its life.
CIRCUMSTANCE = re.compile(
    r"temp|°|volt|stress|\bload|humid|pressure|current|power|speed|\blot\b|batch|group|site|model"
    r"|\b(?:sex|rank|order|index|no|sn|s/n|pn|kv|mpa|year)\b|^(?:#|unit|item|sample|specimen|obs)$"
    r"|unnamed|темпер|напруг|напряж|навантаж|нагруз|волог|влажн|парті|парти|груп|модел|зразок|образец"
)
# In a column of failure modes, where "Suspension" or "C" may be a mode.
SURELY_SUSPENDED = re.compile(
    r"^(?:right ?)?cens|^suspended|^susp\.?$|^surviv|^unfailed|^(?:no|not|non) ?fail|^(?:still )?"
    r"(?:running|working)$|^цензур|^призупин|^приостан"
    r"|^(?:справн|исправ)\w+$|^(?:не|без) (?:відмов|отказ)"
)
STATES = ("failed", "suspended", "status", "left")


def _term(key: str, label: str, patterns: tuple[str, ...], unless: str = "") -> HeadingTerm:
    topic = Topic(f"{key}-column", label, metavar="LETTER")
    return HeadingTerm(key, label, patterns, topic, unless)


VOCABULARY = Vocabulary(
    (
        _term(
            "entry",
            N_("Entry age"),
            (
                rf"\bentry|\benter(?:ed)?\b|{_TRUNCATION}|(?:{_INITIAL})\w* (?:{_TIME}|{_UNIT})"
                r"|(?:start|початок|початку|начало|начале) (?:of )?(?:observ|study|спостер|наблюд)",
            ),
            rf"{_STATUS}|{_RIGHT}|{_NUMBER}|type|\bno\b|#|truncated\??$|at risk",
        ),
        _term("left", N_("Failed earlier"), (_LEFT,), f"{_TIME}|{_UNIT}|{_TRUNCATION}|="),
        _term(
            "suspension-time",
            N_("Time to suspension"),
            (rf"^(?=.*(?:{_CENSORING}))(?=.*(?:{_TIME}|{_UNIT}|{_SYMBOL}))",),
            rf"(?<!un)(?<!без )(?:{_FAILURE})|event|uncens|нецензур|{_STATUS}|{_NUMBER}|{_LEFT}",
        ),
        _term(
            "inspected",
            N_("Items inspected"),
            (
                r"inspected|examined|tested|on test|at risk|sample size|^total(?: units| items)?$"
                r"|перевірен|оглянут|випробуван[оиі]|проверен|осмотрен|испытан[оы]|під ризиком"
                r"|^(?:[ву]сього|всего)$",
            ),
            rf"{_TIME}|{_UNIT}|{_SYMBOL}|{_FAILURE}|\blast\b|\bby\b",
        ),
        _term(
            "from",
            N_("Start of the interval"),
            (
                r"\b(?:from|start|begin|lower|left|від|от|початок|начало|нижня|нижняя)\b"
                r"|last (?:seen|good|inspect)|востаннє|^tstart",
                _LOWER,
            ),
            f"cens|цензур|{_FROM_NEW}|{_TRUNCATION}",
        ),
        _term(
            "to",
            N_("End of the interval"),
            (rf"\b(?:to|end|until|upper|right|до|кінець|конец|верхня|верхняя)\b|{_EXIT}", _UPPER),
            f"{_TO_AN_EVENT}|{_TRUNCATION}",
        ),
        _term(
            "time",
            N_("Operating time"),
            (f"{_TIME}|{_UNIT}", _SYMBOL, _INTERVAL),
            f"{_STATUS}|{_TRUNCATION}",
        ),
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
            f"{_NUMBER}|{_TRUNCATION}",
        ),
        _term("count", N_("Count"), (_NUMBER, r"^(?:n|weights?|units|items|шт\.?|частота)$")),
    ),
    lambda keys: (
        "time" in keys
        or "suspension-time" in keys
        or ("to" in keys and len(keys) > 1)
        or {"failed", "suspended"} == set(keys)
    ),
    N_(
        "No table of lives was found. It needs a heading such as “Time, h”, or the two headings "
        "“From, h” and “To, h”."
    ),
    ignored=(
        r"\bdate|\bдат[аи]\b|serial|\bid\b|^№|\bномер"
        r"|(?:unit|item|part|sample|test|row) (?:number|no\b)"
        r"|\bmode\b|cause|причин|\bвид\b|\brate\b|[іи]нтенсивн|cumul|накопич|накопл"
        r"|comment|\bnotes?\b|приміт|примеч|repair|відновлен|восстановлен"
    ),
)

_YES = re.compile(r"1(?:[.,]0*)?|y|yes|t|true|так|да|істина|истина")
_NO = re.compile(r"0(?:[.,]0*)?|n|no|false|ні|нет|хибність|ложь")
_OPEN = re.compile(r"[-+]?(?:inf|infinity|∞)|nan?|#?n/a|null|none|н/д|[·.]|-1(?:[.,]0*)?")
_NOTHING = re.compile(r"-*|none|n/?a|нема[є]?|нет")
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


def is_open(text: str) -> bool:
    """Whether the cell is how some tool writes the missing end of an interval."""
    return bool(_OPEN.fullmatch(normalised(text)))


def is_nothing(text: str) -> bool:
    return bool(_NOTHING.fullmatch(normalised(text)))


def code(text: str) -> str | None:
    """A whole number in its plain spelling."""
    found = re.fullmatch(r"\+?(-?\d+)(?:[.,]0*)?", normalised(text))
    return found[1] if found else None


def tells_state(text: str) -> bool:
    return says_yes(text) is not None or bool(state_named(text)) or code(text) in ("-1", "2")


def says_yes(text: str) -> bool | None:
    word = normalised(text)
    return True if _YES.fullmatch(word) else False if _NO.fullmatch(word) else None


def state_named(text: str) -> str | None:
    """One of "failed", "suspended", "left" and "interval", whatever the column's heading."""
    word = normalised(text).strip(".")
    return next((state for state, pattern in _MEANINGS if pattern.search(word)), None)
