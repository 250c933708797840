"""The headings of a parts list in Ukrainian, Russian and English, and the questions about one."""

import re
from collections.abc import Collection

from workbench.common.field_specs import captions
from workbench.common.i18n import N_
from workbench.importing.parts.quantities import MISSING_QUANTITY, QUANTITY_MARK
from workbench.importing.tables.headings import HeadingTerm, Vocabulary, normalised
from workbench.importing.tables.questions import DECIMAL_MARK, SHEET, Topic
from workbench.importing.tables.unheaded import HEADER_ROW
from workbench.importing.tables.units import RATE_UNITS, SHARE_UNITS, TIME_UNITS, UnitQuestion
from workbench.parts.part import NUMBERS, Part

RATE_UNIT = UnitQuestion("rate-unit", N_("the unit of the failure rates"), RATE_UNITS)
LIFE_UNIT = UnitQuestion("life-unit", N_("the unit of the lives and operating times"), TIME_UNITS)
SHARE_UNIT = UnitQuestion("share-unit", N_("the unit of the shares of failures"), SHARE_UNITS)
GAMMA_UNIT = UnitQuestion("gamma-unit", N_("the unit of γ"), SHARE_UNITS)
MTBF_UNIT = UnitQuestion("mtbf-unit", N_("the unit of the MTBF"), TIME_UNITS)
REPEATED_PARTS = Topic(
    "repeated-parts",
    N_("what to do if the second half of a list repeats the first"),
    {"once": N_("The same list again: count it once"), "all": N_("Other parts: count every row")},
)
STATED_TOTAL = Topic(
    "stated-total",
    N_("what holds if the parts do not add up to the stated total"),
    {
        "parts": N_("The rows are right: leave the total aside"),
        "groups": N_("The summed column gives each row's rate for all its pieces"),
    },
)

INDENTS = Topic(
    "indents",
    N_("what the indents of the parts' names mean"),
    {
        "assemblies": N_("Assemblies: the indented rows are inside the row above them"),
        "none": N_("Nothing: every row is a part"),
    },
)
GATES = Topic(
    "gates",
    N_("what designators such as U1A and U1B stand for"),
    {"package": N_("Gates of one package: count it once"), "separate": N_("Separate parts")},
)

RATE_KEYS = ("rate", "base_rate", "mtbf")
NOT_FITTED = (
    r"dn[pifm]|do ?n[o']?t[ _-]?(?:insert|install|populate|place|fit|mount|stuff|load|assemble)"
    r"|(?:not?|un)[ _-]?(?:fit(?:ted)?|pop(?:ulated?)?|installed|mount(?:ed)?|placed|stuff(?:ed)?)"
    r"|not?[ _.-]?(?:inst(?:all?|ld)?|instl|assembled|assy|equipped)|не ?[ув]ст(?:ан)?"
    r"|не ?(?:встановл|устанавл|установл|монту|монтир|став|запаю|паять)\w*"
)
# Columns that help to read a row, and are no field of a part.
_HELPING = {
    "mtbf": N_("MTBF"),
    "total_rate": N_("Quantity times rate"),
    "value": N_("Value"),
    "device": N_("Device"),
    "package": N_("Package"),
    "part_number": N_("Part number"),
    "level": N_("Level in the assembly"),
    "fitted": N_("Fitted"),
    "not_fitted": N_("Not fitted"),
}

