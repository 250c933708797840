"""A row's own rate, and the rate in effect under its module's conditions."""

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter, countOf
from typing import NamedTuple

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import CELSIUS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.factors import Factors, factor_kind
from workbench.parts.handbook import environments
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import Prediction, predict
from workbench.parts.part import Part
from workbench.parts.predicted import prediction_of, quality_of
from workbench.parts.temperature import has_reference, heating, temperature_of


class RowRate(NamedTuple):
    """One piece under the conditions, before the module's life factor.

    `mean` is per calendar hour, and None if a figure is missing. While the piece is on, its hazard
    is `stress` times that of its datasheet. `idle` is the part of `mean` due to the time off.
    """

    mean: float | None = None
    stress: float = 1.0
    idle: float = 0.0
    handbook_factors: Factors = ()
    notices: tuple[Notice, ...] = ()
    prediction: Prediction | None = None
    temperature: float | None = None


NO_RATE = RowRate()
_OWN_CONDITIONS = attrgetter("load", "temperature", "reference_temperature")
_NONE_GIVEN = _OWN_CONDITIONS(Part())
_RATE_FIELDS = ("rate", "base_rate", "factors")


def operating_rate(part: Part) -> float | None:
    """The row's own rate: typed, or else its base rate times its factors. None if it has none."""
    if part.rate is not None or part.base_rate is None:
        return part.rate
    if part.unread and any(field in _RATE_FIELDS for field, _text in part.unread):
        return None
    return part.base_rate * math.prod(value for _name, value in part.factors)


def is_predicted(part: Part) -> bool:
    """A rate of the row's own always wins over the handbook's."""
    if not part.kind or part.module is not None or (part.rate, part.base_rate) != (None, None):
        return False
    return not any(field in _RATE_FIELDS for field, _text in part.unread)


def rows_with_working(parts: Sequence[Part], conditions: Conditions) -> Iterator[int]:
    """Those that are predicted, or stated for a temperature. The window asks after every edit."""
    if (
        conditions.reference_temperature is not None
        or any(map(attrgetter("kind"), parts))
        or countOf(map(attrgetter("reference_temperature"), parts), None) < len(parts)
    ):
        for row, part in enumerate(parts):
            if is_predicted(part) or has_reference(part, conditions):
                yield row


def datasheet_rate(part: Part, in_use: RowRate = NO_RATE) -> float | None:
    """The rate that goes with the row's two lives: its own, less its environment factor."""
    if in_use.prediction is not None:
        return _predicted_rate(part, in_use.prediction) / in_use.stress
    if part.rate is not None:
        return part.rate
    rate = operating_rate(part)
    return rate and rate / (_own_factor(part, "environment") or 1.0)


def row_rate(part: Part, conditions: Conditions = AS_STATED) -> RowRate:
    if part.module is not None:
        return NO_RATE
    if part.rate is not None and conditions == AS_STATED and _OWN_CONDITIONS(part) == _NONE_GIVEN:
        return RowRate(part.rate)  # most rows of a long list
    notices: list[Notice] = []
    move = 1.0
    if is_predicted(part):
        found = _predicted(part, conditions, notices)
    elif (own := operating_rate(part)) is None:
        found = RowRate(temperature=temperature_of(part, conditions))
    else:
        quality = _quality_factor(part, notices) if conditions.by_quality else 1.0
        move = _environment_ratio(part, conditions, notices) if conditions.is_moved else 1.0
        found = _typed(part, conditions, own, quality, move, notices)
    if part.load is not None or found.temperature is not None:
        notices[:0] = _past_limits(part, found.temperature, conditions)
    if conditions.duty < 1 and found.mean is not None:
        found = _with_time_off(part, conditions, found, move, notices)
    return found._replace(notices=tuple(notices)) if notices and part.quantity != 0 else found


def _typed(
    part: Part,
    conditions: Conditions,
    own: float,
    quality: float,
    move: float,
    notices: list[Notice],
) -> RowRate:
    heat, temperature = heating(part, conditions, notices)
    stress = _own_factor(part, "environment") or 1.0
    if quality == move == heat == 1:
        return RowRate(own, stress, temperature=temperature)
    if heat > 1 and own * quality * move * heat > 1:
        text = _("The temperature brings the rate above one failure an hour.")
        notices.append(Notice(Severity.ERROR, text, ("reference_temperature",)))
    ratio = f"πE({conditions.works_in})/πE({conditions.stated_for})"
    factors = (("πQ", quality), (ratio, move), ("πT", heat))
    return RowRate(
        own * quality * move * heat,
        stress * quality * move * heat,
        handbook_factors=tuple(pair for pair in factors if pair[1] != 1),
        temperature=temperature,
    )


