"""A row's own rate, and the rate in effect under its module's conditions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from workbench.common.i18n import _
from workbench.common.measures import CELSIUS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.parts import handbook
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.factors import Factors, factor_kind
from workbench.parts.part import Part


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


NO_RATE = RowRate()
_RATE_FIELDS = ("rate", "base_rate", "factors")


def operating_rate(part: Part) -> float | None:
    """The row's own rate: typed, or else its base rate times its factors. None if it has none."""
    if part.rate is not None or part.base_rate is None:
        return part.rate
    if part.unread and any(field in _RATE_FIELDS for field, _text in part.unread):
        return None
    return part.base_rate * math.prod(value for _name, value in part.factors)


def datasheet_rate(part: Part) -> float | None:
    """The rate that goes with the row's two lives: its own, less its environment factor."""
    if part.rate is not None:
        return part.rate
    rate = operating_rate(part)
    return rate and rate / (_own_factor(part, "environment") or 1.0)


def row_rate(part: Part, conditions: Conditions = AS_STATED) -> RowRate:
    if part.module is not None:
        return NO_RATE
    own = operating_rate(part)
    has_stresses = part.load is not None or part.temperature is not None
    notices = list(_past_limits(part, conditions)) if has_stresses and part.quantity != 0 else []
    if own is None:
        return RowRate(notices=tuple(notices))
    stress = _own_factor(part, "environment") or 1.0
    if not conditions.change_rates:
        return RowRate(own, stress, 0.0, (), tuple(notices))
    quality = _quality_factor(part, notices) if conditions.by_quality else 1.0
    move = _environment_ratio(part, conditions, notices) if conditions.is_moved else 1.0
    running = own * quality * move
    dormant: float | None = 0.0
    if conditions.duty < 1:
        if part.dormant_rate is not None:
            dormant = part.dormant_rate * move
        elif conditions.dormant_share is not None:
            dormant = conditions.dormant_share * running
        else:
            dormant = None
            text = _("The dormant rate is missing. Give it, or the module's “Rate when off”.")
            notices.append(Notice(Severity.ERROR, text, ("dormant_rate",)))
    idle = (1 - conditions.duty) * (dormant or 0.0)
    ratio = f"πE({conditions.works_in})/πE({conditions.stated_for})"
    return RowRate(
        None if dormant is None else conditions.duty * running + idle,
        stress * quality * move,
        idle,
        tuple(pair for pair in (("πQ", quality), (ratio, move)) if pair[1] != 1),
        tuple(notices) if part.quantity != 0 else (),
    )


def _own_factor(part: Part, kind: str) -> float | None:
    """None if no factor of this kind enters the row's rate."""
    if not part.factors or part.rate is not None:
        return None
    values = [value for name, value in part.factors if factor_kind(name) == kind]
    return math.prod(values) if values else None


def _quality_factor(part: Part, notices: list[Notice]) -> float:
    if part.rate is not None or _own_factor(part, "quality") is not None:
        return 1.0
    factor = handbook.quality_factor(part.part_class, part.quality)
    if factor is not None:
        return factor
    if levels := handbook.quality_levels(part.part_class):
        text = _("No πQ is applied: the quality level must be one of {levels}.")
        text = text.format(levels=", ".join(levels))
    else:
        text = _("No πQ is applied: the row needs a class that the handbook has factors for.")
    notices.append(Notice(Severity.WARNING, text, ("quality",)))
    return 1.0


def _environment_ratio(part: Part, conditions: Conditions, notices: list[Notice]) -> float:
    start = handbook.environment_factor(part.part_class, conditions.stated_for)
    end = handbook.environment_factor(part.part_class, conditions.works_in)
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


def _past_limits(part: Part, conditions: Conditions) -> Iterator[Notice]:
    limit = conditions.load_limit
    if part.load is not None and part.load > (limit or 1.0):
        text = (
            _("The load is above the part's rating.")
            if limit is None
            else _("The load factor is above the derating limit of {limit}.")
        )
        yield Notice(Severity.WARNING, text.format(limit=format_number(limit)), ("load",))
    limit = conditions.temperature_limit
    if part.temperature is not None and limit is not None and part.temperature > limit:
        text = _("The temperature is above the derating limit of {limit}.")
        text = text.format(limit=format_quantity(limit, CELSIUS))
        yield Notice(Severity.WARNING, text, ("temperature",))
