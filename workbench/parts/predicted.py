"""What a row and its module's conditions give the handbook's models."""

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.parts.conditions import Conditions
from workbench.parts.factors import parse_factors
from workbench.parts.handbook.kinds import KINDS, NOT_COUNTED
from workbench.parts.handbook.prediction import Prediction, predict
from workbench.parts.names import name_key
from workbench.parts.part import Part
from workbench.parts.temperature import rise_of

_GENERAL_LEVELS = ("commercial", "military")


def prediction_of(part: Part, conditions: Conditions, quality: str | float) -> Prediction:
    environment = conditions.works_in
    if environment == "unstated":
        if part.kind != NOT_COUNTED:
            text = _("The rate cannot be predicted until the module's environment is chosen.")
            raise InputError(text, ("rate",))
        environment = "GB"
    return predict(
        part.kind,
        environment,
        quality,
        stresses=part.stresses,
        ambient=conditions.ambient,
        temperature=part.temperature,
        rise=rise_of(part),
        load=part.load,
        power=part.power,
    )


def quality_of(part: Part, conditions: Conditions, notices: list[Notice]) -> str | float:
    """A level that the handbook knows, or the πQ that the user has given to a grade."""
    kind, own = KINDS.get(part.kind), name_key(part.quality)
    if not own or kind is None or not kind.quality_levels:
        return conditions.parts_quality
    levels = {name_key(level): level for level in (*kind.quality_levels, *_GENERAL_LEVELS)}
    try:
        known = {**levels, **_grades(conditions.grades)}
    except InputError as error:
        text = _("“{field}”: {problem}").format(field=_("πQ of your own grades"), problem=error)
        raise InputError(text, ("quality",)) from None
    if own not in known:
        text = _(
            "The quality level “{level}” has no πQ, so the commercial one is taken. Give it one "
            "among the module's conditions, or use one of {levels}."
        ).format(level=part.quality.strip(), levels=", ".join(kind.quality_levels))
        notices.append(Notice(Severity.WARNING, text, ("quality",)))
    return known.get(own, "commercial")


@plain_cache(64)
def _grades(text: str) -> dict[str, str | float]:
    return {name_key(name): value for name, value in parse_factors(text)}
