"""The words of the crosshair's read-out."""

import numpy as np

from workbench.analyses.core.chart import Chart, Curve
from workbench.common.numerals import format_quantity


def read_at(chart: Chart, x: float, y: float) -> str:
    """Every curve's value at `x`, or the heat map's cell. Both are in stored units."""
    if (heat := chart.heat_map) is not None:
        column, row = np.abs(heat.x - x).argmin(), np.abs(heat.y - y).argmin()
        cell = (
            (chart.x, heat.x[column]),
            (chart.y, heat.y[row]),
            (heat.scale, heat.z[row, column]),
        )
        return ";  ".join(f"{axis.label} {format_quantity(at, axis.measure)}" for axis, at in cell)
    if chart.x.categories:
        at = min(max(round(x), 0), len(chart.x.categories) - 1)
        names = chart.x.details
        x, where = at, names[at] if at < len(names) else chart.x.categories[at]
    else:
        where = format_quantity(x, chart.x.measure)
    values = [
        f"{curve.label}: {format_quantity(height, chart.y.measure, digits=3)}"
        for curve in chart.curves
        if curve.label and not curve.is_pinned and (height := _value_at(curve, x)) is not None
    ]
    return f"{where}  →  " + ";  ".join(values) if values else where


def _value_at(curve: Curve, x: float) -> float | None:
    if (
        curve.kind in ("points", "dots")
        or not curve.x.size
        or not curve.x.min() <= x <= curve.x.max()
    ):
        return None
    if curve.kind == "bars":
        return float(curve.y[np.abs(curve.x - x).argmin()])
    order = np.argsort(curve.x, kind="stable")
    return float(np.interp(x, curve.x[order], curve.y[order]))
