"""Native Excel charts, down the left of a sheet, with their data to the right of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart
from openpyxl.chart.series_factory import SeriesFactory
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.title import title_maker
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from workbench.analyses.chart import Axis, Chart, Curve, Guide
from workbench.analyses.section import Cell
from workbench.exchange.sheet_cells import shown, storable
from workbench.exchange.sheet_writer import SheetWriter

_COLOURS = ("0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000")
_DASHES = ("solid", "dash", "dashDot", "sysDot", "lgDash")
_GUIDE_COLOUR, _GRID_COLOUR = "707070", "E0E0E0"
_POINT = 12700  # in the drawing's own units
_COLUMNS_A_CHART, _ROWS_A_CHART, _CHARTS_A_PAGE = 11, 24, 2
_FIRST_ROW = 3
_MOST_TICKS = 8


@dataclass
class _Data:
    """The columns behind one chart. Curves with the same abscissae share a column."""

    writer: SheetWriter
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
        column, top = self.left + index, _FIRST_ROW + 1
        return Reference(self.writer.sheet, column, top, column, top + max(len(cells), 1) - 1)

    def write(self, title: str) -> None:
        self.writer.caption(_FIRST_ROW - 1, self.left, title)
        self.writer.row = _FIRST_ROW
        self.writer.table(self.headings, list(zip_longest(*self.columns)), left=self.left)


def write_charts(writer: SheetWriter, charts: Sequence[Chart]) -> None:
    left = _COLUMNS_A_CHART + 1
    for number, chart in enumerate(charts):
        data = _Data(writer, left)
        by_category = chart.x.categories or any(curve.kind == "bars" for curve in chart.curves)
        drawing = _by_category(chart, data) if by_category else _scatter(chart, data)
        _dress(drawing, chart)
        data.write(chart.title)
        left += len(data.columns) + 1
        top = _FIRST_ROW + number * _ROWS_A_CHART
        # Tied to cells, with a row to spare, so that no chart runs over a page break.
        corner = AnchorMarker(col=_COLUMNS_A_CHART - 1, row=top + _ROWS_A_CHART - 2)
        drawing.anchor = TwoCellAnchor(_from=AnchorMarker(col=0, row=top), to=corner)
        writer.sheet.add_chart(drawing)
        if number and number % _CHARTS_A_PAGE == 0:
            writer.sheet.row_breaks.append(Break(top - 1))
    # The data would fill dozens of pages.
    bottom = _FIRST_ROW + len(charts) * _ROWS_A_CHART
    writer.sheet.print_area = f"A1:{get_column_letter(_COLUMNS_A_CHART)}{bottom}"


def _scatter(chart: Chart, data: _Data) -> Any:
    drawing = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    guides = [_guide_curve(guide, chart) for guide in chart.guides]
    for curve in (*chart.curves, *guides):
        x = data.add(chart.x.heading, _points(curve.x, chart.x), shared=True)
        y = data.add(chart.y.measure.heading(curve.label), _points(curve.y, chart.y))
        drawing.series.append(_series(curve, y, x, is_guide=curve in guides))
    abscissae = [curve.x for curve in (*chart.curves, *guides)]
    _scale(drawing.x_axis, chart.x, abscissae)
    _fit(drawing.x_axis, chart.x, abscissae)
    return drawing


def _by_category(chart: Chart, data: _Data) -> Any:
    names: list[Cell] = list(chart.x.categories)
    positions: list[float] = list(range(len(names)))
    if not names:
        positions = sorted({float(x) for curve in chart.curves for x in curve.x})
        names = [shown(position, chart.x.measure) for position in positions]
    labels = data.add(chart.x.heading, names)
    bars, lines = BarChart(gapWidth=60, varyColors=False), LineChart(varyColors=False)
    guides = [
        Curve(guide.label, np.array(positions), np.full(len(positions), guide.value))
        for guide in chart.guides
        if guide.axis == "y"
    ]
    for curve in (*chart.curves, *guides):
        heights = dict(zip(curve.x.tolist(), _points(curve.y, chart.y), strict=True))
        y = data.add(chart.y.measure.heading(curve.label), [heights.get(x) for x in positions])
        owner = bars if curve.kind == "bars" else lines
        owner.series.append(_series(curve, y, None, is_guide=curve in guides))
    used = [drawing for drawing in (bars, lines) if drawing.series]
    for drawing in used:
        drawing.set_categories(labels)
    if len(used) > 1:
        bars += lines
    return used[0]


def _guide_curve(guide: Guide, chart: Chart) -> Curve:
    level = np.full(2, guide.value)
    if guide.axis == "x":
        ends = _span(chart.y, [curve.y for curve in chart.curves])
        return Curve(guide.label, level, np.array(ends))
    return Curve(guide.label, np.array(_span(chart.x, [c.x for c in chart.curves])), level)


def _span(axis: Axis, arrays: Sequence[Any]) -> tuple[float, float]:
    numbers = np.concatenate([np.ravel(array) for array in arrays])
    numbers = numbers[np.isfinite(numbers)]
    numbers = numbers[numbers > 0] if axis.logarithmic else numbers
    return (float(numbers.min()), float(numbers.max())) if numbers.size else (math.nan, math.nan)


def _points(numbers: Any, axis: Axis) -> list[Cell]:
    """What the axis cannot show is left empty: Excel would plot a text as zero."""
    return [
        shown(number, axis.measure)
        if math.isfinite(number) and (number > 0 or not axis.logarithmic)
        else None
        for number in numbers.tolist()
    ]


def _series(curve: Curve, y: Reference, x: Reference | None, *, is_guide: bool) -> Any:
    series: Any = SeriesFactory(y, x, title=storable(curve.label))
    colour = _COLOURS[curve.look % len(_COLOURS)]
    if curve.kind == "bars":
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
        return series
    series.smooth = False
    series.marker.symbol = "circle" if curve.kind == "points" else "none"
    if curve.kind == "points":
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
        line = LineProperties(noFill=True)
    elif is_guide:
        line = LineProperties(w=_POINT, solidFill=_GUIDE_COLOUR, prstDash="sysDot")
    else:
        dash: Any = _DASHES[curve.look % len(_DASHES)]
        line = LineProperties(w=int(1.75 * _POINT), solidFill=colour, prstDash=dash)
    series.graphicalProperties = GraphicalProperties(ln=line)
    return series


def _scale(drawn: Any, axis: Axis, arrays: Sequence[Any]) -> None:
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    drawn.crosses = "min"
    drawn.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=_GRID_COLOUR))
    tiny = max(abs(least), abs(most)) < 1e-3
    thousands = most - least >= 1e4 and not axis.logarithmic
    drawn.number_format = "0.0E+00" if tiny else "#,##0" if thousands else "General"
    drawn.numFmt.sourceLinked = False
    if axis.logarithmic:
        drawn.scaling.logBase = 10
    elif least >= 0 and 0.99 < axis.measure.stored(most) <= 1 and not axis.measure.base:
        drawn.scaling.max = axis.measure.shown(1.0)  # Excel would run a probability up to 1.2


def _fit(drawn: Any, axis: Axis, arrays: Sequence[Any]) -> None:
    """Ends the axis at the ticks nearest to the data. Excel would leave a wide empty margin."""
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    if axis.logarithmic or not least < most:
        return
    decade = 10.0 ** math.floor(math.log10((most - least) / _MOST_TICKS))
    step = next(k * decade for k in (1, 2, 5, 10, 20) if most - least <= _MOST_TICKS * k * decade)
    drawn.majorUnit = step
    drawn.scaling.min = step * math.floor(least / step + 1e-9)
    drawn.scaling.max = step * math.ceil(most / step - 1e-9)


def _dress(drawing: Any, chart: Chart) -> None:
    drawing.roundedCorners = False
    drawing.title = _title(chart.title, size=12, bold=True)
    drawing.legend.position = "b"
    drawing.legend.overlay = False
    levels = [guide.value for guide in chart.guides if guide.axis == "y"]
    _scale(drawing.y_axis, chart.y, [levels, *(curve.y for curve in chart.curves)])
    for drawn, axis, side in ((drawing.x_axis, chart.x, "b"), (drawing.y_axis, chart.y, "l")):
        drawn.title = _title(axis.heading, size=10, bold=False) if axis.label else None
        drawn.axPos, drawn.delete, drawn.majorTickMark = side, False, "out"


def _title(text: str, *, size: int, bold: bool) -> Any:
    title: Any = title_maker(storable(text))
    title.overlay = False
    for paragraph in title.tx.rich.p:
        paragraph.r[0].rPr = CharacterProperties(sz=100 * size, b=bold)
    return title