_RATE = (
    r"інтенсивн|интенсивн|\b[іи]нт(?:енс)?\. ?(?:відм|отк)|failure ?rate|\brate\b|λ|lambda|лямбда"
)
_LIFE = r"ресурс|\blife"
_GAMMA = "γ|gamma|гамм?а"
_WEIBULL = "weibull|вейбул"
_MEAN = r"mean|mttf|\bсер\.|\bср\.|середн|средн|сподіван|ожидан|μ"
_SUMMED = r"total|\bsum\b|сумарн|суммарн|загальн|\bобщ|σ|∑"
_BASE = r"\bbase|\bbasic|базов|номінальн|номинальн|lambda ?[b0]\b"
_BASE += r"|(?<!=)(?<!= )λ ?[bб0oо](?:\b|i|сг)"  # in "λ = λ0·K" it is only a term
_PRODUCT = (
    r"(?:\b[nm][iіj]?|qty|quantity) ?[·xх]? ?(?:λ|lambda|rate|failure)"
    r"|(?:λ\w{0,2}|rate) ?[·xх] ?(?:n|qty|quantity)|\ball\b|всіх|всех"
    r"|λ\w{0,2} ?(?:· ?\w{1,4} ?)*·? ?(?:n[iіj]?|m[iіj])\b"
)
_CELSIUS = "°[cс]"
_GROUP = "груп|group"
_COEFFICIENT = r"factor|\bко[еэ]ф|π"
_OTHER_RATE = r"sudden|gradual|раптов|поступов|внезапн|постепен|repair|віднов|восстанов|· ?τ"
_IN_STORAGE = r"storage|shelf|dormant|збері|збереж|хранен|сохраня"
_OTHER_LIFE = r"service|useful|cycle status|end of|призначен|назначен|залишков|остаточн"
# A heading such as "Sudden failure rate" gives a rate of its own, not a share.
_RATE_NOT_SHARE = rf"^(?!.*(?:%|share|fraction|частк|дол[яи])).*(?:{_RATE})"
_STATED_GAMMA = re.compile(
    rf"(?:{_GAMMA}) ?=? ?(0[.,]\d+|\d\d(?:[.,]\d+)?)(?![\d^]| ?-\d)(?: ?%)?"
    r"|(?<![\d.,])(\d\d(?:[.,]\d+)?)[ -]?(?:%|percent|відсотк|процент)"
    r"|\b[tт] ?(\d\d)\b(?![\^-])"
)


def _term(key: str, *patterns: str, unless: str = "") -> HeadingTerm:
    label = _HELPING.get(key) or {**captions(Part), **NUMBERS}[key].label
    topic = Topic(
        f"{key.replace('_', '-')}-column", N_("the column to read this from"), metavar="LETTER"
    )
    return HeadingTerm(key, label, patterns, topic, unless)


def _both(first: str, second: str) -> str:
    return f"^(?=.*(?:{first}))(?=.*(?:{second}))"


def _is_parts_header(keys: Collection[str]) -> bool:
    kinds = (("name", "value", "device", "part_number"), ("quantity", "designators"), RATE_KEYS)
    is_one_row_per_part = all(key in keys for key in ("name", "value", "package"))
    return is_one_row_per_part or sum(any(key in keys for key in kind) for kind in kinds) >= 2


LEVEL = _term("level")  # see levels.py: item numbers can show it too

