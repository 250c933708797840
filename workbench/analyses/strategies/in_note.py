"""What the design note says of a failure log."""

from workbench.analyses.core.narration import Narration, Said, Shown, known_values, signed
from workbench.analyses.core.section import Role, Section
from workbench.common.i18n import _, ngettext
from workbench.common.measures import PERCENT
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.study.schema.study import Study


def tell_log(study: Study, section: Section) -> Narration:
    values = known_values(section)
    if (table := section.table("types")) and table.rows:
        count = sum(each for each in table.column("failures") if isinstance(each, int))
        text = ngettext(
            "The log “{name}” records {count} failure, by which the MTTF is estimated again.",
            "The log “{name}” records {count} failures, by which the MTTF is estimated again.",
            count,
        )
        yield Shown(text.format(name=section.origin.name, count=count), table)
        array = study.array(value_at(study, section.origin.item).array)
        if array and count:
            text = _("The bounds of the MTTF are one-sided, at a confidence of {confidence}.")
            yield text.format(confidence=format_quantity(array.strategy.confidence, PERCENT))
    if "residual_life" in values:
        text = _("With no replacement, the gamma-percent residual life of the array is {life}.")
        yield Said(text, life=values["residual_life"])
    yield from signed(section, Role.FINDING, Role.ASSUMPTION)
