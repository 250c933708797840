"""Native Excel charts, two abreast under a sheet's tables, with their data to the right of them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.title import title_maker
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from workbench.analyses.chart import Axis, Chart, Curve, Guide, round_step
from workbench.analyses.section import Cell
from workbench.exchange import palette
from workbench.exchange.sheet_cells import shown, storable
from workbench.exchange.sheet_pictures import write_chart_picture
from workbench.exchange.sheet_series import ChartData, series_of
from workbench.exchange.sheet_writer import PIXEL, SheetWriter
from workbench.i18n import _

_ABREAST, _ROWS_A_CHART, _ROWS_ABOVE = 2, 20, 2
# In screen pixels.
_ROW, _GAP, _NARROWEST_PAGE, _WIDEST_CHART = 20, 12, 1300, 720
_PAGE_SHAPE = 0.62  # the height of a landscape page over its width, with some to spare
_MOST_TICKS = 8


def rows_for(charts: Sequence[Chart]) -> int:
    return _ROWS_ABOVE + math.ceil(len(charts) / _ABREAST) * _ROWS_A_CHART


def write_charts(writer: SheetWriter, charts: Sequence[Chart], pause: Callable[[], None]) -> None:
    """`pause` is called before each chart, and may cancel the work."""
    columns = writer.close_columns(_NARROWEST_PAGE)
    start, left = writer.row, len(columns) + 2
    first = start + _ROWS_ABOVE - 1  # the data's headers, with the charts just below
    step = min(_WIDEST_CHART, sum(columns) // _ABREAST)
    size = step - _GAP, (_ROWS_A_CHART - 2) * _ROW
    for number, chart in enumerate(charts):
        pause()
        down, across = divmod(number, _ABREAST)
        # A row to spare above, so that no chart touches a page break.
        top = first + down * _ROWS_A_CHART + 1
        corner = _marker(columns, across * step, top)
        data = ChartData(writer, first, left)
        if _is_beyond_excel(chart):
            for curve in chart.curves:
                data.add_curve(curve, chart)
            write_chart_picture(writer, chart, corner, *size)
        else:
            end = _marker(columns, across * step + size[0], top + _ROWS_A_CHART - 2)
            _place(writer, _native(chart, data), TwoCellAnchor(_from=corner, to=end))
        data.write(chart.title)
        left += len(data.columns) + 1
    bottom = start + rows_for(charts) - 1
    _break_pages(writer, range(first, bottom, _ROWS_A_CHART), _PAGE_SHAPE * sum(columns))
    # The data would fill dozens of pages.
    writer.sheet.print_area = f"A1:{get_column_letter(len(columns))}{bottom}"


def _marker(columns: Sequence[int], x: int, row: int) -> AnchorMarker:
    column = 0
    while x >= columns[column]:
        x, column = x - columns[column], column + 1
    return AnchorMarker(col=column, colOff=x * PIXEL, row=row)


def _break_pages(writer: SheetWriter, tops: range, page: float) -> None:
    """So that no chart is cut in two."""
    used, height = writer.height_above(tops[0] + 1), _ROWS_A_CHART * _ROW
    for top in tops:
        if used + height > page:
            writer.sheet.row_breaks.append(Break(top))
            used = 0
        used += height


def _is_by_category(chart: Chart) -> bool:
    return bool(chart.x.categories) or any(curve.kind == "bars" for curve in chart.curves)


def _is_beyond_excel(chart: Chart) -> bool:
    """Whether a native chart would drop or distort a part of it."""
    if chart.heat_map or chart.is_square or chart.y.categories:
        return True
    if not _is_by_category(chart):
        return False
    steps = np.diff(np.unique(np.concatenate([curve.x for curve in chart.curves])))
    is_even = bool(chart.x.categories) or np.allclose(steps, steps[:1], atol=0)
    return not is_even or any(g.axis == "x" or g.until is not None for g in chart.guides)


def _place(writer: SheetWriter, drawing: Any, where: Any) -> None:
    drawing.anchor = where
    writer.sheet.add_chart(drawing)


def _native(chart: Chart, data: ChartData) -> Any:
    drawing, *others = (
        _by_category(chart, data) if _is_by_category(chart) else _scatter(chart, data)
    )
    series = [each for part in (drawing, *others) for each in part.series]
    for other in others:
        drawing += other
    _dress(drawing, chart)
    unnamed = [at for at, each in enumerate(series) if each.tx is None]
    drawing.legend.legendEntry = [LegendEntry(at, delete=True) for at in unnamed]
    if len(unnamed) == len(series):
        drawing.legend = None
    return drawing


def _scatter(chart: Chart, data: ChartData) -> list[Any]:
    drawing = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    guides = {_guide_curve(guide, chart, at): guide for at, guide in enumerate(chart.guides)}
    for curve in (*chart.curves, *guides):
        drawing.series += series_of(curve, data.add_curve(curve, chart), guides.get(curve))
    abscissae = [curve.x for curve in (*chart.curves, *guides)]
    _scale(drawing.x_axis, chart.x, abscissae)
    _fit(drawing.x_axis, chart.x, abscissae)
    return [drawing]


def _by_category(chart: Chart, data: ChartData) -> list[Any]:
    names: list[Cell] = list(chart.x.categories)
    positions: list[float] = list(range(len(names)))
    if not names:
        positions = sorted({float(x) for curve in chart.curves for x in curve.x})
        names = [shown(position, chart.x.measure) for position in positions]
    labels = data.add(chart.x.heading, names)
    if chart.x.details:
        data.add(_("Description"), list(chart.x.details))
    bars, lines = BarChart(gapWidth=60, varyColors=False), LineChart(varyColors=False)
    guides = {
        Curve(guide.label, np.array(positions), np.full(len(positions), guide.value), at): guide
        for at, guide in enumerate(chart.guides)
    }
    for curve in (*chart.curves, *guides):
        owner = bars if curve.kind == "bars" else lines
        owner.series += series_of(curve, data.add_curve(curve, chart, positions), guides.get(curve))
    used = [drawing for drawing in (bars, lines) if drawing.series]
    for drawing in used:
        drawing.set_categories(labels)
    return used


def _guide_curve(guide: Guide, chart: Chart, look: int) -> Curve:
    """A line across the chart, or the outline of a strip."""
    spans = {
        "x": _span(chart.x, [curve.x for curve in chart.curves]),
        "y": _span(chart.y, [curve.y for curve in chart.curves]),
    }
    start, stop = spans["y" if guide.axis == "x" else "x"]
    levels, ends = [guide.value] * 2, [start, stop]
    if guide.until is not None:
        near, far = np.clip([guide.value, guide.until], *spans[guide.axis])
        levels, ends = [near, near, far, far, near], [start, stop, stop, start, start]
    x, y = (levels, ends) if guide.axis == "x" else (ends, levels)
    return Curve(guide.label, np.array(x), np.array(y), look)


def _span(axis: Axis, arrays: Sequence[Any]) -> tuple[float, float]:
    if axis.limits:
        return axis.limits
    numbers = np.concatenate([np.ravel(array) for array in arrays])
    numbers = numbers[np.isfinite(numbers)]
    numbers = numbers[numbers > 0] if axis.logarithmic else numbers
    return (float(numbers.min()), float(numbers.max())) if numbers.size else (math.nan, math.nan)


def _scale(drawn: Any, axis: Axis, arrays: Sequence[Any]) -> None:
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    drawn.crosses = "min"
    drawn.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill=palette.GRID))
    tiny = max(abs(least), abs(most)) < 1e-3
    thousands = most - least >= 1e4 and not axis.logarithmic
    drawn.number_format = "0.0E+00" if tiny else "#,##0" if thousands else "General"
    drawn.numFmt.sourceLinked = False
    if axis.logarithmic:
        drawn.scaling.logBase = 10
    elif least >= 0 and 0.99 < axis.measure.stored(most) <= 1 and not axis.measure.base:
        drawn.scaling.max = axis.measure.shown(1.0)  # Excel would run a probability up to 1.2
    if axis.limits and math.isfinite(most - least) and (least > 0 or not axis.logarithmic):
        if axis.logarithmic:  # Excel counts its ticks from the axis's end
            least = 10.0 ** math.floor(math.log10(least) + 1e-9)
            most = 10.0 ** math.ceil(math.log10(most) - 1e-9)
        drawn.scaling.min, drawn.scaling.max = least, most


def _fit(drawn: Any, axis: Axis, arrays: Sequence[Any]) -> None:
    """Ends the axis at the ticks nearest to the data. Excel would leave a wide empty margin."""
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    if axis.logarithmic or not 0 < most - least < math.inf:
        return
    step = round_step((most - least) / _MOST_TICKS)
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
    if chart.y.limits:
        _fit(drawing.y_axis, chart.y, [])
    for drawn, axis, side in ((drawing.x_axis, chart.x, "b"), (drawing.y_axis, chart.y, "l")):
        drawn.title = _title(axis.heading, size=10, bold=False) if axis.label else None
        drawn.axPos, drawn.delete, drawn.majorTickMark = side, False, "out"


def _title(text: str, *, size: int, bold: bool) -> Any:
    title: Any = title_maker(storable(text))
    title.overlay = False
    for paragraph in title.tx.rich.p:
        paragraph.r[0].rPr = CharacterProperties(sz=100 * size, b=bold)
    return title
