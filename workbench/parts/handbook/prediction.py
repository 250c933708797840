"""A part's failure rate by parts count or part stress, with its working."""

import math
from dataclasses import dataclass
from typing import Literal

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _, current_language
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import decimal_mark
from workbench.parts.handbook.inputs import (
    AMBIENT,
    ASSUME,
    LOAD,
    POWER,
    QUALITY,
    RISE,
    TEMPERATURE,
    Input,
)
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED, Kind
from workbench.parts.handbook.model import ASK_THE_MAKER, Case, Factors, Model
from workbench.parts.handbook.semiconductors import GAAS_POWER_FROM_W
from workbench.parts.handbook.stresses import PLACE, given_twice, parse_stresses
from workbench.parts.handbook.tables import COLUMNS, PI_E, PI_Q, ROWS, TEMPERATURES, weakest
from workbench.parts.handbook.tables import STATUSES as STATUSES

# The first of these that a table has. Relays have M too, but only for established reliability.
_MILITARY = ("MIL", "JANTX", "M", "B", "hermetic", "commercial")
_ORDER = {"λb": 0, "πT": 1, "πQ": 3, "πE": 4}
_LEVEL_SPELLINGS = {"mil-spec": "mil", "lower": "commercial", "plastic": "commercial"}


@dataclass(frozen=True, slots=True)
class Prediction:
    """`rate` is per hour. The formula and its factors give it in 10⁻⁶/h, as the handbook does."""

    rate: float
    method: Literal["count", "stress"]
    section: str
    formula: str
    factors: tuple[tuple[str, float], ...]
    used: tuple[tuple[Input, float | str, bool], ...]
    status: str
    temperature: float | None = None
    notices: tuple[Notice, ...] = ()
    doubts: tuple[Notice, ...] = ()  # those of its notices by which the rate may be far too low

    @property
    def inputs(self) -> tuple[tuple[str, str, bool], ...]:
        """Each input's label, its value with the unit, and whether it was assumed."""
        return tuple((entry.label, entry.text(value), flag) for entry, value, flag in self.used)


def predict(
    kind: str,
    environment: str,
    quality: str | float,
    *,
    stresses: str = "",
    ambient: float | None = None,
    temperature: float | None = None,
    rise: float | None = None,
    load: float | None = None,
    power: float | None = None,
) -> Prediction:
    """Parts count, until the row gives something that the kind's stress model uses.

    `quality` is "commercial", "military", a level of the kind's own, or π_Q. `temperature` is the
    part's own; without it, that is `ambient` + `rise`, each the handbook's default if None.
    """
    answer = _answer(
        current_language(),
        kind,
        environment,
        quality,
        stresses,
        ambient,
        temperature,
        rise,
        load,
        power,
    )
    if isinstance(answer, Prediction):
        return answer
    raise InputError(*answer)


def default_rise(kind: str, environment: str) -> float:
    """How far above the ambient the handbook's defaults put the part, in °C."""
    found = _kind(kind)
    return _default_rise(KINDS[found.nearest or kind], COLUMNS.get(environment, 0))


def temperature_ratio(
    kind: str, reference: float, temperature: float, stresses: str = ""
) -> float | None:
    """What the kind's own π_T does to a rate stated at `reference`. None if it has none."""
    return _temperature_ratio(current_language(), kind, reference, temperature, stresses)


