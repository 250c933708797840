"""Sections as JSON: stable keys, and numbers in hours, per hour and fractions."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from workbench import __version__
from workbench.analyses.core.chart import Axis, Chart, Curve, Diagram, HeatMap
from workbench.analyses.core.notation import as_text
from workbench.analyses.core.section import Section, Table, Value
from workbench.analyses.verdict import Verdict
from workbench.exporting.presentation import margin_of


def render(sections: Sequence[Section], verdict: Verdict | None = None) -> str:
    judged = {} if verdict is None else {"verdict": _verdict(verdict)}
    return dumps({"version": __version__, **judged, "sections": [*map(_section, sections)]})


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


def _verdict(verdict: Verdict) -> dict[str, Any]:
    requirements = [
        {
            "item": check.item[1],
            "key": check.value.key,
            "label": check.value.label,
            "is_from_new": check.is_from_new,
            "value": check.value.number,
            "limit": check.value.requirement and check.value.requirement.limit,
            "is_met": check.is_met,
        }
        for check in verdict.checks
    ]
    shares = [
        {"item": each.item[1], **{k: getattr(each, k) for k in ("predicted", "guessed", "likely")}}
        for each in verdict.bases
    ]
    return {
        "conclusion": verdict.conclusion,
        "requirements": requirements,
        "rate_shares": shares,
        "doubtful_rates": [{"text": each.text, "place": each.place} for each in verdict.doubts],
    }


def _section(section: Section) -> dict[str, Any]:
    return {
        "key": section.key,
        "title": section.title,
        "statements": list(section.statements),
        "values": [_value(value) for value in section.values],
        "tables": [_table(table) for table in section.tables],
        "charts": [_chart(chart) for chart in section.charts],
        "diagram": section.diagram and _diagram(section.diagram),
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
        "text": value.text or None,
        "error": value.error,
        "interval": value.interval,
        "requirement": _requirement(value),
        "method": value.method,
        "formula": formula
        and {"symbols": as_text(formula.symbols), "with_numbers": as_text(formula.with_numbers)},
    }


def _requirement(value: Value) -> dict[str, Any] | None:
    if value.requirement is None:
        return None
    return {
        "limit": value.requirement.limit,
        "is_ceiling": value.requirement.is_ceiling,
        "is_met": value.is_met if value.is_known and not value.is_in_doubt else None,
        "margin": margin_of(value),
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
        "marked": sorted(table.marked),
    }


def _chart(chart: Chart) -> dict[str, Any]:
    return {
        "key": chart.key,
        "title": chart.title,
        "x": _axis(chart.x),
        "y": _axis(chart.y),
        "curves": [_curve(curve) for curve in chart.curves],
        "guides": [
            {"label": guide.label, "axis": guide.axis, "value": guide.value, "until": guide.until}
            for guide in chart.guides
        ],
        "heat_map": chart.heat_map and _heat_map(chart.heat_map),
        "is_square": chart.is_square,
    }


def _curve(curve: Curve) -> dict[str, Any]:
    keys = ("label", "kind", "x", "y", "low", "high")
    return {**{key: getattr(curve, key) for key in keys}, "pinned": curve.is_pinned}


def _heat_map(heat: HeatMap) -> dict[str, Any]:
    return {"x": heat.x, "y": heat.y, "z": heat.z, "scale": _axis(heat.scale)}


def _diagram(diagram: Diagram) -> dict[str, Any]:
    keys = ("kind", "lines", "x", "y", "width", "height", "place")
    return {
        "title": diagram.title,
        "width": diagram.width,
        "height": diagram.height,
        "boxes": [{key: getattr(box, key) for key in keys} for box in diagram.boxes],
        "wires": diagram.wires,
    }


def _axis(axis: Axis) -> dict[str, Any]:
    return {
        "label": axis.label,
        "unit": axis.measure.base,
        "logarithmic": axis.logarithmic,
        "categories": list(axis.categories),
        "details": list(axis.details),
        "limits": axis.limits,
    }
