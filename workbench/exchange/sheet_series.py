"""The data behind a native Excel chart, and the series that draw each curve from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from openpyxl.chart import Reference
from openpyxl.chart.data_source import NumDataSource, NumRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from workbench.analyses.chart import Axis, Chart, Curve, Guide
from workbench.analyses.section import Cell
from workbench.exchange import palette
from workbench.exchange.sheet_cells import shown, storable
from workbench.exchange.sheet_writer import SheetWriter
from workbench.i18n import _
from workbench.laws import Floats

_DASHES = ("solid", "dash", "dashDot", "sysDot", "lgDash", "lgDashDotDot", "sysDash")
_GUIDE_DASHES = ("sysDot", "lgDash", "dashDot", "solid")
_MARKERS = ("circle", "square", "diamond", "triangle")
_STRIP_COLOUR = "C4C4C4"
_GHOST = "BFBFBF"
_POINT = 12700  # in the drawing's own units


@dataclass(frozen=True, slots=True)
class CurveCells:
    """`spread` is a line's two bounds, or the lengths of the error bars below and above."""

    x: Reference | None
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
        column, top = self.left + index, self.top + 1
        return Reference(self.writer.sheet, column, top, column, top + max(len(cells), 1) - 1)

    def add_curve(
        self, curve: Curve, chart: Chart, positions: Sequence[float] | None = None
    ) -> CurveCells:
        """With `positions`, the curve has a row for each of them and no abscissae of its own."""

        def column(label: str, numbers: Floats) -> Reference:
            cells = _points(numbers, chart.y)
            if positions is not None:
                by_position = dict(zip(curve.x.tolist(), cells, strict=True))
                cells = [by_position.get(position) for position in positions]
            return self.add(chart.y.measure.heading(label), cells)

        x = None
        if positions is None:
            x = self.add(chart.x.heading, _points(curve.x, chart.x), shared=True)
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


def series_of(curve: Curve, cells: CurveCells, guide: Guide | None) -> list[Any]:
    """A series with no title is to be kept out of the legend."""
    colour, label = _GHOST if curve.is_ghost else palette.colour_of(curve.look), curve.label
    if guide and guide.until is not None:
        return [_line(cells.y, cells.x, label, _STRIP_COLOUR, 2.5, "solid")]
    if guide:
        return [
            _line(
                cells.y,
                cells.x,
                label,
                palette.GUIDE,
                1,
                _GUIDE_DASHES[curve.look % len(_GUIDE_DASHES)],
            )
        ]
    if curve.kind == "line":
        dash = _DASHES[curve.look % len(_DASHES)]
        bounds = [_line(bound, cells.x, "", colour, 0.5, dash) for bound in cells.spread]
        return [_line(cells.y, cells.x, label, colour, 1.75, dash), *bounds]
    series: Any = SeriesFactory(cells.y, cells.x, title=storable(label) or None)
    fill = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))
    if curve.kind == "bars":
        series.graphicalProperties = fill
    else:
        series.smooth = False
        series.graphicalProperties = GraphicalProperties(ln=LineProperties(noFill=True))
        series.marker.symbol = _MARKERS[curve.look % len(_MARKERS)]
        series.marker.size = 3 if curve.kind == "dots" else 8
        series.marker.graphicalProperties = fill
    if cells.spread:
        below, above = (NumDataSource(NumRef(str(each))) for each in cells.spread)
        series.errBars = ErrorBars(
            errDir=None if cells.x is None else "y",
            errValType="cust",
            noEndCap=False,
            minus=below,
            plus=above,
            spPr=GraphicalProperties(ln=LineProperties(solidFill="000000")),
        )
    return [series]


def _line(
    y: Reference, x: Reference | None, label: str, colour: str, width: float, dash: Any
) -> Any:
    series: Any = SeriesFactory(y, x, title=storable(label) or None)
    series.smooth, series.marker.symbol = False, "none"
    line = LineProperties(w=int(width * _POINT), solidFill=colour, prstDash=dash)
    series.graphicalProperties = GraphicalProperties(ln=line)
    return series
