"""The words of the crosshair's read-out."""

import numpy as np

from workbench.analyses.chart import Chart, Curve
from workbench.numerals import format_quantity


def read_at(chart: Chart, x: float) -> str:
    """Every curve's value at `x`, which is in stored units."""
    if chart.x.categories:
        at = min(max(round(x), 0), len(chart.x.categories) - 1)
        names = chart.x.details
        x, where = at, names[at] if at < len(names) else chart.x.categories[at]
    else:
        where = format_quantity(x, chart.x.measure)
    values = [
        f"{curve.label} {format_quantity(y, chart.y.measure, digits=3)}"
        for curve in chart.curves
        if (y := _value_at(curve, x)) is not None
    ]
    return f"{where}:  " + ";  ".join(values) if values else where


def _value_at(curve: Curve, x: float) -> float | None:
    if curve.kind == "points" or not curve.x.size or not curve.x.min() <= x <= curve.x.max():
        return None
    order = np.argsort(curve.x, kind="stable")
    return float(np.interp(x, curve.x[order], curve.y[order]))
