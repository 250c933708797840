"""The data behind a native Excel chart, and the series that draw each curve from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from xlsxwriter.utility import xl_range_abs

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Cell
from workbench.common.i18n import _
from workbench.exporting.pictures import palette
from workbench.exporting.workbook.cells import chart_text, shown
from workbench.exporting.workbook.sheet_writer import SheetWriter
from workbench.laws import Floats

_DASHES = ("solid", "dash", "dash_dot", "round_dot", "long_dash", "long_dash_dot_dot", "square_dot")
_GUIDE_DASHES = ("round_dot", "long_dash", "dash_dot", "solid")
_MARKERS = ("circle", "square", "diamond", "triangle")
_STRIP_COLOUR = "C4C4C4"
_PINNED_COLOUR = "BFBFBF"


class Reference(NamedTuple):
    """The chart stores a copy of the `cells`. XlsxWriter's own would have zeros for the gaps."""

    formula: str
    cells: list[Cell]


@dataclass(frozen=True, slots=True)
class CurveCells:
    """`spread` is a line's two bounds, or the lengths of the error bars below and above."""

    x: Reference
    y: Reference
    spread: Sequence[Reference]


@dataclass
class ChartData:
    """The columns behind one chart. Curves with the same abscissae share a column."""

    writer: SheetWriter
    top: int  # the row of the headers
    left: int
    headings: list[str] = field(default_factory=list)
    columns: list[list[Cell]] = field(default_factory=list)

    def add(self, heading: str, cells: list[Cell], *, shared: bool = False) -> Reference:
        known = list(zip(self.headings, self.columns, strict=True))
        if shared and (heading, cells) in known:
            index = known.index((heading, cells))
        else:
            index = len(self.columns)
            self.headings.append(heading)
            self.columns.append(cells)
        column = self.left + index - 1
        area = xl_range_abs(self.top, column, self.top + max(len(cells), 1) - 1, column)
        return Reference(f"={self.writer.reference}!{area}", cells)

    def add_curve(
        self,
        curve: Curve,
        chart: Chart,
        x: Reference | None = None,
        positions: Sequence[float] = (),
    ) -> CurveCells:
        """With the categories `x`, the curve has a row for each of their `positions`."""

        def column(label: str, numbers: Floats) -> Reference:
            cells = _points(numbers, chart.y)
            if positions:
                by_position = dict(zip(curve.x.tolist(), cells, strict=True))
                cells = [by_position.get(position) for position in positions]
            return self.add(chart.y.measure.heading(label), cells)

        x = x or self.add(chart.x.heading, _points(curve.x, chart.x), shared=True)
        name = curve.label or chart.y.label
        y = column(name, curve.y)
        return CurveCells(x, y, [column(t.format(curve=name), n) for t, n in _spread(curve)])

    def write(self, title: str) -> None:
        if not self.columns:
            return
        self.writer.caption(self.top - 1, self.left, title)
        self.writer.row = self.top
        for index, heading in enumerate(self.headings):
            self.writer.column(self.left + index, heading, self.columns[index])


def _spread(curve: Curve) -> list[tuple[str, Floats]]:
    if curve.low is None or curve.high is None:
        return []
    if curve.kind == "line":
        return [(_("{curve}: lower bound"), curve.low), (_("{curve}: upper bound"), curve.high)]
    with np.errstate(invalid="ignore"):
        below, above = curve.y - curve.low, curve.high - curve.y
    return [(_("{curve}: error below"), below), (_("{curve}: error above"), above)]


def _points(numbers: Floats, axis: Axis) -> list[Cell]:
    """What the axis cannot show is left empty: Excel would plot a text as zero."""
    return [
        shown(number, axis.measure)
        if math.isfinite(number) and (number > 0 or not axis.logarithmic)
        else None
        for number in numbers.tolist()
    ]


def series_of(curve: Curve, cells: CurveCells, guide: Guide | None) -> list[dict[str, Any]]:
    """A series with no name is to be kept out of the legend."""
    colour = _PINNED_COLOUR if curve.is_pinned else palette.colour_of(curve.look)

    def series(y: Reference, name: str, **look: object) -> dict[str, Any]:
        source = {"categories": cells.x.formula, "categories_data": cells.x.cells}
        source |= {"values": y.formula, "values_data": y.cells}
        return {"name": chart_text(name) or None, **source, **look}

    def line(y: Reference, name: str, colour: str, width: float, dash: str) -> dict[str, Any]:
        pen = {"color": f"#{colour}", "width": width, "dash_type": dash}
        return series(y, name, line=pen, marker={"type": "none"})

    if guide and guide.until is not None:
        return [line(cells.y, curve.label, _STRIP_COLOUR, 2.5, "solid")]
    if guide:
        dash = _GUIDE_DASHES[curve.look % len(_GUIDE_DASHES)]
        return [line(cells.y, curve.label, palette.GUIDE, 1, dash)]
    if curve.kind == "line":
        dash = _DASHES[curve.look % len(_DASHES)]
        bounds = [line(bound, "", colour, 0.5, dash) for bound in cells.spread]
        return [line(cells.y, curve.label, colour, 1.75, dash), *bounds]
    look: dict[str, Any] = {"fill": {"color": f"#{colour}"}, "line": {"none": True}}
    if curve.kind != "bars":
        shape, size = _MARKERS[curve.look % len(_MARKERS)], 3 if curve.kind == "dots" else 8
        look = {"marker": {"type": shape, "size": size, **look}, "line": {"none": True}}
    if cells.spread:
        look["y_error_bars"] = {"type": "custom", "line": {"color": "#000000"}}
        for side, (formula, lengths) in zip(("minus", "plus"), cells.spread, strict=True):
            look["y_error_bars"] |= {f"{side}_values": formula, f"{side}_data": lengths}
    return [series(cells.y, curve.label, gap=60, **look)]
