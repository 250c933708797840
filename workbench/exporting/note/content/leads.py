"""A sentence of figures from a table or a chart whose analysis has written none."""

import math
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart
from workbench.analyses.core.section import Table
from workbench.common.i18n import _
from workbench.common.numerals import NO_VALUE, format_quantity


def table_lead(table: Table) -> str:
    """The span of its first column of figures that differ, or else one of its rows."""
    for at, column in list(enumerate(table.columns))[1:]:
        cells = (row[at] for row in table.rows)
        figures = {each for each in cells if isinstance(each, int | float) and math.isfinite(each)}
        if len(figures) > 1 and not column.is_error:
            return _("The figures under “{column}” run from {low} to {high}.").format(
                column=column.label or table.title,
                low=format_quantity(min(figures), column.measure),
                high=format_quantity(max(figures), column.measure),
            )
    row = table.rows[min(table.marked, default=0)]
    texts = [
        (column.label, cell if isinstance(cell, str) else format_quantity(cell, column.measure))
        for column, cell in zip(table.columns, row, strict=True)
        if cell not in (None, "")
    ] or [("", NO_VALUE)]
    column_label, text = texts[min(1, len(texts) - 1)]
    return _("For “{row}”, the entry under “{column}” is {entry}.").format(
        row=texts[0][1], column=column_label or table.title, entry=text
    )


def chart_lead(chart: Chart) -> str:
    axis, drawn = chart.y, [curve.y for curve in chart.curves if not curve.is_pinned]
    if chart.heat_map is not None:
        axis, drawn = chart.heat_map.scale, [chart.heat_map.z.ravel()]
    elif axis.categories:
        axis, drawn = chart.x, [curve.x for curve in chart.curves]
    axis = replace(axis, label=axis.label or chart.title)
    figures = np.concatenate([np.empty(0), *drawn])
    figures = figures[np.isfinite(figures)]
    if not figures.size:
        return _("The quantity “{label}” has no finite value here.").format(label=axis.label)
    return _span(axis, float(figures.min()), float(figures.max()))


def _span(axis: Axis, least: float, most: float) -> str:
    low, high = (format_quantity(each, axis.measure) for each in (least, most))
    text = _("Over the range shown, the quantity “{label}” runs from {low} to {high}.")
    if low == high:
        text = _("Over the range shown, the quantity “{label}” stays at {low}.")
    return text.format(label=axis.label, low=low, high=high)
