"""One section as a clause of the note: its worked results, tables, figures and statements."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.analysis import ALL, InNote
from workbench.analyses.core.chart import round_step
from workbench.analyses.core.notation import words
from workbench.analyses.core.section import Cell, Column, Method, Role, Section, Table, Value
from workbench.analyses.life.life_results import gamma_key
from workbench.common.i18n import _
from workbench.common.notices import Severity
from workbench.exporting.note.blocks import Equation
from workbench.exporting.note.content.draft import Draft
from workbench.exporting.note.content.entry import Entry
from workbench.exporting.note.content.tables import as_listed, without_empty_columns
from workbench.exporting.presentation import first_of, side_by_side, value_text
from workbench.laws import Floats
from workbench.study.schema.study import Study

_UNMARKED = (Method.EXACT, Method.FORMULA)
_MOST_WORKED = 8
_MOST_CURVE_STEPS = 22
_CURVE_ENDS_AT = 0.001


def under_design_model(study: Study, section: Section) -> list[Value]:
    return [value for value in section.values if value.model in (None, study.settings.model)]


def is_blocked(section: Section) -> bool:
    return any(notice.severity is Severity.ERROR for notice in section.notices)


def _state(draft: Draft, section: Section, *roles: Role) -> None:
    draft.say(*(each.signed for each in section.statements_in(*roles)))


def write_results(draft: Draft, study: Study, entry: Entry, with_charts: bool = True) -> None:
    section, rules = entry.section, entry.rules
    if is_blocked(section):
        draft.say(_("Results are withheld here, for the causes listed with the missing inputs."))
    if section.diagram:
        draft.figure(section.diagram)
    worked = _worked(study, entry, rules)
    for value in worked:
        _work_out(draft, value)
    has_models = len({value.model for value in section.values}) > 1
    listed = [
        value
        for value in section.values
        if value.key.startswith(rules.listed) and (has_models or value not in worked)
    ]
    if not _is_typed_unit(entry):
        draft.table(values_table(section.title, listed), is_whole=True)
    for table in section.tables:
        if table.key.startswith(rules.tables):
            draft.table(as_listed(table), is_whole=rules.has_whole_tables)
    for table in (
        _curve_tables(study, section) if entry.analysis.gives_life and not _is_unit(entry) else ()
    ):
        draft.table(table, is_whole=True)
    charts = [
        chart
        for chart in section.charts
        if chart.key.startswith(ALL if rules.charts is None else rules.charts)
    ]
    for chart in charts[: 1 if rules.charts is None else None] if with_charts else ():
        # The bars' row numbers lead to the table above, whereas names would fill the figure.
        is_numbered = chart.key == "pareto"
        draft.figure(replace(chart, x=replace(chart.x, details=())) if is_numbered else chart)
        if any(curve.is_pinned for curve in chart.curves):
            draft.say(_("The pinned curves are for comparison, and are not results of this study."))
    _state(draft, section, Role.FINDING)
    explained = () if rules.is_brief else (Role.EXPLANATION,)
    _state(draft, section, Role.INVITATION, Role.ASSUMPTION, *explained)


def values_table(title: str, values: Sequence[Value]) -> Table:
    grid = side_by_side(values)
    columns = [Column("label", _("Index")), *(Column("value", each) for each in grid.headings)]
    rows: list[list[Cell]] = []
    for row in grid.rows:
        first = first_of(row)
        label = first.measure.heading(first.label)
        if first.method not in _UNMARKED:
            label = f"{label} ({first.method.label})"
        cells = [
            value_text(row[model], with_unit=False) if model in row else None
            for model in grid.models
        ]
        rows.append([label, *cells])
    text = _("{name}: results under each model").format(name=title)
    return Table("values", text if len(grid.models) > 1 else _("Further results"), columns, rows)


def _curve_tables(study: Study, section: Section) -> Iterator[Table]:
    """Points of the PFO curve, from which a checker can sum the mean life by trapezoids."""
    for chart in section.charts:
        labels = (study.settings.model.label, section.title)
        curve = next((each for each in chart.curves if each.label in labels), None)
        if chart.key == "survival" and curve is not None:
            last = min(int(np.sum(curve.y > _CURVE_ENDS_AT)), len(curve.y) - 1)
            points = _round_points(curve.x, last)
            columns = [Column("time", chart.x.label, chart.x.measure), Column("pfo", _("PFO"))]
            rows = [[float(curve.x[at]), float(curve.y[at])] for at in points]
            title = _("{name}: PFO against operating time").format(name=section.title)
            yield Table("curve", title, columns, rows)


def _round_points(times: Floats, last: int) -> Iterable[int]:
    """Those at multiples of a round step, until the first at or beyond `last`."""
    if not last:
        return [0]
    steps = times / round_step(times[last] / _MOST_CURVE_STEPS)
    points = np.flatnonzero(np.abs(steps - steps.round()) < 1e-9).tolist()
    beyond = next((at for at in points if at >= last), last)
    return [*(at for at in points if at < last), beyond]


def _is_unit(entry: Entry) -> bool:
    return entry.analysis.gives_life and entry.item[0] == "units"


def _is_typed_unit(entry: Entry) -> bool:
    return _is_unit(entry) and not entry.section.tables


def _worked(study: Study, entry: Entry, rules: InNote) -> list[Value]:
    values = under_design_model(study, entry.section)
    if _is_unit(entry):  # every model rests on the total rate
        values += [v for v in entry.section.values if v.key == "rate" and v not in values]
    values = [
        value
        for value in values
        if value.formula and value.key.startswith(rules.worked) and _is_main(study, entry, value)
    ]
    if rules.works_one_type:
        first = next((v.key.partition(":")[2] for v in values if ":" in v.key), "")
        values = [value for value in values if value.key.partition(":")[2] in ("", first)]
    if entry.analysis.gives_life:
        values.sort(key=lambda value: [*map(value.key.startswith, rules.worked)].index(True))
    return [value for at, value in enumerate(values) if at < _MOST_WORKED or value.requirement]


def _is_main(study: Study, entry: Entry, value: Value) -> bool:
    if value.requirement:
        return True
    if value.key.startswith("gamma_life_"):
        return value.key == gamma_key(study.settings.gamma) and not _is_typed_unit(entry)
    return value.key != "rate_sum" and not value.key.endswith("_sources")


def _work_out(draft: Draft, value: Value) -> None:
    assert value.formula
    symbols, numbers = value.formula.symbols, value.formula.with_numbers
    label = value.label
    if value.method not in _UNMARKED:
        label = f"{label} ({value.method.label})"
    draft.formula(label, value.formula)
    result = value_text(value)
    is_number = value.number is not None and math.isfinite(value.number)
    if numbers and is_number and next(_relations(numbers), None) is None:
        equals = next(_relations(symbols), None)
        left = "" if equals is None else symbols[:equals].strip() + " = "
        sign, figure = ("≈", result[1:].strip()) if result.startswith("≈") else ("=", result)
        draft.blocks.append(Equation(f"{left}{numbers} {sign} {words(figure)}"))
        return
    # The numbers make an equation that the value solves, or there are none to put in.
    if numbers:
        draft.blocks.append(Equation(numbers))
    text = _("Result: {value}.") if numbers else _("Result, computed numerically: {value}.")
    draft.say(text.format(value=result))


def _relations(source: str) -> Iterator[int]:
    """Where the formula has a relation sign outside all brackets."""
    depth = 0
    for at, letter in enumerate(source):
        depth += (letter in "({") - (letter in ")}")
        if not depth and letter in "=≥≤<>→≈":
            yield at


def write_whole(draft: Draft, section: Section) -> None:
    """For an appendix, where nothing is left out."""
    _state(draft, section, Role.FINDING)
    draft.table(replace(values_table("", section.values), title=section.title), is_whole=True)
    for table in section.tables:
        draft.table(without_empty_columns(table), is_whole=True)
    _state(draft, section, Role.INVITATION, Role.ASSUMPTION, Role.EXPLANATION)
