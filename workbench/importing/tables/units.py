"""The unit that a heading states. Each reader gives None rather than a guess."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from workbench.common.caches import computed_once
from workbench.common.i18n import N_
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.questions import Answers, Topic

HOURS_IN_A_YEAR = Decimal(8760)
ONE = Decimal(1)
PERCENT = Decimal("0.01")

Units = Mapping[str, tuple[Decimal, str]]
"""By an answer's value: what one of the unit is in hours, per hour or as a fraction; its label."""

RATE_UNITS: Units = {
    "per-hour": (ONE, N_("Failures per hour (1/h)")),
    "per-million-hours": (Decimal("1e-6"), N_("Failures per million hours (10⁻⁶/h)")),
    "fit": (Decimal("1e-9"), N_("FIT (10⁻⁹/h)")),
    "percent-per-1000-hours": (Decimal("1e-5"), N_("Percent per thousand hours")),
}
TIME_UNITS: Units = {
    "hours": (ONE, N_("Hours")),
    "thousand-hours": (Decimal(1000), N_("Thousands of hours")),
    "years": (HOURS_IN_A_YEAR, N_("Years")),
}
SHARE_UNITS: Units = {
    "percent": (PERCENT, N_("Percent, from 0 to 100")),
    "fraction": (ONE, N_("A fraction, from 0 to 1")),
}


@dataclass(frozen=True)
class UnitQuestion:
    key: str
    help: str
    units: Units

    @computed_once
    def topic(self) -> Topic:
        return Topic(self.key, self.help, {key: unit[1] for key, unit in self.units.items()})

    def guessed(self, answers: Answers, scale: Decimal | None) -> None:
        named = (key for key, (size, _label) in self.units.items() if size == scale)
        self.topic.guessed(answers, next(named, None))


_START, _END = r"(?<![^\W\d])", r"(?![^\W\d])"
_HOUR = re.compile(rf"{_START}(?:h|hrs?|hours?|год|годин\w*|ч|час|час[аы]|часов|часах){_END}")
# The Ukrainian for "time" is the Russian for "hour".
_TIME = re.compile(r"^час\b|(?<=ий )час\b|\bчас(?= [^\W\d])")
_YEAR = re.compile(rf"{_START}(?:yrs?|years?|рік|рок(?:и|ів|ах)|лет|год(?:ы|а|ах)){_END}")
_OTHER_TIME = re.compile(rf"{_START}(?:cycl|цикл|day|дн[іея]|діб|доб|сут|month|міс|мес|km|км)")
_RUSSIAN = re.compile("интенсивност|отказ|наработк|процентн[ыо][йг]|минимальн|срок")
_MULTIPLES = (
    (re.compile(rf"{_START}(?:tens?|десят(?:к[иіао]\w*|ь)){_END}"), 1),
    (re.compile(rf"{_START}(?:hundreds?|сот(?:н[іияю]\w*|ень?)?){_END}"), 2),
    (re.compile(rf"{_START}(?:thousands?|kilo|тис(?:яч\w*)?|тыс(?:яч\w*)?|k){_END}"), 3),
    (re.compile(rf"{_START}(?:millions?|mln|млн|мільйон\w*|миллион\w*){_END}"), 6),
    (re.compile(rf"{_START}(?:billions?|млрд){_END}"), 9),
)
_POWER = re.compile(
    r"(?<![\d.,])(?:(?:1 ?· ?)?10 ?(?:\^|··) ?[({]? ?([-+]? ?\d\d?)|10 ?(- ?\d\d?)"
    r"|1?[eе]([-+]?\d\d?)|1((?:[ ,]?000)+))(?!\d)"
)
# 100 is a multiple only where it cannot be a condition, as it is in "Hours at 100 V".
_HUNDRED = re.compile(
    rf"(?:(?<![^\W\d])[xх]|·) ?100(?![\d.,%]| ?[^\W\dhгч])"
    rf"|(?<=[,(]) ?100(?= ?{_HOUR.pattern})|\b100'?s\b(?= of|\))"
)
_PER = re.compile(r"/|\b(?:per|на|за)\b")
_RECIPROCAL = re.compile(r"(?<!\d)1 ?/|(?<=[^\W\d])\.? ?\^? ?- ?1(?!\d)")
_GLUED = (
    ("fpmh", "million h"),
    ("khrs?|kh", "k h"),
    ("тисгод", "тис год"),
    ("тысч", "тыс ч"),
)
# Numbers in a heading that are no part of its unit.
_CONDITIONS = re.compile(r"-?\d+ ?°? ?[cс]\b|\[\d+\]|(?<=λ) ?0|(?<=[^\W\d])\^\d\)$")
_FLAT_POWER = re.compile(r"[·xх] ?10([3-9])(?![\d.])")  # λ·10⁶ pasted as λ·106
_PER_HOUR = r"(?:1? ?/ ?(?:h|ч|год)[^\W\d]*|(?:h|ч|час|год)\.? ?\^?- ?1"
_PER_HOUR += r"|per hour|(?:в|за|на) (?:час|годину))"
_RATE_UNIT_IN_TEXT = re.compile(
    r"(?:(?<![\d.,])(?P<figure>\d+(?:[.,]\d+)?) ?[·xх]? ?)??"
    rf"(?P<unit>(?<![\d.,])10 ?(?:\^ ?-?|-) ?\d\d?[ ,·(]*{_PER_HOUR}|λ\w{{0,2}} ?· ?10\^?-?\d\b"
    r"|(?<=in )fits?\b|(?<=[,(] )fit\b|(?<=\()fit\b|\bfpmh\b"
    r"|per (?:million|billion|10\^\d) h\w*|на (?:млн\.?|10\^\d) (?:ч|год)\w*)"
)


