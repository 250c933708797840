"""Native Excel charts, two abreast under a sheet's tables, with their data to the right of them."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide, round_step
from workbench.analyses.core.section import Cell
from workbench.common.i18n import _
from workbench.exporting.pictures import palette
from workbench.exporting.workbook.cells import chart_text, shown, storable
from workbench.exporting.workbook.series import ChartData, series_of
from workbench.exporting.workbook.sheet_writer import SheetWriter

_ABREAST, _ROWS_A_CHART, _ROWS_ABOVE = 2, 20, 2
# In screen pixels.
_ROW, _GAP, _NARROWEST_PAGE, _WIDEST_CHART = 20, 12, 1300, 720
_PAGE_SHAPE = 0.62  # the height of a landscape page over its width, with some to spare
_MOST_TICKS, _MOST_SERIES = 8, 255

Options = dict[str, Any]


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
        data = ChartData(writer, first, left)
        if _is_beyond_excel(chart):
            from workbench.exporting.pictures.images import (
                chart_image,  # matplotlib is slow to import
            )

            for curve in chart.curves:
                data.add_curve(curve, chart)
            writer.picture(chart_image(chart, "png"), top, across * step, *size)
        else:
            drawing = _native(chart, data)
            drawing.set_size({"width": size[0], "height": size[1]})
            writer.sheet.insert_chart(top, 0, drawing, {"x_offset": across * step})
        data.write(chart.title)
        left += len(data.columns) + 1
    bottom = start + rows_for(charts) - 1
    _break_pages(writer, range(first, bottom, _ROWS_A_CHART), _PAGE_SHAPE * sum(columns))
    # The data would fill dozens of pages.
    writer.sheet.print_area(0, 0, bottom - 1, len(columns) - 1)


def _break_pages(writer: SheetWriter, tops: range, page: float) -> None:
    """So that no chart is cut in two."""
    used, height = writer.height_above(tops[0] + 1), _ROWS_A_CHART * _ROW
    breaks = []
    for top in tops:
        if used + height > page:
            breaks.append(top)
            used = 0
        used += height
    writer.sheet.set_h_pagebreaks(breaks)


def _is_by_category(chart: Chart) -> bool:
    return bool(chart.x.categories) or any(curve.kind == "bars" for curve in chart.curves)


def _is_beyond_excel(chart: Chart) -> bool:
    """Whether a native chart would drop or distort a part of it."""
    series = len(chart.guides) + sum(1 if curve.low is None else 3 for curve in chart.curves)
    if chart.heat_map or chart.is_square or chart.y.categories or series > _MOST_SERIES:
        return True
    if not _is_by_category(chart):
        return False
    steps = np.diff(np.unique(np.concatenate([curve.x for curve in chart.curves])))
    is_even = bool(chart.x.categories) or np.allclose(steps, steps[:1], atol=0)
    return not is_even or any(g.axis == "x" or g.until is not None for g in chart.guides)


def _native(chart: Chart, data: ChartData) -> Any:
    across: Options = {}
    if _is_by_category(chart):
        kinds = _by_category(chart, data)
    else:
        guides = {_guide_curve(guide, chart, at): guide for at, guide in enumerate(chart.guides)}
        kinds = {"scatter": []}
        for curve in (*chart.curves, *guides):
            kinds["scatter"] += series_of(curve, data.add_curve(curve, chart), guides.get(curve))
        abscissae = [curve.x for curve in (*chart.curves, *guides)]
        across = _scale(chart.x, abscissae) | _fit(chart.x, abscissae)
    drawing, *others = parts = [data.writer.book.add_chart({"type": kind}) for kind in kinds]
    for part, series in zip(parts, kinds.values(), strict=True):
        for each in series:
            part.add_series(each)
    if others:
        drawing.combine(*others)
    names = [each["name"] for series in kinds.values() for each in series]
    unnamed = [at for at, name in enumerate(names) if not name]
    drawing.set_legend({"position": "bottom", "delete_series": unnamed, "none": not any(names)})
    drawing.set_title(_title(chart.title, size=12, bold=True))
    levels = [guide.value for guide in chart.guides if guide.axis == "y"]
    up = _scale(chart.y, [levels, *(curve.y for curve in chart.curves)])
    drawing.set_x_axis(across | _axis_title(chart.x))
    drawing.set_y_axis(up | (_fit(chart.y, []) if chart.y.limits else {}) | _axis_title(chart.y))
    return drawing


def _by_category(chart: Chart, data: ChartData) -> dict[str, list[Options]]:
    """The series, by the kind of chart that draws them."""
    names: list[Cell] = [storable(name) for name in chart.x.categories]
    positions: list[float] = list(range(len(names)))
    if not names:
        positions = sorted({float(x) for curve in chart.curves for x in curve.x})
        names = [shown(position, chart.x.measure) for position in positions]
    labels = data.add(chart.x.heading, names)
    if chart.x.details:
        data.add(_("Description"), list(chart.x.details))
    kinds: dict[str, list[Options]] = {"column": [], "line": []}
    guides = {
        Curve(guide.label, np.array(positions), np.full(len(positions), guide.value), at): guide
        for at, guide in enumerate(chart.guides)
    }
    for curve in (*chart.curves, *guides):
        cells = data.add_curve(curve, chart, labels, positions)
        kinds["column" if curve.kind == "bars" else "line"] += series_of(
            curve, cells, guides.get(curve)
        )
    return {kind: series for kind, series in kinds.items() if series}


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


def _scale(axis: Axis, arrays: Sequence[Any]) -> Options:
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    grid = {"visible": True, "line": {"color": f"#{palette.GRID}"}}
    drawn: Options = {"crossing": "min", "major_gridlines": grid}
    tiny = max(abs(least), abs(most)) < 1e-3
    thousands = most - least >= 1e4 and not axis.logarithmic
    drawn["num_format"] = "0.0E+00" if tiny else "#,##0" if thousands else "General"
    if axis.logarithmic:
        drawn["log_base"] = 10
    elif least >= 0 and 0.99 < axis.measure.stored(most) <= 1 and not axis.measure.base:
        drawn["max"] = axis.measure.shown(1.0)  # Excel would run a probability up to 1.2
    if axis.limits and math.isfinite(most - least) and (least > 0 or not axis.logarithmic):
        if axis.logarithmic:  # Excel counts its ticks from the axis's end
            least = 10.0 ** math.floor(math.log10(least) + 1e-9)
            most = 10.0 ** math.ceil(math.log10(most) - 1e-9)
        drawn |= {"min": least, "max": most}
    return drawn


def _fit(axis: Axis, arrays: Sequence[Any]) -> Options:
    """Ends the axis at the ticks nearest to the data. Excel would leave a wide empty margin."""
    least, most = (axis.measure.shown(end) for end in _span(axis, arrays))
    if axis.logarithmic or not 0 < most - least < math.inf:
        return {}
    step = round_step((most - least) / _MOST_TICKS)
    first, last = math.floor(least / step + 1e-9), math.ceil(most / step - 1e-9)
    return {"major_unit": step, "min": step * first, "max": step * last}


def _axis_title(axis: Axis) -> Options:
    return _title(axis.heading, size=10, bold=False) if axis.label else {}


def _title(text: str, *, size: int, bold: bool) -> Options:
    return {"name": chart_text(text), "name_font": {"size": size, "bold": bold}}
