"""The settings of a module that stand under its exported parts list, and are imported with it."""

from workbench.common.field_specs import Caption, Number, captions
from workbench.common.i18n import N_, _
from workbench.parts.conditions import Conditions
from workbench.study.schema.units import Unit

CONDITIONS_TITLE = N_("Conditions of the module")
LAW_TITLE = N_("Life law of the inner module: {name}")
TICKS = {True: N_("yes"), False: N_("no")}


def settings_of(owner: type) -> dict[str, Caption]:
    """The fields of a typed law, or those of the conditions with the unit's own figures."""
    own = captions(Unit) if owner is Conditions else {}
    return captions(owner) | {key: each for key, each in own.items() if isinstance(each, Number)}


def heading_of(caption: Caption) -> str:
    return caption.heading if isinstance(caption, Number) else _(caption.label)
