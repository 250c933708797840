"""The scenarios' indices in service, side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from workbench.analyses.core.chart import Chart
from workbench.analyses.core.section import Cell, Column, Table
from workbench.analyses.in_service.assessment import Assessment
from workbench.analyses.in_service.charts import life_charts
from workbench.analyses.what_if.served import LABELS_WITHOUT_TIME, MAIN_INDICES
from workbench.common.i18n import _


def service_table(found: Mapping[str, Assessment]) -> Table:
    columns = [Column("scenario", _("Scenario"))]
    rows: list[list[Cell]] = [[name] for name in found]
    for key in (*MAIN_INDICES, "cost_per_hour"):
        values = [each.value(key) for each in found.values()]
        if not any(value.is_known for value in values):
            continue
        first = values[0]
        is_alike = all(value.label == first.label for value in values)
        label = first.label if is_alike else _(LABELS_WITHOUT_TIME[key])
        columns.append(Column(key, label, first.measure))
        has_errors = any(value.error for value in values)
        if has_errors:
            columns.append(Column(f"{key}_error", "±", first.measure, True, first.is_probability))
        for row, value in zip(rows, values, strict=True):
            row += [value.text or value.number, *[value.error] * has_errors]
    return Table("in_service", _("Indices in service by scenario"), columns, rows)


def service_charts(found: Mapping[str, Assessment], looks: Mapping[str, int]) -> Iterator[Chart]:
    """Each scenario's curves are those of its own Plan page."""
    own = {name: {at.key: at for at in life_charts(each, ())} for name, each in found.items()}
    for key, title, tab in (
        ("failures", _("Failures in service by scenario"), _("Failures")),
        ("survival_in_service", _("PFO in service by scenario"), _("PFO in service")),
    ):
        drawn = {name: charts[key] for name, charts in own.items() if key in charts}
        if drawn:
            first = next(iter(drawn.values()))
            curves = [
                replace(chart.curves[0], label=name, look=looks[name])
                for name, chart in drawn.items()
            ]
            tops = [chart.y.limits for chart in drawn.values() if chart.y.limits]
            up = replace(first.y, limits=max(tops, default=None))
            yield Chart(f"scenario_{key}", title, tab, first.x, up, curves)
