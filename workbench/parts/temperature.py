"""A row's temperature, and the factor by which it moves a typed rate."""

import math
from typing import NamedTuple

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.parts.acceleration import ZERO_CELSIUS, arrhenius_exponent
from workbench.parts.conditions import Conditions
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.handbook.prediction import default_rise, temperature_ratio
from workbench.parts.part import Part

# Past this a factor is a slip in an input, and its exponential may overflow.
_LARGEST_EXPONENT = 60.0


class Heating(NamedTuple):
    factor: float = 1.0
    temperature: float | None = None


def rise_of(part: Part) -> float | None:
    """Above the module's ambient, if the row gives it."""
    if part.rise is None and part.power is not None and part.thermal_resistance is not None:
        return part.power * part.thermal_resistance
    return part.rise


def temperature_of(part: Part, conditions: Conditions) -> float | None:
    """The part's own, where the inputs give it with nothing assumed."""
    rise = rise_of(part)
    if part.temperature is None and conditions.ambient is not None and rise is not None:
        return conditions.ambient + rise
    return part.temperature


def has_reference(part: Part, conditions: Conditions) -> bool:
    return part.reference_temperature is not None or conditions.reference_temperature is not None


def heating(part: Part, conditions: Conditions, notices: list[Notice]) -> Heating:
    """Of a typed rate. One that cannot be moved stays as it is, and `notices` gets the reason."""
    ambient, own = conditions.ambient, temperature_of(part, conditions)
    if part.reference_temperature is not None:
        reference, is_known = part.reference_temperature, own is not None
        if own is None:
            text = _(
                "The part's temperature is unknown, so its rate is not lowered. Give it, or the "
                "module's ambient and the part's rise above that."
            )
            notices.append(Notice(Severity.WARNING, text, ("rise",)))
            own = ambient
    elif conditions.reference_temperature is not None and ambient is not None:
        # The part was as much warmer than its surroundings where the rate was stated.
        own = ambient + _usual_rise(part, conditions) if own is None else own
        reference, is_known = conditions.reference_temperature + own - ambient, True
    else:
        return Heating(1.0, own)
    if own is None or own == reference or (own < reference and not is_known):
        return Heating(1.0, own if is_known else None)
    try:
        return Heating(_factor(part, reference, own), own)
    except InputError as error:
        # A rate that ought to rise, and stays, could give a wrong "met".
        severity = Severity.ERROR if own > reference else Severity.WARNING
        notices.append(Notice(severity, str(error), error.place))
        return Heating(1.0, own)


def _usual_rise(part: Part, conditions: Conditions) -> float:
    if part.kind not in KINDS:
        return 0.0
    return (
        default_rise(part.kind, "GB" if conditions.works_in == "unstated" else conditions.works_in)
        or 0.0
    )


def _factor(part: Part, reference: float, temperature: float) -> float:
    if min(reference, temperature) <= -ZERO_CELSIUS + 1:
        raise InputError(_("The temperature is below absolute zero."), ("temperature",))
    if part.activation_energy is not None:
        exponent = arrhenius_exponent(part.activation_energy, reference, temperature)
        return math.exp(min(exponent, _LARGEST_EXPONENT))
    kind = KINDS.get(part.kind)
    ratio = kind and temperature_ratio(part.kind, reference, temperature, part.stresses)
    if kind is None or (ratio is None and kind.needs_makers_figure):
        text = _(
            "To move with temperature, the rate needs an activation energy or a handbook kind."
        )
        raise InputError(text, ("activation_energy",))
    return ratio or 1.0