@plain_cache(4096)
def _temperature_ratio(
    _language: str, key: str, reference: float, temperature: float, stresses: str
) -> float | None:
    kind = _kind(key)
    # A larger silicon circuit shares its family's π_T, but GaN does not age as GaAs does.
    if kind.nearest and kind.part_class == "microcircuit":
        kind = KINDS[kind.nearest]
    model = kind.model
    if model is None or model.pi_t is None or model.span is None:
        return None
    case = _case(kind, 0)
    # Sizes do not enter π_T, and a typed rate is the very remedy for one that is out of range.
    for entry, value in _entries(kind, stresses):
        if entry.options:
            case.given[entry.key] = _checked(case, entry, value)
    coldest, hottest = model.span
    for field, celsius in (("reference_temperature", reference), ("temperature", temperature)):
        if not -273 < celsius <= hottest:
            text = _("The handbook's πT for this kind ends at {most}. Give the activation energy.")
            raise InputError(text.format(most=TEMPERATURE.text(hottest)), (field,))
    stated = model.pi_t(case, reference)
    if not stated:
        raise TEMPERATURE.refusal(_("This value is too low."), ("reference_temperature",))
    return model.pi_t(case, max(temperature, min(reference, coldest))) / stated


@plain_cache(8192)
def _answer(
    language: str,
    key: str,
    environment: str,
    quality: str | float,
    stresses: str,
    ambient: float | None,
    temperature: float | None,
    rise: float | None,
    load: float | None,
    power: float | None,
) -> Prediction | tuple[str, Place]:
    """A refusal is kept too: a long list may repeat it thousands of times."""
    try:
        if key == NOT_COUNTED:
            return Prediction(0.0, "count", "", "λ = 0", (), (), "primary")
        kind, prepared, quality_factor = _prepared(language, key, environment, quality, stresses)
        case = prepared.copy()
        for entry, value in ((LOAD, load), (POWER, power), (RISE, rise)):
            if value is not None and not 0 <= value < math.inf:
                raise entry.refusal(_("This value cannot be negative."), (entry.key,))
        case.load, case.power = load, power
        has_heat = not (ambient is None and temperature is None and rise is None)
        if kind.model and (not kind.has_count or _is_stressed(kind, case, has_heat)):
            if kind.model.span:
                _set_temperature(kind, kind.model, case, ambient, temperature, rise)
            return _by_stress(kind, kind.model, case, quality_factor)
        return _by_count(kind, case, quality_factor, has_heat)
    except InputError as error:
        return str(error), error.place


def _kind(key: str) -> Kind:
    if key not in KINDS:
        raise InputError(_("The handbook has no kind “{kind}”.").format(kind=key), ("kind",))
    return KINDS[key]


def _case(kind: Kind, column: int) -> Case:
    known = kind.definition
    return Case(known.section, kind.inputs_by_key, known.defaults, column, lambda: kind.label)


@plain_cache(4096)
def _prepared(
    _language: str, key: str, environment: str, quality: str | float, stresses: str
) -> tuple[Kind, Case, Factors]:
    """The kind that is computed, its checked inputs and its π_Q: all that temperature leaves."""
    asked = _kind(key)
    kind = KINDS[asked.nearest] if asked.nearest else asked
    if kind.needs_makers_figure:
        raise InputError(f"{_no_model(asked)} {_(ASK_THE_MAKER)}", ("rate",))
    if environment not in COLUMNS:
        text = _("A predicted rate needs the environment that the module works in.")
        raise InputError(text, ("kind",))
    case = _case(kind, COLUMNS[environment])
    entries = _entries(asked, stresses) if stresses else []
    case.may_assume = any(
        entry is ASSUME and _checked(case, entry, value) for entry, value in entries
    )
    if kind is not asked:
        try:
            case.assume_nearest(_no_model(asked), kind.label)
        except InputError as error:
            raise InputError(str(error), ("rate",)) from None
        case.note(ASSUME, "nearest", True)
    for entry, value in entries:
        if entry is not ASSUME:
            case.given[entry.key] = _checked(case, entry, value)
    known = kind.definition
    cells = ROWS[known.row]["rate"] if known.row else PI_E[known.pi_e]["v"] if known.pi_e else None
    if cells and cells[case.column] is None:
        text = _(
            "The handbook gives no rate for “{kind}” in {environment}. Give the maker's figure."
        )
        raise InputError(text.format(kind=kind.label, environment=environment), ("kind",))
    return kind, case, _quality(kind, case, quality)


