"""What the design note says of the modules."""

from collections.abc import Sequence

from workbench.analyses.core.answer import Showing
from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Said,
    Shown,
    Worked,
    chart_of,
    known_values,
)
from workbench.analyses.core.section import Cell, Column, Section, Table
from workbench.analyses.life.life_results import gamma_key, gamma_label, survival_label
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.study.schema.study import Study


def tell_modules(study: Study, sections: Sequence[Section]) -> Narration:
    """Each formula is worked out once, and one table holds the results of all."""
    seen: set[str] = set()
    answer = Showing(study.settings.model).shown
    for section in sections:
        values, unit = known_values(answer(section)), value_at(study, section.origin.item)
        survival = values.get("survival")
        if survival is None or survival.formula is None:
            continue
        is_new = survival.formula.symbols not in seen
        seen.add(survival.formula.symbols)
        if rate := known_values(section).get("rate"):  # every model rests on it
            text = _("The total failure rate of the parts of the module “{name}”")
            yield Worked(rate, text.format(name=unit.name))
        if mtbf := values.get("mtbf"):
            text = _("The rates are constant, so the MTBF of the module “{name}”")
            yield Worked(mtbf, text.format(name=unit.name))
        if is_new:
            text = _("The PFO of the unit “{name}” over {time}")
            time = format_quantity(study.settings.mission_time, HOURS, 9)
            yield Worked(survival, text.format(name=unit.name, time=time))
        if (chart := chart_of(section, "pareto")) and len(chart.x.details) > 1:
            text = _("The part that weighs most in the failures of “{name}” is “{part}”: {share}.")
            share = format_quantity(float(chart.curves[0].y[0]), PERCENT, 3)
            part = chart.x.details[0].strip() or _("No.") + " " + chart.x.categories[0]
            yield text.format(name=unit.name, part=part, share=share)
            yield NEW_PARAGRAPH
    yield from _results(study, [*map(answer, sections)])


def _results(study: Study, sections: Sequence[Section]) -> Narration:
    keys = ("mean_life", gamma_key(study.settings.gamma), "survival")
    found = [(each.origin.name, known_values(each)) for each in sections]
    found = [(name, values) for name, values in found if values.keys() >= set(keys)]
    if not found:
        return
    columns = [
        Column("unit", _("Unit")),
        Column("mean_life", _("MTTF"), HOURS),
        Column("gamma_life", gamma_label(study.settings.gamma), HOURS),
        Column("survival", survival_label(study.settings.mission_time)),
    ]
    rows: list[list[Cell]] = [
        [name, *(values[key].number for key in keys)] for name, values in found
    ]
    name, values = min(found, key=lambda each: each[1]["mean_life"].number or 0)
    text = _("The unit “{name}” has the shortest mean time to failure (MTTF), {life}.")
    if len(found) == 1:
        text = _("The mean time to failure (MTTF) of the unit “{name}” is {life}.")
    lead = Said(text, name=name, life=values["mean_life"])
    yield Shown(lead, Table("units", _("Reliability of the units"), columns, rows))