def _predicted(part: Part, conditions: Conditions, notices: list[Notice]) -> RowRate:
    try:
        quality = quality_of(part, conditions, notices)
        found = prediction_of(part, conditions, quality)
        # A data sheet's lives are for benign conditions, so wear is calibrated in those.
        has_wear = found.rate and (part.gamma_life or part.weibull_mean or part.dn_mean)
        benign = predict(part.kind, "GB", quality, stresses=part.stresses) if has_wear else found
    except InputError as error:
        notices.append(Notice(Severity.ERROR, str(error), error.place or ("kind",)))
        return RowRate(temperature=temperature_of(part, conditions))
    notices += found.notices
    stress = found.rate / benign.rate if has_wear else 1.0
    own = temperature_of(part, conditions)
    temperature = own if found.temperature is None else found.temperature
    return RowRate(_predicted_rate(part, found), stress, prediction=found, temperature=temperature)


def _predicted_rate(part: Part, prediction: Prediction) -> float:
    return prediction.rate * math.prod(value for _name, value in part.factors)


def _with_time_off(
    part: Part, conditions: Conditions, found: RowRate, move: float, notices: list[Notice]
) -> RowRate:
    running = found.mean or 0.0
    if part.dormant_rate is not None:
        dormant = part.dormant_rate * move
    elif conditions.dormant_share is not None or part.kind == NOT_COUNTED:
        dormant = (conditions.dormant_share or 0.0) * running
    else:
        text = _("The dormant rate is missing. Give it, or the module's “Rate when off”.")
        notices.append(Notice(Severity.ERROR, text, ("dormant_rate",)))
        return found._replace(mean=None)
    idle = (1 - conditions.duty) * dormant
    return found._replace(mean=conditions.duty * running + idle, idle=idle)


def _own_factor(part: Part, kind: str) -> float | None:
    """None if no factor of this kind enters the row's rate."""
    if not part.factors or part.rate is not None:
        return None
    values = [value for name, value in part.factors if factor_kind(name) == kind]
    return math.prod(values) if values else None


def _quality_factor(part: Part, notices: list[Notice]) -> float:
    if part.rate is not None or _own_factor(part, "quality") is not None:
        return 1.0
    factor = environments.quality_factor(part.part_class, part.quality)
    if factor is not None:
        return factor
    if levels := environments.quality_levels(part.part_class):
        text = _("No πQ is applied: the quality level must be one of {levels}.")
        text = text.format(levels=", ".join(levels))
    else:
        text = _("No πQ is applied: the row needs a class that the handbook has factors for.")
    notices.append(Notice(Severity.WARNING, text, ("quality",)))
    return 1.0


def _class_of(part: Part) -> str | None:
    kind = KINDS.get(part.kind)
    return part.part_class or (kind and kind.part_class) or None


def _environment_ratio(part: Part, conditions: Conditions, notices: list[Notice]) -> float:
    start = environments.environment_factor(_class_of(part), conditions.stated_for)
    end = environments.environment_factor(_class_of(part), conditions.works_in)
    if start is None or end is None:
        field = "part_class"
        text = _(
            "The rate is not moved to {end}: the row needs a class that the handbook has "
            "factors for."
        )
    elif _own_factor(part, "environment") in (None, 1.0, start):
        return end / start
    else:
        # That factor may stand for the working environment already.
        field = "factors"
        text = _(
            "The rate is not moved to {end}: the row has an environment factor of its own, "
            "which is not the handbook's for {start}."
        )
    text = text.format(start=conditions.stated_for, end=conditions.works_in)
    notices.append(Notice(Severity.WARNING, text, (field,)))
    return 1.0


def _past_limits(part: Part, temperature: float | None, conditions: Conditions) -> Iterator[Notice]:
    limit = conditions.load_limit
    if part.load is not None and part.load > (limit or 1.0):
        text = (
            _("The load is above the part's rating.")
            if limit is None
            else _("The load factor is above the derating limit of {limit}.")
        )
        yield Notice(Severity.WARNING, text.format(limit=format_number(limit)), ("load",))
    limit = conditions.temperature_limit
    if temperature is not None and limit is not None and temperature > limit:
        text = _("The temperature is above the derating limit of {limit}.")
        text = text.format(limit=format_quantity(limit, CELSIUS))
        yield Notice(Severity.WARNING, text, ("temperature",))
