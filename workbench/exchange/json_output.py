"""Sections as JSON: stable keys, and numbers in hours, per hour and fractions."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from workbench import __version__
from workbench.analyses.chart import Axis, Chart
from workbench.analyses.notation import as_text
from workbench.analyses.section import Section, Table, Value


def render(sections: Sequence[Section]) -> str:
    return dumps({"version": __version__, "sections": [_section(each) for each in sections]})


def dumps(data: Any) -> str:
    """Strict JSON in ASCII, which survives any code page that a pipe is read in."""
    return json.dumps(_plain(data), indent=2, allow_nan=False) + "\n"


def _plain(node: Any) -> Any:
    if isinstance(node, np.ndarray | np.generic):
        node = node.tolist()
    if isinstance(node, Mapping):
        return {key: _plain(value) for key, value in node.items()}
    if isinstance(node, list | tuple):
        return [_plain(item) for item in node]
    if isinstance(node, float) and not math.isfinite(node):
        # An endless life is an answer, and must not read as a missing one.
        return None if math.isnan(node) else "Infinity" if node > 0 else "-Infinity"
    return node


def _section(section: Section) -> dict[str, Any]:
    return {
        "key": section.key,
        "title": section.title,
        "values": [_value(value) for value in section.values],
        "tables": [_table(table) for table in section.tables],
        "charts": [_chart(chart) for chart in section.charts],
        "notices": [
            {"severity": notice.severity, "text": notice.text, "place": notice.place}
            for notice in section.notices
        ],
    }


def _value(value: Value) -> dict[str, Any]:
    formula = value.formula
    return {
        "key": value.key,
        "label": value.label,
        "model": value.model,
        "value": value.number,
        "unit": value.measure.base,
        "method": value.method,
        "formula": formula
        and {"symbols": as_text(formula.symbols), "with_numbers": as_text(formula.with_numbers)},
    }


def _table(table: Table) -> dict[str, Any]:
    return {
        "key": table.key,
        "title": table.title,
        "columns": [
            {"key": column.key, "label": column.label, "unit": column.measure.base}
            for column in table.columns
        ],
        "rows": [list(row) for row in table.rows],
    }


def _chart(chart: Chart) -> dict[str, Any]:
    return {
        "key": chart.key,
        "title": chart.title,
        "x": _axis(chart.x),
        "y": _axis(chart.y),
        "curves": [
            {"label": curve.label, "kind": curve.kind, "x": curve.x, "y": curve.y}
            for curve in chart.curves
        ],
        "guides": [
            {"label": guide.label, "axis": guide.axis, "value": guide.value}
            for guide in chart.guides
        ],
    }


def _axis(axis: Axis) -> dict[str, Any]:
    return {
        "label": axis.label,
        "unit": axis.measure.base,
        "logarithmic": axis.logarithmic,
        "categories": list(axis.categories),
    }
