"""The account of a section whose analysis has written none, and the other models' results."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.analyses.core.analysis import ALL, InNote
from workbench.analyses.core.narration import NEW_PARAGRAPH, Narration, Said, Shown, Worked, signed
from workbench.analyses.core.section import Cell, Column, Role, Section, Table, Value
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.leads import chart_lead, table_lead
from workbench.exporting.note.content.tables import as_listed
from workbench.exporting.note.content.wording import method_marked
from workbench.exporting.presentation import first_of, side_by_side, value_text

_MOST_WORKED = 8


def tell_withheld(section: Section) -> Narration:
    if any(notice.severity is Severity.ERROR for notice in section.notices):
        text = _(
            "Results for “{name}” are withheld, for the causes listed with the missing inputs."
        )
        yield text.format(name=section.origin.name or section.title)


def tell_plainly(section: Section, rules: InNote) -> Narration:
    yield from signed(section, Role.FINDING)
    worked = _worked(section, rules)
    yield from map(Worked, worked)
    listed = [v for v in section.values if v.key.startswith(rules.listed) and v not in worked]
    yield from _tell_values(_("{name}: results").format(name=section.title), listed)
    for table in section.tables:
        if table.key.startswith(rules.tables) and table.rows:
            yield Shown(table_lead(table), as_listed(table), rules.has_whole_tables)
    keys = ALL if rules.charts is None else rules.charts
    charts = [chart for chart in section.charts if chart.key.startswith(keys)]
    for chart in charts[: 1 if rules.charts is None else None]:
        yield Shown(chart_lead(chart), chart)
    yield NEW_PARAGRAPH
    yield from signed(section, Role.INVITATION, Role.ASSUMPTION, Role.EXPLANATION)


def _worked(section: Section, rules: InNote) -> list[Value]:
    values = [
        value
        for value in section.values
        if value.formula and value.is_known and value.key.startswith(rules.worked)
    ]
    if rules.works_one_type:
        first = next((v.key.partition(":")[2] for v in values if ":" in v.key), "")
        values = [value for value in values if value.key.partition(":")[2] in ("", first)]
    return [value for at, value in enumerate(values) if at < _MOST_WORKED or value.requirement]


def _tell_values(title: str, values: Sequence[Value]) -> Narration:
    if values:
        first = next((value for value in values if value.is_known), values[0])
        text = _("The result “{label}” is {result}.")
        lead = Said(text, label=first.label, result=first)
        yield Shown(lead, _values_table(title, values)) if len(values) > 1 else lead


def _values_table(title: str, values: Sequence[Value]) -> Table:
    grid = side_by_side(values)
    columns = [Column("label", _("Index")), *(Column("value", each) for each in grid.headings)]
    rows: list[list[Cell]] = []
    for row in grid.rows:
        first = first_of(row)
        cells = [
            value_text(row[model], with_unit=False) if model in row else None
            for model in grid.models
        ]
        rows.append([method_marked(first.measure.heading(first.label), first), *cells])
    return Table("values", title, columns, rows)


def tell_models(entry: Entry) -> Narration:
    """Nothing if the answer is all that the section holds."""
    section = entry.section
    if len(section.values) == len(entry.answer.values):
        return
    means = [each for each in section.values if each.key == "mean_life" and each.is_known]
    name = section.origin.name
    title = _("{name}: results under each model").format(name=name)
    table = _values_table(title, section.values)
    lead: str | Said = table_lead(table)
    if means:
        means = [replace(each, requirement=None) for each in means]
        means.sort(key=lambda each: each.number or 0)
        text = _("Under the different models, the MTTF of “{name}” is from {low} to {high}.")
        if value_text(means[0]) == value_text(means[-1]):
            text = _("By the main calculation, the MTTF of “{name}” is {low}.")
        lead = Said(text, name=name, low=means[0], high=means[-1])
    yield Shown(lead, table)
    for table in section.tables:
        if table.key.startswith(entry.rules.calibration) and table.rows:
            text = _("The laws of wear are calibrated for each row of the parts list.")
            lead = f"{text} {table_lead(table)}"
            yield Shown(lead, as_listed(replace(table, title=f"{name}. {table.title}")))
