"""What the design note says of an array's failure criteria."""

from dataclasses import replace

from workbench.analyses.core.narration import Narration, Shown, without
from workbench.analyses.core.section import Section
from workbench.analyses.life.life_results import gamma_label
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, HOURS
from workbench.common.numerals import format_quantity
from workbench.study.schema.study import Study


def tell_criteria(study: Study, section: Section) -> Narration:
    yield from _tell_limits(study, section)
    if table := section.table("peak_chances"):
        yield Shown(_peak_lead(section), table)


def _peak_lead(section: Section) -> str:
    intact = section.value("intact_peak").number
    return _(
        "With no failures, the peak side lobe of the broadside beam is {level}. Whether it passes "
        "the limit depends on which units fail, so the chance of that was simulated for each "
        "count of failed units, and the error of this simulation is included in the errors of "
        "the indices. The table takes each level by itself; in the indices their failures add up."
    ).format(level=format_quantity(intact or 0.0, DECIBELS, digits=3))


def _tell_limits(study: Study, section: Section) -> Narration:
    table, name = section.table("criteria"), section.origin.name
    if table is None:
        return
    criteria, limits = table.column("criterion"), table.column("limit")
    if len(criteria) == 1:
        text = _("The array “{name}” fails by the criterion “{criterion}”: {limit}.")
        yield text.format(name=name, criterion=criteria[0], limit=limits[0])
        allowed = table.column("allowed")[0]
        if isinstance(allowed, int):
            yield _("It has failed when {count} or more of its channels are out.").format(
                count=allowed + 1
            )
        return
    lives = [each if isinstance(each, float) else 0.0 for each in table.column("gamma_life")]
    first = lives.index(min(lives))
    text = _(
        "The array “{name}” fails as soon as any one of its criteria is reached. The strictest is "
        "“{criterion}”, under which alone the {index} from new is {life}."
    )
    lead = text.format(
        name=name,
        criterion=criteria[first],
        index=gamma_label(study.settings.gamma),
        life=format_quantity(lives[first], HOURS),
    )
    yield Shown(lead, replace(without(table, ["threshold_life"]), marked=[first]))