def rate_units_in(text: str) -> Iterator[tuple[Decimal | None, Decimal]]:
    """The units of a rate that a title or a note names, each after its figure if it has one."""
    for found in _RATE_UNIT_IN_TEXT.finditer(normalised(text)):
        if unit := rate_unit(found["unit"]):
            yield Decimal(found["figure"].replace(",", ".")) if found["figure"] else None, unit


def rate_unit(heading: str) -> Decimal | None:
    """Per hour. λ·10⁶ and λ, 10⁻⁶ both say that the figures are millionths."""
    text = _RECIPROCAL.sub("/", _spelt_out(heading))
    powers = _powers(text)
    if powers is None or len(powers) > 1 or re.search("ppm|‰", text):
        return None
    if re.search(rf"{_START}(?:fits?|фіт|фит){_END}", text):
        return Decimal("1e-9") if [abs(power) for power in powers] in ([], [9]) else None
    period = _period(text)
    # A bare power of ten is customary for "per hour", but not if it is per something else.
    if period is None and (not powers or _PER.search(text) or _OTHER_TIME.search(text)):
        return None
    scale = ONE.scaleb(-abs(powers[0])) if powers else ONE
    return scale * (PERCENT if "%" in text else ONE) / (period or ONE)


def time_unit(heading: str) -> Decimal | None:
    """In hours. T·10⁻³ and T, 10³ both say that the figures are thousands."""
    text = _HUNDRED.sub(" hundred ", _TIME.sub(" ", _spelt_out(heading)))
    powers, period = _powers(text), _period(text)
    if powers is None or len(powers) > 1 or period is None:
        return None
    return period.scaleb(abs(powers[0])) if powers else period


def share_unit(heading: str) -> Decimal | None:
    text = normalised(heading)
    if re.search(r"%|\bper ?cent(age)?\b|\bpct\b|\bвідсотк(и|ів|ах)\b|\bпроцент(ы|ов|ах)\b", text):
        return PERCENT
    return (
        ONE if re.search(r"fraction|(частк|дол)\w* (од|ед)|\b(відн|отн)\. ?(од|ед)", text) else None
    )


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit and nothing else, as in a row of units under a header."""
    rest = _POWER.sub("", _RECIPROCAL.sub("", _spelt_out(text)))
    for pattern in (_HOUR, _YEAR, *(multiple for multiple, _power in _MULTIPLES)):
        rest = pattern.sub("", rest)
    return not re.search(r"\w", re.sub(r"\b(?:pcs|шт|од|ед|fit|per|x|х)\b", "", rest))


def _spelt_out(heading: str) -> str:
    text = _FLAT_POWER.sub(r"·10^\1", _CONDITIONS.sub(" ", normalised(heading)))
    for glued, apart in _GLUED:
        text = re.sub(rf"{_START}(?:{glued}){_END}", apart, text)
    return text


def _powers(text: str) -> list[int] | None:
    """The powers of ten in the text. None if other digits remain, as when 10⁻⁶ is saved as 10??."""
    if re.search(r"\d", _POWER.sub("", text)):
        return None
    powers = [
        found[4].count("0")
        if found[4]
        else int((found[1] or found[2] or found[3]).replace(" ", ""))
        for found in _POWER.finditer(text)
    ]
    return powers + [power for pattern, power in _MULTIPLES if pattern.search(text)]


def _period(text: str) -> Decimal | None:
    if _OTHER_TIME.search(text):
        return None
    if _YEAR.search(text):
        return HOURS_IN_A_YEAR
    # "Год" is an hour in Ukrainian and a year in Russian.
    hours = [word for word in _HOUR.findall(text) if word != "год" or not _RUSSIAN.search(text)]
    return ONE if hours else None