PARTS_VOCABULARY = Vocabulary(
    terms=(
        _term(
            "designators",
            r"designator|\bref ?des|^(?:references?|refs?)(?:\(s\))?\W*$|^part references?\b"
            r"|^(?:поз|схемн).*(?:познач|обознач)|(?:познач|обознач).* схем",
            r"^(?:parts|поз|позиці[яї]|позици[яи])\W*$",
            r"^(?:позначення|обозначение)\W*$",
        ),
        # Only in full and with their units: a CAD file's "Power", "Type" or "Kind" is no such.
        _term("kind", r"^(?:handbook kind|тип за довідником|тип по справочнику)$"),
        _term("certainty", r"^(?:recognition|розпізнавання|распознавание)$"),
        _term("module", r"^(?:inner module|вкладений модуль|вложенный модуль)$"),
        _term("reserve", r"^(?:in reserve|у резерві|в резерве)\W*(?:pcs|шт)?\W*$"),
        _term("standby", r"^(?:standby$|вид резерв[уа]$)"),
        LEVEL,
        _term("stresses", r"^(?:handbook inputs|параметр[иы] модел[іи] (?:довідник|справочник)а)$"),
        _term("rise", rf"^(?:rise above the ambient|перегр[іе]в)\W*(?:{_CELSIUS}|[kк])\W*$"),
        _term(
            "power",
            r"^(?:dissipated power|розсіювана потужність|рассеиваемая мощность)\W*(?:w|вт)\W*$",
        ),
        _term(
            "thermal_resistance",
            r"^(?:thermal resistance|тепловий опір|тепловое сопротивление)"
            rf"\W*(?:{_CELSIUS}|[kк]) ?/ ?(?:w|вт)\W*$",
        ),
        _term(
            "reference_temperature",
            rf"^(?:rate stated at|reference temperature|інтенсивність задано за)\W*{_CELSIUS}\W*$",
        ),
        _term(
            "activation_energy",
            r"^(?:activation energy|енергія активації|энергия активации)\W*(?:ev|[еэ]в)\W*$",
        ),
        _term("not_fitted", rf"^\W*(?:{NOT_FITTED})\W*$", r"^exclude from board"),
        _term(
            "fitted",
            r"^(?:fitted|populated?|installed|mounted|stuff(?:ed)?|встановлювати|устанавливать)\W*$",
            r"^(?:install|mount|place|assemble|population)\W*$",
        ),
        _term("source", r"^(?:data |rate )?source(?: of.*)?$|^джерело|^источник"),
        _term("factors", r"^(?:factors|коефіцієнти|коэффициенты|множники|множители)$"),
        _term("part_class", r"^(?:part |component )?class$|^класс?(?: [еэв]\w+)?$"),
        _term(
            "quality",
            r"^quality(?: level| grade)?$|^(?:рівень |уровень )?(?:якост|якіст|качеств)\w+$"
            r"|^(?:вид )?(?:приймання|приемк[аи])$",
        ),
        _term(
            "load",
            r"^load(?: factor| ratio)?\W*$|stress ratio|ко[еэ]ф.*(?:навантаж|нагрузк)",
        ),
        _term(
            "temperature",
            r"^(?:operating |working |робоча |рабочая )?(?:temp(?:erature)?|температура|[tт])"
            r"\W*(?:°|\b[cс]\b|$)",
            r"^(?:junction|case|ambient) temp|^температура ",
            unless=rf"{_COEFFICIENT}|coef|range|max|min|°? ?\b[fkк]\b|^[tт]$",
        ),
        _term("weibull_shape", _both(_WEIBULL, "shape|форм|β|beta"), r"^β$|^shape$|параметр форми"),
        _term("weibull_mean", _both(_WEIBULL, _MEAN)),
        _term("cv", r"variation|варіаці|вариаци", r"^(?:dn )?(?:cv|ν)(?:\W|$)|^v$"),
        _term("dn_mean", _both(r"\bdn|\bдн\b", _MEAN)),
        _term("sudden_share", r"sudden|раптов|внезапн", unless=_RATE_NOT_SHARE),
        _term("gradual_share", r"gradual|поступов|постепен|wear ?out", unless=_RATE_NOT_SHARE),
        _term(
            "min_time",
            _both(r"\bmin|\bмін|\bмин", f"operating|time|наробіт|напрацюв|наработк|{_LIFE}"),
            r"^[tт] ?(?:min|мін|мин|н\.? ?м)",
            unless=_IN_STORAGE,
        ),
        _term(
            "gamma",
            rf"^(?:{_GAMMA})(?: of(?: the)? life| (?:для )?ресурс[ау])?"
            r"\W*(?:percent|fraction)?\W*$",
            _both(_GAMMA, "probability|[ій]мовірн|вероятн"),
        ),
        _term(
            "gamma_life",
            _both(rf"{_GAMMA}|\d ?%|percent|відсотк|процент", _LIFE),
            rf"^[tт] ?[pр]?\.? ?(?:{_GAMMA}|9\d\b)",
            r"\b(?:ресурс|life)\b",
            unless=f"{_IN_STORAGE}|{_MEAN}|{_OTHER_LIFE}",
        ),
        _term(
            "dormant_rate",
            _both(_RATE, f"{_IN_STORAGE}|очікуван|ожидани|nonoperating"),
            r"^λ ?(?:хр|зб|ож)",
            unless=f"{_SUMMED}|{_PRODUCT}",
        ),
        _term(
            "total_rate",
            _both(_RATE, f"{_SUMMED}|{_PRODUCT}"),
            _both(_RATE, r"\b(?:групп?[иы]|group)\b"),
            r"^total fits?\b",
            unless=f"{_OTHER_RATE}|{_IN_STORAGE}|{_BASE}|share|частк|дол[яи]",
        ),
        _term("base_rate", _both(_RATE, _BASE), unless=f"{_SUMMED}|{_PRODUCT}|{_OTHER_RATE}"),
        _term(
            "mtbf",
            r"\bmt[bt]f|mean time (?:between|to) fail"
            r"|(?:наробіт|напрацюв|наработк)\w* (?:на|до) (?:відмов|отказ)",
            unless=_SUMMED,
        ),
        _term(
            "rate",
            rf"{_RATE}|^(?:fits?|fpmh)\b",
            unless=f"{_SUMMED}|{_BASE}|{_PRODUCT}|{_GROUP}|{_OTHER_RATE}|{_IN_STORAGE}"
            "|^rate stated at|^інтенсивність задано за",
        ),
        _term(
            "quantity",
            r"^(?:quantity|qty|q'?ty|qnty|кількість|количество|колво|ксть|кть|кво|кільк|кіл|кол)"
            r"\W*(?:pcs|шт|ni?)?\W*$",
            r"quantity|\bqty|кількіст|количеств|\bколво|\bксть|^count\b|^number of|^число\b"
            r"|^(?:кол|кіл|кільк|кть|кво)\b\.? ?(?:[еэ]л|[еэ]р)",
            r"^(?:n[iіj]?|m[iіj]|pcs|шт|amount)\W*(?:pcs|шт)?\W*$",
            unless=r"відмов|отказ|failure|spare|запасн|\bpins|вивод|вывод"
            r"|build|order|stock|\bmin|price|pcbs|boards",
        ),
        _term(
            "name",
            r"найменуван|наименован|\bназва|^(?:(?:part|component|item|element) ?)?name\b"
            r"|^(?:part|component|element|елемент|элемент|компонент|ерв|эри|эрэ)[sиы]?\W*$",
            r"^(?:part |item )?description|^опис",
            r"^(?:part |component )?type\b|^тип\b|^виріб|^изделие|^узел|^вузол|^типоном"
            r"|^(?:групп?[аиы] )?[еэ]лемент\w*(?: схем[иы])?$",
            r"^item\b",
            unless=r"виробник|производител|изготовител|постачальн|поставщик",
        ),
        _term("value", r"^(?:part ?)?val(?:ue)?$|^номі?и?нал$", "^comment$", "^designation$"),
        _term("device", r"^device\b", "^cmp name$", "^lib ?(?:ref|part)$"),
        _term(
            "part_number",
            "^mpn$",
            r"^(?:manufacturer|mf[gr]|manf)\W*(?:part|p/?n)\W*(?:number|no|num)?\W*1?$",
            r"^part ?(?:number|no)\W*$",
        ),
        _term("package", "^footprint$", "^package$", "^pcb footprint$|^pattern$|^корпус$"),
        _term("description"),  # see cad.py: its headings can also head the names
    ),
    is_enough=_is_parts_header,
    no_header=N_(
        "No header of a parts list was found. One row must head at least two of the columns "
        "“Part”, “Quantity” and “Failure rate”."
    ),
    ignored=r"^(?:calibrated|influence)|калібр|калибр|вплив|влияни"
    r"|rate in effect|base or typed|factors applied"
    r"|(?:чинна|діюча) (?:інтенс|λ)|базова або введена|застосовані коеф",
)

PARTS_QUESTIONS: tuple[Topic, ...] = (
    SHEET,
    HEADER_ROW,
    *(question.topic for question in (RATE_UNIT, LIFE_UNIT, MTBF_UNIT, SHARE_UNIT, GAMMA_UNIT)),
    REPEATED_PARTS,
    MISSING_QUANTITY,
    QUANTITY_MARK,
    GATES,
    INDENTS,
    STATED_TOTAL,
    DECIMAL_MARK,
    *(term.topic for term in reversed(PARTS_VOCABULARY.terms)),
)


def split_gamma(heading: str) -> tuple[str | None, str]:
    """The γ that a heading such as "90 % life, h" states, as written, and the heading's rest."""
    text = normalised(heading)
    found = _STATED_GAMMA.search(text)
    if not found:
        return None, text
    return found[1] or found[2] or found[3], _STATED_GAMMA.sub(" ", text)