def _no_model(kind: Kind) -> str:
    return _("The handbook has no model for “{kind}”.").format(kind=kind.label)


def _entries(kind: Kind, stresses: str) -> list[tuple[Input, float | str]]:
    inputs, entries = kind.inputs_by_key, {}
    for name, value in parse_stresses(stresses).items():
        entry = inputs.get(name) or next(
            (each for each in inputs.values() if each.key.casefold() == name.casefold()), None
        )
        if entry is None and name.casefold() == ASSUME.key:
            entry = ASSUME
        if entry is None:
            if inputs:
                text = _("“{kind}” has no input “{name}”. Its inputs are: {inputs}.")
            else:
                text = _("“{kind}” takes no inputs. Remove “{name}”.")
            raise InputError(
                text.format(kind=kind.label, name=name, inputs=", ".join(inputs)), PLACE
            )
        if entry.key in entries:
            raise given_twice(entry.key)
        entries[entry.key] = (entry, value)
    return list(entries.values())


def _checked(case: Case, entry: Input, value: float | str) -> float | str:
    if entry.options:
        if option := entry.option(value):
            return option
        text = _("There is no option “{text}”. Choose one of: {options}.")
        typed = value if isinstance(value, str) else entry.text(value)
        raise entry.refusal(text.format(text=typed, options=", ".join(entry.options)))
    if isinstance(value, str):
        raise entry.refusal(_("“{text}” is not a number.").format(text=value))
    if entry.is_whole and not value.is_integer():
        raise entry.refusal(_("A whole number is needed."))
    assert entry.least is not None and entry.most is not None
    return case.limited(entry, value, entry.least, entry.most)


def _quality(kind: Kind, case: Case, quality: str | float) -> Factors:
    """π_Q, if the kind has one."""
    if not kind.definition.pi_q:
        return {}
    if isinstance(quality, str):
        level = _level(kind.key, quality)
        if level is None:
            text = _("“{kind}” has no quality level “{level}”. Its levels are: {levels}.")
            levels = ", ".join(kind.quality_levels)
            raise InputError(
                text.format(kind=kind.label, level=quality, levels=levels), ("quality",)
            )
        case.quality = kind.quality_levels[level]
        case.statuses.add(PI_Q[kind.definition.pi_q]["status"])
        case.note(QUALITY, level, False)
    elif 0 < quality < math.inf:
        case.quality = float(quality)
    else:
        raise InputError(_("πQ must be greater than 0."), ("quality",))
    return {"πQ": case.quality}


@plain_cache(1024)
def _level(key: str, typed: str) -> str | None:
    levels = KINDS[key].quality_levels
    names = {name.casefold().replace("_", "-"): name for name in levels}
    wanted = typed.strip().casefold().replace("_", "-")
    if wanted not in names:
        wanted = _LEVEL_SPELLINGS.get(wanted, wanted)
    if wanted == "military":
        return next(name for name in _MILITARY if name in levels)
    if wanted == "commercial":
        return max(levels, key=levels.__getitem__)
    return names.get(wanted)


def _is_stressed(kind: Kind, case: Case, has_heat: bool) -> bool:
    return bool(
        case.given
        or (has_heat and kind.model and kind.model.span)
        or (case.load is not None and "s" in case.defaults)
        or (case.power is not None and case.section == "9.1")
    )


def _is_power_amplifier(kind: Kind, case: Case) -> bool:
    if case.section == "6.8":
        return bool({**case.defaults, **case.given}["W"] >= GAAS_POWER_FROM_W)
    return kind.key in ("mmic_power", "bjt_rf_power") or case.given.get("use") == "over_100mW"


def _default_rise(kind: Kind, column: int) -> float:
    own = kind.definition.defaults.get("T", "ambient")
    celsius = TEMPERATURES[own][column] if isinstance(own, str) else own
    return float(celsius - TEMPERATURES["ambient"][column])


