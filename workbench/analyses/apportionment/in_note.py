"""The note's account of the requirements for the units."""

from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Shown, signed, without
from workbench.analyses.core.section import Role, Section
from workbench.common.i18n import _
from workbench.common.places import value_at
from workbench.study.schema.study import Study


def tell_apportionment(study: Study, section: Section) -> Narration:
    limits, indices = section.table("limits"), section.table("indices")
    if limits is None or indices is None:
        yield from signed(section, Role.FINDING, Role.INVITATION)
        yield NEW_PARAGRAPH
        return
    yield _(
        "The system's requirements were apportioned by changing the predicted failure rates of its "
        "unit types until the requirements are just met under the maintenance plan."
    )
    yield {
        "equal": _("The rates that may change were all changed by the same factor."),
        "failures": _("The greater a type's share of the failures, the more its rate was changed."),
        "own": _("The greater the weight given to a type, the more its rate was changed."),
    }[value_at(study, section.origin.item).apportionment.weighting]
    yield Shown(
        _("The limits are rounded to the safe side, and stand beside the prediction."),
        without(limits, ["predicted_rate"]),
    )
    yield from signed(section, Role.FINDING)
    yield Shown(_("The system was calculated again with the limits as printed."), indices)
    yield from signed(section, Role.ASSUMPTION)
    yield NEW_PARAGRAPH