def _set_temperature(
    kind: Kind,
    model: Model,
    case: Case,
    ambient: float | None,
    temperature: float | None,
    rise: float | None,
) -> None:
    assert model.span
    is_assumed = False
    if temperature is None:
        if rise is None and model.rise:
            rise = model.rise(case)
        if rise is None and _is_power_amplifier(kind, case):
            text = _(
                "This power amplifier is at the handbook's default temperature, and its rate "
                "depends on little else. Give its temperature, its rise, or its power and "
                "thermal resistance."
            )
            case.warn(text, ("temperature",))
        around = TEMPERATURES["ambient"][case.column] if ambient is None else ambient
        above = _default_rise(kind, case.column) if rise is None else rise
        case.note(AMBIENT, around, ambient is None)
        case.note(RISE, above, rise is None)
        temperature, is_assumed = float(around + above), ambient is None or rise is None
    case.note(TEMPERATURE, temperature, is_assumed)
    case.at_most(TEMPERATURE, temperature, model.span[1], "temperature")
    case.temperature = float(case.at_least(TEMPERATURE, temperature, model.span[0], "temperature"))


def _by_count(kind: Kind, case: Case, quality: Factors, has_heat: bool) -> Prediction:
    assert kind.definition.row
    row = ROWS[kind.definition.row]
    factors = {"λg": float(row["rate"][case.column]), **quality}
    if _is_power_amplifier(kind, case):
        text = _(
            "This power amplifier is left on parts count, which can understate its rate a "
            "hundredfold. Give its temperature, its rise, or its power and thermal resistance."
        )
        case.warn(text, ("temperature",))
    if has_heat and not kind.has_stress:
        text = _("This kind has only a parts-count rate, which temperature does not move.")
        case.notices.append(Notice(Severity.NOTE, text, ("temperature",)))
    return Prediction(
        math.prod(factors.values()) * 1e-6,
        "count",
        case.section,
        "λ = " + " · ".join(factors),
        tuple(factors.items()),
        tuple(case.used.values()),
        weakest((row["status"], *case.statuses)),
        notices=tuple(case.notices),
        doubts=tuple(case.doubts),
    )


def _by_stress(kind: Kind, model: Model, case: Case, quality: Factors) -> Prediction:
    factors = model.factors(case)
    if "πQ" in factors:
        case.used.pop(QUALITY.key, None)
    else:
        factors |= quality
    if model.pi_t:
        factors["πT"] = model.pi_t(case, case.temperature)
    if table := PI_E.get(kind.definition.pi_e or ""):
        factors["πE"] = float(table["v"][case.column])
        case.statuses.add(table["status"])
    if unused := [key for key in case.given if key not in case.used]:
        text = _("With the row's other figures, these inputs have no effect: {inputs}.")
        case.notices.append(Notice(Severity.WARNING, text.format(inputs=", ".join(unused)), PLACE))
    formula, symbols = _layout(model.formula, tuple(factors))
    return Prediction(
        model.combine(factors) * 1e-6,
        "stress",
        case.section,
        formula.replace(".", decimal_mark()),
        tuple([(symbol, factors[symbol]) for symbol in symbols]),
        tuple(case.used.values()),
        weakest(case.statuses),
        case.temperature if model.span else None,
        tuple(case.notices),
        tuple(case.doubts),
    )


@plain_cache(256)
def _layout(formula: str, symbols: tuple[str, ...]) -> tuple[str, tuple[str, ...]]:
    """The formula, and the factors in its order. A plain product is ordered as the handbook's."""
    if not formula:
        formula = " · ".join(sorted(symbols, key=lambda symbol: _ORDER.get(symbol, 2)))
    words = formula.replace("(", " ").replace(")", " ").split()
    return f"λ = {formula}", tuple(sorted(symbols, key=words.index))
